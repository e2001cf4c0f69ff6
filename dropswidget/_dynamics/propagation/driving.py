"""Radio-frequency fields on a spin system."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._core import checks, limits
from ..._core.arrays import Array
from ..system.model import Model
from ..system.operators import along_z, total_spin
from ..system.relaxation import Relaxation
from .sliced import Sliced

_PHASE_STEP = 0.01
"""Radians for each slice, of a second offset on the same spins."""


class Field(NamedTuple):
    positions: tuple[int, ...]
    samples: Array
    """ω1 exp(i phase) in rad/s, at the start of the pulse."""
    duration: float
    offset: float
    start: float = 0.0

    @property
    def edges(self) -> Array:
        return self.start + np.linspace(0, self.duration, len(self.samples) + 1)

    def at(self, times: Array) -> Array:
        own = times - self.start
        places = (
            (own / self.duration * len(self.samples)).astype(int).clip(0, len(self.samples) - 1)
        )
        is_on = (own > 0) & (own < self.duration)
        return np.asarray(is_on * self.samples[places] * np.exp(2j * np.pi * self.offset * own))


def _frames(fields: Sequence[Field], model: Model) -> Array:
    """For each spin, the rad/s of its frame. Spins that exchange magnetisation must share one."""
    groups = np.arange(model.n_spins)
    for (a, b), hertz in model.couplings.items():
        if hertz and model.kinds[a, b] != "weak":
            groups[groups == groups[b - 1]] = groups[a - 1]
    rates = np.zeros(model.n_spins)
    for field in fields:
        rates[np.isin(groups, groups[list(field.positions)])] = 2 * np.pi * field.offset
    return rates


def driven(
    fields: Sequence[Field], model: Model, span: tuple[float, float], relaxation: Relaxation | None
) -> Sliced:
    (start, stop), dims, rates = span, model.dims, _frames(fields, model)
    left_over = max(abs(2 * np.pi * f.offset - rates[p]) for f in fields for p in f.positions)
    count = math.ceil(left_over * (stop - start) / _PHASE_STEP)
    checks.integer("The slices for two offsets on the same spins", count, 0, limits.SLICES)
    cuts = np.concatenate([np.linspace(start, stop, count + 2), *(field.edges for field in fields)])
    edges = np.unique(((cuts.clip(start, stop) - start) / (stop - start)).round(13)) * (
        stop - start
    )
    middles = (edges[1:] + edges[:-1]) / 2
    strengths = np.zeros((len(middles), model.n_spins), dtype=complex)
    for field in fields:
        strengths[:, list(field.positions)] += field.at(start + middles)[:, None]
    strengths *= np.exp(-1j * np.outer(middles, rates))
    x, y = (
        np.array([total_spin(axis, [p], dims) for p in range(len(dims))])
        for axis in ((1, 0, 0), (0, 1, 0))
    )
    frame = along_z(rates, dims)
    still = model.hamiltonian - np.diag(frame)

    def slices(places: Array) -> Array:
        chosen = strengths[places]
        return np.asarray(still + np.tensordot(chosen.real, x, 1) + np.tensordot(chosen.imag, y, 1))

    nutation = np.abs(strengths) @ (np.array(dims) - 1)
    free = max(np.ptp(np.linalg.eigvalsh(h)) for h in (model.hamiltonian, still))
    coupled = 2 * np.pi * sum(map(abs, model.couplings.values()))
    speeds = (np.hypot(nutation, max(free, np.ptp(frame))), nutation + coupled)
    return Sliced(edges, slices, frame, speeds, relaxation)
