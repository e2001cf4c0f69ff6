"""Save a view in the format that a file name asks for."""

import os
from dataclasses import replace
from pathlib import Path

from .._core import checks
from .._core.errors import DropsError
from .._view.settings import flag
from .._view.view import Snapshot
from .films import save_film
from .page import page_of
from .picture import PRINT_DPI, detached_figure
from .sheet import Sheet

FORMATS = (".png", ".svg", ".pdf", ".gif", ".mp4", ".html")


def save(
    view: Snapshot,
    path: str | os.PathLike[str],
    dpi: float | None = None,
    fps: float = 20,
    seconds: float | None = None,
    *,
    chart: bool = True,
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
    if suffix == ".html":
        target.write_text(page_of(view), encoding="utf-8")
    elif is_film:
        length = None if seconds is None else checks.real("seconds", seconds, positive=True)
        save_film(view.scene, view.look, target, checks.real("fps", fps, low=1), length, dpi)
    else:
        sheet = Sheet(view.scene, view.look)
        figure = detached_figure(sheet, dpi)
        figure.savefig(target, dpi=dpi, facecolor=figure.get_facecolor())
