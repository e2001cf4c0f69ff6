import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.truth import close, partial_trace, random_ket, random_operator, total, word, words

import dropswidget as dw
from dropswidget import examples

bases = pytest.mark.parametrize("basis", ["lisa", "coupled", "multipole"])


@bases
def test_reduced_operators_keep_their_numbers(basis, rng):
    dims = [2, 3, 2, 2]
    a = random_operator(rng, dims)
    reduced = dw.decompose(a, basis, dims=dims).reduced([4, 2])
    assert (reduced.spins, reduced.dims, reduced.basis) == ((2, 4), (3, 2), basis)
    close(reduced.to_matrix(), partial_trace(a, dims, [2, 4]))
    close(reduced.expect("I4y"), np.trace(a @ total(dims, "y", [4])))
    with pytest.raises(dw.DropsError, match=r"spins here are \[2, 4\]"):
        reduced.expect("I1z")


@bases
def test_expectation_values_and_overlaps(basis, rng):
    a, b = random_operator(rng, [2] * 3), random_operator(rng, [2] * 3)
    drops = dw.decompose(a, basis)
    close(drops.expect(b), np.trace(a @ b))
    close(drops.overlap(dw.decompose(b, "multipole")), np.vdot(a, b))
    close(drops.overlap(-3 * a, normalize=True), -1)
    values = dw.decompose(["|0>", "|1>"], basis).expect("I1z")
    assert values.dtype == float
    close(values, [0.5, -0.5])


def test_bloch_vectors_and_concurrence_follow_the_paper(rng):
    ket = random_ket(rng, 4)
    drops = dw.decompose(ket)
    vector = drops.bloch_vector(1)
    close(vector, [2 * np.vdot(ket, word(f"{axis}e") @ ket).real for axis in "xyz"])
    length = np.linalg.norm(vector)
    radius = drops["1"](np.arccos(vector[2] / length), np.arctan2(vector[1], vector[0])).real
    close(length, radius * np.sqrt(16 * np.pi / 3))
    close(drops.concurrence(), np.sqrt(1 - length**2))
    close(dw.decompose(["|01>", examples.bell("psi-")]).concurrence(), [0, 1])
    close(dw.decompose("|0>", dims=[3]).bloch_vector(1), [0, 0, 1])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Id/4 + 1.2 I1z I2z", "eigenvalue -0.05"),
        ("|00> + |11>", "trace is 2"),
        ("|000>", "two spins"),
        ("I2p", "Hermitian"),
    ],
)
def test_concurrence_refuses_what_it_cannot_know(text, message):
    with pytest.raises(dw.DropsError, match=message):
        dw.decompose(text).concurrence()


@bases
def test_parts(basis):
    drops = dw.decompose("Id + I1z + 2 I1x I2y", basis)
    close(drops.part(linearity=[0, 1]).to_matrix(), words("ee ze"))
    close(drops.part(rank=2).to_matrix(), words("xy yx"))
    close(drops.part(order=2).to_matrix(), word("pp") / 2j)
    close(drops.part(rank=1, linearity=2).to_matrix(), word("xy") - word("yx"))
    close(drops.to_matrix(), words("ee ze xy xy"))


def test_arithmetic():
    a, b = dw.decompose("I1x", n_spins=2), dw.decompose("I2z", "multipole")
    assert (np.float64(2) * a - b / 2 + (-a) * 1j).to_text() == "(2 - 1i)*I1x - 0.5*I2z"
    series = dw.decompose(["I2x", "I2y"], times=[0, 3])
    close((a + series).to_matrix(), [words("xe ex"), words("xe ey")])
    close((a + series).times, [0, 3])
    with pytest.raises(dw.DropsError, match="Cannot add"):
        a + dw.decompose("I1x")
    with pytest.raises(TypeError):
        a * b
    with pytest.raises(ValueError, match="read-only"):
        a.coefficients[0] = 1


@given(
    st.sampled_from([[2], [2, 2], [2, 2, 2], [3], [2, 4]]),
    st.integers(0, 2**32),
    st.integers(-30, 30),
)
def test_what_is_printed_parses_back(dims, seed, exponent):
    a = random_operator(np.random.default_rng(seed), dims)
    text = dw.decompose(a * 10.0**exponent, dims=dims).to_text()
    close(dw.operator(text, dims=dims) / 10.0**exponent, a)


def test_repr_names_the_system_and_the_filled_droplets():
    assert (
        repr(dw.decompose("2 I1x I2z")) == "Drops: 2 spins ½, LISA; 1 of 4 filled\n  '1,2': norm 1"
    )
    assert dw.decompose("0").to_text() == "0*Id"


def test_ready_made_operators():
    close(examples.zero_quantum("y"), word("yx") - word("xy"))
    close(examples.double_quantum("y"), words("xy yx"))
    close(examples.double_quantum("x"), word("xx") - word("yy"))
    close(examples.triple_quantum("x") + 1j * examples.triple_quantum("y"), word("ppp"))
    for kind, (a, b) in {
        "weak": (0, 1),
        "isotropic": (1, 1),
        "planar": (1, 0),
        "dipolar": (1, -2),
    }.items():
        close(
            examples.coupling_hamiltonian(kind), 2 * np.pi * (a * words("xx yy") + b * word("zz"))
        )
    for ket, text in [
        (examples.bell("psi-"), "(|01> - |10>)/sqrt(2)"),
        (examples.ghz(), "(|000> + |111>)/sqrt(2)"),
        (examples.w_state(), "(|100> + |010> + |001>)/sqrt(3)"),
    ]:
        close(np.outer(ket, ket), dw.operator(text))
        assert np.count_nonzero(dw.decompose(ket, "multipole").norms > 1e-12) == 1
