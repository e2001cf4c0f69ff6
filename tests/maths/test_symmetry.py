"""How tensors behave under permutations, and the signs that this project chose."""

import itertools

import numpy as np
import pytest
from support.truth import Tensors, close, moved, random_operator, word

import dropswidget as dw


def content(tableau, number):
    return next(row.index(number) - i for i, row in enumerate(tableau) if number in row)


def swap(matrix, n, a, b):
    return moved(matrix, [2] * n, [{a: b, b: a}.get(spin, spin) for spin in range(1, n + 1)])


@pytest.mark.parametrize("n", [3, 4, 5, 6, 7, 8])
def test_youngs_orthogonal_form_and_jucys_murphy(n, rng):
    a = random_operator(rng, [2] * n)
    drops = dw.decompose(a)
    labels = [label for label in drops if len(label.spins) == n]
    by_tableau = {(label.tableau, label.partition("copy")[2]): label for label in labels}
    values = {label: drops[label].coefficients for label in labels}
    for k in range(1, n):
        swapped = dw.decompose(swap(a, n, k, k + 1))
        summed = dw.decompose(sum(swap(a, n, i, k + 1) for i in range(1, k + 1)))
        for (tableau, copy), label in list(by_tableau.items())[:: 1 if n < 7 else 11]:
            close(summed[label].coefficients, content(tableau, k + 1) * values[label], 1e-11)
            distance = content(tableau, k + 1) - content(tableau, k)
            expected = values[label] / distance
            if abs(distance) > 1:
                other = tuple(tuple({k: k + 1, k + 1: k}.get(x, x) for x in row) for row in tableau)
                expected = expected + np.sqrt(1 - distance**-2) * values[by_tableau[other, copy]]
            close(swapped[label].coefficients, expected, 1e-11)


@pytest.mark.parametrize("n", range(1, 11))
def test_all_z_has_positive_coefficients(n):
    drops = dw.decompose(word("z" * n))
    droplet = drops[",".join(map(str, range(1, n + 1))) + " tau1" * (n > 2)]
    assert all(droplet.coefficient(j, 0).real > 0 for j in range(n % 2, n + 1, 2))


@pytest.mark.parametrize("n", [4, 5, 6, 7])
def test_the_documented_sign_rule(n):
    """In a shape's first tableau, the highest coupled tensor that takes part is positive."""
    empty = dw.decompose("0", n_spins=n)
    firsts = {}
    for index, label in enumerate(empty.labels):
        if len(label.spins) == n:
            firsts.setdefault((tuple(map(len, label.tableau)), label.partition("copy")[2]), index)
    for index in firsts.values():
        start = empty._own.basis.starts[index]
        for j in empty.labels[index].ranks:
            values = np.zeros((4**n, 1), dtype=complex)
            values[start + j] = 1
            start += 2 * j + 1
            coupled = dw.Drops(empty._own.holding(values)).to_basis("coupled")
            amplitudes = coupled.coefficients[abs(coupled.coefficients) > 1e-9]
            assert amplitudes[-1].real > 0
            close(amplitudes.imag, 0)


def test_pinned_coefficients():
    drops = dw.decompose("64 I1x I2x I3y I4z I5z I6y + 16 I1x I2y I3z I4x")
    found = [drops[key].coefficient(j, m) for key, j, m in PINNED]
    close(found, list(PINNED.values()), 1e-9)


PINNED = {
    ("1,2,3,4 tau2", 2, 1): 0.9428090416j,
    ("1,2,3,4 tau5", 2, 1): 1.1547005384j,
    ("1,2,3,4 tau7", 1, 1): -1.4142135624,
    ("1,2,3,4,5,6 tau7", 2, 2): 0.2548235957,
    ("1,2,3,4,5,6 tau7 copy2", 2, 2): -0.174077656,
    ("1,2,3,4,5,6 tau12 copy2", 2, 2): -0.3113995777,
    ("1,2,3,4,5,6 tau47", 0, 0): -0.9428090416,
    ("1,2,3,4,5,6 tau27", 3, 2): -0.544331054j,
}


