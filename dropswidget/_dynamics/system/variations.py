"""How the members of an ensemble differ from one spin system."""

import itertools
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..._core import checks, limits
from ..._core.arrays import Array
from ..._core.errors import DropsError
from .model import Model

AXES = {"offset": "offset (Hz)", "b1": "B₁ factor", "j": "J factor"}


class Variation(NamedTuple):
    values: dict[str, float]
    positions: tuple[int, ...]
    """The offset moves the spins at these positions."""

    def of(self, model: Model) -> Model:
        shift, factor = self.values.get("offset", 0.0), self.values.get("j", 1.0)
        return replace(
            model,
            offsets=tuple(hz + shift * (p in self.positions) for p, hz in enumerate(model.offsets)),
            couplings={pair: hertz * factor for pair, hertz in model.couplings.items()},
            b1=model.b1 * self.values.get("b1", 1.0),
        )

    def __str__(self) -> str:
        forms = {"offset": "offset {:+,.6g} Hz", "b1": "B₁ × {:.4g}", "j": "J × {:.4g}"}
        return ", ".join(forms[name].format(v) for name, v in self.values.items()).replace("-", "−")


def read_variations(
    model: Model, spins: Any, **given: Any
) -> tuple[list[Variation], tuple[int, ...]]:
    """Every combination, and the shape of their grid."""
    lists = {
        name: [
            checks.real(f"Each {name}", value)
            for value in checks.ordered(name, values if isinstance(values, Iterable) else [values])
        ]
        for name, values in given.items()
        if values is not None
    }
    if not lists:
        raise DropsError("Say what varies: offset= in Hz, or the factors b1= or j=.")
    if spins is not None and "offset" not in lists:
        raise DropsError("spins= says which spins an offset moves. Give offset=, or leave it out.")
    shape = tuple(map(len, lists.values()))
    checks.integer("The number of members", int(np.prod(shape, dtype=float)), 1, limits.MEMBERS)
    positions, grid = model.positions(spins), itertools.product(*lists.values())
    return [Variation(dict(zip(lists, row, strict=True)), positions) for row in grid], shape


def read_weights(given: Any, shape: tuple[int, ...]) -> Array:
    try:
        weights = np.ones(shape) if given is None else np.array(given, dtype=float)
    except (TypeError, ValueError):
        weights = np.zeros(())
    if weights.shape != shape or not (weights >= 0).all() or not 0 < weights.sum() < np.inf:
        raise DropsError(
            f"weights needs the shape {shape}, with no negative entry and some above 0."
        )
    return np.asarray(weights / weights.sum())
