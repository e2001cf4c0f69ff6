"""Parameters with their ranges, and inputs that depend on them."""

import functools
import inspect
import math
import numbers
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from .._core import checks, limits
from .._core.errors import DropsError, DropsTypeError, prefixed, suggestion
from .._core.units import short
from .adapters import adapter_of
from .text.read import read_number, read_real
from .text.symbols import Values, names_in, plain_name, substituted

_FORMS = "(low, high), (low, high, start) or a number"


class Parameter(NamedTuple):
    low: float
    high: float
    start: float


Parameters = Mapping[str, Parameter]
Binder = Callable[[Values], Any]
ANGLE = Parameter(0.0, 2 * math.pi, 0.0)
"""A free symbol that the user has not listed gets this range."""


def read_value(name: str, given: Any) -> float:
    """A number, or text such as "pi/3"."""
    if isinstance(given, str):
        with prefixed(f"In {name}"):
            return read_real(given)
    is_symbolic = (adapter := adapter_of(given)) and adapter.is_number(given) and given.is_number
    return checks.real(name, float(given) if is_symbolic and given.is_real else given)


def _parameter(name: str, given: Any) -> Parameter:
    if isinstance(given, str) or not isinstance(given, Iterable) or getattr(given, "ndim", 1) == 0:
        start = read_value(name, given)
        return (
            Parameter(min(2 * start, 0), max(2 * start, 0), start) if start else Parameter(-1, 1, 0)
        )
    ends = [read_value(name, part) for part in checks.ordered(name, given)]
    if len(ends) not in (2, 3):
        raise DropsError(f"The range of {name} is {_FORMS}, not {len(ends)} numbers.")
    low, high, start = [*ends, ends[0]][:3]
    if not high - low > 1e-9 * max(abs(low), abs(high)):
        raise DropsError(f"The range of {name} must rise, and not go from {low:g} to {high:g}.")
    if not low <= start <= high:
        raise DropsError(
            f"{name} starts at {start:g}, outside its range. The third number is no step."
        )
    return Parameter(low, high, start)


def name_of(key: Any) -> str:
    """A key may be text, or a symbol of SymPy or Qiskit."""
    name = key if isinstance(key, str) else getattr(key, "name", None)
    if not isinstance(name, str) or len(name) > 60 or not name.lstrip("\\")[:1].isalpha():
        raise DropsError(f"A parameter's name starts with a letter, unlike {checks.brief(key)}.")
    return name


def read_parameters(given: Any) -> dict[str, Parameter]:
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        raise DropsTypeError(
            f'parameters is a dict such as {{"θ": (0, 6.28)}}, not {checks.brief(given)}.'
        )
    checks.integer("The number of parameters", len(given), 0, limits.PARAMETERS)
    found = {name_of(key): _parameter(name_of(key), value) for key, value in given.items()}
    if len(set(map(plain_name, found))) < len(given):
        raise DropsError(f"Two of {list(found)} are spellings of one name. Rename one.")
    return found


def declared_as(word: str, names: Iterable[str]) -> str | None:
    """The one of the names that this word spells."""
    return next((name for name in names if plain_name(name) == plain_name(word)), None)


def within(given: Values, parameters: Parameters) -> dict[str, float]:
    """By their declared names. Raises for a value that no slider has."""
    found = {}
    for word, value in given.items():
        if (name := declared_as(word, parameters)) is None:
            cure = suggestion(word, parameters) or " Give it a range in parameters=."
            raise DropsError(f"There is no parameter {word!r}.{cure}")
        low, high, _ = parameters[name]
        slack = 1e-9 * (high - low)
        if not low - slack <= value <= high + slack:
            raise DropsError(
                f"{name} runs from {low:.6g} to {high:.6g}, and {value:.6g} is outside. Widen its "
                "range in parameters=."
            )
        found[name] = value
    return found


def in_words(values: Values) -> str:
    return ", ".join(f"{name} = {short(value, 4)}" for name, value in values.items())


def is_function(x: Any) -> bool:
    """Many of a library's operators can be called too."""
    return callable(x) and not isinstance(x, type) and adapter_of(x) is None


