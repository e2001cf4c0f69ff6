"""The viewer's JavaScript."""

from functools import cache
from importlib import resources


@cache
def viewer_source() -> str:
    path = resources.files("dropswidget") / "_static" / "viewer.js"
    if not path.is_file():
        raise ImportError(
            "dropswidget's JavaScript is not built. Install the package with `pip install .`, "
            "or run `make build` in its source folder."
        )
    return path.read_text(encoding="utf-8")
