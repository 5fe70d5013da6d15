#!/usr/bin/env python3
"""The order that OR-Tools' routing solver finds with soft due dates, by guided local search.

    ortools_order.py SCENARIO SECONDS

It plans on full stopovers. Travel costs a little, as the guidance works on the costs of arcs.
"""

import json
import sys
from pathlib import Path

import yaml
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

LATENESS_OVER_TRAVEL = 100


def main() -> None:
    scenario = yaml.safe_load(Path(sys.argv[1]).read_text())
    stops = scenario["stops"]
    # A node's time is the completion of its stop.
    times = [[0 if to == 0 and not scenario.get("return", True) else leg + stops[to].get("stopover", 0)
              for to, leg in enumerate(row)] for row in scenario["travel"]]
    manager = pywrapcp.RoutingIndexManager(len(stops), 1, 0)
    routing = pywrapcp.RoutingModel(manager)
    routing.SetArcCostEvaluatorOfAllVehicles(routing.RegisterTransitMatrix(scenario["travel"]))
    routing.AddDimension(routing.RegisterTransitMatrix(times), 0, sum(map(max, times)), True, "time")
    for node, stop in enumerate(stops):
        if "due" in stop:
            routing.GetDimensionOrDie("time").SetCumulVarSoftUpperBound(
                manager.NodeToIndex(node) if node else routing.End(0), stop["due"],
                LATENESS_OVER_TRAVEL * stop.get("weight", 1))
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromMilliseconds(round(1000 * float(sys.argv[2])))
    solution = routing.SolveWithParameters(parameters)
    order = []
    index = solution.Value(routing.NextVar(routing.Start(0)))
    while not routing.IsEnd(index):
        order.append(stops[manager.IndexToNode(index)]["name"])
        index = solution.Value(routing.NextVar(index))
    print(json.dumps(order))


if __name__ == "__main__":
    main()
