"""Simulations that people run, with QuTiP."""

import itertools

import numpy as np
import qutip


def on(operator, spin, count):
    return qutip.tensor([operator if k == spin else qutip.qeye(2) for k in range(1, count + 1)])


def random_hamiltonian(dims):
    """With every entry filled, unlike those of `qutip.rand_herm`."""
    unitary = qutip.rand_unitary(list(dims), seed=1)
    return unitary + unitary.dag()


def quench(count, steps=100, until=2.5):
    """A critical Ising chain that starts with all spins along the field."""
    z = [on(qutip.sigmaz(), k, count) for k in range(1, count + 1)]
    field = sum(on(qutip.sigmax(), k, count) for k in range(1, count + 1))
    bonds = sum(a * b for a, b in itertools.pairwise(z))
    start = qutip.tensor([(qutip.basis(2, 0) + qutip.basis(2, 1)).unit()] * count)
    return qutip.sesolve(-bonds - field, start, np.linspace(0, until, steps))


def rabi(levels, steps=100):
    """An excited qubit in an empty cavity: its <sigma_z> is cos(2 t)."""
    a = qutip.tensor(qutip.destroy(levels), qutip.qeye(2))
    lower = qutip.tensor(qutip.qeye(levels), qutip.sigmam())
    start = qutip.tensor(qutip.fock_dm(levels, 0), qutip.fock_dm(2, 0))
    return qutip.mesolve(a * lower.dag() + a.dag() * lower, start, np.linspace(0, 6, steps))


def squeezing(spin=10, steps=61, until=0.3):
    """One-axis twisting of a coherent state along x."""
    start = qutip.spin_coherent(spin, np.pi / 2, 0)
    return qutip.sesolve(qutip.jmat(spin, "z") ** 2, start, np.linspace(0, until, steps))
