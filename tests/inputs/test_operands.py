"""Every argument that takes an operator reads it alike, and checks its dims alike."""

import numpy as np
import pytest
from support.truth import close, word

import dropswidget as dw

SYSTEM, START = dw.SpinSystem([0, 0, 0]), dw.decompose("I1z + I3x")
TAKERS = {
    "state": lambda x: dw.evolve(x, START, [1]),
    "hamiltonian": lambda x: dw.evolve(START, x, [1]),
    "function": lambda x: dw.evolve(START, lambda t: x, [1]),
    "c_ops": lambda x: dw.evolve(START, "0", [1], c_ops=[x]),
    "varying c_ops": lambda x: dw.evolve(START, "0", [1], c_ops=[lambda t: x]),
    "expect": START.expect,
    "overlap": START.overlap,
    "run": lambda x: SYSTEM.run(x, []),
    "Gate": lambda x: SYSTEM.run(START, [dw.Gate(x)]),
    "Evolve": lambda x: SYSTEM.run(START, [dw.Evolve(x, 1)]),
    "equilibrium": lambda x: dw.SpinSystem([0, 0, 0], equilibrium=x),
    "Exercise": lambda x: dw.Exercise(START, x),
}


@pytest.mark.parametrize("taker", TAKERS)
def test_other_subsystems_are_refused(taker, qutip):
    with pytest.raises(dw.DropsError, match=r"dims \[4, 2\].*same order"):
        TAKERS[taker](qutip.qeye([4, 2]))


def test_dims_that_say_nothing_or_are_overridden_fit(qutip):
    flip = qutip.Qobj(2 * word("xee"))
    close(SYSTEM.run("I1z", [dw.Gate(flip)]).final_state, -word("zee"))
    assert dw.evolve(START, qutip.qeye([4, 2]), [1], dims=[2, 4]).dims == (2, 4)
    assert dw.evolve(np.eye(6), qutip.qeye([3, 2]), [1], c_ops=[np.eye(6)]).dims == (3, 2)
    assert dw.decompose([np.eye(6), qutip.qeye([3, 2]), "I2z"]).dims == (3, 2)


def test_a_step_keeps_its_own_matrix():
    matrix = 2 * word("xee").astype(complex)
    step = dw.Gate(matrix)
    matrix[:] = np.eye(8)
    close(SYSTEM.run("I1z", [step]).final_state, -word("zee"))


def test_an_answer_on_other_subsystems_is_wrong(qutip):
    verdict = dw.Exercise(qutip.qeye([2, 3])).check(qutip.qeye([3, 2]))
    assert not verdict.correct
    assert "same order" in verdict.feedback


def test_s_beside_a_ket_of_one_spin_is_that_spin():
    close(dw.evolve("|0>", "Sx", [np.pi]).states[-1], dw.evolve("|0>", "Ix", [np.pi]).states[-1])
    assert dw.decompose(dw.evolve("Iz", "Sx", [1])).dims == (2, 2)
