"""What a gradient does to a long sample. Pathways are followed exactly, so none can alias."""

import numpy as np

from .._core import limits
from .._core.arrays import Array, peak
from .._core.errors import DropsError
from .actions import Action, Sample, Steady

_ROUNDED = 0.01
"""A gradient that undoes a winding to within this share undoes all of it, as 20.1 does 80."""
_GONE = 36.0
"""The exponent of a Gaussian sample's average, at the least winding that is not zero."""


class Dephasing(Action):
    why_no_hamiltonian = "In a gradient, each slice has its own Hamiltonian. Pick one slice."
    why_no_propagator = "In a gradient, each slice has its own propagator. Pick one slice."
    winds = True

    def __init__(self, free: Steady, diagonal: Array) -> None:
        """`diagonal` is the gradient's area times the sum of γ Iz, which `free` commutes with."""
        self._free, self.duration = free, free.duration
        self._changes = np.subtract.outer(diagonal, diagonal)
        self._changes[np.abs(self._changes) < 1e-12 * peak(diagonal)] = 0

    @property
    def wanted_frames(self) -> int:
        return self._free.wanted_frames

    def _windings(self, sample: Sample) -> tuple[Array, Array]:
        """Of each entry of each part: before and after."""
        before = np.broadcast_to(sample.windings[:, None, None], sample.parts.shape)
        after = before + self._changes
        return before, np.where(np.abs(after) <= _ROUNDED * np.abs(before), 0.0, after)

    def after(self, sample: Sample) -> Sample:
        parts, windings = self._free.after(sample).parts, self._windings(sample)[1]
        filled = np.abs(parts) > 1e-14 * peak(parts)
        windings, unit = np.append(0.0, windings[filled]), peak(self._changes) or 1.0
        keys = (windings / unit).round(9)
        # Sorted by size, so that zero comes first.
        _, firsts, places = np.unique(np.abs(keys) + 1j * np.sign(keys), True, True)
        if len(firsts) * parts[0].size > limits.PATHWAY_ENTRIES:
            raise DropsError(
                f"These gradients split the state into {len(firsts):,} pathways, which is too "
                "many. Use Filter(0) for a spoiler, or fewer different strengths."
            )
        merged = np.zeros((len(firsts), *parts.shape[1:]), dtype=complex)
        np.add.at(merged, (places[1:], *np.nonzero(filled)[1:]), parts[filled])
        return Sample(windings[firsts], merged)

    def states(self, sample: Sample, fractions: Array) -> Array:
        (before, after), parts = self._windings(sample), sample.parts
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
