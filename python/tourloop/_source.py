"""A scenario as it was given, before it is read."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ._arguments import refuse
from ._encoding import Overrides, assignments, to_json
from ._frames import FrameFiles


@dataclass(frozen=True)
class Source:
    fields: dict[str, Any]  # Those of the C++ Source: path, yaml or scenario, and overrides.
    files: tuple[FrameFiles, ...] = ()  # What its text names.

    @staticmethod
    def of(given: object) -> "Source":
        if isinstance(given, (str, os.PathLike)):
            return Source({"path": os.fsdecode(given)})
        if not isinstance(given, Mapping):
            refuse("a scenario", 'a path, a Scenario, or a dict with "stops" and "travel"', given)
        files = FrameFiles()
        return Source({"yaml": to_json(given, "a scenario", files)}, (files,))

    def changed(self, overrides: Overrides | None) -> "Source":
        files = FrameFiles()
        every = [*self.fields.get("overrides", []), *assignments(overrides, files)]
        return Source({**self.fields, "overrides": every}, (*self.files, files))
