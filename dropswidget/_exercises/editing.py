"""The editor of a student's sequence, which offers only what the question allows."""

from collections.abc import Callable

from .._core.errors import DropsError
from .._dynamics.playback import Experiment, Playback
from .._dynamics.steps import Step
from .._editor.editor import Editor
from .._view.view import View
from .._view.wire import Card, Offer
from .problem import Problem


class AnswerEditor(Editor):
    why_no_steps = "This exercise is not answered with a sequence."

    def __init__(self, view: View, problem: Problem, present: Callable[..., None]) -> None:
        super().__init__(view)
        self._problem, self._present = problem, present
        self._last: Playback | None = None
        """What was played last, whose steps a new sequence takes over."""

    def _play(self, experiment: Experiment) -> Playback:
        blank = self._problem.blank
        if experiment.start is not blank.experiment.start:
            raise DropsError("The start is part of the question.")
        self._last = self._problem.play(experiment.steps, self._last or blank)
        return self._last

    def _show(self, playback: Playback, frame: int) -> None:
        self._present(self._problem.outcome(playback), frame=frame)

    def _palette(self, experiment: Experiment) -> list[Offer]:
        return self._problem.rules.offers if self._problem.rules else []

    def _card(self, step: Step, experiment: Experiment) -> Card:
        card, rules = super()._card(step, experiment), self._problem.rules
        return {
            "fields": card["fields"] if rules and rules.is_free(step) else [],
            "slots": card["slots"] if "spins" in step._arguments else [],
            "note": card["note"],
        }
