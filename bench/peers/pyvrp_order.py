#!/usr/bin/env python3
"""The shortest order that PyVRP finds for one vehicle with hard windows on arrival.

    pyvrp_order.py SCENARIO.json SECONDS
"""

import json
import sys
from pathlib import Path

from pyvrp import Model
from pyvrp.stop import MaxRuntime


def main() -> None:
    scenario = json.loads(Path(sys.argv[1]).read_text())
    depot, *stops = scenario["stops"]
    model = Model()
    locations = [model.add_location(0, 0) for _ in scenario["stops"]]
    model.add_depot(locations[0], tw_late=depot["due"])
    model.add_vehicle_type(1, tw_late=depot["due"])
    for location, stop in zip(locations[1:], stops):
        model.add_client(location, service_duration=stop["stopover"], tw_early=stop["ready"], tw_late=stop["due"])
    for start, row in zip(locations, scenario["travel"]):
        for end, leg in zip(locations, row):
            model.add_edge(start, end, distance=leg, duration=leg)
    route, = model.solve(MaxRuntime(float(sys.argv[2])), display=False).best.routes()
    print(json.dumps([stops[activity.idx]["name"] for activity in route if activity.is_client()]))


if __name__ == "__main__":
    main()
