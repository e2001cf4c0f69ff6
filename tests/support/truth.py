"""Spin algebra written out plainly, with none of the package's code."""

import functools
import math

import numpy as np

import dropswidget as dw

SPIN = {
    "e": np.eye(2),
    "x": np.array([[0, 1], [1, 0]]) / 2,
    "y": np.array([[0, -1j], [1j, 0]]) / 2,
    "z": np.array([[1, 0], [0, -1]]) / 2,
    "p": np.array([[0, 1], [0, 0]]),
    "m": np.array([[0, 0], [1, 0]]),
    "a": np.diag([1, 0]),
    "b": np.diag([0, 1]),
}


def word(letters):
    """word("xez") is I1x I3z on three spins."""
    return functools.reduce(np.kron, [SPIN[letter] for letter in letters])


def words(text):
    return sum(word(letters) for letters in text.split())


def spin_matrix(levels, axis):
    m = (levels - 1) / 2 - np.arange(levels)
    raising = np.diag(np.sqrt(m[0] * (m[0] + 1) - m[1:] * (m[1:] + 1)), 1)
    lowering = raising.T
    return {
        "p": raising,
        "m": lowering,
        "z": np.diag(m),
        "x": (raising + lowering) / 2,
        "y": (raising - lowering) / 2j,
    }[axis]


def total(dims, axis, spins=None):
    return sum(
        np.kron(
            np.kron(np.eye(math.prod(dims[:i])), spin_matrix(d, axis)),
            np.eye(math.prod(dims[i + 1 :])),
        )
        for i, d in enumerate(dims)
        if spins is None or i + 1 in spins
    )


def random_complex(rng, *shape):
    return rng.normal(size=shape) + 1j * rng.normal(size=shape)


def random_operator(rng, dims):
    return random_complex(rng, math.prod(dims), math.prod(dims))


def random_ket(rng, size):
    ket = random_complex(rng, size)
    return ket / np.linalg.norm(ket)


def moved(matrix, dims, destinations):
    """The operator with spin k moved to destinations[k - 1]."""
    order = np.argsort(destinations)
    return matrix.reshape(*dims, *dims).transpose(*order, *order + len(dims)).reshape(matrix.shape)


def partial_trace(matrix, dims, kept):
    tensor = matrix.reshape(*dims, *dims)
    for spin in range(len(dims), 0, -1):
        if spin not in kept:
            tensor = np.trace(tensor, axis1=spin - 1, axis2=spin - 1 + tensor.ndim // 2)
    return tensor.reshape(math.prod(dims[spin - 1] for spin in kept), -1)


class Tensors:
    """The package's basis tensors as matrices, recovered through its public interface."""

    def __init__(self, dims, basis="lisa"):
        size = math.prod(dims)
        self.drops = dw.decompose(np.eye(size**2).reshape(-1, size, size), basis, dims=dims)
        self.size, self.labels = size, self.drops.labels

    def __call__(self, key, j, m):
        return self.drops[key].coefficient(j, m).conj().reshape(self.size, self.size)


def close(actual, expected, tolerance=1e-12):
    assert np.shape(actual) == np.shape(expected) or np.ndim(expected) == 0
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance)
