import base64
import errno
import io
import subprocess
import sys
import types

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.text import Text
from PIL import Image, ImageSequence
from support.pixels import Picture
from support.truth import close, word

import dropswidget as dw
from dropswidget._cli import main
from dropswidget._export.pens.png import png_of

HOSTILE = "</script><b>$\\frac{$ $x^2$"


def droplet(x, key, **options):
    widget = dw.DropsWidget(x, **options)
    ax = widget.plot()
    ax.figure.canvas.draw()
    picture = Picture(np.array(ax.figure.canvas.buffer_rgba()))
    glyph = next(glyph for glyph in widget._view.scene.glyphs if glyph.key == key)
    (x, y), (edge, _) = ax.transData.transform(
        [glyph.centre, np.add(glyph.centre, glyph.radius / glyph.unit)]
    )
    pyplot.close(ax.figure)
    return picture.around(x, picture.height - y, edge - x)


@pytest.mark.parametrize(
    ("x", "key", "options", "red"),
    [
        ("I1x", "1", {}, (1, 0, 0)),
        (word("y"), "1", {}, (0, 1, 0)),
        ("|01>", "1", {}, (0, 0, 1)),
        ("|01>", "2", {}, (0, 0, -1)),
        ("I1z", "1", {"rotate_x": 90}, (0, -1, 0)),
        ("I1z + I2z", "2", {"rotate_y": 90, "rotate_spins": [2]}, (1, 0, 0)),
    ],
)
def test_red_lobes_point_along_their_axis(x, key, options, red):
    assert droplet(x, key, **options).points_along("red", red)


def test_the_raising_operator_runs_counter_clockwise():
    picture = droplet("I1p", "1", azimuth=-90, elevation=90)
    close([picture.angle(c) for c in ("red", "yellow", "green", "blue")], [0, 60, 120, -95], 15)


def test_drawing_into_the_users_axes():
    figure, (left, right) = pyplot.subplots(1, 2)
    assert dw.plot("I1z", ax=right, legend=False, caption=False) is right
    assert [text.get_text() for text in right.texts] == ["Id", "{1}"]
    assert (len(right.images), len(left.images), len(figure.axes)) == (1, 0, 2)
    pyplot.close(figure)


def test_the_name_of_an_axis_stays_text():
    figure = dw.plot(["Iz", "Ix"], times=[0, 1], axis=HOSTILE).figure
    figure.canvas.draw()
    holders = [text for text in figure.findobj(Text) if HOSTILE in text.get_text()]
    assert [text.get_parse_math() for text in holders] == [False, False]
    pyplot.close(figure)


def test_files_and_users_text(tmp_path):
    widget = dw.DropsWidget({HOSTILE: "I1z"}, title=HOSTILE, spin_names=["$a$"])
    for suffix, start in {
        "png": b"\x89PNG",
        "pdf": b"%PDF",
        "svg": b"<?xml",
        "html": b"<!doctype",
    }.items():
        widget.save(tmp_path / f"a.{suffix}")
        assert (tmp_path / f"a.{suffix}").read_bytes().startswith(start)
    assert Picture((tmp_path / "a.png").read_bytes()).share("cyan") > 0.01
    assert "<b>" not in (tmp_path / "a.svg").read_text()
    assert "<b>" not in widget.to_html()
    with pytest.raises(dw.DropsError, match=r"'\.png'"):
        widget.save(tmp_path / "a.jpg")
    with pytest.raises(dw.DropsError, match="needs a series"):
        widget.save(tmp_path / "a.gif")


def test_a_gif_plays_the_series_with_a_progress_bar(tmp_path, capsys):
    dw.DropsWidget(["I1z", "-I1z"]).save(tmp_path / "a.gif", fps=4, seconds=1, chart=False)
    heights = []
    with Image.open(tmp_path / "a.gif") as film:
        for frame in (0, film.n_frames - 1):
            film.seek(frame)
            heights.append(np.nonzero(Picture(film.convert("RGB")).mask("red"))[0].mean())
    assert heights[1] > heights[0] + 50
    assert "0/4" in capsys.readouterr().err


@pytest.mark.parametrize("fps", [7, 30, 60, 200])
def test_a_gif_lasts_as_long_as_asked_in_a_browser(tmp_path, fps):
    widget = dw.DropsWidget(dw.evolve("I1x", "I1z", np.linspace(0, 6, 300)))
    widget.save(tmp_path / "a.gif", fps=fps, seconds=1, dpi=30)
    with Image.open(tmp_path / "a.gif") as film:
        durations = [frame.info["duration"] for frame in ImageSequence.Iterator(film)]
    assert sum(durations) == 1000
    assert min(durations) >= 20


