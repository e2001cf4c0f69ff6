"""What a gradient does to a long sample. Pathways are followed exactly, so none can alias."""

import numpy as np

from .._core import limits
from .._core.arrays import Array, peak
from .._core.errors import DropsError
from .actions import Action, Sample, Steady, is_unwound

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

    def __init__(self, free: Steady, diagonal: Array) -> None:
        """`diagonal` is the share of the run's largest area times the sum of γ Iz."""
        self._free, self.duration = free, free.duration
        self._changes = np.subtract.outer(diagonal, diagonal)
        self._changes[np.abs(self._changes) < 1e-12 * peak(diagonal)] = 0

    @property
    def wanted_frames(self) -> int:
        return self._free.wanted_frames

    def _wound(self, sample: Sample) -> tuple[Array, Array]:
        """For each entry of each part, its winding and its strongest gradient afterwards."""
        windings = sample.windings[:, None, None] + self._changes
        return windings, np.maximum(sample.strongest[:, None, None], np.abs(self._changes))

    def after(self, sample: Sample) -> Sample:
        parts = self._free.after(sample).parts
        filled = np.abs(parts) > 1e-14 * peak(parts)
        windings, strongest = (np.append(0.0, values[filled]) for values in self._wound(sample))
        keys = windings.round(9)
        # Sorted by size, so that zero comes first.
        _, firsts, places = np.unique(np.abs(keys) + 1j * np.sign(keys), True, True)
        values, entries = parts[filled], np.nonzero(filled)[1:]
        if len(firsts) > _ALL_KEPT:
            kept = _strong(np.bincount(places[1:], np.abs(values) ** 2))
            stays, firsts = kept[places], firsts[kept]
            values, entries = values[stays[1:]], tuple(axis[stays[1:]] for axis in entries)
            places, strongest, keys = (
                (kept.cumsum() - 1)[places[stays]],
                strongest[stays],
                keys[stays],
            )
        if len(firsts) * parts[0].size > limits.PATHWAY_ENTRIES:
            raise DropsError(
                f"These gradients split the state into {len(firsts):,} pathways, which is too "
                "many. Use Filter(0) for a spoiler, or fewer different strengths."
            )
        merged = np.zeros((len(firsts), *parts.shape[1:]), dtype=complex)
        np.add.at(merged, (places[1:], *entries), values)
        most = np.zeros(len(firsts))
        np.maximum.at(most, places, strongest * (keys != 0))
        return Sample(merged, windings[firsts], most)

    def states(self, sample: Sample, fractions: Array) -> Array:
        parts, (after, strongest) = sample.parts, self._wound(sample)
        before = np.where(is_unwound(sample.windings, sample.strongest), 0.0, sample.windings)
        before = np.broadcast_to(before[:, None, None], parts.shape)
        after = np.where(is_unwound(after, strongest), 0.0, after)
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