def _arguments(function: Callable[..., Any], names: Collection[str]) -> dict[str, str]:
    """The function's keyword for each name that it takes."""
    try:
        own = inspect.signature(function).parameters.values()
    except ValueError:
        return {}
    takes_all = any(argument.kind is argument.VAR_KEYWORD for argument in own)
    found = {name: a.name for a in own if (name := declared_as(a.name, names))}
    return {name: name for name in names if takes_all} | found


def _parts(x: Any) -> Iterable[Any]:
    if isinstance(x, Mapping):
        return x.values()
    return x if isinstance(x, list | tuple) and len(x) <= limits.FRAMES else ()


def free_names(x: Any, depth: int = 3) -> list[str]:
    """The symbols in a library's matrix or circuit."""
    if isinstance(x, str | int | float | complex):
        return []
    if adapter := adapter_of(x):
        return adapter.free_names(x)
    parts = _parts(x) if depth else ()
    return list(dict.fromkeys(name for part in parts for name in free_names(part, depth - 1)))


def with_free_symbols(declared: Parameters, x: Any) -> dict[str, Parameter]:
    free = [name for name in free_names(x) if not declared_as(name, declared)]
    return {**declared, **dict.fromkeys(free, ANGLE)}


def used_names(x: Any, names: Collection[str], depth: int = 3) -> set[str]:
    """Find which of the names an input depends on."""
    if isinstance(x, str):
        return names_in(x, names) if len(x) <= limits.TEXT_LENGTH else set()
    if is_function(x):
        return set(_arguments(x, names))
    if adapter_of(x):
        return {name for word in free_names(x) if (name := declared_as(word, names))}
    parts = _parts(x) if depth and names else ()
    return {name for part in parts for name in used_names(part, names, depth - 1)}


def _caller(function: Callable[..., Any], names: Collection[str], has_times: bool) -> Binder:
    arguments = _arguments(function, names)
    missing = [
        argument.name
        for argument in inspect.signature(function).parameters.values()
        if argument.default is argument.empty and not argument.kind.name.startswith("VAR")
        if argument.name not in arguments.values()
    ]
    if len(missing) > has_times:
        raise DropsError(f"The function also takes {missing[-1]}. Give it a range in parameters=.")

    def call(values: Values, **more: float) -> Any:
        try:
            result = function(**{word: values[name] for name, word in arguments.items()}, **more)
        except DropsError:
            raise
        except Exception as error:  # It is the user's own code.
            raise DropsError(f"The function raised {type(error).__name__}: {error}") from error
        return result if is_function(result) else binder(result, names)(values)

    return (lambda values: lambda t: call(values, **{missing[0]: t})) if missing else call


def _are_numbers(x: Any, names: Collection[str], depth: int = 3) -> bool:
    """Whether nested lists or a dict hold nothing but numbers and formulas for numbers."""
    if not isinstance(x, str):
        parts = _parts(x) if depth else ()
        return isinstance(x, numbers.Number) or (
            bool(parts) and all(_are_numbers(part, names, depth - 1) for part in parts)
        )
    try:
        read_number(substituted(x, dict.fromkeys(names, 0.37)))
    except DropsError:
        return False
    return True


def _numbers(x: Any, values: Values) -> Any:
    if isinstance(x, Mapping):
        return {key: _numbers(part, values) for key, part in x.items()}
    if isinstance(x, list | tuple):
        return [_numbers(part, values) for part in x]
    return read_number(substituted(x, values)) if isinstance(x, str) else x


def binder(x: Any, names: Collection[str], *, has_times: bool = False) -> Binder:
    """What gives the input with numbers for these names. A function may also take the time."""
    if isinstance(x, np.ndarray) or not used_names(x, names):
        return lambda _: x
    if isinstance(x, str):
        return functools.partial(substituted, x)
    if is_function(x):
        return _caller(x, names, has_times)
    if adapter := adapter_of(x):
        own = {word: name for word in adapter.free_names(x) if (name := declared_as(word, names))}
        return lambda values: adapter.bound(x, {word: values[name] for word, name in own.items()})
    if _are_numbers(x, names):  # As text, each would be a multiple of the identity.
        return functools.partial(_numbers, x)
    parts = [binder(part, names, has_times=has_times) for part in _parts(x)]
    if isinstance(x, Mapping):
        return lambda values: {key: part(values) for key, part in zip(x, parts, strict=True)}
    return lambda values: [part(values) for part in parts]
