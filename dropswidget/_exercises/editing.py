"""The editor of a student's sequence, which offers only what the question allows."""

from collections.abc import Callable

from .._core.errors import DropsError
from .._dynamics.results.playback import Experiment, Playback
from .._dynamics.steps.basic import Step
from .._editor.editor import Editor
from .._editor.palette import time_offers
from .._editor.script import script_of
from .._view.view import View
from .._view.wire import Card, Edit, Offer
from .case import Case
from .playing import outcome, play
from .problem import Problem


class AnswerEditor(Editor):
    why_no_steps = "This exercise is not answered with a sequence."

    def __init__(self, view: View, problem: Problem, present: Callable[..., None]) -> None:
        super().__init__(view)
        self._problem, self._present = problem, present
        self._last: Playback | None = None
        """What was played last, whose steps a new sequence takes over."""

    @property
    def _case(self) -> Case:
        return self._problem.case(self._values)

    def _make(self, edit: Edit) -> None:
        if edit["action"] == "start":
            raise DropsError("The start is part of the question.")
        super()._make(edit)

    def _play(self, experiment: Experiment) -> Playback:
        self._last = play(experiment.steps, self._case, self._last or self._case.blank)
        return self._last

    def _show(self, playback: Playback, frame: int) -> None:
        if self._values:  # Its text is what holds for their other values.
            script = script_of(playback.steps, playback.model, self._values)
            self._present(self._problem.read(script or []), frame=frame)
            return
        attempt = outcome(playback, self._case)
        self._present(lambda _: attempt, frame=frame)

    def _palette(self, experiment: Experiment) -> list[Offer]:
        rules = self._case.rules
        if rules is None:
            return []
        return rules.offers + (time_offers(self._values) if "delays" in rules.kinds else [])

    def _card(self, step: Step, experiment: Experiment) -> Card:
        card, rules = super()._card(step, experiment), self._case.rules
        is_turn = rules and any(one.is_any_angle for one in rules.singles)
        angles = [f for f in card["fields"] if is_turn and f["name"] in ("radians", "text")]
        return {
            "fields": card["fields"] if rules and rules.is_free(step) else angles,
            "slots": card["slots"] if "spins" in step._arguments else [],
            "note": card["note"],
        }
