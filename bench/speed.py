#!/usr/bin/env python3
"""tourloop beside the textbook solver and SimPy. Times are of the whole process. bench/run builds and calls this."""

import argparse
import json
import statistics
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from measuring import Command, Measure, measure_once, seconds_together, side_by_side
from rounds import NOISE, delivery_round, hourly_matrices, saved, with_pick_ups

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = ROOT / "build/release/tourloop"
TEXTBOOK = ROOT / "build/release/bench/textbook"
FOUR_POLICIES = ("fixed", "robust", "dp", "sdp")


def run(scenario: Path, days: int, *policies: str) -> Command:
    return [PROGRAM, "run", scenario, "-n", str(days), "--json", *(f"--policy={policy}" for policy in policies)]


def show(work: str, result: str) -> None:
    print(f"{work:44}{result}", flush=True)


def predicted(measure: Measure) -> float:
    return float(measure.output["results"][0]["predicted_cost"])


class Benchmark:
    def __init__(self, cases: Path, folder: Path, runs: int) -> None:
        self.cases = cases
        self.folder = folder
        self.runs = runs

    def round(self, stops: int) -> Path:
        """The shared round of so many stops, whose file name counts the depot too, or else a generated one."""
        shared = self.cases / f"round-{stops + 1}.yaml"
        return shared if shared.exists() else saved(delivery_round(stops, stops + 1), self.folder / shared.name)

    def median(self, command: Command) -> Measure:
        return side_by_side([command], self.runs)[0]

    def against_textbook(self, mode: str, policy: str, stops: int) -> None:
        scenario = self.round(stops)
        ours, theirs = side_by_side([run(scenario, 1000, policy), [TEXTBOOK, mode, scenario]], self.runs)
        show(f"{policy}, {stops} stops",
             f"{theirs.seconds / ours.seconds:.1f} times as fast in {ours.megabytes / theirs.megabytes:.2f} of the "
             f"memory ({ours} against {theirs}; value {predicted(ours):.5g} against {theirs.output['cost']:.5g})")

    def dp(self) -> None:
        for stops in (13, 15, 17):
            self.against_textbook("dp", "dp:window=all", stops)

    def dp_large(self) -> None:
        self.against_textbook("dp", "dp:window=all", 19)

    def dp_largest(self) -> None:
        show("dp:window=all, 21 stops", str(self.median(run(self.round(21), 1000, "dp:window=all"))))

    def sdp(self) -> None:
        for stops in (13, 15):
            self.against_textbook("sdp", "sdp", stops)
        show("sdp, 17 stops", str(self.median(run(self.round(17), 1000, "sdp"))))

    def days(self) -> None:
        scenario = self.round(13)
        plan = self.folder / "plan.json"
        plan.write_text(json.dumps(measure_once([PROGRAM, "solve", scenario, "--policy=fixed", "--json"]).output))
        days = (20_000_000, 3_000_000, 50_000)
        measures = side_by_side([run(scenario, days[0], "dp"), [TEXTBOOK, "simulate", scenario, str(days[1])],
                                 [sys.executable, ROOT / "bench/simpy_tour.py", scenario, plan, str(days[2])]],
                                self.runs)
        ours, simpy = days[0] / measures[0].seconds, days[2] / measures[2].seconds
        textbook = days[1] / measures[1].output["seconds"]  # Its own clock, which leaves out its solve.
        show("dp, 13 stops, direct", f"{ours:,.0f} days a second: {ours / textbook:.1f} times the textbook's "
             f"{textbook:,.0f}, {ours / simpy:.0f} times SimPy's {simpy:,.0f}")
        show("dp, 13 stops, simgrid",
             f"{40_000 / self.median([*run(scenario, 40_000, 'dp'), '--engine=simgrid']).seconds:,.0f} days a second")
        show("hindsight, 13 stops",
             f"{4000 / self.median(run(scenario, 4000, 'hindsight')).seconds:,.0f} days a second")

    def small(self) -> None:
        show("solve --policy fixed, 19 stops",
             str(self.median([PROGRAM, "solve", self.round(19), "--policy=fixed", "--json"])))
        show("run genova.yaml", str(self.median([PROGRAM, "run", ROOT / "scenarios/examples/genova.yaml", "--json"])))

    def threads(self) -> None:
        for work, command in (("solving dp", run(self.round(17), 1000, "dp")),
                              ("solving sdp", run(self.round(15), 1000, "sdp")),
                              ("simulating dp", run(self.round(13), 10_000_000, "dp"))):
            alone: Command = [*command, "--threads=1"]
            turns = [(seconds_together(alone, 1), seconds_together([*command, "--threads=2"], 1),
                      seconds_together(alone, 2)) for _ in range(self.runs)]
            one, two, pair = (statistics.median(times) for times in zip(*turns))
            show(f"a second thread, {work}", f"{one / two:.2f} times; a second process gains {2 * one / pair:.2f}")

    def long_rounds(self) -> None:
        for stops in (99, 200, 1000):
            show(f"{', '.join(FOUR_POLICIES)}, {stops} stops",
                 str(self.median(run(self.round(stops), 10_000, *FOUR_POLICIES))))

    def working_day(self) -> None:
        free = delivery_round(16, 17)
        files = [saved(free, self.folder / "free.yaml"), saved(with_pick_ups(free), self.folder / "pairs.yaml")]
        for policy in ("dp", "sdp"):
            without, paired = side_by_side([run(file, 1000, policy) for file in files], self.runs)
            show(f"{policy}, 16 stops in pairs",
                 f"{without.seconds / paired.seconds:.0f} times as fast as without after ({paired} against {without})")
        large = delivery_round(200, 201)
        hourly = {"travel_by_time": hourly_matrices(large, 1)}
        for name, traffic in (("alone", hourly), ("with noise", hourly | {"noise": NOISE, "stopover_noise": NOISE})):
            file = saved(large | {"traffic": {"hourly": traffic}}, self.folder / "hourly.yaml")
            show(f"run, 200 stops, 24 matrices {name}", str(self.median(run(file, 10_000))))


def main() -> None:
    parts: dict[str, Callable[[Benchmark], None]] = {
        "small": Benchmark.small, "days": Benchmark.days, "sdp": Benchmark.sdp, "dp": Benchmark.dp,
        "threads": Benchmark.threads, "long-rounds": Benchmark.long_rounds, "dp-large": Benchmark.dp_large,
        "dp-largest": Benchmark.dp_largest, "working-day": Benchmark.working_day}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=list(parts), help="repeatable; default: every part")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--cases", type=Path, default=ROOT / "../shared/cases/speed",
                        help="a folder of round-N.yaml; what is missing is generated")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        benchmark = Benchmark(arguments.cases, Path(folder), arguments.runs)
        for part in arguments.only or parts:
            parts[part](benchmark)


if __name__ == "__main__":
    main()
