#!/usr/bin/env python3
"""Whether an imported plan is played as its solver timed it: seeded problems, solved by pyvroom and by PyVRP.

Each plan is imported as a fleet, and its first route also as a round. `fixed:schedule=planned` then plays it on empty
roads. The status is 1 where a service begins over a second from the solver's time.
It needs the packages of scripts/requirements/bench.txt.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
Json = dict[str, Any]


def vroom_problem(rng: random.Random) -> Json:
    places = [(rng.uniform(0, 1500), rng.uniform(0, 1500)) for _ in range(rng.randint(4, 10))]
    midnight = rng.choice([0, 1772582400])

    def window(earliest: float, latest: float, length: int) -> list[int]:
        opens = midnight + rng.randint(int(earliest * 3600), int(latest * 3600))
        return [opens, opens + length]

    def task(number: int) -> Json:
        made: Json = {"id": number, "location_index": rng.randrange(len(places)), "service": rng.randint(0, 600),
                      "setup": rng.choice([0, 0, 240]), "description": f"Customer {number}"}
        if rng.random() < 0.8:
            made["time_windows"] = [window(8, 12, rng.choice([300, 1800, 7200]))]
            made["time_windows"] += [window(15, 16, 1800)] if rng.random() < 0.2 else []
        return made

    def vehicle(number: int, has_shift: bool) -> Json:
        made: Json = {"id": number, "speed_factor": rng.choice([1, 1, 0.9, 0.75, 1.3])}
        ends = rng.choice([["start", "end"]] * 4 + [["start"], ["end"]])
        made.update({f"{end}_index": rng.choice([0, 0, 1]) for end in ends})
        if has_shift:
            made["time_window"] = window(5, 8, 12 * 3600)
        if rng.random() < 0.5:
            made["breaks"] = [{"id": 1, "service": 900, "time_windows": [window(9, 12, rng.choice([60, 1800]))]}]
        return made

    shifts = rng.choice([0, 0.5, 1])
    durations = [[round(abs(a[0] - b[0]) + abs(a[1] - b[1]) + (a != b) * rng.uniform(0, 200)) for b in places]
                 for a in places]
    return {"vehicles": [vehicle(number + 1, rng.random() < shifts) for number in range(rng.randint(1, 4))],
            "jobs": [task(number + 1) for number in range(rng.randint(4, 20))],
            "shipments": [{"pickup": task(100 + number), "delivery": task(100 + number)}
                          for number in range(rng.randint(0, 2))],
            "matrices": {"car": {"durations": durations}}}


def service_begins(program: Path, instance: Path, solution: Path, route: str) -> dict[str, float]:
    """By stop, from the scenario's time 0."""
    def output(*words: str, given: str = "") -> str:
        done = subprocess.run([program, *words], input=given, capture_output=True, text=True)
        if done.returncode != 0:
            sys.exit(done.stderr)
        return done.stdout

    scenario = output("import", str(instance), "--solution", str(solution), "--route", route)
    resolved = json.loads(output("check", "-", "--json", given=scenario))["scenario"]
    ready = {stop["name"]: stop["ready"] for stop in resolved["stops"]}
    said = "Time 0 here is its time "
    origin = float(scenario.split(said)[1].split("\n")[0].rstrip(".")) if said in scenario else 0
    begins = {}
    for flags in [["--vehicle", vehicle["name"]] for vehicle in resolved.get("vehicles", [])] or [[]]:
        plan = json.loads(output("solve", "-", "--policy", "fixed:schedule=planned", "--json", *flags, given=scenario))
        for visit in plan["plan"]:
            if visit["tardiness"] > 1:
                sys.exit(f"{visit['stop']} is late on empty roads:\n{scenario}")
            begins[visit["stop"]] = origin + max(visit["arrival"], ready[visit["stop"]] or 0)
    return begins


