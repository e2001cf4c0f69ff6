"""A circuit, played gate by gate from |0...0>."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from .._core import limits
from .._core.arrays import Array
from .._core.errors import DropsError
from .._inputs.circuits import PlainCircuit
from .._inputs.reading import Reading
from .actions import FEWEST_FRAMES
from .drawing import Drawing, gate_marks
from .model import idle_model
from .playback import Experiment, read_start
from .series import Series
from .steps import Gate
from .unitary import Generator, logarithm
from .writing import gate_name


def _frames_a_gate(size: int, gates: int) -> int:
    """Many qubits make each frame's charts costly."""
    affordable = min(max(2**27 // size**2, 120), 2400)
    return min(max(affordable // max(gates, 1), 1), FEWEST_FRAMES)


class Circuit(Series):
    """Kets, because ten qubits would leave room for few density matrices."""

    def __init__(self, circuit: PlainCircuit) -> None:
        self._gates, self.dims, size = circuit.steps, circuit.dims, math.prod(circuit.dims)
        count = _frames_a_gate(size, len(self._gates))
        self._fractions = np.arange(1, count + 1) / count
        self.pieces: list[tuple[Drawing, Array]] = []
        for label, matrix, positions in self._gates:
            marks = gate_marks(matrix, positions, tuple(self.dims[p] for p in positions), label)
            spins = ",".join(str(position + 1) for position in positions)
            self.pieces.append((Drawing("gate", label, f"on {spins}", marks), self._fractions))
        kets = self._played(np.eye(1, size, dtype=complex)[0])
        super().__init__(kets, np.arange(len(kets)) / count, self.dims, axis="gates")
        self._has_reset = circuit.has_reset
        self.notices, self._remark = circuit.notices, circuit.remark

    def _played(self, start: Array) -> Array:
        """A ket in every frame, or a matrix whose columns are kets."""
        frames = [start]
        for _, matrix, positions in self._gates:
            front, generator = range(len(positions)), Generator(logarithm(matrix))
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
            Gate(m, [p + 1 for p in places], label=gate_name(m) or label)
            for label, m, places in self._gates
        )
        return Experiment(model, read_start(f"|{'0' * count}>", model), tuple(steps))

    def _reading(self) -> Reading:
        return replace(super()._reading(), remark=self._remark)
