"""Curves that only states have. They come from the input itself, not from its droplets."""

import itertools
from collections.abc import Callable, Collection, Iterator

import numpy as np

from ..._basis.angular import spin_matrices
from ..._core.arrays import Array
from ..._core.units import listed
from ..._drops import measures
from ..._drops.spread import squeezing_of
from ..._inputs.records import HOW_TO_STORE
from ..._scene.curves import Curve, Plot
from ..._scene.scene import Scene
from ..content import Content
from ..kinds import MOST_LEVELS
from ..shown_operator import ShownOperator
from .kind import CurveKind
from .subsystems import collective_spin, leakages, photon_numbers, total_spin_populations

_SOLVER_NOISE = 1e-6
_ALL_POPULATIONS, _LARGEST_POPULATIONS = 256, 64
_MOST_PAIRS = 120
_BLOCH_LINES = 2
"""Up to so many spins, all Bloch components share one axis."""


def subsystems_of(operator: ShownOperator) -> tuple[int, ...]:
    """The kept spins, and those that are only traced out because they are too large to draw."""
    return operator.reading.numbers if operator.keep is None else operator.kept


def _of(operator: ShownOperator, spin: int) -> str:
    return f" of spin {spin}" if len(operator.levels) > 1 else ""


def starts_as_state(operator: ShownOperator) -> bool:
    """Non-Hermitian evolution, and some averages of trajectories, do not keep the trace."""
    drops = operator.plain
    return not drops.why_no_state or (drops.is_hermitian and not drops.at(0).why_no_state)


def _bloch(operator: ShownOperator) -> Iterator[Curve | str]:
    yield from collective_spin(operator)
    for spin, levels in zip(operator.spins, operator.dims, strict=True):
        reduced = operator.drawn.source.reduced(operator.positions([spin]))
        letter, factor = ("σ", 2) if levels == 2 else ("J", 1)
        end = factor * (levels - 1) / 2
        vector = factor * np.einsum("aij,tji->at", spin_matrices(levels), reduced).real
        for axis, values in zip("xyz", vector, strict=True):
            symbol = f"⟨{letter}{axis}⟩"
            yield Curve(
                symbol + _of(operator, spin),
                values,
                family=f"{symbol} of spin",
                row=str(spin),
                axis=letter if len(operator.spins) <= _BLOCH_LINES else symbol,
                limits=(-end, end),
            )
        if len(operator.spins) == 1 and (spread := squeezing_of(reduced)):
            for word, values in zip(("least", "largest"), spread.deviations.T, strict=True):
                yield Curve(f"{word} ΔJ across ⟨J⟩", values, axis="ΔJ")
    yield from leakages(operator)


def _polarization(operator: ShownOperator) -> Iterator[Curve | str]:
    spins = subsystems_of(operator)
    found = measures.populations_of_each(operator.reading.source, operator.positions(spins))
    for spin, populations in zip(spins, found, strict=True):
        if operator.kinds[spin] == "qubit":
            populations = populations[:, :2]
        quanta = np.arange(levels := populations.shape[1])
        limits: tuple[float, float] | None
        if operator.kinds[spin] == "oscillator":
            symbol, noun, weights, limits = "⟨n⟩", "subsystem", 1.0 * quanta, None
        else:
            symbol, noun, factor = "⟨σz⟩" if levels == 2 else "⟨Jz⟩", "spin", 1 + (levels == 2)
            weights = factor * ((levels - 1) / 2 - quanta)
            limits = (weights[-1], weights[0])
        family = f"{symbol} of {noun}"
        name = f"{family} {spin}" if len(operator.levels) > 1 else symbol
        values = populations @ weights
        yield Curve(name, values, family=family, row=str(spin), axis=symbol, limits=limits)
    yield from leakages(operator)
    yield from photon_numbers(operator)


def _populations(operator: ShownOperator) -> Iterator[Curve | str]:
    if operator.of_kind("dicke"):
        yield from total_spin_populations(operator)
        return
    spins = subsystems_of(operator)
    dims = [operator.levels[spin] for spin in spins]
    values = measures.populations(operator.reading.source, operator.positions(spins)).T
    rows: Array = np.arange(len(values))
    if len(rows) > _ALL_POPULATIONS:
        rows = np.sort(np.argsort(-values.max(axis=1), kind="stable")[:_LARGEST_POPULATIONS])
        yield f"The {len(rows)} largest of {len(values):,}."
    for row, digits in zip(rows, np.transpose(np.unravel_index(rows, dims)), strict=True):
        ket = f"|{(',' if max(dims) > 10 else '').join(map(str, digits))}⟩"
        yield Curve(ket, values[row], family="population", row=ket, axis="P", limits=(0, 1))


