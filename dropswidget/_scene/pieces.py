"""Choose the droplets to show, split them if asked, and name them."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._basis.base import Basis
from .._basis.labels import Tag, components, joined
from .._basis.products import count_products
from .._core.arrays import NOISE, Array, peak
from .._core.units import count_of
from .._drops.expansion import Expansion
from .options import Options
from .scale import IDENTITY_DOMINANCE

READABLE = 128
"""Droplets in a grid that are still large enough to label."""
READABLE_LATTICE = 500
ALWAYS_COMPLETE = 36
"""Up to this many droplets (four spins), the empty ones are shown too."""
PAGE = 18

_ALWAYS_SUMMED, _UNSEEN = 64, 1e-5
"""Beyond so many ranks, those at the end that are this small are not drawn."""
_LONGEST_LABEL = 12
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")

Names = Mapping[int, str] | None


@dataclass
class Piece:
    """A droplet, one rank or coherence order of it, or the sum of a spin's droplets."""

    tag: Tag
    key: str
    group: str
    """The spins that it acts on, typeset."""
    name: str
    """What tells it from the others of its group."""
    ranks: tuple[int, ...]
    values: Array
    """The shape is (coefficients, frames)."""
    reach: float = 1.0
    """The radius that the layout keeps free for it."""
    extent: float = 1.0
    """The radius that it takes, which its label stays close to."""
    rows: Array | None = None
    """Where its coefficients stand in the basis."""

    @property
    def title(self) -> str:
        return f"{self.group} {self.name}".strip()


