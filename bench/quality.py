#!/usr/bin/env python3
"""Checks that no policy beats sdp, that fixed doesn't beat robust, and that both planners cost what they predict.

It runs the bundled rounds, generated ones under every kind of traffic, and families of awkward rounds. It fails if
a gap is more than 1% beyond its 95% interval, or if a planner is more than 1% from brute force. A few dear days that a
run hasn't met can open a gap, so one that shows is measured again on more days, where the interval is narrower, up to
--most-days. It fails too if more than one run in twenty is sure of a wrong winner, or doubts an ordinary round.
Last, it holds robust against rival plans on longer rounds and on fleets with docks (fair_schedules.py and docks.py).
bench/run --quality builds what that needs, and calls this.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from awkward_rounds import FAMILIES
from brute_force import BruteForce
from docks import check_docks
from doubts import check_doubts
from fair_schedules import FairCheck
from rounds import EVERY_KIND, delivery_round, saved, with_odd_terms

ROOT = Path(__file__).resolve().parent.parent
PLANNERS = ["sdp", "robust", "robust:stopover=arrival"]
RIVALS = ["dp", "dp:stopover=arrival", "fixed", "fixed:stopover=arrival", "robust", "robust:stopover=arrival", "reopt",
          "edd", "nearest", "atcs"]
ALLOWED = 0.01
LEAST_MEAN = 0.1  # Shares are of at least this cost, as some rounds cost 0 on every day.


@dataclass(order=True)
class Gap:
    share: float
    check: str
    traffic: str
    policies: list[str]  # Those that it takes to measure it again; the last is the one that it is about.
    days: int

    def __str__(self) -> str:
        days = f", {self.days:,} days" if self.days else ""
        return f"{self.share:+.2%} ({self.policies[-1]} under {self.traffic}{days})"


def gains(summary: Any, baseline: str, days: int) -> Iterator[Gap]:
    """How much each policy surely beats the baseline by, as a share of the baseline's mean."""
    means = {row["traffic"]: row["cost"]["mean"] for row in summary["results"] if row["policy"] == baseline}
    for row in summary["comparisons"]:
        gain = -row["difference"]["ci95"][1] / max(means[row["traffic"]], LEAST_MEAN)
        yield Gap(gain, f"beats {baseline}", row["traffic"], [baseline, row["policy"]], days)


def prediction_errors(summary: Any, days: int) -> Iterator[Gap]:
    """How far each planner's prediction lies outside the interval of its simulated mean, as a share of that mean."""
    for row in summary["results"]:
        if row["policy"] in PLANNERS:
            low, high = row["cost"]["ci95"]
            outside = max(low - row["predicted_cost"], row["predicted_cost"] - high)
            share = outside / max(row["cost"]["mean"], LEAST_MEAN)
            yield Gap(share, "a prediction is off", row["traffic"], [row["policy"]], days)


def brute_force_errors(summary: Any, scenario: dict[str, Any]) -> Iterator[Gap]:
    for row in summary["results"]:
        traffic = scenario["traffic"][row["traffic"]]
        if row["policy"] in ("sdp", "robust") and BruteForce.can_solve(scenario, traffic):
            brute_force = BruteForce(scenario, traffic)
            least = brute_force.closed_loop() if row["policy"] == "sdp" else brute_force.open_loop()
            share = abs(row["predicted_cost"] - least) / max(least, LEAST_MEAN)
            yield Gap(share, "differs from brute force", row["traffic"], [row["policy"]], 0)


@dataclass
class Checker:
    program: Path
    threads: int | None
    days: int
    most_days: int

    def run(self, file: Path, policies: list[str], days: int, traffic: str | None = None, seed: int = 1) -> Any:
        """The first policy is the baseline."""
        flags = [f"--policy={policy}" for policy in policies] + [f"--baseline={policies[0]}", "-n", str(days)]
        flags += [f"--seed={seed}"] + ([f"--traffic={traffic}"] if traffic else [])
        flags += [f"--threads={self.threads}"] if self.threads else []
        return json.loads(subprocess.check_output([self.program, "run", file, *flags, "--json"],
                                                  stderr=subprocess.DEVNULL))

    def settled(self, file: Path, gap: Gap) -> Gap:
        while gap.share > ALLOWED and gap.days < self.most_days:
            days = min(20 * gap.days, self.most_days)
            summary = self.run(file, gap.policies, days, gap.traffic)
            gap = max(gains(summary, gap.policies[0], days) if gap.policies[1:] else prediction_errors(summary, days))
        return gap

    def gaps(self, file: Path, awkward: dict[str, Any] | None) -> list[Gap]:
        closed = self.run(file, ["sdp", *RIVALS], self.days)
        frozen = self.run(file, ["robust", "fixed"], self.days)
        seen = [*gains(closed, "sdp", self.days), *gains(frozen, "robust", self.days),
                *prediction_errors(closed, self.days)]
        return [self.settled(file, gap) for gap in seen] + list(brute_force_errors(closed, awkward) if awkward else [])


