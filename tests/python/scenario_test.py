import copy
import datetime
import math
import pickle

import numpy as np
import pandas as pd
import pytest
from support import EXAMPLES, command, printed, small_round, written

import tourloop

NAMES = ["Yard", "007", "Müller, Sohn"]
TIMES = [[0, 10, 20], [11, 0, 5], [21, 6, 0]]


def stops_frame():
    return pd.DataFrame({"name": NAMES, "due": [None, 30, 45.5], "stopover": [0, 5, 7]})


def as_plain_dict():
    return tourloop.load({"travel": TIMES, "stops": [
        "Yard", {"name": "007", "due": 30, "stopover": 5}, {"name": "Müller, Sohn", "due": 45.5, "stopover": 7}]})


def test_a_dict_is_read_as_its_file_is(tmp_path):
    scenario = tourloop.load(small_round())
    assert scenario == tourloop.load(written(small_round(), tmp_path))
    assert scenario.stops[2] == tourloop.Stop("Bakery", 50, -math.inf, 1, 10, 10, 0.5, None, None, (1,), None)
    assert scenario.travel.tolist() == small_round()["travel"]
    assert (scenario.traffics, scenario.vehicles, scenario.stop_index("Clinic")) == (["rush"], [], 3)
    assert scenario.resolved()["start"] == 8 * 3600
    with pytest.raises(ValueError, match="read-only"):
        scenario.travel[0, 1] = 3


def test_loads_come_from_the_named_columns_of_a_frame():
    frame = stops_frame().assign(goods=[None, [3, 0.5], [4, 1]], source=[None, None, "007"])
    stops = {"file": frame, "columns": {"deliver": "goods", "loaded_at": "source"}}
    scenario = tourloop.load({"stops": stops, "travel": TIMES, "capacity": np.array([4, 1]), "late_cost": 15})
    assert scenario.capacity == (4, 1)
    assert [(stop.late_cost, stop.deliver, stop.collect, stop.loaded_at, stop.unloaded_at)
            for stop in scenario.stops[1:]] == [(15, (3, 0.5), (), None, None), (15, (4, 1), (), 1, None)]
    assert pickle.loads(pickle.dumps(scenario)) == scenario
    with pytest.raises(tourloop.InputError, match="on board at the start"):
        tourloop.load(scenario, {"capacity": (2, 1)})


@pytest.mark.parametrize("stops", [
    stops_frame(),
    stops_frame().set_index("name"),
    stops_frame().set_index("name").rename_axis(None),
    stops_frame().set_axis([7, 3, 5]),
    stops_frame().convert_dtypes(),
    stops_frame().rename(columns={"name": "Customer", "stopover": "Service time"}),
    stops_frame().assign(stopover=pd.to_timedelta([0, 5, 7], unit="min")),
    stops_frame().to_dict("records"),
    {"file": stops_frame().rename(columns={"due": "Bis"}), "columns": {"due": "Bis"}},
])
def test_stops_come_from_dataframes(stops):
    assert tourloop.load({"stops": stops, "travel": TIMES}) == as_plain_dict()


@pytest.mark.parametrize("travel", [
    np.array(TIMES),
    np.array(TIMES, np.float32).T.copy().T,
    pd.DataFrame(TIMES),
    pd.DataFrame(TIMES, NAMES, NAMES).iloc[::-1, [1, 2, 0]],
    {"file": pd.DataFrame(TIMES, NAMES, NAMES) * 60, "unit": "seconds"},
    {"file": pd.DataFrame(TIMES) * 60, "unit": "seconds"},
    {"file": np.array(TIMES) * 60, "unit": "seconds"},
    pd.DataFrame([(NAMES[a], NAMES[b], TIMES[a][b]) for a in range(3) for b in range(3) if a != b],
                 columns=["from", "to", "minutes"]),
])
def test_travel_comes_from_arrays_and_dataframes(travel):
    assert tourloop.load({"stops": stops_frame(), "travel": travel}) == as_plain_dict()


IDS = [0, 2, 1]


def pivot():
    legs = [(IDS[a], IDS[b], TIMES[a][b]) for a in range(3) for b in range(3) if a != b]
    return pd.DataFrame(legs, columns=["from", "to", "minutes"]).pivot(index="from", columns="to", values="minutes")


NUMBERED_STOPS = [
    stops_frame().assign(id=IDS),
    stops_frame().set_axis(IDS).rename_axis("id"),
    pd.DataFrame({"id": IDS}),
    pd.DataFrame({"name": IDS}),
    [{"name": number} for number in IDS],
]


@pytest.mark.parametrize("stops", NUMBERED_STOPS)
@pytest.mark.parametrize("travel", [
    pivot(),
    pivot().fillna(0),
    pivot().rename_axis(index=None),
    pivot().rename_axis(columns=None),
    pivot().rename(index=float, columns=float),
    {"file": pivot() * 60, "unit": "seconds"},
])
def test_named_axes_are_matched_by_their_labels(stops, travel):
    assert tourloop.load({"stops": stops, "travel": travel}).travel.tolist() == TIMES


