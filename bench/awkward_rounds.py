"""Seeded families of rounds on which a jump in cost, or a few dear days, decide what is best."""

import random
from collections.abc import Callable
from typing import Any

from rounds import delivery_round

Scenario = dict[str, Any]


def lognormal(cv: float) -> dict[str, Any]:
    return {"distribution": "lognormal", "cv": cv}


def empirical(values: list[float], weights: list[float]) -> dict[str, Any]:
    return {"distribution": "empirical", "values": values, "weights": weights}


def uncut_round(seed: int, slack: float) -> Scenario:
    scenario = delivery_round(4 + seed % 2, seed, slack)
    for stop in scenario["stops"][1:]:
        stop["min_stopover"] = stop["stopover"]
    return scenario


def closure(seed: int) -> Scenario:
    """Every road closes for two hours, and cutting stopovers may just beat that."""
    dice = random.Random(seed)
    stops = 3 + seed % 3
    scenario = delivery_round(stops, seed, slack=1.2)
    for stop in scenario["stops"][1:]:
        stop["stopover"] = 20
    closes = dice.randint(25 * stops, 42 * stops)
    speed = [{"from": closes, "to": closes + 120, "factor": 0}]
    return scenario | {"traffic": {"closure": {"noise": lognormal(dice.choice([0.02, 0.1])), "speed": speed}}}


def storm(seed: int) -> Scenario:
    """A rare day factor, alone and with what can be mistaken for it."""
    day = empirical([1, 3], [100, (2, 0.2, 10)[seed % 3]])
    incidents = {"probability": 0.15, "delay": 20}
    return uncut_round(seed, slack=1.3) | {"traffic": {
        "storm": {"day": day},
        "incidents": {"day": empirical([1, 2], [1, 1]), "incidents": incidents},
        "own-noise": {"day": day, "legs": [{"to": ["s1", "s2"], "noise": empirical([0.5, 1, 3], [4, 4, 1])}]},
        "noise": {"day": day, "noise": lognormal(0.25), "incidents": incidents}}}


def rare(seed: int) -> Scenario:
    """An incident of four hours on one leg in thousands."""
    dice = random.Random(seed)
    scenario = uncut_round(seed, slack=1.4)
    for stop in scenario["stops"]:
        stop["weight"] = dice.choice([1, 1, 100, 1000])
    return scenario | {"traffic": {"rare": {"incidents": {"probability": 0.0003, "delay": 240}}}}


def hard(seed: int) -> Scenario:
    """Due times that must be met, and nearly always can be."""
    scenario = delivery_round(6, seed, slack=1.7)
    for stop in scenario["stops"]:
        stop["weight"] = 1e6
    return scenario | {"travel_cost": 1, "traffic": {"hard": {"noise": lognormal(0.25)}}}


def late_start(seed: int) -> Scenario:
    """Too many stops for every order, and three days in ten begin very late."""
    traffic = {"noise": lognormal(0.1), "start_delay": empirical([0, 150], [7, 3])}
    return delivery_round(21 + seed % 3, seed) | {"traffic": {"late": traffic}}


# Each family, and how many times fewer of it are tried, as it is slow to solve.
FAMILIES: dict[str, tuple[Callable[[int], Scenario], int]] = {
    "closure": (closure, 1), "storm": (storm, 1), "rare": (rare, 1), "hard": (hard, 1), "late-start": (late_start, 6)}
