"""The project's errors."""

import difflib
import importlib
from collections.abc import Iterable
from typing import Any


class DropsError(ValueError):
    """Input that dropswidget cannot use. The message names the cause and the cure."""


class DropsTypeError(DropsError, TypeError):
    """Input of a type that dropswidget does not read."""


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
