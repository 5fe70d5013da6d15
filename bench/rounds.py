"""Generated delivery rounds and a traffic of each kind, for the benchmarks."""

import json
import math
import random
from collections.abc import Sequence
from operator import itemgetter
from pathlib import Path
from typing import Any

NOISE = {"distribution": "lognormal", "cv": 0.3}
INCIDENTS = {"probability": 0.06, "delay": {"distribution": "exponential", "mean": 25}}
RUSH = [{"from": "08:30", "to": "10:00", "factor": 0.6}]
CLOSURE = [{"to": ["s1", "s2"], "speed": [{"from": 50, "to": 110, "factor": 0}]}]
START_DELAY = {"distribution": "triangular", "min": -10, "mode": 0, "max": 45}
DAY = {"distribution": "lognormal", "cv": 0.2}
FITTED = {"noise": NOISE, "day": DAY, "speed": RUSH}

EVERY_KIND: dict[str, dict[str, Any]] = {
    "noise": {"noise": NOISE},
    "coin": {"noise": {"distribution": "empirical", "values": [0.7, 1, 1.45]}},
    "incidents": {"incidents": INCIDENTS},
    "rush": {"noise": {"distribution": "gamma", "cv": 0.25}, "speed": RUSH},
    "closure": {"noise": NOISE, "legs": CLOSURE},
    "start": {"noise": {"distribution": "normal", "cv": 0.1}, "start_delay": START_DELAY},
    "day": {"noise": {"distribution": "lognormal", "cv": 0.15}, "day": DAY},
    "all": {"noise": NOISE, "day": DAY, "start_delay": START_DELAY, "incidents": INCIDENTS, "speed": RUSH,
            "legs": CLOSURE},
}


def delivery_round(stops: int, seed: int, slack: float = 1.0) -> dict[str, Any]:
    """Stops on a square, under lognormal noise. At a slack of 1 a good tour about meets the due dates."""
    dice = random.Random(seed)
    places = [(dice.uniform(0, 45), dice.uniform(0, 45)) for _ in range(stops + 1)]
    day = slack * (stops * 14 + 45 * math.sqrt(stops) + 20)
    return {
        "start": "08:00",
        "stopover_cost": 0.5,
        "stops": [{"name": "depot", "due": round(day)}] + [
            {"name": f"s{i}", "due": round(day * dice.uniform(0.27, 0.9)), "weight": dice.randint(1, 3),
             "stopover": 10, "min_stopover": 5} for i in range(1, stops + 1)],
        "travel": [[0 if a is b else round(math.dist(a, b)) + dice.randint(2, 5) for b in places] for a in places],
        "traffic": {"noisy": {"noise": NOISE}},
    }


def parcel_round(stops: int, seed: int) -> dict[str, Any]:
    """Short legs and stays, with due dates that the nearest-neighbour tour about meets, and a few ready times."""
    dice = random.Random(seed)
    places = [(dice.uniform(0, 20), dice.uniform(0, 20)) for _ in range(stops + 1)]
    travel = [[0 if a is b else round(math.dist(a, b) + 0.4, 2) for b in places] for a in places]
    rows: list[dict[str, Any]] = [{"name": f"s{i}"} for i in range(stops + 1)]
    time, at = 0.0, 0
    for stop in nearest_first(travel, list(range(1, stops + 1))):
        stopover = dice.choice([2, 3, 3, 4, 6])
        time, at = time + travel[at][stop] + stopover, stop
        rows[stop] |= {"stopover": stopover, "min_stopover": round(0.6 * stopover, 1)}
        if dice.random() < 0.7:
            rows[stop] |= {"due": round(max(20, time * dice.uniform(0.75, 1.15) + dice.uniform(0, 25))),
                           "weight": dice.choice([1, 1, 2])}
        if dice.random() < 0.12:
            rows[stop]["ready"] = max(0, round(rows[stop].get("due", time) - dice.uniform(60, 120)))
    rows[0] = {"name": "depot", "due": round(1.05 * time)}
    return {"start": "08:00", "stopover_cost": 0.5, "travel_cost": 0.2, "stops": rows, "travel": travel}


def with_odd_terms(scenario: dict[str, Any], seed: int) -> dict[str, Any]:
    """Leaves the paper's assumptions: ready times, uneven prices, a cost for the road, lateness at arrival."""
    dice = random.Random(seed)
    stops = [dict(stop) for stop in scenario["stops"]]
    for stop in stops[1:]:
        stop["stopover_cost"] = dice.choice([0.2, 0.5, 1.5, 4])
        stop["min_stopover"] = dice.randint(2, 10)
        if dice.random() < 0.3:
            stop["ready"] = max(stop["due"] - dice.randint(20, 70), 0)
    return scenario | {"stops": stops, "travel_cost": dice.choice([0, 0.1]),
                       "due_at": dice.choice(["arrival", "completion"])}


