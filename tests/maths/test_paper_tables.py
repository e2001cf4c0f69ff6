import json
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np
import pytest
from support.truth import Tensors, close, word

import dropswidget as dw

TABLES = json.loads((Path(__file__).parents[1] / "data" / "paper-tables.json").read_text())

# The paper's table of multiplicities: of n-linear tensors, and of all tensors, by rank.
MULTIPLICITIES = {
    1: ([0, 1], [1, 1]),
    2: ([1, 1, 1], [2, 3, 1]),
    3: ([1, 3, 2, 1], [5, 9, 5, 1]),
    4: ([3, 6, 6, 3, 1], [14, 28, 20, 7, 1]),
    5: ([6, 15, 15, 10, 4, 1], [42, 90, 75, 35, 9, 1]),
    6: ([15, 36, 40, 29, 15, 5, 1], [132, 297, 275, 154, 54, 11, 1]),
    7: ([36, 91, 105, 84, 49, 21, 6, 1], [429, 1001, 1001, 637, 273, 77, 13, 1]),
    8: ([91, 232, 280, 238, 154, 76, 28, 7, 1], [1430, 3432, 3640, 2548, 1260, 440, 104, 15, 1]),
}
# Its table of shapes, as shape:tableaux:ranks.
SHAPES = {
    3: "3:1:13 21:2:12 111:1:0",
    4: "4:1:024 31:3:123 22:2:02 211:3:1",
    5: "5:1:135 41:4:1234 32:5:123 311:6:02 221:5:1",
    6: "6:1:0246 51:5:12345 42:9:02234 411:10:13 33:5:13 321:16:12 222:5:0",
    7: "7:1:1357 61:6:123456 52:14:123345 511:15:024 43:14:1234 421:35:123 331:21:02 322:21:1",
    8: "8:1:02468 71:7:1234567 62:20:02234456 611:21:135 53:28:123345 521:64:1234 44:14:024 "
    "431:70:123 422:56:02 332:42:1",
}


@pytest.mark.parametrize("row", TABLES["bilinear_two_spins"] + TABLES["trilinear_three_spins"])
def test_cartesian_rows(row):
    tensor = sum(complex(*value) * word(letters) for letters, value in row["cartesian"].items())
    drops = dw.decompose(tensor)
    close(drops[row["droplet"]].coefficient(row["j"], row["m"]), 1)
    close(np.linalg.norm(drops.coefficients), 1)


@pytest.mark.parametrize("row", TABLES["multipole_three_spins"])
def test_multipole_rows(row):
    lisa, multipole, j = Tensors([2] * 3), Tensors([2] * 3, "multipole"), row["j"]
    for m in range(-j, j + 1):
        expected = sum(complex(*value) * lisa(key, j, m) for key, value in row["lisa"].items())
        close(multipole(row["droplet"], j, m), expected)


def test_single_spin_tensors():
    tensors = Tensors([2])
    close(tensors("Id", 0, 0), np.eye(2) / np.sqrt(2))
    close(tensors("1", 1, -1), [[0, 0], [1, 0]])
    close(tensors("1", 1, 0), np.diag([1, -1]) / np.sqrt(2))
    close(tensors("1", 1, 1), [[0, -1], [0, 0]])


@pytest.mark.parametrize("basis", ["lisa", "multipole"])
@pytest.mark.parametrize("n", range(1, 11))
def test_droplet_counts_and_round_trip(basis, n, rng):
    matrix = rng.normal(size=(2**n, 2**n)) + 1j * rng.normal(size=(2**n, 2**n))
    drops = dw.decompose(matrix, basis)
    assert len(drops.labels) == TABLES["droplet_counts"][basis][n - 1]
    close(drops.to_matrix(), matrix)
    close(np.linalg.norm(drops.norms) / np.linalg.norm(matrix), 1)
    assert drops[drops.labels[-1]].label == drops.labels[-1]


@pytest.mark.parametrize("n", MULTIPLICITIES)
def test_multiplicities(n):
    labels = list(dw.decompose("Id", n_spins=n).labels)
    assert len(set(labels)) == len(labels)
    for expected, least in zip(MULTIPLICITIES[n], (n, 0), strict=True):
        found = Counter(j for label in labels if len(label.spins) >= least for j in label.ranks)
        assert [found[j] for j in range(n + 1)] == expected


@pytest.mark.parametrize("n", SHAPES)
def test_shapes_and_their_ranks(n):
    ranks = defaultdict(list)
    for label in dw.decompose("Id", n_spins=n).labels:
        if len(label.spins) == n:
            ranks[label.tableau] += label.ranks
    found = Counter(
        ("".join(str(len(row)) for row in tableau), "".join(map(str, sorted(held))))
        for tableau, held in ranks.items()
    )
    assert " ".join(f"{shape}:{count}:{js}" for (shape, js), count in found.items()) == SHAPES[n]


def test_keys():
    assert [str(label) for label in dw.decompose("I3z").labels] == [
        *["Id", "1", "2", "3", "1,2", "1,3", "2,3"],
        *[f"1,2,3 tau{tau}" for tau in (1, 2, 3, 4)],
    ]
    assert dw.decompose("I2z", "multipole").labels == ["1 -> 1", "1 -> 0", "0 -> 1", "0 -> 0"]
    drops = dw.decompose("I4z")
    assert drops["{1, 3, 4} τ₃"].label.tableau == ((1, 4), (3,))
    assert drops["1,2"].ranks == (0, 1, 2)
    with pytest.raises(KeyError, match="Did you mean '1,2,3 tau"):
        drops["1,2,3"]
    with pytest.raises(dw.DropsError, match="holds the ranks"):
        drops["1"].coefficient(2, 0)
