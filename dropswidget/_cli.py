"""The `dropswidget` command."""

import argparse
import re
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

from ._basis.catalogue import BASES
from ._core.errors import DropsError
from ._core.version import __version__
from ._export.files import FORMATS, save
from ._scene.palettes import PALETTES
from ._scene.view import still_view


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="dropswidget",
        description="Draw an operator of coupled spins as DROPS droplets.",
        epilog='Example: dropswidget "2I1xI2z" -o out.png',
        argument_default=argparse.SUPPRESS,
        allow_abbrev=False,
    )
    parser.add_argument("operator", help="product-operator text, or a .npy file")
    parser.add_argument("-o", "--output", required=True, help=f"a file: {', '.join(FORMATS)}")
    parser.add_argument("--basis", choices=list(BASES))
    parser.add_argument("--dims", type=int, nargs="+", help="the levels of each spin")
    parser.add_argument("--n-spins", type=int, help="the number of spins 1/2")
    parser.add_argument(
        "--max-linearity", type=int, help="only droplets on this many spins or fewer"
    )
    parser.add_argument("--frame", type=int, help="the frame of a series to draw, from 0")
    parser.add_argument("--palette", choices=list(PALETTES))
    parser.add_argument("--title")
    parser.add_argument("--dpi", type=float)
    parser.add_argument("--version", action="version", version=__version__)
    return parser


def _loaded(path: str) -> Any:
    try:
        # Mapped, so that the limits apply before a huge file is read.
        return np.load(path, mmap_mode="r", allow_pickle=False)
    except (ValueError, EOFError) as error:
        raise DropsError(f"{path} holds no array of numbers. Write it with numpy.save.") from error


def main(arguments: Sequence[str] | None = None) -> int:
    given = sys.argv[1:] if arguments is None else arguments
    # argparse would take "-I1y" for a flag; a space in front makes it a value.
    words = [f" {word}" if re.match(r"-(?![-oh]|\d+$)", word) else word for word in given]
    options = vars(_parser().parse_args(words))
    source, output, dpi = options.pop("operator"), options.pop("output"), options.pop("dpi", None)
    try:
        x = _loaded(source) if source.lower().endswith(".npy") else source
        save(still_view("dropswidget", x, options), output, dpi)
    except (DropsError, OSError) as error:
        print(f"dropswidget: {error}", file=sys.stderr)
        return 1
    return 0
