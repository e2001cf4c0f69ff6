"""From measured counts or Pauli expectation values to a density matrix."""

import itertools
import os
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from scipy.linalg import hadamard

from .._basis.angular import spin_matrices
from .._core import checks, limits
from .._core.arrays import Array, dagger
from .._core.errors import DropsError, DropsTypeError, warn
from .operands import Operand, matrix_of
from .reading import Readable

_LETTERS = "IXYZ"
_LARGEST_VALUE = 1.5
"""Readout correction can push a value past 1, but not as far as counts or percentages go."""
_LISTED = 30
_TRACE_NOISE = 0.2
_EXAMPLES = (
    'such as {"XZ": {"01": 480, "11": 520}} for counts or {"XZ": 0.98} for expectation values'
)


@checks.suggests_keywords
def tomography(data: Any, *, first_spin: str | None = None, physical: bool = True) -> Array:
    """The density matrix of spins 1/2 that were measured along x, y and z.

    >>> rho = dw.tomography({"X": 1, "Y": 0, "Z": 0}, first_spin="left")

    Args:
        data: Counts by setting and outcome, {"XZ": {"01": 480, ...}, ...}, where the outcome 0
            is the eigenvalue +1. Or Pauli expectation values, {"XZ": 0.98, "IZ": 0.1, ...}.
            Or a noisy density matrix, whose Hermitian part is the linear estimate.
        first_spin: At which end of the settings and outcomes spin 1 stands: "left", or "right"
            as in Qiskit. It must be given, because the wrong order also gives a plausible state.
        physical: Give the nearest state, in the Frobenius norm. With False, the linear estimate,
            which may have negative eigenvalues.
    """
    is_array = not hasattr(data, "items") and len(getattr(data, "shape", ())) == 2
    if is_array or isinstance(data, os.PathLike | Readable):
        matrix = _estimate(data, first_spin)
        return _nearest_state(matrix) if physical else matrix
    if not hasattr(data, "items") or not len(data):
        raise DropsTypeError(
            f"data must be a dict, {_EXAMPLES}, or an array, not {checks.named(data)}."
        )
    results = [(_setting(key), value) for key, value in data.items()]
    sizes = {len(setting) for setting, _ in results}
    if len(sizes) > 1 or len(dict(results)) < len(results):
        raise DropsError(
            "Give each setting once, with one letter for every spin; I is no measurement."
        )
    n = checks.integer(
        "The number of measured spins", sizes.pop(), 1, limits.DIMENSION.bit_length() - 1
    )
    if first_spin is None and n > 1:
        raise DropsTypeError(
            'Say at which end of the strings spin 1 stands: first_spin="left", or "right" for '
            "Qiskit's order. The wrong order would give a plausible state."
        )
    order = checks.choice("first_spin", first_spin or "left", ("left", "right"))
    are_counts = {isinstance(value, Mapping) for _, value in results}
    if len(are_counts) > 1:
        raise DropsError("data mixes counts and expectation values. Give all as one kind.")
    values = _from_counts(results, n) if are_counts.pop() else _from_values(results, n)
    matrix = _matrix(values.T if order == "right" else values)
    return _nearest_state(matrix) if physical else matrix


def _estimate(data: Any, first_spin: str | None) -> Array:
    if first_spin not in (None, "left"):
        raise DropsError(
            "A matrix has spin 1 on the left. For Qiskit's order, pass its own object."
        )
    matrix = matrix_of(Operand("data", data).single(None))
    if abs((trace := np.trace(matrix)) - 1) > _TRACE_NOISE:
        raise DropsError(f"This matrix has the trace {trace.real:.4g}. Divide it by that first.")
    return np.asarray((matrix + dagger(matrix)) / 2)


def _setting(key: Any) -> str:
    is_letters = isinstance(key, tuple) and all(isinstance(letter, str) for letter in key)
    setting = re.sub(r"[\s,_⊗]", "", "".join(key) if is_letters else str(key)).upper()
    if not re.fullmatch(f"[{_LETTERS}]+", setting):
        raise DropsError(f"{checks.brief(key)} is no setting. data is a dict {_EXAMPLES}.")
    return setting


