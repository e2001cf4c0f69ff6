"""What to_text and to_latex write reads back to the same operator."""

import numpy as np
import pytest
from support.truth import close, random_operator

import dropswidget as dw

WRITERS = pytest.mark.parametrize("writer", ["to_text", "to_latex"])


@WRITERS
@pytest.mark.parametrize("size", [1, 3e-9, 2e21])
@pytest.mark.parametrize(
    ("notation", "dims"),
    [("spin", [2, 2, 2]), ("spin", [3, 2]), ("pauli", [2]), ("pauli", [2] * 3)],
)
def test_operators_read_back(rng, writer, size, notation, dims):
    matrix = size * random_operator(rng, dims)
    text = getattr(dw.decompose(matrix, dims=dims), writer)(notation=notation)
    close(dw.operator(text, dims=dims) / size, matrix / size, 1e-11)


@WRITERS
@pytest.mark.parametrize("dims", [[2], [2] * 4, [3, 2], [10], [11], [2, 12], [13, 3]])
@pytest.mark.parametrize("filled", [slice(None), slice(1, 2), slice(5, 6)], ids=["all", "1", "5"])
def test_kets_read_back(rng, writer, dims, filled):
    ket = np.eye(np.prod(dims), dtype=complex)[-1] * 1e-300
    ket[filled] = rng.normal(size=(len(ket[filled]), 2)) @ [1, 1j]
    ket = ket if abs(ket).max() > 1e-9 else np.eye(len(ket))[0] + 0j
    ket /= np.linalg.norm(ket)
    text = getattr(dw.decompose(ket, dims=dims), writer)(notation="ket")
    close(dw.operator(text, dims=dims), np.outer(ket, ket.conj()), 1e-11)


def test_the_words_themselves():
    drops = dw.decompose("2 I1x I2z - I2y")
    assert drops.to_text(notation="pauli") == "-0.5*Y2 + 0.5*X1*Z2"
    assert drops.to_latex() == r"-I_{2y} + 2\,I_{1x} I_{2z}"
    singlet = dw.decompose("1j (|01> - |10>)/sqrt(2)")
    assert singlet.to_latex(notation="ket", digits=3) == r"0.707\,|01\rangle - 0.707\,|10\rangle"


@pytest.mark.parametrize(
    ("drops", "notation", "words"),
    [
        (dw.decompose("Id/2 + 0.99 Iz"), "ket", "mixed"),
        (dw.decompose("Iz"), "ket", "no state"),
        (dw.decompose("0 Iz"), "ket", "no state"),
        (dw.decompose("|00>").connected(), "ket", "Connected"),
        (dw.decompose("Iz", dims=[3]), "pauli", "spins 1/2"),
        (dw.decompose("Iz"), "dirac", "must be one of"),
    ],
)
def test_what_has_no_such_form_is_refused(drops, notation, words):
    with pytest.raises(dw.DropsError, match=words):
        drops.to_text(notation=notation)
    with pytest.raises(dw.DropsError, match=words):
        dw.DropsWidget(drops, notation=notation)
