"""Collections that are no operator and no series, each with its own cure."""

import numbers
import re
from collections.abc import Mapping
from typing import Any

from .._core.errors import DropsTypeError
from . import adapters


def refuse_counts(x: Any) -> None:
    """Shots or shares by bit string, as a sampler returns them."""
    if not isinstance(x, Mapping) or not x:
        return
    are_bits = all(re.fullmatch(r"[01][01 ]*|0x[\da-f]+", str(key)) for key in x)
    if are_bits and all(isinstance(value, numbers.Real) for value in x.values()):
        side = '"right"' if adapters.adapter_of(x) else "..."  # Only Qiskit has a class for them.
        raise DropsTypeError(
            "These look like the counts of one measurement, which do not fix a state. Measure "
            f'along each axis, and pass dw.tomography({{"ZZ": counts, ...}}, first_spin={side}).'
        )


def refuse_as_frame(item: Any) -> None:
    """For an item of a list that has turned out to be no single operator."""
    adapter = adapters.adapter_of(item)
    if adapter and adapter.record(item, None):
        raise DropsTypeError(
            "A list holds the frames of one series, and this is a whole result. To compare "
            'results, give DropsWidget a dict: {"first": result_a, "second": result_b}.'
        ) from None
    is_uniform = isinstance(item, list | tuple) and len(set(map(type, item))) == 1
    if is_uniform and len(item) > 1 and adapters.adapter_of(item[0]):
        raise DropsTypeError(
            "This is a list of several states, as in the .states of a result that kept its runs. "
            "Pass the result itself for their average, with trajectory= for one run, or pass one "
            "of the inner lists."
        )
