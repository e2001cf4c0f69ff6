"""A progress bar that appears only once work turns out to be slow, and then goes away."""

import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from tqdm import tqdm

T = TypeVar("T")

QUIET_SECONDS = 1.5
_state = threading.local()


@contextmanager
def progress_bar(title: str, total: int | None = None, *, at_once: bool = False) -> Iterator[Any]:
    """Where bars are nested, only the outermost is drawn."""
    is_inner, _state.busy = getattr(_state, "busy", False), True
    delay = 0 if at_once else QUIET_SECONDS
    try:
        with tqdm(
            desc=title, total=total, delay=delay, mininterval=0.2, leave=False, disable=is_inner
        ) as bar:
            yield bar
    finally:
        _state.busy = is_inner


def progress(items: Iterable[T], total: int, title: str, *, at_once: bool = False) -> Iterator[T]:
    if total <= 1 and not at_once:  # Even a bar that is never drawn takes time.
        yield from items
        return
    with progress_bar(title, total, at_once=at_once) as bar:
        for item in items:
            yield item
            bar.update()
