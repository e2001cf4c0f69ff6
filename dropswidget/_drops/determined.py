"""The reduced states that recorded expectation values determine, where no states were stored.

Spins are determined if every operator on them is a combination of the observables, their adjoints
and the identity. That takes the state to be Hermitian, with trace 1.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from .._core import limits
from .._core.arrays import Array, Dims, dagger, peak
from .._inputs.reading import Reading
from .._inputs.records import Record, Recorded
from .._inputs.sources import Source, Sparse, Terms
from .decompose import expanded
from .naming import factors_of

Positions = tuple[int, ...]

_MOST_NEGATIVE = 0.05
"""Of an eigenvalue. Beyond it, the solver's state cannot have had trace 1."""


class _Marginals(Source):
    """A state of which only some reduced states are known."""

    def __init__(self, known: dict[Positions, Array], dims: Dims, frames: int) -> None:
        self._known, self.dims, self.frames = known | {(): np.ones((frames, 1, 1))}, dims, frames

    def reduced(self, kept: Positions) -> Array:
        return self._known[kept].astype(complex)


def _overlaps(matrices: Sequence[sparse.coo_array]) -> Array:
    """Tr(A† B) for every two of the operators."""
    places = [m.row.astype(np.int64) * m.shape[1] + m.col for m in matrices]
    columns = np.unique(np.concatenate(places), return_inverse=True)[1]
    rows = np.repeat(np.arange(len(matrices)), [m.nnz for m in matrices])
    stacked = sparse.csr_array((np.concatenate([m.data for m in matrices]), (rows, columns)))
    return np.asarray((stacked.conj() @ stacked.T).toarray())


def _quick_to_reduce(operator: Sparse) -> Source:
    found = factors_of(operator)
    if found is None:
        return operator
    return Terms([(found[0], dict(enumerate(found[1])))], operator.dims)


class _Span:
    def __init__(self, recorded: Sequence[tuple[Sparse, Array]]) -> None:
        self.dims, size = recorded[0][0].dims, recorded[0][0].size
        self._sources = [Terms([(1, {})], self.dims), *(_quick_to_reduce(o) for o, _ in recorded)]
        matrices = [sparse.eye_array(size, format="coo"), *(o.matrix for o, _ in recorded)]
        values = [np.ones(len(recorded[0][1])), *(values for _, values in recorded)]
        self._adjoined = [i for i, m in enumerate(matrices) if (m != m.T.conj()).nnz]
        matrices += [matrices[index].T.conj().tocoo() for index in self._adjoined]
        values += [values[index].conj() for index in self._adjoined]
        overlaps = _overlaps(matrices)
        lengths = np.sqrt(overlaps.diagonal().real)
        weights, axes = np.linalg.eigh(overlaps / np.outer(lengths, lengths))
        is_new = weights > 1e-8
        self._orthonormal = axes[:, is_new] / np.sqrt(weights[is_new]) / lengths[:, None]
        """Each column combines the operators into one of an orthonormal basis of their span."""
        self._values = np.array(values)
        # Operators that sum to zero must have values that do, or else the trace was not 1.
        misfit = axes[:, ~is_new].T / lengths @ self._values
        self.is_consistent = peak(misfit) * math.sqrt(size) < 1e-2

    def state_of(self, kept: Positions) -> Array | None:
        levels = math.prod(self.dims[position] for position in kept)
        if levels**2 > self._orthonormal.shape[1]:
            return None
        reduced = np.concatenate([source.reduced(kept) for source in self._sources])
        reduced = np.concatenate([reduced, dagger(reduced[self._adjoined])])
        # The overlaps of each basis operator with |i><j| on these spins, whose value is ρ_ji.
        overlaps = (self._orthonormal.T @ reduced.reshape(len(reduced), -1)).conj()
        if peak((np.abs(overlaps) ** 2).sum(axis=0) * levels / math.prod(self.dims) - 1) > 1e-9:
            return None
        units = (self._values.T @ self._orthonormal @ overlaps).reshape(-1, levels, levels)
        return np.asarray((units.swapaxes(1, 2) + units.conj()) / 2)


def _known_states(span: _Span) -> dict[Positions, Array]:
    singles: list[Positions] = [
        (p,) for p, levels in enumerate(span.dims) if levels <= limits.SPIN_LEVELS
    ]
    known = {kept: state for kept in singles if (state := span.state_of(kept)) is not None}
    spins = tuple(position for (position,) in known)
    for kept in dict.fromkeys([*itertools.combinations(spins, 2), *[spins] * (len(spins) > 2)]):
        if (state := span.state_of(kept)) is not None:
            known[kept] = state
    return known


def _groups(known: Sequence[Positions]) -> Iterator[tuple[Positions, int]]:
    """Sets of spins, each with the number up to which all sets among them are known."""
    spins = tuple(kept[0] for kept in known if len(kept) == 1)
    pairs = [kept for kept in known if len(kept) == 2]
    if spins in known or (pairs and len(pairs) == math.comb(len(spins), 2)):
        yield spins, len(spins) if spins in known else 2
        return
    yield from ((pair, 2) for pair in pairs)
    if rest := tuple(spin for spin in spins if not any(spin in pair for pair in pairs)):
        yield rest, 1


def _usable(recorded: Sequence[Recorded]) -> list[tuple[Sparse, Array]]:
    found = [(r.operator, r.values) for r in recorded if r.operator and r.operator.matrix.nnz]
    return [
        (o, values)
        for o, values in found
        if o.dims == found[0][0].dims and np.isfinite(values).all()
    ]


def determined_states(record: Record) -> list[Reading]:
    """One series for each set of spins. Its droplets stop where the knowledge does."""
    if not (usable := _usable(record.recorded)):
        return []
    span, frames = _Span(usable), len(usable[0][1])
    known = _known_states(span) if span.is_consistent else {}
    if any(np.linalg.eigvalsh(state).min() < -_MOST_NEGATIVE for state in known.values()):
        return []
    numbers = next(r.spins for r in record.recorded if r.operator is usable[0][0])
    readings = []
    for group, linearity in _groups(list(known)):
        own = {tuple(map(group.index, k)): s for k, s in known.items() if set(k) <= set(group)}
        source = _Marginals(own, tuple(span.dims[position] for position in group), frames)
        reading = Reading(source, True, record.times, tuple(numbers[p] for p in group))
        drops = expanded(reading, "lisa", max_linearity=linearity)
        readings.append(replace(drops.reading, is_deduced=True))
    return readings
