#!/usr/bin/env python3
"""tourloop beside its last release, the textbook solver, and peers. Times are of the whole process. bench/run builds
and calls this."""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

import large_fleets
import mending
import searching
import shortcuts
import simulating
import solving
import whole_runs
from workbench import ROOT, Workbench

PARTS: dict[str, Callable[[Workbench], None]] = {
    "plain": whole_runs.plain_runs, "busy": whole_runs.busy_round, "fleets": whole_runs.fleets,
    "docked-fleets": whole_runs.docked_fleets, "long-rounds": whole_runs.long_rounds,
    "working-day": whole_runs.working_day, "stress": whole_runs.stress_tests,
    "depot": large_fleets.whole_depot, "hourly-fleet": large_fleets.hourly, "sweep": large_fleets.sweep,
    "dp": solving.dp, "sdp": solving.sdp, "textbook": solving.textbook, "threads": solving.threads,
    "corridors": solving.corridors,
    "days": simulating.days, "hindsight": simulating.hindsight, "docks": simulating.docks,
    "optima": searching.optima, "searches": searching.searches, "ortools": searching.ortools, "pyvrp": searching.pyvrp,
    "mend": mending.mending,
    "shortcuts": shortcuts.recursions, "search-shortcuts": shortcuts.searches}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=list(PARTS), help="repeatable; default: every part")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--cases", type=Path, default=ROOT / "../shared/cases",
                        help="the folder of the public cases, with speed/ and large/")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for part in arguments.only or PARTS:
            PARTS[part](Workbench(arguments.cases, Path(folder), arguments.runs))


if __name__ == "__main__":
    main()
