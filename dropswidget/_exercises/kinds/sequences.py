"""Exercises whose answer is a pulse sequence or a circuit."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..._core.arrays import Array
from ..._core.units import in_a_sentence
from ..._drops.drops import expansion_of
from ..._dynamics.results.playback import Experiment, Playback
from ..._dynamics.results.quantities import quantity_of
from ..._inputs.reading import PLAIN, Reading
from ..._inputs.sources import Matrices
from ..._inputs.text.symbols import Values
from ..._scene.timeline import Timeline, run_timeline
from ..._view.content import Content, ViewSource
from ..._view.shown_operator import ShownOperator
from ..case import Case
from ..feedback import faults
from ..playing import outcome, play, steps_in
from ..problem import Attempt
from ..rules import Rules
from ..statement import system_in_words
from ..verdict import Verdict
from .operators import OperatorProblem, panel


@dataclass(frozen=True)
class _Sequence(ViewSource):
    """A student's steps can be edited, but their system is part of the question."""

    playback: Playback

    @property
    def experiment(self) -> Experiment:
        return self.playback.experiment

    @property
    def frame_counts(self) -> list[int]:
        return self.playback.frame_counts

    def timeline(self) -> Timeline:
        return run_timeline(self.playback, [""] * len(self.frame_counts))


class Reaching(OperatorProblem):
    kind, entry = "sequence", "steps"
    is_secret = False

    def rules(self, values: Values) -> Rules:
        rules = self.case(values).rules
        assert rules is not None
        return rules

    @property
    def _usual_prompt(self) -> str:
        means = "circuit" if self.rules(self.opening).is_circuit else "pulse sequence"
        return f"Find a {means} that takes the start to the target."

    @property
    def _demand(self) -> str:
        return f"It must work for every value of {in_a_sentence(self.framing.parameters)}."

    def essence(self, values: Values) -> list[Any]:
        rules = self.rules(values)
        return [*super().essence(values), rules.kinds, [s.offer["label"] for s in rules.singles]]

    def _facts(self, values: Values) -> list[str]:
        system, limits = self.case(values).system, self.rules(values).in_words
        return [f"{system_in_words(system) if system else ''} {limits}".strip()]

    def _attempt(self, answer: Any, values: Values) -> Attempt:
        case = self.case(values)
        return outcome(play(steps_in(answer, case, values), case), case)

    def _judge(self, attempt: Attempt, values: Values) -> Verdict:
        assert attempt.playback is not None
        verdict, usage = super()._judge(attempt, values), self.rules(values).usage
        if not (broken := [u["fault"] for u in usage(attempt.playback.steps) if u["fault"]]):
            return verdict
        reached = "Not yet. You reach the target, but not within the limits."
        lead = reached if verdict.correct else verdict.feedback
        return Verdict(False, " ".join([lead, *broken]), verdict.overlap)

    def _frames(self, playback: Playback, case: Case) -> tuple[Array, str]:
        """What is drawn of the student's sequence, and a remark on it."""
        return quantity_of(playback, "state").matrices, ""

    def content(self, attempt: Attempt | None, values: Values, *, solved: bool = False) -> Content:
        case = self.case(values)
        playback = (attempt and attempt.playback) or case.blank
        frames, remark = self._frames(playback, case)
        origin = PLAIN._replace(notation=expansion_of(case.target).origin.notation)
        reading = Reading(Matrices(frames, case.target.dims), True, playback.times)
        reading = replace(reading, origin=origin, is_of_spins=True)
        yours = ShownOperator(reading, "Yours", remark, turns=False)
        return Content((yours, panel("Target", case.target)), _Sequence(playback))


class Performing(Reaching):
    kind = "gate"

    @property
    def _usual_prompt(self) -> str:
        phase = "up to a global phase" if self.standard.up_to_phase else "with its global phase"
        return f"Find a sequence that performs this gate, {phase}."

    def _faults(self, attempt: Attempt, values: Values) -> Iterator[str]:
        assert attempt.drops is not None
        target, is_circuit = self.case(values).target, self.rules(values).is_circuit
        return faults(attempt.drops, target, self.standard, is_circuit=is_circuit)

    def _frames(self, playback: Playback, case: Case) -> tuple[Array, str]:
        frames = quantity_of(playback, "propagator").matrices
        if not self.standard.up_to_phase:
            return frames, "propagator so far"
        overlap = np.vdot(frames[-1], case.target.to_matrix())
        frames = frames * (overlap / abs(overlap) if abs(overlap) > 1e-9 else 1)
        return frames, "propagator so far, with its global phase set to the target's"
