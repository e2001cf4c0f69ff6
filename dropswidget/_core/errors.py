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
    close = difflib.get_close_matches(str(word)[:100], list(known), n=1)
    return f" Did you mean {close[0]!r}?" if close else ""


def require(module: str, purpose: str) -> Any:
    """Import an optional dependency."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(f"{purpose} needs {module}: run `pip install {module}`.") from error
