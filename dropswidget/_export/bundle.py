"""The built JavaScript."""

from functools import cache
from importlib import resources
from typing import Literal


@cache
def built(name: Literal["viewer.txt", "loader.js", "page.js"]) -> str:
    """The packed viewer, or the script that starts it in a notebook or on a page."""
    path = resources.files("dropswidget") / "_static" / name
    if not path.is_file():
        raise ImportError(
            "dropswidget's JavaScript is not built. Install the package with `pip install .`, "
            "or run `make build` in its source folder."
        )
    return path.read_text(encoding="utf-8")
