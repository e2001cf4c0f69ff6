"""An oscillator's Wigner function in all frames, with a range and a scale that fit them."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from .._core.arrays import Array, peak
from .._drops import phase_space

_UNSEEN = 2e-5
"""Levels whose entries all stay below this share of the largest are left out."""
_EDGE = 0.01
"""The range ends where x and p are less likely than this share of their peak."""
_PROBED_FRAMES = 24
_STEPS = 2**15 - 1


class Plane(NamedTuple):
    terms: Array
    """(frames, terms) as whole numbers of 16 bits, in the order of `phase_space`."""
    step: float
    """What 1 stands for among the terms."""
    reach: float
    """x and p run from minus this to plus this."""
    peak: float
    """The largest size that the Wigner function reaches."""
    path: Array
    """⟨x⟩ and ⟨p⟩ of each frame, with the shape (frames, 2)."""


def _reach(terms: Array) -> float:
    squares = phase_space.as_squares(terms)
    count = squares.shape[1]
    places = np.linspace(-1, 1, 4 * count + 81) * (math.sqrt(count) + 4)
    functions = phase_space.eigenfunctions(count, places)
    areas = functions.sum(axis=1)
    marginals = np.abs(np.vstack([areas @ squares, squares @ areas]) @ functions)
    is_seen = marginals > _EDGE * marginals.max(axis=1, keepdims=True)
    return peak(places[is_seen.any(axis=0)])


def _peak(terms: Array, reach: float) -> float:
    probed = np.unique(np.linspace(0, len(terms) - 1, _PROBED_FRAMES).astype(int))
    sharpest = np.einsum("tk,tk->t", terms, terms).argmax()
    places = np.linspace(-reach, reach, 2 * min(int(2 * reach**2) + 30, 150) + 1)
    return peak(phase_space.wigner_values(terms[[*probed, sharpest]], places, places))


def plane_of(chunks: Callable[[], Iterator[Array]]) -> Plane:
    """`chunks` gives the matrices some frames at a time, as often as it is called."""
    sizes = np.max([np.abs(chunk).max(axis=(0, 1)) for chunk in chunks()], axis=0)
    levels = int(np.flatnonzero(sizes > _UNSEEN * sizes.max()).max(initial=0)) + 1
    unit, reach, parts, path = peak(sizes) or 1.0, 2.0, [], []
    for chunk in chunks():
        terms = phase_space.wigner_terms(chunk[:, :levels, :levels] / unit)
        reach = max(reach, _reach(terms))
        parts.append(terms.astype(np.float32))
        path.append(phase_space.mean_positions(chunk))
    terms, reach = np.vstack(parts), math.ceil(2 * reach + 0.4) / 2
    step = (peak(terms) or 1.0) / _STEPS
    whole = np.rint(terms / step).astype(np.int16)
    return Plane(whole, step * unit, reach, (_peak(terms, reach) or 1.0) * unit, np.vstack(path))
