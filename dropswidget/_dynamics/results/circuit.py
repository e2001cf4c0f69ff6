"""A circuit, played gate by gate from |0...0>."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..._basis.labels import joined
from ..._core import limits
from ..._core.arrays import Array, Dims
from ..._core.errors import DropsError
from ..._inputs.circuits import PlainCircuit, PlainGate
from ..._inputs.reading import Reading
from ..propagation.actions import FEWEST_FRAMES
from ..propagation.unitary import Generator, logarithm
from ..steps.basic import Gate
from ..steps.drawing import Drawing, gate_marks
from ..steps.gate_steps import gate_step
from ..steps.gates import Named, named, recognised
from ..system.model import idle_model
from .playback import Experiment, read_start
from .series import Series


def _frames_a_gate(size: int, gates: int) -> int:
    """Many qubits make each frame's charts costly."""
    affordable = min(max(2**27 // size**2, 120), 2400)
    return min(max(affordable // max(gates, 1), 1), FEWEST_FRAMES)


def _named(gate: PlainGate, dims: Dims) -> Named | None:
    is_on_qubits = all(dims[position] == 2 for position in gate.positions)
    return recognised(gate.matrix, gate.label, gate.angles) if is_on_qubits else None


def _drawing(gate: PlainGate, name: Named | None, dims: Dims) -> Drawing:
    """A label that the user has chosen stays."""
    label = in_box = gate.label
    if name and (usual := named(label)) and usual.base == name.base:
        label, in_box = name.label, name.box_label
    marks = gate_marks(gate.matrix, gate.positions, tuple(dims[p] for p in gate.positions), in_box)
    if not name and any(mark.glyph == "control" for mark in marks):
        label = f"controlled {label}"
    return Drawing("gate", label, f"on {joined(p + 1 for p in gate.positions)}", marks)


class Circuit(Series):
    """Kets, because ten qubits would leave room for few density matrices."""

    def __init__(self, circuit: PlainCircuit) -> None:
        self._gates, self.dims, size = circuit.steps, circuit.dims, math.prod(circuit.dims)
        count = _frames_a_gate(size, len(self._gates))
        self._fractions = np.arange(1, count + 1) / count
        self._named = [_named(gate, self.dims) for gate in self._gates]
        pairs = zip(self._gates, self._named, strict=True)
        self.pieces = [(_drawing(*pair, self.dims), self._fractions) for pair in pairs]
        kets = self._played(np.eye(1, size, dtype=complex)[0])
        super().__init__(kets, np.arange(len(kets)) / count, self.dims, axis="gates")
        self._has_reset = circuit.has_reset
        self.notices, self._remark = circuit.notices, circuit.remark

    def _played(self, start: Array) -> Array:
        """A ket in every frame, or a matrix whose columns are kets."""
        frames = [start]
        for (_, matrix, positions, _), name in zip(self._gates, self._named, strict=True):
            front = range(len(positions))
            generator = Generator(name.rotation if name else logarithm(matrix))
            before = np.moveaxis(frames[-1].reshape(*self.dims, -1), positions, front)
            for fraction in self._fractions:
                moved = generator.propagator(fraction) @ before.reshape(len(matrix), -1)
                after = np.moveaxis(moved.reshape(before.shape), front, positions)
                frames.append(after.reshape(start.shape))
        return np.array(frames)

    def unitaries(self) -> Array:
        """The propagator so far, in every frame."""
        if self._has_reset:
            raise DropsError("A reset or initialize is not unitary. Leave it out for a propagator.")
        size = math.prod(self.dims)
        limits.check_series_size(len(self), size**2)
        return self._played(np.eye(size, dtype=complex))

    @cached_property
    def experiment(self) -> Experiment | None:
        """The same as a sequence that can be edited, if it is small enough for matrices."""
        count = len(self.dims)
        if self.dims != (2,) * count or count > limits.EDITED_QUBITS:
            return None
        model = idle_model(count)
        steps = (
            gate_step(name, spins) if name else Gate(gate.matrix, spins, label=gate.label)
            for gate, name in zip(self._gates, self._named, strict=True)
            for spins in [[position + 1 for position in gate.positions]]
        )
        return Experiment(model, read_start(f"|{'0' * count}>", model), tuple(steps))

    def _reading(self) -> Reading:
        return replace(super()._reading(), remark=self._remark)
