#!/usr/bin/env python3
"""Checks that no policy beats sdp, that fixed doesn't beat robust, and that sdp costs what it predicts.

It runs the bundled examples and generated rounds under every kind of traffic, and fails if a gap is more than 1%
beyond its 95% interval. Build first, with scripts/build.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from rounds import EVERY_KIND, delivery_round, saved, with_odd_terms

ROOT = Path(__file__).resolve().parent.parent
RIVALS = ["dp", "dp:stopover=arrival", "fixed", "fixed:stopover=arrival", "robust", "robust:stopover=arrival", "reopt",
          "edd", "nearest", "atcs"]
ALLOWED = 0.01
LEAST_MEAN = 0.1  # Shares are of at least this cost, as some rounds cost 0 on every day.


def run(program: Path, scenario: Path, policies: list[str], days: int) -> Any:
    """The first policy is the baseline."""
    flags = [word for policy in policies for word in ("--policy", policy)]
    command = [str(program), "run", str(scenario), *flags, "--baseline", policies[0], "-n", str(days), "--json"]
    return json.loads(subprocess.check_output(command, stderr=subprocess.DEVNULL))


def gains(summary: Any, baseline: str) -> Iterator[tuple[float, str]]:
    """How much each policy surely beats the baseline by, as a share of the baseline's mean."""
    means = {row["traffic"]: row["cost"]["mean"] for row in summary["results"] if row["policy"] == baseline}
    for row in summary["comparisons"]:
        gain = -row["difference"]["ci95"][1] / max(means[row["traffic"]], LEAST_MEAN)
        yield gain, f"{row['policy']} under {row['traffic']}"


def prediction_errors(summary: Any) -> Iterator[tuple[float, str]]:
    """How far sdp's prediction lies outside the interval of its simulated mean, as a share of that mean."""
    for row in summary["results"]:
        if row["policy"] == "sdp":
            low, high = row["cost"]["ci95"]
            outside = max(low - row["predicted_cost"], row["predicted_cost"] - high)
            yield outside / max(row["cost"]["mean"], LEAST_MEAN), f"under {row['traffic']}"


def generated(count: int, folder: Path) -> Iterator[Path]:
    for seed in range(count):
        scenario = delivery_round(4 + seed % 9, seed, slack=(0.8, 1.0, 1.2)[seed // 3 % 3]) | {"traffic": EVERY_KIND}
        yield saved(with_odd_terms(scenario, seed) if seed % 2 else scenario, folder / f"generated-{seed}.yaml")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="*", type=Path, help="default: the examples and generated rounds")
    parser.add_argument("--program", type=Path, default=ROOT / "build/release/tourloop")
    parser.add_argument("--generated", type=int, default=30)
    parser.add_argument("--days", type=int, default=10000)
    arguments = parser.parse_args()

    worst: dict[str, tuple[float, str]] = {}
    with tempfile.TemporaryDirectory() as folder:
        examples = sorted((ROOT / "scenarios/examples").glob("*.yaml"))
        for scenario in arguments.scenarios or [*generated(arguments.generated, Path(folder)), *examples]:
            closed = run(arguments.program, scenario, ["sdp", *RIVALS], arguments.days)
            frozen = run(arguments.program, scenario, ["robust", "fixed"], arguments.days)
            found = {"beats sdp": max(gains(closed, "sdp")), "beats robust": max(gains(frozen, "robust")),
                     "sdp's prediction is off": max(prediction_errors(closed))}
            print(f"{scenario.stem}:", "; ".join(f"{k} {v[0]:+.2%} ({v[1]})" for k, v in found.items()), flush=True)
            for check, (gap, where) in found.items():
                worst[check] = max(worst.get(check, (gap, "")), (gap, f"{scenario.stem}, {where}"))
    print("\nAt worst, beyond the interval:")
    for check, (gap, where) in worst.items():
        print(f"  {check} by {gap:+.2%} ({where})")
    return 0 if all(gap <= ALLOWED for gap, _ in worst.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