class Block:
    """The coefficients of neighbouring droplets of a basis, from one row on."""

    def __init__(self, basis: Basis, values: Array, first_row: int = 0, floor: float = 0.0) -> None:
        self.basis, self.values, self._first_row = basis, values, first_row
        self.top = peak(values) or 1.0
        self._floor = max(floor, NOISE * self.top)
        first, last = np.searchsorted(basis.starts, [first_row, first_row + len(values)]).tolist()
        self.droplets = range(first, last)
        self._wholes: dict[int, list[int]] = {}
        """By a larger spin's droplet of rank 1: all the droplets that it stands for."""

    @classmethod
    def of(cls, drops: Expansion) -> "Block":
        return cls(drops.basis, drops.values, floor=drops.floor)

    def scaled(self, factor: float | Array) -> "Block":
        block = Block(self.basis, self.values * factor, self._first_row)
        block._wholes = self._wholes
        return block

    def with_whole_spins(self, *, with_identity: bool) -> "Block":
        """Each larger spin has one droplet. A lone one may take in an identity of its own size."""
        dims = self.basis.space.dims
        if set(dims) <= {2} or self.basis.name == "multipole":
            return self
        by_spin: dict[tuple[int, ...], list[int]] = {}
        for index in self.up_to(1)[max(self.droplets.start, 1) :]:
            by_spin.setdefault(self.basis.tag(index).spins, []).append(index)
        block = Block(self.basis, self.values, self._first_row, self._floor)
        block._wholes = {found[0]: found for found in by_spin.values() if len(found) > 1}
        if with_identity and len(dims) == 1 and block._wholes and self.droplets.start == 0:
            rest = np.linalg.norm(self.sizes[1:])
            if not 0 < rest * IDENTITY_DOMINANCE < self.sizes[0]:
                block._wholes[1].insert(0, 0)
        return block

    @cached_property
    def is_merged(self) -> Array:
        """Which droplets are only a part of another."""
        parts = [i for whole, found in self._wholes.items() for i in found if i != whole]
        return np.isin(self.droplets, parts) if parts else np.zeros(len(self.droplets), bool)

    @cached_property
    def squares(self) -> Array:
        """(droplets, frames): the squared norms in units of `top`, without rounding errors."""
        starts = self.basis.starts[self.droplets.start : self.droplets.stop] - self._first_row
        pieces = np.array_split(self.values, 1 + self.values.size // 2**22, axis=1)
        sizes = (np.abs(piece) for piece in pieces)
        squares = np.hstack(
            [np.add.reduceat((s * (s > self._floor) / self.top) ** 2, starts) for s in sizes]
        )
        for whole, found in self._wholes.items():
            rows = np.subtract(found, self.droplets.start)
            squares[rows], squares[whole - self.droplets.start] = 0, squares[rows].sum(axis=0)
        return squares

    @cached_property
    def sizes(self) -> Array:
        return np.asarray(np.sqrt(self.squares.max(axis=1)))

    def passing(self, options: Options) -> Array:
        """Which droplets the filters on spins let through."""
        passes = np.ones(len(self.droplets), dtype=bool)
        if self.basis.name == "multipole" or (options.only_linearity, options.only_spins) == (
            None,
            None,
        ):
            return passes
        space = self.basis.space
        if space.equivalent:
            return np.array(
                [passes_filters(self.basis.tag(i).spins, options) for i in self.droplets]
            )
        rows = self.basis.starts[self.droplets.start : self.droplets.stop]
        by_row = [
            (start, passes_filters([space.spins[place] for place in member], options))
            for family in self.basis.products.families
            for start, member in zip(
                range(family.start, family.stop, family.size), family.members.tolist(), strict=True
            )
        ]
        starts, sectors = np.array(by_row).T
        return np.asarray(sectors[np.searchsorted(starts, rows, side="right") - 1], dtype=bool)

    def up_to(self, linearity: int) -> range:
        """The droplets on at most so many spins."""
        stop = count_products(self.basis.space.dims, linearity)
        return range(min(int(np.searchsorted(self.basis.starts, stop)), self.droplets.stop))

    def piece(self, index: int, names: Names) -> Piece:
        return summed([self._part(part, names) for part in self._wholes.get(index, [index])])

    def _part(self, index: int, names: Names) -> Piece:
        tag = self.basis.tag(index)
        start, stop = self.basis.starts[index : index + 2] - self._first_row
        values = self.values[start:stop]
        values = np.where(np.abs(values) > self._floor, values, 0)
        rows = np.arange(start, stop) + self._first_row
        return Piece(tag, tag.key, *typeset(tag, names), tag.ranks, values, rows=rows)


def spin_name(spin: int, names: Names) -> str:
    name = names[spin] if names else str(spin)
    return name if len(name) <= _LONGEST_LABEL else f"{name[: _LONGEST_LABEL - 1]}…"


def typeset(tag: Tag, names: Names) -> tuple[str, str]:
    if tag.transition:
        return "", tag.key.replace("->", "→")
    spins = tag.spins
    inside = joined(spin_name(spin, names) for spin in spins)
    if len(spins) > 1 and len(inside) > max(_LONGEST_LABEL, 3 * len(spins)):
        inside = joined(spins)
    if len(spins) > 4 and inside == joined(range(spins[0], spins[-1] + 1)):
        inside = f"{spins[0]}–{spins[-1]}"
    group = (inside if names and len(spins) == 1 else f"{{{inside}}}") if inside else "Id"
    name = re.sub(r"tau(\d+)", lambda tau: "τ" + tau[1].translate(_SUBSCRIPTS), tag.qualifier)
    name = re.sub(r" copy(\d+)", lambda copy: "′" * (int(copy[1]) - 1), name)
    return f"{group} + …" if tag.copies > 1 else group, name.replace("ranks ", "k=")


def summed(pieces: Sequence[Piece]) -> Piece:
    """The droplets of one larger spin, one for each rank, as a single function on the sphere."""
    if len(pieces) == 1:
        return pieces[0]
    sizes = np.array([peak(piece.values) for piece in pieces])
    pieces = pieces[: max(_ALWAYS_SUMMED, np.flatnonzero(sizes >= _UNSEEN * sizes.max())[-1] + 1)]
    last, ranks = pieces[-1], tuple(rank for piece in pieces for rank in piece.ranks)
    key = f"{last.tag.spins[0]} all ranks"
    values = np.vstack([piece.values for piece in pieces])
    rows = np.concatenate([piece.rows for piece in pieces if piece.rows is not None])
    return Piece(Tag(key, last.tag.spins, ranks), key, last.group, "", ranks, values, rows=rows)


def _split(piece: Piece, by: str) -> Iterator[Piece]:
    if by == "none" or piece.key == "Id":
        yield piece
        return
    ranks, orders = components([piece.ranks])
    held: tuple[int, ...]
    for number in np.unique(ranks if by == "rank" else orders).tolist():
        if by == "rank":
            part, held, values = f"j={number}", (number,), piece.values[ranks == number]
        else:
            part = f"p={number:+d}" if number else "p=0"
            held, values = piece.ranks, piece.values * (orders == number)[:, None]
        name = f"{piece.name} {part}".strip().replace("=-", "=−")
        rows = (
            piece.rows[ranks == number] if by == "rank" and piece.rows is not None else piece.rows
        )
        yield Piece(piece.tag, f"{piece.key} {part}", piece.group, name, held, values, rows=rows)


def passes_filters(spins: Sequence[int], options: Options) -> bool:
    return (options.only_linearity is None or len(spins) in options.only_linearity) and (
        options.only_spins is None or set(spins) <= set(options.only_spins)
    )


def hides_empty(basis: Basis, options: Options) -> bool:
    if options.hide_empty is not None:
        return options.hide_empty
    is_large = len(basis.space.spins) > 3 and len(options.only_spins or basis.space.spins) > 3
    is_automatic = options.arrangement == "auto" and basis.name != "multipole"
    if options.only_spins is not None and not is_large and set(basis.space.dims) == {2}:
        return options.split != "none"
    return (
        (len(basis.space.spins) > 1 and basis.n_droplets > ALWAYS_COMPLETE)
        or options.split != "none"
        or (is_large and is_automatic)
    )


def _least_size(block: Block, options: Options) -> float:
    # The identity would set the bar too high for all others in a near-thermal state.
    has_identity = block.basis.name != "multipole" and block.droplets.start == 0
    return options.min_size * float(block.sizes[has_identity:].max(initial=0.0)) * (1 - 1e-9)


def candidates(block: Block, options: Options, *, with_empty: bool = False) -> Array:
    """The places in the block of the droplets that pass every filter, largest first."""
    sizes = block.sizes
    wanted = (sizes >= _least_size(block, options)) & ((sizes > 0) | with_empty)
    found = np.flatnonzero(wanted & block.passing(options) & ~block.is_merged)
    return found[np.argsort(-sizes[found].round(12), kind="stable")]


class Page(NamedTuple):
    number: int
    total: int
    text: str


def page_of(block: Block, options: Options, names: Names) -> tuple[list[Piece], Page]:
    found = candidates(block, options)
    count = max(1, math.ceil(len(found) / PAGE))
    number = min(options.page, count - 1)
    chosen = found[number * PAGE : (number + 1) * PAGE].tolist()
    text = f"{number * PAGE + 1:,}–{number * PAGE + len(chosen):,} of {len(found):,}, largest first"
    if block.values.shape[1] > 1:
        text += " (over all frames)"
    pieces = [block.piece(block.droplets[place], names) for place in chosen]
    return pieces, Page(number, count, text if chosen else "all empty")


def choose(block: Block, options: Options, names: Names) -> tuple[list[Piece], list[str]]:
    """The pieces in the basis's order, and notices on what was left out."""
    hide_empty, least = hides_empty(block.basis, options), _least_size(block, options)
    limit = options.max_droplets or (READABLE_LATTICE if options.positions else READABLE)

    def squares(piece: Piece) -> Array:
        return np.asarray(((np.abs(piece.values) / block.top) ** 2).sum(axis=0))

    ranked: list[tuple[float, int, int, Piece]] = []
    is_cut = False
    for place in candidates(block, options, with_empty=not hide_empty).tolist():
        if is_cut := len(ranked) >= limit * (1 if options.split == "none" else 8):
            break
        for order, piece in enumerate(
            _split(block.piece(block.droplets[place], names), options.split)
        ):
            size = np.sqrt(squares(piece).max())
            if size >= least and (size or not hide_empty):
                ranked.append((-round(size, 12), place, order, piece))
    ranked.sort(key=lambda entry: entry[:3])
    pieces = [entry[3] for entry in sorted(ranked[:limit], key=lambda entry: entry[1:3])]

    filled = {entry[1] for entry in ranked[:limit] if entry[0]}
    missing = max(
        int(np.count_nonzero(block.sizes)) - len(filled), sum(bool(e[0]) for e in ranked[limit:])
    )
    total = block.squares.sum()
    lost = max(0.0, 1 - sum(squares(piece).sum() for piece in pieces) / total) if total else 0.0
    if missing or lost > 1e-9:
        lead = f"Showing the largest {len(pieces):,}. " if is_cut or ranked[limit:] else ""
        what = count_of(missing, "droplet") if missing else "some parts"
        return pieces, [f"{lead}Left out: {what}, with {100 * lost:.3g}% of the squared norm."]
    return pieces, [] if pieces else ["Every droplet here is empty."]
