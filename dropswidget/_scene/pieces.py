"""Choose the droplets to show, split them if asked, and name them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from .._basis.base import Basis
from .._basis.labels import Label, joined
from .._core.arrays import NOISE, Array, peak
from .._drops.drops import Drops
from .options import Options

READABLE = 128
"""Droplets in a grid that are still large enough to label."""
READABLE_LATTICE = 500
ALWAYS_COMPLETE = 36
"""Up to this many droplets (four spins), the empty ones are shown too."""

_LONGEST_LABEL = 12
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


@dataclass
class Piece:
    """A droplet, or one rank or coherence order of it."""

    label: Label
    key: str
    group: str
    """The spins that it acts on, typeset."""
    name: str
    """What tells it from the others of its group."""
    ranks: tuple[int, ...]
    values: Array
    """(coefficients, frames)"""
    reach: float = 1.0
    """The radius that the layout keeps free for it."""
    extent: float = 1.0
    """The radius that it takes, which its label stays close to."""

    @property
    def title(self) -> str:
        return f"{self.group} {self.name}".strip()


def spin_name(spin: int, basis: Basis, names: Sequence[str] | None) -> str:
    name = names[basis.space.spins.index(spin)] if names else str(spin)
    return name if len(name) <= _LONGEST_LABEL else f"{name[: _LONGEST_LABEL - 1]}…"


def typeset(label: Label, basis: Basis, names: Sequence[str] | None) -> tuple[str, str]:
    if label._transition:
        return "", label.replace("->", "→")
    inside = joined(spin_name(spin, basis, names) for spin in label.spins)
    if len(label.spins) > 1 and len(inside) > max(_LONGEST_LABEL, 3 * len(label.spins)):
        inside = joined(label.spins)
    group = (inside if names and len(label.spins) == 1 else f"{{{inside}}}") if inside else "Id"
    name = re.sub(r"tau(\d+)", lambda tau: "τ" + tau[1].translate(_SUBSCRIPTS), label._qualifier)
    name = re.sub(r" copy(\d+)", lambda copy: "′" * (int(copy[1]) - 1), name)
    return group + " + …" * (label._copies > 1), name.replace("ranks ", "k=")


def _split(piece: Piece, orders: Array, ranks: Array, by: str) -> Iterator[Piece]:
    if by == "none" or piece.key == "Id":
        yield piece
        return
    held: tuple[int, ...]
    for number in np.unique(ranks if by == "rank" else orders).tolist():
        if by == "rank":
            tag, held, values = f"j={number}", (number,), piece.values[ranks == number]
        else:
            tag = f"p={number:+d}" if number else "p=0"
            held, values = piece.ranks, piece.values * (orders == number)[:, None]
        name = f"{piece.name} {tag}".strip().replace("=-", "=−")
        yield Piece(piece.label, f"{piece.key} {tag}", piece.group, name, held, values)


def _passes(label: Label, options: Options) -> bool:
    if label._transition:
        return True
    return (options.only_linearity is None or len(label.spins) in options.only_linearity) and (
        options.only_spins is None or set(label.spins) <= set(options.only_spins)
    )


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def hides_empty(drops: Drops, options: Options) -> bool:
    crowded = len(drops) > ALWAYS_COMPLETE or options.split != "none"
    return crowded if options.hide_empty is None else options.hide_empty


def choose(drops: Drops, options: Options, floor: float = 0.0) -> tuple[list[Piece], list[str]]:
    """The pieces in the basis's order, and notices on what was left out."""
    basis, top = drops._basis, peak(drops._values)
    values = np.where(np.abs(drops._values) > max(NOISE * top, floor), drops._values, 0)
    squares = np.add.reduceat((np.abs(values) / (top or 1)) ** 2, basis.starts[:-1])
    sizes = np.sqrt(squares.max(axis=1))
    hide_empty = hides_empty(drops, options)
    # The identity would set the bar too high for all others in a near-thermal state.
    yardstick = sizes[basis.name != "multipole" :].max(initial=0.0)
    wanted = (sizes >= options.min_size * yardstick) & ((sizes > 0) | (not hide_empty))
    limit = options.max_droplets or (READABLE_LATTICE if options.positions else READABLE)

    ranked: list[tuple[float, int, int, Piece]] = []
    candidates = np.flatnonzero(wanted)
    candidates = candidates[np.argsort(-sizes[candidates].round(12), kind="stable")]
    unseen = 0
    for place, index in enumerate(candidates.tolist()):
        if len(ranked) >= limit * (1 if options.split == "none" else 8):
            unseen = len(candidates) - place
            break
        label = basis.label(index)
        if _passes(label, options):
            rows = slice(*basis.starts[index : index + 2])
            group, name = typeset(label, basis, options.spin_names)
            whole = Piece(label, str(label), group, name, label.ranks, values[rows])
            parts = _split(
                whole, basis.component_orders[rows], basis.component_ranks[rows], options.split
            )
            for order, piece in enumerate(parts):
                size = np.sqrt(((np.abs(piece.values) / (top or 1)) ** 2).sum(axis=0).max())
                if size >= options.min_size * yardstick * (1 - 1e-9) and (size or not hide_empty):
                    ranked.append((-round(size, 12), index, order, piece))
    ranked.sort(key=lambda entry: entry[:3])
    pieces = [entry[3] for entry in sorted(ranked[:limit], key=lambda entry: entry[1:3])]

    filled = {entry[1] for entry in ranked[:limit] if entry[0]}
    missing = max(
        int(np.count_nonzero(sizes)) - len(filled), sum(bool(e[0]) for e in ranked[limit:])
    )
    shown = sum(((np.abs(piece.values) / (top or 1)) ** 2).sum() for piece in pieces)
    lost = max(0.0, 1 - shown / squares.sum()) if squares.any() else 0.0
    notices = []
    if missing or lost > 1e-9:
        lead = f"Showing the largest {len(pieces):,}. " if unseen or ranked[limit:] else ""
        what = _count(missing, "droplet") if missing else "some parts"
        notices.append(f"{lead}Left out: {what}, with {100 * lost:.3g}% of the squared norm.")
    elif not pieces:
        notices.append("Every droplet here is empty.")
    return pieces, notices
