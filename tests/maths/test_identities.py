"""What must hold in every basis and for every spin number."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm
from scipy.spatial.transform import Rotation
from support.truth import Tensors, close, moved, random_complex, random_operator, total

import dropswidget as dw

BASES = ["lisa", "coupled", "multipole"]
SYSTEMS = [[2], [3], [2, 2], [2, 3], [2, 2, 2], [4, 2, 2], [3, 3, 2], [2] * 4]
every_case = given(st.sampled_from(SYSTEMS), st.sampled_from(BASES), st.integers(0, 2**32))

NODES, WEIGHTS = np.polynomial.legendre.leggauss(8)
THETA, PHI = np.arccos(NODES)[:, None], np.arange(16) * np.pi / 8


def integral(values):
    return (WEIGHTS @ values).sum() * np.pi / 8


def partner(label):
    """A multipole droplet pairs with its reverse, and any other with itself."""
    if "->" not in label:
        return label, 1
    source, target = label.split(" -> ")
    spins = [
        np.divide(*map(int, f"{side.split(',')[-1]}/1".split("/")[:2])) for side in (source, target)
    ]
    return f"{target} -> {source}", (-1) ** round(spins[0] - spins[1])


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize("dims", [*SYSTEMS, [2] * 5], ids=str)
def test_racah_commutators_and_adjoints(dims, basis):
    tensors = Tensors(dims, basis)
    z, raising, lowering = (total(dims, axis) for axis in "zpm")
    for label in tensors.labels:
        other, sign = partner(label)
        for j in label.ranks:
            rank = {m: tensors(label, j, m) for m in range(-j, j + 1)}
            for m, t in rank.items():
                close(z @ t - t @ z, m * t)
                for step, ladder in ((1, raising), (-1, lowering)):
                    factor = np.sqrt(j * (j + 1) - m * (m + step))
                    close(ladder @ t - t @ ladder, factor * rank.get(m + step, 0 * t))
                close(t.conj().T, sign * (-1) ** m * tensors(other, j, -m))


@every_case
def test_proposition_1(dims, basis, seed):
    rng = np.random.default_rng(seed)
    a, b = random_operator(rng, dims), random_operator(rng, dims)
    operators = [a, b, 2 * a - 3j * b, a.conj().T, np.eye(len(a))]
    drops = dw.decompose(operators, basis, dims=dims)
    f = {label: drops[label](THETA, PHI) for label in drops}
    trace = product = inner = 0
    for label, (fa, fb, combined, _, _) in f.items():
        other, sign = partner(label)
        close(combined, 2 * fa - 3j * fb)
        close(sign * f[other][3], fa.conj())
        trace += sign * integral(fa * f[other][4])
        product += sign * integral(fa * f[other][1])
        inner += integral(fa.conj() * fb)
    close([trace, product, inner], [np.trace(a), np.trace(a @ b), np.vdot(a, b)], 1e-10)


@every_case
def test_covariance(dims, basis, seed):
    rng = np.random.default_rng(seed)
    a, vector, point = random_operator(rng, dims), rng.normal(size=3), rng.normal(size=3)
    u = expm(-1j * sum(v * total(dims, axis) for v, axis in zip(vector, "xyz", strict=True)))
    before, after = (dw.decompose(x, basis, dims=dims) for x in (a, u @ a @ u.conj().T))
    close(before.rotated(vector, np.linalg.norm(vector)).coefficients, after.coefficients)

    def angles(p):
        return np.arccos(p[2] / np.linalg.norm(p)), np.arctan2(p[1], p[0])

    turned = Rotation.from_rotvec(vector).apply(point)
    for label in before:
        close(after[label](*angles(turned)), before[label](*angles(point)), 1e-10)


@every_case
def test_selective_rotation_and_permutation(dims, basis, seed):
    rng = np.random.default_rng(seed)
    a = random_operator(rng, dims)
    drops, order = dw.decompose(a, basis, dims=dims), rng.permutation(len(dims)) + 1
    spins = order[: 1 + len(dims) // 3].tolist()
    u = expm(0.7j * total(dims, "y", spins))
    close(drops.rotated("-y", 0.7, spins).to_matrix(), u @ a @ u.conj().T)
    close(drops.permuted(order).to_matrix(), moved(a, dims, order))


@every_case
def test_a_series_equals_its_frames(dims, basis, seed):
    stack = random_complex(np.random.default_rng(seed), 3, np.prod(dims), np.prod(dims))
    series = dw.decompose(stack, basis, dims=dims)
    close(series.to_matrix(), stack)
    close(series.at(-1).coefficients, dw.decompose(stack[2], basis, dims=dims).coefficients)
    close(series.to_basis("lisa").coefficients, dw.decompose(stack, dims=dims).coefficients)


@pytest.mark.parametrize(("frames", "levels"), [(300, 64), (70, 128)])
def test_a_series_longer_than_one_chunk(frames, levels, rng):
    stack = random_complex(rng, frames, levels, levels)
    close(dw.decompose(stack).to_matrix(), stack)


def test_a_quarter_turn_about_x_takes_z_to_minus_y():
    assert dw.decompose("I1z").rotated("x", np.pi / 2).to_text() == "-I1y"


def test_evaluation_broadcasts_and_continues_past_the_poles():
    droplet = dw.decompose("I1x")["1"]
    theta, phi = np.linspace(-7, 7, 9)[:, None], np.linspace(0, 6, 4)
    close(droplet(theta, phi), np.sqrt(3 / (8 * np.pi)) * np.sin(theta) * np.cos(phi))
    assert isinstance(droplet(1, 2), complex)
    assert dw.decompose(["I1x", "I1y"])["1"](theta, phi).shape == (2, 9, 4)


@pytest.mark.parametrize("levels", [2, 3, 4, 5, 12])
def test_one_spin_is_qutips_wigner_function(levels, qutip):
    rho = qutip.rand_dm(levels, seed=levels)
    wigner, theta, phi = qutip.spin_wigner(rho, np.linspace(0, np.pi, 5), np.linspace(0, 6, 7))
    for basis in BASES:
        drops = dw.decompose(rho, basis)
        close(sum(drops[label](theta, phi) for label in drops), wigner, 1e-10)
    assert len(dw.decompose(rho, "multipole")) == 1


def test_the_largest_spin_keeps_its_signs():
    drops = dw.decompose(np.diag(np.eye(64)[0]), "multipole", dims=[64])
    droplet = drops[drops.labels[0]]
    assert all(droplet.coefficient(j, 0).real > 0 for j in range(40))
    u = expm(-0.3j * total([64], "y"))
    close(drops.rotated("y", 0.3).to_matrix(), np.outer(u[:, 0], u[:, 0].conj()))
