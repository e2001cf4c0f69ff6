"""The numbers that define a spin system, checked, and the matrices that follow from them."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..._basis.labels import joined
from ..._core import checks, limits
from ..._core.arrays import Array, Dims, dagger, frozen
from ..._core.errors import DropsError, warn
from ..._inputs.reading import SpinNames
from .nuclei import gamma_of, levels_of, read_nucleus, typeset
from .operators import COUPLINGS, RAISING, Z, along_z, embedded, pair_coupling, total_spin
from .relaxation import Relaxation

Pair = tuple[int, int]
Chosen = int | str | Sequence[int | str] | None
Spins = tuple[int | str, ...] | None
"""Numbers and nuclei; None is all."""


def read_offsets(offsets: Any) -> tuple[float, ...]:
    if isinstance(offsets, str | Mapping) or not isinstance(offsets, Iterable):
        raise DropsError("offsets lists one frequency in Hz for each spin, such as [0, 50].")
    values = tuple(
        checks.real("Each offset", offset) for offset in checks.ordered("offsets", offsets)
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


def read_kinds(coupling: Any, n_spins: int, nuclei: tuple[str, ...]) -> dict[Pair, str]:
    """The kind of coupling of every pair. Unless stated, it is isotropic between like nuclei."""
    by_pair = isinstance(coupling, Mapping)
    given = _by_pair("coupling", coupling, n_spins) if by_pair else {}
    usual = None if by_pair or coupling is None else checks.choice("coupling", coupling, COUPLINGS)
    kinds = {}
    for a, b in itertools.combinations(range(1, n_spins + 1), 2):
        natural = "isotropic" if nuclei and nuclei[a - 1] == nuclei[b - 1] else "weak"
        kinds[a, b] = checks.choice("coupling", given.get((a, b), usual or natural), COUPLINGS)
    return kinds


def read_spins(spins: Any, name: str = "spins") -> Spins:
    """Read a choice of spins, given by numbers, by nuclei or by both."""
    if spins is None:
        return None
    several = isinstance(spins, Iterable) and not isinstance(spins, str | bytes)
    items = checks.listed(name, spins) if several else (spins,)
    return tuple(
        read_nucleus(item)
        if isinstance(item, str) and not item.strip().isdecimal()
        else checks.integers(name, [item])[0]
        for item in items
    )


def _rates(name: str, given: Any, n_spins: int) -> list[float]:
    times = checks.ordered(name, given) if isinstance(given, Iterable) else [given] * n_spins
    if len(times) != n_spins:
        raise DropsError(f"{name} is one time in seconds, or one for each of the {n_spins} spins.")
    return [
        0.0 if t in (None, math.inf) else 1 / checks.real(name, t, positive=True) for t in times
    ]


def read_rates(t1: Any, t2: Any, dims: Dims) -> tuple[tuple[float, float], ...]:
    """1/T1 and 1/T2 of each spin."""
    rates, n_spins = [], len(dims)
    for r1, r2 in zip(_rates("t1", t1, n_spins), _rates("t2", t2, n_spins), strict=True):
        if 0 < r2 < r1 / 2 * (1 - 1e-12):
            raise DropsError(f"t2 = {1 / r2:g} s exceeds 2·t1 = {2 / r1:g} s. Lower t2.")
        rates.append((r1, max(r2, r1 / 2)))
    if any(r2 for _, r2 in rates) and math.prod(dims) > 2**limits.RELAXING_SPINS:
        raise DropsError(
            f"Relaxation is limited to {limits.RELAXING_SPINS} spins 1/2, or as many levels. Use "
            "fewer."
        )
    return tuple(rates)


def dims_of(nuclei: tuple[str, ...], n_spins: int) -> Dims:
    return tuple(map(levels_of, nuclei)) or (2,) * n_spins


@dataclass(frozen=True)
class Model:
    offsets: tuple[float, ...]
    couplings: Mapping[Pair, float]
    kinds: Mapping[Pair, str]
    rates: tuple[tuple[float, float], ...]
    equilibrium: Array | None
    names: tuple[str, ...]
    nuclei: tuple[str, ...] = ()
    megahertz: float | None = None
    """The field, as the frequency of protons."""
    carriers: Mapping[str, float] = field(default_factory=dict)
    shifts: tuple[float, ...] = ()
    """The shifts in ppm, if the system was stated that way."""
    b1: float = 1.0
    """The factor on every pulse's amplitude."""
    position: float | None = None
    """Of one slice of the sample, from -1 to 1; None is the average."""

    @property
    def n_spins(self) -> int:
        return len(self.offsets)

    @property
    def dims(self) -> Dims:
        return dims_of(self.nuclei, self.n_spins)

    @property
    def gammas(self) -> list[float]:
        return [gamma_of(nucleus) for nucleus in self.nuclei] or [1.0] * self.n_spins

    def _numbers_of(self, spin: int | str) -> list[int]:
        if not isinstance(spin, str):
            return [spin]
        if spin not in self.nuclei:
            cure = (
                f"It has {', '.join(dict.fromkeys(self.nuclei))}."
                if self.nuclei
                else "Give SpinSystem nuclei=."
            )
            raise DropsError(f"This system has no {spin}. {cure}")
        return [place + 1 for place, nucleus in enumerate(self.nuclei) if nucleus == spin]

    @property
    def _elements(self) -> list[str]:
        return [nucleus.lstrip("0123456789") for nucleus in self.nuclei]

    def spins_named(self, word: Any) -> list[int]:
        """Those of that name or element; or I or S of a pair."""
        for names in (self.names, self._elements, "IS"[: self.n_spins] if self.n_spins < 3 else ""):
            if found := [number for number, name in enumerate(names, 1) if name == word]:
                return found
        return []

    @cached_property
    def spin_names(self) -> SpinNames:
        """The names and elements by which an operator's text may call the spins."""
        words = {*self.names, *self._elements}
        return tuple((word, tuple(self.spins_named(word))) for word in sorted(words))

    def called(self, word: Any) -> list[Any]:
        """The spins of that name. Any other word stays, to be read as a number or a nucleus."""
        if word not in (*self.names, "I", "S"):
            return [word]
        if found := self.spins_named(word):
            return found
        cure = f", or one of {', '.join(self.names)}" if self.names else ""
        raise DropsError(f"No spin is called {word} here. Use a spin's number{cure}.")

    def positions(self, spins: Any, name: str = "spins") -> tuple[int, ...]:
        everyone, given = range(1, self.n_spins + 1), read_spins(spins, name)
        numbers = (
            everyone if given is None else [n for spin in given for n in self._numbers_of(spin)]
        )
        found = checks.spin_positions(name, numbers, everyone)
        if not found:
            raise DropsError(f"{name} is empty. Name at least one spin, or leave it out.")
        return found

    def is_mirrored(self, spins: Spins) -> bool:
        """Whether these spins have a negative γ, and so see a spectrometer's phases mirrored."""
        signs = {self.gammas[position] < 0 for position in self.positions(spins)}
        if len(signs) > 1:
            warn(
                [
                    "A Bruker shape acts differently on a positive and a negative γ. This one is "
                    "taken as for the positive. Give each nucleus a pulse of its own."
                ]
            )
        return all(signs)

    def named(self, spins: Spins) -> str:
        return joined(
            typeset(spin) if isinstance(spin, str) else self.names[spin - 1] if self.names else spin
            for spin in spins or ()
        )

    def on(self, spins: Spins) -> str:
        return f"on {self.named(spins)}" if spins else ""

    @property
    def idle(self) -> "Model":
        return replace(self, offsets=(0.0,) * self.n_spins, couplings={})

    @property
    def relaxes(self) -> bool:
        return any(r2 for _, r2 in self.rates)

    def decoupled(self, spins: Any) -> "Model":
        """The same system without the couplings between these spins and the others."""
        if spins is None:
            return self
        chosen = {position + 1 for position in self.positions(spins, "decouple")}
        kept = {pair: j for pair, j in self.couplings.items() if len(chosen & set(pair)) != 1}
        return replace(self, couplings=kept)

    @cached_property
    def hamiltonian(self) -> Array:
        dims = self.dims
        total = np.diag(along_z(self.offsets, dims)).astype(complex)
        for (a, b), hertz in self.couplings.items():
            pair = pair_coupling(self.kinds[a, b], (dims[a - 1], dims[b - 1]))
            total += hertz * embedded(pair, [a - 1, b - 1], dims)
        return frozen(2 * np.pi * total)

    @property
    def thermal(self) -> Array:
        """The deviation from the fully mixed state, in units of a proton's."""
        return np.diag(along_z(self.gammas, self.dims)).astype(complex)

    def relaxation(self, start: Array) -> Relaxation | None:
        if not self.relaxes:
            return None
        collapse = []
        for spin, (r1, r2) in enumerate(self.rates):
            flip = math.sqrt(r1 / 2) * total_spin(RAISING, [spin], self.dims)
            dephase = math.sqrt(max(2 * r2 - r1, 0)) * total_spin(Z, [spin], self.dims)
            collapse += [flip, dagger(flip), dephase]
        equilibrium = self.equilibrium
        if equilibrium is None:
            # A traceless start is an NMR deviation matrix.
            is_deviation = abs(np.trace(start)) <= 1e-12 * np.abs(start).max()
            equilibrium = is_deviation * self.thermal
        return Relaxation(collapse, equilibrium, sum(max(rates) for rates in self.rates))


def idle_model(n_spins: int) -> Model:
    """Spins 1/2 with no offsets, couplings or relaxation."""
    offsets, kinds = read_offsets([0] * n_spins), read_kinds(None, n_spins, ())
    return Model(offsets, {}, kinds, ((0.0, 0.0),) * n_spins, None, ())
