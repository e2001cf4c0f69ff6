"""Which spins a matrix acts on."""

import math
from typing import Any

from .._core import checks, limits
from .._core.arrays import Dims
from .._core.errors import DropsError


def stated_dims(dims: Any, n_spins: Any = None) -> Dims | None:
    """What the user said with `dims=` or `n_spins=`."""
    count = None if n_spins is None else checks.integer("n_spins", n_spins, 1, limits.SPINS)
    if dims is None:
        return None if count is None else (2,) * count
    nested = isinstance(dims, list | tuple) and all(isinstance(d, list | tuple) for d in dims)
    if nested and len(dims) == 2:  # QuTiP's form: [rows, columns].
        sides = {checks.integers("dims", side) for side in dims if set(map(str, side)) != {"1"}}
        dims = sides.pop() if len(sides) == 1 else dims
    levels = checks.integers("dims", dims)
    if not levels or min(levels) < 2:
        raise DropsError(
            f"dims lists the levels 2s + 1 of each spin, from 2 up, not {checks.brief(dims)}. "
            "A spin 1/2 and a spin 1 are dims=[2, 3]."
        )
    if len(levels) > limits.SPINS or math.prod(levels) > 2**limits.SPINS:
        raise DropsError(f"dims may describe at most {limits.SPINS} spins 1/2. Use fewer spins.")
    if count not in (None, len(levels)):
        raise DropsError(f"dims lists {len(levels)} spins, but n_spins={count}. Pass only one.")
    return levels


def guessed_dims(size: int) -> Dims:
    if size < 2:
        raise DropsError(
            f"An operator of size {size} acts on no spin. The smallest is 2×2, for one spin 1/2."
        )
    return (size,) if size & (size - 1) else (2,) * (size.bit_length() - 1)


def dims_for(size: int, stated: Dims | None) -> Dims:
    """A power of two is spins 1/2 and a prime is one spin; other sizes must be explained."""
    guess = guessed_dims(size)
    if stated is not None:
        if math.prod(stated) != size:
            raise DropsError(
                f"dims={checks.brief(list(stated))} describes {math.prod(stated)} levels, but the "
                f"operator has {size}. The product of dims must be {size}."
            )
        return stated
    factor = next((f for f in range(2, min(math.isqrt(size), 10**5) + 1) if size % f == 0), None)
    if factor is None or len(guess) > 1:
        return guess
    raise DropsError(
        f"Size {size} can be split into spins in several ways. Say which with dims=, such as "
        f"dims=[{factor}, {size // factor}] for two spins or dims=[{size}] for one."
    )
