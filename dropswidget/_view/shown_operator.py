"""One operator of a view, decomposed only as far as the picture needs."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .._basis.base import Space
from .._basis.catalogue import check_space
from .._basis.products import count_products
from .._core import checks, limits
from .._core.arrays import Array
from .._core.errors import DropsError
from .._core.progress import progress
from .._drops import measures
from .._drops.decompose import expanded, trace_of
from .._drops.decomposition import StoredSource
from .._drops.expansion import Expansion
from .._drops.lowest_levels import LowestLevels
from .._drops.shares import Shares, shares_of, shares_of_drops
from .._inputs.reading import Reading
from .._inputs.records import HOW_TO_STORE
from .._inputs.sources import Frames, Terms
from .._scene.table import DropletTable
from .kinds import FEWEST_GUESSED, guessed_kind, may_be_state, most_levels, stated_kinds

_AT_ONCE = 2**21
"""Coefficients that are worked out unasked: ten spins 1/2, or 500 frames of six."""
_CONNECTED_WORK = 2**28
"""All cumulants may take this many steps; a frame needs about 7^n."""
_REMEMBERED = 4
T = TypeVar("T")


class _Recent:
    """The last few results, by key."""

    def __init__(self, most: int) -> None:
        self._most, self._results = most, dict[Any, Any]()

    def get(self, key: Any, make: Callable[[], T]) -> T:
        result: T = self._results.pop(key) if key in self._results else make()
        self._results = dict([*self._results.items(), (key, result)][-self._most :])
        return result


class Turn(NamedTuple):
    vector: Array
    spins: list[int] | None


@dataclass(frozen=True, eq=False)
class ShownOperator:
    reading: Reading
    title: str = ""
    remark: str = ""
    """What the caption adds, such as "trajectory 3"."""
    turns: bool = True
    """Whether the rotation sliders act on it."""
    secret: bool = False
    """Whether its numbers are withheld from the reader."""
    gains: Array | None = None
    """For each frame, the factor by which the reading was divided to make it visible."""
    middle_slice: Reading | None = None
    """Where the reading is the average of a sample in a gradient, this is its middle slice."""
    basis: str = "lisa"
    keep: Sequence[int] | None = None
    max_linearity: int | None = None
    equivalent: Any = None
    connected: bool = False
    turn: Turn | None = None
    """The rotation that the sliders have applied."""
    subsystems: Sequence[str] | None = None
    """The kinds that the user has stated."""
    as_spins: bool = False
    """Whether the other subsystems are spins, with no guess."""
    lasting: _Recent = field(default_factory=lambda: _Recent(64), repr=False)
    """What is known of single subsystems, shared like `recent`."""
    recent: _Recent = field(default_factory=lambda: _Recent(_REMEMBERED), repr=False)
    """What follows from the reading alone, shared by its copies with other settings."""

    @classmethod
    def of(cls, drops: Expansion, **fields: Any) -> "ShownOperator":
        """One that is decomposed already. `fields` are its title and the like."""
        operator = cls(drops.reading, basis=drops.basis.name, **fields)
        operator.recent.get(
            (drops.basis.name, drops.space.spins, drops.space.dims, None), lambda: drops
        )
        return operator

    @property
    def frames(self) -> int:
        return self.reading.source.frames

    @cached_property
    def levels(self) -> dict[int, int]:
        """The number of levels of every subsystem, by its number."""
        return dict(zip(self.reading.numbers, self.reading.source.dims, strict=True))

    def positions(self, numbers: Iterable[int]) -> tuple[int, ...]:
        return tuple(map(self.reading.numbers.index, numbers))

    def populations(self, number: int) -> Array:
        """The populations of one subsystem, with the shape (frames, levels)."""
        measure = partial(measures.populations, self.reading.source, self.positions([number]))
        return self.lasting.get(("populations", number), measure)

    @cached_property
    def _asked_for(self) -> tuple[int, ...]:
        numbers = self.reading.numbers
        if self.keep is None:
            return numbers
        positions = sorted(checks.spin_positions("keep", self.keep, numbers))
        if not positions:
            raise DropsError("keep must name at least one spin, such as keep=[1, 2].")
        return tuple(numbers[position] for position in positions)

    @cached_property
    def _stated_kinds(self) -> dict[int, str]:
        given = self.subsystems
        return {} if given is None else stated_kinds(given, self.reading, self._asked_for)

    def may_be_other(self, number: int) -> bool:
        """Whether the input leaves it open what this subsystem is."""
        if self.levels[number] < 3 or self.is_of_spins:
            return False
        check = partial(may_be_state, self.reading.source, *self.positions([number]))
        return self.lasting.get(("state", number), check)

    def is_guessed(self, number: int) -> bool:
        is_open = number not in self._stated_kinds and not self.as_spins and self.equivalent is None
        return is_open and self.levels[number] >= FEWEST_GUESSED and self.may_be_other(number)

    @cached_property
    def kinds(self) -> dict[int, str]:
        """What every subsystem is drawn as, by its number."""
        return {
            number: self.lasting.get(number, partial(guessed_kind, self.reading.source, position))
            if self.is_guessed(number)
            else self._stated_kinds.get(number, "spin")
            for position, number in enumerate(self.levels)
        }

    def can_draw(self, number: int, kind: str) -> bool:
        """Whether a subsystem has few enough levels to be drawn as this kind."""
        return self.levels[number] <= most_levels(kind, len(self.levels))

    @cached_property
    def kept(self) -> tuple[int, ...]:
        """The subsystems in the picture: by default, all that are small enough to draw."""
        small = tuple(n for n in self._asked_for if self.can_draw(n, self.kinds[n]))
        found = small if small and self.keep is None else self._asked_for
        for number in found:
            if number not in small and (kind := self.kinds[number]) != "spin":
                raise DropsError(
                    f'The kind "{kind}" may have {most_levels(kind, 1):,} levels, not '
                    f"{self.levels[number]:,}. Use fewer levels, or leave it out with keep=."
                )
        return found

    def of_kind(self, *kinds: str) -> tuple[int, ...]:
        return tuple(number for number in self.kept if self.kinds[number] in kinds)

    @cached_property
    def spins(self) -> tuple[int, ...]:
        """The kept subsystems that have droplets in the basis."""
        return self.of_kind("spin", "qubit")

    @property
    def dims(self) -> tuple[int, ...]:
        return tuple(2 if self.kinds[n] == "qubit" else self.levels[n] for n in self.spins)

    @cached_property
    def drawn(self) -> Reading:
        """What the droplets are taken from: the input, with its qubits cut down to two levels."""
        cut = self.positions([n for n in self.of_kind("qubit") if self.levels[n] > 2])
        source = LowestLevels(self.reading.source, cut)
        return replace(self.reading, source=source) if cut else self.reading

    @cached_property
    def as_given(self) -> "ShownOperator":
        """With every subsystem as a spin, which is how `decompose` reads it."""
        is_plain = set(self.kinds.values()) == {"spin"}
        return self if is_plain else replace(self, subsystems=None, as_spins=True)

    def fits(self, linearity: int | None, most: int = limits.ENTRIES) -> bool:
        """Whether the droplets on up to so many spins are within the limits."""
        whole = linearity is None or linearity >= len(self.spins)
        if whole and math.prod(self.levels[spin] for spin in self.spins) > limits.DIMENSION:
            return False
        try:
            size = check_space(Space(self.dims, self.spins, None if whole else linearity))
        except DropsError:
            return False
        return size * self.frames <= most

    @cached_property
    def _stored(self) -> StoredSource | None:
        source = self.reading.source
        first = source.parts[0] if isinstance(source, Frames) else source
        return first if isinstance(first, StoredSource) else None

    @property
    def is_of_spins(self) -> bool:
        """Whether the input leaves no doubt that its subsystems are spins."""
        return self._stored is not None or self.reading.is_of_spins

    def why_unknown(self, linearity: int) -> str:
        """Why the input does not tell what so many spins do together, or nothing."""
        if self._stored is None or linearity <= self._stored.space.linearity:
            return ""
        if self.reading.is_deduced:
            return f"The e_ops do not determine it. {HOW_TO_STORE}"
        return (
            f"These droplets stop at max_linearity={self._stored.space.linearity}, and it needs "
            f"terms on {linearity} spins."
        )

    @cached_property
    def _extent(self) -> int | None:
        """The max_linearity that was asked for, or that loses nothing of a large sum."""
        source = self.reading.source
        if self.max_linearity is not None or not isinstance(source, Terms) or self.fits(None):
            return self.max_linearity
        longest = max((len(factors) for _, factors in source.terms), default=0)
        return max(longest, 2) if self.fits(max(longest, 2), _AT_ONCE) else None

    @cached_property
    def is_at_hand(self) -> bool:
        """Whether all of it is decomposed at once: it is small, or the options say how far."""
        is_bound = self._stored or self.equivalent is not None or self.basis == "multipole"
        return bool(is_bound) or self._extent is not None or self.fits(None, _AT_ONCE)

    def _decomposed(self, linearity: int | None) -> Expansion:
        keep, reading = None if self.spins == self.reading.numbers else self.spins, self.drawn
        if not self.spins:
            return self.lasting.get("trace", lambda: trace_of(reading))
        return self.recent.get(
            (self.basis, self.spins, self.dims, linearity),
            lambda: expanded(reading, self.basis, keep, linearity, self.equivalent),
        )

    def up_to(self, linearity: int | None) -> Expansion:
        drops = self._decomposed(linearity)
        drops = drops.connected() if self.connected else drops
        if self.turn is None:
            return drops
        vector, spins = self.turn
        own = tuple(p for p, spin in enumerate(drops.space.spins) if spins is None or spin in spins)
        return drops.rotated(vector, own) if own else drops

    @cached_property
    def _least_linearity(self) -> int | None:
        if self.is_at_hand:
            return self._extent
        return 2 if self.fits(2, limits.ENTRIES // 4) else 1

    @cached_property
    def drops(self) -> Expansion:
        """All droplets if they are at hand, and else those on one and two spins."""
        return self.up_to(self._least_linearity)

    @property
    def plain(self) -> Expansion:
        """The droplets before connected correlations and any rotation."""
        return self._decomposed(self._least_linearity)

    @cached_property
    def fullest(self) -> Expansion:
        """All droplets if the limits allow it, however long that takes."""
        return self.drops if self.is_at_hand or not self.fits(None) else self.up_to(None)

    @cached_property
    def space(self) -> Space:
        return self.plain.space if self.is_at_hand else Space(self.dims, self.spins)

    @property
    def stated_space(self) -> Space:
        """Only what the user cut short is called truncated, and not a sum with no longer terms."""
        is_whole = self.max_linearity is None and isinstance(self.reading.source, Terms)
        is_whole = is_whole or self.reading.is_deduced
        return Space(self.dims, self.spins, None, self.space.equivalent) if is_whole else self.space

    def on(self, reading: Reading) -> "ShownOperator":
        """An operator with the same settings, for another input on the same subsystems."""
        kinds = [*self.kinds.values()]
        return replace(
            self, reading=reading, recent=_Recent(1), lasting=_Recent(8), subsystems=kinds
        )

    def during(self, frames: slice) -> "ShownOperator":
        return self.on(replace(self.reading, source=self.reading.source.during(frames), times=None))

    def at(self, frame: int) -> Expansion:
        frame = min(frame, self.frames - 1)
        if self.is_at_hand:
            return replace(
                ShownOperator.of(self.plain.at(frame)), connected=self.connected, turn=self.turn
            ).drops
        single = self.during(slice(frame, frame + 1))
        return single.fullest.at(0) if single.fits(None) else self.drops.at(frame)

    def within(self, spins: Sequence[int]) -> "ShownOperator":
        """The reduced operator, whose droplets are ours apart from a factor."""
        return self._detail.get(
            tuple(spins),
            lambda: replace(self, keep=spins, recent=_Recent(1), subsystems=[*self.kinds.values()]),
        )

    def table(self, fewest: int, most: int) -> DropletTable:
        """The droplets on so many spins, of an operator that is not at hand."""
        return self._detail.get(range(fewest, most + 1), lambda: self._table(fewest, most))

    @cached_property
    def _detail(self) -> _Recent:
        """So that the pages of a list turn at once."""
        return _Recent(1)

    def _table(self, fewest: int, most: int) -> DropletTable:
        if most <= self.drops.space.linearity:
            return DropletTable.of(self.drops)
        first = count_products(self.dims, fewest - 1) if fewest else 0
        rows = slice(first, count_products(self.dims, most))
        limits.check_series_size(self.frames, rows.stop - rows.start)
        # Past triples, one whole decomposition is quicker than all the partial traces.
        linearity = None if most > 3 and math.prod(self.dims) <= limits.DIMENSION else most
        size = count_products(self.dims, linearity or len(self.dims))
        values = np.empty((rows.stop - rows.start, self.frames), dtype=complex)
        starts = range(0, self.frames, step := max(1, min(4 * _AT_ONCE // size, self.frames // 10)))
        for start in progress(starts, len(starts), "Decomposing"):
            frames = slice(start, start + step)
            drops = self.during(frames).up_to(linearity)
            values[:, frames] = drops.values[rows]
        return DropletTable(drops.basis, values, first)

    @cached_property
    def shares(self) -> tuple[Shares, bool] | None:
        """Before any rotation, and whether they had to be taken before `connected` too."""
        if self.turn is not None:
            return replace(self, turn=None).shares
        if self.is_at_hand:
            is_whole = self.drops.space.max_linearity is None
            return (shares_of_drops(self.drops), False) if is_whole else None
        if math.prod(self.levels[spin] for spin in self.spins) > limits.DIMENSION:
            return None
        if (
            self.connected
            and self.fits(None)
            and 7 ** len(self.dims) * self.frames <= _CONNECTED_WORK
        ):
            return shares_of_drops(self.up_to(None)), False
        source, kept = self.drawn.source, self.positions(self.spins)
        return self.recent.get(
            ("shares", kept, self.dims), lambda: shares_of(source, kept)
        ), self.connected

    def detached(self) -> "ShownOperator":
        """Safe from what the user does to their arrays later."""
        return replace(self, reading=replace(self.reading, source=self.reading.source.detached()))

    def bare(self) -> "ShownOperator":
        """With nothing decomposed, and one copy of an input that several views were given."""
        reading = replace(self.reading, source=self.reading.source.pooled())
        return replace(self, reading=reading, recent=_Recent(_REMEMBERED), lasting=_Recent(64))
