"""Results whose states cannot be drawn: none were stored, or they are too large."""

from dataclasses import replace

import numpy as np

from ..._basis.labels import joined
from ..._core import limits
from ..._core.errors import DropsError
from ..._drops import measures
from ..._drops.determined import determined_states
from ..._inputs.records import HOW_TO_STORE, Record, Recorded
from ..content import ReadAs
from ..shown_operator import ShownOperator


def operators_of(title: str, record: Record, options: ReadAs) -> tuple[list[ShownOperator], Record]:
    """The states that the e_ops determine, and the record with a note on what is missing."""
    if not record.recorded:
        notes = "".join(f"{note} " for note in record.notes)
        raise DropsError(
            f"This result stored neither states nor the values of any e_ops. {notes}{HOW_TO_STORE}"
        )
    readings = determined_states(record)[: limits.PANELS]
    count = max(len(recorded.spins) for recorded in record.recorded)
    operators = []
    for reading in readings:
        spins = reading.numbers
        name = f"spin{'s' * (len(spins) > 1)} {joined(spins)}" if len(spins) < count else ""
        remark = ", ".join(filter(None, [record.remark, "from the e_ops and trace 1"]))
        operator = options.operator(reading, title=f"{title} {name}".strip(), remark=remark)
        # What the options ask for may be more than is known.
        operators.append(replace(operator, max_linearity=None, equivalent=None))
    if not operators:
        note = "No states were stored, so there are no droplets."
    elif len(readings[0].numbers) < count or operators[0].why_unknown(count):
        note = "No states were stored, so only what its e_ops determine has droplets."
    else:
        return operators, record
    return operators, record._replace(notes=(*record.notes, f"{note} {HOW_TO_STORE}"))


def without_droplets(operator: ShownOperator, record: Record | None) -> Record | None:
    """The chart of a result whose subsystems are all too large to draw. None for any other."""
    reading, source = operator.reading, operator.reading.source
    if record is None or min(source.dims) <= limits.SPIN_LEVELS:
        return None
    if any(operator.can_draw(n, kind) for n, kind in operator.kinds.items()):
        return None
    note = (
        f"There is no picture of a spin with more than {limits.spin_levels(len(source.dims))} "
        f"levels, or of an oscillator with more than {limits.OSCILLATOR_LEVELS}."
    )
    if record.recorded:
        return record._replace(has_states=False, notes=(*record.notes, note))
    if not reading.is_series:
        return None
    found = measures.populations_of_each(source, tuple(range(len(source.dims))))
    names = [f"⟨n⟩ of subsystem {spin}" for spin in reading.numbers] if len(found) > 1 else ["⟨n⟩"]
    quanta = [Recorded(n, p @ np.arange(p.shape[1])) for n, p in zip(names, found, strict=True)]
    return without_droplets(operator, record._replace(recorded=quanta))
