"""The outcome of a check."""

import dis
import itertools
import sys
from dataclasses import dataclass
from types import FrameType


def _is_bare_assert(frame: FrameType) -> bool:
    """Whether the frame is testing the condition of an `assert` that has no message."""
    ahead = (i for i in dis.get_instructions(frame.f_code) if i.offset >= frame.f_lasti)
    filler = ("TO_BOOL", "NOT_TAKEN", "EXTENDED_ARG")
    steps = list(itertools.islice((i for i in ahead if i.opname not in filler), 3))
    return (
        len(steps) == 3
        and steps[0].opname
        in ("POP_JUMP_IF_TRUE", "POP_JUMP_FORWARD_IF_TRUE", "POP_JUMP_BACKWARD_IF_TRUE")
        and (steps[1].opname == "LOAD_ASSERTION_ERROR" or steps[1].argrepr == "AssertionError")
        and steps[2].opname == "RAISE_VARARGS"
    )


@dataclass(frozen=True, repr=False)
class Verdict:
    """True when the answer is right.

    >>> dw.Exercise("Ix").check("X/2").correct
    True

    Attributes:
        correct: Whether the answer is right.
        feedback: What is off, without the solution.
        overlap: The normalised overlap with the target, or None if the answer has no operator.
    """

    correct: bool
    feedback: str
    overlap: float | None = None

    def __bool__(self) -> bool:
        # A bare assert would raise an empty AssertionError next; this is the same error with words.
        if not self.correct and _is_bare_assert(sys._getframe(1)):  # noqa: SLF001
            raise AssertionError(self.feedback)
        return self.correct

    def __repr__(self) -> str:
        return self.feedback
