"""Generated delivery rounds and a traffic of each kind, for the benchmarks."""

import json
import math
import random
from operator import itemgetter
from pathlib import Path
from typing import Any

NOISE = {"distribution": "lognormal", "cv": 0.3}
INCIDENTS = {"probability": 0.06, "delay": {"distribution": "exponential", "mean": 25}}
RUSH = [{"from": "08:30", "to": "10:00", "factor": 0.6}]
CLOSURE = [{"to": ["s1", "s2"], "speed": [{"from": 50, "to": 110, "factor": 0}]}]
START_DELAY = {"distribution": "triangular", "min": -10, "mode": 0, "max": 45}
DAY = {"distribution": "lognormal", "cv": 0.2}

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


def saved(scenario: dict[str, Any], path: Path) -> Path:
    """JSON is YAML."""
    path.write_text(json.dumps(scenario))
    return path
