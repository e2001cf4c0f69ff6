"""Ready-made states, operators, experiments and puzzles."""

import itertools
import math

import numpy as np

from ._core import checks, limits
from ._core.arrays import Array
from ._core.checks import suggests_keywords
from ._dynamics.results.run import Run
from ._dynamics.steps.basic import Delay, Evolve, Filter
from ._dynamics.steps.pulses import Pulse
from ._dynamics.system.operators import COUPLINGS, pair_coupling
from ._dynamics.system.spin_system import SpinSystem
from ._exercises import puzzles
from ._exercises.exercise import Exercise
from ._inputs.operands import operator

__all__ = [
    "bell",
    "cosy",
    "coupling_hamiltonian",
    "dept",
    "double_quantum",
    "double_quantum_filter",
    "ghz",
    "hsqc",
    "inept",
    "kitaev_honeycomb",
    "puzzle",
    "puzzle_solution",
    "puzzle_titles",
    "selective_inversion",
    "spin_echo",
    "teleportation",
    "tocsy",
    "triple_quantum",
    "triple_quantum_sequence",
    "w_state",
    "zero_quantum",
]

_BELL = {"phi+": (1, 0, 0, 1), "phi-": (1, 0, 0, -1), "psi+": (0, 1, 1, 0), "psi-": (0, 1, -1, 0)}


@suggests_keywords
def bell(name: str = "phi+") -> Array:
    """The ket "phi+", "phi-", "psi+" or "psi-" (the singlet).

    >>> w = dw.DropsWidget(dw.examples.bell("psi-"))
    """
    return np.array(
        [sign / math.sqrt(2) for sign in _BELL[checks.choice("name", name, _BELL)]], complex
    )


def _even_superposition(n_spins: int, indices: list[int]) -> Array:
    ket = np.zeros(2**n_spins, dtype=complex)
    ket[indices] = len(indices) ** -0.5
    return ket


def _ket_length(n_spins: int) -> int:
    return checks.integer("n_spins", n_spins, 2, limits.ENTRIES.bit_length() - 1)


@suggests_keywords
def ghz(n_spins: int = 3) -> Array:
    """The ket (|0...0> + |1...1>)/√2.

    >>> w = dw.DropsWidget(dw.examples.ghz(4))
    """
    return _even_superposition(_ket_length(n_spins), [0, -1])


@suggests_keywords
def w_state(n_spins: int = 3) -> Array:
    """The even superposition of the kets with one spin down.

    >>> w = dw.DropsWidget(dw.examples.w_state(4))
    """
    return _even_superposition(n_spins, [1 << spin for spin in range(_ket_length(n_spins))])


def _coherence(product: str, axis: str, n_spins: int) -> Array:
    """The Hermitian x or y part of a product of raising and lowering operators."""
    matrix = operator(product, n_spins)
    matrix = matrix if checks.choice("axis", axis, ("x", "y")) == "x" else -1j * matrix
    return np.asarray((matrix + matrix.conj().T) / 2)


@suggests_keywords
def zero_quantum(axis: str = "x", *, n_spins: int = 2) -> Array:
    """ZQx = I1x I2x + I1y I2y, or ZQy = I1y I2x - I1x I2y.

    >>> w = dw.DropsWidget(dw.examples.zero_quantum("y"))
    """
    return _coherence("I1p I2m", axis, n_spins)


@suggests_keywords
def double_quantum(axis: str = "x", *, n_spins: int = 2) -> Array:
    """DQx = I1x I2x - I1y I2y, or DQy = I1x I2y + I1y I2x.

    >>> w = dw.DropsWidget(dw.examples.double_quantum("y"))
    """
    return _coherence("I1p I2p", axis, n_spins)


@suggests_keywords
def triple_quantum(axis: str = "x", *, n_spins: int = 3) -> Array:
    """TQx or TQy, where TQx + i TQy = I1p I2p I3p.

    >>> w = dw.DropsWidget(dw.examples.triple_quantum("y"))
    """
    return _coherence("I1p I2p I3p", axis, n_spins)


@suggests_keywords
def coupling_hamiltonian(kind: str = "weak", *, coupling: float = 1.0) -> Array:
    """The "weak", "isotropic", "planar" or "dipolar" coupling of two spins, for J in Hz.

    >>> w = dw.DropsWidget(dw.examples.coupling_hamiltonian("dipolar"))
    """
    kind = checks.choice("kind", kind, COUPLINGS)
    return 2 * np.pi * checks.real("coupling", coupling) * pair_coupling(kind)


