"""The operators of a result that stored no states: those that its e_ops determine."""

from dataclasses import replace

from ..._basis.labels import joined
from ..._core import limits
from ..._core.errors import DropsError
from ..._drops.determined import determined_states
from ..._inputs.records import HOW_TO_STORE, Record
from ..content import ReadAs
from ..plan import Entry


def entries_of(title: str, record: Record, options: ReadAs) -> tuple[list[Entry], Record]:
    """The entries, and the record with a note on what is missing."""
    if not record.recorded:
        notes = "".join(f"{note} " for note in record.notes)
        raise DropsError(
            f"This result stored neither states nor the values of any e_ops. {notes}{HOW_TO_STORE}"
        )
    readings = determined_states(record)[: limits.PANELS]
    count = max(len(recorded.spins) for recorded in record.recorded)
    entries = []
    for reading in readings:
        spins = reading.numbers
        name = f"spin{'s' * (len(spins) > 1)} {joined(spins)}" if len(spins) < count else ""
        remark = ", ".join(filter(None, [record.remark, "from the e_ops"]))
        # What the options ask for may be more than is known.
        subject = replace(options.subject(reading), max_linearity=None, equivalent=None)
        entries.append(Entry(f"{title} {name}".strip(), subject, remark))
    if not entries:
        note = "No states were stored, so there are no droplets."
    elif len(readings[0].numbers) < count or entries[0].subject.why_unknown(count):
        note = "No states were stored, so only what its e_ops determine has droplets."
    else:
        return entries, record
    return entries, record._replace(notes=(*record.notes, f"{note} {HOW_TO_STORE}"))