def test_named_axes_are_matched_by_an_override_and_by_import():
    stops = stops_frame().assign(id=IDS)
    assert tourloop.load({"stops": stops, "travel": {}}, {"travel": pivot()}).travel.tolist() == TIMES
    assert tourloop.import_file(stops, travel=pivot()).travel.tolist() == TIMES


@pytest.mark.parametrize("label", [int, float])
def test_named_axes_are_positions_for_stops_without_ids(label):
    travel = pd.DataFrame(TIMES).rename(index=label, columns=label).rename_axis(index="from", columns="to")
    assert tourloop.load({"stops": NAMES, "travel": travel}).travel.tolist() == TIMES


@pytest.mark.parametrize("stops", NUMBERED_STOPS)
@pytest.mark.parametrize("travel", [pd.DataFrame(TIMES), {"file": pd.DataFrame(TIMES)}])
def test_axes_without_names_are_positions_with_a_warning_where_the_ids_disagree(stops, travel):
    with pytest.warns(tourloop.TourloopWarning, match="numbers? them otherwise") as heard:
        assert tourloop.load({"stops": stops, "travel": travel}).travel.tolist() == TIMES
    assert [warning.filename for warning in heard] == [__file__]
    assert tourloop.load({"stops": stops_frame().assign(id=range(3)), "travel": travel}).travel.tolist() == TIMES


def test_long_doubles_are_numbers():
    wide = np.array(TIMES, np.longdouble)
    for travel in (wide, list(wide), pd.DataFrame(wide), {"file": wide}):
        assert tourloop.load({"stops": stops_frame(), "travel": travel}) == as_plain_dict()
    study = tourloop.run(small_round(), "edd", replications=wide[0, 1], sweep={"travel_cost": wide[1]})
    assert study.summary.travel_cost.tolist() == TIMES[1]
    with pytest.raises(tourloop.InputError, match="travel must be made of numbers"):
        tourloop.load({"stops": NAMES, "travel": wide.astype(np.clongdouble)})


@pytest.mark.parametrize("call", [
    lambda name: tourloop.load({"stops": ["Yard", name, "B"], "travel": TIMES}),
    lambda name: tourloop.load({"stops": pd.DataFrame({"name": ["Yard", name, "B"]}, dtype=object), "travel": TIMES}),
    lambda name: tourloop.load(small_round(traffic={name: {}})),
    lambda name: tourloop.load(small_round(), {"name": name}),
    lambda name: tourloop.load(name),
    lambda name: tourloop.load(small_round()).stop_index(name),
    lambda name: tourloop.run(small_round(), name),
    lambda name: tourloop.run(small_round(), baseline=name),
    lambda name: tourloop.run(small_round(), out=name),
    lambda name: tourloop.solve(small_round(), name),
    lambda name: tourloop.solve(small_round(), visited=[name]),
    lambda name: tourloop.import_file(stops_frame(), columns={"name": name}),
])
def test_a_surrogate_is_refused_with_the_text_around_it(call):
    with pytest.raises(tourloop.InputError, match=r"surrogate '\\udce9'.*Caf\\udce9"):
        call("Caf\udce9")


def test_times_may_be_python_objects():
    scenario = tourloop.load({"start": datetime.datetime(2026, 3, 4, 8), "travel": TIMES, "stops": [
        {"name": "Yard", "due": math.inf},
        {"name": "A", "due": datetime.time(9, 30), "stopover": datetime.timedelta(minutes=5), "ready": -math.inf},
        {"name": "B", "due": np.datetime64("2026-03-04T10:00", "ns"), "stopover": np.timedelta64(90, "s")}]})
    assert [(stop.due, stop.stopover) for stop in scenario.stops] == [(math.inf, 0), (90, 5), (120, 1.5)]


def test_a_column_of_lists_says_what_comes_after():
    stops = stops_frame().assign(after=[[], ["Müller, Sohn"], None])
    scenario = tourloop.load({"stops": {"file": stops, "columns": {"after": "after"}}, "travel": TIMES})
    assert [stop.after for stop in scenario.stops] == [(), (2,), ()]


@pytest.mark.parametrize("no_road", [math.nan, math.inf])
def test_a_missing_road_is_a_python_warning_at_the_callers_line(no_road):
    travel = np.array(TIMES, float)
    travel[0, 2] = no_road
    with pytest.warns(tourloop.TourloopWarning, match="direct road") as heard:
        scenario = tourloop.load({"stops": NAMES, "travel": travel})
    assert [warning.filename for warning in heard] == [__file__]
    assert scenario.travel[0, 2] == 10 + 5
    # It isn't given again, or these would fail.
    tourloop.run(scenario, "edd")
    tourloop.run(scenario, "edd", sweep={"travel_cost": [1, 2]})


