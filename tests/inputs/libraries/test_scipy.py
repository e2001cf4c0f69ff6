import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.interpolate import make_interp_spline
from support.truth import close, word

import dropswidget as dw


def test_kets_in_columns_are_told_to_transpose():
    times = np.linspace(0, 1, 5)
    found = solve_ivp(lambda t, y: -1j * word("x") @ y, (0, 1), [1 + 0j, 0], t_eval=times)
    for x, options in [(found, {}), (found.y, {}), (found.y, {"times": times})]:
        with pytest.raises(dw.DropsError, match=r"[Tt]ranspose"):
            dw.decompose(x, **options)
    close(dw.decompose(found.y.T, times=times).expect("2 I1z"), np.cos(times), 1e-3)


def test_an_interpolation_is_a_function_of_time():
    spline = make_interp_spline([0, 1], [word("x"), word("z")], k=1)
    close(dw.decompose(spline, times=[1]).to_matrix(), [word("z")])
