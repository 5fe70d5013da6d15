#!/usr/bin/env python3
"""Days a second of earliest due date, built in, as the example plug-in and as the Python example, on both engines.

Each figure is for the whole process, and the median of runs that take turns. Build first, with scripts/test.
"""

import argparse
import json
import shlex
import statistics
import subprocess
import time
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@dataclass
class Contender:
    label: str
    flags: list[str]
    days: int
    rates: list[float] = field(default_factory=list)


def run(command: list[str], contender: Contender, days: int) -> tuple[float, float]:
    """Returns the days a second, and the mean cost."""
    began = time.perf_counter()
    output = subprocess.check_output([*command, *contender.flags, "-n", str(days), "--json"])
    seconds = time.perf_counter() - began
    results = json.loads(output)["results"]
    return days * len(results) / seconds, results[0]["cost"]["mean"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario", nargs="?", default=str(ROOT / "../shared/cases/speed/round-14.yaml"))
    parser.add_argument("--build", type=Path, default=ROOT / "build/release")
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()

    built_in = ["--policy", "edd"]
    plugin = ["--plugin", str(arguments.build / "examples/plugin/libearliest_due.so"), "--policy", "earliest_due"]
    script = shlex.quote(str(ROOT / "examples/external/earliest_due.py"))
    python = ["--external", f"python=python3 {script}", "--policy", "python"]

    print(f"{'engine':9}{'policy':10}{'days':>11}{'days a second':>15}{'of built in':>13}")
    for engine, days in (("direct", 3_000_000), ("simgrid", 20_000)):
        command = [str(arguments.build / "tourloop"), "run", arguments.scenario, "--engine", engine]
        contenders = [Contender("built in", built_in, days), Contender("plug-in", plugin, days),
                      Contender("Python", python, 5_000)]
        if len({run(command, contender, 200)[1] for contender in contenders}) != 1:
            raise SystemExit("the three forms of the policy disagree")
        for _ in range(arguments.runs):
            for contender in contenders:
                contender.rates.append(run(command, contender, contender.days)[0])
        for contender in contenders:
            rate = statistics.median(contender.rates)
            share = rate / statistics.median(contenders[0].rates)
            print(f"{engine:9}{contender.label:10}{contender.days:11,}{rate:15,.0f}{share:13.1%}")


if __name__ == "__main__":
    main()
