"""A picture as plain SVG paths. A strict security policy blocks any image, even a data: URL."""

import html

import numpy as np
from PIL import Image

_COLOURS = 64


def inline_svg(picture: Image.Image, label: str) -> str:
    """One path for each colour, made of the runs that it has in each row."""
    few = picture.quantize(_COLOURS, Image.Quantize.FASTOCTREE)
    pixels, palette = np.asarray(few), np.reshape(few.getpalette() or [], (-1, 3))
    starts = np.flatnonzero(np.diff(pixels.astype(int), axis=1, prepend=-1))
    lengths, colours = np.diff(starts, append=pixels.size), pixels.ravel()[starts]
    rows, columns = np.divmod(starts, picture.width)
    paths = []
    for colour in np.unique(colours[colours != pixels[0, 0]]):
        x, y, length = (values[colours == colour] for values in (columns, rows, lengths))
        moves = (x - np.append(0, (x + length)[:-1]), np.diff(y, prepend=0), length)
        runs = "".join(map("m{} {}h{}".format, *(values.tolist() for values in moves)))
        paths.append(f'<path stroke="#{bytes(palette[colour].tolist()).hex()}" d="M0 .5{runs}"/>')
    width, height = picture.size
    paper = "#{:02x}{:02x}{:02x}".format(*np.asarray(picture)[0, 0])
    return (
        f'<svg role="img" aria-label="{html.escape(label)}" viewBox="0 0 {width} {height}" '
        f'width="{width}" shape-rendering="crispEdges">'
        f'<rect width="100%" height="100%" fill="{paper}"/>{"".join(paths)}</svg>'
    )
