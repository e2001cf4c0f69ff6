"""A ladder of puzzles, from one pulse to a CNOT made of a coupling."""

from typing import Any, NamedTuple

from .._core import checks
from .._dynamics.system.spin_system import SpinSystem
from .exercise import Exercise


class Puzzle(NamedTuple):
    title: str
    task: str
    solution: str
    hints: list[str]
    arguments: dict[str, Any]
    """Of its Exercise. The system is given by the arguments of its SpinSystem."""


def _puzzle(title: str, task: str, solution: str, *hints: str, **arguments: Any) -> Puzzle:
    return Puzzle(title, task, solution, list(hints), arguments)


_PAIR = {"offsets": [0, 0], "couplings": {(1, 2): 10}}
_ONE_PULSE = {"start": "I1z", "max_pulses": 1, "palette": "pulses"}
_BELL = "(|00> + |11>)/sqrt(2)"

PUZZLES = (
    _puzzle(
        "One pulse",
        "Tip the spin from z to x.",
        "90y",
        "The red lobe points along the magnetisation.",
        "The axis of a pulse stands at right angles to both the start and the target.",
        target="I1x",
        **_ONE_PULSE,
    ),
    _puzzle(
        "The right hand",
        "Tip the spin from z to +y.",
        "90-x",
        "With your right thumb along the axis, your fingers show the turn.",
        "A pulse about +x takes z to −y.",
        target="I1y",
        **_ONE_PULSE,
    ),
    _puzzle(
        "Inversion",
        "Turn the spin upside down.",
        "180x",
        "Any axis in the plane will do.",
        target="-I1z",
        **_ONE_PULSE,
    ),
    _puzzle(
        "Any angle",
        "Stop half way between z and x.",
        "45y",
        "Add a pulse, and then drag or type its angle.",
        target="(I1z + I1x)/sqrt(2)",
        **_ONE_PULSE,
    ),
    _puzzle(
        "A selective pulse",
        "Invert spin 2, and leave spin 1 alone.",
        "180x[2]",
        'Add a pulse, and then choose its spin in the row "On".',
        target="I1z - I2z",
        **_ONE_PULSE | {"start": "I1z + I2z"},
    ),
    _puzzle(
        "A turn about z",
        "Turn both spins by 90° about z, with pulses in the plane that act on both.",
        "90-x, 90y, 90x",
        "Bring z into the plane, turn about where it lies then, and bring it back.",
        "The third pulse undoes the first.",
        target="I1y - I2x",
        start="I1x + I2y",
        max_pulses=3,
        palette=["90x[1,2]", "90y[1,2]", "90-x[1,2]", "90-y[1,2]"],
    ),
    _puzzle(
        "Precession",
        "Let the offset take the spin from x to y.",
        "12.5ms",
        "An offset of 20 Hz makes a whole turn in 50 ms.",
        target="I1y",
        start="I1x",
        system={"offsets": [20]},
        max_duration=0.02,
        palette="delays",
    ),
    _puzzle(
        "Antiphase",
        "Let the coupling move all of spin 1's droplet onto the pair.",
        "1/(2J)",
        "I1x turns into 2 I1y I2z by the angle π J t.",
        target="2 I1y I2z",
        start="I1x",
        system=_PAIR,
        max_duration=0.06,
        palette="delays",
    ),
    _puzzle(
        "Coherence transfer",
        "Hand the antiphase coherence from spin 1 to spin 2.",
        "90y",
        "One pulse on both spins takes x to −z, and z to x.",
        target="-2 I1z I2x",
        **_ONE_PULSE | {"start": "2 I1x I2z"},
    ),
    _puzzle(
        "A refocused echo",
        "Make antiphase coherence again, although the offset now turns spin 1.",
        "1/(4J), 180x, 1/(4J)",
        "A 180° pulse half way undoes what the offset has done.",
        "The coupling goes on if the pulse flips both spins.",
        target="2 I1y I2z",
        start="I1x",
        system=_PAIR | {"offsets": [17, -29]},
        max_pulses=1,
        max_duration=0.05,
        palette=["180x", "180y", "1/(4J)"],
    ),
    _puzzle(
        "Decoupling",
        "Let the offset take spin 1 to y, as if there were no coupling.",
        "1/(4J), 180x[2], 1/(4J)",
        "The offset needs 50 ms for that.",
        "Flip spin 2 half way, and the coupling runs backwards.",
        target="I1y",
        start="I1x",
        system=_PAIR | {"offsets": [5, 0]},
        max_pulses=1,
        palette=["180x[2]", "1/(4J)"],
    ),
    _puzzle(
        "INEPT",
        "Pass the proton's polarisation to the carbon, as antiphase coherence.",
        "90x[1], 1/(4J), 180x, 1/(4J), 90y[1], 90x[2]",
        "Excite the proton, and make antiphase coherence with a refocused echo.",
        "Turn the proton to z, and the carbon into the plane.",
        "If only the sign is wrong, reverse the phase of the last pulse.",
        target="-2 I1z I2y",
        start="I1z",
        system={"offsets": [60, -40], "couplings": {(1, 2): 140}, "nuclei": ["1H", "13C"]},
        max_pulses=4,
        max_duration=1 / 280,
        palette=["pulses", "delays"],
    ),
    _puzzle(
        "In phase",
        "Move the magnetisation all the way from spin 1 to spin 2.",
        "90-x, 1/(2J), 90y, 1/(2J)",
        "Go by way of antiphase coherence on spin 1, and then on spin 2.",
        "A second delay brings that back in phase.",
        target="I2y",
        start="I1z",
        system=_PAIR,
        max_pulses=2,
        max_duration=0.1,
    ),
    _puzzle(
        "A purge",
        "Destroy the magnetisation of spin 2, and keep that of spin 1.",
        "90x[2], grad 100",
        "No rotation changes a droplet's size, but a gradient wipes out what lies in the plane.",
        target="I1z",
        start="I1z + I2z",
        max_pulses=1,
        palette=["pulses", "gradients"],
    ),
    _puzzle(
        "Double quantum",
        "Make a coherence of order ±2.",
        "90x, 1/(2J), 90-x",
        "Make antiphase coherence on both spins.",
        "Then turn the z factors into the plane, and leave the x factors.",
        target="2 I1x I2y + 2 I1y I2x",
        start="I1z + I2z",
        system=_PAIR,
        max_pulses=2,
        max_duration=0.05,
    ),
    _puzzle(
        "Superposition",
        "Take |0⟩ to (|0⟩ + i|1⟩)/√2.",
        "H, S",
        "H takes z to x. S is a quarter turn about z.",
        target="(|0> + i|1>)/sqrt(2)",
        start="|0>",
        max_pulses=2,
        palette="gates",
    ),
    _puzzle(
        "A Bell state",
        "Entangle two qubits: make (|00⟩ + |11⟩)/√2.",
        "H[1], CNOT[1,2]",
        "Put the control into a superposition first.",
        target=_BELL,
        start="|00>",
        max_pulses=2,
        palette="gates",
    ),
    _puzzle(
        "GHZ",
        "Make (|000⟩ + |111⟩)/√2.",
        "H[1], CNOT[1,2], CNOT[1,3]",
        "Begin with a Bell state, and watch the pair's droplet change as the third qubit joins.",
        target="(|000> + |111>)/sqrt(2)",
        start="|000>",
        max_pulses=3,
        palette="gates",
    ),
    _puzzle(
        "SWAP from CNOTs",
        "Exchange two qubits, whatever their state. The droplets now show the gate itself.",
        "CNOT[1,2], CNOT[2,1], CNOT[1,2]",
        "Let control and target take turns.",
        target="SWAP",
        n_spins=2,
        max_pulses=3,
        palette="CNOT",
    ),
    _puzzle(
        "CZ from a coupling",
        "Perform the gate CZ with pulses and a delay.",
        "1/(2J), 90-z",
        "A delay of 1/(2J) gives CZ, apart from a quarter turn of both spins about z.",
        'Type "-z" as the phase of a pulse, or make that turn from three pulses.',
        target="CZ",
        system=_PAIR,
        max_pulses=3,
        max_duration=0.05,
    ),
    _puzzle(
        "CNOT from a coupling",
        "Perform a CNOT with spin 1 as the control.",
        "90-y[2], 1/(2J), 90-z, 90y[2]",
        "A CNOT is a CZ in which the target's z has become x.",
        "Turn spin 2 from x to z, perform CZ, and turn it back.",
        target="CNOT[1,2]",
        system=_PAIR,
        max_pulses=5,
        max_duration=0.05,
    ),
)


def number_of(which: int | str) -> int:
    if not isinstance(which, str):
        return checks.integer("The puzzle's number", which, 1, len(PUZZLES))
    titles = [puzzle.title.lower() for puzzle in PUZZLES]
    return titles.index(checks.choice("The puzzle's title", which, titles)) + 1


def exercise_of(number: int) -> Exercise:
    title, task, _, hints, given = PUZZLES[number - 1]
    arguments = dict(given)
    system = SpinSystem(**arguments.pop("system")) if "system" in given else None
    prompt = f"Puzzle {number} of {len(PUZZLES)}: {title}. {task}"
    name = f"puzzle_{number}"
    return Exercise(system=system, prompt=prompt, hints=hints, name=name, **arguments)