def with_fractions(scenario: dict[str, Any], seed: int) -> dict[str, Any]:
    """Travel times to the hundredth, as a routing engine gives them."""
    dice = random.Random(seed)
    travel = [[round(leg * dice.uniform(0.95, 1.05), 2) for leg in row] for row in scenario["travel"]]
    return scenario | {"travel": travel}


def with_pick_ups(scenario: dict[str, Any]) -> dict[str, Any]:
    """Pairs the stops off, and makes the one of each pair that is due later come after the other."""
    stops = [dict(stop) for stop in scenario["stops"]]
    for pair in zip(stops[1::2], stops[2::2]):
        pick_up, delivery = sorted(pair, key=itemgetter("due"))
        delivery["after"] = pick_up["name"]
    return scenario | {"stops": stops}


def hourly_matrices(scenario: dict[str, Any], seed: int) -> list[dict[str, Any]]:
    """A `travel_by_time` for every hour, with two rush hours that each leg feels to its own degree."""
    dice = random.Random(seed)

    def matrix(hour: int) -> list[list[float]]:
        rush = 0.6 * math.exp(-(hour - 8) ** 2 / 3) + 0.5 * math.exp(-(hour - 17) ** 2 / 4)
        return [[round(leg * (dice.uniform(0.85, 1) + rush * dice.uniform(0.5, 1.5)), 1) for leg in row]
                for row in scenario["travel"]]

    return [{"from": f"{hour:02}:00", "to": f"{hour + 1:02}:00", "travel": matrix(hour)} for hour in range(24)]


def nearest_first(travel: Sequence[Sequence[float]], stops: list[int]) -> list[int]:
    order = [0]
    while len(order) <= len(stops):
        order.append(min((stop for stop in stops if stop not in order), key=travel[order[-1]].__getitem__))
    return order[1:]


