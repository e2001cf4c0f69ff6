from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays
from scipy import linalg, sparse
from scipy.sparse.linalg import eigsh
from support.truth import close, random_complex, random_ket, word, words

import dropswidget as dw

MATRIX = np.array([[1, 1, 0, 0], [0, 1, 0, 1], [0, 0, 0, 0], [1, 0, 0, 1]])


def read_only(array):
    return np.broadcast_to(array.astype(complex), array.shape)


TYPES = "? i1 u8 f2 f4 >f8 g c8 G O"
FORMS = {
    **{np.dtype(t).name: MATRIX.astype(t) for t in TYPES.split()},
    "fortran": np.asfortranarray(MATRIX.astype(complex)),
    "read-only": read_only(MATRIX),
    "strided": np.kron(MATRIX, np.ones((2, 2), dtype=complex))[::2, ::2],
    "np.matrix": MATRIX.view(np.matrix),
    "lists": MATRIX.tolist(),
    "tuples": tuple(map(tuple, MATRIX)),
    "fractions": [[Fraction(int(entry)) for entry in row] for row in MATRIX],
    **{
        kind: getattr(sparse, kind)(MATRIX)
        for kind in ("csr_matrix", "coo_array", "dia_array", "lil_array")
    },
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_matrix(form):
    drops = dw.decompose(FORMS[form])
    close(drops.to_matrix(), MATRIX)
    assert drops.n_frames is None


def test_kets_are_projectors_and_are_not_normalised(rng):
    ket = 2 * random_ket(rng, 4)
    for form in (ket, ket[:, None], ket[None], ket.tolist(), sparse.csr_array(ket[:, None])):
        close(dw.decompose(form).to_matrix(), np.outer(ket, ket.conj()))


def test_series(rng):
    stack, kets = random_complex(rng, 3, 4, 4), random_complex(rng, 3, 4)
    for form in (
        stack,
        list(stack),
        stack.tolist(),
        iter(stack),
        [sparse.csr_array(m) for m in stack],
    ):
        close(dw.decompose(form).to_matrix(), stack)
    projectors = kets[:, :, None] * kets[:, None].conj()
    for form in (list(kets), kets[:, :, None], kets[:, None], [kets[0], *projectors[1:]]):
        close(dw.decompose(form).to_matrix(), projectors)
    close(dw.decompose(kets, times=[0, 1, 5]).to_matrix(), projectors)
    close(dw.decompose(["I1z", "I2x"]).to_matrix(), [word("ze"), word("ex")])
    close(dw.decompose(lambda t: t * MATRIX, times=[1, 3]).to_matrix(), [MATRIX, 3 * MATRIX])
    assert dw.decompose([MATRIX]).n_frames == 1


def test_a_generator_may_reuse_its_array():
    def frames(array):
        for value in (1, 2):
            array[:] = value * word("z")
            yield array

    close(dw.decompose(frames(np.zeros((2, 2), complex))).to_matrix(), [word("z"), words("z z")])


def test_dims():
    assert [dw.decompose(np.eye(n)).dims for n in (8, 3, 7)] == [(2, 2, 2), (3,), (7,)]
    for dims in ([2, 3], np.array([2, 3]), [[2, 3], [2, 3]], [[2, 3], [1, 1]]):
        assert dw.decompose(np.eye(6), dims=dims).dims == (2, 3)
    assert dw.decompose(dw.decompose(np.eye(4)), dims=[4]).dims == (4,)


def test_the_zero_operator():
    widget = dw.DropsWidget(np.zeros((8, 8)))
    assert not widget.drops.coefficients.any()
    assert "image/png" in widget._repr_mimebundle_()[0]


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (np.ones((3, 4)), {}, r"must be square.*pass times="),
        (np.ones((4, 4, 3)), {}, "first axis"),
        (np.ones((2, 2, 2, 2)), {}, r"\(frames, n, n\)"),
        ([[1, np.nan], [0, 1]], {}, r"NaN at index \[0, 1\]"),
        ([np.eye(2), np.full((2, 2), np.inf)], {}, "item 1.*infinite"),
        (1e200 * np.eye(2), {}, "Scale it down"),
        ([[1]], {}, "smallest is 2×2"),
        ([], {}, "empty"),
        (np.empty((0, 2, 2)), {}, "empty"),
        ([[1, 0], [0]], {}, "differ in size"),
        ([np.eye(2), np.eye(4)], {}, "same size"),
        ([np.ones(2), np.ones(2)], {}, "rows of one matrix or a series"),
        (np.ma.masked_equal(np.eye(2), 0), {}, "masked"),
        (np.eye(6), {}, r"dims=\[2, 3\]"),
        (np.eye(4), {"dims": [2, 3]}, "product of dims must be 4"),
        (np.eye(4), {"dims": [0.5, 0.5]}, "whole numbers"),
        (np.eye(4), {"dims": [4, 1]}, "levels"),
        ([np.eye(2)] * 3, {"times": [0, 1]}, "2 entries.*3 frame"),
        ([np.eye(2)] * 2, {"times": [0, np.nan]}, "finite"),
        (np.eye(2), {"times": 1.0}, "flat list"),
        (np.eye(2), {"basis": "lsia"}, "Did you mean 'lisa'"),
        (np.eye(4), {"keep": [0]}, "numbered from 1"),
        (np.eye(4), {"trajectory": 0}, "trajectory solver"),
        (np.sin, {}, "needs times="),
        (None, {}, "Pass a matrix"),
        (3.0, {}, "Pass a matrix"),
        ({"a": 1}, {}, "Pass a matrix"),
    ],
)
def test_errors_name_cause_and_cure(x, options, message):
    with pytest.raises(dw.DropsError, match=message):
        dw.decompose(x, **options)


