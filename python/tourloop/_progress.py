"""Shows how far a long call is."""

import shutil
import sys
import time
from collections.abc import Callable
from typing import TextIO

from ._arguments import refuse

Progress = bool | Callable[[str, float], object] | None

_QUIET_SECONDS = 0.4


def _stream(progress: Progress) -> TextIO | None:
    if progress is False or callable(progress):
        return None
    if "ipykernel" in type(sys.stdout).__module__:
        return sys.stdout  # A notebook paints standard error red.
    return sys.stderr if progress or (sys.stderr is not None and sys.stderr.isatty()) else None


def _time_text(seconds: float) -> str:
    return f"{max(seconds, 1):.0f} s" if seconds < 90 else f"{seconds / 60:.0f} min"


class ProgressLine:
    """One line that is drawn over, or else the user's function."""

    def __init__(self, progress: Progress) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            refuse("progress", "True, False, None or a function of the task and the share done", progress)
        self._tell = progress if callable(progress) else None
        self._stream = _stream(progress)
        self._quiet_until = time.monotonic() + (0 if progress else _QUIET_SECONDS)
        self._drawn = ""

    def show(self, task: str, done: float, seconds_left: float | None) -> None:
        if not task:
            return
        if self._tell is not None:
            self._tell(task, done)
        if time.monotonic() >= self._quiet_until:
            left = "" if seconds_left is None else f", {_time_text(seconds_left)} left"
            line = f"[{'#' * int(10 * done):<10}] {done:4.0%}  {task}{left}"
            self._draw(line[:shutil.get_terminal_size().columns - 1])  # One that wrapped couldn't be wiped.

    def clear(self) -> None:
        self._draw("")

    def _draw(self, line: str) -> None:
        if self._stream is not None and line != self._drawn:
            self._stream.write("\r" + line.ljust(len(self._drawn)) + ("" if line else "\r"))
            self._stream.flush()
            self._drawn = line
