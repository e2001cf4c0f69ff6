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
from ..subject import Subject
from .kind import CurveKind
from .subsystems import collective_spin, leakages, photon_numbers, total_spin_populations

_SOLVER_NOISE = 1e-6
_ALL_POPULATIONS, _LARGEST_POPULATIONS = 256, 64
_MOST_PAIRS = 120
_BLOCH_LINES = 2
"""Up to so many spins, all Bloch components share one axis."""


def subsystems_of(subject: Subject) -> tuple[int, ...]:
    """The kept spins, and those that are only traced out because they are too large to draw."""
    return subject.reading.numbers if subject.keep is None else subject.kept


def _of(subject: Subject, spin: int) -> str:
    return f" of spin {spin}" if len(subject.levels) > 1 else ""


def starts_as_state(subject: Subject) -> bool:
    """Non-Hermitian evolution, and some averages of trajectories, do not keep the trace."""
    drops = subject.plain
    return not drops.why_no_state or (drops.is_hermitian and not drops.at(0).why_no_state)


def _bloch(subject: Subject) -> Iterator[Curve | str]:
    yield from collective_spin(subject)
    for spin, levels in zip(subject.spins, subject.dims, strict=True):
        reduced = subject.drawn.source.reduced(subject.positions([spin]))
        letter, factor = ("σ", 2) if levels == 2 else ("J", 1)
        end = factor * (levels - 1) / 2
        vector = factor * np.einsum("aij,tji->at", spin_matrices(levels), reduced).real
        for axis, values in zip("xyz", vector, strict=True):
            symbol = f"⟨{letter}{axis}⟩"
            yield Curve(
                symbol + _of(subject, spin),
                values,
                family=f"{symbol} of spin",
                row=str(spin),
                axis=letter if len(subject.spins) <= _BLOCH_LINES else symbol,
                limits=(-end, end),
            )
        if len(subject.spins) == 1 and (spread := squeezing_of(reduced)):
            for word, values in zip(("least", "largest"), spread.deviations.T, strict=True):
                yield Curve(f"{word} ΔJ across ⟨J⟩", values, axis="ΔJ")
    yield from leakages(subject)


def _polarization(subject: Subject) -> Iterator[Curve | str]:
    spins = subsystems_of(subject)
    found = measures.populations_of_each(subject.reading.source, subject.positions(spins))
    for spin, populations in zip(spins, found, strict=True):
        if subject.kinds[spin] == "qubit":
            populations = populations[:, :2]
        quanta = np.arange(levels := populations.shape[1])
        limits: tuple[float, float] | None
        if subject.kinds[spin] == "oscillator":
            symbol, noun, weights, limits = "⟨n⟩", "subsystem", 1.0 * quanta, None
        else:
            symbol, noun, factor = "⟨σz⟩" if levels == 2 else "⟨Jz⟩", "spin", 1 + (levels == 2)
            weights = factor * ((levels - 1) / 2 - quanta)
            limits = (weights[-1], weights[0])
        family = f"{symbol} of {noun}"
        name = f"{family} {spin}" if len(subject.levels) > 1 else symbol
        values = populations @ weights
        yield Curve(name, values, family=family, row=str(spin), axis=symbol, limits=limits)
    yield from leakages(subject)
    yield from photon_numbers(subject)


def _populations(subject: Subject) -> Iterator[Curve | str]:
    if subject.of_kind("dicke"):
        yield from total_spin_populations(subject)
        return
    spins = subsystems_of(subject)
    dims = [subject.levels[spin] for spin in spins]
    values = measures.populations(subject.reading.source, subject.positions(spins)).T
    rows: Array = np.arange(len(values))
    if len(rows) > _ALL_POPULATIONS:
        rows = np.sort(np.argsort(-values.max(axis=1), kind="stable")[:_LARGEST_POPULATIONS])
        yield f"The {len(rows)} largest of {len(values):,}."
    for row, digits in zip(rows, np.transpose(np.unravel_index(rows, dims)), strict=True):
        ket = f"|{(',' if max(dims) > 10 else '').join(map(str, digits))}⟩"
        yield Curve(ket, values[row], family="population", row=ket, axis="P", limits=(0, 1))


def _purity(subject: Subject) -> Iterator[Curve]:
    kept = subject.positions(subject.kept)
    yield Curve("purity", measures.purity(subject.reading.source, kept), limits=(0, 1))


