"""Decide whether to show an operator whole, as an overview or as a list, and fetch that much."""

import itertools
import math
from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from .._core.arrays import Array, norm, peak
from .._core.errors import DropsError
from .._core.units import count_of
from .._drops.describe import describe
from .._drops.expansion import Expansion
from .._inputs.lookalikes import DICKE
from .._inputs.reading import SpinNames
from .._inputs.text.nuclei import clashes
from .._scene.choice import ALWAYS_COMPLETE, candidates
from .._scene.glyph import Glyph
from .._scene.naming import Names
from .._scene.options import Options
from .._scene.panel import Formula, Panel
from .._scene.table import DropletTable
from .notation import formula_of
from .shown_operator import ShownOperator
from .subsystems import (
    kinds_in_words,
    leakages_of,
    links_of,
    notices_on,
    oscillators_of,
    total_spin_glyphs,
)

T = TypeVar("T")

_FEW = 21
"""Filled droplets that are still read one by one."""
_MANY_LEVELS = 6
"""From here on, a subsystem has so many ranks that its pairs soon crowd the picture."""
_NOISY = 0.1
"""The most that a measurement is taken to change a state's trace or norm."""


def per_spin(name: str, given: list[T] | None, operator: ShownOperator) -> dict[int, T] | None:
    """A setting with one entry for each kept spin, or for each subsystem."""
    for spins in (operator.kept, operator.reading.numbers, operator.spins):
        if given and len(given) == len(spins):
            return dict(zip(spins, given, strict=True))
    if given:
        raise DropsError(
            f"{name} has {len(given)} entries for {len(operator.kept)} spin(s). "
            f"Give one for each, or set {name} to None."
        )
    return None


def why_no_matrix(operator: ShownOperator) -> str:
    if operator.basis == "multipole":
        return "Multipole droplets act on all spins, so they have no matrix of spins and pairs."
    return (
        "Equivalent spins share their droplets, so they have no matrix."
        if operator.space.equivalent
        else ""
    )


def _share(part: Sequence[int], whole: Sequence[int]) -> float:
    """What brings the droplets of a reduced operator to the size that they have in the whole."""
    return math.sqrt(math.prod(part) / math.prod(whole))


def _scaled(drops: Expansion, whole: ShownOperator) -> Expansion:
    return drops.scaled(_share(drops.space.dims, whole.dims))


def spins_in(key: str | None) -> set[int]:
    """The numbers with which a droplet's key begins."""
    digits = (key or "").strip("{ ").partition("}")[0].replace(", ", ",").split(" ")[0].split(",")
    return {int(d) for d in digits if d.isdecimal() and len(d) < 9}


def _selected(key: str | None, operator: ShownOperator, names: Names) -> Glyph | None:
    """The droplet with this key, wherever it is."""
    spins = sorted(spins_in(key) & set(operator.spins))
    if key is None or not (spins or key.lower() == "id"):
        return None
    is_known = operator.is_at_hand or len(spins) <= operator.drops.space.linearity
    drops = operator.drops if is_known else _scaled(operator.within(spins).fullest, operator)
    index = drops.basis.find(key)
    return None if index is None else DropletTable.of(drops).glyph(index, names)


def _as_drawn(table: DropletTable, options: Options) -> DropletTable:
    if options.split != "none":
        return table
    is_plain = options.glyph == "droplets" and options.only_linearity is None
    return table.with_whole_spins(with_identity=is_plain and options.arrangement != "matrix")


