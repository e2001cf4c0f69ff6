"""A pulse sequence or a circuit in a still. js/src/controls/diagram.ts draws it in the browser."""

from typing import Any

import numpy as np

from ..._core.arrays import Array
from ..._scene.timeline import Timeline
from ..pens.pen import INK, MUTED, Font, Pen

_MOST_HEIGHT, _FOOT, _SMALLEST_TEXT = 190, 10, 7
_CIRCLE = np.column_stack([np.cos(np.arange(33) * np.pi / 16), np.sin(np.arange(33) * np.pi / 16)])


def _is_circuit(timeline: Timeline) -> bool:
    return all(segment["kind"] == "gate" for segment in timeline.segments)


def _head(timeline: Timeline) -> float:
    return 2 if _is_circuit(timeline) else 16


def _pitch(timeline: Timeline) -> float:
    return min(24, _MOST_HEIGHT / max(len(timeline.lanes), 1))


def diagram_height(timeline: Timeline | None) -> float:
    """The height in pixels, which is 0 where there are no steps."""
    if timeline is None or not timeline.segments:
        return 0
    return _head(timeline) + len(timeline.lanes) * _pitch(timeline) + _FOOT


class DiagramPainter:
    """It is laid out in pixels from the top left corner of its lines, whose names stand outside."""

    def __init__(
        self,
        pen: Pen,
        timeline: Timeline,
        corner: tuple[float, float],
        width: float,
        window: tuple[float, float] = (0.0, 1.0),
    ) -> None:
        self._pen, self._timeline, self._corner = pen, timeline, corner
        self._width, self._window, self._pitch = width, window, _pitch(timeline)

    def x(self, place: float) -> float:
        start, stop = self._window
        return (place - start) / (stop - start) * self._width

    def at(self, x: Any, y: Any) -> Array:
        pixels = np.stack(np.broadcast_arrays(x, np.negative(y)), axis=-1)
        return np.asarray(self._corner + pixels * self._pen.pixel)

    def _level(self, lane: int) -> float:
        """Pulses stand on a line, and gates lie across it."""
        within = self._pitch / 2 if _is_circuit(self._timeline) else self._pitch - 3
        return _head(self._timeline) + lane * self._pitch + within

    def _box(self, x: float, half: float, top: float, bottom: float, colour: str) -> None:
        (a, b), (c, d) = self.at([x - half, x + half], [bottom, top])
        self._pen.boxes([(a, b, c, d)], colour, 0)

    def _framed(self, x: float, half: float, top: float, bottom: float, fill: str) -> None:
        self._box(x, half, top, bottom, "ink" if fill == "paper" else "muted")
        self._box(x, max(half - 1, 0), top + 1, bottom - 1, fill)

    def _text(self, text: str, x: float, y: float, size: float, room: float, font: Font) -> None:
        """What would have to be illegibly small is left out."""
        if text and self._pen.advance(text, _SMALLEST_TEXT, font) <= room:
            across, up = self.at(x, y)
            self._pen.text(text, across, up, size, font, room * self._pen.pixel)

    def _glyph(self, mark: dict[str, Any], x: float, room: float, y: float) -> None:
        pen, glyph, height = self._pen, mark["glyph"], self._pitch - 7
        if glyph == "pulse":
            self._box(x, min(max(mark["values"][0] / 36, 1), 8, 0.45 * room), y - height, y, "ink")
        elif glyph == "envelope":
            xs = np.linspace(x - room / 2 + 1, x + room / 2 - 1, len(mark["values"]))
            heights = y - height * np.array([0, *mark["values"], 0])
            pen.polygon(self.at([xs[0], *xs, xs[-1]], heights), "muted")
        elif glyph in ("band", "filter"):
            fill = "band" if glyph == "band" else "line"
            self._framed(x, room / 2 - 1, y - height + 2, y + 0.5, fill)
            self._text(mark["text"], x, y - height / 2 + 1, 10, room - 6, INK)
        elif glyph == "box":
            half = min(max(pen.advance(mark["text"], 11, INK) / 2 + 4, 9), 0.47 * room)
            self._framed(x, half, y - self._pitch / 2 + 2, y + self._pitch / 2 - 2, "paper")
            self._text(mark["text"], x, y, 11, 2 * half - 3, INK)
        elif glyph == "control":
            pen.discs([tuple(self.at(x, y))], 3, "ink", "ink")
        else:
            arms = np.array(
                [(6.5, 0), (0, 6.5)] if glyph == "target" else [(4.5, 4.5), (4.5, -4.5)]
            )
            paths = [np.array([arm, -arm]) for arm in arms] + [6.5 * _CIRCLE] * (glyph == "target")
            for path in paths:
                pen.path(self.at(x + path[:, 0], y + path[:, 1]), "ink", 1)

    def _step(self, segment: dict[str, Any]) -> None:
        left, right = self.x(segment["start"]), self.x(segment["stop"])
        if left < -0.5 or right > self._width + 0.5:
            return
        kind, label, width = segment["kind"], segment["label"], right - left
        words = f"{label} {segment['detail']}" if kind in ("sum", "filter") else label
        if segment["line"]:  # A program's pulses go without the names of their phases.
            words = ",".join(part.split()[0] for part in label.split(", "))
        if kind not in ("gate", "pause"):
            self._text(
                words, (left + right) / 2, 7, 11, width - 2, MUTED if kind == "delay" else INK
            )
        if kind in ("repeat", "sum"):
            for edge in (left + 1, right - 1):
                self._box(edge, 0.6, 2, diagram_height(self._timeline) - _FOOT, "muted")
        for mark in segment["marks"]:
            x = left + width * (mark["start"] + mark["stop"]) / 2
            levels = [self._level(lane) for lane in mark["lanes"]]
            if mark["glyph"] == "link":
                self._box(x, 0.5, min(levels), max(levels), "ink")
            for y in levels if mark["glyph"] != "link" else []:
                self._glyph(mark, x, width * (mark["stop"] - mark["start"]), y)

    def paint(self) -> None:
        for lane, name in enumerate(self._timeline.lanes):
            y = self._level(lane)
            self._box(self._width / 2, self._width / 2, y - 0.5, y + 0.5, "ink")
            self._text(name[:8], -5, y, 11, 38, Font("muted", "right"))
        for segment in self._timeline.segments:
            self._step(segment)

    def cursor(self, frame: int, colour: str = "accent") -> None:
        if 0 <= (x := self.x(self._timeline.positions[frame])) <= self._width + 1e-6:
            self._box(x, 0.8, 0, diagram_height(self._timeline) - 4, colour)
