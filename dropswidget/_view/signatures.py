"""Every keyword of a view with its type, default and help, for signatures and docstrings."""

import inspect
import textwrap
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from .settings import Settings

F = TypeVar("F", bound=Callable[..., Any])


class Keyword(NamedTuple):
    kind: Any
    default: Any
    help: str


READING = {
    "dims": Keyword(list[int] | None, None, "The levels of each subsystem, such as [2, 3]."),
    "times": Keyword(Any, None, "The time of each frame."),
    "n_spins": Keyword(int | None, None, "The number of spins 1/2, where text names fewer."),
    "max_linearity": Keyword(
        int | None, None, "Work out only the droplets on up to so many spins."
    ),
    "equivalent": Keyword(
        Any, None, "Groups of spins that share their droplets, such as [(1, 2)]."
    ),
    "trajectory": Keyword(int | None, None, "One trajectory of a solver's result, from 0."),
    "parameters": Keyword(Any, None, 'A range for each slider, such as {"θ": (0, 6.28)}.'),
}
"""These say how to read the input, and are no settings."""
OF_WIDGETS = {
    "steps": Keyword(Any, None, "Steps, or their text, in the place of those of a run."),
    "layout": Keyword(Any, None, "The layout that every ipywidget has."),
    "tooltip": Keyword(str | None, None, "The tooltip that every ipywidget has."),
    "tabbable": Keyword(bool | None, None, "Whether the Tab key stops at the widget."),
}
DECIDED_BY_INPUT = ("curves", "offsets", "couplings")
"""As a keyword, None leaves these to the input."""


def _of_settings() -> dict[str, Keyword]:
    found = {}
    for name, setting in vars(Settings).items():
        if name in Settings.class_traits(setting=True) and name[0] != "_":
            kind = dict[tuple[int, int], float] if name == "couplings" else setting.wire
            is_open = name in DECIDED_BY_INPUT
            default = None if is_open else setting.default_value
            found[name] = Keyword(kind | None if is_open else kind, default, setting.help)
    return found


OF_PICTURES = READING | _of_settings()


def spelt_out(keywords: dict[str, Keyword]) -> Callable[[F], F]:
    """Put the keywords in the place of `**options`, where Shift-Tab and completion look."""

    def decorate(function: F) -> F:
        signature = inspect.signature(function)
        *own, _ = signature.parameters.values()
        more = [
            inspect.Parameter(
                name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=kind
            )
            for name, (kind, default, _) in keywords.items()
            if name not in signature.parameters
        ]
        vars(function)["__signature__"] = signature.replace(parameters=[*own, *more])
        return function

    return decorate


def with_help(owner: Any, keywords: dict[str, Keyword]) -> None:
    """Continue the "Args:" with which its docstring ends."""
    wrapper = textwrap.TextWrapper(96, initial_indent=" " * 4, subsequent_indent=" " * 8)
    lines = "\n".join(wrapper.fill(f"{name}: {one.help}") for name, one in keywords.items())
    owner.__doc__ = f"{inspect.cleandoc(owner.__doc__ or '')}\n{lines}"
