"""The target and the student's attempt, side by side."""

from functools import partial
from typing import Any, Literal

import traitlets

from .._core import checks
from .._core.errors import DropsError
from .._view.content import Content
from .._view.plan import Entry
from .._view.settings import Setting, text
from .._view.subject import Subject
from .._view.wire import Exercise
from .._widget.hosts import OWN_VIEW
from .._widget.link import LinkedView
from .feedback import overlap_of
from .problem import Attempt, Problem
from .verdict import Verdict

_ENTRIES: dict[str, Literal["text", "sliders", "code"]] = {
    "name": "text",
    "predict": "text",
    "rotate": "sliders",
    "sequence": "code",
}


class ExerciseWidget(LinkedView):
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
        self._adopt(self._content())
        self._connect({})

    def _entered(self) -> Attempt:
        """The attempt that the student sees."""
        if self._complaint:
            raise DropsError(self._complaint)
        if self._problem.kind == "rotate":
            # Connected correlations and tracing out only change how the answer is looked at.
            whole = self._now.content.configured(basis="lisa", keep=None, connected=False)
            return whole.turned(self._angles, self.rotate_spins).at(0)["Yours"], None
        return self._given or self._problem.attempt(None)

    def _present(self, given: Attempt) -> None:
        self._given, self._complaint, self._verdict = given, "", None
        self._adopt(self._content(), rotate_x=0, rotate_y=0, rotate_z=0)

    def _present_from_code(self, given: Attempt, typed: str) -> None:
        """The answer box must not go on showing another answer than the picture."""
        with self.hold_sync():
            if _ENTRIES[self._problem.kind] == "text":
                self.answer = typed
            self._present(given)

    def _announce(self, verdict: Verdict) -> None:
        with self.hold_sync():
            if verdict.correct and self._problem.kind == "predict":
                self._adopt(self._content(solved=True))
            self._report(verdict)

    def _content(self, *, solved: bool = False) -> Content:
        problem = self._problem
        begins = problem.start if problem.kind in ("rotate", "sequence") else None
        yours = self._given[0] if self._given else begins or 0 * problem.target
        panels = [Entry("Yours", Subject.of(yours), turns=problem.kind == "rotate")]
        if problem.start is not None and problem.kind != "rotate":
            panels.insert(0, Entry("Start", Subject.of(problem.start), turns=False))
        if problem.kind != "predict" or solved:
            panels.append(
                Entry(
                    "Target", Subject.of(problem.target), turns=False, secret=problem.kind == "name"
                )
            )
        return Content(tuple(panels), steady=True)

    def _refresh(self, *, rebuilt: bool) -> None:
        with self.hold_sync():
            super()._refresh(rebuilt=rebuilt)
            self._report(self._verdict if self._judged == self._subject else None)

    @property
    def _subject(self) -> object:
        return id(self._given), self._angles, self.rotate_spins

    def _report(self, verdict: Verdict | None) -> None:
        problem, self._verdict, self._judged = self._problem, verdict, self._subject
        try:
            overlap = overlap_of(self._entered()[0], problem.target, problem.standard)
        except DropsError:
            overlap = None
        report: Exercise = {
            "prompt": problem.statement,
            "entry": _ENTRIES[problem.kind],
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
        if self._problem.kind == "rotate" and self._given and any(self._angles):
            self._given = None
            self._adopt(self._content())

    @traitlets.observe("hints_shown")
    def _open_hint(self, _: Any) -> None:
        self._report(self._verdict)

    @traitlets.observe("answer")
    def _read_answer(self, _: Any) -> None:
        try:
            self._present(self._problem.attempt(self.answer))
        except DropsError as error:
            self._complaint = str(error) if self.answer.strip() else ""
            self._given = self._given if self._complaint else None
            self._adopt(self._content())
            self._report(None)
