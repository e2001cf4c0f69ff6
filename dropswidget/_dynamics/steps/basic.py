"""The steps of a sequence, as the user states them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ..._basis.labels import joined
from ..._core import checks, limits
from ..._core.arrays import Array, dagger, peak
from ..._core.checks import suggests_keywords
from ..._core.errors import DropsError, DropsTypeError
from ..._core.units import with_prefix
from ..._inputs.adapters import function_of_time
from ..._inputs.operands import Operand, matrix_of
from ..._inputs.reading import Reading
from ..propagation.actions import Action, Masking, Steady
from ..propagation.averages import Saturating
from ..propagation.magnus import sliced
from ..propagation.solvers import Varying
from ..propagation.unitary import check_hamiltonian, logarithm
from ..system.model import Chosen, Model, read_spins
from ..system.operators import coherence_orders, embedded
from . import writing
from .drawing import Caption, Drawing, Mark, gate_marks
from .gates import Named, recognised
from .phases import Phase
from .segments import Segment, Setting


class Step(ABC):
    duration = 0.0
    _size = 1
    """How many plain steps it stands for."""
    _bulk: float = 0
    """How many numbers its text would have to list."""
    _caption: Caption | None = None
    _symbolic = ""
    """A step with parameters keeps its text as it was typed."""

    @abstractmethod
    def to_text(self) -> str:
        """The step as text that `SpinSystem.run` reads."""

    @abstractmethod
    def _segment(self, setting: Setting) -> Segment: ...

    @property
    @abstractmethod
    def _arguments(self) -> dict[str, Any]:
        """They make the same step again. The editor offers the numbers among them."""

    def _with(self, **changes: Any) -> "Step":
        return type(self)(**self._arguments | changes)

    def _fitted(self, model: Model) -> "Step":
        """The step as this system's spins see it. Only a Bruker shape depends on them."""
        return self

    @property
    def _cycles(self) -> list[tuple[Phase, ...]]:
        """The phases of each of its pulses."""
        return []

    @property
    def _largest_area(self) -> float:
        """The largest strength times duration among its gradients."""
        return 0.0

    @property
    def _length(self) -> str:
        return with_prefix(self.duration, "s") if self.duration else ""

    def __repr__(self) -> str:
        shown = (
            f"{k}={checks.brief(v)}" for k, v in vars(self).items() if v is not None and k[0] != "_"
        )
        return f"{type(self).__name__}({', '.join(shown)})"


def captioned(step: Step, caption: Caption) -> Step:
    """Give a caption to a step that has just been made; it is changed in place."""
    step._caption = caption
    return step


def listed_steps(steps: Any) -> tuple[Step, ...]:
    several = isinstance(steps, Iterable) and not isinstance(steps, str)
    given = checks.listed("steps", steps, limits.STEPS) if several else (steps,)
    for step in given:
        if not isinstance(step, Step):
            raise DropsTypeError(
                f"{checks.brief(step)} is not a step. Use a flat list of Pulse, Delay and the "
                "like. Text belongs in a run's own list, not in a group's."
            )
    return given


class Delay(Step):
    """Free evolution for `duration` seconds.

    >>> dw.Delay(0.05).to_text()
    '50ms'

    Args:
        decouple: Spins or nuclei whose couplings to all others are switched off meanwhile.
        saturate: Also erase every term that involves these spins, as real decoupling does.
    """

    @suggests_keywords
    def __init__(self, duration: float, *, decouple: Chosen = None, saturate: bool = False) -> None:
        self.duration = checks.real("duration", duration, low=0)
        self.decouple = read_spins(decouple, "decouple")
        self.saturate = bool(saturate)
        if self.saturate and not self.decouple:
            raise DropsError("saturate applies to the spins in decouple. Name them.")

    @property
    def _arguments(self) -> dict[str, Any]:
        return {"duration": self.duration, "decouple": self.decouple, "saturate": self.saturate}

    def _around(self, action: Action, model: Model) -> Action:
        if not self.saturate:
            return action
        return Saturating(action, model.positions(self.decouple), model.dims)

    def _segment(self, setting: Setting) -> Segment:
        model = setting.model.decoupled(self.decouple)
        action = Steady(model.hamiltonian * self.duration, self.duration, setting.relaxation)
        detail = f"decoupling {model.named(self.decouple)}" if self.decouple else ""
        marks = (Mark("band", model.positions(self.decouple), "decouple"),) if self.decouple else ()
        drawing = Drawing("delay", self._length or "0 s", detail, marks)
        return Segment(self._around(action, model), drawing)

    def to_text(self) -> str:
        decouple = f"decouple{writing.spins(self.decouple)}" if self.decouple else ""
        return writing.words(
            writing.time(self.duration), decouple, "saturate" if self.saturate else ""
        )


class Filter(Step):
    """Keep only the given coherence orders: Filter([2, -2]) is a double-quantum filter.

    >>> dw.Filter([2, -2]).to_text()
    'filter(2 -2)'
    """

    @suggests_keywords
    def __init__(self, orders: int | Sequence[int]) -> None:
        self.orders = checks.integers("orders", orders)

    @property
    def _arguments(self) -> dict[str, Any]:
        return {"orders": self.orders}

    def _segment(self, setting: Setting) -> Segment:
        mask = np.isin(coherence_orders(setting.model.dims), self.orders)
        detail = f"p = {joined(self.orders)}".replace("-", "−")
        mark = Mark("filter", setting.model.positions(None))
        return Segment(Masking(mask), Drawing("filter", "filter", detail, (mark,)))

    def to_text(self) -> str:
        return f"filter({' '.join(map(str, self.orders))})"


