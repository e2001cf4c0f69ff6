"""An exercise's view with its memory: the student's work, and the answer in their code."""

import contextlib
import json
import re
from functools import partial
from typing import Any

import traitlets

from .._core import checks
from .._core.errors import DropsError
from .._editor.script import script_of
from .._view.settings import Setting
from .._view.wire import Keeping
from .._widget.hosts import OWN_VIEW
from .problem import Answer, Problem
from .verdict import Verdict
from .widget import ExerciseWidget, pulses_for
from .work import DAMAGED, Work, key_of, read_work


def _text_in(code: str) -> str | None:
    """The answer on the right of an assignment. None if only running it would tell."""
    if re.fullmatch(r"(?:\.\.\.|None|)\s*(?:#.*)?", code):
        return ""
    literal = r"""("(?:[^"\\]|\\.)*")|r?'([^']*)'|r"([^"]*)"|([-+\d.e]+)"""
    if (match := re.fullmatch(rf"(?:{literal})\s*(?:#.*)?", code)) is None:
        return None
    try:
        return str(json.loads(match[1])) if match[1] else match[match.lastindex or 0]
    except ValueError:
        return None


class KeepingWidget(ExerciseWidget):
    """js/src/hosts/work.ts stores `_work`, and reports what a notebook holds."""

    _returns = Setting(0, partial(checks.integer, low=0), needs_kernel=True)
    """Presses of the button that brings the student's own work back."""
    _work = traitlets.Any().tag(sync=True)
    _keeping = traitlets.Any().tag(sync=True)

    def __init__(self, problem: Problem) -> None:
        self._own: Work | None = None
        """What the student did in the view. An answer from code does not replace it."""
        self._why_not_stored = ""
        self._last_checked = ""
        self._in_source: str | None = None
        """The answer in the notebook's cells, where it can be read without running them."""
        super().__init__(problem)
        self.on_msg(self._take_report)

    def _plain(self, answer: str) -> str:
        """What two spellings of one answer have in common."""
        problem = self._problem
        with contextlib.suppress(DropsError):
            if problem.entry == "choice":
                return problem.typed(answer)
            if problem.entry != "text" and (playback := problem.read(answer)(self.values).playback):
                return script_of(playback.steps, playback.model, self.values)
        return "".join(answer.split())

    def _are_alike(self, answer: str, other: str) -> bool:
        return answer == other or self._plain(answer) == self._plain(other)

    def _work_on_screen(self) -> Work:
        entry = self._problem.entry
        return Work(
            self._written() if entry == "steps" else "" if entry == "sliders" else self.answer,
            list(self._view.angles),
            None if self.rotate_spins is None else list(self.rotate_spins),
            dict(self.values),
            self.hints_shown,
            self._verdict is not None,
        )

    def _hides_own_work(self) -> bool:
        """Whether an answer from code has taken its place."""
        own, now = self._own, self._work_on_screen()
        if own is None or own[:3] == now[:3]:
            return False
        written = own.answer or pulses_for(own.angles, own.spins)
        return bool(written) and not self._are_alike(written, self._written())

    def _restore(self, work: Work) -> None:
        with contextlib.suppress(DropsError):  # The teacher may have changed a range.
            self.values = work.values
        self.hints_shown = work.hints
        if self._problem.entry == "steps":
            self._present_whole(self._problem.read(work.answer or []), "")
        elif self._problem.entry == "sliders":
            self._given, (x, y, z) = None, work.angles
            self._draw(rotate_x=x, rotate_y=y, rotate_z=z, rotate_spins=work.spins)
        else:
            self.answer = work.answer
            self._read_answer(None)
        if work.checked:
            self._announce(self._problem.grade(self._entered())._replace(values=None))

    def _take_stored(self, stored: Any) -> None:
        try:
            work = read_work(stored)
        except DropsError as error:
            self._why_not_stored = str(error)
            return
        if self._own is None:
            try:
                self._restore(work)
                self._own = work
            except DropsError:
                self._why_not_stored = DAMAGED

    def _take_report(self, _widget: Any, report: Any, _buffers: Any) -> None:
        if not isinstance(report, dict) or not report.keys() & {"work", "code"}:
            return
        with self._lock, self.hold_sync():
            if isinstance(code := report.get("code"), str):
                self._in_source = _text_in(code) if code else None
            if report.get("work") is not None:
                self._take_stored(report["work"])
            self._report_keeping()

    def _report_keeping(self) -> None:
        in_code = self._last_checked if self._in_source is None else self._in_source
        is_same = self._are_alike(in_code, self._written())
        keeping: Keeping = {
            "inCode": "none" if not in_code else "same" if is_same else "other",
            "canReturn": self._hides_own_work(),
            "notice": self._why_not_stored,
        }
        self._keeping = keeping
        self._work = None if self._why_not_stored or self._own is None else self._own.stored

    def _report(self, verdict: Verdict | None) -> None:
        super()._report(verdict)
        self._report_keeping()

    def _present_from_code(self, answer: Any, given: Answer) -> None:
        super()._present_from_code(answer, given)
        self._last_checked = self._written()

    def set_state(self, sync_data: Any) -> None:
        if not self._view.is_open:
            return
        with self._lock, self.hold_sync():
            returns, before = self._returns, self._work_on_screen()
            super().set_state(sync_data)
            own, now = self._own, self._work_on_screen()
            if own and self._returns != returns:
                self._restore(own)
            elif own and now[:3] == before[:3] and self._hides_own_work():
                self._own = own._replace(hints=now.hints)
            elif now != before:
                self._own = now
            self._report_keeping()

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        data, metadata = super()._repr_mimebundle_(**kwargs)
        if OWN_VIEW in data:
            name = self._problem.framing.name
            data[OWN_VIEW]["exercise"] = {"key": key_of(self._problem), "name": name}
        return data, metadata
