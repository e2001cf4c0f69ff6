"""What a student has done in a view, as a notebook stores it. docs/teaching.md has the format."""

import hashlib
import json
from typing import Any, NamedTuple

import numpy as np

from .._core import checks
from .._core.errors import DropsError
from .._view.setting_checks import flag, text
from .problem import Problem

VERSION = 1
_LEFT_ALONE = "It is left as it is, and new work is not kept: copy your line into a cell."
DAMAGED = f"The work that is stored in this cell is damaged. {_LEFT_ALONE}"
NEWER = f"The work in this cell was stored by a newer dropswidget. {_LEFT_ALONE}"


class Work(NamedTuple):
    answer: str
    """What was typed, chosen or built."""
    angles: list[float]
    spins: list[int] | None
    """The spins that the angles turn; None is all."""
    values: dict[str, float]
    hints: int
    checked: bool

    @property
    def stored(self) -> dict[str, Any]:
        return {"version": VERSION, **self._asdict()}


def read_work(stored: Any) -> Work:
    version = stored.get("version") if isinstance(stored, dict) else None
    if checks.is_integer(version) and version > VERSION:  # type: ignore[operator]
        raise DropsError(NEWER)
    try:
        checks.integer("version", version, VERSION)
        x, y, z = (checks.real("angle", angle) for angle in stored["angles"])
        return Work(
            text("answer", stored["answer"]),
            [x, y, z],
            None if stored["spins"] is None else list(checks.integers("spins", stored["spins"])),
            {name: checks.real(name, value) for name, value in stored["values"].items()},
            checks.integer("hints", stored["hints"], 0),
            flag("checked", stored["checked"]),
        )
    except (ValueError, TypeError, KeyError, AttributeError):
        raise DropsError(DAMAGED) from None


def _plain(value: Any) -> Any:
    """Numbers without the last digits, which differ between machines."""
    if isinstance(value, list | tuple):
        return [_plain(part) for part in value]
    if isinstance(value, np.ndarray | complex | float):
        parts = np.ravel(np.asarray(value, dtype=complex)).view(float)
        top = np.abs(parts).max(initial=0.0)
        # The odd factor keeps round numbers away from the edge between two results.
        return [
            f"{top * 1.00731:.4e}",
            *np.rint(parts / (top or 1) * 100_003.7).astype(int).tolist(),
        ]
    return value


def key_of(problem: Problem) -> str:
    """It tells one exercise's work from another's. Changing this would orphan stored work."""
    framing = problem.framing
    called = framing.prompt if framing.name == "answer" else framing.name
    facts = [problem.kind, called, sorted(framing.parameters), problem.essence(problem.samples[0])]
    return hashlib.sha256(json.dumps(_plain(facts)).encode()).hexdigest()[:16]
