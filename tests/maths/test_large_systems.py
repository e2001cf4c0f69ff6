import re

import numpy as np
import pytest
from scipy import sparse
from support.truth import close, partial_trace, random_ket, random_operator, word

import dropswidget as dw
from dropswidget._core import progress
from dropswidget._drops.drops import expansion_of
from dropswidget._drops.shares import shares_of, shares_of_drops
from dropswidget._inputs.sources import Matrices


def same_droplets(truncated, full):
    assert len(truncated) < len(full)
    for label in truncated:
        close(truncated[label].coefficients, full[label].coefficients, 1e-11)


@pytest.mark.parametrize("linearity", [0, 1, 2, 3])
@pytest.mark.parametrize("dims", [[2] * 8, [2, 3, 4, 3, 2, 2]], ids=str)
def test_every_form_of_input_gives_the_exact_droplets(dims, linearity, rng):
    size = np.prod(dims)
    entries = sparse.random_array((size, size), density=0.1, dtype=complex, rng=rng)
    for x in (random_ket(rng, size), random_operator(rng, dims), entries, entries.tocsr()):
        full = dw.decompose(x.toarray() if sparse.issparse(x) else x, dims=dims)
        same_droplets(dw.decompose(x, dims=dims, max_linearity=linearity), full)
        same_droplets(dw.decompose(full, max_linearity=linearity), full)


@pytest.mark.parametrize(
    "text",
    [
        "I1a I2b I3x + 2 I4p I5m - Id + I1x I1y + I2z^2",
        "(|01+01> + i|10-00>)/sqrt(2)",
        "<0101+| + i<1101+|",
    ],
)
def test_text_beyond_a_matrix_agrees_with_its_small_core(text):
    padded = (
        text.replace(">", "0" * 9 + ">") if ">" in text else text.replace("+|", "+" + "0" * 9 + "|")
    )
    factor = 2**9 if padded == text else 1
    large = dw.decompose(padded, n_spins=14, max_linearity=2)
    for kept in ([1, 2], [1, 3], [4, 5]):
        expected = factor * partial_trace(dw.operator(text, 5), [2] * 5, kept)
        close(large.reduced(kept).to_matrix(), expected, 1e-9)
    close(
        dw.decompose(padded, n_spins=14, keep=range(1, 6)).to_matrix(),
        factor * dw.operator(text, 5),
    )


def test_twenty_qubits():
    drops = dw.decompose(dw.examples.w_state(20), max_linearity=2)
    assert len(drops) == 1 + 20 + 190
    close(drops.bloch_vector(17), [0, 0, 0.9])
    close(drops.expect("4 I3x I20x"), 0.1)
    with pytest.raises(dw.DropsError, match="higher max_linearity"):
        drops.expect("I1z I2z I3z")
    with pytest.raises(dw.DropsError, match="stop at max_linearity=2"):
        drops.to_matrix()


def test_a_sparse_matrix_of_eighteen_spins():
    matrix = sparse.kron(sparse.kron(word("y"), sparse.eye_array(2**16)), word("z"))
    assert dw.decompose(matrix, max_linearity=2).to_text() == "I1y*I18z"


def test_a_honeycomb_of_a_hundred_spins():
    text, positions = dw.examples.kitaev_honeycomb(10, 10)
    drops = dw.decompose(text, max_linearity=2)
    terms = drops.terms()
    assert set(terms) == {bond.replace(" ", "*") for bond in text.split(" + ")}
    close(list(terms.values()), 1)
    for spin in drops.spins:
        axes = [name.partition(f"I{spin}")[2][:1] for bond in terms for name in bond.split("*")]
        assert all(axes.count(axis) <= 1 for axis in "xyz")
    assert drops.rotated("x", np.pi / 2, [2]).terms()["I2y*I12z"] == pytest.approx(-1)
    assert "truncated" in repr(dw.DropsWidget(drops, positions=positions))


def test_slow_work_shows_progress_and_survives_an_interrupt(monkeypatch, capsys):
    ket = dw.examples.ghz(11)
    dw.decompose(ket, max_linearity=1)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)

    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(progress.tqdm, "update", interrupt)
        dw.decompose(ket, max_linearity=2)
    close(dw.decompose(ket, max_linearity=2).expect("4 I1z I11z"), 1)
    printed = capsys.readouterr().err
    assert re.search("Reducing: .*0/15", printed)
    assert re.search("\r +\r$", printed), "A finished bar is wiped."


@pytest.mark.parametrize("dims", [[2] * 11, [2, 3, 2, 2, 2, 3, 2, 2, 2, 2]])
def test_triples_of_long_kets_equal_partial_traces(qutip, dims):
    rows = np.random.default_rng(3).normal(size=(2, np.prod(dims), 2)) @ [1, 1j]
    kets = [qutip.Qobj(row, dims=[dims, [1] * len(dims)]).unit() for row in rows]
    drops = dw.decompose(kets, max_linearity=3)
    for spins in ([1, 2, 3], [2, 6, 10], [4, 5, 9], [7, 8]):
        truth = [ket.ptrace([spin - 1 for spin in spins]).full() for ket in kets]
        close(drops.reduced(spins).to_matrix(), truth)


@pytest.mark.parametrize(("n", "size"), [(7, 1e-170), (7, 1e149), (8, 1)])
def test_the_shares_of_many_qubits_are_those_of_their_droplets(n, size):
    stack = np.random.default_rng(4).normal(size=(3, 2**n, 2**n, 2)) @ [size, size * 1j]
    stack[0], stack[2] = 0, np.triu(stack[2])
    ours = shares_of(Matrices(stack, (2,) * n), tuple(range(n)))
    truth = shares_of_drops(expansion_of(dw.decompose(stack)))
    for found, wanted in zip(ours, truth, strict=True):
        close(found / found.sum(), wanted / wanted.sum())


@pytest.mark.parametrize("order", "CF")
def test_large_dense_qobjs_are_read_upright_and_copied_by_a_view(order, rng):
    qutip = pytest.importorskip("qutip")
    arrays = [np.array(random_operator(rng, [2] * 9), order=order) for _ in range(2)]
    states = [qutip.Qobj(array, dims=[[2] * 9] * 2, copy=False) for array in arrays]
    truth = np.array([state.ptrace([0, 4, 8]).full() for state in states])
    for x, wanted in [(states, truth), (states[0], truth[0]), (arrays[0], truth[0])]:
        close(dw.decompose(x, max_linearity=3).reduced([1, 5, 9]).to_matrix(), wanted, 1e-10)

    def reusing():
        shared = qutip.Qobj(arrays[0], dims=[[2] * 9] * 2)
        for array in arrays:
            shared.data.as_ndarray()[:] = array
            yield shared

    close(dw.decompose(reusing(), keep=[1, 5, 9]).to_matrix(), truth, 1e-10)
    views = [dw.DropsWidget(x, keep=[1, 2]) for x in (states, states[0])]
    states[0].data.as_ndarray()[:] = 0
    for view in views:
        view.keep = [1, 5, 9]
        close(view.drops.to_matrix(), truth[0], 1e-10)
