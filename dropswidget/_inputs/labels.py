"""The labels of a table's rows and columns, which must not be passed over blindly."""

import re
from collections.abc import Sequence

from .._core.checks import brief
from .._core.errors import DropsError

_OPERATOR = re.compile(r"(?:[IXYZ]+|(?:[XYZ]\d+ ?)+|(?:\d*[IS]\d*[xyz] ?)+):?")


def are_states(labels: Sequence[str]) -> bool:
    """Whether they are distinct strings of bits, which a zero in front tells from numbers."""
    are_bits = all(re.fullmatch(r"[|<]?[01]{2,}[>|]?:?", label) for label in labels)
    return (
        are_bits
        and len(set(labels)) == len(labels) > 1
        and not all(label[0] == "1" for label in labels)
    )


def check_labels(labels: Sequence[str]) -> None:
    """Labels are passed over, so they must be those of all states, in our order."""
    if len(labels) > 1 and all(map(_OPERATOR.fullmatch, labels)):
        raise DropsError(
            f"The labels {brief(list(labels))} name operators, not states. Write coefficients as "
            "a sum, such as '0.5 XX + 0.2 ZZ', or give expectation values to dw.tomography."
        )
    if not are_states(labels):
        return
    bits = [label.strip("|<>:") for label in labels]
    if len(bits) != 2 ** len(bits[0]):
        raise DropsError(
            f"The labels {brief(list(labels))} leave states out. List all of them, with zeros, or "
            "remove the labels to draw the numbers as they stand."
        )
    if bits != sorted(bits):
        raise DropsError(
            f"The labels {brief(list(labels))} are not in rising order, as rows and columns must "
            "be. Sort the table, or reverse each label if the first qubit is its last digit."
        )


def check_counters(labels: Sequence[str]) -> None:
    """For labels that are known to be no numbers of the table."""
    rising = [str(place) for place in range(len(labels))]
    if list(labels) != rising and sorted(labels) == sorted(rising):
        raise DropsError(
            f"The labels {brief(list(labels))} are not in rising order, as rows and columns must "
            "be. Sort the table, or remove the labels to draw the numbers as they stand."
        )
