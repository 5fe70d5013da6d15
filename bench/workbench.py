"""What the parts of bench/speed.py share: the programs, the cases, and how a result is shown."""

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measuring import Command, Measure, side_by_side
from rounds import delivery_round, saved

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "scenarios/examples"
PROGRAM = ROOT / "build/release/tourloop"
RELEASES = {version: ROOT / f"build/released/{version}/build/release/tourloop" for version in ("0.1.0", "0.2.0")}
RELEASE = RELEASES["0.2.0"]
TEXTBOOK = ROOT / "build/release/bench/textbook"


def run(scenario: Path, days: int, *policies: str) -> Command:
    return [PROGRAM, "run", scenario, "-n", str(days), "--json", *(f"--policy={policy}" for policy in policies)]


def solve_fixed(scenario: Path) -> Command:
    return [PROGRAM, "solve", scenario, "--policy=fixed", "--json"]


def of_release(command: Command) -> Command:
    return [RELEASE, *command[1:]]


def peer(name: str, *arguments: object) -> Command:
    return [sys.executable, ROOT / f"bench/peers/{name}.py", *map(str, arguments)]


def show(work: str, result: str) -> None:
    print(f"{work:43} {result}", flush=True)


def times_as_fast(ours: Measure, theirs: Measure, name: str = "the release") -> str:
    return f"{theirs.seconds / ours.seconds:.3g} times {name} ({theirs})"


@dataclass
class Workbench:
    cases: Path
    folder: Path
    runs: int

    def round(self, stops: int) -> Path:
        """The shared round of so many stops, whose file name counts the depot too, or else a generated one."""
        shared = self.cases / f"speed/round-{stops + 1}.yaml"
        return shared if shared.exists() else self.saved(delivery_round(stops, stops + 1), shared.name)

    def saved(self, content: dict[str, Any], name: str) -> Path:
        return saved(content, self.folder / name)

    def in_turns(self, *commands: Command) -> list[Measure]:
        return side_by_side(list(commands), self.runs)

    def median(self, command: Command) -> Measure:
        return self.in_turns(command)[0]