def _warn_of_missing(wanted: Iterable[tuple[str, ...]], given: Iterable[str], what: str) -> None:
    missing = sorted(set(map("".join, wanted)) - set(given))
    more = f" and {len(missing) - _LISTED:,} more" if len(missing) > _LISTED else ""
    if missing:
        warn(
            [
                f"Missing {what}: {', '.join(missing[:_LISTED])}{more}. What they would tell "
                "counts as zero."
            ]
        )


def _from_values(results: list[tuple[str, Any]], n: int) -> Array:
    """The expectation values, with one axis of I, X, Y, Z for each letter."""
    values = np.zeros((4,) * n)
    for setting, value in [("I" * n, 1), *results]:
        is_real = isinstance(value, complex) and abs(value.imag) < 1e-9
        number = checks.real(f"The value of {setting}", value.real if is_real else value)
        if abs(number) > _LARGEST_VALUE or (setting == "I" * n and abs(number - 1) > 1e-3):
            raise DropsError(
                f"{setting} has the value {number:g}. Expectation values lie from -1 to 1, and the "
                "identity's is 1: divide by the number of shots, or pass counts by outcome."
            )
        values[tuple(map(_LETTERS.index, setting))] = number
    values[(0,) * n] = 1
    _warn_of_missing(
        itertools.product(_LETTERS, repeat=n), ["I" * n, *dict(results)], "expectation values"
    )
    return values


def _outcome(key: Any, setting: str) -> int:
    """As a number, whose highest bit belongs to the setting's first letter."""
    n = len(setting)
    bits = re.sub(r"[\s,_]", "", "".join(map(str, key)) if isinstance(key, tuple) else str(key))
    if checks.is_integer(key) and key >= 0:
        bits = f"{key:0{n}b}"
    elif re.fullmatch(r"0x[\da-fA-F]{1,9}", bits):
        bits = f"{int(bits, 16):0{n}b}"
    elif len(bits) == n - setting.count("I"):  # The spins that were not measured have no bit.
        rest = iter(bits)
        bits = "".join("0" if letter == "I" else next(rest) for letter in setting)
    if not re.fullmatch(f"[01]{{{n}}}", bits):
        raise DropsError(
            f"{checks.brief(key)} is no outcome of {setting}. Write one 0 or 1 for each of its "
            f"{n} letter(s), with 0 for the eigenvalue +1."
        )
    return int(bits, 2)


def _from_counts(results: list[tuple[str, Any]], n: int) -> Array:
    """Each expectation value is the mean over the settings that measure it."""
    sums, settings = np.zeros(4**n), np.zeros(4**n)
    parities, subsets = hadamard(2**n, float), np.indices((2,) * n).reshape(n, -1)
    for setting, outcomes in results:
        counts = np.zeros(2**n)
        for key, count in outcomes.items():
            # Error mitigation gives slightly negative frequencies, but no negative whole counts.
            low = 0 if checks.is_integer(count) else -np.inf
            counts[_outcome(key, setting)] += checks.real(f"A count of {setting}", count, low=low)
        if counts.sum() <= 0:
            raise DropsError(f"The setting {setting} has no counts. Leave it out.")
        letters = np.array([_LETTERS.index(letter) for letter in setting])
        measured = ~subsets[letters == 0].any(axis=0)
        places = np.ravel_multi_index(subsets * letters[:, None], (4,) * n)[measured]
        sums[places] += (parities @ counts)[measured] / counts.sum()
        settings[places] += 1
    _warn_of_missing(itertools.product("XYZ", repeat=n), dict(results), "settings")
    return (sums / np.maximum(settings, 1)).reshape((4,) * n)


def _matrix(values: Array) -> Array:
    halves, n = np.array([np.eye(2) / 2, *spin_matrices(2)]), values.ndim
    for _ in range(n):
        values = np.tensordot(values, halves, (0, 0))
    return values.transpose(*range(0, 2 * n, 2), *range(1, 2 * n, 2)).reshape(2**n, -1)


def _nearest_state(matrix: Array) -> Array:
    """Lower all eigenvalues by the constant that, after clipping at zero, leaves the trace 1."""
    weights, kets = np.linalg.eigh(matrix)
    constant = ((np.cumsum(weights[::-1]) - 1) / np.arange(1, len(weights) + 1)).max()
    return np.asarray((kets * np.maximum(weights - constant, 0)) @ dagger(kets))
