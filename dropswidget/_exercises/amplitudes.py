"""Feedback on kets and circuits, in terms of basis states."""

from collections.abc import Iterator

import numpy as np

from .._core.arrays import Array, Dims, norm
from .._core.units import count_of, in_a_sentence
from .._drops.formula import basis_name

_ABSENT = 0.02


def _names(chosen: Array, dims: Dims) -> str:
    return in_a_sentence(f"|{basis_name(k, dims)}⟩" for k in np.flatnonzero(chosen).tolist())


def ket_in(matrix: Array) -> Array | None:
    """The normalised ψ, if the matrix is a multiple of |ψ⟩⟨ψ|."""
    weight = matrix.diagonal().real.max()
    if weight <= 0:
        return None
    ket = matrix[:, matrix.diagonal().real.argmax()] / np.sqrt(weight)
    is_pure = norm(matrix - np.outer(ket, ket.conj())) < 1e-6 * norm(matrix)
    return np.asarray(ket / norm(ket)) if is_pure else None


def _stand_out(errors: Array) -> Array:
    return np.asarray(errors > min(_ABSENT, errors.max() / 2))


def faults_of_ket(mine: Array, theirs: Array, dims: Dims, *, is_secret: bool) -> Iterator[str]:
    sizes, wanted = np.abs(mine), np.abs(theirs)
    stray, missing = (sizes > _ABSENT) & (wanted < 1e-6), (sizes < 1e-6) & (wanted > _ABSENT)
    if stray.any():
        yield f"{_names(stray, dims)} should not be there."
    if missing.any():
        what = count_of(int(missing.sum()), "basis state") if is_secret else _names(missing, dims)
        yield f"Your ket lacks {what}."
    if stray.any() or missing.any():
        return
    first = int(wanted.argmax().item() if wanted[0] < _ABSENT else 0)
    turned = theirs * np.exp(1j * (np.angle(mine[first]) - np.angle(theirs[first])))
    if np.abs(sizes - wanted).max() > min(_ABSENT, np.abs(mine - turned).max() / 3):
        off = _names(_stand_out(np.abs(sizes - wanted)), dims)
        yield f"The amplitude has the wrong size for {off}."
    else:
        off, against = _names(_stand_out(np.abs(mine - turned)), dims), basis_name(first, dims)
        yield f"The sizes are right, but not the phase of {off} against |{against}⟩."


def faults_of_gate(mine: Array, theirs: Array, dims: Dims) -> Iterator[str]:
    overlaps = (theirs.conj() * mine).sum(axis=0)
    astray = np.sqrt(np.maximum(1 - np.abs(overlaps) ** 2, 0))
    phases = np.abs(overlaps - overlaps[0])
    if astray.max() > 1e-3:
        yield f"It does the wrong thing to {_names(_stand_out(astray), dims)}."
    elif phases.max() > 1e-3:
        yield (
            "Each basis state goes to the right place, but with the wrong phase for "
            f"{_names(_stand_out(phases), dims)} against |{basis_name(0, dims)}⟩."
        )
    else:
        yield "It is right but for its global phase, which counts here."
