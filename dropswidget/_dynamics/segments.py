"""What one step does to a particular spin system."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._basis.labels import joined
from .._core import limits
from .._core.arrays import Array, peak, without_noise
from .._core.units import with_prefix
from .._inputs.operands import matrix_of
from .._inputs.reading import PLAIN, Origin
from .model import Model
from .operators import coherence_orders, embedded, total_spin
from .solvers import Relaxation
from .steps import Delay, Evolve, Filter, Gate, Pulse, Step, axis_of
from .unitary import Generator, check_hamiltonian, logarithm

FEWEST_FRAMES = 24
FRAMES_PER_TURN = 16


@dataclass
class Segment:
    kind: str
    """How the diagram draws it: pulse, delay, block or filter."""
    label: str
    detail: str = ""
    duration: float = 0.0
    action: Array | None = None
    """G in U = exp(-i G), for the whole step."""
    mask: Array | None = None
    relaxation: Relaxation | None = None
    most_frames: int = limits.STEP_FRAMES
    origin: Origin = PLAIN

    @cached_property
    def generator(self) -> Generator:
        assert self.action is not None
        return Generator(self.action)

    @property
    def wanted_frames(self) -> int:
        """Enough for the fastest motion, before the limit applies."""
        if self.action is None:
            return 1
        decay = self.relaxation.rate * self.duration if self.relaxation else 0.0
        turns = max(self.generator.spread, decay) / (2 * np.pi)
        return max(FEWEST_FRAMES, math.ceil(min(turns, 1e9) * FRAMES_PER_TURN - 1e-9))

    @property
    def fractions(self) -> Array:
        """How far through the step each of its frames is."""
        count = min(self.wanted_frames, self.most_frames)
        return np.arange(1, count + 1) / count

    def advanced(self, state: Array, fractions: Array) -> Array:
        if self.action is None:
            return without_noise(state * self.mask, peak(state))[None]
        if self.relaxation:
            hamiltonian = self.action / self.duration
            return np.array(
                list(self.relaxation.states(state, hamiltonian, fractions * self.duration))
            )
        return self.generator.evolved(state, fractions)

    @property
    def why_no_hamiltonian(self) -> str:
        if self.action is None:
            return "A filter has no Hamiltonian."
        return "" if self.duration else "This step takes no time, so it has no Hamiltonian."

    @property
    def why_no_propagator(self) -> str:
        if self.action is None:
            return "A filter is not unitary, so there is no propagator."
        return "Relaxation is not unitary, so there is no propagator." if self.relaxation else ""


def _on(spins: tuple[int, ...] | None, model: Model) -> str:
    return joined(model.names[spin - 1] if model.names else spin for spin in spins or ())


def _pulse(pulse: Pulse, model: Model, scan: int) -> Segment:
    phase = pulse.phases[scan % len(pulse.phases)]
    spin = total_spin(axis_of(phase), model.positions(pulse.spins), model.n_spins)
    action = math.radians(pulse.angle) * spin
    if not pulse.isolated:
        action = action + model.hamiltonian * pulse.duration
    name = phase.replace("-", "−") if isinstance(phase, str) else f"φ={phase:g}°"
    length = with_prefix(pulse.duration, "s") if pulse.duration else ""
    detail = " ".join(
        filter(None, [f"on {_on(pulse.spins, model)}" if pulse.spins else "", length])
    )
    return Segment("pulse", f"{pulse.angle:.4g}° {name}", detail, pulse.duration, action)


def segment_of(
    step: Step, model: Model, scan: int, relaxation: Relaxation | None, beside: Origin
) -> Segment:
    length = with_prefix(step.duration, "s") if step.duration else ""
    if isinstance(step, Pulse):
        segment = _pulse(step, model, scan)
    elif isinstance(step, Delay):
        action = model.hamiltonian * step.duration
        segment = Segment("delay", length or "0 s", "", step.duration, action)
    elif isinstance(step, Evolve):
        reading = step._operand.single(model.dims, beside)
        hamiltonian = matrix_of(reading)
        check_hamiltonian(hamiltonian)
        segment = Segment(
            "block",
            step.label,
            length,
            step.duration,
            hamiltonian * step.duration,
            origin=reading.origin,
        )
    elif isinstance(step, Gate):
        positions = model.positions(step.spins)
        reading = step._operand.single((2,) * len(positions), beside)
        action = embedded(logarithm(matrix_of(reading)), positions, model.n_spins)
        detail = f"on {_on(step.spins, model)}" if step.spins else length
        segment = Segment("block", step.label, detail, step.duration, action, origin=reading.origin)
    else:
        assert isinstance(step, Filter)
        mask = np.isin(coherence_orders(model.n_spins), step.orders)
        segment = Segment(
            "filter", "filter", f"p = {joined(step.orders)}".replace("-", "−"), mask=mask
        )
    if step.duration and not getattr(step, "isolated", False):
        segment.relaxation = relaxation
    return segment
