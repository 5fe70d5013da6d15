#!/usr/bin/env python3
"""A plain SimPy model of a fleet with docks, whose vehicles keep to their routes under lognormal noise.

    simpy_fleet.py SCENARIO.json DAYS
"""

import json
import math
import random
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import simpy


def vehicle(env: Any, scenario: Any, route: list[int], docks: dict[str, Any], sigma: float,
            costs: list[float]) -> Iterator[Any]:
    at = 0
    for number in route:
        stop = scenario["stops"][number]
        yield env.timeout(scenario["travel"][at][stop["row"]] * random.lognormvariate(-sigma * sigma / 2, sigma))
        if stop["site"] in docks:
            with docks[stop["site"]].request() as turn:
                yield turn
                yield env.timeout(stop["stopover"])
        else:
            yield env.timeout(stop.get("stopover", 0))
        costs[-1] += stop.get("weight", 1) * max(env.now - stop["due"], 0)
        at = stop["row"]


def main() -> None:
    scenario = json.loads(Path(sys.argv[1]).read_text())
    numbers = {stop["name"]: number for number, stop in enumerate(scenario["stops"])}
    rows: dict[str, int] = {}
    for stop in scenario["stops"]:
        stop["site"] = stop.get("place", stop["name"])
        stop["row"] = rows.setdefault(stop["site"], len(rows))
    routes = [[numbers[name] for name in van["route"]] + [0] for van in scenario["vehicles"]]
    sigma = math.sqrt(math.log(1 + next(iter(scenario["traffic"].values()))["noise"]["cv"] ** 2))
    random.seed(1)
    costs: list[float] = []
    for _ in range(int(sys.argv[2])):
        env = simpy.Environment()
        docks = {place: simpy.Resource(env, count) for place, count in scenario["docks"].items()}
        costs.append(0)
        for route in routes:
            env.process(vehicle(env, scenario, route, docks, sigma, costs))
        env.run()
    print(json.dumps({"cost": sum(costs) / len(costs)}))


if __name__ == "__main__":
    main()