def test_the_users_arrays_are_neither_changed_nor_kept(rng):
    stack, times = random_complex(rng, 2, 4, 4), np.array([0.0, 1.0])
    original = stack.copy()
    drops, widget = dw.decompose(stack, times=times), dw.DropsWidget(stack, times=times)
    run, series = dw.SpinSystem([0, 0]).run(stack[0], []), dw.evolve(stack[0], "0", times)
    assert (stack == original).all()
    stack[:], times[:] = 0, 9
    widget.basis = "multipole"
    for kept in (drops, widget.series):
        close(kept.to_matrix(), original)
        close(kept.times, [0, 1])
    close([run.final_state, series[1]], [original[0]] * 2)


@pytest.mark.parametrize(
    "solve", [np.linalg.eigh, linalg.eigh, np.linalg.eig, lambda h: eigsh(h, 2)]
)
def test_an_eigensolver_gives_a_series_of_its_vectors(solve, rng):
    a = random_complex(rng, 4, 4)
    h = a + a.conj().T
    for pair in (solve(h), list(solve(h))):
        close(dw.decompose(pair).expect(h), pair[0], 1e-10)
    assert dw.decompose((np.array([1, 0]), word("b"))).to_matrix()[:, 0, 0].real.round(
        9
    ).tolist() == [1, 0]
    with pytest.raises(dw.DropsError, match="factorisation"):
        dw.decompose(np.linalg.svd(h))


def test_three_real_numbers_may_be_a_bloch_vector():
    for read in (dw.decompose, dw.Exercise, lambda x: dw.evolve(x, "Ix", [0])):
        with pytest.warns(dw.DropsWarning, match=r"spin 1; dims=\[3\].*Bloch"):
            read([0, 0, 1])
    with pytest.warns(dw.DropsWarning) as caught:
        widget = dw.DropsWidget([np.array([0, 0, 1.0])] * 2)
    assert widget._scene["notices"] == [
        str(w.message) for w in caught if w.category is dw.DropsWarning
    ]
    close(widget.drops.to_matrix(), np.diag([0, 0, 1]))
    for unambiguous in (
        dw.decompose([0, 0, 1], dims=[3]),
        dw.decompose([0, 0, 1j]),
        dw.decompose(dw.evolve([0, 0, 1], np.eye(3), [0])).at(0),
    ):
        close(unambiguous.to_matrix(), np.diag([0, 0, 1]))


def test_times_as_matlab_stores_them():
    for times in ([[0, 1, 5]], np.array([[0], [1], [5]])):
        close(dw.decompose([np.eye(2)] * 3, times=times).times, [0, 1, 5])


def test_single_precision_prints_no_noise(rng):
    turn = linalg.expm(1j * np.diag(rng.normal(size=8))).astype("c8")
    rho = (np.eye(8) / 8 + 0.3 * word("xyz") + 1e-4 * word("zee")).astype("c8")
    noisy = turn.conj().T @ (turn @ rho @ turn.conj().T) @ turn
    for x in (noisy, [noisy], dw.evolve(noisy, "0", [0])):
        assert list(dw.decompose(x).at(0).terms()) == ["Id", "I1z", "I1x*I2y*I3z"]
    assert len(dw.decompose(noisy.astype(complex)).terms()) > 3
    assert "6 of 11 filled" in repr(dw.decompose(noisy))
    assert sum(glyph.radius > 0 for glyph in dw.DropsWidget(noisy)._view.scene.glyphs) == 5


def test_an_unknown_object_is_named():
    class Tensor:
        def __array__(self, *args, **kwargs):
            raise RuntimeError("Use .detach() first.")

    with pytest.raises(dw.DropsError, match=r"Tensor: Use \.detach"):
        dw.decompose(Tensor())
    with pytest.raises(dw.DropsError, match="fractions's Fraction"):
        dw.decompose(Fraction(1))


LEAVES = (
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.complex_numbers()
    | st.text("I1z", max_size=3)
)
SHAPES = arrays.array_shapes(min_dims=0, max_dims=4, min_side=0, max_side=4)
ARRAYS = arrays.arrays(arrays.scalar_dtypes() | arrays.unicode_string_dtypes(), SHAPES)


@pytest.mark.filterwarnings(
    "ignore::dropswidget.DropsWarning", "ignore:invalid value encountered in cast"
)
@settings(max_examples=500)
@given(st.recursive(LEAVES | ARRAYS, lambda inner: st.lists(inner, max_size=4), max_leaves=10))
def test_anything_gives_droplets_or_our_error(x):
    try:
        drops = dw.decompose(x)
    except dw.DropsError as error:
        assert len(str(error)) > 20
    else:
        assert np.isfinite(drops.coefficients).all()
