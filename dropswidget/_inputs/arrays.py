"""Dense and sparse arrays, and whatever NumPy can turn into one."""

import math
from typing import Any

import numpy as np
from scipy import sparse

from .._core import checks, limits
from .._core.arrays import Array, Dims
from .._core.errors import DropsError, DropsTypeError
from .dims import dims_for, guessed_dims
from .lookalikes import EXPECTATIONS, are_expectations
from .reading import Origin, Reading
from .sources import Deferred, Kets, Matrices, Source, Sparse
from .spin_arrays import SpinArray

KET = "ket shown as |ψ⟩⟨ψ|"
BLOCH = (
    "Three real numbers were read as the amplitudes of a spin 1; dims=[3] confirms that. "
    'For a Bloch vector (x, y, z), write f"Id/2 + {x} Ix + {y} Iy + {z} Iz".'
)
_ROUNDINGS = 8
"""How many of its last digits' worth an entry has usually lost in the user's own arithmetic."""


def nested_shape(x: Any) -> tuple[list[int], Any]:
    """The shape that nested lists promise, and their first leaf."""
    shape: list[int] = []
    while isinstance(x, list | tuple) and x and len(shape) < 5:
        shape.append(len(x))
        x = x[0]
    return shape, x


def check_finite(values: Array, *, is_ket: bool = False) -> None:
    bound = math.sqrt(limits.MAGNITUDE) if is_ket else limits.MAGNITUDE
    # One quick pass settles it for nearly all input.
    flat = values.ravel("K")
    if np.vdot(flat, flat).real <= bound**2:
        return
    places = np.argwhere(~((abs(values.real) <= bound) & (abs(values.imag) <= bound)))
    if not len(places):
        return
    place = places[0]
    value = values[tuple(place)]
    if np.isfinite(value):
        raise DropsError(f"The input holds {value:.3g}, above the limit {bound:g}. Scale it down.")
    raise DropsError(
        f"The input holds {'NaN' if np.isnan(value) else 'an infinite value'} at index "
        f"{place.tolist()}. Entries must be finite: look for a division by zero or a solver "
        "that diverged."
    )


