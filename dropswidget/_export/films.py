"""A series as a GIF or an MP4."""

import contextlib
import itertools
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from .._core.errors import DropsError
from .._core.progress import progress
from .._scene.options import Look
from .._scene.scene import Scene
from .stills.picture import pixels_of
from .stills.sheet import Sheet

_FASTEST_GIF = 50
"""Frames a second. Browsers stretch a shorter frame to a tenth of a second."""
_H264 = (
    "-c:v h264 -pix_fmt yuv420p -vf scale=out_color_matrix=bt709:out_range=tv "
    "-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -color_range tv"
)
"""Colour is phase, and without these tags each player guesses how to turn it back into sRGB."""


def _frames(
    scene: Scene, look: Look, fps: float, seconds: float | None, dpi: float
) -> Iterator[Any]:
    """Pictures at even steps of the time slider, so uneven grids play at their true pace."""
    timeline = scene.timeline
    assert timeline is not None
    count = max(2, round((seconds or timeline.seconds) * fps))
    places = np.linspace(0, 1, count) + 1e-9
    frames = (np.searchsorted(timeline.positions, places, side="right") - 1).tolist()
    last, picture, size = None, None, None
    for frame in progress(frames, count, "Drawing frames", at_once=True):
        if frame != last:
            sheet = Sheet(scene, look._replace(frame=frame))
            picture, last = pixels_of(sheet, dpi), frame
            # Video needs even sides, and a longer caption must not change the size.
            size = size or (picture.width // 2 * 2, picture.height // 2 * 2)
            picture = picture.crop((0, 0, *size))
        yield picture


def _save_gif(frames: Iterator[Any], path: Path, fps: float) -> None:
    first, *others = (frame.quantize(dither=0) for frame in frames)
    # A GIF counts in hundredths of a second, so the rounding is spread over the frames.
    ends = np.round(np.arange(len(others) + 2) * 100 / fps).astype(int)
    durations = (10 * np.diff(ends)).tolist()
    first.save(path, save_all=True, append_images=others, duration=durations, loop=0)


def _save_mp4(frames: Iterator[Any], path: Path, fps: float) -> None:
    ffmpeg = shutil.which("ffmpeg")
    if ffmpeg is None:
        raise DropsError("An MP4 needs ffmpeg on the PATH. Install it, or save a .gif.")
    first = next(frames)
    source = f"-f rawvideo -pix_fmt rgb24 -s {first.width}x{first.height} -r {fps} -i -"
    command = [
        ffmpeg,
        *f"-y -loglevel error {source} {_H264}".split(),
        str(path.resolve()),
    ]
    with tempfile.TemporaryFile() as log:
        try:
            encoder = subprocess.Popen(command, stdin=subprocess.PIPE, stderr=log)
        except OSError as error:
            raise DropsError(
                f"{ffmpeg} does not start: {error}. Reinstall it, or save a .gif."
            ) from None
        assert encoder.stdin is not None
        try:
            # If ffmpeg stops, the pipe breaks: with EINVAL on Windows. Its log says why.
            with contextlib.suppress(OSError), encoder.stdin as pipe:
                for frame in itertools.chain([first], frames):
                    pipe.write(frame.tobytes())
        finally:
            encoder.wait()
        if encoder.returncode:
            log.seek(0)
            complaint = log.read().decode(errors="replace").strip()
            raise DropsError(f"ffmpeg could not write {path}: {complaint}")


def save_film(
    scene: Scene, look: Look, path: Path, fps: float, seconds: float | None, dpi: float
) -> None:
    if scene.timeline is None:
        raise DropsError("A film needs a series, and this is a single operator. Save a .png.")
    is_gif = path.suffix.lower() == ".gif"
    fps = min(fps, _FASTEST_GIF) if is_gif else fps
    (_save_gif if is_gif else _save_mp4)(_frames(scene, look, fps, seconds, dpi), path, fps)
