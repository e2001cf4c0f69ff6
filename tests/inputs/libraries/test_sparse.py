import numpy as np
import pytest
from support.truth import close, word

import dropswidget as dw

sparse = pytest.importorskip("sparse")


def test_matrices_kets_and_stacks():
    for array in (word("yz"), np.array([1, 1j]), np.array([word("y"), word("p")])):
        close(dw.decompose(sparse.COO(array)).coefficients, dw.decompose(array).coefficients)
    close(dw.decompose(sparse.COO(word("z")) + 1).to_matrix(), word("z") + 1)
