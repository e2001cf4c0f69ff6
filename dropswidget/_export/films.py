"""A series as a GIF or an MP4."""

import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from .._core.errors import DropsError
from .._core.progress import progress
from .._scene.options import Look
from .._scene.scene import Scene
from .picture import pixels_of
from .sheet import Sheet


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
            sheet = Sheet(scene, look._replace(frame=frame), legend=True, caption=True)
            picture, last = pixels_of(sheet, dpi), frame
            # Video needs even sides, and a longer caption must not change the size.
            size = size or (picture.width // 2 * 2, picture.height // 2 * 2)
            picture = picture.crop((0, 0, *size))
        yield picture


def save_film(
    scene: Scene, look: Look, path: Path, fps: float, seconds: float | None, dpi: float
) -> None:
    if scene.timeline is None:
        raise DropsError("A film needs a series, and this is a single operator. Save a .png.")
    frames = _frames(scene, look, fps, seconds, dpi)
    if path.suffix.lower() == ".gif":
        first, *others = (frame.quantize(dither=0) for frame in frames)
        first.save(path, save_all=True, append_images=others, duration=1000 / fps, loop=0)
        return
    ffmpeg = shutil.which("ffmpeg")
    if ffmpeg is None:
        raise DropsError("An MP4 needs ffmpeg on the PATH. Install it, or save a .gif.")
    first = next(frames)
    source = f"-f rawvideo -pix_fmt rgb24 -s {first.width}x{first.height} -r {fps} -i -"
    command = [
        ffmpeg,
        *f"-y -loglevel error {source} -pix_fmt yuv420p".split(),
        str(path.resolve()),
    ]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as encoder:
        assert encoder.stdin is not None
        try:
            encoder.stdin.write(first.tobytes())
            for frame in frames:
                encoder.stdin.write(frame.tobytes())
        except BrokenPipeError:
            pass  # ffmpeg's own message, below, says why it stopped.
        complaint = encoder.communicate()[1].decode(errors="replace").strip()
    if encoder.returncode:
        raise DropsError(f"ffmpeg could not write {path}: {complaint}")
