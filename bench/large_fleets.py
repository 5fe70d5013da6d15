"""Large fleets: their time and memory, by the form in which the travel times come, and in a sweep."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from measuring import measure_once
from rounds import FITTED, fleet_plan, saved
from workbench import PROGRAM, Workbench, run, show


def sector_fleet(stops: int, vehicles: int) -> tuple[dict[str, Any], NDArray[np.float64]]:
    """`fleet_plan` with coordinates, and beside it its matrix, which is given fractions."""
    plan = fleet_plan(stops, vehicles, 1, coordinates=True)
    travel = np.array(plan.pop("travel"), dtype=float)
    return plan, np.round(travel * np.random.default_rng(1).uniform(0.95, 1.05, travel.shape), 2)


def write_matrix(path: Path, travel: NDArray[np.float64]) -> str:
    with path.open("w") as file:
        file.writelines(",".join(map(str, row.tolist())) + "\n" for row in travel)
    return path.name


def write_legs(path: Path, plan: dict[str, Any], travel: NDArray[np.float64], groups: list[list[str]]) -> str:
    """Every leg between two stops of one group."""
    numbers = {stop["name"]: number for number, stop in enumerate(plan["stops"])}
    with path.open("w") as file:
        file.write("from,to,minutes\n")
        for group in groups:
            ends = [numbers[name] for name in group]
            for start in group:
                times = travel[numbers[start], ends].tolist()
                file.write("".join(f"{start},{end},{time}\n" for end, time in zip(group, times) if end != start))
    return path.name


def travel_forms(folder: Path, stops: int, vehicles: int) -> dict[str, Path]:
    plan, travel = sector_fleet(stops, vehicles)
    own_stops = [["depot", *van["route"]] for van in plan["vehicles"]]
    forms = {"coordinates": {"speed_kmh": 40, "detour": 1.3},
             "a matrix": write_matrix(folder / "matrix.csv", travel),
             "every leg": write_legs(folder / "legs.csv", plan, travel, [[stop["name"] for stop in plan["stops"]]]),
             "each vehicle's legs": write_legs(folder / "own-legs.csv", plan, travel, own_stops)}
    return {name: saved(plan | {"travel": form}, folder / f"fleet-{stops}-{number}.json")
            for number, (name, form) in enumerate(forms.items())}


def hourly_fleet(folder: Path) -> Path:
    plan, travel = sector_fleet(1000, 60)
    dice = np.random.default_rng(2)
    hours = []
    for hour in range(24):
        rush = 0.6 * np.exp(-(hour - 8) ** 2 / 3) + 0.5 * np.exp(-(hour - 17) ** 2 / 4)
        factors = dice.uniform(0.85, 1, travel.shape) + rush * dice.uniform(0.5, 1.5, travel.shape)
        hours.append({"from": f"{hour:02}:00", "to": f"{hour + 1:02}:00",
                      "travel": write_matrix(folder / f"hour-{hour}.csv", np.round(travel * factors, 1))})
    traffic = {"noise": FITTED["noise"], "day": FITTED["day"], "travel_by_time": hours}
    return saved(plan | {"travel": write_matrix(folder / "usual.csv", travel), "traffic": {"hourly": traffic}},
                 folder / "hourly-fleet.json")


def whole_depot(bench: Workbench) -> None:
    """Each takes minutes, and is run once."""
    for stops, vehicles in ((1000, 60), (5000, 300)):
        files = travel_forms(bench.folder, stops, vehicles)
        for name, file in files.items():
            show(f"run, {stops} stops from {name}", str(measure_once(run(file, 10_000))))
        show(f"mend, {stops} stops", str(measure_once([PROGRAM, "mend", files["coordinates"]], len)))


def hourly(bench: Workbench) -> None:
    show("run, 1000 stops, 24 matrices", str(measure_once(run(hourly_fleet(bench.folder), 10_000))))


def sweep(bench: Workbench) -> None:
    """With a policy that takes next to no solving, so that what the sweep itself costs shows."""
    command = run(bench.saved(fleet_plan(1000, 60, 1), "fleet.json"), 200, "fixed:schedule=planned")
    for path in ("traffic.fitted.noise.cv", "stopover_cost"):
        values = ",".join(f"{0.1 + point / 100:.2f}" for point in range(50))
        one, many = bench.in_turns(command, [*command, f"--sweep={path}={values}"])
        show(f"50 points of {path}", f"{many}, and one point {one}")
