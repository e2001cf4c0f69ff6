"""The names of droplets."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from .._core.arrays import Array
from .tableaux import Tableau


class Slot(NamedTuple):
    """One droplet of a subsystem, before it is placed on particular spins."""

    ranks: tuple[int, ...]
    tau: int = 0
    tableau: Tableau = ()
    copy: int = 1
    via: tuple[int, ...] = ()


class Tag(NamedTuple):
    """What a droplet stands for. `Label` is its public face."""

    key: str
    spins: tuple[int, ...]
    ranks: tuple[int, ...]
    tableau: Tableau = ()
    qualifier: str = ""
    """What tells it from the other droplets on its spins."""
    transition: tuple[int, int] | None = None
    """From one multiplet to another."""
    copies: int = 1
    """The droplets of equivalent spins that it merges."""


def joined(numbers: Iterable[object]) -> str:
    return ",".join(map(str, numbers))


def tensor_tag(spins: Sequence[int], spin_ranks: Sequence[int], slot: Slot) -> Tag:
    words = [
        f"ranks {joined(spin_ranks)}" if any(rank > 1 for rank in spin_ranks) else "",
        f"via {joined(slot.via)}" if slot.via else "",
        f"tau{slot.tau}" if slot.tau else "",
        f"copy{slot.copy}" if slot.copy > 1 else "",
    ]
    qualifier = " ".join(word for word in words if word)
    key = f"{joined(spins) or 'Id'} {qualifier}".strip()
    tableau = tuple(tuple(spins[n - 1] for n in row) for row in slot.tableau)
    return Tag(key, tuple(spins), slot.ranks, tableau, qualifier)


def spin_number(levels: int) -> str:
    return str(levels // 2) if levels % 2 else f"{levels - 1}/2"


def comparable(key: str) -> str:
    """A key without what typing or typesetting may change: "{1, 2, 3} τ₂" is "1,2,3tau2"."""
    plain = unicodedata.normalize("NFKC", key).lower()
    plain = plain.replace("τ", "tau").replace("→", "->").replace("\u2044", "/")
    return re.sub(r"[\s{}]", "", plain)


def components(rank_lists: Iterable[Sequence[int]]) -> tuple[Array, Array]:
    """j and m of each coefficient of droplets that hold the given ranks."""
    ranks = np.array([rank for ranks in rank_lists for rank in ranks], dtype=int)
    widths = 2 * ranks + 1
    centres = np.cumsum(widths) - ranks - 1
    return np.repeat(ranks, widths), np.arange(widths.sum()) - np.repeat(centres, widths)


def width(ranks: Iterable[int]) -> int:
    return sum(2 * rank + 1 for rank in ranks)
