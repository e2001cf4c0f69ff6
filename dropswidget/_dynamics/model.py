"""The numbers that define a spin system, checked, and the matrices that follow from them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._basis.labels import joined
from .._core import checks, limits
from .._core.arrays import Array, dagger, frozen
from .._core.errors import DropsError
from .operators import COUPLINGS, RAISING, Z, embedded, pair_coupling, total_spin
from .relaxation import Relaxation

Pair = tuple[int, int]


def read_offsets(offsets: Any) -> tuple[float, ...]:
    if isinstance(offsets, str | Mapping) or not isinstance(offsets, Iterable):
        raise DropsError("offsets lists one frequency in Hz for each spin, such as [0, 50].")
    values = tuple(
        checks.real("Each offset", offset) for offset in checks.listed("offsets", offsets)
    )
    checks.integer("The number of spins in offsets", len(values), 1, limits.SIMULATED_SPINS)
    return values


def _by_pair(name: str, given: Any, n_spins: int) -> dict[Pair, Any]:
    if not isinstance(given, Mapping):
        raise DropsError(f"{name} is a dict with pairs of spins as keys, such as {{(1, 2): 10.0}}.")
    found = {}
    for key, value in given.items():
        positions = sorted(checks.spin_positions(name, key, range(1, n_spins + 1)))
        if len(positions) != 2 or (pair := (positions[0] + 1, positions[1] + 1)) in found:
            raise DropsError(f"Each key of {name} is a pair of spins, given once; not {key!r}.")
        found[pair] = value
    return dict(sorted(found.items()))


def read_couplings(couplings: Any, n_spins: int) -> dict[Pair, float]:
    pairs = _by_pair("couplings", {} if couplings is None else couplings, n_spins)
    return {pair: checks.real(f"The coupling {pair}", value) for pair, value in pairs.items()}


def read_kinds(coupling: Any, n_spins: int) -> dict[Pair, str]:
    """The kind of coupling of every pair."""
    by_pair = isinstance(coupling, Mapping)
    given = _by_pair("coupling", coupling, n_spins) if by_pair else {}
    usual = checks.choice("coupling", "weak" if by_pair else coupling, COUPLINGS)
    pairs = [(a, b) for a in range(1, n_spins) for b in range(a + 1, n_spins + 1)]
    return {pair: checks.choice("coupling", given.get(pair, usual), COUPLINGS) for pair in pairs}


def _rates(name: str, given: Any, n_spins: int) -> list[float]:
    times = checks.listed(name, given) if isinstance(given, Iterable) else [given] * n_spins
    if len(times) != n_spins:
        raise DropsError(f"{name} is one time in seconds, or one for each of the {n_spins} spins.")
    return [
        0.0 if t in (None, math.inf) else 1 / checks.real(name, t, positive=True) for t in times
    ]


def read_rates(t1: Any, t2: Any, n_spins: int) -> tuple[tuple[float, float], ...]:
    """1/T1 and 1/T2 of each spin."""
    rates = []
    for r1, r2 in zip(_rates("t1", t1, n_spins), _rates("t2", t2, n_spins), strict=True):
        if 0 < r2 < r1 / 2 * (1 - 1e-12):
            raise DropsError(f"t2 = {1 / r2:g} s exceeds 2·t1 = {2 / r1:g} s. Lower t2.")
        rates.append((r1, max(r2, r1 / 2)))
    if any(r2 for _, r2 in rates) and n_spins > limits.RELAXING_SPINS:
        raise DropsError(f"Relaxation is limited to {limits.RELAXING_SPINS} spins. Use fewer.")
    return tuple(rates)


@dataclass(frozen=True)
class Model:
    offsets: tuple[float, ...]
    couplings: Mapping[Pair, float]
    kinds: Mapping[Pair, str]
    rates: tuple[tuple[float, float], ...]
    equilibrium: Array | None
    names: tuple[str, ...]

    @property
    def n_spins(self) -> int:
        return len(self.offsets)

    @property
    def dims(self) -> tuple[int, ...]:
        return (2,) * self.n_spins

    def positions(self, spins: Any) -> tuple[int, ...]:
        everyone = range(1, self.n_spins + 1)
        found = checks.spin_positions("spins", everyone if spins is None else spins, everyone)
        if not found:
            raise DropsError("spins is empty. Name at least one spin, or leave it out for all.")
        return found

    def on(self, spins: tuple[int, ...] | None) -> str:
        names = (self.names[spin - 1] if self.names else spin for spin in spins or ())
        return f"on {joined(names)}" if spins else ""

    @cached_property
    def hamiltonian(self) -> Array:
        n = self.dims
        terms = [hertz * total_spin(Z, [spin], n) for spin, hertz in enumerate(self.offsets)]
        for (a, b), hertz in self.couplings.items():
            terms.append(hertz * embedded(pair_coupling(self.kinds[a, b]), [a - 1, b - 1], n))
        return frozen(2 * np.pi * np.sum(terms, axis=0))

    def relaxation(self, start: Array) -> Relaxation | None:
        if not any(r2 for _, r2 in self.rates):
            return None
        collapse = []
        for spin, (r1, r2) in enumerate(self.rates):
            flip = math.sqrt(r1 / 2) * total_spin(RAISING, [spin], self.dims)
            dephase = math.sqrt(2 * r2 - r1) * total_spin(Z, [spin], self.dims)
            collapse += [flip, dagger(flip), dephase]
        equilibrium = self.equilibrium
        if equilibrium is None:
            # A traceless start is an NMR deviation matrix, whose equilibrium is the sum of all Iz.
            is_deviation = abs(np.trace(start)) <= 1e-12 * np.abs(start).max()
            equilibrium = is_deviation * total_spin(Z, range(self.n_spins), self.dims)
        return Relaxation(collapse, equilibrium, sum(max(rates) for rates in self.rates))
