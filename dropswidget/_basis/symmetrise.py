"""LISA tensors as combinations of tensors that were coupled left to right.

A path lists the total rank after each of g rank-1 factors. Permutations commute with
rotations, so they only mix the paths that end in the same rank. That space is small
(at most 1,585 paths for ten spins), and the whole construction happens in it.
"""

import itertools
from functools import cache

import numpy as np
from scipy import sparse

from .._core.arrays import Array
from .angular import clebsch_gordan
from .coupling import coupled_paths
from .tableaux import Tableau, content, shape, standard_tableaux, swapped, without_last

_PAPER_FLIPS = {((2, 1), 2)}
"""The (shape, rank) where the paper chose the opposite of our general sign rule."""


@cache
def paths_to(linearity: int, rank: int) -> tuple[tuple[int, ...], ...]:
    return tuple(path for path in coupled_paths((1,) * linearity) if path[-1] == rank)


@cache
def _stretched_state(before: int, middle: int, after: int) -> Array:
    """|((before, 1) middle, 1) after, m = after> in the product of its three factors."""

    def block(left: int, total: int) -> Array:
        start = total**2 - (left - 1) ** 2
        return np.asarray(clebsch_gordan(2 * left + 1, 3).toarray()[start : start + 2 * total + 1])

    top = block(middle, after)[-1].reshape(-1, 3)
    return np.asarray((block(before, middle).T @ top).reshape(-1, 3, 3))


@cache
def _recoupling(before: int, old: int, new: int, after: int) -> float:
    exchanged = _stretched_state(before, old, after).swapaxes(1, 2)
    return float((_stretched_state(before, new, after) * exchanged).sum())


def _neighbour_swap(paths: tuple[tuple[int, ...], ...], spin: int) -> sparse.csr_array:
    """The exchange of `spin` and the next one, which changes one entry of a path."""
    index = {path: i for i, path in enumerate(paths)}
    rows, columns, values = [], [], []
    for column, path in enumerate(paths):
        before, old, after = (0, *path)[spin - 1 : spin + 2]
        for new in (before - 1, before, before + 1):
            row = index.get((*path[: spin - 1], new, *path[spin:]))
            if row is not None:
                rows.append(row)
                columns.append(column)
                values.append(_recoupling(before, old, new, after))
    return sparse.csr_array((values, (rows, columns)), shape=(len(paths),) * 2)


def _jucys_murphy(swaps: list[sparse.csr_array], vectors: Array) -> Array:
    """(1 g) + ... + (g-1 g), applied by X_g = s X_(g-1) s + s."""
    if not swaps:
        return np.zeros_like(vectors)
    moved = swaps[-1] @ vectors
    return np.asarray(swaps[-1] @ _jucys_murphy(swaps[:-1], moved) + moved)


def ordered_orthonormal(span: Array) -> tuple[Array, list[int]]:
    """The one basis of a span that does not depend on how the span is given.

    Unit vectors are projected on the span in turn and orthonormalised, skipping those that
    add nothing. `span @ span.T` must be the projector. Also returns the rows that were used.
    """
    dimension = round(float((span**2).sum()))
    found = np.zeros((dimension, span.shape[1]))
    leaders: list[int] = []
    for index, row in enumerate(span):
        if len(leaders) == dimension:
            break
        known = found[: len(leaders)]
        for _ in range(2):  # The second pass removes the rounding error of the first.
            row = row - (known @ row) @ known
        if row @ row > 1e-9:
            found[len(leaders)] = row / np.sqrt(row @ row)
            leaders.append(index)
    return span @ found.T, leaders


def _inherited(parent: Tableau, paths: tuple[tuple[int, ...], ...]) -> Array:
    """The tensors of the parent tableau, each coupled to one more spin."""
    linearity = len(paths[0])
    blocks = [np.zeros((len(paths), 0))]
    for rank in sorted({path[-2] for path in paths}):
        vectors = symmetrised(linearity - 1, rank).get(parent)
        if vectors is not None:
            blocks.append(np.zeros((len(paths), vectors.shape[1])))
            blocks[-1][[i for i, path in enumerate(paths) if path[-2] == rank]] = vectors
    return np.hstack(blocks)


def _eigenspace(
    tableau: Tableau, paths: tuple[tuple[int, ...], ...], swaps: list[sparse.csr_array]
) -> Array:
    """An orthonormal basis, of arbitrary signs, of the tensors that belong to the tableau."""
    inherited = _inherited(without_last(tableau), paths)
    values, vectors = np.linalg.eigh(inherited.T @ _jucys_murphy(swaps, inherited))
    return np.asarray(inherited @ vectors[:, abs(values - content(tableau, len(paths[0]))) < 0.5])


def _whole_shape(
    first: Tableau, vectors: Array, swaps: list[sparse.csr_array]
) -> dict[Tableau, Array]:
    """Reach every tableau of a shape from the first, by Young's orthogonal form."""
    found, queue = {first: vectors}, [first]
    for tableau in queue:
        for number, swap in enumerate(swaps, start=1):
            distance = content(tableau, number + 1) - content(tableau, number)
            if abs(distance) > 1 and (other := swapped(tableau, number)) not in found:
                known = found[tableau]
                found[other] = (swap @ known - known / distance) / np.sqrt(1 - distance**-2)
                queue.append(other)
    return found


@cache
def symmetrised(linearity: int, rank: int) -> dict[Tableau, Array]:
    """For each tableau that has the rank: a (paths, copies) array of real amplitudes."""
    if linearity == 1:
        return {((1,),): np.ones((1, 1))}
    paths = paths_to(linearity, rank)
    swaps = [_neighbour_swap(paths, spin) for spin in range(1, linearity)]
    found: dict[Tableau, Array] = {}
    for form, tableaux in itertools.groupby(standard_tableaux(linearity), key=shape):
        first = next(tableaux)
        span = _eigenspace(first, paths, swaps)
        if span.size:
            # The sign rule: the highest path that takes part has a positive amplitude.
            vectors = ordered_orthonormal(span[::-1])[0][::-1]
            sign = -1 if (form, rank) in _PAPER_FLIPS else 1
            found |= _whole_shape(first, sign * vectors, swaps)
    return found
