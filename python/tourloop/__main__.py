"""The `tourloop` command of an installed package, and `python -m tourloop`."""

import os
import sys

from . import _core


def main() -> None:
    """Becomes the C++ program, so its signals and exit statuses are its own."""
    program = os.path.join(os.path.dirname(_core.__file__), "tourloop")
    os.execv(program, [program, *sys.argv[1:]])


if __name__ == "__main__":
    main()
