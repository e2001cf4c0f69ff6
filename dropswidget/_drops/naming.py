"""Names for observables that came without one, where they are products of well-known operators."""

import math
from collections.abc import Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from .._basis.angular import spin_matrices
from .._core import limits
from .._core.arrays import Array, peak
from .._core.units import short
from .._inputs.sources import Sparse

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_MOST_FACTORS = 4
_BOUNDED = ("σx", "σy", "σz")

Factors = tuple[complex, list[Array]]
_factored = WeakKeyDictionary[Sparse, Factors | None]()


class Naming(NamedTuple):
    name: str
    family: str = ""
    """What it has in common with the same operator on other spins, or with other populations."""
    row: str = ""
    limits: tuple[float, float] | None = None


def factors_of(operator: Sparse) -> Factors | None:
    """A number and one matrix for each subsystem, if the operator is their product."""
    if operator not in _factored:
        _factored[operator] = _factors(operator)
    return _factored[operator]


def _factors(operator: Sparse) -> Factors | None:
    matrix, dims = operator.matrix, operator.dims
    if not matrix.nnz or max(dims) > limits.DIMENSION:
        return None
    rows, columns = (np.array(np.unravel_index(i, dims)) for i in (matrix.row, matrix.col))
    pivot = np.abs(matrix.data).argmax()
    ratios = matrix.data / matrix.data[pivot]
    differs = (rows != rows[:, [pivot]]) | (columns != columns[:, [pivot]])
    counts, factors, product = differs.sum(axis=0), [], np.ones(matrix.nnz, dtype=complex)
    for row, column, here, levels in zip(rows, columns, differs, dims, strict=True):
        # Each factor shows in the entries that differ from the pivot on no other subsystem.
        own, factor = counts == here, np.zeros((levels, levels), dtype=complex)
        factor[row[own], column[own]] = ratios[own]
        product *= factor[row, column]
        factors.append(factor)
    is_product = math.prod(map(np.count_nonzero, factors)) == matrix.nnz
    return (matrix.data[pivot], factors) if is_product and peak(product - ratios) < 1e-10 else None


def _known(factor: Array) -> Iterator[tuple[str, Array]]:
    levels = len(factor)
    yield "", np.eye(levels)
    if np.count_nonzero(factor) == np.count_nonzero(factor.diagonal()) == 1:
        yield str(np.abs(factor.diagonal()).argmax()), np.abs(factor)
    x, y, z = spin_matrices(levels)
    if levels == 2:
        yield from {
            "σx": 2 * x,
            "σy": 2 * y,
            "σz": 2 * z,
            "σ+": x + 1j * y,
            "σ−": x - 1j * y,
        }.items()
        return
    a, n = np.diag(np.sqrt(np.arange(1, levels)), 1), np.diag(np.arange(levels))
    yield from {"n": n, "n²": n * n, "a": a, "a†": a.T}.items()
    yield from {"x": (a + a.T) / math.sqrt(2), "p": (a - a.T) / (1j * math.sqrt(2))}.items()
    yield from {"Jx": x, "Jy": y, "Jz": z, "J+": x + 1j * y, "J−": x - 1j * y}.items()


def _symbol(factor: Array) -> tuple[str, complex] | None:
    """The operator that a factor is a multiple of, and that multiple. A digit is a projector."""
    pivot = np.unravel_index(np.abs(factor).argmax(), factor.shape)
    for symbol, matrix in _known(factor):
        if matrix[pivot] and peak(factor - matrix * factor[pivot] / matrix[pivot]) < 1e-10:
            return symbol, factor[pivot] / matrix[pivot]
    return None


def _of_projector(levels: dict[int, str], dims: dict[int, int]) -> Naming:
    ket = f"|{(',' if max(map(len, levels.values())) > 1 else '').join(levels.values())}⟩"
    if len(levels) == len(dims):
        return Naming(f"P({ket})", "population", ket, (0, 1))
    noun = "spin" if all(dims[spin] == 2 for spin in levels) else "subsystem"
    spins, family = ",".join(map(str, levels)), f"P({ket}) of {noun}{'s' * (len(levels) > 1)}"
    return Naming(f"{family} {spins}", family, spins, (0, 1))


def name_of(operator: Sparse, spins: tuple[int, ...]) -> Naming | None:
    if (found := factors_of(operator)) is None:
        return None
    number, symbols = found[0], dict[int, str]()
    for spin, factor in zip(spins, found[1], strict=True):
        if (known := _symbol(factor)) is None:
            return None
        number *= known[1]
        symbols |= {spin: known[0]} if known[0] else {}
    if abs(number.imag) > 1e-10 * abs(number):
        return None
    if list(symbols.values()) == ["x"] and abs(number - math.sqrt(2)) < 1e-10:
        number, symbols = 1, dict.fromkeys(symbols, "a + a†")
    is_plain = abs(number - 1) < 1e-10
    if not symbols:
        return Naming("trace") if is_plain else None
    if any(symbol.isdecimal() for symbol in symbols.values()):
        is_projector = is_plain and all(symbol.isdecimal() for symbol in symbols.values())
        dims = dict(zip(spins, operator.dims, strict=True))
        return _of_projector(symbols, dims) if is_projector else None
    lead = "" if is_plain else f"{short(number.real, 4)} "
    size = abs(number)
    bounds = (-size, size) if all(symbol in _BOUNDED for symbol in symbols.values()) else None
    if len(symbols) > _MOST_FACTORS:
        return None
    if len(symbols) > 1:
        word = " ".join(
            symbol + str(spin).translate(_SUBSCRIPTS) for spin, symbol in symbols.items()
        )
        family = f"⟨{lead}{' '.join(symbols.values())}⟩ of"
        return Naming(f"⟨{lead}{word}⟩", family, ",".join(map(str, symbols)), bounds)
    ((spin, symbol),) = symbols.items()
    if len(spins) == 1:
        return Naming(f"⟨{lead}{symbol}⟩", limits=bounds)
    family = f"⟨{lead}{symbol}⟩ of {'spin' if symbol[0] in 'σJ' else 'subsystem'}"
    return Naming(f"{family} {spin}", family, str(spin), bounds)