def _antiphase_time(coupling: float) -> float:
    return 1 / (2 * checks.real("coupling", coupling, positive=True))


@suggests_keywords
def triple_quantum_sequence(*, coupling: float = 10.0) -> Run:
    """The paper's experiment: 90°x, 1/(2J), 90°y on three equally coupled spins.

    >>> w = dw.DropsWidget(dw.examples.triple_quantum_sequence())
    """
    system = SpinSystem([0, 0, 0], dict.fromkeys([(1, 2), (1, 3), (2, 3)], coupling))
    first, second = (Pulse(90, phase, amplitude=10e3, isolated=True) for phase in "xy")
    return system.run("I1z + I2z + I3z", [first, Delay(_antiphase_time(coupling)), second])


@suggests_keywords
def spin_echo(*, offset: float = 20.0, delay: float = 0.02) -> Run:
    """90°x, delay, 180°y, delay on one spin: Iz ends as -Iy, whatever the offset.

    >>> w = dw.DropsWidget(dw.examples.spin_echo(offset=5))
    """
    steps = [Pulse(90, "x"), Delay(delay), Pulse(180, "y"), Delay(delay)]
    return SpinSystem([offset]).run("I1z", steps)


@suggests_keywords
def inept(*, coupling: float = 140.0) -> Run:
    """Polarisation transfer from ¹H to ¹³C: I1z ends as -2 I1z I2y.

    >>> w = dw.DropsWidget(dw.examples.inept())
    """
    system = SpinSystem([60, -40], {(1, 2): coupling}, names=["¹H", "¹³C"])
    half = Delay(_antiphase_time(coupling) / 2)
    steps = [Pulse(90, "x", 1), half, Pulse(180, "x"), half, Pulse(90, "y", 1), Pulse(90, "x", 2)]
    return system.run("I1z", steps)


def _two_spins(coupling: float) -> SpinSystem:
    return SpinSystem([45, -30], {(1, 2): coupling})


@suggests_keywords
def cosy(*, delay: float = 0.025, coupling: float = 10.0) -> Run:
    """One increment of COSY, 90°x, delay, 90°x, followed for spin 1.

    >>> w = dw.DropsWidget(dw.examples.cosy())
    """
    return _two_spins(coupling).run("I1z", [Pulse(90, "x"), Delay(delay), Pulse(90, "x")])


@suggests_keywords
def tocsy(*, mixing_time: float = 0.05, coupling: float = 10.0) -> Run:
    """Isotropic mixing, which carries I1x over to I2x in the time 1/(2J).

    >>> w = dw.DropsWidget(dw.examples.tocsy())
    """
    mixing = coupling_hamiltonian("isotropic", coupling=coupling)
    steps = [Pulse(90, "y", 1), Evolve(mixing, mixing_time, label="mixing")]
    return _two_spins(coupling).run("I1z", steps)


@suggests_keywords
def double_quantum_filter(*, coupling: float = 10.0) -> Run:
    """Make double-quantum coherence, keep only that, and turn it into antiphase signal.

    >>> w = dw.DropsWidget(dw.examples.double_quantum_filter())
    """
    half = Delay(_antiphase_time(coupling) / 2)
    excite = [Pulse(90, "x"), half, Pulse(180, "x"), half, Pulse(90, "x")]
    return _two_spins(coupling).run("I1z + I2z", [*excite, Filter([2, -2]), Pulse(90, "x")])


def _carbon_with_protons(protons: int, coupling: float) -> SpinSystem:
    couplings = {(spin, protons + 1): coupling for spin in range(1, protons + 1)}
    shifts, carriers = [*[4.2] * protons, 55], {"1H": 4.1, "13C": 54.5}
    return SpinSystem(
        None,
        couplings,
        nuclei=[*["1H"] * protons, "13C"],
        shifts=shifts,
        field=600,
        carriers=carriers,
    )


