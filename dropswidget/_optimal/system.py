"""The public spin system, which can also search for a pulse."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from .._core import checks
from .._core.checks import suggests_keywords
from .._core.errors import DropsError, warn
from .._core.progress import progress_bar
from .._dynamics.results.playback import Experiment, Playback, read_start
from .._dynamics.steps.targets import is_gate, read_gate
from .._dynamics.system import spin_system as system
from .._inputs.operands import Operand, matrix_of
from .._inputs.text.nuclei import numbered
from .goals import GateGoal, Goal, StateGoal
from .result import OptimizedRun
from .search import Search
from .task import Task, read_channels, read_members


def _shortfall(search: Search, bound: float, fidelity: float, goal: float) -> str:
    found = f"The best fidelity found is {fidelity:.5f}, short of the goal of {goal:g}."
    if bound < goal:
        return f"This target is unreachable: no pulse of any length passes {bound:.5f}. {found}"
    if search.was_interrupted:
        return f"{found} The search was interrupted."
    if search.fidelity >= goal:
        return f"{found} Relaxation takes the rest, and the search does not count it."
    if search.is_spent:
        return f"{found} The search used all its iterations: allow more."
    return (
        f"{found} The target seems unreachable in this time with these controls. Try a longer "
        "duration, a higher max_amplitude or another seed."
    )


class SpinSystem(system.SpinSystem):
    __doc__ = system.SpinSystem.__doc__

    @suggests_keywords
    def optimize(
        self,
        start: Any,
        target: Any,
        duration: float,
        *,
        controls: str | Sequence[Any] | None = None,
        max_amplitude: float | None = None,
        ensemble: Mapping[str, Any] | None = None,
        slices: int | None = None,
        goal: float = 0.999,
        iterations: int = 10_000,
        seed: int = 0,
    ) -> OptimizedRun:
        """Find a shaped pulse by GRAPE. An interrupt keeps the best so far.

        >>> dw.SpinSystem([0]).optimize("Iz", "Ix", 0.01).reached
        True

        Args:
            start: A ket or an operator. None asks for a gate, up to a global phase.
            target: A ket or an operator; for a gate, a unitary or a name such as "CNOT[1,2]".
            duration: In seconds.
            controls: What has its own x and y field: "nuclei", "spins", or a list of channels
                such as ["1H"]. By default each nucleus, or without nuclei each spin.
            max_amplitude: In Hz, on each channel.
            ensemble: The arguments of `Run.ensemble`, over which the mean fidelity counts.
            slices: By default enough for the offsets, and more while that helps.
            goal: The fidelity at which the search ends. A warning says if it was not reached.
            iterations: The most evaluations of the fidelity.
            seed: Of the random pulses that the search starts from.
        """
        model, duration = self._model, checks.real("duration", duration, positive=True)
        if not 0 < (goal := checks.real("goal", goal)) <= 1:
            raise DropsError(f"goal is a fidelity above 0 and up to 1, not {goal:g}.")
        begin = read_start(self.equilibrium if start is None else start, model)
        aim: Goal
        if start is None:
            aim = GateGoal(read_gate(target, model))
        elif is_gate(numbered(target, model.spin_names) if isinstance(target, str) else target):
            raise DropsError("A gate acts on every start, so pass start=None.")
        else:
            beside = begin.origin._replace(names=model.spin_names)
            reading = Operand("target", target).single(model.dims, beside)
            warn((begin.origin | reading.origin).doubts)
            aim = StateGoal(begin.matrix, matrix_of(reading))
        limit = (
            math.inf
            if max_amplitude is None
            else checks.real("max_amplitude", max_amplitude, positive=True)
        )
        task = Task(
            aim, *read_members(ensemble, model), read_channels(controls, model), duration, limit
        )
        counts, seed = task.slice_counts(slices), checks.integer("seed", seed, 0)
        with progress_bar("Optimizing") as bar:

            def report(fidelity: float) -> None:
                bar.set_postfix_str(f"fidelity {fidelity:.5f}", refresh=False)
                bar.update()

            enough = goal if aim.bound >= goal else aim.bound - (1 - goal) / 2
            search = Search(
                task.landscape, enough, checks.integer("iterations", iterations, 1), report
            )
            search.run(*counts, seed)
        pulses = task.pulses(search.best)
        experiment = Experiment(model, begin, (task.step(pulses),), is_gate=start is None)
        fidelity = min(task.landscape.rated(search.best)[0], 1.0)
        if model.relaxes and isinstance(aim, StateGoal):
            finals = (Playback(replace(experiment, model=m)).final_state for m in task.members)
            fidelity = float(task.weights @ [aim.of_state(final) for final in finals])
        is_reached = fidelity >= goal - 1e-12
        words = f"The optimized pulse has a fidelity of {fidelity:.5f}."
        if not is_reached:
            warn([words := _shortfall(search, aim.bound, fidelity, goal)], UserWarning)
        playback = Playback(replace(experiment, notices=(words,)))
        return OptimizedRun(playback, pulses, fidelity, reached=is_reached)
