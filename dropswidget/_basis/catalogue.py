"""Bases by name, built once and refused when too large."""

import math
from functools import lru_cache

from .._core import limits
from .._core.arrays import Dims
from .._core.errors import DropsError
from .base import Basis, Space
from .equivalent import EquivalentBasis
from .multipole import MultipoleBasis
from .products import count_products
from .subsystems import SubsystemBasis

BASES = {"lisa": "LISA", "multipole": "multipole", "coupled": "coupled"}


def check_dimension(dims: Dims) -> None:
    if math.prod(dims) > limits.DIMENSION:
        raise DropsError(
            f"A full matrix may have {limits.DIMENSION} rows (ten spins 1/2), and this system of "
            f"{len(dims)} spin(s) needs {math.prod(dims):.4g}. Pass max_linearity=2 for the "
            "droplets on up to two spins, or keep=[1, 2] to trace out the other spins."
        )


def check_space(space: Space) -> int:
    """Refuse a space past the limits; otherwise give its number of coefficients."""
    if space.max_linearity is None:
        check_dimension(space.dims)
    if max(space.dims, default=0) > limits.spin_levels(len(space.dims)):
        raise DropsError(
            f"A lone spin may have {limits.LONE_SPIN_LEVELS} levels, and one among others "
            f"{limits.SPIN_LEVELS} levels, not {max(space.dims)}. If that is several spins, say so "
            "with dims=[2, 2, ...]; leave a cavity out with keep=."
        )
    size = count_products(space.dims, space.linearity)
    widest = math.prod(sorted(space.dims, reverse=True)[: space.linearity])
    beyond_full = math.prod(space.dims) > limits.DIMENSION
    if beyond_full and (
        size > limits.COEFFICIENTS
        or widest > limits.DIMENSION
        or space.linearity > limits.LINEARITY
    ):
        raise DropsError(
            f"max_linearity={space.linearity} on {len(space.dims)} spins needs {size:.3g} "
            f"coefficients. The limits are {limits.COEFFICIENTS:,} coefficients and "
            f"{limits.LINEARITY} spins ({limits.DIMENSION} levels) in a droplet: "
            "lower max_linearity, or pass keep=."
        )
    return size


def why_unavailable(name: str, space: Space) -> str:
    """Why the basis does not exist for this space; empty if it does."""
    if name == "multipole" and space.max_linearity is not None:
        return "Multipole tensors act on all spins at once, so max_linearity does not apply."
    if name == "multipole" and space.equivalent:
        return "Multipole droplets are not merged for equivalent spins."
    return ""


@lru_cache(maxsize=24)
def basis_of(name: str, space: Space) -> Basis:
    if reason := why_unavailable(name, space):
        raise DropsError(f'{reason} Leave that option out, or use basis="lisa".')
    check_space(space)
    if name == "multipole":
        return MultipoleBasis(space)
    full = SubsystemBasis(name, space._replace(equivalent=()))
    return EquivalentBasis(full, space) if space.equivalent else full
