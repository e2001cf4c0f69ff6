"""Save a view in the format that a file name asks for."""

import io
import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from .._core import checks
from .._core.errors import DropsError
from .._view.setting_checks import flag
from .._view.view import Snapshot
from .films import save_film
from .page import page_of
from .stills.picture import PRINT_DPI, detached_figure
from .stills.sheet import Drawable, Sheet
from .stills.storyboard import Storyboard, read_frames, usual_frames

STILLS = (".png", ".svg", ".pdf")
FORMATS = (*STILLS, ".gif", ".mp4", ".html")


def save(
    view: Snapshot,
    path: str | os.PathLike[str],
    dpi: float | None = None,
    fps: float = 20,
    seconds: float | None = None,
    *,
    chart: bool = True,
    frames: str | Sequence[int] | None = None,
) -> None:
    target = Path(path).expanduser()
    if not flag("chart", chart):
        scene, settings = replace(view.scene, chart=None), view.settings | {"curves": "none"}
        view = view._replace(scene=scene, settings=settings)
    suffix = checks.choice("The file's ending", target.suffix, FORMATS)
    if not target.resolve().parent.is_dir():
        raise DropsError(f"The folder {target.parent} does not exist. Create it first.")
    is_film = suffix in (".gif", ".mp4")
    dpi = (96 if is_film else PRINT_DPI) if dpi is None else checks.real("dpi", dpi, low=10)
    if dpi > 1200:
        raise DropsError(f"dpi may be 1200 at most, not {dpi:g}.")
    if frames is not None:
        if suffix not in STILLS:
            raise DropsError(f"frames= makes a storyboard, as {', '.join(STILLS)}; not {suffix}.")
        board = Storyboard(view.scene, view.look, read_frames(frames, view.scene.timeline))
        write_still(board, target, suffix, dpi)
    elif suffix == ".html":
        target.write_text(page_of(view), encoding="utf-8")
    elif is_film:
        length = None if seconds is None else checks.real("seconds", seconds, positive=True)
        save_film(view.scene, view.look, target, checks.real("fps", fps, low=1), length, dpi)
    else:
        write_still(Sheet(view.scene, view.look), target, suffix, dpi)


def write_still(sheet: Drawable, file: Path | BinaryIO, suffix: str, dpi: float) -> None:
    figure = detached_figure(sheet, dpi)
    figure.savefig(file, format=suffix[1:], dpi=dpi, facecolor=figure.get_facecolor())


def storyboard_file(view: Snapshot, suffix: str) -> bytes:
    """What the view's save menu gives."""
    if view.scene.timeline is None:
        raise DropsError("A storyboard needs a series.")
    file, frames = io.BytesIO(), usual_frames(view.scene.timeline)
    suffix = checks.choice("The file's ending", suffix, STILLS)
    write_still(Storyboard(view.scene, view.look, frames), file, suffix, PRINT_DPI)
    return file.getvalue()
