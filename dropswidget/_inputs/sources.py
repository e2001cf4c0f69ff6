"""Operators in the form in which they came, so that large ones never become matrices."""

import hashlib
import itertools
import math
import weakref
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg.blas import zherk

from .._basis.catalogue import check_dimension
from .._core import limits
from .._core.arrays import Array, Dims, dagger, norm
from .._core.errors import DropsError
from .._core.progress import progress

_LONG_KET = 2**11
_LARGE_MATRIX = 2**7


class Marginal(NamedTuple):
    """The reduced operator of some spins, whose terms on `fewest` or more spins are right."""

    spins: tuple[int, ...]
    matrices: Array
    fewest: int


def subsets(items: Sequence[int], largest: int) -> Iterator[tuple[int, ...]]:
    for size in range(min(largest, len(items)) + 1):
        yield from itertools.combinations(items, size)


_pool: "weakref.WeakValueDictionary[object, Array]" = weakref.WeakValueDictionary()


class Source(ABC):
    """One or more frames of an operator. Spins are named by position, from 0."""

    dims: Dims
    frames = 1
    is_pure = False
    """Whether every frame is a ket."""

    @property
    def size(self) -> int:
        return math.prod(self.dims)

    def regrouped(self, dims: Dims) -> "Source":
        """The same numbers, as an operator on other spins."""
        check_dimension(dims)
        return Matrices(self.matrices(), dims)

    def during(self, frames: slice) -> "Source":
        """Some of the frames. A single operator stands for all."""
        return self

    def detached(self) -> "Source":
        """The same, sharing no memory with the user's input."""
        return self

    def pooled(self) -> "Source":
        """Of a detached source: the same, sharing its memory with equal ones."""
        return self

    @abstractmethod
    def reduced(self, kept: tuple[int, ...]) -> Array:
        """The partial trace over all other spins, as (frames, levels, levels)."""

    def matrices(self) -> Array:
        return self.reduced(tuple(range(len(self.dims))))

    def as_sparse(self) -> sparse.coo_array:
        """The first frame as a sparse matrix."""
        return sparse.coo_array(self.matrices()[0])

    def diagonal(self) -> Array | None:
        """The real part of each frame's diagonal, where that can be had without a new matrix."""
        return None

    def marginals(self, among: Sequence[int], linearity: int) -> Iterator[Marginal]:
        """Small reduced operators that together hold all terms on up to `linearity` spins."""
        has_groups = linearity in (2, 3) and len(among) > 2 * linearity
        groups = self.groups(among, linearity) if has_groups else []
        unions = [sum(some, ()) for some in itertools.combinations(groups, linearity)]
        chosen = unions if groups else list(subsets(among, linearity))
        for kept in progress(chosen, len(chosen), "Reducing"):
            yield Marginal(kept, self.reduced(kept), 0 if groups else len(kept))

    def groups(self, among: Sequence[int], linearity: int) -> list[tuple[int, ...]]:
        """Spins to keep together, where that makes one pass serve several pairs or triples."""
        return []

    def norm(self) -> float:
        return norm(self.matrices())

    def exceeds(self, linearity: int, found: float) -> bool:
        """Whether there are terms on more spins, given the norm found on `linearity` or fewer."""
        return self.norm() > found * (1 + 1e-12)

    def _levels(self, kept: Sequence[int]) -> int:
        return math.prod(self.dims[spin] for spin in kept)

    def _runs(self, kept: tuple[int, ...]) -> list[int]:
        """The dims with traced neighbours merged: traced, kept, traced, ..., traced."""
        sizes = [1]
        for spin, levels in enumerate(self.dims):
            if spin in kept:
                sizes += [levels, 1]
            else:
                sizes[-1] *= levels
        return sizes


class Stack(Source):
    def __init__(self, stack: Array, dims: Dims) -> None:
        self.stack, self.dims, self.frames = stack, dims, len(stack)

    def regrouped(self, dims: Dims) -> Source:
        return type(self)(self.stack, dims)

    def during(self, frames: slice) -> Source:
        return type(self)(self.stack[frames], self.dims)

    def detached(self) -> Source:
        return self if self.stack.flags.owndata else type(self)(self.stack.copy(), self.dims)

    def pooled(self) -> Source:
        digest = hashlib.sha256(np.ascontiguousarray(self.stack).data).digest()
        return type(self)(_pool.setdefault((self.stack.shape, digest), self.stack), self.dims)