def _entropy(subject: Subject) -> Iterator[Curve]:
    def curve(name: str, spins: tuple[int, ...]) -> Curve:
        values = measures.entropy(subject.reading.source, subject.positions(spins))
        # An eigenvalue's error of 1e-6 is one of 2e-5 here.
        return Curve(name, values, axis="S", limits=(0, 1), unit="bit", noise=1e-4)

    yield curve("entropy", subject.kept)
    for spin in subject.kept if len(subject.kept) > 1 else ():
        family = f"entropy of {'spin' if spin in subject.spins else 'subsystem'}"
        yield curve(f"{family} {spin}", (spin,))._replace(family=family, row=str(spin))


def _qubits(subject: Subject) -> list[int]:
    return [spin for spin, levels in zip(subject.spins, subject.dims, strict=True) if levels == 2]


def _concurrence(subject: Subject) -> Iterator[Curve | str]:
    pairs = list(itertools.combinations(_qubits(subject), 2))
    if len(pairs) > _MOST_PAIRS:
        pairs = list(itertools.pairwise(_qubits(subject)))
        yield "Only of neighbours."
    for pair in pairs:
        values = measures.concurrence(subject.drawn.source, subject.positions(pair))
        family, row = "concurrence of spins", f"{pair[0]},{pair[1]}"
        name = f"{family} {row}" if len(subject.levels) > 2 else "concurrence"
        yield Curve(name, values, family=family, row=row, axis="C", limits=(0, 1))


def _kind(
    title: str,
    curves: Callable[[Subject], Iterator[Curve | str]],
    linearity: Callable[[Subject], int],
    *,
    needs_trace: bool = False,
    qubits: int = 0,
    needs: Collection[str] = ("spin", "qubit", "oscillator"),
) -> CurveKind:
    """`curves` may yield notes too. `linearity` is the most spins that they must know together.

    `needs` are the kinds of subsystem that have these curves.
    """

    def why_not_of(subject: Subject) -> str:
        reason = subject.plain.why_no_state
        if reason and (needs_trace or not starts_as_state(subject)):
            return reason
        if subject.reading.origin.is_connected and linearity(subject) > 1:
            return "Connected correlations are no state."
        if not subject.of_kind(*needs):
            return f"It needs a subsystem of the kind {' or '.join(needs)}: see subsystems=."
        if len(_qubits(subject)) < qubits:
            return f"It needs {qubits} spins 1/2."
        return subject.why_unknown(linearity(subject))

    def why_not(content: Content) -> str:
        lack = content.why_no_droplets or (HOW_TO_STORE if content.frames > 1 else "")
        lack = f"It needs a series of states. {lack}".strip()
        reasons = [why_not_of(entry.subject) for entry in content.changing]
        return "" if "" in reasons else next(iter(reasons), lack)

    def plot(content: Content, _: Scene) -> Plot:
        found, notes, lacking = list[Curve](), list[str](), list[str]()
        for entry in content.changing:
            if why_not_of(entry.subject):
                lacking.append(entry.title)
                continue
            if entry.subject.plain.why_no_state:
                notes.append("Not normalised: it does not stay a state of trace 1.")
            for curve in curves(entry.subject):
                if isinstance(curve, str):
                    notes.append(curve)
                else:
                    noise = curve.noise or _SOLVER_NOISE
                    found.append(curve._replace(owner=entry.title, noise=noise))
        notes += [f"None for {listed(lacking)}."] if lacking else []
        return Plot(found, list(dict.fromkeys(notes)))

    return CurveKind(title, plot, why_not)


BLOCH = _kind("Bloch components", _bloch, lambda _: 1, needs=("spin", "qubit", "dicke"))
POLARIZATION = _kind("Each subsystem", _polarization, lambda _: 1)
POPULATIONS = _kind(
    "Populations", _populations, lambda subject: len(subject.kept), needs=MOST_LEVELS
)
PURITY = _kind("Purity", _purity, lambda subject: len(subject.kept), needs_trace=True)
ENTROPY = _kind("Entropy", _entropy, lambda subject: len(subject.kept), needs_trace=True)
CONCURRENCE = _kind("Concurrence", _concurrence, lambda _: 2, needs_trace=True, qubits=2)
