"""A map that keeps the coherence order, as small dense blocks that work in place."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from .._core.arrays import Array
from .in_place import Mixer


class Map(NamedTuple):
    """A real orthogonal matrix, and then a phase of ±1 or ±i for each row."""

    rotate: Callable[[Array], Array]
    """Multiplies columns by the matrix."""
    phases: Array
    orders_before: Array
    orders_after: Array


class InPlaceMap(NamedTuple):
    intake: Array
    """The order in which the map's input must stand for its output to come out in order."""
    mixers: list[Mixer]


def _parts(matrix: Array) -> Iterator[tuple[Array, Array]]:
    """Masks of the rows and the columns of each block that the matrix falls into."""
    linked = sparse.csr_array(np.abs(matrix) > 1e-13)
    count, labels = connected_components(sparse.bmat([[None, linked], [linked.T, None]]))
    for label in range(count):
        rows, columns = (labels == label).reshape(2, -1)
        yield rows, columns


def blocks_of(whole: Map) -> InPlaceMap:
    by_order = {m: np.flatnonzero(whole.orders_before == m) for m in np.unique(whole.orders_before)}
    # The unit vectors of different orders can share columns.
    units = np.zeros((len(whole.phases), len(by_order[0])))
    for sources in by_order.values():
        units[sources, np.arange(len(sources))] = 1
    images = whole.rotate(units) * (whole.phases.real + whole.phases.imag)[:, None]
    intake, mixers, is_real = np.empty(len(units), dtype=int), [], whole.phases.imag == 0
    for m, sources in by_order.items():
        targets = np.flatnonzero(whole.orders_after == m)
        targets = targets[np.argsort(is_real[targets], kind="stable")]
        matrix = images[targets, : len(sources)]
        for rows, columns in _parts(matrix):
            own = targets[rows]
            intake[own] = sources[columns]
            mixers.append(Mixer(matrix[rows][:, columns], own[:, None], int(sum(~is_real[own]))))
    return InPlaceMap(intake, mixers)


def blocks_after(head: Map, whole: Map) -> InPlaceMap:
    """First a map of the leading spins, without its phases, and then what is left of the whole.

    The rest does not mix the head's tableaux, so both together take a fifth of the work.
    """
    size = len(head.phases)
    leading = head.rotate(np.eye(size))
    others = whole.orders_before.reshape(size, -1)[0] - head.orders_before[0]
    rest = blocks_of(
        whole._replace(
            rotate=lambda columns: whole.rotate(leading.T @ columns.reshape(size, -1)),
            orders_before=np.add.outer(head.orders_after, others).ravel(),
        )
    )
    between = np.argsort(rest.intake).reshape(size, -1)
    before, mixers = np.empty_like(between), []
    for m in np.unique(head.orders_after):
        sources, targets = head.orders_before == m, head.orders_after == m
        before[sources] = between[targets]
        mixers.append(Mixer(leading[targets][:, sources], between[targets]))
    return InPlaceMap(np.argsort(before.ravel()), mixers + rest.mixers)
