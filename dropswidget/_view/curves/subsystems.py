"""The curves of oscillators, of qubits that leak, and of many spins by their total spin."""

from collections.abc import Iterator

import numpy as np

from ..._basis.angular import spin_matrices
from ..._basis.labels import spin_number
from ..._core.arrays import Array
from ..._scene.curves import Curve
from ..shown_operator import ShownOperator
from ..subsystems import dicke_blocks, leakages_of

_MOST_MAPS = 2
_EMPTY = 1e-3


def photon_numbers(operator: ShownOperator) -> Iterator[Curve | str]:
    """As a heat map for each oscillator, up to the last level that is ever filled."""
    if len(numbers := operator.of_kind("oscillator")) > _MOST_MAPS:
        yield f"Photon numbers are shown for up to {_MOST_MAPS} oscillators: choose with keep=."
        return
    for number in numbers:
        populations = operator.populations(number).T
        whose = f" of subsystem {number}" if len(operator.levels) > 1 else ""
        count = np.flatnonzero(populations.max(axis=1) > _EMPTY).max(initial=1) + 1
        for n, values in enumerate(populations[:count]):
            family = f"P of n photons{whose}"
            yield Curve(f"P({n}){whose}", values, family=family, row=str(n), is_mapped=True)


def leakages(operator: ShownOperator) -> Iterator[Curve]:
    for name, values in leakages_of(operator):
        yield Curve(name, values, family="leakage of", row=name.split()[-1], axis="leakage")


def _expected(blocks: list[Array], operators: list[Array]) -> Array:
    pairs = zip(operators, blocks, strict=True)
    return np.asarray(sum(np.einsum("...ij,tji->...t", *pair) for pair in pairs)).real


def collective_spin(operator: ShownOperator) -> Iterator[Curve]:
    """⟨J₊J₋⟩ is the rate of collective emission, in units of a single spin's."""
    if not (blocks := dicke_blocks(operator)):
        return
    spins = [spin_matrices(block.shape[-1]) for block in blocks]
    end = (blocks[0].shape[-1] - 1) / 2
    for axis, values in zip("xyz", _expected(blocks, spins), strict=True):
        yield Curve(f"⟨J{axis}⟩", values, axis="J", limits=(-end, end))
    emission = [(x + 1j * y) @ (x - 1j * y) for x, y, _ in spins]
    yield Curve("emission ⟨J₊J₋⟩", _expected(blocks, emission), axis="emission")


def total_spin_populations(operator: ShownOperator) -> Iterator[Curve]:
    for block in dicke_blocks(operator)[::-1]:
        j, values = spin_number(block.shape[-1]), np.einsum("tii->t", block).real
        yield Curve(f"j = {j}", values, family="total spin", row=j, axis="P", limits=(0, 1))
