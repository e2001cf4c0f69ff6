"""The project's errors and its warning."""

import difflib
import importlib
import traceback
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).parents[1]


class DropsError(ValueError):
    """Input that dropswidget cannot use. The message names the cause and the cure.

    >>> issubclass(dw.DropsError, ValueError)
    True
    """


class DropsTypeError(DropsError, TypeError):
    """Input of a type that dropswidget does not read."""


class DropsWarning(UserWarning):
    """Input that could mean two things. The message says how it was read, and how to say more.

    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore", category=dw.DropsWarning):
    ...     ix = dw.operator("IX")
    """


def warn(doubts: Iterable[str], category: type[Warning] = DropsWarning) -> None:
    for doubt in doubts:
        # Point at the user's line; `skip_file_prefixes` does this from Python 3.12 on.
        files = [Path(frame.filename) for frame in reversed(traceback.extract_stack())]
        ours = next((n for n, file in enumerate(files) if not file.is_relative_to(_PACKAGE)), 0)
        warnings.warn(doubt, category, stacklevel=ours + 1)


@contextmanager
def prefixed(place: str) -> Iterator[None]:
    """Say where an error arose."""
    try:
        yield
    except DropsError as error:
        if not place:
            raise
        placed = type(error)(f"{place}: {error}")
        vars(placed).update(vars(error))
        raise placed from error.__cause__


def suggestion(word: object, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or nothing."""
    typed, words = str(word)[:100], list(known)
    close = [w for w in words if typed and w.startswith(typed)]
    close = close or difflib.get_close_matches(typed, words, n=1)
    return f" Did you mean {close[0]!r}?" if close else ""


def require(module: str, purpose: str) -> Any:
    """Import an optional dependency."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(f"{purpose} needs {module}: run `pip install {module}`.") from error