def test_a_fault_has_the_commands_message(tmp_path):
    faulty = small_round(stops=[{"name": "Depot"}, {"name": "Mill", "deu": 3}], travel=[[0, -1], [1, 0]])
    path = written(faulty, tmp_path)
    with pytest.raises(tourloop.InputError) as from_file:
        tourloop.load(path)
    assert command("run", path).stderr.replace("error: ", "").strip() == str(from_file.value)
    with pytest.raises(tourloop.InputError) as from_dict:
        tourloop.load(faulty)
    assert str(from_dict.value) == str(from_file.value).replace(f"{path}:1", "scenario")


def test_a_fault_in_a_dataframe_names_its_row():
    with pytest.raises(tourloop.InputError, match=r'^stops.iloc\[2\]: stop "Müller, Sohn": stopover'):
        tourloop.load({"stops": stops_frame().assign(stopover=[0, 5, -7]), "travel": TIMES})
    with pytest.warns(tourloop.TourloopWarning, match="^the DataFrame of stops: .*colour"):
        tourloop.load({"stops": stops_frame().assign(colour="red"), "travel": TIMES})


@pytest.mark.parametrize("scenario, message", [
    (3, "a scenario must be a path"),
    ("nowhere.yaml", "nowhere.yaml"),
    ({"stops": {"Yard", "A"}, "travel": TIMES}, "stops must be made of"),
    ({"stops": NAMES, "travel": np.zeros((2, 3))}, "2 rows"),
    ({"stops": NAMES, "travel": -np.full((3, 3), np.inf)}, "travel"),
    (small_round(travel_cost=math.inf), "travel_cost"),
    (small_round(travel_cost=math.nan), "travel_cost"),
])
def test_bad_scenarios_are_refused(scenario, message):
    with pytest.raises(tourloop.InputError, match=message):
        tourloop.load(scenario)


def test_overrides_reach_keys_that_resolving_loses():
    town = tourloop.example("town-12")
    faster = tourloop.load(town, {"travel.speed_kmh": 48, "stops.*.weight": np.int64(2), "stops.Bakery.due": None})
    assert faster.travel == pytest.approx(town.travel / 2, abs=1e-3)
    assert {stop.weight for stop in faster.stops} == {2}
    assert faster.stops[1].due == math.inf
    assert town == tourloop.load(EXAMPLES / "town-12.yaml")


def test_a_scenario_outlasts_a_change_of_its_file(tmp_path):
    scenario = tourloop.load(written(small_round(), tmp_path))
    written(small_round(stopover_cost=9), tmp_path)
    assert tourloop.load(scenario, {"name": "New"}) == tourloop.load(small_round(name="New"))


def test_a_scenario_is_saved_copied_and_pickled(tmp_path):
    scenario = tourloop.load(small_round())
    scenario.save(tmp_path / "saved.yaml")
    assert tourloop.load(tmp_path / "saved.yaml") == scenario
    assert pickle.loads(pickle.dumps(scenario)) == copy.deepcopy(scenario) == scenario


def test_import_does_what_its_command_does(tmp_path):
    stops = stops_frame().rename(columns={"due": "Until, at most"})
    travel = pd.DataFrame(TIMES, NAMES, NAMES)
    stops.to_csv(tmp_path / "stops.csv", index=False)
    travel.to_csv(tmp_path / "times.csv")
    columns = {"due": "Until, at most"}
    made = tourloop.import_file(tmp_path / "stops.csv", travel=tmp_path / "times.csv", columns=columns,
                                overrides={"start": "08:00"})
    assert made.to_yaml() == printed("import", tmp_path / "stops.csv", "--travel", tmp_path / "times.csv",
                                     "--columns", 'due="Until, at most"', "--set", 'start="08:00"')
    assert made.summary[0].startswith('understood: the depot "Yard" and 2 stops')
    assert tourloop.import_file(stops, travel=travel, columns=columns).stops == as_plain_dict().stops


@pytest.mark.filterwarnings("ignore::tourloop.TourloopWarning")
def test_fit_does_what_its_command_does_also_without_travel_times(tmp_path):
    random = np.random.default_rng(1)
    legs = [(a, b) for a in range(3) for b in range(3) if a != b]
    trips = pd.DataFrame([{"depart": pd.Timestamp(2026, 3, day, hour), "from": NAMES[a], "to": NAMES[b],
                           "minutes": TIMES[a][b] * random.lognormal(0, 0.2)}
                          for day in range(1, 21) for hour in (8, 9, 10) for a, b in legs])
    trips.to_csv(tmp_path / "trips.csv", index=False)
    bare = tourloop.import_file(stops_frame(), overrides={"start": "08:00"})
    bare.save(tmp_path / "bare.yaml")
    fitted = tourloop.fit(bare, trips, name="march", shape="lognormal", plausible=(1, math.inf))
    assert fitted.to_yaml() == printed("fit", tmp_path / "bare.yaml", tmp_path / "trips.csv", "--name", "march",
                                       "--shape", "lognormal", "--plausible", "1,inf")
    assert fitted.travel == pytest.approx(np.array(TIMES), rel=0.1)
    assert tourloop.run(fitted, "edd", replications=10).summary.traffic.tolist() == ["march"]
