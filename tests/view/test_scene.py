import itertools

import numpy as np
import pytest
from support.truth import close, random_operator

import dropswidget as dw
from dropswidget._scene.palettes import phase_colours

HONEYCOMB, POSITIONS = dw.examples.kitaev_honeycomb()


def scene(x, **options):
    return dw.DropsWidget(x, **options)._view.scene


def centres(x, **options):
    return {glyph.key: np.array(glyph.centre) for glyph in scene(x, **options).glyphs}


def radii(x, **options):
    return {glyph.key: glyph.radius / glyph.unit for glyph in scene(x, **options).glyphs}


def test_the_papers_layout():
    at = centres("I3z")
    for a, b in itertools.combinations("123", 2):
        edge, part = at[b] - at[a], at[f"{a},{b}"] - at[a]
        share = edge @ part / (edge @ edge)
        close(part, share * edge)
        assert 0.25 < share < 0.75
    assert at["Id"][0] == at["1"][0]
    assert at["2"][1] < at["Id"][1] < at["1"][1]
    row = np.array([at[f"1,2,3 tau{tau}"] for tau in (1, 2, 3, 4)])
    assert (np.diff(row[:, 0]) > 0).all()
    assert len(set(row[:, 1])) == 1
    assert row[0, 1] == at["1"][1]
    assert row[1, 0] < at["1"][0] < row[2, 0]


def test_multipole_rows_are_sources_and_columns_targets():
    at = centres("I2z", basis="multipole")
    assert at["1 -> 0"][1] == at["1 -> 1"][1] > at["0 -> 1"][1]
    assert at["1 -> 0"][0] == at["0 -> 0"][0] > at["0 -> 1"][0]


def test_every_bond_of_the_honeycomb_has_its_droplet_in_the_middle():
    found = scene(HONEYCOMB, max_linearity=2, positions=POSITIONS)
    nodes = {text.text: np.array([text.x, text.y]) for text in found.layout.texts}
    assert len(found.glyphs) == HONEYCOMB.count("+") + 1
    for glyph in found.glyphs:
        close(glyph.centre, np.mean([nodes[spin] for spin in glyph.key.split(",")], axis=0))
    assert found.layout.pixels_per_unit > 30


@pytest.mark.parametrize("basis", ["lisa", "multipole", "coupled"])
@pytest.mark.parametrize(
    "dims", [[2], [2, 2], [2] * 3, [2] * 4, [2] * 6, [2, 3], [4, 2, 2]], ids=str
)
@pytest.mark.parametrize(
    "options", [{}, {"arrangement": "ring"}, {"arrangement": "chain"}, {"split": "rank"}], ids=str
)
def test_nothing_overlaps(dims, basis, options, rng):
    layout = scene(random_operator(rng, dims), dims=dims, basis=basis, **options).layout
    assert not layout.is_crowded
    for a, b in itertools.combinations([text.box(layout.label_size) for text in layout.texts], 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]
    assert options or layout.pixels_per_unit > 15


def test_one_scale_for_all_droplets_and_frames():
    sizes = radii(["I1z + 0.5 I2z", "4 I1x"])
    close(sizes["1"] / sizes["2"], 8, 0.1)
    assert sizes["1"] >= 1


@pytest.mark.parametrize("factor", [1e-140, 1e-30, 1e30, 1e140])
def test_any_magnitude_draws_the_same(factor, rng):
    a = random_operator(rng, [2, 2])
    one, scaled = (dw.DropsWidget(x)._scene["panels"][0]["data"] for x in (a, factor * a))
    close(np.frombuffer(scaled, "<f4"), np.frombuffer(one, "<f4"), 1e-6)


def test_rounding_noise_is_empty():
    sizes = radii(dw.examples.spin_echo().final_state + 1e-17 * np.eye(2))
    assert sizes["Id"] == 0


