"""The editor of a `DropsWidget`, which may change anything: the steps, the start, the operator."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from .._core import limits
from .._dynamics.results.playback import Experiment, Playback
from .._editor.editor import Editor
from .._view.sources.run import content_of_run
from .._view.view import View
from .._view.wire import Edit

if TYPE_CHECKING:
    from .widget import DropsWidget


class OperatorEditor(Editor):
    why_no_steps = (
        "steps needs the result of SpinSystem.run as the operator, or a circuit of at most "
        f'{limits.EDITED_QUBITS} qubits. To begin with none, pass system.run("I1z", []). '
        "Steps that come from a function, or from a circuit with free parameters, are fixed."
    )

    def __init__(self, widget: "DropsWidget", view: View) -> None:
        super().__init__(view)
        self._widget = widget

    def _play(self, experiment: Experiment) -> Playback:
        if self._widget.position is not None and not any(s._largest_area for s in experiment.steps):
            experiment = replace(experiment, model=replace(experiment.model, position=None))
        earlier = self._view.content.source.run
        return earlier.of(experiment) if earlier else Playback(experiment)

    def _show(self, playback: Playback, frame: int) -> None:
        widget, read_as = self._widget, self._view.content.read_as
        content = content_of_run(playback, read_as, widget.showing, widget.member)
        kept = {"member": widget.member, "spin_names": widget.spin_names}
        self._view.adopt(replace(content, steady=True), frame=frame, **kept)

    def _typed_operator(self) -> str | None:
        operator = self._widget.operator
        if experiment := self._experiment:
            return experiment.start.text
        if isinstance(operator, str) and self._view.family.swept:
            return operator
        if self._view.content.frames > 1 or isinstance(operator, Mapping):
            return None
        return operator if isinstance(operator, str) else ""

    def _make(self, edit: Edit) -> None:
        if edit["action"] == "code":
            self._code = self._widget.to_python()
        elif edit["action"] == "start" and self._experiment is None:
            self._widget.update(edit["value"])
        else:
            super()._make(edit)
