"""Many spins: the matrix, its charts, the way down, and results too large to decompose."""

import base64
import itertools
import math

import numpy as np
import pytest
from support.pixels import Picture
from support.truth import close, partial_trace, random_ket, word

import dropswidget as dw

qutip = pytest.importorskip("qutip")
from support.models import quench, rabi  # noqa: E402


def keys(widget):
    return [glyph.key for glyph in widget._view.scene.glyphs]


def shades(widget, frame):
    return {tile.spins: tile.norms[frame] for tile in widget._view.scene.tiles}


def bars(widget, frame=0):
    charts = widget._view.scene.layout.bars
    return [dict(zip(chart.labels, chart.values[:, frame], strict=True)) for chart in charts]


def test_only_crowded_operators_open_as_an_overview(rng):
    assert not dw.DropsWidget(random_ket(rng, 8))._view.scene.tiles
    assert not dw.DropsWidget("I1x I4y I9z")._view.scene.tiles
    ket = random_ket(rng, 32)
    assert not dw.DropsWidget(ket, arrangement="grid")._view.scene.tiles
    assert len(dw.DropsWidget("I1x I2y", arrangement="matrix")._view.scene.tiles) == 3
    places = {tile.spins: tile.centre for tile in dw.DropsWidget(ket)._view.scene.tiles}
    assert len(places) == 15
    for j, k in itertools.combinations(range(1, 6), 2):
        close(places[j, k], (places[k,][0], places[j,][1]))
    assert places[1,][0] < places[2,][0]
    assert places[1,][1] > places[2,][1]


def test_the_charts_of_a_ghz_state():
    by_spins, by_order = bars(dw.DropsWidget(dw.examples.ghz(6)))
    # Its stabilisers: every even set of Z, and 32 strings of X and Y on all six.
    close(list(by_spins.values()), np.array([1, 0, 15, 0, 15, 0, 33]) / 64)
    filled = {order: share for order, share in by_order.items() if share > 1e-12}
    assert filled == pytest.approx({"−6": 0.25, "0": 0.5, "6": 0.25})


@pytest.mark.parametrize("n_spins", [5, 9])
def test_raising_operators_have_positive_orders(n_spins):
    matrix = dw.operator("2 I1p I2p + I3m I4a", n_spins)
    for x in (matrix, dw.decompose(matrix)):
        _, by_order = bars(dw.DropsWidget(x, arrangement="matrix"))
        filled = {order: share for order, share in by_order.items() if share > 1e-9}
        assert filled == pytest.approx({"2": 0.8, "−1": 0.2})


def test_the_light_cone_of_a_quench():
    result = quench(12, steps=5, until=1)
    widget = dw.DropsWidget(result, connected=True)
    assert max(size for spins, size in shades(widget, 0).items() if len(spins) == 2) < 1e-12
    found, state = shades(widget, 2), result.states[2]
    assert found[5, 6] > 100 * found[5, 10]
    rest = state.ptrace([4, 6]) - qutip.tensor(state.ptrace(4), state.ptrace(6))
    close(found[5, 7], np.linalg.norm(rest.full()) / 2**5, 1e-7)
    assert not widget._view.scene.layout.bars
    assert "three or more spins" in " ".join(widget._view.scene.notices)


@pytest.mark.parametrize("count", [5, 11])
def test_picked_spins_keep_the_size_that_they_have_in_the_whole(rng, count):
    ket = random_ket(rng, 2**count)
    widget = dw.DropsWidget(ket, only_spins=[2, 3, 5])
    reduced = qutip.Qobj(ket, dims=[[2] * count, [1]]).ptrace([1, 2, 4]).full()
    truth = dw.decompose(reduced / math.sqrt(2 ** (count - 3)))
    assert widget._view.scene.is_detail
    assert len(keys(widget)) == 10
    for glyph, label in zip(widget._view.scene.glyphs, list(truth)[1:], strict=True):
        close(glyph.values[:, 0], truth[label].coefficients)


def test_a_linearity_is_listed_in_pages_with_the_largest_first(rng):
    ket = random_ket(rng, 64)
    drops, widget, listed = dw.decompose(ket), dw.DropsWidget(ket, only_linearity=[3]), []
    for page in range(widget._view.scene.page.total):
        widget.page = page
        assert len(keys(widget)) <= 18
        listed += keys(widget)
    triples = [str(label) for label in drops if len(label.spins) == 3]
    assert listed == sorted(triples, key=lambda key: -drops[key].norm)


def test_ten_qubits_of_a_hundred_steps_open_and_give_the_rest_when_asked():
    result = quench(10)
    widget = dw.DropsWidget(result, frame=40)
    truth = dw.decompose(result.states[40])
    squares = [np.linalg.norm(truth.part(linearity=k).to_matrix()) ** 2 for k in (1, 4)]
    close([bars(widget, 40)[0][k] for k in "14"], squares, 1e-6)
    widget.only_linearity = [3]
    for glyph in widget._view.scene.glyphs:
        close(glyph.values[:, 40], truth[glyph.key].coefficients)
    close(widget.drops.to_matrix(), truth.to_matrix())
    with pytest.raises(dw.DropsError):
        dw.decompose(result)