def _is_crowded(operator: ShownOperator, table: DropletTable, options: Options) -> bool:
    if not operator.is_at_hand:
        return True
    if not _fills_cells(table):
        return len(candidates(table, options)) > ALWAYS_COMPLETE
    has_many_ranks = len(operator.dims) > 1 and max(operator.dims) >= _MANY_LEVELS
    return len(candidates(table, options)) > (_FEW // 2 if has_many_ranks else _FEW)


def _is_automatic(operator: ShownOperator, options: Options) -> bool:
    """Whether the options leave room for an overview."""
    is_laid_out = options.positions or options.max_droplets or options.split != "none"
    return options.arrangement == "matrix" or (
        options.arrangement == "auto" and not is_laid_out and not why_no_matrix(operator)
    )


def _asks_for_list(options: Options) -> bool:
    counts = options.only_linearity
    return counts is not None and (len(counts) == 1 or max(counts, default=0) > 2)


def _fills_cells(table: DropletTable) -> bool:
    return bool(table.sizes[1 : table.up_to(2).stop].any())


def _form_of_crowded(operator: ShownOperator, table: DropletTable, options: Options) -> str:
    """How far the filters lead down from the overview."""
    chosen = options.only_spins
    if _asks_for_list(options):
        return "list"
    if chosen is not None and len(chosen) <= 3:
        return "list" if len(candidates(table, options)) > _FEW else "free"
    if options.arrangement != "auto":
        return "overview"
    if chosen is not None and not _is_crowded(operator, table, options):
        return "free"
    return "list" if operator.is_at_hand and not _fills_cells(table) else "overview"


def _left_out(operator: ShownOperator, form: str, known: int, *, has_charts: bool) -> list[str]:
    needed = {"overview": 2, "list": 0, "free": len(operator.spins)}[form]
    if known < needed and not operator.is_at_hand:
        return [
            f"Left out: the droplets on more than {count_of(known, 'spin')}, which are too many."
        ]
    if form == "overview" and not has_charts and operator.space.linearity > 2:
        return ["Left out: droplets on three or more spins. Pick three spins to see theirs."]
    return []


def _remark(operator: ShownOperator) -> str:
    traced = len(operator.levels) - len(operator.kept)
    remarks = [operator.remark, f"{traced} more traced out" if traced else ""]
    remarks.append("connected correlations" if operator.drops.origin.is_connected else "")
    return ", ".join(filter(None, remarks))


def _wound(operator: ShownOperator, drops: Expansion) -> Array | None:
    """What a rounded ratio of gradients leaves is too little to draw."""
    if operator.middle_slice is None or not operator.is_at_hand or operator.connected:
        return None
    wound = operator.on(operator.middle_slice).drops.values - drops.values
    return np.asarray(wound * (np.abs(wound) > 1e-3 * peak(drops.values)))


def _by_name(names: dict[int, str]) -> SpinNames:
    words = dict.fromkeys(names.values())
    return tuple((word, tuple(spin for spin in names if names[spin] == word)) for word in words)


def _nearly_a_state(drops: Expansion) -> list[str]:
    """A notice for a matrix that noise alone seems to keep from being a state."""
    if drops.frames > 1 or drops.origin.notation or drops.basis.name == "multipole":
        return []
    trace = drops.values[0, 0] * math.sqrt(math.prod(drops.space.dims))
    if abs(trace - 1) > _NOISY or not drops.why_no_state or norm(drops.values) > 1 + _NOISY:
        return []
    cure = "If it was measured, dw.tomography(matrix) gives the nearest state."
    return [f"{drops.why_no_state} {cure}"] if drops.is_hermitian_to(3 * _NOISY) else []


def _formula(operator: ShownOperator, notation: str) -> Formula | None:
    formula = None if operator.secret else formula_of(operator, notation)
    if formula and operator.middle_slice and not formula.label:
        return formula._replace(label="average")
    return formula


def _panel_of(whole: ShownOperator, options: Options) -> tuple[Panel, bool]:
    """The panel, and whether it is a detail that has an overview above it."""
    chosen, counts = options.only_spins, options.only_linearity
    names = per_spin("spin_names", options.spin_names, whole)
    is_automatic = _is_automatic(whole, options)
    has_ranks = not set(whole.dims) <= {2}
    is_part = chosen is not None and len(chosen) < len(whole.spins)
    part = whole.within(chosen) if chosen and is_part and not whole.is_at_hand else whole
    drops = part.drops if is_automatic else part.fullest
    drops = drops if part is whole else _scaled(drops, whole)
    table = _as_drawn(DropletTable.of(drops), options)

    unfiltered = options._replace(only_spins=None, only_linearity=None)
    has_overview = (
        is_automatic
        and bool(whole.spins)
        and (options.arrangement == "matrix" or _is_crowded(whole, table, unfiltered))
    )
    form = _form_of_crowded(part, table, options) if has_overview else "free"
    if form == "list" and counts and not part.is_at_hand and min(counts) <= len(part.spins):
        table = part.table(min(counts), min(max(counts), len(part.spins)))
        table = table if part is whole else table.scaled(_share(part.dims, whole.dims))
        table = _as_drawn(table, options)
    shares = part.shares if form == "overview" and (part is not whole or not is_part) else None
    left_out = _left_out(part, form, drops.space.linearity, has_charts=shares is not None)
    if form == "overview" and not _fills_cells(table):
        left_out = ["Every droplet on one or two spins is empty.", *left_out]
    spins_in_words = [describe(whole.basis, whole.stated_space)] if whole.spins else []
    # What the user has stated leaves no doubt.
    doubts = [doubt for doubt in drops.origin.doubts if doubt != DICKE or not whole.subsystems]
    doubts += clashes(whole.reading, _by_name(names or {}))
    doubts += _nearly_a_state(whole.plain)
    total_spins = total_spin_glyphs(whole)
    panel = Panel(
        whole.title,
        drops,
        table,
        form if whole.spins else "given",
        system="; ".join([*kinds_in_words(whole), *spins_in_words]),
        remark=_remark(whole),
        notices=(*doubts, *itertools.islice(notices_on(whole), 3), *left_out),
        turns=whole.turns and bool(whole.spins or total_spins),
        secret=whole.secret,
        gains=whole.gains,
        names=names,
        kept=whole.spins,
        levels=math.prod(whole.dims),
        is_state=not whole.plain.why_no_state,
        is_real=whole.plain.is_hermitian and (whole.basis != "multipole" or len(whole.spins) < 2),
        wound=_wound(whole, drops) if part is whole and options.split == "none" else None,
        is_part=whole.spins != tuple(range(1, len(whole.levels) + 1)),
        is_complete=part is whole and not has_overview and not whole.why_unknown(len(whole.spins)),
        formula=_formula(whole, options.notation),
        given=total_spins,
        oscillators=oscillators_of(whole, names),
        links=links_of(whole),
        leakages=leakages_of(whole),
        shares=shares and shares[0],
        shares_remark="not connected" if shares and shares[1] else "",
        extra=_selected(options.extra, whole, names) if is_automatic or has_ranks else None,
    )
    return panel, has_overview and (chosen is not None or _asks_for_list(options))


def _are_lone_spins(operators: Sequence[ShownOperator], options: Options) -> bool:
    """Whether all are states of one spin, and no option asks for other droplets.

    A single state of a qubit stays the plain figure.
    """
    is_plain = (options.glyph, options.arrangement, options.split) == ("droplets", "auto", "none")
    is_filtered = options.only_linearity is not None or options.only_spins is not None
    return (
        is_plain
        and not is_filtered
        and options.hide_empty is not False
        and any(
            one.reading.is_series or one.dims != (2,) or one.of_kind("oscillator")
            for one in operators
        )
        and all(
            len(one.dims) == 1 and one.basis != "multipole" and one.space.linearity
            for one in operators
        )
        and len({operator.dims for operator in operators}) == 1
        and not any(operator.plain.why_no_state for operator in operators)
    )


def panels_of(operators: Sequence[ShownOperator], options: Options) -> tuple[list[Panel], bool]:
    """The panels, and whether an overview lies above them. If one is an overview, all are."""
    found = [_panel_of(operator, options) for operator in operators]
    are_whole = all(panel.levels <= 2 or panel.table.is_merged[0] for panel, _ in found)
    if are_whole and _are_lone_spins(operators, options):
        return [panel._replace(form="sphere") for panel, _ in found], False
    forms = {panel.form == "overview" for panel, _ in found}
    if len(forms) > 1 and not any(why_no_matrix(operator) for operator in operators):
        found = [
            _panel_of(operator, options._replace(arrangement="matrix")) for operator in operators
        ]
    return [panel for panel, _ in found], any(is_detail for _, is_detail in found)