@pytest.mark.parametrize(("basis", "key"), [("lisa", "1"), ("multipole", "1,3/2 -> 1,3/2")])
def test_a_near_thermal_state_does_not_look_empty(basis, key):
    options = {"n_spins": 3, "basis": basis}
    assert radii("Id/8 + 1e-5*I1z", **options)[key] > 0.9
    found = scene("Id/8 + 1e-5*I1z", **options)
    if basis == "lisa":
        assert found.caption.endswith("Id/8 is not drawn")
    else:
        assert found.notices[0].startswith("The identity is left out")
    assert scene("|000>", **options).notices == []


def test_too_many_droplets_show_the_largest_and_say_what_is_missing(rng):
    drops = dw.decompose(random_operator(rng, [2] * 7))
    found, squares = scene(drops, arrangement="grid"), np.sort(drops.norms) ** 2
    assert {glyph.key for glyph in found.glyphs} == {
        drops.labels[i] for i in drops.norms.argsort()[-128:]
    }
    share = 100 * squares[:-128].sum() / squares.sum()
    assert f"1,358 droplets, with {share:.3g}% of the squared norm" in found.notices[0]


def test_splitting_and_filtering():
    x = "I1z + 0.1 I3x + 2 I1x I2y"
    assert list(radii("2 I1x I2y", split="rank")) == ["1,2 j=1", "1,2 j=2"]
    assert list(radii("2 I1x I2y", split="order")) == ["1,2 p=-2", "1,2 p=0", "1,2 p=+2"]
    assert list(radii(x, hide_empty=True)) == ["1", "3", "1,2"]
    assert list(radii(x, min_size=0.2)) == ["1", "1,2"]
    assert list(radii(x, only_linearity=1)) == ["1", "2", "3"]
    assert list(radii(x, only_spins=[1, 3])) == ["Id", "1", "3", "1,3"]
    assert "1 droplet, with 49.8%" in scene(x, only_spins=[1, 3]).notices[0]


def test_side_by_side():
    widget = dw.DropsWidget({"small": "I1z", "large": ["4 I1x", "4 I1y"]}, frame=1)
    assert {title: drops.to_text() for title, drops in widget.panels.items()} == {
        "small": "I1z",
        "large": "4*I1y",
    }
    assert len(set(widget._view.scene.units)) == 1
    widget.common_scale = False
    close(np.divide(*widget._view.scene.units), 0.25, 0.01)
    widget.columns = 1
    assert len({glyph.centre[0] for glyph in widget._view.scene.glyphs if glyph.key == "1"}) == 1
    with pytest.raises(dw.DropsError, match="different times"):
        dw.DropsWidget({"a": ["I1z"] * 2, "b": ["I1z"] * 3})


def as_deuteranopes_see(rgb):
    """CIELAB after the matrix of Machado, Oliveira and Fernandes (2009), at full severity."""
    linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
    blind = [
        [0.367322, 0.860646, -0.227968],
        [0.280085, 0.672501, 0.047413],
        [-0.01182, 0.04294, 0.968881],
    ]
    xyz = [[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]]
    seen = np.clip(linear @ np.transpose(blind), 0, 1) @ np.transpose(xyz)
    x, y, z = np.cbrt(seen / [0.9505, 1, 1.089]).T
    return np.column_stack([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def test_deuteranopes_can_tell_phases_apart_in_their_palette():
    def closest(palette):
        lab = as_deuteranopes_see(phase_colours(np.radians(np.arange(0, 360, 5)), palette))
        return min(
            np.linalg.norm(lab - np.roll(lab, k, axis=0), axis=1).min() for k in range(9, 37)
        )

    assert closest("colorblind") > 18
    assert closest("paper") < 10


@pytest.mark.parametrize(
    ("palette", "strongest"),
    [
        ("paper", {0: "r", 180: "gb", -90: "b", 60: "rg"}),
        ("spindrops", {0: "r", 90: "rg", 180: "g", 270: "b"}),
    ],
)
def test_the_published_colours(palette, strongest):
    for degrees, channels in strongest.items():
        colour = phase_colours(np.radians(degrees), palette)
        assert (
            "".join(name for name, value in zip("rgb", colour, strict=True) if value > 0.5)
            == channels
        )