def vroom_gaps(program: Path, folder: Path, seed: int) -> Iterator[tuple[str, float]]:
    import vroom
    instance, solution = folder / "problem.json", folder / "solution.json"
    instance.write_text(json.dumps(vroom_problem(random.Random(seed))))
    solved = vroom.Input.from_json(str(instance)).solve(exploration_level=1, nb_threads=1).to_dict()
    solution.write_text(json.dumps(solved))
    for choice, routes in (("all", solved["routes"]), ("1", solved["routes"][:1])):
        begins = service_begins(program, instance, solution, choice)
        for route in routes:
            for step in route["steps"][1:-1]:
                name = str(step["id"]) if step["type"] == "job" else f"{step['type']}-{step['id']}"
                name = f"vehicle-{route['vehicle']}-{name}" if step["type"] == "break" and choice == "all" else name
                kind = "VROOM's breaks" if step["type"] == "break" else "VROOM's services"
                yield kind, begins[name] - step["arrival"] - step["waiting_time"]


def pyvrp_gaps(program: Path, folder: Path, seed: int) -> Iterator[tuple[str, float]]:
    """A .sol file has no times, so the windows are open from 0, and only release times hold a vehicle back."""
    import pyvrp
    import pyvrp.cli
    import pyvrp.stop
    rng = random.Random(seed)
    nodes = range(1, rng.randint(6, 14))
    sections = {"NODE_COORD": [f"{node} {rng.randint(0, 99)} {rng.randint(0, 99)}" for node in nodes],
                "DEMAND": [f"{node} {int(node > 1)}" for node in nodes],
                "TIME_WINDOW": [f"{node} 0 5000" for node in nodes],
                "RELEASE_TIME": [f"{node} {rng.choice([0, rng.randint(0, 900)]) * (node > 1)}" for node in nodes],
                "VEHICLES_RELOAD_DEPOT": ["1 1", "2 1"], "DEPOT": ["1"]}
    instance, solution = folder / "problem.vrp", folder / "problem.sol"
    heading = f"NAME: p\nDIMENSION: {len(nodes)}\nVEHICLES: 2\nCAPACITY: 4\nEDGE_WEIGHT_TYPE: EUC_2D\n"
    instance.write_text(heading + "".join(
        f"{name}_SECTION\n" + "\n".join(rows) + "\n" for name, rows in sections.items()) + "EOF\n")
    data = pyvrp.read(instance, round_func="round")
    result = pyvrp.solve(data, pyvrp.stop.MaxIterations(100), seed=seed)
    pyvrp.cli.write_solution(solution, data, result)
    begins = service_begins(program, instance, solution, "all")
    for route in result.best.routes():
        trips: list[list[int]] = []
        for activity in route.schedule():
            if activity.is_depot():
                trips.append([])
            else:
                trips[-1].append(activity.idx)
        # PyVRP may leave later than it must, to spare a wait at a reload, so its last trip is the one to compare.
        times = {activity.idx: activity.start_time for activity in route.schedule() if not activity.is_depot()}
        for client in trips[-2]:
            yield "PyVRP's services", begins[str(client + 2)] - times[client]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build/release/tourloop")
    parser.add_argument("--plans", type=int, default=200, help="for each solver")
    parser.add_argument("--first-seed", type=int, default=1)
    arguments = parser.parse_args()
    gaps: dict[str, list[tuple[float, int]]] = {}
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(arguments.first_seed, arguments.first_seed + arguments.plans):
            for solver in (vroom_gaps, pyvrp_gaps):
                for kind, gap in solver(arguments.program, Path(folder), seed):
                    gaps.setdefault(kind, []).append((abs(gap), seed))
    for kind, found in gaps.items():
        print(f"{kind}: {len(found)} compared, {sum(gap > 1 for gap, _ in found)} over a second off, "
              f"at worst {max(found)[0]:.2f} (seed {max(found)[1]})")
    # A break on the road is moved to the end of its leg, with a warning.
    sys.exit(any(gap > 1 for kind, found in gaps.items() if "breaks" not in kind for gap, _ in found))


if __name__ == "__main__":
    main()
