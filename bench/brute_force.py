"""The least expected costs of a small round, by trying every order on every day that there can be."""

import itertools
from collections import defaultdict
from functools import cache
from typing import Any

Chances = tuple[tuple[float, float], ...]  # Pairs of a value and its chance.


def chances_of(distribution: Any) -> Chances:
    if not isinstance(distribution, dict):
        return ((distribution, 1),)
    total = sum(distribution["weights"])
    return tuple((value, weight / total) for value, weight in zip(distribution["values"], distribution["weights"]))


class BruteForce:
    """For a generated round whose costs are for lateness alone."""

    def __init__(self, scenario: dict[str, Any], traffic: dict[str, Any]) -> None:
        self.stops = scenario["stops"]
        self.travel = scenario["travel"]
        self.traffic = traffic
        self.days = chances_of(traffic.get("day", 1))
        self.cost_from = cache(self.uncached_cost_from)

    @staticmethod
    def can_solve(scenario: dict[str, Any], traffic: dict[str, Any]) -> bool:
        is_uncut = all(stop["min_stopover"] == stop["stopover"] for stop in scenario["stops"][1:])
        return is_uncut and traffic.keys() <= {"day", "incidents", "legs"}

    def outcomes(self, start: int, end: int, days: Chances) -> dict[float, dict[float, float]]:
        """For each time that the leg can take, the chance of it together with each day factor."""
        noise = 1
        for entry in self.traffic.get("legs", []):
            if self.stops[end]["name"] in entry["to"]:
                noise = entry["noise"]
        incidents = self.traffic.get("incidents", {"probability": 0, "delay": 0})
        delays = ((0, 1 - incidents["probability"]), (incidents["delay"], incidents["probability"]))
        found: dict[float, dict[float, float]] = defaultdict(lambda: defaultdict(float))
        for (day, of_day), (factor, of_factor), (delay, of_delay) in itertools.product(days, chances_of(noise), delays):
            if of_delay > 0:
                found[self.travel[start][end] * day * factor + delay][day] += of_day * of_factor * of_delay
        return found

    def uncached_cost_from(self, at: int, time: float, left: tuple[int, ...], days: Chances, frozen: bool) -> float:
        costs = []
        for end in (left[:1] if frozen else left) or (0,):
            stop = self.stops[end]
            cost = 0.0
            for work, by_day in self.outcomes(at, end, days).items():
                chance = sum(by_day.values())
                done = time + work + stop.get("stopover", 0)
                cost += chance * stop.get("weight", 1) * max(done - stop["due"], 0)
                if end != 0:
                    belief = tuple((day, share / chance) for day, share in by_day.items())
                    cost += chance * self.cost_from(end, done, tuple(s for s in left if s != end), belief, frozen)
            costs.append(cost)
        return min(costs)

    def closed_loop(self) -> float:
        return self.cost_from(0, 0, tuple(range(1, len(self.stops))), self.days, False)

    def open_loop(self) -> float:
        orders = itertools.permutations(range(1, len(self.stops)))
        return min(self.cost_from(0, 0, order, self.days, True) for order in orders)
