"""An input with parameters: the content for any of their values."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .._core import limits
from .._core.arrays import Array
from .._core.errors import DropsError, prefixed, suggestion
from .._dynamics.results.playback import Playback
from .._dynamics.steps.mixups import radians_as_degrees
from .._dynamics.steps.notation import with_values
from .._inputs import parameters as inputs
from .._inputs.parameters import Parameters
from .._inputs.text.symbols import Values
from .content import Content, ReadAs
from .sources.load import load
from .sources.run import content_of_run
from .wire import Slider

Kinds = Sequence[str] | None

_FRAME_COUNTS = (101, 41, 21, 11)
_SECONDS_TO_OPEN, _SECONDS_TO_MOVE = 3.0, 1.0
"""What a function may take for all frames, if that happens once, or at each move of a slider."""
_MOST_ENTRIES = 2**24


class Family:
    """This one has parameters that only the steps of its sequence use, if it has any."""

    swept = ""
    """The parameter that takes the place of time."""
    allows_editing = True

    def __init__(self, declared: Parameters | None = None) -> None:
        self.declared: Parameters = declared or {}
        """All that the user has listed. Later input may use others of them."""
        self.parameters = self.declared
        """The parameters that have a slider."""

    def at(self, values: Values, now: Content, kinds: Kinds) -> Content:
        """The content for other values, which takes the place of the present one."""
        experiment, run = now.source.experiment, now.source.run
        if experiment is None:
            return now
        steps = with_values(experiment.steps, experiment.model, values)
        if steps == experiment.steps:
            return now
        experiment = replace(experiment, steps=steps)
        playback = run.of(experiment) if run else Playback(experiment)
        return replace(content_of_run(playback, now.read_as), steady=True)

    def check_axis(self, name: object) -> None:
        """Refuse to label the time with a parameter that does not change along it."""
        if name in self.parameters and name != self.swept:
            raise DropsError(
                f"axis only names the time slider, and {name} does not change along it. To plot "
                f"against {name}, list it first in parameters=, and pass a function of it that "
                "returns the final state."
            )

    def rest(self) -> None:
        """Drop what can be worked out again."""

    @property
    def sliders(self) -> list[Slider]:
        return [
            {"name": name, "low": low, "high": high, "isTime": name == self.swept}
            for name, (low, high, _) in self.parameters.items()
        ]


class InputFamily(Family):
    """An input that itself depends on the parameters."""

    allows_editing = False

    def __init__(self, given: Any, declared: Parameters, read_as: ReadAs) -> None:
        super().__init__(declared)
        self._given, self.read_as = given, read_as
        known = inputs.with_free_symbols(declared, given)
        used = inputs.used_names(given, known)
        self.parameters = {name: span for name, span in known.items() if name in used}
        if len(self.parameters) > limits.PARAMETERS:
            raise DropsError(
                f"This has {len(self.parameters)} free parameters, and a view has room for "
                f"{limits.PARAMETERS}. Give some of them values first."
            )
        self._binder = inputs.binder(given, self.parameters, has_times=read_as.times is not None)
        self._count, self._notices, self._quickest = 0, list[str](), np.inf
        self._known: dict[tuple[float, ...], Any] = {}
        """The inputs for the frames on screen, so that an exact value costs one call."""

    def _key(self, values: Values) -> tuple[float, ...]:
        return tuple(values[name] for name in self.parameters)

    def input_at(self, values: Values) -> Any:
        if (key := self._key(values)) not in self._known:
            started = time.perf_counter()
            try:
                x = self._binder(values)
            except DropsError:
                with prefixed(f"At {inputs.in_words(values)}"):
                    raise
            self._quickest = min(self._quickest, time.perf_counter() - started)
            # A function may fill the same array again.
            self._known[key] = x.copy() if isinstance(x, np.ndarray) else x
        return self._known[key]

    def _single(self, values: Values, kinds: Kinds) -> Content:
        x = self.input_at(values)
        with prefixed("" if isinstance(self._given, str) else f"At {inputs.in_words(values)}"):
            content = load(x, self.read_as, kinds)
        experiment = content.source.experiment
        doubts = radians_as_degrees(experiment.steps, values, self.parameters) if experiment else []
        return replace(content, steady=True, notices=(*self._notices, *doubts))

    def _grid(self, value: float) -> Array:
        """Even steps, of which the nearest has moved to the present value."""
        low, high, _ = self.parameters[self.swept]
        grid = np.linspace(low, high, self._count)
        nearest = int(np.abs(grid - value).argmin())
        if abs(grid[nearest] - value) > 1e-12 * (high - low):
            nearest = min(max(nearest, 1), self._count - 2)
        grid[nearest] = value
        return grid

    def _swept(self, values: Values, kinds: Kinds) -> Content:
        grid = self._grid(values[self.swept])
        points = [{**values, self.swept: value} for value in grid.tolist()]
        frames: Any = [self.input_at(point) for point in points]
        self._known = dict(zip(map(self._key, points), frames, strict=True))
        if isinstance(first := frames[0], Mapping):
            if any(not isinstance(x, Mapping) or x.keys() != first.keys() for x in frames):
                raise DropsError("The function must return the same titles for all values.")
            frames = {title: [x[title] for x in frames] for title in first}
        elif all(type(x) is np.ndarray and x.ndim == 2 and x.shape == first.shape for x in frames):
            frames = np.array(frames)  # One stack is read much faster than many matrices.
        content = load(frames, self.read_as._replace(times=grid), kinds)
        source = replace(content.source, axis=self.swept)  # type: ignore[type-var]
        content = replace(content, source=source, read_as=self.read_as, is_swept=True)
        return replace(content, steady=len(values) > 1)

    def _affordable_frames(self, values: Values, single: Content) -> int:
        size = max(min(one.reading.source.size, limits.DIMENSION) for one in single.operators)
        counts = [count for count in _FRAME_COUNTS if count * size**2 <= _MOST_ENTRIES]
        if inputs.is_function(self._given):
            # The first call may have paid for an import.
            self.input_at({**values, self.swept: self.parameters[self.swept].high})
            seconds = _SECONDS_TO_OPEN if len(values) == 1 else _SECONDS_TO_MOVE
            counts = [count for count in counts if count * self._quickest <= seconds]
        if not counts:
            raise DropsError(f"Each value takes {self._quickest:.2g} s.")
        return counts[0]

    def first(self, values: Values, kinds: Kinds) -> Content:
        """Where the input has no time of its own, the first parameter becomes that, if it can."""
        single = self._single(values, kinds)
        if single.source.timeline() or not single.operators:
            return single
        self.swept = next(iter(self.parameters))
        try:
            self._count = self._affordable_frames(values, single)
            return self._swept(values, kinds)
        except DropsError as error:
            reason = str(error).partition("\n")[0]
            self._notices, self.swept = [f"{self.swept} cannot be played. {reason}"], ""
            return replace(single, notices=tuple(self._notices))

    def at(self, values: Values, now: Content, kinds: Kinds) -> Content:
        if self.swept:
            return self._swept(values, kinds)
        self.rest()
        return self._single(values, kinds)

    def rest(self) -> None:
        self._known = {}


class Opened(NamedTuple):
    family: Family
    values: dict[str, float]
    content: Content


def opened(
    x: Any,
    declared: Parameters,
    wanted: Values,
    kinds: Kinds,
    read_as: Callable[[Any], ReadAs],
    *,
    is_strict: bool,
) -> Opened:
    """Read any input. `read_as` gives its options, or for None those of an input with parameters.

    With `is_strict`, the user has just stated the parameters and values, so all must be of use.
    """
    if inputs.free_names(x) or inputs.used_names(x, declared):
        own = InputFamily(x, declared, read_as(None))
        values = _starting(own, wanted, is_strict=is_strict)
        return Opened(own, values, own.first(values, kinds))
    family = Family(declared)
    if is_strict and declared and inputs.is_function(x):
        raise DropsError(
            f"The function must take the parameters by name: {', '.join(declared)}. "
            "Call its arguments so, or rename them in parameters=."
        )
    content = load(x, read_as(x), kinds)
    family.parameters = declared if content.source.experiment else {}
    values = _starting(family, wanted, is_strict=is_strict)
    return Opened(family, values, family.at(values, content, kinds) if values else content)


def _starting(family: Family, wanted: Values, *, is_strict: bool) -> dict[str, float]:
    parameters = family.parameters
    if is_strict and (unused := [name for name in family.declared if name not in parameters]):
        cure = suggestion(unused[0], parameters) or " Use text with that symbol, or a function."
        raise DropsError(f"The input has no parameter {unused[0]!r}.{cure}")
    if not is_strict:
        wanted = {
            name: value
            for name, value in wanted.items()
            if name in parameters and parameters[name].low <= value <= parameters[name].high
        }
    starts = {name: float(span.start) for name, span in parameters.items()}
    return starts | inputs.within(wanted, parameters)