def test_sixteen_qubits_of_a_hundred_steps():
    angles = np.linspace(0, np.pi / 2, 100)
    kets = np.zeros((100, 2**16))
    kets[:, 0], kets[:, 0b11] = np.cos(angles), np.sin(angles)
    widget = dw.DropsWidget(kets, times=angles, connected=True)
    filled = [spins for spins, size in shades(widget, 50).items() if len(spins) == 2 and size]
    assert filled == [(15, 16)]
    widget.selected = "1,15,16 tau1"
    assert "1,15,16 tau1" in keys(widget)


@pytest.mark.parametrize("levels", [10, 100])
def test_a_qubit_in_a_cavity_shows_its_rabi_oscillation(levels):
    widget = dw.DropsWidget(rabi(levels))
    assert f"({levels} levels) taken for an oscillator" in widget._view.scene.caption
    close(widget.plotted["⟨σz⟩ of spin 2"], np.cos(2 * np.linspace(0, 6, 100)), 1e-3)
    close(widget.plotted["⟨n⟩ of subsystem 1"], np.sin(np.linspace(0, 6, 100)) ** 2, 1e-3)
    widget.keep, widget.frame = [2], 26
    assert keys(widget) == ["2"]
    close(widget.drops.to_matrix(), np.diag([0, 1]), 1e-3)


def test_a_larger_spin_has_one_cell_with_all_its_ranks():
    scene = dw.DropsWidget(rabi(10, steps=3), subsystems=["spin"] * 2)._view.scene
    assert [scene.glyphs[tile.glyphs[0]].ranks for tile in scene.tiles if tile.spins == (1,)] == [
        tuple(range(1, 10))
    ]


def test_keep_can_be_changed_and_undone(rng):
    ket = random_ket(rng, 12)
    rho, widget = np.outer(ket, ket.conj()), dw.DropsWidget(ket, dims=[2, 3, 2], keep=[1])
    widget.keep = [3, 2]
    close(widget.drops.to_matrix(), partial_trace(rho, [2, 3, 2], [2, 3]))
    for wrong in ([], [4]):
        with pytest.raises(dw.DropsError, match="keep"):
            widget.keep = wrong
    assert widget.keep == [2, 3]
    widget.keep = None
    close(widget.drops.to_matrix(), rho)


def test_connected_needs_a_state():
    widget = dw.DropsWidget("|010>", connected=True)
    assert [glyph.key for glyph in widget._view.scene.glyphs if glyph.radius] == [*"123"]
    widget.operator = word("zze")
    assert not widget.connected
    assert "no state" in widget._controls["whyNotConnected"]
    with pytest.raises(dw.DropsError, match="connected=False"):
        widget.connected = True


def test_operators_side_by_side_get_the_same_form_and_scale():
    scene = dw.DropsWidget({"a": dw.examples.ghz(5), "b": "|01001>"})._view.scene
    assert len(scene.tiles) == 30
    assert len({glyph.unit for glyph in scene.glyphs if len(glyph.tag.spins) == 2}) == 1


def test_the_stored_picture_of_many_spins_has_shades_and_no_specks():
    text = " + ".join(f"X{k} X{k + 1}" for k in range(1, 30))
    png = dw.DropsWidget(text)._repr_mimebundle_()[0]["image/png"]
    picture = Picture(base64.b64decode(png))
    matrix = Picture(picture.rgb[:, :-130])
    assert matrix.share("yellow") > 0.01
    assert matrix.share("red") == 0


def test_the_terms_of_picked_spins_are_those_of_the_whole():
    bond = qutip.expand_operator(qutip.tensor(qutip.sigmaz(), qutip.sigmaz()), [2] * 11, [0, 1])
    (panel,) = dw.DropsWidget(bond.to("csr"), only_spins=[1, 2], show_terms=True)._scene["panels"]
    (whole,) = dw.DropsWidget("Z1 Z2", show_terms=True)._scene["panels"]
    whole["sectors"] = [sector for sector in whole["sectors"] if sector["unit"]]
    close(panel["sectors"][0]["unit"], whole["sectors"][0]["unit"])
    assert not panel["allTerms"]


def test_the_charts_ignore_a_rotation_of_some_spins():
    turned = dw.DropsWidget(dw.examples.ghz(6), rotate_spins=[1, 2, 3], rotate_x=90)
    assert bars(turned) == bars(dw.DropsWidget(dw.examples.ghz(6)))


def test_none_is_checked_like_any_other_value(rng):
    widget = dw.DropsWidget(random_ket(rng, 16), keep=[1, 2], spin_names=["a", "b"])
    with pytest.raises(dw.DropsError, match="spin_names"):
        widget.keep = None
    assert widget.keep == [1, 2]


def test_a_new_operator_keeps_the_selection_and_lets_go_of_old_names(rng):
    widget = dw.DropsWidget(random_ket(rng, 16), selected="1,2,3 tau1")
    widget.operator = random_ket(rng, 16)
    assert widget.selected == "1,2,3 tau1"
    widget.selected, widget.glyph = "Id", "beads"
    assert widget.selected is None
    widget = dw.DropsWidget(dw.examples.inept(), keep=[2])
    widget.operator = "I1x + I2y + I3z"
    assert widget.spin_names is None


@pytest.mark.parametrize("text", ["I1z I2z I3x I4x I5y I6z", "I1z I2z I3x I4x I5y I6z I7x I8y"])
def test_one_long_product_operator_is_no_empty_matrix(text):
    scene = dw.DropsWidget(text)._view.scene
    assert not scene.tiles
    assert len(scene.glyphs) >= 18
