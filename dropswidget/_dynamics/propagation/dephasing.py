"""What a gradient does to a long sample. Pathways are followed exactly, so none can alias."""

import numpy as np

from ..._core import limits
from ..._core.arrays import Array, peak
from ..._core.errors import DropsError
from .actions import Action, Sample, Steady
from .windings import Windings

_GONE = 36.0
"""The exponent of a Gaussian sample's average, at the least winding that is not zero."""
_ALL_KEPT = 1000
_NEGLIGIBLE = 1e-4
"""Beyond so many pathways, the weakest are dropped, up to this share of the norm."""


def _strong(squares: Array) -> Array:
    order, kept = np.argsort(squares), np.ones(len(squares), dtype=bool)
    kept[order] = squares[order].cumsum() > _NEGLIGIBLE**2 * squares.sum()
    kept[0] = True  # The unwound part recovers.
    return kept


class Dephasing(Action):
    why_no_hamiltonian = "In a gradient, each slice has its own Hamiltonian. Pick one slice."
    why_no_propagator = "In a gradient, each slice has its own propagator. Pick one slice."
    winds = True

    def __init__(self, free: Steady, diagonals: Array) -> None:
        """Each row of `diagonals` is γ Iz of one nucleus, times the share of the largest area."""
        self._free, self.duration = free, free.duration
        self._changes = diagonals.T[:, None] - diagonals.T
        self._changes[np.abs(self._changes) < 1e-12 * peak(diagonals)] = 0

    @property
    def wanted_frames(self) -> int:
        return self._free.wanted_frames

    def _wound(self, sample: Sample, entries: tuple[Array, ...]) -> Windings:
        """The windings afterwards of these entries, each given by its part, row and column."""
        return sample.windings.of(entries[0]).wound(self._changes[entries[1:]])

    def after(self, sample: Sample) -> Sample:
        parts = self._free.after(sample).parts
        filled = np.abs(parts) > 1e-14 * peak(parts)
        filled[0, 0, 0] = True  # So that there always is an unwound part.
        entries = np.nonzero(filled)
        values, windings = parts[entries], self._wound(sample, entries)
        firsts, places = windings.alike(np.abs(values), by_history=True)
        if len(firsts) > _ALL_KEPT:
            firsts, places = windings.alike(np.abs(values), by_history=False)
        if len(firsts) > _ALL_KEPT:
            kept = _strong(np.bincount(places, np.abs(values) ** 2))
            stays, firsts = kept[places], firsts[kept]
            values, entries = values[stays], tuple(axis[stays] for axis in entries)
            places = (kept.cumsum() - 1)[places[stays]]
        if len(firsts) * parts[0].size > limits.PATHWAY_ENTRIES:
            raise DropsError(
                f"These gradients split the state into {len(firsts):,} pathways, which is too "
                "many. Use Filter(0) for a spoiler, or fewer different strengths."
            )
        merged = np.zeros((len(firsts), *parts.shape[1:]), dtype=complex)
        np.add.at(merged, (places, *entries[1:]), values)
        return Sample(merged, windings.of(firsts))

    def states(self, sample: Sample, fractions: Array) -> Array:
        parts = sample.parts
        wound = self._wound(sample, tuple(np.indices(parts.shape).reshape(3, -1)))
        before = np.broadcast_to(sample.windings.visible[:, None, None], parts.shape)
        after = wound.visible.reshape(parts.shape)
        filled = np.abs(parts) > 1e-14 * peak(parts)
        sizes = np.abs(np.append(before[filled], after[filled]))
        least = sizes[sizes > 0].min(initial=np.inf)
        least = least if np.isfinite(least) else peak(self._changes) or 1.0
        found = []
        for fraction, step in zip(fractions, np.diff(fractions, prepend=0).tolist(), strict=True):
            parts = self._free.onward(parts, step)
            windings = before + fraction * (after - before)
            weights = np.exp(-np.minimum(_GONE * (windings / least) ** 2, 100))
            found.append((parts * weights * (weights > 1e-15)).sum(axis=0))
        return np.array(found)
