"""Tr(A ρ) for each frame, straight from the forms in which both came."""

import numpy as np

from .._basis.catalogue import check_dimension
from .._core.arrays import Array
from .._inputs.sources import Frames, Kets, Matrices, Source, Sparse


def _of_kets(kets: Array, operator: Source) -> Array:
    if isinstance(operator, Kets):
        return np.asarray(np.abs(kets @ operator.stack[0].conj()) ** 2)
    return np.asarray(np.vecdot(kets, (operator.as_sparse() @ kets.T).T))


def traces(state: Source, operator: Source) -> Array:
    """The operator is a single one. Long kets and sparse operators never become matrices."""
    if isinstance(state, Kets):
        return _of_kets(state.stack, operator)
    if isinstance(state, Frames):
        operator = (
            operator if isinstance(operator, Kets) else Sparse(operator.as_sparse(), state.dims)
        )
        return np.concatenate([traces(part, operator) for part in state.parts])
    if not isinstance(state, Matrices):
        check_dimension(state.dims)
    matrices = state.matrices()
    if isinstance(operator, Kets):
        return np.asarray(matrices @ operator.stack[0] @ operator.stack[0].conj())
    entries = operator.as_sparse()
    if entries.nnz > state.size**2 / 8:
        return np.asarray(matrices.reshape(state.frames, -1) @ entries.T.toarray().ravel())
    return np.asarray(matrices[:, entries.col, entries.row] @ entries.data)
