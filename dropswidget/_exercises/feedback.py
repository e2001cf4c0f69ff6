"""Compare an attempt with the target, and say what is off without giving the answer."""

import itertools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from .._core.arrays import Array, norm
from .._core.units import in_a_sentence
from .._drops.decompose import decompose
from .._drops.drops import Drops, expansion_of
from .._scene.naming import typeset
from .amplitudes import faults_of_gate, faults_of_ket, ket_in
from .verdict import Verdict

USUAL_TOLERANCE = 0.01
_CLOSE = 0.1
_MOST_PERMUTED = 5
"""Up to this many spins, every relabelling is tried; beyond, every swap."""


class Standard(NamedTuple):
    """The rule for which answers count as right."""

    tolerance: float
    up_to_scale: bool
    up_to_phase: bool

    def adjusted(self, attempt: Array, target: Array) -> Array:
        """The attempt, with what does not matter set to the target's."""
        if self.up_to_scale and attempt.any() and target.any():
            attempt = attempt * (norm(target) / norm(attempt))
        if self.up_to_phase:
            attempt = attempt * np.exp(-1j * np.angle(_overlap(target, attempt)))
        return attempt

    def margin(self, target: Array) -> float:
        return self.tolerance * _yardstick(target) + 1e-12 * norm(target)

    def distance(self, attempt: Array, target: Array) -> float:
        """On the scale of the tolerance. The opposite of the target is 2 away."""
        error = norm(self.adjusted(attempt, target) - target)
        return error / _yardstick(target) if target.any() else 2.0 * bool(error)

    @property
    def counts_digits(self) -> bool:
        """A teacher who asks for more than the usual precision means it."""
        return self.tolerance >= USUAL_TOLERANCE

    def accepts(self, attempt: Array, target: Array) -> bool:
        return norm(self.adjusted(attempt, target) - target) <= self.margin(target)


def _yardstick(target: Array) -> float:
    """The identity would hide every error in a near-thermal state, so it does not count."""
    rest = norm(target[1:])
    return rest if rest > 1e-12 * norm(target) else norm(target)


def _overlap(left: Array, right: Array) -> complex:
    return complex(np.vdot(left / (norm(left) or 1), right / (norm(right) or 1)))


def _wrong_factor(attempt: Array, target: Array, standard: Standard) -> str:
    """What is wrong with the factor, if the attempt is a multiple of the target."""
    if not standard._replace(up_to_scale=True, up_to_phase=True).accepts(attempt, target):
        return ""
    found = []
    if not standard._replace(up_to_scale=True).accepts(attempt, target):
        flipped = standard._replace(up_to_scale=True).accepts(-attempt, target)
        found.append("the sign is wrong" if flipped else "the phase (the colour) is wrong")
    if not found or not standard._replace(up_to_phase=True).accepts(attempt, target):
        found.append(f"the size is too {'large' if norm(attempt) > norm(target) else 'small'}")
    return in_a_sentence(found)


def _relabellings(drops: Drops) -> Iterator[Drops]:
    spins = drops.spins
    swaps = ({a: b, b: a} for a, b in itertools.combinations(spins, 2))
    orders = itertools.islice(itertools.permutations(spins), 1, None)
    for permutation in orders if len(spins) <= _MOST_PERMUTED else swaps:
        if (moved := drops.permuted(permutation)).dims == drops.dims:
            yield moved


def _by_droplet(attempt: Drops, target: Drops, margin: float) -> Iterator[str]:
    errors = (attempt - target).norms
    # Many small errors can add up to more than the margin, so the largest always counts.
    floor = min(margin, errors.max() / 2)
    mine, theirs, sums = attempt.norms, target.norms, (attempt + target).norms
    groups: dict[str, list[str]] = {}
    for index in np.flatnonzero(errors > floor).tolist():
        fault = "Different from the target"
        if theirs[index] <= floor:
            fault = "Should be empty"
        elif mine[index] <= floor:
            fault = "Should not be empty"
        elif sums[index] <= floor:
            fault = "Right shape, wrong sign"
        name = " ".join(typeset(expansion_of(target).basis.tag(index), None)).strip()
        groups.setdefault(fault, []).append(name)
    for fault, names in groups.items():
        yield f"{fault}: droplet{'s' if len(names) > 1 else ''} {in_a_sentence(names)}."


