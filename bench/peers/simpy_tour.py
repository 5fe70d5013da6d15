#!/usr/bin/env python3
"""A plain SimPy model of a vehicle that follows a fixed schedule under lognormal noise.

    simpy_tour.py SCENARIO PLAN.json DAYS

PLAN.json is what `tourloop solve SCENARIO --policy fixed --json` prints.
"""

import json
import math
import random
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import simpy
import yaml


def vehicle(env: Any, scenario: Any, schedule: list[tuple[int, float]], sigma: float,
            costs: list[float]) -> Iterator[Any]:
    cost = 0.0
    at = 0
    for place, stopover in schedule:
        stop = scenario["stops"][place]
        yield env.timeout(scenario["travel"][at][place] * random.lognormvariate(-sigma * sigma / 2, sigma))
        yield env.timeout(stopover)
        cost += stop.get("weight", 1) * max(env.now - stop["due"], 0)
        cost += scenario["stopover_cost"] * (stop.get("stopover", 0) - stopover)
        at = place
    costs.append(cost)


def main() -> None:
    scenario = yaml.safe_load(Path(sys.argv[1]).read_text())
    names = [stop["name"] for stop in scenario["stops"]]
    plan = json.loads(Path(sys.argv[2]).read_text())["plan"]
    schedule = [(names.index(visit["stop"]), visit["stopover"]) for visit in plan]
    sigma = math.sqrt(math.log(1 + next(iter(scenario["traffic"].values()))["noise"]["cv"] ** 2))
    random.seed(1)
    costs: list[float] = []
    for _ in range(int(sys.argv[3])):
        env = simpy.Environment()
        env.process(vehicle(env, scenario, schedule, sigma, costs))
        env.run()
    print(json.dumps({"cost": sum(costs) / len(costs)}))


if __name__ == "__main__":
    main()
