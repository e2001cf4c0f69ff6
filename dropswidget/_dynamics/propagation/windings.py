"""How far gradients have wound each pathway, and which leftovers are only a rounded ratio."""

from typing import NamedTuple

import numpy as np

from ..._core.arrays import Array

_BETWEEN_NUCLEI = 0.02
"""The share of a winding that one nucleus may leave of another's, as with 80 : 20 or 10 : 1."""
_OF_THE_CLOSEST = 0.2
"""That leftover must also be well below any winding that the pathway had come down to."""
_ONE_NUCLEUS = 0.0035
"""The share of its weakest gradient that a pathway may always keep, as with 33.3 : 100."""
_NEGLIGIBLE = 1e-4
"""So it may this share of its last gradient."""
_DIGITS = 9


class Windings(NamedTuple):
    """One row for each pathway. All but `total` count from when it was last unwound."""

    total: Array
    by_nucleus: Array
    closest: Array
    """The smallest size that its winding has come down to; 0 if it is unwound."""
    weakest: Array
    """The least that one gradient has wound it."""

    @classmethod
    def none(cls, count: int) -> "Windings":
        return cls(np.zeros(count), np.zeros((count, 1)), np.zeros(count), np.zeros(count))

    @property
    def is_unwound(self) -> Array:
        return np.asarray(self.closest == 0)

    @property
    def visible(self) -> Array:
        """The windings without what was forgiven."""
        return np.asarray(self.by_nucleus.sum(axis=1))

    def of(self, pathways: Array) -> "Windings":
        return Windings(*(column[pathways] for column in self))

    def wound(self, changes: Array) -> "Windings":
        """After a gradient that adds `changes`, with one column for each nucleus."""
        step, by_nucleus = changes.sum(axis=1), self.by_nucleus + changes
        total, left = self.total + step, np.abs(by_nucleus.sum(axis=1))
        closest = np.where(self.is_unwound, np.inf, self.closest)
        weakest = np.where(self.is_unwound, np.inf, self.weakest)
        weakest = np.where(step == 0, weakest, np.minimum(weakest, np.abs(step)))
        shares = np.sort(np.abs(by_nucleus), axis=1)
        rounded = np.minimum(
            _BETWEEN_NUCLEI * shares[:, :-1].max(axis=1, initial=0), _OF_THE_CLOSEST * closest
        )
        rounded = np.maximum(rounded, _NEGLIGIBLE * np.abs(step))
        is_wound = left > np.maximum(rounded, _ONE_NUCLEUS * weakest)
        closest = np.where(left < np.abs(self.visible), np.minimum(closest, left), closest)
        # A later gradient may also make up for what was forgiven before.
        forgiven = np.abs(self.total - self.visible)
        is_wound &= np.abs(total) > forgiven + 10.0**-_DIGITS
        return Windings(
            total,
            np.where(is_wound[:, None], by_nucleus, 0.0),
            np.where(is_wound, closest, 0.0),
            np.where(is_wound, weakest, 0.0),
        )

    def alike(self, sizes: Array, *, by_history: bool) -> tuple[Array, Array]:
        """The largest row of each set of equal rows, and each row's set. No winding comes first."""
        rows = np.column_stack([*(self if by_history else [self.total]), np.abs(self.total)])
        rows = np.nan_to_num(rows, posinf=-1).round(_DIGITS)
        order = np.lexsort([-sizes, *rows.T])
        is_first = np.append(True, np.diff(rows[order], axis=0).any(axis=1))
        places = np.empty_like(order)
        places[order] = is_first.cumsum() - 1
        return order[is_first], places