def fleet_plan(stops: int, vehicles: int, seed: int, hubs: int = 0, coordinates: bool = False) -> dict[str, Any]:
    """Each vehicle serves a sector round the depot, under the kind of traffic that `fit` gives. With `hubs`, each first
    loads at one of so many places with two docks. `coordinates` put the customers near 0, 0, a unit to the km."""
    dice = random.Random(seed)
    customers = stops - (vehicles if hubs else 0)
    points = [(dice.uniform(-30, 30), dice.uniform(-30, 30)) for _ in range(customers)]
    places = [(0.0, 0.0), *sorted(points, key=lambda point: math.atan2(*point))]
    places += [(8 * math.sin(hub), 8 * math.cos(hub)) for hub in range(hubs)]
    travel = [[0 if a is b else round(math.dist(a, b)) + dice.randint(2, 4) for b in places] for a in places]
    served: dict[int, dict[str, Any]] = {}
    loads, vans = [], []
    for van in range(vehicles):
        first, end = (1 + number * customers // vehicles for number in (van, van + 1))
        route = nearest_first(travel, list(range(first, end)))
        vans.append({"name": f"van {van}", "route": [f"s{stop}" for stop in route]})
        time, at = 0, 0
        if hubs:
            hub = van % hubs
            loads.append({"name": f"load {van}", "due": 90, "stopover": 10}
                         | ({"place": f"load {hub}"} if van >= hubs else {}))
            vans[-1]["route"] = [f"load {van}", *vans[-1]["route"]]
            at = customers + 1 + hub
            time = travel[0][at] + 30
        for stop in route:
            time, at = time + travel[at][stop] + 10, stop
            served[stop] = {"name": f"s{stop}", "due": round(time * dice.uniform(0.9, 1.3)) + 20,
                            "weight": dice.randint(1, 3), "stopover": 10, "min_stopover": 5}
            if coordinates:
                served[stop] |= {key: round(km / 111.195, 6) for key, km in zip(("lat", "lon"), places[stop])}
            if hubs:
                served[stop]["after"] = f"load {van}"
    return {"start": "07:30", "stopover_cost": 0.5,
            "stops": [{"name": "depot", "due": 480} | ({"lat": 0, "lon": 0} if coordinates else {}),
                      *(served[stop] for stop in sorted(served)), *loads],
            "vehicles": vans, "travel": travel, "traffic": {"fitted": FITTED},
            } | ({"docks": {f"load {hub}": 2 for hub in range(hubs)}} if hubs else {})


def docked_fleet(seed: int) -> dict[str, Any]:
    """Three to six vans of three to nine stops, which share docks. The seed decides whether they load first or call
    in mid-route, at how many places and docks, whether they may put off their start, and what lateness and traffic are
    like."""
    dice = random.Random(seed)
    vans, hubs = dice.randint(3, 6), dice.choice([1, 1, 2])
    loads_first, has_ready, has_late_cost = seed % 2 == 0, dice.random() < 0.25, dice.random() < 0.25
    loading, slack = dice.choice([12, 20, 30]), dice.uniform(0.8, 1.5)
    places = [(0.0, 0.0), *((dice.uniform(-12, 12), dice.uniform(-12, 12)) for _ in range(hubs))]
    calls: list[dict[str, Any]] = []
    customers: list[dict[str, Any]] = []
    vehicles = []
    for van in range(vans):
        own = [{"name": f"hub {hub}" + (f" for {van}" if van else ""), "stopover": loading}
               | ({"place": f"hub {hub}"} if van else {})
               | ({"min_stopover": 0.6 * loading} if dice.random() < 0.4 else {})
               | ({"ready": 30} if has_ready else {})
               for hub in range(hubs) if van == 0 or hub == van % hubs or dice.random() < 0.4]
        count = dice.randint(2, 7)
        stops = []
        for number in range(count):
            places.append((dice.uniform(-25, 25), dice.uniform(-25, 25)))
            due = slack * (loading * (len(own) + vans / 4) + 32 * count * dice.uniform(0.3, 1))
            stops.append({"name": f"v{van}s{number}", "due": round(due), "weight": dice.randint(1, 3), "stopover": 12,
                          "min_stopover": 6} | ({"late_cost": 25} if has_late_cost else {})
                         | ({"after": own[0]["name"]} if loads_first or dice.random() < 0.3 else {}))
        calls, customers = calls + own, customers + stops
        vehicles.append({"name": f"van {van}", "leave": dice.choice([0, 0, 0, 10]),
                         "route": [stop["name"] for stop in own + sorted(stops, key=itemgetter("due"))]})
    traffic: dict[str, Any] = {"noise": {"distribution": "lognormal", "cv": dice.choice([0.1, 0.2, 0.3])}}
    for key, value in (("day", DAY), ("speed", [{"from": 60, "to": 150, "factor": 0.6}]),
                       ("stopover_noise", {"distribution": "lognormal", "cv": 0.25}),
                       ("start_delay", {"distribution": "exponential", "mean": 4})):
        traffic |= {key: value} if dice.random() < 0.4 else {}
    return {"stopover_cost": 0.5, "latest_start": dice.choice([0, 60, 120]), "duration_cost": dice.choice([0, 0.4]),
            "stops": [{"name": "yard"}, *calls[:hubs], *customers, *calls[hubs:]], "vehicles": vehicles,
            "travel": [[0 if a is b else round(math.dist(a, b)) + dice.randint(2, 4) for b in places] for a in places],
            "docks": {f"hub {hub}": 2 if vans > 4 and dice.random() < 0.4 else 1 for hub in range(hubs)},
            "traffic": {"usual": traffic}}


def hard_windows(stops: int, width: int, seed: int) -> dict[str, Any]:
    """The shortest tour within windows of up to `width`, which lie round the times of a roundabout tour."""
    dice = random.Random(seed)
    places = [(dice.uniform(0, 50), dice.uniform(0, 50)) for _ in range(stops + 1)]
    travel = [[round(math.dist(a, b)) for b in places] for a in places]
    left, windows, time, at = list(range(1, stops + 1)), {}, 0, 0
    while left:
        stop = dice.choice(sorted(left, key=travel[at].__getitem__)[:4])
        left.remove(stop)
        time, at = time + travel[at][stop], stop
        windows[stop] = {"name": f"s{stop}", "weight": 1000, "stopover": 5,
                         "ready": max(time - dice.randint(0, width // 2), 0), "due": time + dice.randint(0, width // 2)}
        time += 5
    return {"due_at": "arrival", "travel_cost": 1, "travel": travel,
            "stops": [{"name": "depot", "due": time + travel[at][0] + width, "weight": 1000},
                      *(windows[stop] for stop in sorted(windows))]}


def saved(scenario: dict[str, Any], path: Path) -> Path:
    """JSON is YAML."""
    path.write_text(json.dumps(scenario))
    return path
