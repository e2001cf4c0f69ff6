"""The formula under a still's picture, typeset with a pen."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ..._core.units import short
from ..._drops import formula
from ..._scene.options import Look, rotation_of
from ..._scene.panel import Panel
from ..._scene.scene import Scene
from ..._view.notation import is_small
from ..pens.pen import Font, Pen

_MOST_TERMS, _MOST_PANELS = 12, 4
_PLAIN, _SYMBOL, _MUTED = Font(align="left"), Font("ink", "left", "italic"), Font("muted", "left")
_LETTER, _SUBSCRIPT, _SPACE = 0.64, 0.75, 0.32
"""Shares of the size of the text. The width of a letter is only used to break lines."""


class _Run(NamedTuple):
    text: str
    font: Font = _PLAIN
    is_subscript: bool = False
    is_spaced: bool = False


Line = list[_Run]


def _terms(panel: Panel, look: Look) -> list[formula.Term]:
    assert panel.formula is not None
    notation, _, dims, kets = panel.formula
    frame = min(look.frame, panel.drops.frames - 1)
    vector = rotation_of(look.rotation).as_rotvec() * panel.turns
    if kets is not None:
        (ket,) = formula.turned_kets(kets[[frame]], dims, vector, range(len(dims)))
        return formula.ket_terms(ket, dims, 1e-6)
    drops = panel.drops.at(frame).scaled(1 if panel.gains is None else panel.gains[frame])
    if vector.any():
        drops = drops.rotated(vector, tuple(range(len(dims))))
    terms = formula.terms_in(notation, drops)
    floor = 1e-12 * max((term.weight for term in terms), default=0.0)
    return [term for term in terms if term.weight > floor or term.weight == 0]


def _runs(term: formula.Term, *, is_first: bool) -> Iterator[_Run]:
    least = 5e-4 * abs(term.number)
    real, imaginary = (x * (abs(x) > least) for x in (term.number.real, term.number.imag))
    sign, number = formula.signed_number(complex(real, imaginary), 3)
    lead = f"{sign.strip('+')}{number}" if is_first else f"{sign} {number}"
    if lead:
        yield _Run(lead.replace("-", "−").strip(), is_spaced=lead != "-")
    for place, (symbol, subscript, after) in enumerate(term.factors, 1):
        runs = [_Run(symbol, _SYMBOL if subscript else _PLAIN), _Run(subscript, is_subscript=True)]
        runs = [run for run in (*runs, _Run(after)) if run.text]
        yield from (*runs[:-1], runs[-1]._replace(is_spaced=place == len(term.factors)))


def _length(line: Line) -> float:
    """Estimate a line's width, in units of the size of the text."""
    letters = sum(len(run.text) * (_SUBSCRIPT if run.is_subscript else 1) for run in line)
    return _LETTER * 0.92 * letters + _SPACE * sum(run.is_spaced for run in line)


def _wrapped(words: list[Line], room: float) -> list[Line]:
    lines: list[Line] = []
    for word in words:
        if lines and _length(lines[-1] + word) <= room:
            lines[-1] += word
        else:
            lines.append(list(word))
    return lines


def _lines(panel: Panel, look: Look, room: float, most: int) -> list[Line]:
    assert panel.formula is not None
    terms, name = _terms(panel, look), ", ".join(filter(None, [panel.title, panel.formula.label]))
    is_whole = panel.formula.kets is not None or panel.drops.space.max_linearity is None
    runs = cache(lambda term, is_first: list(_runs(term, is_first=is_first)))
    for count in range(min(_MOST_TERMS, len(terms) or 1), 0, -1):
        shown, left, share = formula.largest_terms(terms, count)
        percent = f"{short(round(100 * share))}%" if share >= 0.01 else "<1%"
        rest = (f"+ {left} more ({percent})" if left else "") if is_whole else "+ further terms"
        words = [[_Run(f"{name[:24]}:", _MUTED, is_spaced=True)]] if name else []
        words += [runs(term, term is shown[0]) for term in shown] or [[_Run("0")]]
        lines = _wrapped([*words, *([[_Run(rest, _MUTED)]] if rest else [])], room)
        if len(lines) <= most:
            break
    return lines


def formula_lines(scene: Scene, look: Look, room: float, most: int) -> list[Line]:
    """At most so many lines for each operator. `room` is their width over the size of the text."""
    panels = [
        panel
        for panel in scene.panels
        if panel.formula
        and panel.drops.space.spins == panel.kept
        and (panel.formula.kets is not None or is_small(panel.drops.basis.size, panel.drops.frames))
    ]
    if len(panels) > _MOST_PANELS or scene.why_undefined(look.frame):
        return []
    return [line for panel in panels for line in _lines(panel, look, room, most)]


def draw_line(
    pen: Pen, line: Line, x: float, y: float, size: float, *, is_centred: bool = False
) -> None:
    sizes = [size * (_SUBSCRIPT if run.is_subscript else 1) for run in line]
    widths = [
        (pen.advance(run.text, own, run.font) + _SPACE * size * run.is_spaced) * pen.pixel
        for run, own in zip(line, sizes, strict=True)
    ]
    x -= is_centred * sum(widths) / 2
    for run, own, width in zip(line, sizes, widths, strict=True):
        pen.text(run.text, x, y - 0.28 * size * pen.pixel * run.is_subscript, own, run.font)
        x += width
