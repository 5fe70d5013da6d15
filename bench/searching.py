"""How good the orders of `fixed` are. A search repeats exactly, so each is run once."""

import csv
import json
import statistics
from pathlib import Path

from measuring import measure_once
from rounds import hard_windows
from workbench import PROGRAM, Workbench, of_release, peer, show, solve_fixed

TABLES = ("hard.csv", "optima.csv")


def proved(bench: Workbench, table: str) -> dict[Path, float]:
    with open(bench.cases / "large" / table, newline="") as file:
        return {bench.cases / "large" / row["file"]: float(row["cost"]) for row in csv.DictReader(file)}


def optima(bench: Workbench) -> None:
    for table in TABLES:
        best = proved(bench, table)
        turns = [(measure_once(solve_fixed(file)), measure_once(of_release(solve_fixed(file)))) for file in best]
        for name, measures in zip(("today", "the release"), zip(*turns)):
            gaps = [measure.output["cost"] / cost - 1 for measure, cost in zip(measures, best.values())]
            show(f"{table}, {name}", f"{statistics.mean(gaps):.2%} above the optima, at worst {max(gaps):.2%}; "
                 f"{statistics.mean(measure.seconds for measure in measures):.1f} s each")


def against_peer(name: str, scenarios: list[Path]) -> None:
    """The peer searches for as long as our whole process took, and its order gets its best stopovers."""
    ratios = []
    for scenario in scenarios:
        ours = measure_once(solve_fixed(scenario))
        order = measure_once(peer(f"{name}_order", scenario, ours.seconds)).output
        theirs = measure_once([PROGRAM, "solve", scenario, "--policy=fixed:schedule=peer", "--json",
                               f"--set=schedules.peer={json.dumps(order)}"]).output["cost"]
        ratios.append(ours.output["cost"] / theirs if theirs > 0 else 1 + ours.output["cost"])
        show(scenario.stem, f"{ours.output['cost']:.6g} against {name}'s {theirs:.6g}, in {ours.seconds:.1f} s")
    show(f"against {name}", f"{statistics.mean(ratios) - 1:+.2%} on average, at worst {max(ratios) - 1:+.2%}")


def ortools(bench: Workbench) -> None:
    against_peer("ortools", [bench.round(99), *(file for table in TABLES for file in proved(bench, table))])


def pyvrp(bench: Workbench) -> None:
    against_peer("pyvrp", [bench.saved(hard_windows(stops, width, seed=1), f"{stops} stops, windows of {width}.json")
                           for stops in (50, 100, 200) for width in (100, 400)])
