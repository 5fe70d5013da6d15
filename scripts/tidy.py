#!/usr/bin/env python3
"""Runs clang-tidy on all of a build's translation units, and fails if they leave out a source file of the project."""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def sources_in(unit: Path) -> set[Path]:
    """The unit itself, and the files that it includes if it is a unity file."""
    included = re.findall(r'^#include "(/.*\.cpp)"', unit.read_text(), re.MULTILINE)
    return {unit.resolve()} | {Path(name).resolve() for name in included}


def project_sources() -> set[Path]:
    names = subprocess.check_output(["git", "ls-files", "-z", "*.cpp"], text=True)
    return {Path(name).resolve() for name in names.split("\0") if name}


def is_tidy(program: str, build: Path, unit: Path) -> bool:
    command = [program, "--quiet", "-p", str(build), "--extra-arg=-Wno-unknown-warning-option", str(unit)]
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout + result.stderr, flush=True)
    return result.returncode == 0


def main() -> int:
    build, program = Path(sys.argv[1]), sys.argv[2]
    ours = project_sources()
    listed = {Path(entry["file"]) for entry in json.loads((build / "compile_commands.json").read_text())}
    units = {unit: sources_in(unit) & ours for unit in listed if unit.exists()}
    left_out = ours.difference(*units.values())
    for source in sorted(left_out):
        print(f"{source} is in no target of {build}, so clang-tidy can't check it")

    largest_first = sorted((unit for unit in units if units[unit]), key=lambda unit: -len(units[unit]))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        verdicts = list(pool.map(lambda unit: is_tidy(program, build, unit), largest_first))
    print(f"clang-tidy: {len(ours - left_out)} files in {len(verdicts)} units, {verdicts.count(False)} with findings")
    return 0 if all(verdicts) and not left_out else 1


if __name__ == "__main__":
    sys.exit(main())
