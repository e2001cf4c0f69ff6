"""What a pulse is to achieve, as a function of its propagator."""

from abc import ABC, abstractmethod

import numpy as np

from .._core.arrays import Array, dagger, is_hermitian, norm
from .._core.errors import DropsError


class Goal(ABC):
    bound = 1.0
    """No unitary does better."""

    @abstractmethod
    def rated(self, unitaries: Array) -> tuple[Array, Array]:
        """Each one's fidelity F, and the M with dF = Re Tr(M dU)."""


class GateGoal(Goal):
    """|Tr(T† U)| / n, whatever the global phase."""

    def __init__(self, target: Array) -> None:
        self._adjoint = dagger(target) / len(target)

    def rated(self, unitaries: Array) -> tuple[Array, Array]:
        overlaps = np.einsum("ij,mji->m", self._adjoint, unitaries)
        return np.abs(overlaps), np.exp(-1j * np.angle(overlaps))[:, None, None] * self._adjoint


def _is_pure(matrix: Array) -> bool:
    return is_hermitian(matrix) and abs(np.trace(matrix).real - norm(matrix)) < 1e-9 * norm(matrix)


class StateGoal(Goal):
    """The normalised overlap. Unless both are pure states, the identity does not count."""

    def __init__(self, start: Array, target: Array) -> None:
        self._keeps_identity = _is_pure(start) and _is_pure(target)
        self._size = norm(self._counted(start))
        if (
            min(self._size / (norm(start) or 1), norm(self._counted(target)) / (norm(target) or 1))
            < 1e-12
        ):
            raise DropsError(
                "The start or the target is a multiple of the identity, which no pulse changes. "
                "For a gate, pass start=None."
            )
        self._start, self._target = (
            self._counted(x) / norm(self._counted(x)) for x in (start, target)
        )
        if is_hermitian(start) and is_hermitian(target):
            self.bound = float(np.linalg.eigvalsh(self._start) @ np.linalg.eigvalsh(self._target))
        else:
            self.bound = float(np.linalg.svdvals(self._start) @ np.linalg.svdvals(self._target))

    def _counted(self, matrix: Array) -> Array:
        share = 0 if self._keeps_identity else np.trace(matrix) / len(matrix)
        return np.asarray(matrix - share * np.eye(len(matrix)))

    def of_state(self, final: Array) -> float:
        return float(np.vdot(self._target, final).real / self._size)

    def rated(self, unitaries: Array) -> tuple[Array, Array]:
        half = self._start @ dagger(unitaries) @ dagger(self._target)
        slopes = half + dagger(self._start) @ dagger(unitaries) @ self._target
        return np.einsum("mij,mji->m", half, unitaries).real, slopes