def _array(x: Any) -> Array:
    nesting, leaf = nested_shape(x)
    shape = (*nesting, *getattr(leaf, "shape", ()))
    frames = shape[0] if len(shape) > 2 else 1
    limits.check_series_size(frames, math.prod(shape) // max(frames, 1))
    if np.ma.is_masked(x):
        raise DropsError("The array has masked entries. Give them values with .filled(0).")
    try:
        array = np.asarray(x)
    except ValueError as error:
        raise DropsError(
            "The rows or frames of this list differ in size. Give them all the same length."
        ) from error
    except (TypeError, RuntimeError) as error:
        raise DropsTypeError(f"NumPy cannot make an array of {checks.named(x)}: {error}") from error
    if array.dtype.kind not in "biufcO":
        raise DropsTypeError(f"Entries must be numbers, not {array.dtype}. Convert them first.")
    if array.size == 0:
        raise DropsError("The input is empty. Pass a matrix, a ket, or a list of at least one.")
    return array


def _frames_rows_columns(shape: tuple[int, ...], *, rows_are_kets: bool) -> tuple[int, ...]:
    if not shape:
        raise DropsError(
            "One number is no operator. To plot a number against a parameter, return the state, "
            'and choose curves="populations" or observables=.'
        )
    if len(shape) > 3:
        raise DropsError(
            f"An array of shape {shape} is no operator. Pass a square matrix, a ket, or a stack "
            "of shape (frames, n, n)."
        )
    found = (*shape, 1) if rows_are_kets else (1, 1, *shape)[-3:]
    if found[1] != found[2] and 1 not in found[1:]:
        cure = (
            f"If these are {shape[0]} kets, one in each row, pass times= or shape {(*shape, 1)}. "
            "If the kets are its columns, as from solve_ivp, transpose it first. "
            "For expectation values, pass the solver's result itself."
            if len(shape) == 2
            else "A series has its frames on the first axis: see numpy.moveaxis(x, -1, 0)."
        )
        raise DropsError(f"A matrix must be square, but this has shape {shape}. {cure}")
    return found


def as_complex(array: Array) -> Array:
    try:
        # A large matrix in Fortran's order, as solvers return it, is not worth a copy.
        is_large = array.ndim == 2 and array.size > 256**2 and array.flags.f_contiguous
        return np.asarray(array, dtype=complex, order="F" if is_large else "C")
    except (TypeError, ValueError, OverflowError) as error:
        raise DropsTypeError(
            f"Entries must be numbers ({error}). If they hold symbols, substitute values first."
        ) from error


def read_array(x: Any, times: Array | None = None) -> Reading:
    array = _array(x)
    shape = array.shape
    rows_are_kets = times is not None and len(shape) == 2 and shape[1] not in (1, shape[0])
    if times is not None and rows_are_kets and len(times) == shape[1] and shape[0] > 1:
        raise DropsError(
            f"This has a column for each of the {len(times)} times. Kets belong in rows, so "
            "transpose it: pass x.T."
        )
    frames, rows, columns = _frames_rows_columns(shape, rows_are_kets=rows_are_kets)
    limits.check_series_size(frames, rows * columns)
    found, is_ket = guessed_dims(max(rows, columns)), rows != columns
    is_known = isinstance(x, SpinArray) and math.prod(x.spin_dims) == max(rows, columns)
    found = x.spin_dims if is_known else found

    def converted() -> Source:
        values = as_complex(array)
        check_finite(values, is_ket=is_ket)
        if is_ket:
            return Kets(values.reshape(frames, -1), found)
        return Matrices(values.reshape(frames, rows, rows), found)

    is_large = rows * columns > limits.DIMENSION**2
    source = Deferred(converted, found, frames) if is_large else converted()
    is_series = array.ndim == 3 or rows_are_kets
    return Reading(
        source,
        is_series,
        remark=KET if is_ket else "",
        origin=_origin_of(array.dtype),
        is_bare=not is_known,
        has_loose_dims=is_known,
        is_of_spins=is_known and x.is_of_spins,
        may_be_bloch=is_ket and found == (3,) and array.dtype.kind != "c",
    )


def _origin_of(dtype: np.dtype[Any]) -> Origin:
    is_coarse = dtype.kind in "fc" and np.finfo(dtype).bits < 64
    return Origin(noise=min(_ROUNDINGS * float(np.finfo(dtype).eps), 1e-3) if is_coarse else 0.0)


def settled(reading: Reading, dims: Dims | None) -> Reading:
    """On the stated spins. Without any, the size of bare numbers must leave no choice."""
    if dims is not None:
        return reading if dims == reading.source.dims else reading.on(dims)
    if not reading.is_bare:
        return reading
    may_be_curves = are_expectations(reading.source)
    try:
        dims_for(reading.source.size, None)
    except DropsError as error:
        if may_be_curves:
            raise DropsError(f"{EXPECTATIONS} If they are amplitudes: {error}") from None
        raise
    if may_be_curves:
        return reading.doubting(
            f"{EXPECTATIONS} They were read as amplitudes; dims= confirms that."
        )
    return reading.doubting(BLOCH) if reading.may_be_bloch else reading


def read_sparse(x: Any) -> Reading:
    size = math.prod(x.shape)
    is_square = len(x.shape) == 2 and x.shape[0] == x.shape[1]
    if not is_square or size <= 256**2:
        if size > limits.ENTRIES and 1 not in x.shape and len(x.shape) > 1:
            raise DropsError(f"A matrix must be square, but this has shape {x.shape}.")
        limits.check_series_size(1, size)
        return read_array(x.toarray())
    if x.shape[0] > limits.ENTRIES or x.nnz > limits.ENTRIES:
        raise DropsError(
            f"A sparse matrix may have {limits.ENTRIES:,} rows and as many stored entries, also "
            "with max_linearity. Write a larger operator as product-operator text."
        )
    found = guessed_dims(x.shape[0])

    def converted() -> Source:
        entries = sparse.coo_array(x)
        # SciPy's own conversion of the type would first sort all entries.
        matrix = sparse.coo_array((entries.data.astype(complex), entries.coords), shape=x.shape)
        check_finite(matrix.data)
        return Sparse(matrix, found)

    return Reading(Deferred(converted, found, 1), origin=_origin_of(x.dtype), is_bare=True)
