import numpy as np
import pytest

from dropswidget._basis import grid
from dropswidget._basis.harmonics import harmonics


@pytest.mark.parametrize("ranks", [(0,), (1,), (0, 1, 2), (1, 3), (2, 9, 40), (0, 77, 200)])
def test_a_droplet_and_its_slope_on_a_grid_equal_scipys_harmonics(ranks):
    rings, random = max(ranks) + 3, np.random.default_rng(1)
    values = random.normal(size=(sum(2 * j + 1 for j in ranks), 2)) @ [1, 1j]
    spread = grid.by_order(ranks, values[:, None])
    found = grid.on_grid(grid.on_rings(spread, rings))[0]
    slopes = grid.on_grid(grid.slopes_on_rings(spread, rings))[0]
    ring, sector = random.integers(rings + 1, size=20), random.integers(2 * rings, size=20)
    theta, phi = grid.latitudes(rings)[ring], sector * np.pi / rings
    below, at, above = (values @ harmonics(ranks, theta + step, phi) for step in (-1e-6, 0, 1e-6))
    assert np.allclose(found[ring, sector], at, atol=1e-5)
    assert np.allclose(slopes[ring, sector], (above - below) / 2e-6, atol=1e-5 * rings)
