"""Random choices that are the same on every machine."""

import hashlib
from collections.abc import Sequence
from typing import TypeVar

from .._core import checks
from .._core.errors import DropsError

T = TypeVar("T")


class Dice:
    """Choices from SHA-256. Python and NumPy do not promise to keep their random streams."""

    def __init__(self, seed: int | str) -> None:
        if not (checks.is_integer(seed) or isinstance(seed, str)):
            raise DropsError(f"seed must be a whole number or text, not {checks.brief(seed)}.")
        self._state = str(seed).encode()

    def pick(self, options: Sequence[T]) -> T:
        self._state = hashlib.sha256(self._state).digest()
        return options[int.from_bytes(self._state[:8], "big") % len(options)]
