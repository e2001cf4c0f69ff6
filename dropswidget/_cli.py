"""The `dropswidget` command."""

import argparse
import os
import re
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ._basis.catalogue import BASES
from ._core.errors import DropsError, DropsWarning
from ._core.version import __version__
from ._drops.decompose import decompose
from ._dynamics.system.spin_system import SpinSystem
from ._export.files import FORMATS, save
from ._inputs.files import SUFFIXES, NamedArray
from ._scene.palettes import PALETTES
from ._view.view import still_view


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="dropswidget",
        description="Draw an operator of coupled spins as DROPS droplets.",
        epilog='Example: dropswidget "2I1xI2z" -o out.png',
        argument_default=argparse.SUPPRESS,
        allow_abbrev=False,
    )
    parser.add_argument(
        "operator", help="text; a .npy, .npz, .mat or text file; or - for standard input"
    )
    parser.add_argument("--array", help="which array of a .npz or .mat file to draw")
    parser.add_argument("-o", "--output", required=True, help=f"a file: {', '.join(FORMATS)}")
    parser.add_argument("--basis", choices=list(BASES))
    parser.add_argument("--dims", type=int, nargs="+", help="the levels of each spin")
    parser.add_argument("--n-spins", type=int, help="the number of spins 1/2")
    parser.add_argument(
        "--max-linearity", type=int, help="only droplets on this many spins or fewer"
    )
    parser.add_argument("--frame", type=int, help="the frame of a series to draw, from 0")
    parser.add_argument("--steps", help='play the operator through these, such as "90x, 1/(2J)"')
    parser.add_argument("--offsets", type=float, nargs="+", help="for --steps: of each spin, in Hz")
    parser.add_argument(
        "--coupling",
        type=float,
        nargs=3,
        action="append",
        metavar=("A", "B", "HZ"),
        help="for --steps: two spins and their J; may be repeated",
    )
    parser.add_argument("--frames", nargs="+", help='a storyboard: of these frames, or of "steps"')
    parser.add_argument("--palette", choices=list(PALETTES))
    parser.add_argument("--title")
    parser.add_argument(
        "--no-chart", dest="curves", action="store_const", const="none", help="droplets alone"
    )
    parser.add_argument("--dpi", type=float)
    parser.add_argument("--version", action="version", version=__version__)
    return parser


def _operand(source: str, array: str | None) -> Any:
    """The command is the only place where text can name a file."""
    if source == "-":
        return sys.stdin.buffer
    path = Path(source)
    is_named = path.suffix.lower() in SUFFIXES
    if array is not None:
        return NamedArray(path, array)
    # Unlike Path.is_file, this takes text that is too long for a name.
    return path if is_named or os.path.isfile(source) else source  # noqa: PTH113


def _played(x: Any, options: dict[str, Any]) -> Any:
    """The run that --steps asks for, or else x. It takes its flags out of the options."""
    steps, offsets, pairs = (options.pop(name, None) for name in ("steps", "offsets", "coupling"))
    if steps is None:
        if offsets or pairs:
            raise DropsError("--offsets and --coupling belong to --steps. Give the steps too.")
        return x
    if not all(a.is_integer() and b.is_integer() for a, b, _ in pairs or ()):
        raise DropsError("--coupling takes two spins and then their J, as in --coupling 1 2 140.")
    couplings = {(int(a), int(b)): hertz for a, b, hertz in pairs or ()}
    count = options.pop("n_spins", len(offsets) if offsets else None)
    start = decompose(x, dims=options.pop("dims", None), n_spins=count)
    return SpinSystem(offsets or [0] * len(start.dims), couplings).run(start, steps)


def _frames(words: list[str] | None) -> Any:
    if words is None or not all(re.fullmatch(r"\s*-?\d{1,9}", word) for word in words):
        return words and " ".join(words)
    return [int(word) for word in words]


def main(arguments: Sequence[str] | None = None) -> int:
    given = sys.argv[1:] if arguments is None else arguments
    # argparse would take "-I1y" for a flag; a space in front makes it a value.
    words = [f" {word}" if re.match(r"-(?![-oh]|\d*$)", word) else word for word in given]
    options = vars(_parser().parse_args(words))
    source, output, dpi = options.pop("operator"), options.pop("output"), options.pop("dpi", None)
    x = _operand(source, options.pop("array", None))
    try:
        with warnings.catch_warnings(action="always", category=DropsWarning):
            warnings.showwarning = lambda message, *_: print(
                f"dropswidget: {message}", file=sys.stderr
            )
            x, frames = _played(x, options), _frames(options.pop("frames", None))
            save(still_view("dropswidget", x, options), output, dpi, frames=frames)
    except (DropsError, OSError) as error:
        print(f"dropswidget: {error}", file=sys.stderr)
        return 1
    return 0
