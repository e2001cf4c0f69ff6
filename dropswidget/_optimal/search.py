"""Climbing the landscape: a few random starts, and then finer slices while that helps."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np
from scipy.optimize import minimize

from .._core.arrays import Array
from .grape import Landscape

_STARTS = (1, 0.02, 1, 0.3)
"""Their sizes. A weak one finds the solutions that need no pulse at the ends."""
_PATIENCE, _LEAST_GAIN = 60, 1e-5
"""A climb ends when so many evaluations have gained less than this."""
_WORTH_REFINING = 3e-4
_POLISH = 4
"""Evaluations past the aim, which are cheap and clear away the last stray droplets."""


class _Done(Exception):
    """Leaves SciPy's loop at once, without the rest of its line search."""


def _agree(summits: list[float]) -> bool:
    return sum(summit > max(summits) - 1e-6 for summit in summits) > 1


class Search:
    def __init__(
        self, landscape: Landscape, aim: float, most: int, report: Callable[[float], None]
    ) -> None:
        self._landscape, self._aim, self._left, self._report = landscape, aim, most, report
        self.best: Array = np.zeros((1, len(landscape.controls), 2))
        self.fidelity = -np.inf
        self.was_interrupted = False

    @property
    def is_spent(self) -> bool:
        return self._left <= 0

    @property
    def _is_over(self) -> bool:
        return self.fidelity >= self._aim or self.is_spent

    def _has_ended(self, record: list[float]) -> bool:
        """`record` has this climb's best fidelity after each evaluation."""
        is_polished = len(record) > _POLISH and record[-_POLISH] >= self._aim
        gain = record[-1] - record[-_PATIENCE] if len(record) > _PATIENCE else np.inf
        return self.is_spent or is_polished or gain < min(_LEAST_GAIN, (1 - record[-1]) / 100)

    def _climb(self, free: Array) -> float:
        record: list[float] = []
        # Without a limit, what counts is the angle so far. Turning one slice and the next one back
        # changes just that, and moving this way takes a fraction of the evaluations.
        own, paired = (1.0, 0.0) if np.isfinite(self._landscape.limit) else (0.15, 0.75)

        def loss(flat: Array) -> tuple[float, Array]:
            change = flat.reshape(free.shape)
            point = free + own * change + paired * np.diff(change, axis=0, prepend=0)
            fidelity, gradient = self._landscape.rated(point)
            if fidelity > self.fidelity:
                self.best, self.fidelity = point, fidelity
            record.append(max(fidelity, record[-1]) if record else fidelity)
            self._left -= 1
            self._report(self.fidelity)
            if self._has_ended(record):
                raise _Done
            gradient = own * gradient - paired * np.diff(gradient, axis=0, append=0)
            return -fidelity, -gradient.ravel()

        options = {"ftol": 1e-13, "gtol": 1e-10, "maxcor": 20, "maxfun": 10**9, "maxiter": 10**9}
        with suppress(_Done):
            minimize(loss, np.zeros(free.size), jac=True, method="L-BFGS-B", options=options)
        return record[-1]

    def _run(self, slices: int, finest: int, random: np.random.Generator) -> None:
        size = min(1.2 / np.sqrt(slices), self._landscape.limit / slices / 2)
        summits: list[float] = []
        # Two starts that end at the same height have most likely found the highest.
        while not self._is_over and len(summits) < len(_STARTS) and not _agree(summits):
            shape = (slices, *self.best.shape[1:])
            summits.append(self._climb(random.normal(0, size * _STARTS[len(summits)], shape)))
        gain = np.inf
        while not self._is_over and gain > _WORTH_REFINING and 2 * len(self.best) <= finest:
            before = self.fidelity
            # Equal halves can be a saddle, from which no climb would leave.
            finer = np.repeat(self.best, 2, axis=0) / 2
            self._climb(finer * random.normal(1, 0.05, finer.shape))
            gain = self.fidelity - before

    def run(self, slices: int, finest: int, seed: int) -> None:
        try:
            self._run(slices, finest, np.random.default_rng(seed))
        except KeyboardInterrupt:
            self.was_interrupted = True
