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


def cat(levels=20, steps=100):
    """An even cat state that loses photons."""
    start = (qutip.coherent(levels, 2) + qutip.coherent(levels, -2)).unit()
    loss = [0.5 * qutip.destroy(levels)]
    return qutip.mesolve(qutip.num(levels), start, np.linspace(0, 3, steps), c_ops=loss)


def revival(levels=30, steps=301):
    """An excited qubit in a coherent field of nine photons."""
    a = qutip.tensor(qutip.destroy(levels), qutip.qeye(2))
    lower = qutip.tensor(qutip.qeye(levels), qutip.sigmam())
    start = qutip.tensor(qutip.coherent(levels, 3), qutip.basis(2, 0))
    return qutip.sesolve(a * lower.dag() + a.dag() * lower, start, np.linspace(0, 30, steps))


def fast_pulse(steps=81):
    """A π pulse on a transmon of three levels, too short for its anharmonicity."""
    a = qutip.destroy(3)
    hamiltonian = -2 * a.dag() ** 2 * a**2 + np.pi / 2 * (a + a.dag())
    return qutip.sesolve(hamiltonian, qutip.basis(3, 0), np.linspace(0, 1, steps))


def burst(count=6, steps=81, start=None, **rates):
    """Spins that decay together."""
    from qutip import piqs

    system = piqs.Dicke(count, collective_emission=1, **rates)
    start = piqs.excited(count) if start is None else start
    return qutip.mesolve(system.liouvillian(), start, np.linspace(0, 1.2, steps))
