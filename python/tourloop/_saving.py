"""Writes a scenario file, but never over one that is someone else's work."""

import contextlib
import hashlib
import os

from . import _core
from ._arguments import FilePath, refuse
from .errors import Error, InputError

# The text must be the scenario's alone, so its digest goes beside it, in an extended attribute.
_DIGEST = "user.tourloop.sha256"


def _is_as_saved(path: str) -> bool:
    with open(path, "rb") as file:
        with contextlib.suppress(OSError):
            digest = os.getxattr(path, _DIGEST)
            return digest == hashlib.sha256(file.read()).digest()
        # A copy has no digest, nor has a file of release 0.2.0. It must be just what saving it again would give.
        opening = file.read(len(b"format: "))
        if opening != b"format: ":
            return False
        content = opening + file.read()
    try:
        return _core.load(_core.Watch(), {"yaml": content.decode()}).yaml().encode() == content
    except (Error, UnicodeError):
        return False


def _would_lose(path: str, content: bytes) -> bool:
    """Nothing is lost with a file that holds only the beginning of `content`: an empty one, or one cut short."""
    if not os.path.isfile(path):
        return False
    with open(path, "rb") as file:
        return not content.startswith(file.read(len(content) + 1)) and not _is_as_saved(path)


def save_yaml(given: FilePath, yaml: str) -> None:
    try:
        path = os.fsdecode(os.fsencode(given))
    except UnicodeError:
        refuse("path", "one that a file can have", given)
    content = yaml.encode()
    if _would_lose(path, content):
        raise InputError(f"{path} exists already, and tourloop didn't write it or it has changed since; name another "
                         "file, or move that one away")
    with open(path, "wb") as file:
        file.write(content)
        with contextlib.suppress(OSError):  # Not every file system has such attributes.
            os.setxattr(file.fileno(), _DIGEST, hashlib.sha256(content).digest())
