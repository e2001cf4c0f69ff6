"""A progress bar that appears only once work turns out to be slow."""

import sys
import threading
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")

QUIET_SECONDS = 1.5
_WIDTH = 24
_state = threading.local()


def progress(items: Iterable[T], total: int, title: str, *, at_once: bool = False) -> Iterator[T]:
    """Yield the items. Of nested loops, only the outermost draws a bar."""
    if getattr(_state, "busy", False):
        yield from items
        return
    _state.busy = True
    due = time.monotonic() + (0.0 if at_once else QUIET_SECONDS)
    done, shown = 0, False
    try:
        for item in items:
            if time.monotonic() >= due:
                _draw(title, done, total)
                due, shown = time.monotonic() + 0.2, True
            yield item
            done += 1
    finally:
        _state.busy = False
        if shown:
            _draw(title, done, total)
            sys.stderr.write("\n")


def _draw(title: str, done: int, total: int) -> None:
    bar = "#" * (_WIDTH * done // max(total, 1))
    sys.stderr.write(f"\r{title} [{bar:<{_WIDTH}}] {done}/{total}")
    sys.stderr.flush()
