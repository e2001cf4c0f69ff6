"""A sequence as text to edit. A step that is too long to write stands there as <step 3>."""

from collections.abc import Sequence

from .._dynamics.steps.basic import Step
from .._dynamics.steps.notation import read_steps
from .._dynamics.system.model import Model
from .._inputs.text.symbols import Values, names_in
from .palette import delay_offers

_MOST_NUMBERS = 64


def texts_of(steps: Sequence[Step], model: Model, values: Values) -> list[str]:
    """A delay that the palette offers keeps its name, such as 1/(2J)."""
    offered = [offer["text"] for offer in delay_offers(model)]
    offered = [text for text in offered if not names_in(text, values)]
    names = {read_steps(text, model)[0].to_text(): text for text in offered}
    texts = (
        step._symbolic or (step.to_text() if step._bulk <= _MOST_NUMBERS else f"<step {number}>")
        for number, step in enumerate(steps, 1)
    )
    return [names.get(text, text) for text in texts]


def script_of(steps: Sequence[Step], model: Model, values: Values) -> str:
    return ", ".join(texts_of(steps, model, values))


def read_script(
    text: str, earlier: Sequence[Step], model: Model, values: Values
) -> tuple[Step, ...]:
    """Steps that have not changed stay the same objects, so that they are not played again."""
    named = dict(zip(texts_of(earlier, model, values), earlier, strict=True))
    steps = read_steps(
        text, model, {k: step for k, step in named.items() if k.startswith("<")}, values
    )
    unused: dict[str, list[Step]] = {}
    for key, step in zip(texts_of(earlier, model, values), earlier, strict=True):
        unused.setdefault(key, []).append(step)
    return tuple(
        unused[key].pop(0) if unused.get(key) and step._bulk <= _MOST_NUMBERS else step
        for key, step in zip(texts_of(steps, model, values), steps, strict=True)
    )
