"""Changes to a view's sequence, from Python and from the browser.

The browser sends all its edits that have not been confirmed, because Jupyter merges messages while
the kernel is busy. Each has an id, so that it is made once.
"""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate
from typing import Any

import traitlets

from .._core.errors import DropsError
from .._core.frozen import FrozenList
from .._dynamics.results.playback import Experiment, Playback
from .._dynamics.steps.basic import Step
from .._dynamics.steps.notation import read_steps, with_values
from .._inputs.text.spelling import TextError
from .._inputs.text.symbols import Values
from .._view.settings import SettingError
from .._view.view import View
from .._view.wire import Card, Edit, EditorState, Offer, Refusal, Sequence
from .edits import History, Version, edited, kept_frame
from .numbers import fields_of
from .palette import all_offers, time_offers
from .script import read_script, script_of
from .slots import slots_of

_REMEMBERED_IDS = 1000


class _StepList(FrozenList):
    def __iadd__(self, other: Any) -> Any:  # type: ignore[misc]
        return super().__iadd__([other] if isinstance(other, str | Step) else other)


def _edits_in(message: dict[str, Any]) -> Iterator[Edit]:
    edits = message.get("_edits")
    for edit in edits[:_REMEMBERED_IDS] if isinstance(edits, list) else []:
        if isinstance(edit, dict) and all(
            type(edit.get(key)) is str for key in Edit.__annotations__
        ):
            yield edit  # type: ignore[misc]