def _stray_orders(attempt: Drops, target: Drops, margin: float) -> Iterator[str]:
    orders = expansion_of(target).basis.component_orders
    stray = {
        order
        for order in np.unique(orders).tolist()
        if norm(target.coefficients[orders == order]) <= margin / 10
        and norm(attempt.coefficients[orders == order]) > margin
    }
    names = [
        "0" if not p else f"±{p}" if -p in stray else f"{p:+d}".replace("-", "−")
        for p in sorted(stray, key=abs)
        if p >= 0 or -p not in stray
    ]
    if names:
        listed = in_a_sentence(names)
        yield f"Your operator has coherence order {listed}, which should not be there."


def _differs_by_identity(mine: Array, theirs: Array, standard: Standard) -> bool:
    rest, wanted = np.append(0, mine[1:]), np.append(0, theirs[1:])
    return _yardstick(theirs) == norm(wanted) > 0 and standard.accepts(rest, wanted)


def faults(
    attempt: Drops,
    target: Drops,
    standard: Standard,
    *,
    is_secret: bool = True,
    is_circuit: bool = False,
) -> Iterator[str]:
    """Say how an answer differs. With `is_circuit`, both are the unitaries of circuits."""
    mine, theirs = attempt.coefficients, target.coefficients
    kets = [ket_in(drops.to_matrix()) for drops in (attempt, target)]
    if norm(mine) <= 1e-12 * norm(theirs):
        yield "Your operator is zero."
    elif is_circuit:
        yield from faults_of_gate(attempt.to_matrix(), target.to_matrix(), target.dims)
    elif fault := _wrong_factor(mine, theirs, standard):
        yield f"The shape is right, but {fault}."
        if (
            kets[0] is not None
            and kets[1] is not None
            and abs(target.to_matrix().trace() - 1) < 1e-6
        ):
            yield "Normalise your ket."
    elif _differs_by_identity(mine, theirs, standard):
        yield "Only the multiple of the identity, Id, differs."
    elif any(standard.accepts(moved.coefficients, theirs) for moved in _relabellings(attempt)):
        yield "This is the right operator on the wrong spins."
    elif kets[0] is not None and kets[1] is not None:
        yield from faults_of_ket(kets[0], kets[1], target.dims, is_secret=is_secret)
    else:
        adjusted = Drops(expansion_of(attempt).holding(standard.adjusted(mine, theirs)[:, None]))
        margin = standard.margin(theirs) or 1e-12 * norm(mine)
        yield from _by_droplet(adjusted, target, margin)
        yield from _stray_orders(adjusted, target, margin)
        mirrored = decompose(attempt.to_matrix().T, dims=attempt.dims)
        if standard.accepts(mirrored.coefficients, theirs):
            yield "Each y has the wrong sign: mind the sense of rotation."


def overlap_of(attempt: Drops, target: Drops, standard: Standard) -> float:
    overlap = _overlap(target.coefficients, attempt.coefficients)
    return round(abs(overlap) if standard.up_to_phase else overlap.real, 12) + 0.0


def judge(attempt: Drops, target: Drops, standard: Standard, said: Iterable[str]) -> Verdict:
    """Both must be single operators in the LISA basis. `said` is only read if they differ."""
    overlap = overlap_of(attempt, target, standard)
    if standard.accepts(attempt.coefficients, target.coefficients):
        return Verdict(True, "Correct.", overlap)
    words = ["Not yet."]
    if (distance := standard.distance(attempt.coefficients, target.coefficients)) <= _CLOSE:
        allowed = f"{100 * standard.tolerance:.2g}%"
        words.append(f"You are close: {100 * distance:.3g}% off, where {allowed} is allowed.")
    return Verdict(False, " ".join([*words, *said]), overlap)
