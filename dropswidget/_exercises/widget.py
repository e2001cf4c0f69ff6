"""The target and the student's attempt, side by side."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import traitlets

from .._core import checks
from .._core.errors import DropsError
from .._drops.drops import Drops
from .._dynamics.steps.pulses import Pulse
from .._dynamics.steps.writing import quoted
from .._editor.script import script_of
from .._inputs.parameters import Parameters
from .._inputs.text.symbols import Values
from .._view.content import Content
from .._view.family import Family, Kinds, Opened
from .._view.setting_checks import text
from .._view.settings import Setting
from .._view.wire import Exercise
from .._widget.base import Widget
from .._widget.hosts import OWN_VIEW
from .editing import AnswerEditor
from .problem import Answer, Attempt, Grade, Problem, is_blank
from .verdict import Verdict


def pulses_for(angles: Sequence[float], spins: list[int] | None) -> str:
    """What the rotation sliders do, as text."""
    turns = zip(angles, "xyz", strict=True) if spins != [] else ()
    return ", ".join(Pulse(angle, axis, spins).to_text() for angle, axis in turns if angle)


class _Pictures(Family):
    """The question and the student's answer, at the sliders' values."""

    def __init__(self, parameters: Parameters, content_at: Callable[[Values], Content]) -> None:
        super().__init__(parameters)
        self._content_at = content_at

    def at(self, values: Values, now: Content, kinds: Kinds) -> Content:
        return self._content_at(values)


class ExerciseWidget(Widget):
    answer = Setting("", text, needs_kernel=True)
    hints_shown = Setting(0, partial(checks.integer, low=0), needs_kernel=True)
    _checks = Setting(0, partial(checks.integer, low=0), needs_kernel=True)
    _exercise = traitlets.Any().tag(sync=True)

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._given: Answer | None = None
        """This is the answer that the view draws."""
        self._solved_by: Answer | None = None
        self._verdict: Verdict | None = None
        self._complaint = ""
        """Why the text in the answer box cannot be read."""
        self._judged: object = None
        """This is the answer that the last verdict was about."""
        self._editing = AnswerEditor(self._view, problem, self._present)
        family = _Pictures(problem.framing.parameters, self._content)
        first = Opened(family, dict(problem.opening), self._content(problem.opening))
        self._view.show(first, **problem.settings)
        self._connect({})

    @property
    def _attempt(self) -> Attempt | None:
        return None if self._given is None else self._given(self.values)

    def _content(self, values: Values) -> Content:
        attempt = None if self._given is None else self._given(values)
        is_solved = self._given is not None and self._given is self._solved_by
        content = self._problem.content(attempt, values, solved=is_solved)
        return replace(content, steady=bool(values))

    def _draw(self, **settings: Any) -> None:
        with self._lock, self.hold_sync():
            self._view.adopt(self._content(self.values), **settings)

    def _entered(self) -> Answer:
        """The answer that the student sees."""
        if self._complaint:
            return self._problem.read(self.answer)
        if self._problem.entry == "sliders":
            # Connected correlations and tracing out only change how the answer is looked at.
            whole = self._view.content.configured(basis="lisa", keep=None, connected=False)
            turned = Drops(whole.turned(self._view.angles, self.rotate_spins).at(0)["Yours"])
            return lambda _: Attempt(turned)
        return self._given or self._problem.read(None)

    def _present(self, given: Answer, **settings: Any) -> None:
        before = (self._given, self._complaint, self._verdict)
        self._given, self._complaint, self._verdict = given, "", None
        try:
            self._draw(rotate_x=0, rotate_y=0, rotate_z=0, **settings)
        except DropsError:
            self._given, self._complaint, self._verdict = before
            raise

    def _present_whole(self, given: Answer, typed: str) -> None:
        """Neither the answer box nor the editor may go on showing another answer."""
        given(self.values)
        with self._lock, self.hold_sync():
            if self._problem.entry == "steps":
                before = self.steps
                self._editing.remember()
                self._present(given, frame=-1)
                self._editing.tell_of_steps(before)
                return
            if self._problem.entry != "sliders":
                self.answer = typed
            self._present(given)

    def _present_from_code(self, answer: Any, given: Answer) -> None:
        given(self.values)
        self._present_whole(given, self._problem.typed(answer))

    def _check_entered(self) -> Verdict:
        return self._announce(self._problem.grade(self._entered()))

    def _check_code(self, answer: Any, given: Answer) -> Verdict:
        """An answer from a cell takes the place of that on screen, if it can be read."""
        grade = self._problem.grade(given)
        with contextlib.suppress(DropsError):
            self._present_from_code(answer, given)
        return grade.verdict if is_blank(answer) else self._announce(grade)

    def _announce(self, grade: Grade) -> Verdict:
        """The sliders go to where the answer fails, so that the pictures show it."""
        verdict = grade.verdict
        with self.hold_sync():
            if verdict.correct and self._problem.reveals:
                self._solved_by = self._given
                self._draw()
            if not verdict.correct and grade.values:
                with contextlib.suppress(DropsError):
                    self.values = grade.values
            self._report(verdict)
        return verdict

    def _written(self) -> str:
        """The answer on screen, as text that `check` takes."""
        attempt = self._attempt
        if attempt and attempt.playback:
            return script_of(attempt.playback.steps, attempt.playback.model, self.values)
        if self._problem.entry != "sliders":
            return "" if self._complaint else self.answer.strip()
        if not any(self._view.angles) or self.rotate_spins == []:
            return ""
        if self._problem.case(self.values).rules is None:
            drops = self._entered()(self.values).drops
            return "" if drops is None else drops.to_text(digits=6)
        return pulses_for(self._view.angles, self.rotate_spins)

    def _redraw(self, rebuilt: bool) -> None:
        with self.hold_sync():
            super()._redraw(rebuilt)
            self._report(self._verdict if self._judged == self._subject else None)

    @property
    def _subject(self) -> object:
        return self._given, self._view.angles, self.rotate_spins

    def _report(self, verdict: Verdict | None) -> None:
        problem, self._verdict, self._judged = self._problem, verdict, self._subject
        written, hints = self._written(), problem.framing.hints
        rules = problem.case(self.values).rules if problem.entry == "steps" else None
        grade = problem.grade(self._entered()) if problem.has_meter else None
        report: Exercise = {
            "prompt": problem.statement,
            "entry": problem.entry,
            "placeholder": problem.placeholder,
            "choices": problem.choices(self.values),
            "usage": rules.usage(self.steps) if rules else [],
            "line": f"{problem.framing.name} = {quoted(written)}" if written else "",
            "hasMeter": problem.has_meter,
            "match": grade and grade.match,
            "overlap": grade and grade.verdict.overlap,
            "feedback": self._complaint if verdict is None else verdict.feedback,
            "correct": None if verdict is None or self._complaint else verdict.correct,
            "hints": list(hints[: self.hints_shown]),
            "hintsLeft": len(hints[self.hints_shown :]),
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
                self._check_entered()

    @traitlets.observe("rotate_x", "rotate_y", "rotate_z")
    def _return_to_start(self, _: Any) -> None:
        """The sliders act on the start, not on an answer that was given in code."""
        if self._problem.entry == "sliders" and self._given and any(self._view.angles):
            self._given = None
            self._draw()

    @traitlets.observe("hints_shown")
    def _open_hint(self, _: Any) -> None:
        self._report(self._verdict)

    @traitlets.observe("answer")
    def _read_answer(self, _: Any) -> None:
        given = self._problem.read(self.answer)
        try:
            if self._problem.entry == "steps":
                self._present_whole(given, "")
            else:
                self._present(given)
        except DropsError as error:
            self._complaint = str(error) if self.answer.strip() else ""
            self._given = self._given if self._complaint else None
            self._draw()
            self._report(None)