@suggests_keywords
def hsqc(*, t1: float = 0.0, coupling: float = 145.0) -> Run:
    """One increment of HSQC on a CH group, selected by gradients of 80 and 20.1.

    >>> w = dw.DropsWidget(dw.examples.hsqc())
    """
    system = _carbon_with_protons(1, coupling)
    half = f"{checks.real('t1', t1, low=0) / 2}s"
    evolution = f"{half}, 180x[1H], {half}" if t1 else "180x[1H]"
    echo = "1/(4J), 180x, 1/(4J)"
    there, back = f"90x[1H], {echo}, together(90y[1H], 90x[13C])", f"90x, {echo}"
    return system.run(system.equilibrium, f"{there}, {evolution}, grad 80, {back}, grad 20.1")


@suggests_keywords
def dept(angle: float = 135.0, *, protons: int = 1, coupling: float = 145.0) -> Run:
    """DEPT on CH, CH₂ or CH₃, from the protons' magnetisation. At 135°, CH₂ is negative.

    >>> w = dw.DropsWidget(dw.examples.dept(90))
    """
    system = _carbon_with_protons(checks.integer("protons", protons, 1, 3), coupling)
    start = " + ".join(f"I{spin}z" for spin in range(1, protons + 1))
    edit = f"together({checks.real('angle', angle)}y[1H], 180x[13C])"
    steps = f"90x[1H], 1/(2J), together(180x[1H], 90x[13C]), 1/(2J), {edit}, 1/(2J)"
    return system.run(start, steps)


@suggests_keywords
def selective_inversion(*, shape: str = "iburp2", duration: float = 0.02) -> Run:
    """A shaped pulse inverts the first of two protons, and leaves the other alone.

    >>> w = dw.DropsWidget(dw.examples.selective_inversion())
    """
    system = SpinSystem(nuclei=["1H"] * 2, shifts=[3.0, 2.0], field=400)
    pulse = Pulse(180, shape=shape, duration=duration, offset=system.offsets[0])
    return system.run(system.equilibrium, [pulse])


@suggests_keywords
def teleportation(*, theta: float = 60.0, phi: float = 45.0) -> Run:
    """Up to the measurement of spins 1 and 2. Spin 1 starts at these angles, in degrees.

    >>> w = dw.DropsWidget(dw.examples.teleportation())
    """
    polar, azimuth = (math.radians(checks.real(n, a)) for n, a in (("theta", theta), ("phi", phi)))
    message = [math.cos(polar / 2), np.exp(1j * azimuth) * math.sin(polar / 2)]
    start = np.kron(message, [1, 0, 0, 0])
    return SpinSystem([0] * 3).run(start, "H[2], CNOT[2,3], CNOT[1,2], H[1]")


@suggests_keywords
def kitaev_honeycomb(rows: int = 3, columns: int = 8) -> tuple[str, list[tuple[float, float]]]:
    """Kitaev's Hamiltonian on zigzag rows of spins, as text, and the spins' positions.

    >>> text, positions = dw.examples.kitaev_honeycomb(2, 4)

    Bonds along a row alternate between xx and yy, and those between rows are zz.
    """
    checks.integer(
        "rows", rows, 1, limits.SPINS // checks.integer("columns", columns, 2, limits.SPINS)
    )
    bonds, positions = [], []
    for row, column in itertools.product(range(rows), range(columns)):
        spin, is_low = row * columns + column + 1, (row + column) % 2 == 1
        positions.append((column * math.sqrt(3) / 2, -1.5 * row - 0.5 * is_low))
        if column + 1 < columns:
            axis = "xy"[is_low]
            bonds.append(f"I{spin}{axis} I{spin + 1}{axis}")
        if is_low and row + 1 < rows:
            bonds.append(f"I{spin}z I{spin + columns}z")
    return " + ".join(bonds), positions


def puzzle_titles() -> list[str]:
    """In the order of the ladder, which begins at number 1.

    >>> dw.examples.puzzle_titles()[0]
    'One pulse'
    """
    return [one.title for one in puzzles.PUZZLES]


def puzzle(which: int | str) -> Exercise:
    """A puzzle to solve in the widget's editor, by its number or its title.

    >>> exercise = dw.examples.puzzle("INEPT")
    """
    return puzzles.exercise_of(puzzles.number_of(which))


def puzzle_solution(which: int | str) -> str:
    """One sequence that solves it, as text.

    >>> dw.examples.puzzle_solution(1)
    '90y'
    """
    return puzzles.PUZZLES[puzzles.number_of(which) - 1].solution
