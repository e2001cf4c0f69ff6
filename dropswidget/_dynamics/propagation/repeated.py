"""Actions one after the other, for some rounds."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, reduce
from typing import TypeVar

import numpy as np

from ..._core.arrays import Array
from ..._core.progress import progress
from .actions import Action, Sample, affine_of

T = TypeVar("T")

_IN_DETAIL = 720
"""Frames, up to which every round is played."""
_ROUNDS_SHOWN = 240
_SMALL_STATE = 256
"""Entries, up to which a round is raised to a power in Liouville space."""


class Repeated(Action):
    """Each action of each round has an equal share of the fractions."""

    def __init__(self, actions: Sequence[Action], count: int) -> None:
        self._actions, self._count = actions, count
        self._starts = np.cumsum([0.0, *(action.duration for action in actions)])
        self.duration, self.winds = float(self._starts[-1]) * count, any(a.winds for a in actions)
        if reason := next(filter(None, (a.why_no_hamiltonian for a in actions)), ""):
            self.why_no_hamiltonian = f"Of one step in this group: {reason}"
        self.why_no_propagator = next(filter(None, (a.why_no_propagator for a in actions)), "")

    @cached_property
    def _all_frames(self) -> int:
        return self._count * len(self._actions) * max(a.wanted_frames for a in self._actions)

    @property
    def _skips(self) -> bool:
        return self._count > 1 and self._all_frames > _IN_DETAIL

    @property
    def notice(self) -> str:
        return (
            "A long repeat is played by whole rounds, without the motion within them."
            if self._skips
            else ""
        )

    @property
    def wanted_frames(self) -> int:
        return min(self._count, _ROUNDS_SHOWN) if self._skips else self._all_frames

    def fractions(self, count: int) -> Array:
        even = super().fractions(count)
        return np.ceil(even * self._count - 1e-9) / self._count if self._skips else even

    def _located(self, fractions: Array) -> Iterator[tuple[int, Array]]:
        """How many actions are done, and the fractions of the next one."""
        places = fractions * (self._count * len(self._actions))
        done = np.ceil(places - 1e-7).clip(1).astype(int) - 1
        for number in np.unique(done).tolist():
            inner = places[done == number] - number
            yield number, np.where(inner > 1 - 1e-7, 1.0, inner)

    def _walk(
        self,
        value: T,
        fractions: Array,
        step: Callable[[Action, T], T],
        jump: Callable[[T, int], T],
    ) -> Iterator[tuple[Action, T, Array]]:
        """Each action that has frames, with the value before it."""
        size, done = len(self._actions), 0
        for goal, inner in self._located(fractions):
            while done < goal:
                if done % size == 0 and (rounds := (goal - done) // size):
                    value, done = jump(value, rounds), done + rounds * size
                else:
                    value, done = step(self._actions[done % size], value), done + 1
            yield self._actions[goal % size], value, inner

    def _round(self, sample: Sample) -> Sample:
        return reduce(lambda before, action: action.after(before), self._actions, sample)

    @cached_property
    def _unitary(self) -> Array:
        return reduce(np.matmul, [action.propagator for action in reversed(self._actions)])

    def _jump(self, sample: Sample, rounds: int) -> Sample:
        parts = sample.parts
        if not self.why_no_propagator:
            return sample.turned(np.linalg.matrix_power(self._unitary, rounds))
        if self.winds or parts[0].size > _SMALL_STATE or rounds < 2 * parts[0].size:
            for _ in progress(itertools.repeat(None, rounds), rounds, "Repeating"):
                sample = self._round(sample)
            return sample
        return sample.mapped(np.linalg.matrix_power(affine_of(self._round, parts.shape[1]), rounds))

    def after(self, sample: Sample) -> Sample:
        return self._jump(sample, self._count)

    def states(self, sample: Sample, fractions: Array) -> Array:
        walk = self._walk(sample, fractions, lambda action, s: action.after(s), self._jump)
        return np.concatenate([action.states(before, inner) for action, before, inner in walk])

    def propagators(self, fractions: Array) -> Array:
        walk = self._walk(
            np.eye(len(self._unitary)),
            fractions,
            lambda action, total: action.propagator @ total,
            lambda total, rounds: np.linalg.matrix_power(self._unitary, rounds) @ total,
        )
        return np.concatenate([action.propagators(inner) @ total for action, total, inner in walk])

    def hamiltonians(self, fractions: Array) -> Array:
        size, located = len(self._actions), self._located(fractions)
        return np.concatenate([self._actions[done % size].hamiltonians(f) for done, f in located])

    def elapsed(self, fractions: Array) -> Array:
        found = []
        for done, inner in self._located(fractions):
            rounds, place = divmod(done, len(self._actions))
            before = rounds * self._starts[-1] + self._starts[place]
            found.append(before + self._actions[place].elapsed(inner))
        return np.concatenate(found)
