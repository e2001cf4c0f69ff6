"""How a step is drawn in the diagram."""

from typing import NamedTuple

import numpy as np

from ..._core.arrays import Array, Dims, peak

_X, _Z, _SWAP = np.array([[0, 1], [1, 0]]), np.diag([1, -1]), np.eye(4)[[0, 2, 1, 3]]


class Mark(NamedTuple):
    """A glyph on the lines of some spins, or with no spins on that of the gradients."""

    glyph: str
    """pulse, envelope, band, filter, box, control, target or swap; or link, which joins lines."""
    positions: tuple[int, ...]
    text: str = ""
    values: tuple[float, ...] = ()
    """A pulse's angle, or an envelope's heights from -1 to 1."""
    start: float = 0.0
    stop: float = 1.0
    """Start and stop are fractions of the step."""

    def within(self, start: float, stop: float) -> "Mark":
        width = stop - start
        return self._replace(start=start + self.start * width, stop=start + self.stop * width)


class Drawing(NamedTuple):
    kind: str
    label: str
    detail: str = ""
    marks: tuple[Mark, ...] = ()
    line: str = ""


class Caption(NamedTuple):
    """What a spectrometer's program calls a step."""

    name: str
    line: str
    """This says where the step stands in the program."""
    is_minor: bool = False
    """A wait for the hardware, which gets little room."""
    is_still: bool = False
    """Whether no spin has been tipped yet, so that a few frames will do."""

    def on(self, drawing: Drawing) -> Drawing:
        # The detail of steps together has their labels already.
        label = "" if drawing.detail.startswith(drawing.label.split(",")[0]) else drawing.label
        detail = ", ".join(filter(None, [label, drawing.detail]))
        kind = "pause" if self.is_minor else drawing.kind
        return drawing._replace(kind=kind, label=self.name, detail=detail, line=self.line)


def _is(matrix: Array, known: Array) -> bool:
    return matrix.shape == known.shape and peak(matrix - known) < 1e-9


def gate_marks(
    matrix: Array, positions: tuple[int, ...], dims: Dims, label: str
) -> tuple[Mark, ...]:
    """As in a circuit. Leading qubits that only switch the gate on are its controls."""
    controls = 0
    while controls + 1 < len(positions) and dims[controls] == 2:
        half = len(matrix) // 2
        if not _is(matrix[:half, :half], np.eye(half)):
            break
        matrix, controls = matrix[half:, half:], controls + 1
    glyph = "swap" if _is(matrix, _SWAP) else "box"
    if controls:
        glyph = "target" if _is(matrix, _X) else "control" if _is(matrix, _Z) else glyph
    link = [Mark("link", positions)] if len(positions) > 1 else []
    dots = [Mark("control", positions[:controls])] if controls else []
    return (*link, *dots, Mark(glyph, positions[controls:], label if glyph == "box" else ""))
