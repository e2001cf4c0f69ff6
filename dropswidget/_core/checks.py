"""Checks of plain arguments: numbers, choices, spin lists, keywords."""

import functools
import inspect
import itertools
import math
import numbers
import reprlib
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, ParamSpec, TypeVar

import numpy as np

from .errors import DropsError, DropsTypeError, suggestion

P = ParamSpec("P")
R = TypeVar("R")


def brief(value: object) -> str:
    return reprlib.repr(value.item() if isinstance(value, np.number) else value)


def named(value: object) -> str:
    """A value of Python's own as it is written, and any other by its class."""
    known = [cls for cls in type(value).__mro__ if not cls.__name__.startswith("_")]
    package = known[0].__module__.partition(".")[0]
    return brief(value) if package == "builtins" else f"{package}'s {known[0].__name__}"


def is_integer(value: object) -> bool:
    return isinstance(value, numbers.Integral) and not isinstance(value, bool)


def integer(name: str, value: Any, low: int, high: int | None = None) -> int:
    if not is_integer(value) or value < low or (high is not None and value > high):
        span = f"of at least {low}" if high is None else f"from {low} to {high:,}"
        raise DropsError(f"{name} must be a whole number {span}, not {brief(value)}.")
    return int(value)


def real(name: str, value: Any, *, low: float = -math.inf, positive: bool = False) -> float:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise DropsTypeError(f"{name} must be a real number, not {brief(value)}.")
    if isinstance(value, np.floating):
        value = float(value)
    if not -1e300 < value < 1e300:  # type: ignore[operator]
        raise DropsError(f"{name} must be a finite number, not {brief(value)}.")
    number = float(value)
    if number < low or (positive and number <= 0):
        bound = "above 0" if positive else f"at least {low:g}"
        raise DropsError(f"{name} must be {bound}, not {number:g}.")
    return number


def choice(name: str, value: object, known: Collection[str]) -> str:
    """Accept one of the known words, whatever its letter case."""
    word = value.strip().lower() if isinstance(value, str) else None
    if word is None or word not in known:
        options = ", ".join(map(repr, known))
        raise DropsError(
            f"{name} must be one of {options}, not {brief(value)}.{suggestion(value, known)}"
        )
    return word


def listed(name: str, values: Iterable[R], most: int = 10_000) -> tuple[R, ...]:
    """The items, without running an endless generator to its end."""
    items = tuple(itertools.islice(values, most + 1))
    if len(items) > most:
        raise DropsError(f"{name} may have {most:,} entries, and this has more. Pass fewer.")
    return items


def ordered(name: str, values: Any) -> tuple[Any, ...]:
    """Items whose order matters. A dict would give its keys, and a set has no order."""
    is_shuffled = isinstance(values, set | frozenset) and len(values) > 1
    if is_shuffled or isinstance(values, Mapping) or not isinstance(values, Iterable):
        raise DropsTypeError(f"{name} must be a list, in order, not {brief(values)}.")
    return listed(name, values)


def integers(name: str, value: Any) -> tuple[int, ...]:
    """Accept one whole number or several."""
    several = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    items = listed(name, value) if several else (value,)
    if not all(is_integer(item) for item in items):
        raise DropsError(f"{name} must be whole numbers such as [1, 2], not {brief(value)}.")
    return tuple(int(item) for item in items)


def spin_positions(name: str, value: Any, spins: Sequence[int]) -> tuple[int, ...]:
    """Where the given spin numbers stand among `spins`, in the order given."""
    chosen = integers(name, value)
    for spin in chosen:
        if spin not in spins:
            hint = " Spins are numbered from 1." if spin < 1 else ""
            raise DropsError(
                f"{name} names spin {spin}, but the spins here are {brief(list(spins))}.{hint}"
            )
    if len(set(chosen)) < len(chosen):
        raise DropsError(f"{name} names a spin twice: {brief(list(chosen))}. List each once.")
    return tuple(spins.index(spin) for spin in chosen)


def reject_unknown_keywords(owner: str, given: Iterable[str], known: Collection[str]) -> None:
    for word in given:
        if word not in known:
            raise TypeError(
                f"{owner}() got an unexpected keyword argument {word!r}.{suggestion(word, known)}"
            )


def suggests_keywords(function: Callable[P, R]) -> Callable[P, R]:
    """Answer a misspelt keyword with the nearest right one, on every Python version."""
    known = set(inspect.signature(function).parameters) - {"self", "cls"}
    owner = function.__qualname__.removesuffix(".__init__")

    @functools.wraps(function)
    def checked(*args: P.args, **kwargs: P.kwargs) -> R:
        reject_unknown_keywords(owner, kwargs, known)
        return function(*args, **kwargs)

    return checked