class Evolve(Step):
    """Evolution under a Hamiltonian in rad/s, which replaces the system's own.

    >>> run = dw.SpinSystem([0]).run("Iz", [dw.Evolve("2 pi 10 Ix", 0.025)])

    Args:
        hamiltonian: An operator on the whole system, or a function of the step's own time.
        duration: In seconds.
        label: Its name in the diagram.
        max_step: A function is sampled at least this often; keep it shorter than its shortest
            pulse. By default, a thousandth of the duration.
    """

    @suggests_keywords
    def __init__(
        self, hamiltonian: Any, duration: float, *, label: str = "H", max_step: float | None = None
    ) -> None:
        self.max_step = max_step and checks.real("max_step", max_step, positive=True)
        self._function = function = function_of_time(hamiltonian)
        self._operand = Operand("hamiltonian", function(0.0) if function else hamiltonian)
        is_kept = function or isinstance(hamiltonian, str)
        self.hamiltonian = hamiltonian if is_kept else self._operand.detach()
        self.duration = checks.real("duration", duration, low=0)
        self.label = str(label)
        self._bulk = math.inf if function else np.size(self.hamiltonian)

    @property
    def _arguments(self) -> dict[str, Any]:
        names = ("hamiltonian", "duration", "label", "max_step")
        return {name: getattr(self, name) for name in names}

    def _segment(self, setting: Setting) -> Segment:
        model, relaxation = setting.model, setting.relaxation
        reading = self._operand.single(model.dims, setting.origin)
        check_hamiltonian(hamiltonian := matrix_of(reading))
        action: Action = Steady(hamiltonian * self.duration, self.duration, relaxation)
        if self._function and self.duration:
            varying = Varying("hamiltonian", self._function, model.dims, None)
            action = sliced(varying.at, self.duration, self.max_step, relaxation)
        marks = (Mark("band", model.positions(None)),)
        return Segment(action, Drawing("block", self.label, self._length, marks), reading.origin)

    def to_text(self) -> str:
        if self._function:
            raise DropsError("A function of time has no text. Keep this sequence as Python code.")
        label = "" if self.label == "H" else f"label={writing.quoted(self.label)}"
        return writing.words(
            "evolve", writing.quoted(self.hamiltonian), "for", writing.time(self.duration), label
        )


class Gate(Step):
    """A unitary, played along its principal logarithm.

    >>> flip = dw.Gate([[0, 1], [1, 0]], spins=[2], label="flip")

    Args:
        unitary: Any single operator.
        spins: The spins that its factors act on, in order. By default, the whole system.
        duration: In seconds. By default the gate takes no time.
        label: Its name in the diagram.
    """

    @suggests_keywords
    def __init__(
        self,
        unitary: Any,
        spins: Chosen = None,
        *,
        duration: float = 0.0,
        label: str = "U",
    ) -> None:
        self.spins = read_spins(spins)
        self._operand = Operand("unitary", unitary)
        is_text = isinstance(unitary, str)
        matrix = matrix_of(self._operand.single(None)) if is_text else self._operand.detach()
        if peak(matrix @ dagger(matrix) - np.eye(len(matrix))) > 1e-6:
            raise DropsError(
                "This gate is not unitary. Check its normalisation; for a Hamiltonian, use Evolve."
            )
        self.unitary = unitary if is_text else matrix
        self.duration = checks.real("duration", duration, low=0)
        self.label, self._bulk = str(label), np.size(self.unitary)
        self._named: Named | None = recognised(matrix)

    @property
    def _name(self) -> str:
        return self._named.name if self._named else ""

    @property
    def _goes_by_name(self) -> bool:
        return self._named is not None and self.label == self._named.label

    @property
    def _arguments(self) -> dict[str, Any]:
        given = {"unitary": self.unitary, "spins": self.spins, "label": self.label}
        return given | ({"duration": self.duration} if self.duration else {})

    def _on(self, setting: Setting) -> tuple[Reading, tuple[int, ...]]:
        positions, dims = setting.model.positions(self.spins), setting.model.dims
        return self._operand.single(tuple(dims[p] for p in positions), setting.origin), positions

    def _rotation(self, setting: Setting) -> Array:
        reading, positions = self._on(setting)
        return embedded(logarithm(matrix_of(reading)), positions, setting.model.dims)

    def _segment(self, setting: Setting) -> Segment:
        reading, positions = self._on(setting)
        label = self._named.box_label if self._named and self._goes_by_name else self.label
        marks = gate_marks(matrix_of(reading), positions, reading.source.dims, label)
        drawing = Drawing("gate", self.label, setting.model.on(self.spins) or self._length, marks)
        action = Steady(self._rotation(setting), self.duration, setting.relaxation)
        return Segment(action, drawing, reading.origin)

    def to_text(self) -> str:
        spins, length = writing.spins(self.spins), writing.lasting(self.duration)
        if self._named and self._goes_by_name:
            return writing.words(self._named.text + spins, length)
        label = "" if self.label == "U" else f"label={writing.quoted(self.label)}"
        return writing.words("gate", writing.quoted(self.unitary) + spins, length, label)