class Matrices(Stack):
    def diagonal(self) -> Array:
        return np.asarray(np.einsum("tii->ti", self.stack).real)

    def reduced(self, kept: tuple[int, ...]) -> Array:
        if len(kept) == len(self.dims):
            return self.stack
        runs = self._runs(kept)
        rows = list(range(1, len(runs) + 1))
        columns = [axis if axis % 2 else axis + len(runs) for axis in rows]
        tensor = self.stack.reshape(self.frames, *runs, *runs)
        traced = np.einsum(tensor, [0, *rows, *columns], [0, *rows[1::2], *columns[1::2]])
        return np.asarray(traced.reshape(self.frames, self._levels(kept), -1))

    def groups(self, among: Sequence[int], linearity: int) -> list[tuple[int, ...]]:
        """Qubits go in `linearity` + 1 groups: small traces waste time on scattered entries."""
        ends = [len(among) * k // (linearity + 1) for k in range(linearity + 2)]
        groups = [tuple(among[start:stop]) for start, stop in itertools.pairwise(ends)]
        return groups if self.size >= _LARGE_MATRIX and set(self.dims) == {2} else []


class Kets(Stack):
    is_pure = True

    def diagonal(self) -> Array:
        squares = self.stack.real**2
        squares += self.stack.imag**2
        return np.asarray(squares)

    def reduced(self, kept: tuple[int, ...]) -> Array:
        runs, levels = self._runs(kept), self._levels(kept)
        axes = range(1, len(runs) + 1)
        # The traced spins may come in any order, and NumPy copies a short last axis slowly.
        traced = axes[::2] if runs[-1] >= 8 else sorted(axes[::2], key=lambda axis: runs[axis - 1])
        tensor = self.stack.reshape(self.frames, *runs).transpose(0, *axes[1::2], *traced)
        if self.size < _LONG_KET:
            halves = tensor.reshape(self.frames, levels, -1)
            return np.asarray(halves @ dagger(halves))
        # One frame stays in the cache, and BLAS needs no conjugate copy for this product.
        scratch = np.empty(tensor.shape[1:], dtype=complex)
        lower = np.empty((self.frames, levels, levels), dtype=complex)
        for index, frame in enumerate(tensor):
            scratch[...] = frame
            lower[index] = zherk(1, scratch.reshape(levels, -1).T, trans=2).T
        return np.asarray(lower + dagger(np.tril(lower, -1)))

    def groups(self, among: Sequence[int], linearity: int) -> list[tuple[int, ...]]:
        """Qubits go in twos, so that one pass over the ket serves four pairs or eight triples."""
        groups: list[tuple[int, ...]] = []
        for spin in among:
            has_room = groups and self._levels((*groups[-1], spin)) <= 4
            groups.append((*groups.pop(), spin) if has_room else (spin,))
        return groups

    def norm(self) -> float:
        return norm(np.linalg.norm(self.stack, axis=1) ** 2)


class Sparse(Source):
    def __init__(self, matrix: sparse.coo_array, dims: Dims) -> None:
        self.matrix, self.dims = matrix, dims

    def regrouped(self, dims: Dims) -> Source:
        return Sparse(self.matrix, dims)

    def detached(self) -> Source:
        return Sparse(self.matrix.copy(), self.dims)

    def as_sparse(self) -> sparse.coo_array:
        return self.matrix

    def diagonal(self) -> Array | None:
        is_short = self.size <= limits.DIMENSION**2
        return self.matrix.diagonal().real[None] if is_short else None

    def _digit(self, indices: Array, spin: int) -> Array:
        stride = math.prod(self.dims[spin + 1 :])
        if set(self.dims) == {2}:
            return np.asarray((indices >> (stride.bit_length() - 1)) & 1)
        return np.asarray(indices // stride % self.dims[spin])

    @cached_property
    def _by_flips(self) -> dict[int, tuple[Array, Array, Array]]:
        """The entries, grouped by the set of spins in which row and column differ."""
        rows, columns = self.matrix.row, self.matrix.col
        flips = np.zeros(len(rows), dtype=np.int64)
        for spin in range(len(self.dims)):
            differs = self._digit(rows, spin) != self._digit(columns, spin)
            flips |= differs.astype(np.int64) << spin
        # No reduced operator within the limits has more than ten spins.
        few = np.flatnonzero(np.bitwise_count(flips) < limits.DIMENSION.bit_length())
        order = few[np.argsort(flips[few], kind="stable")]
        masks, firsts = np.unique(flips[order], return_index=True)
        return {
            int(mask): (rows[part], columns[part], self.matrix.data[part])
            for mask, part in zip(masks, np.split(order, firsts[1:]), strict=False)
        }

    def reduced(self, kept: tuple[int, ...]) -> Array:
        levels = self._levels(kept)
        total = np.zeros(levels**2, dtype=complex)
        for flipped in subsets(kept, len(kept)):
            group = self._by_flips.get(sum(1 << spin for spin in flipped))
            if group is not None:
                place = np.zeros(len(group[2]), dtype=np.intp)
                for indices, spin in itertools.product(group[:2], kept):
                    place = place * self.dims[spin] + self._digit(indices, spin)
                np.add.at(total, place, group[2])
        return total.reshape(1, levels, levels)

    def norm(self) -> float:
        return norm(self.matrix.tocsr().data)


Term = tuple[complex, dict[int, Array]]
"""A number times a product of single-spin matrices, with the identity on unnamed spins."""


class Terms(Source):
    def __init__(self, terms: Sequence[Term], dims: Dims) -> None:
        self.terms, self.dims = terms, dims

    def reduced(self, kept: tuple[int, ...]) -> Array:
        levels = self._levels(kept)
        total = np.zeros((1, levels, levels), dtype=complex)
        traced = math.prod(self.dims) // levels
        for number, factors in progress(self.terms, len(self.terms), "Adding terms"):
            for spin in factors.keys() - set(kept):
                number *= factors[spin].trace() / self.dims[spin]
            if number:
                rows, columns, values = self._entries(factors, kept)
                total[0, rows, columns] += number * traced * values
        return total

    def as_sparse(self) -> sparse.coo_array:
        limits.check_series_size(1, self.size)
        everyone, shape = tuple(range(len(self.dims))), (self.size, self.size)
        total = sparse.csr_array(shape, dtype=complex)
        for number, factors in progress(self.terms, len(self.terms), "Adding terms"):
            rows, columns, values = self._entries(factors, everyone)
            total += sparse.csr_array((number * values, (rows, columns)), shape=shape)
            limits.check_series_size(1, total.nnz)
        return total.tocoo()

    def _entries(self, factors: dict[int, Array], kept: tuple[int, ...]) -> tuple[Array, ...]:
        """The non-zero entries of a Kronecker product."""
        rows = columns = np.zeros(1, dtype=int)
        values = np.ones(1, dtype=complex)
        for spin in kept:
            levels = self.dims[spin]
            factor = factors[spin] if spin in factors else np.eye(levels)
            row, column = factor.nonzero()
            rows = (rows[:, None] * levels + row).ravel()
            columns = (columns[:, None] * levels + column).ravel()
            values = (values[:, None] * factor[row, column]).ravel()
        return rows, columns, values

    def marginals(self, among: Sequence[int], linearity: int) -> Iterator[Marginal]:
        allowed = set(among)
        pieces: dict[tuple[int, ...], list[Term]] = {}
        budget = limits.TEXT_WORK
        for number, factors in self.terms:
            means = {spin: factor.trace() / self.dims[spin] for spin, factor in factors.items()}
            # A traceless factor cannot be traced out; any other factor may be.
            needed = [spin for spin, mean in means.items() if abs(mean) < 1e-14]
            optional = [spin for spin in means if spin not in needed]
            whole = number * math.prod(means[spin] for spin in optional)
            if not allowed.issuperset(needed):
                continue
            for extra in subsets([s for s in optional if s in allowed], linearity - len(needed)):
                kept = tuple(sorted((*needed, *extra)))
                weight = whole / math.prod(means[spin] for spin in extra)
                pieces.setdefault(kept, []).append((weight, {s: factors[s] for s in kept}))
                if (budget := budget - len(kept)) < 0:
                    raise DropsError(
                        "These terms spread over too many droplets. Lower max_linearity."
                    )
        for kept, terms in progress(pieces.items(), len(pieces), "Reducing"):
            yield Marginal(kept, Terms(terms, self.dims).reduced(kept), len(kept))

    def exceeds(self, linearity: int, found: float) -> bool:
        return any(number and len(factors) > linearity for number, factors in self.terms)


class Deferred(Source):
    """A large array, converted only once the request has passed the limits."""

    def __init__(self, load: Callable[[], Source], dims: Dims, frames: int) -> None:
        self.load, self.dims, self.frames = cache(load), dims, frames

    def regrouped(self, dims: Dims) -> Source:
        return Deferred(lambda: self.load().regrouped(dims), dims, self.frames)

    def during(self, frames: slice) -> Source:
        return self.load().during(frames)

    def detached(self) -> Source:
        return self.load().detached()

    def marginals(self, among: Sequence[int], linearity: int) -> Iterator[Marginal]:
        return self.load().marginals(among, linearity)

    def reduced(self, kept: tuple[int, ...]) -> Array:
        return self.load().reduced(kept)

    def norm(self) -> float:
        return self.load().norm()


class Frames(Source):
    """A series whose frames came in different or sparse forms."""

    def __init__(self, parts: Sequence[Source]) -> None:
        self.parts, self.dims, self.frames = parts, parts[0].dims, len(parts)
        self.is_pure = all(part.is_pure for part in parts)

    def diagonal(self) -> Array | None:
        found = [diagonal for part in self.parts if (diagonal := part.diagonal()) is not None]
        return np.concatenate(found) if len(found) == self.frames else None

    def regrouped(self, dims: Dims) -> Source:
        return Frames([part.regrouped(dims) for part in self.parts])

    def during(self, frames: slice) -> Source:
        return Frames(self.parts[frames])

    def detached(self) -> Source:
        return Frames([part.detached() for part in self.parts])

    def pooled(self) -> Source:
        return Frames([part.pooled() for part in self.parts])

    def reduced(self, kept: tuple[int, ...]) -> Array:
        parts = progress(self.parts, self.frames, "Reading frames")
        return np.concatenate([part.reduced(kept) for part in parts])

    def groups(self, among: Sequence[int], linearity: int) -> list[tuple[int, ...]]:
        are_alike = len(set(map(type, self.parts))) == 1
        return self.parts[0].groups(among, linearity) if are_alike else []

    def norm(self) -> float:
        return norm(np.array([part.norm() for part in self.parts]))