class Editor(ABC):
    why_no_steps: str

    def __init__(self, view: View) -> None:
        self._view = view
        self._history = History()
        self._made = deque[str](maxlen=_REMEMBERED_IDS)
        self._chosen: int | None = None
        self._refusal: Refusal | None = None
        self._added = ""
        """The id of the edit that added the chosen step, which the browser then plays once."""
        self._code = ""

    @property
    def _experiment(self) -> Experiment | None:
        view = self._view
        return view.content.source.experiment if view.family.allows_editing else None

    @property
    def _values(self) -> Values:
        return self._view.settings.values

    @abstractmethod
    def _play(self, experiment: Experiment) -> Playback: ...

    @abstractmethod
    def _show(self, playback: Playback, frame: int) -> None: ...

    def _typed_operator(self) -> str | None:
        """The text of the operator or of the start; None if it cannot be typed."""
        return None

    def _palette(self, experiment: Experiment) -> list[Offer]:
        return all_offers(experiment) + time_offers(self._values)

    def _card(self, step: Step, experiment: Experiment) -> Card:
        note = "Change its parts in the Text tab." if "steps" in step._arguments else ""
        return {
            "fields": fields_of(step, experiment.model),
            "slots": slots_of(step, experiment.model),
            "note": note,
        }

    @property
    def steps(self) -> list[Step] | None:
        experiment = self._experiment if self._view.is_open else None
        return None if experiment is None else _StepList(experiment.steps)

    def _editable(self) -> tuple[Experiment, Version]:
        if (experiment := self._experiment) is None:
            raise DropsError(self.why_no_steps)
        return experiment, Version(experiment.start, experiment.steps, self._chosen)

    def assign(self, value: Any) -> None:
        """Take steps, or their text, from Python."""
        try:
            if value is None and self._experiment is None:
                return
            experiment, before = self._editable()
            model, values = experiment.model, self._values
            if isinstance(value, str):
                value = read_script(value, before.steps, model, values)
            self._change(Version(before.start, read_steps(value, model, None, values), None))
        except DropsError as error:
            raise SettingError(str(error)) from None
        self._refusal, self._added = None, ""
        self.describe()
        self.tell_of_steps(before.steps)

    def start_anew(self) -> None:
        """Forget the edits of an operator that is gone."""
        self._history, self._chosen, self._refusal = History(), None, None
        self.describe()

    def remember(self) -> None:
        """The sequence is about to be replaced from outside, which Undo can take back."""
        self._history.record(self._editable()[1])
        self._chosen = self._refusal = None

    def tell_of_steps(self, before: tuple[Step, ...] | list[Step] | None) -> None:
        """Call the observers of the trait `steps`."""
        old, owner = None if before is None else FrozenList(before), self._view.settings
        if old != (new := self.steps):
            owner.notify_change(
                traitlets.Bunch(name="steps", old=old, new=new, owner=owner, type="change")
            )

    def _change(self, after: Version, edit: Edit | None = None) -> None:
        """Nothing changes unless all of it can be played and drawn."""
        experiment, before = self._editable()
        action = edit["action"] if edit else ""
        # Undo brings back steps from other values of the parameters.
        after = after._replace(steps=with_values(after.steps, experiment.model, self._values))
        if after.start is not before.start or after.steps != before.steps:
            playback = self._play(replace(experiment, start=after.start, steps=after.steps))
            content, counts = self._view.content, playback.frame_counts
            frame = kept_frame(
                self._view.settings.frame,
                before.steps,
                after.steps,
                (content.source.frame_counts, counts),
            )
            if action in ("add", "copy"):
                frame = sum(counts[: (after.chosen or 0) + 1])
            elif edit and self._view.settings.frame == content.frames - 1:
                frame = sum(counts)
            self._show(playback, frame)
            if action not in ("undo", "redo"):
                self._history.record(before, edit["gesture"] if edit else "")
        self._chosen = after.chosen

    def _observe(self, edit: Edit) -> None:
        """Add what was typed, as "Z1 Z2" or as "parity = Z1 Z2", or forget an observable."""
        settings = self._view.settings
        if edit["action"] == "forget":
            settings.observables = {
                k: x for k, x in settings.observables.items() if k != edit["name"]
            }
        elif typed := edit["value"].strip():
            name, _, text = (part.strip() for part in typed.rpartition("="))
            settings.observables = {**settings.observables, name or text: text}

    def _make(self, edit: Edit) -> None:
        experiment, now = self._editable()
        if edit["action"] in ("undo", "redo"):
            source, rest = self._history.sides(edit["action"])
            if source:
                self._change(source[-1], edit)
                source.pop()
                rest.append(now)
        else:
            self._change(edited(now, edit, experiment.model, self._values), edit)
            self._added = edit["id"] if edit["action"] in ("add", "copy") else ""
        self.tell_of_steps(now.steps)

    def take(self, message: dict[str, Any]) -> None:
        for edit in _edits_in(message):
            if edit["id"] in self._made:
                continue
            self._made.append(edit["id"])
            self._refusal, self._added, self._code = None, "", ""
            try:
                (self._observe if edit["action"] in ("observe", "forget") else self._make)(edit)
            except DropsError as error:
                # Further lines point into the text, which the browser does by itself.
                words = str(error).partition("\n")[0]
                at = error.index if isinstance(error, TextError) else None
                self._refusal = {"edit": edit, "words": words, "at": at}
            self.describe()

    def _sequence(self, experiment: Experiment) -> Sequence:
        steps, chosen = experiment.steps, self._chosen
        chosen = chosen if chosen is not None and chosen < len(steps) else None
        ends = [0, *accumulate(self._view.content.source.frame_counts)]
        return {
            "script": script_of(steps, experiment.model, self._values),
            "count": len(steps),
            "names": list(
                experiment.model.names or map(str, range(1, experiment.model.n_spins + 1))
            ),
            "offers": self._palette(experiment),
            "chosen": chosen,
            "card": None if chosen is None else self._card(steps[chosen], experiment),
            "canUndo": bool(self._history.past),
            "canRedo": bool(self._history.future),
            "plays": (self._added, ends[chosen], ends[chosen + 1])
            if self._added and chosen is not None
            else None,
        }

    def describe(self) -> None:
        experiment = self._experiment
        editor: EditorState = {
            "sequence": None if experiment is None else self._sequence(experiment),
            "operator": self._typed_operator(),
            "code": self._code,
            "made": self._made[-1] if self._made else "",
            "refusal": self._refusal,
        }
        self._view.settings.set_trait("_editor", editor)
