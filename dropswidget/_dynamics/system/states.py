"""Read an operator on a system's spins, which text may call by their nuclei."""

import re
from typing import Any

from ..._core.errors import DropsError
from ..._inputs.operands import Operand
from ..._inputs.reading import Origin, Reading
from .model import Model


def read_state(name: str, x: Any, model: Model, beside: Origin | None = None) -> Reading:
    """Names count only where the text has no meaning without them."""
    numbered = model.numbered(x) if isinstance(x, str) else None
    try:
        reading = Operand(name, x).single(model.dims, beside)
    except DropsError:
        if numbered is None or numbered == x:
            raise
        return Operand(name, numbered).single(model.dims, beside)
    fluorine = model.spins_named("F") if numbered and re.search("F_?{?[xyz]", x) else []
    if 0 < len(fluorine) < model.n_spins:
        return reading.doubting(
            f"F was read as the sum over all spins. For the spin called F, write I{fluorine[0]}z "
            "and so on."
        )
    return reading
