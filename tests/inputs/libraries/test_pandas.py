import io

import numpy as np
import pytest

import dropswidget as dw

pd = pytest.importorskip("pandas")


def table(labels):
    return pd.DataFrame(np.diag([1.0, *[0] * (len(labels) - 1)]), index=labels, columns=labels)


@pytest.mark.parametrize("labels", [["00", "01", "10", "11"], [0, 1, 2, 3], list("abcd")])
def test_a_table_in_order_is_its_numbers(labels):
    assert dw.decompose(table(labels)).expect("|00><00|") == pytest.approx(1)


@pytest.mark.parametrize(
    "x",
    [
        pd.Series({"00": 0.6, "11": 0.8}),
        table(["00", "10", "01", "11"]),
        table([1, 0]),
        io.StringIO(table([1, 0]).to_csv()),
    ],
)
def test_labels_that_mean_another_order_are_refused(x):
    with pytest.raises(dw.DropsError, match="The labels"):
        dw.decompose(x)