def generated(count: int, folder: Path) -> Iterator[Path]:
    for seed in range(count):
        scenario = delivery_round(4 + seed % 9, seed, slack=(0.8, 1.0, 1.2)[seed // 3 % 3]) | {"traffic": EVERY_KIND}
        yield saved(with_odd_terms(scenario, seed) if seed % 2 else scenario, folder / f"generated-{seed}.yaml")


def awkward_files(count: int, folder: Path) -> dict[Path, dict[str, Any]]:
    scenarios = {f"{name}-{seed}": make(seed) for name, (make, fewer) in FAMILIES.items()
                 for seed in range(0, count, fewer)}
    return {saved(scenario, folder / f"{name}.yaml"): scenario for name, scenario in scenarios.items()}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="*", type=Path, help="default: the examples and generated rounds")
    parser.add_argument("--program", type=Path, default=ROOT / "build/release/tourloop")
    parser.add_argument("--threads", type=int)
    parser.add_argument("--generated", type=int, default=30, help="how many ordinary rounds")
    parser.add_argument("--awkward", type=int, default=12, help="how many rounds of each awkward family")
    parser.add_argument("--doubted", type=int, default=100, help="how many runs for each rate of doubts")
    parser.add_argument("--fair", type=int, default=60, help="how many rounds of 8 to 40 stops of each family")
    parser.add_argument("--fair-long", type=int, default=1, help="how many of 100 stops")
    parser.add_argument("--docked", type=int, default=60, help="how many fleets with docks")
    parser.add_argument("--first-seed", type=int, default=2000, help="of the rounds on which robust meets its rivals")
    parser.add_argument("--days", type=int, default=10000)
    parser.add_argument("--most-days", type=int, default=640_000_000)
    arguments = parser.parse_args()
    checker = Checker(arguments.program, arguments.threads, arguments.days, arguments.most_days)

    worst: dict[str, tuple[Gap, str]] = {}
    with tempfile.TemporaryDirectory() as folder:
        doubts_hold = bool(arguments.scenarios) or check_doubts(checker.run, arguments.doubted, Path(folder))
        # Fleets with docks have a check of their own.
        examples = [file for file in sorted((ROOT / "scenarios/examples").glob("*.yaml"))
                    if "\ndocks:" not in file.read_text()]
        awkward = awkward_files(arguments.awkward, Path(folder))
        for file in arguments.scenarios or [*awkward, *generated(arguments.generated, Path(folder)), *examples]:
            widest = {gap.check: gap for gap in sorted(checker.gaps(file, awkward.get(file)))}
            print(f"{file.stem}:", "; ".join(f"{check} {gap}" for check, gap in sorted(widest.items())), flush=True)
            for check, gap in widest.items():
                worst[check] = max(worst.get(check, (gap, "")), (gap, file.stem))
    print("\nAt worst, beyond the interval:")
    for check, (gap, where) in sorted(worst.items()):
        print(f"  {check}: {where}, {gap}")
    holds = doubts_hold and all(gap.share <= ALLOWED for gap, _ in worst.values())
    if not arguments.scenarios:
        with tempfile.TemporaryDirectory() as folder:
            fair = FairCheck(arguments.program, Path(folder), arguments.first_seed)
            holds &= fair.holds(arguments.fair, arguments.fair_long)
        holds &= check_docks(arguments.program, arguments.threads, arguments.docked, first_seed=arguments.first_seed)
    return 0 if holds else 1


if __name__ == "__main__":
    sys.exit(main())
