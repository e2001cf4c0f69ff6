"""The target and the student's attempt, side by side."""

from functools import partial
from typing import Any, Literal

import traitlets

from .._core import checks
from .._core.errors import DropsError
from .._drops.drops import Drops
from .._dynamics.pulses import Pulse
from .._dynamics.writing import quoted
from .._editor.script import script_of
from .._view.content import Content
from .._view.settings import Setting, text
from .._view.wire import Exercise
from .._widget.base import Widget
from .._widget.hosts import OWN_VIEW
from .editing import AnswerEditor
from .feedback import overlap_of
from .panels import content_of
from .problem import FROM_WIDGET, Attempt, Problem, is_blank
from .verdict import Verdict

_ENTRIES: dict[str, Literal["text", "sliders", "steps"]] = {
    "name": "text",
    "predict": "text",
    "rotate": "sliders",
    "sequence": "steps",
    "gate": "steps",
}


class ExerciseWidget(Widget):
    answer = Setting("", text, needs_kernel=True)
    hints_shown = Setting(0, partial(checks.integer, low=0), needs_kernel=True)
    _checks = Setting(0, partial(checks.integer, low=0), needs_kernel=True)
    _exercise = traitlets.Any().tag(sync=True)

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._given: Attempt | None = None
        self._verdict: Verdict | None = None
        self._complaint = ""
        """Why the text in the answer box cannot be read."""
        self._judged: object = None
        """What the verdict was about."""
        self._editing = AnswerEditor(self._view, problem, self._present)
        self._adopt(content_of(problem, None), curves="none" if problem.wants_steps else "norms")
        self._connect({})

    def _adopt(self, content: Content, **settings: Any) -> None:
        with self._lock, self.hold_sync():
            self._view.adopt(content, **settings)

    def _entered(self) -> Attempt:
        """The attempt that the student sees."""
        if self._complaint:
            raise DropsError(self._complaint)
        if self._problem.kind == "rotate":
            # Connected correlations and tracing out only change how the answer is looked at.
            whole = self._view.content.configured(basis="lisa", keep=None, connected=False)
            return Attempt(Drops(whole.turned(self._view.angles, self.rotate_spins).at(0)["Yours"]))
        return self._given or self._problem.attempt(None)

    def _present(self, given: Attempt, **settings: Any) -> None:
        content, before = content_of(self._problem, given), (self._given, self._verdict)
        self._given, self._complaint, self._verdict = given, "", None
        try:
            self._adopt(content, rotate_x=0, rotate_y=0, rotate_z=0, **settings)
        except DropsError:
            self._given, self._verdict = before
            raise

    def _present_from_code(self, given: Attempt, typed: str) -> None:
        """The answer box must not go on showing another answer than the picture."""
        with self._lock, self.hold_sync():
            if self._problem.wants_steps and given.playback:
                before = self.steps
                self._editing.remember()
                self._present(given, frame=-1)
                self._editing.tell_of_steps(before)
                return
            if _ENTRIES[self._problem.kind] == "text":
                self.answer = typed
            self._present(given)

    def _check(self, answer: Any) -> Verdict:
        def read() -> Attempt:
            if answer is FROM_WIDGET:
                return self._entered()
            given = self._problem.from_code(answer)
            self._present_from_code(given, answer if isinstance(answer, str) else "")
            return given

        verdict = self._problem.grade(read)
        if not is_blank(answer):
            self._announce(verdict)
        return verdict

    def _announce(self, verdict: Verdict) -> None:
        with self.hold_sync():
            if verdict.correct and self._problem.kind == "predict":
                self._adopt(content_of(self._problem, self._given, solved=True))
            self._report(verdict)

    def _written(self) -> str:
        """The answer on screen, as text that `check` takes."""
        problem, given = self._problem, self._given
        if given and given.playback:
            return script_of(given.playback.steps, given.playback.model, self.values)
        if problem.kind != "rotate":
            return "" if self._complaint else self.answer.strip()
        if not any(self._view.angles) or self.rotate_spins == []:
            return ""
        if problem.rules is None:
            return self._entered().drops.to_text(digits=6)
        turns = zip(self._view.angles, "xyz", strict=True)
        return ", ".join(Pulse(a, axis, self.rotate_spins).to_text() for a, axis in turns if a)

    def _redraw(self, rebuilt: bool) -> None:
        with self.hold_sync():
            super()._redraw(rebuilt)
            self._report(self._verdict if self._judged == self._subject else None)

    @property
    def _subject(self) -> object:
        return id(self._given), self._view.angles, self.rotate_spins

    def _report(self, verdict: Verdict | None) -> None:
        problem, self._verdict, self._judged = self._problem, verdict, self._subject
        try:
            overlap = overlap_of(self._entered().drops, problem.target, problem.standard)
        except DropsError:
            overlap = None
        written, rules = self._written(), problem.rules
        report: Exercise = {
            "prompt": problem.statement,
            "entry": _ENTRIES[problem.kind],
            "usage": rules.usage(self.steps) if rules and problem.wants_steps else [],
            "line": f"answer = {quoted(written)}" if written else "",
            "overlap": overlap,
            "feedback": self._complaint if verdict is None else verdict.feedback,
            "correct": None if verdict is None or self._complaint else verdict.correct,
            "hints": list(problem.hints[: self.hints_shown]),
            "hintsLeft": len(problem.hints[self.hints_shown :]),
        }
        self._exercise = report

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        data, metadata = super()._repr_mimebundle_(**kwargs)
        if OWN_VIEW in data:
            data[OWN_VIEW]["prompt"] = self._problem.statement
        return data, metadata

    def set_state(self, sync_data: Any) -> None:
        """A press of Check is answered last, when the text or angles that came with it are in."""
        before = self._checks
        with self.hold_sync():
            super().set_state(sync_data)
            if self._checks != before:
                self._announce(self._problem.grade(self._entered))

    @traitlets.observe("rotate_x", "rotate_y", "rotate_z")
    def _return_to_start(self, _: Any) -> None:
        """The sliders act on the start, not on an answer that was given in code."""
        if self._problem.kind == "rotate" and self._given and any(self._view.angles):
            self._given = None
            self._adopt(content_of(self._problem, self._given))

    @traitlets.observe("hints_shown")
    def _open_hint(self, _: Any) -> None:
        self._report(self._verdict)

    @traitlets.observe("answer")
    def _read_answer(self, _: Any) -> None:
        try:
            if self._problem.wants_steps:
                self._present_from_code(self._problem.attempt(self.answer), "")
            else:
                self._present(self._problem.attempt(self.answer))
        except DropsError as error:
            self._complaint = str(error) if self.answer.strip() else ""
            self._given = self._given if self._complaint else None
            self._adopt(content_of(self._problem, self._given))
            self._report(None)
