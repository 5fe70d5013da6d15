#!/usr/bin/env python3
"""A fixed schedule under lognormal noise in vectorised NumPy. The arguments are those of simpy_tour.py."""

import json
import math
import sys
from pathlib import Path

import numpy as np
import yaml

DAYS_AT_ONCE = 20_000  # They stay in the cache.


def main() -> None:
    scenario = yaml.safe_load(Path(sys.argv[1]).read_text())
    names = [stop["name"] for stop in scenario["stops"]]
    plan = json.loads(Path(sys.argv[2]).read_text())["plan"]
    places = [names.index(visit["stop"]) for visit in plan]
    stops = [scenario["stops"][place] for place in places]
    travel = np.array(scenario["travel"])[[0, *places[:-1]], places]
    stopovers = np.array([visit["stopover"] for visit in plan])
    due = np.array([stop["due"] for stop in stops])
    weights = np.array([stop.get("weight", 1) for stop in stops], float)
    cuts = scenario["stopover_cost"] * (sum(stop.get("stopover", 0) for stop in stops) - stopovers.sum())
    sigma = math.sqrt(math.log(1 + next(iter(scenario["traffic"].values()))["noise"]["cv"] ** 2))
    random = np.random.default_rng(1)
    costs = np.empty(int(sys.argv[3]))
    for first in range(0, len(costs), DAYS_AT_ONCE):
        part = costs[first:first + DAYS_AT_ONCE]
        noise = random.lognormal(-sigma * sigma / 2, sigma, (len(part), len(plan)))
        part[:] = np.maximum(np.cumsum(travel * noise + stopovers, axis=1) - due, 0) @ weights + cuts
    print(json.dumps({"cost": costs.mean(), "quantiles": np.quantile(costs, [0.5, 0.9, 0.95, 0.99]).tolist()}))


if __name__ == "__main__":
    main()
