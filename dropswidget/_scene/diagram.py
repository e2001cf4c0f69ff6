"""The lines of a pulse-sequence diagram or a circuit, and which marks stand on which."""

from collections.abc import Sequence
from typing import Any

from .._basis.labels import joined
from .._dynamics.steps.drawing import Drawing
from .._dynamics.system.nuclei import typeset


def _groups(drawings: Sequence[Drawing], kinds: Sequence[str]) -> list[list[int]]:
    """Spins share a line if they are alike, and no step tells them apart."""
    marks = [mark for drawing in drawings for mark in drawing.marks]
    if any(mark.glyph in ("box", "control", "swap") for mark in marks):
        return [[position] for position in range(len(kinds))]
    chosen, groups = list({mark.positions for mark in marks}), dict[object, list[int]]()
    for position, kind in enumerate(kinds):
        groups.setdefault((kind, *(position in spins for spins in chosen)), []).append(position)
    return list(groups.values())


def diagram_of(
    drawings: Sequence[Drawing], names: Sequence[str], nuclei: Sequence[str]
) -> tuple[list[str], list[list[dict[str, Any]]]]:
    """The names of the lines, and each step's marks."""
    kinds = list(nuclei) or [""] * len(names)
    groups = _groups(drawings, kinds)

    def name(group: list[int]) -> str:
        kind = kinds[group[0]]
        if len(group) == kinds.count(kind) and (kind or len(group) > 2):
            return typeset(kind) or "all"
        return joined(names[position] for position in group)

    def lanes(positions: tuple[int, ...]) -> list[int]:
        found = [lane for lane, group in enumerate(groups) if group[0] in positions]
        return found or [len(groups)]

    marks = [
        [
            {
                "glyph": m.glyph,
                "lanes": lanes(m.positions),
                "text": m.text,
                "values": list(m.values),
                "start": m.start,
                "stop": m.stop,
            }
            for m in drawing.marks
        ]
        for drawing in drawings
    ]
    has_gradients = any(not mark.positions for drawing in drawings for mark in drawing.marks)
    return [*map(name, groups), *(["G"] if has_gradients else [])], marks
