"""A student's steps, played in the question's system."""

from dataclasses import replace
from typing import Any

from .._core import limits
from .._core.arrays import peak, without_noise
from .._core.errors import DropsError
from .._drops.decompose import decompose
from .._dynamics.results.circuit import Circuit
from .._dynamics.results.playback import Experiment, Playback
from .._dynamics.results.run import Run
from .._dynamics.steps.basic import Step
from .._dynamics.steps.notation import read_steps
from .._inputs.adapters import circuit_of
from .._inputs.circuits import PlainCircuit
from .._inputs.text.symbols import Values
from .case import Case
from .problem import Attempt

_CURE = "Answer with a list of steps, or with text such as '90x, 10ms' or 'H[1], CNOT[1,2]'."


def are_steps(answer: Any) -> bool:
    """Text is not told apart here."""
    items = answer if isinstance(answer, list | tuple) else [answer]
    return not items or any(isinstance(item, Step | Run) for item in items)


def _gates_of(circuit: PlainCircuit) -> tuple[Step, ...]:
    """The circuit's gates, without its stated global phase, which no gate has made."""
    experiment = Circuit(replace(circuit, phase=1)).experiment
    if experiment is None:
        raise DropsError(f"A circuit may have {limits.EDITED_QUBITS} qubits here.")
    return experiment.steps


def steps_in(answer: Any, case: Case, values: Values) -> tuple[Step, ...]:
    assert case.rules is not None
    if isinstance(answer, Run):
        return answer.steps
    if (circuit := circuit_of(answer)) is not None:
        return _gates_of(circuit)
    if not isinstance(answer, str | list | tuple | Step):
        raise DropsError(_CURE)
    try:
        return read_steps(answer, case.rules.model, None, values)
    except DropsError as error:
        if case.rules.is_circuit:  # The general advice is about pulses.
            cause = str(error).partition(" Steps look like")[0].partition(" Spins go in")[0]
            raise DropsError(f"{cause} Circuits look like H[1], CNOT[1,2].") from None
        raise DropsError(f"{error} {_CURE}" if isinstance(answer, str) else str(error)) from None


def play(steps: tuple[Step, ...], case: Case, earlier: Playback | None = None) -> Playback:
    assert case.rules is not None
    case.rules.check(steps)
    return Playback(Experiment(case.rules.model, case.blank.experiment.start, steps), earlier)


def outcome(playback: Playback, case: Case) -> Attempt:
    """A question with no start asks for the propagator."""
    result = playback.propagator if case.start is None else playback.final_state
    result = without_noise(result, peak(playback.start))
    return Attempt(decompose(result, dims=case.target.dims), playback)