def _purity(operator: ShownOperator) -> Iterator[Curve]:
    kept = operator.positions(operator.kept)
    yield Curve("purity", measures.purity(operator.reading.source, kept), limits=(0, 1))


def _entropy(operator: ShownOperator) -> Iterator[Curve]:
    def curve(name: str, spins: tuple[int, ...]) -> Curve:
        values = measures.entropy(operator.reading.source, operator.positions(spins))
        # An eigenvalue's error of 1e-6 is one of 2e-5 here.
        return Curve(name, values, axis="S", limits=(0, 1), unit="bit", noise=1e-4)

    yield curve("entropy", operator.kept)
    for spin in operator.kept if len(operator.kept) > 1 else ():
        family = f"entropy of {'spin' if spin in operator.spins else 'subsystem'}"
        yield curve(f"{family} {spin}", (spin,))._replace(family=family, row=str(spin))


def _qubits(operator: ShownOperator) -> list[int]:
    return [spin for spin, levels in zip(operator.spins, operator.dims, strict=True) if levels == 2]


def _concurrence(operator: ShownOperator) -> Iterator[Curve | str]:
    pairs = list(itertools.combinations(_qubits(operator), 2))
    if len(pairs) > _MOST_PAIRS:
        pairs = list(itertools.pairwise(_qubits(operator)))
        yield "Only of neighbours."
    for pair in pairs:
        values = measures.concurrence(operator.drawn.source, operator.positions(pair))
        family, row = "concurrence of spins", f"{pair[0]},{pair[1]}"
        name = f"{family} {row}" if len(operator.levels) > 2 else "concurrence"
        yield Curve(name, values, family=family, row=row, axis="C", limits=(0, 1))


def _kind(
    title: str,
    curves: Callable[[ShownOperator], Iterator[Curve | str]],
    linearity: Callable[[ShownOperator], int],
    *,
    needs_trace: bool = False,
    qubits: int = 0,
    needs: Collection[str] = ("spin", "qubit", "oscillator"),
) -> CurveKind:
    """`curves` may yield notes too. `linearity` is the most spins that they must know together.

    `needs` are the kinds of subsystem that have these curves.
    """

    def why_not_of(operator: ShownOperator) -> str:
        reason = operator.plain.why_no_state
        if reason and (needs_trace or not starts_as_state(operator)):
            return reason
        if operator.reading.origin.is_connected and linearity(operator) > 1:
            return "Connected correlations are no state."
        if not operator.of_kind(*needs):
            return f"It needs a subsystem of the kind {' or '.join(needs)}: see subsystems=."
        if len(_qubits(operator)) < qubits:
            return f"It needs {qubits} spins 1/2."
        return operator.why_unknown(linearity(operator))

    def why_not(content: Content) -> str:
        lack = content.why_no_droplets or (HOW_TO_STORE if content.frames > 1 else "")
        lack = f"It needs a series of states. {lack}".strip()
        reasons = [why_not_of(operator) for operator in content.changing]
        return "" if "" in reasons else next(iter(reasons), lack)

    def plot(content: Content, _: Scene) -> Plot:
        found, notes, lacking = list[Curve](), list[str](), list[str]()
        for operator in content.changing:
            if why_not_of(operator):
                lacking.append(operator.title)
                continue
            if operator.plain.why_no_state:
                notes.append("Not normalised: it does not stay a state of trace 1.")
            for curve in curves(operator):
                if isinstance(curve, str):
                    notes.append(curve)
                else:
                    noise = curve.noise or _SOLVER_NOISE
                    found.append(curve._replace(owner=operator.title, noise=noise))
        notes += [f"None for {listed(lacking)}."] if lacking else []
        return Plot(found, list(dict.fromkeys(notes)))

    return CurveKind(title, plot, why_not)


BLOCH = _kind("Bloch components", _bloch, lambda _: 1, needs=("spin", "qubit", "dicke"))
POLARIZATION = _kind("Each subsystem", _polarization, lambda _: 1)
POPULATIONS = _kind(
    "Populations", _populations, lambda operator: len(operator.kept), needs=MOST_LEVELS
)
PURITY = _kind("Purity", _purity, lambda operator: len(operator.kept), needs_trace=True)
ENTROPY = _kind("Entropy", _entropy, lambda operator: len(operator.kept), needs_trace=True)
CONCURRENCE = _kind("Concurrence", _concurrence, lambda _: 2, needs_trace=True, qubits=2)
