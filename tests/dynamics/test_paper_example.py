"""Every number of the paper's NMR example, with the corrections of docs/conventions.md."""

import numpy as np
import pytest
from support.truth import close, word, words

import dropswidget as dw

RUN = dw.examples.triple_quantum_sequence()
T0, T1, T2, T3 = (np.abs(RUN.times - time).argmin() for time in (0, 25e-6, 50.025e-3, 50.05e-3))
IDENTITY, ZZ = np.eye(8), words("zze zez ezz")
MIXED = words("xxy xyx yxx yyx yxy xyy")


def shown(row, frame):
    return dw.DropsWidget(RUN, showing=row, frame=frame).drops


def has_printed_terms(actual, expected, tolerance):
    mine, printed = actual.terms(), dw.decompose(expected).terms()
    assert mine.keys() == printed.keys()
    for part in (np.real, np.imag):
        close(part(list(mine.values())), part(list(printed.values())), tolerance)


def test_states():
    close(RUN.times[[T1, T2, T3]], [25e-6, 50.025e-3, 50.05e-3])
    close(RUN[T0], words("zee eze eez"))
    close(RUN[T1], -words("yee eye eey"))
    close(RUN[T2], 4 * words("yzz zyz zzy"))
    close(RUN[T3], 4 * words("yxx xyx xxy"))
    close(RUN.final_state, RUN[T3])


def test_coefficients():
    drops = dw.decompose(RUN)
    for spin in "123":
        close(drops[spin].coefficient(1, 0)[T0], np.sqrt(2))
        close([drops[spin].coefficient(1, m)[T1] for m in (-1, 1)], -1j)
    printed = {
        (T2, 1, 1): 0.7746j,
        (T2, 3, 1): 1.55j,
        (T3, 1, 1): 0.7746j,
        (T3, 3, 1): -0.39j,
        (T3, 3, 3): 1.5j,
    }
    for (frame, j, m), value in printed.items():
        close([drops["1,2,3 tau1"].coefficient(j, s * m)[frame] for s in (-1, 1)], value, 0.005)


def test_hamiltonians():
    close(shown("hamiltonian", T1).to_matrix(), 2e4 * np.pi * words("xee exe eex"), 1e-9)
    close(shown("hamiltonian", T2).to_matrix(), 20 * np.pi * ZZ, 1e-9)
    close(shown("hamiltonian", T3).to_matrix(), 2e4 * np.pi * words("yee eye eey"), 1e-9)


@pytest.mark.parametrize(("frame", "axis"), [(T1, "x"), (T3, "y")])
def test_pulse_propagators(frame, axis):
    one, two, three = (words(t.replace("x", axis)) for t in ("xee exe eex", "xxe xex exx", "xxx"))
    expected = 0.35 * IDENTITY - 0.71j * one - 1.41 * two + 2.83j * three
    has_printed_terms(shown("step_propagator", frame), expected, 0.005)


def test_delay_propagator():
    has_printed_terms(shown("step_propagator", T2), (1 + 1j) * (0.35 * IDENTITY - 1.41 * ZZ), 0.005)


def test_effective_propagator():
    expected = (1 + 1j) * (0.18 * IDENTITY - 0.71 * ZZ) - (1 - 1j) * (
        0.354 * words("zee eze eez") + 1.41 * (words("xxx yyy") - word("zzz") + MIXED)
    )
    has_printed_terms(dw.decompose(RUN.propagator), expected, 0.005)
    close(shown("propagator", T3).to_matrix(), RUN.propagator)
    halfway = shown("propagator", 37).to_matrix()
    close(halfway @ RUN.start @ halfway.conj().T, RUN[37])


def test_effective_hamiltonian():
    expected = -15.69 * IDENTITY - 18.1 * words("zee eze eez") - 72.5 * MIXED
    expected = expected + 24.16 * (word("zzz") - words("xxx yyy"))
    has_printed_terms(dw.decompose(RUN.effective_hamiltonian), expected, 0.05)
    close(shown("effective_hamiltonian", T1).to_matrix(), RUN.effective_hamiltonian, 1e-11)
