#!/usr/bin/env python3
"""Whether an imported plan has its solver's loads: seeded problems, solved by pyvroom and by PyVRP.

From VROOM, the load after each step must be the one in its output, and every vehicle must keep its capacity.
From PyVRP, a plan with collections and reloads is imported under smaller capacities too, and a vehicle must keep its
capacity just where PyVRP finds no excess load. The status is 1 at the first difference.
It needs the packages of scripts/requirements/bench.txt.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from solver_plans import ROOT, Json, vroom_problem


def imported_fleet(program: Path, instance: Path, solution: Path) -> Json:
    words = ["import", str(instance), "--solution", str(solution), "--route", "all", "--set", "policies=[edd]"]
    scenario = subprocess.run([program, *words], capture_output=True, check=True).stdout
    checked = subprocess.run([program, "check", "-", "--json"], input=scenario, capture_output=True, check=True)
    fleet: Json = json.loads(checked.stdout)["scenario"]
    return fleet


def on_board(fleet: Json, route: list[int], served: list[int], measures: int) -> list[float]:
    amounts = []
    for number in route:
        stop = fleet["stops"][number]
        if number not in served and stop["loaded_at"] in [None, *served]:
            amounts.append(stop["deliver"])
        if number in served and stop["unloaded_at"] not in served:
            amounts.append(stop["collect"])
    return [sum(amount[measure] for amount in amounts if amount) for measure in range(measures)]


def vroom_checks(program: Path, folder: Path, seed: int) -> Iterator[tuple[str, bool]]:
    import vroom
    rng = random.Random(seed)
    problem, measures = vroom_problem(rng), rng.randint(1, 3)
    for items, key, least, most in (("vehicles", "capacity", 15, 40), ("jobs", "delivery", 0, 9),
                                    ("jobs", "pickup", 0, 9), ("shipments", "amount", 0, 15)):
        for item in problem[items]:
            item[key] = [rng.randint(least, most) for _ in range(measures)]
    instance, solution = folder / "problem.json", folder / "solution.json"
    instance.write_text(json.dumps(problem))
    solved = vroom.Input.from_json(str(instance)).solve(exploration_level=1, nb_threads=1).to_dict()
    solution.write_text(json.dumps(solved))
    fleet = imported_fleet(program, instance, solution)
    for route, vehicle in zip(solved["routes"], fleet["vehicles"], strict=True):
        stated = problem["vehicles"][route["vehicle"] - 1]["capacity"]
        yield "VROOM's capacities", (vehicle["capacity"] or fleet["capacity"]) == stated
        for count, step in enumerate(route["steps"][:-1]):
            yield "VROOM's loads", on_board(fleet, vehicle["route"], vehicle["route"][:count], measures) == step["load"]


def pyvrp_checks(program: Path, folder: Path, seed: int) -> Iterator[tuple[str, bool]]:
    import pyvrp
    import pyvrp.cli
    import pyvrp.stop
    rng = random.Random(seed)
    nodes = range(1, rng.randint(6, 14))
    sections = {"NODE_COORD": [f"{node} {rng.randint(0, 99)} {rng.randint(0, 99)}" for node in nodes],
                **{name: [f"{node} {rng.randint(0, 9) * (node > 1)}" for node in nodes]
                   for name in ("DEMAND", "BACKHAUL")},
                "VEHICLES_RELOAD_DEPOT": ["1 1", "2 1"], "DEPOT": ["1"]}
    body = "".join(f"{name}_SECTION\n" + "\n".join(rows) + "\n" for name, rows in sections.items())
    instance, solution = folder / "problem.vrp", folder / "problem.sol"
    for capacity in (20, 18, 15):
        instance.write_text(f"NAME: p\nDIMENSION: {len(nodes)}\nVEHICLES: 2\nCAPACITY: {capacity}\n"
                            f"EDGE_WEIGHT_TYPE: EUC_2D\n{body}EOF\n")
        data = pyvrp.read(instance, round_func="round")
        if capacity == 20:
            pyvrp.cli.write_solution(solution, data, pyvrp.solve(data, pyvrp.stop.MaxIterations(100), seed=seed))
        fleet = imported_fleet(program, instance, solution)
        for route, vehicle in zip(pyvrp.read_solution(solution, data).routes(), fleet["vehicles"], strict=True):
            kept = vehicle["capacity"] or fleet["capacity"]
            if route.has_excess_load():
                yield "PyVRP's overloaded routes", kept == []
            else:
                yield "PyVRP's routes that fit", kept == [capacity]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build/release/tourloop")
    parser.add_argument("--plans", type=int, default=200, help="for each solver")
    arguments = parser.parse_args()
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(1, arguments.plans + 1):
            for checks in (vroom_checks, pyvrp_checks):
                for kind, agrees in checks(arguments.program, Path(folder), seed):
                    if not agrees:
                        sys.exit(f"{kind} differ with seed {seed}")
                    counts[kind] += 1
    for kind, count in counts.items():
        print(f"{kind}: all {count} agree")


if __name__ == "__main__":
    main()
