"""How spins and droplets are written in the picture."""

import re
from collections.abc import Mapping

from .._basis.labels import Tag, joined

_LONGEST_LABEL = 12
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")

Names = Mapping[int, str] | None


def spin_name(spin: int, names: Names) -> str:
    name = names[spin] if names else str(spin)
    return name if len(name) <= _LONGEST_LABEL else f"{name[: _LONGEST_LABEL - 1]}…"


def typeset(tag: Tag, names: Names) -> tuple[str, str]:
    if tag.transition:
        return "", tag.key.replace("->", "→")
    spins = tag.spins
    inside = joined(spin_name(spin, names) for spin in spins)
    if len(spins) > 1 and len(inside) > max(_LONGEST_LABEL, 3 * len(spins)):
        inside = joined(spins)
    if len(spins) > 4 and inside == joined(range(spins[0], spins[-1] + 1)):
        inside = f"{spins[0]}–{spins[-1]}"
    group = (inside if names and len(spins) == 1 else f"{{{inside}}}") if inside else "Id"
    name = re.sub(r"tau(\d+)", lambda tau: "τ" + tau[1].translate(_SUBSCRIPTS), tag.qualifier)
    name = re.sub(r" copy(\d+)", lambda copy: "′" * (int(copy[1]) - 1), name)
    return f"{group} + …" if tag.copies > 1 else group, name.replace("ranks ", "k=")