def test_an_mp4(tmp_path):
    """It needs ffmpeg on the PATH."""
    dw.DropsWidget(["I1z", "I1x"]).save(path := tmp_path / "a.mp4", fps=4, seconds=1)
    command = ["ffmpeg", "-i", path, "-frames:v", "1", "-f", "image2pipe", "-c:v", "png", "-"]
    first = subprocess.run(command, capture_output=True, check=True)
    assert Picture(first.stdout).share("red") > 0.01
    assert b"Video: h264" in first.stderr
    assert b"yuv420p(tv, bt709/bt709/iec61966-2-1" in first.stderr


def test_a_missing_or_failing_ffmpeg_gives_our_error(tmp_path, monkeypatch):
    widget, path = dw.DropsWidget(["I1z", "I1x"]), tmp_path / "a.mp4"
    path.mkdir()
    with pytest.raises(dw.DropsError, match=r"(?s)could not write.*directory"):
        widget.save(path)

    class WindowsPipe(io.BytesIO):
        def write(self, _):
            raise OSError(errno.EINVAL, "Invalid argument")

    stopped = types.SimpleNamespace(stdin=WindowsPipe(), wait=lambda: 1, returncode=1)
    monkeypatch.setattr(subprocess, "Popen", lambda *_, **__: stopped)
    with pytest.raises(dw.DropsError, match="could not write"):
        widget.save(path)
    monkeypatch.setenv("PATH", "")
    with pytest.raises(dw.DropsError, match=r"needs ffmpeg.*\.gif"):
        widget.save(path)


def test_pythreejs_meshes_follow_the_droplet():
    pytest.importorskip("pythreejs")
    (mesh,) = dw.DropsWidget("I1z", rotate_x=90).to_pythreejs().children
    points, colours, normals = (
        mesh.geometry.attributes[n].array for n in ("position", "color", "normal")
    )
    tip = points[:, 1].argmin()
    assert mesh.name == "1"
    assert colours[tip, 0] > 0.9 > 0.2 > colours[tip, 1]
    close(normals[tip], [0, -1, 0], 1e-3)


def test_the_command(tmp_path, capsys):
    png, html, array = (str(tmp_path / name) for name in ("a.png", "a.html", "a.npy"))
    subprocess.run(
        [sys.executable, "-m", "dropswidget", "-I1z", "-o", png, "--dpi", "50"], check=True
    )
    picture = Picture((tmp_path / "a.png").read_bytes())
    assert np.nonzero(picture.mask("red"))[0].mean() > np.nonzero(picture.mask("cyan"))[0].mean()
    np.save(array, np.eye(6))
    assert main([array, "-o", html, "--dims", "2", "3", "--basis", "multipole"]) == 0
    assert "2 spins (½, 1), multipole" in (tmp_path / "a.html").read_text(encoding="utf-8")
    np.save(array, np.array([io.StringIO]), allow_pickle=True)
    for source, words in [
        (array, "no array of numbers"),
        ("0,5 I1z", "point"),
        ("b.npy", "No such file"),
    ]:
        assert main([source, "-o", png]) == 1
        assert words in capsys.readouterr().err


def test_results_show_a_picture_as_a_cells_last_value():
    series = dw.evolve("I1z", "pi I1x", [0, 0.5, 1])
    for x in (dw.decompose("I1z"), series, dw.decompose(series), dw.examples.inept()):
        data = x._repr_mimebundle_(include=None, exclude=None)
        assert data["text/plain"] == repr(x)
        assert Picture(base64.b64decode(data["image/png"])).share("red") > 0.005
    flip = Picture(base64.b64decode(series._repr_mimebundle_()["image/png"]))
    rows, columns = np.nonzero(flip.mask("red")[:, :-120])
    assert rows[columns < 300].mean() + 30 < rows[columns > columns.max() - 60].mean()
    assert "image/png" not in dw.evolve(np.eye(211)[0], np.eye(211), [0])._repr_mimebundle_()


def test_our_png_holds_the_same_pixels(rng):
    pixels = rng.integers(0, 256, size=(7, 5, 3), dtype=np.uint8)
    close(Picture(png_of(Image.fromarray(pixels))).rgb, pixels)


@pytest.mark.parametrize("suffix", ["png", "gif", "stored"])
def test_every_still_has_the_chart(tmp_path, suffix):
    series = dw.evolve("|0>", "pi Ix", np.linspace(0, 4, 5000))
    widget, path = dw.DropsWidget(series, curves="polarization"), tmp_path / f"a.{suffix}"
    if suffix == "stored":
        path.write_bytes(base64.b64decode(widget._repr_mimebundle_()[0]["image/png"]))
    else:
        widget.save(path, dpi=96, fps=2, seconds=1)
    picture = Picture(path.read_bytes())
    x, y = Picture(picture.rgb[48:, -480:]).heights("0072b2")
    x, y = ((values - values.min()) / np.ptp(values) for values in (x, y))
    assert abs(2 * y - 1 - np.cos(4 * np.pi * x)).max() < 0.06
    if suffix != "stored":
        widget.save(path, dpi=96, fps=2, seconds=1, chart=False)
        assert Picture(path.read_bytes()).width == pytest.approx(picture.width - 480, abs=2)
