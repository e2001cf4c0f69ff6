"""What a picture shows and says of the subsystems that are no plain spins."""

import itertools
import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from .._basis.angular import transition_tensors
from .._basis.labels import Tag, joined, spin_number
from .._core.arrays import Array, dagger, peak
from .._core.errors import DropsError
from .._drops import measures
from .._inputs.dicke import blocks_for
from .._inputs.sources import Source
from .._scene.glyph import Glyph
from .._scene.naming import Names, spin_name
from .._scene.panel import Oscillator
from .._scene.planes import Plane, plane_of
from .kinds import MOST_LEVELS
from .shown_operator import ShownOperator

_AT_ONCE = 2**22
_FILLING = 1e-3
"""Of the top level, from which a cut-off may show in the picture."""
_ENTROPY_WORK = 2**32
"""Frames times the cube of the rows that are diagonalised."""


def _chunks(source: Source, position: int) -> Iterator[Array]:
    step = max(_AT_ONCE // source.dims[position] ** 2, 1)
    for start in range(0, source.frames, step):
        chunk = source.during(slice(start, start + step)).reduced((position,))
        if peak(chunk - dagger(chunk)) > 1e-5 * peak(chunk):
            raise DropsError(
                "An oscillator's tile shows real values, and this operator is not Hermitian. "
                'Pass its Hermitian part, or use "spin" in subsystems.'
            )
        yield chunk


def _plane(operator: ShownOperator, number: int) -> Plane:
    chunks = partial(_chunks, operator.reading.source, *operator.positions([number]))
    return operator.lasting.get(("plane", number), lambda: plane_of(chunks))


def oscillators_of(operator: ShownOperator, names: Names) -> tuple[Oscillator, ...]:
    def title(number: int) -> str:
        if names and number in names:
            return spin_name(number, names)
        return f"{number}: oscillator" if len(operator.levels) > 1 else "Wigner function"

    return tuple(
        Oscillator(n, title(n), _plane(operator, n)) for n in operator.of_kind("oscillator")
    )


def _mutual_information(operator: ShownOperator, *groups: tuple[int, ...]) -> Array | None:
    """In bits. None where that is too much work, or where there is no state."""
    source, both = operator.reading.source, tuple(sorted(itertools.chain(*groups)))
    for group in (*groups, both):
        levels = math.prod(operator.levels[number] for number in group)
        levels = min(levels, source.size // levels) if source.is_pure else levels
        if levels**3 * source.frames > _ENTROPY_WORK:
            return None
    try:
        a, b, joint = (measures.entropy(source, operator.positions(g)) for g in (*groups, both))
    except DropsError:
        return None
    return np.asarray(np.maximum(a + b - joint, 0).round(2))


def links_of(operator: ShownOperator) -> dict[tuple[int, int], Array | None]:
    """For neighbours in the picture, by the first number of each. All spins count as one."""
    groups: list[tuple[int, ...]] = [(number,) for number in operator.of_kind("oscillator")]
    if not groups or operator.plain.why_no_state:
        return {}
    groups = sorted([*groups, operator.spins] if operator.spins else groups)
    return {
        (a[0], b[0]): operator.lasting.get((a, b), partial(_mutual_information, operator, a, b))
        for a, b in itertools.pairwise(groups)
    }


def leakages_of(operator: ShownOperator) -> tuple[tuple[str, Array], ...]:
    """The name and the values of each qubit's population above its two lowest levels."""
    return tuple(
        (
            f"leakage of {number}" if len(operator.levels) > 1 else "leakage",
            operator.populations(number)[:, 2:].sum(axis=1),
        )
        for number in operator.of_kind("qubit")
        if operator.levels[number] > 2
    )


def dicke_blocks(operator: ShownOperator) -> list[Array]:
    """(frames, levels, levels) for each total spin, from the largest down."""
    if not operator.of_kind("dicke"):
        return []
    matrices = operator.reading.source.matrices()
    return [matrices[:, rows, rows] for rows in blocks_for(matrices.shape[-1])]


def total_spin_glyphs(operator: ShownOperator) -> tuple[Glyph, ...]:
    def glyph(block: Array) -> Glyph:
        levels = block.shape[-1]
        name, ranks = f"j = {spin_number(levels)}", tuple(range(levels))
        values = transition_tensors(levels, levels) @ block.reshape(len(block), -1).T
        values = np.where(np.abs(values) > 1e-12 * top, values, 0)
        return Glyph(Tag(name, operator.kept, ranks), name, name, "", ranks, values)

    blocks = dicke_blocks(operator)
    top = max(map(peak, blocks), default=0.0)
    return tuple(map(glyph, blocks))


def kinds_in_words(operator: ShownOperator) -> Iterator[str]:
    """For the caption: what the subsystems are, wherever that is a guess or no plain spin."""
    alike: dict[tuple[str, int], list[int]] = {}
    for number in operator.kept:
        kind, levels = operator.kinds[number], operator.levels[number]
        if operator.is_guessed(number) or (kind != "spin" and (kind, levels) != ("qubit", 2)):
            alike.setdefault((kind, levels), []).append(number)
    for (kind, levels), numbers in alike.items():
        if kind == "dicke":
            yield f"{blocks_for(levels)[0].stop - 1} spins ½, one droplet for each total spin j"
            continue
        verb = "taken for" if operator.is_guessed(numbers[0]) else "as"
        size = f"the lowest 2 of {levels} levels" if kind == "qubit" else f"{levels} levels"
        noun = kind + "s" * (len(numbers) > 1) + f" {spin_number(levels)}" * (kind == "spin")
        article = "" if len(numbers) > 1 else "an " if kind == "oscillator" else "a "
        if len(operator.levels) > 1:
            size = f"subsystem{'s' * (len(numbers) > 1)} {joined(numbers)} ({size})"
        yield f"{size} {verb} {article}{noun}"


def notices_on(operator: ShownOperator) -> Iterator[str]:
    for number, levels in operator.levels.items():
        kind = operator.kinds[number]
        if number not in operator.kept and operator.keep is None:
            most = f"{'an' if kind == 'oscillator' else 'a'} {kind} may have {MOST_LEVELS[kind]}"
            yield f"Subsystem {number} is traced out: it has {levels} levels, and {most}."
    for number in () if operator.plain.why_no_state else operator.of_kind("oscillator"):
        if (top := operator.populations(number)[:, -1].max()) > _FILLING:
            whose = f" of subsystem {number}" if len(operator.levels) > 1 else ""
            yield (
                f"The top level{whose} holds up to {100 * top:.3g}%, so the cut-off may distort "
                "the result. Simulate with more levels."
            )
    if any(values is None for values in links_of(operator).values()):
        yield "The mutual information is left out: it would take too long, or this is no state."