def test_the_coupled_basis_is_plain_clebsch_gordan(qutip):
    one, two, three = (Tensors([levels]) for levels in (3, 2, 2))
    coupled = Tensors([3, 2, 2], "coupled")
    for via, j in [(1, 0), (2, 2), (3, 3)]:
        expected = sum(
            qutip.clebsch(2, 1, via, a, b, a + b)
            * qutip.clebsch(via, 1, j, a + b, -a - b, 0)
            * np.kron(np.kron(one("1 ranks 2", 2, a), two("1", 1, b)), three("1", 1, -a - b))
            for a, b in itertools.product(range(-2, 3), range(-1, 2))
            if abs(a + b) <= 1
        )
        close(coupled(f"1,2,3 ranks 2,1,1 via {via}", j, 0), (-1j) ** (4 - j) * expected)
    assert dw.decompose("I3z", "coupled").labels[7:] == [f"1,2,3 via {j}" for j in range(3)]


def test_rank_one_subsystems_of_larger_spins_use_the_lisa_tensors():
    large, small = dw.decompose("I1x I2y I3z", dims=[4, 2, 3]), dw.decompose("I1x I2y I3z")
    close(large.norms[large.norms > 1e-12] / np.linalg.norm(large.norms), small.norms[7:] * 8**0.5)


def symmetrised(matrix, dims, groups):
    for group in groups:
        spins = range(1, len(dims) + 1)
        maps = [dict(zip(group, order, strict=True)) for order in itertools.permutations(group)]
        matrix = np.mean([moved(matrix, dims, [m.get(s, s) for s in spins]) for m in maps], axis=0)
    return matrix


@pytest.mark.parametrize("basis", ["lisa", "coupled"])
@pytest.mark.parametrize(
    ("dims", "groups", "dimension"),
    [
        ([2] * 3, [(1, 2)], 40),
        ([2] * 3, [(1, 3)], 40),
        ([2] * 3, [(1, 2, 3)], 20),
        ([2] * 4, [(1, 3), (2, 4)], 100),
        ([2] * 5, [(1, 2), (3, 4, 5)], 200),
        ([2] * 6, [(2, 3, 4, 6)], 35 * 16),
        ([3, 2, 3], [(1, 3)], 45 * 4),
        ([3, 3, 3], [(1, 2, 3)], 165),
    ],
    ids=str,
)
def test_equivalent_spins(dims, groups, dimension, basis, rng):
    a = symmetrised(random_operator(rng, dims), dims, groups)
    drops = dw.decompose(a, basis, dims=dims, equivalent=groups)
    assert drops.coefficients.shape == (dimension,)
    close(drops.to_matrix(), a)
    close(np.linalg.norm(drops.coefficients), np.linalg.norm(a), 1e-11)
    plain = dw.decompose(a, dims=dims)
    for spins in (None, groups[0], groups[0][:1]):
        close(drops.rotated("x", 1, spins).to_matrix(), plain.rotated("x", 1, spins).to_matrix())


def test_the_papers_equivalent_systems():
    drops = dw.decompose("I1z + I2z + I3z", equivalent=[(1, 2)])
    assert drops.labels == ["Id", "1", "3", "1,2", "1,3", "1,2,3 tau1", "1,2,3 tau2"]
    assert drops["1,2"].ranks == (0, 2)
    close([drops["1"].coefficient(1, 0), drops["3"].coefficient(1, 0)], [2, np.sqrt(2)])
    assert dw.decompose("Fz + 0 I3z", equivalent=[(1, 2, 3)]).labels == [
        "Id",
        "1",
        "1,2",
        "1,2,3 tau1",
    ]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("I1z + 0 I2z", {}, r"norm 0\.707, 70\.7% of the whole"),
        ("Id/4 + 1e-8 I2z", {}, "not symmetric"),
        ("Id", {"dims": [2, 3]}, "same spin number"),
        ("I1z + I2z", {"basis": "multipole"}, 'use basis="lisa"'),
    ],
)
def test_a_missing_symmetry_is_refused(text, options, message):
    with pytest.raises(dw.DropsError, match=message):
        dw.decompose(text, equivalent=[(1, 2)], **options)
