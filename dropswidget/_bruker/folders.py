"""The files that a program may read: those in the folders that the user gave."""

import re
from collections.abc import Iterable
from pathlib import Path

from .._core import checks, limits
from .._core.errors import DropsError


def text_of(path: Path) -> str:
    if path.stat().st_size > limits.TEXT_LENGTH:
        raise DropsError(f"{path.name} is too large: the limit is {limits.TEXT_LENGTH:,} bytes.")
    data = path.read_bytes().removeprefix(b"\xef\xbb\xbf")
    return data.decode("latin-1").replace("\r\n", "\n").replace("\r", "\n")


def data_of(path: Path) -> str:
    """A list or a gradient's shape, without comments, and without a header of any length."""
    below = re.split(r"(?m)^##XY(?:DATA|POINTS)=.*", text_of(path))[-1]
    return re.sub(r"(?m)(;|^##|^\$\$).*", "", below)


class Folders:
    def __init__(self, roots: Iterable[Path]) -> None:
        self._roots = [root.resolve() for root in roots]

    def find(self, name: str) -> Path | None:
        if not name or len(name) > 200 or not name.isprintable():
            return None
        for root in self._roots:
            path = (root / name).resolve()
            if not any(path.is_relative_to(allowed) for allowed in self._roots):
                raise DropsError(
                    f"{checks.brief(name)} leads outside the folders that were given. Copy the "
                    "file into one of them, or add its folder to folders=."
                )
            if path.is_file():
                return path
        return None
