"""Pick a layout for each operator, and set several side by side."""

import math
from collections.abc import Sequence

import numpy as np

from .._basis.multipole import MultipoleBasis
from . import graphs, grids, overview
from .geometry import Layout, Text, text_width
from .glyph import Glyph
from .naming import spin_name
from .options import Options
from .panel import Panel

ARRANGEMENTS = ("auto", "matrix", "triangle", "chain", "ring", "grid")


def arrange(glyphs: Sequence[Glyph], panel: Panel, options: Options) -> Layout:
    basis, wish = panel.table.basis, options.arrangement
    if panel.form == "given":
        return grids.grid(glyphs) if glyphs else Layout()
    if isinstance(basis, MultipoleBasis):
        as_matrix = glyphs and wish != "grid" and options.split == "none"
        return (
            grids.transition_matrix(glyphs, basis.multiplets) if as_matrix else grids.grid(glyphs)
        )
    if panel.form == "sphere":
        return graphs.sphere(glyphs[0], is_named=bool(panel.names) or panel.is_part)
    if panel.form == "list":
        return grids.listing(glyphs)
    spins = basis.space.spins
    if wish in ("auto", "matrix") and not options.positions:
        spins = tuple(spin for spin in spins if spin in (options.only_spins or spins))
    names = {spin: spin_name(spin, panel.names) for spin in spins}
    if panel.form == "overview":
        return overview.matrix(glyphs, names, panel.shares, panel.shares_remark)
    wish = "auto" if wish == "matrix" or (wish == "triangle" and len(spins) != 3) else wish
    if wish == "auto" and options.positions:
        points = dict(zip(panel.kept, options.positions, strict=True))
        return graphs.lattice(glyphs, names, np.array([points[spin] for spin in spins]))
    if wish == "auto":
        small = [glyph.tag.spins for glyph in glyphs if len(glyph.tag.spins) < 3]
        # With the empty ones gone, a triangle would be mostly blank.
        thinned = options.hide_empty or options.min_size
        fits = 0 < len(small) == len(set(small)) and not thinned and options.split == "none"
        wish = {1: "chain", 2: "chain", 3: "triangle"}.get(len(spins), "grid") if fits else "grid"
        if fits and len(spins) == 2:
            return graphs.pair(glyphs, names, is_narrow=bool(panel.title))
    if wish == "grid":
        return grids.grid(glyphs)
    layouts = {"triangle": graphs.triangle, "chain": graphs.chain, "ring": graphs.ring}
    return layouts[wish](glyphs, names)


def side_by_side(
    layouts: Sequence[Layout], titles: Sequence[Sequence[str]], columns: int | None
) -> Layout:
    """Equal cells, each under its lines of title. Keys gain the prefix "<index>/"."""
    joint = Layout()
    if len(layouts) == 1 and not any(titles[0]):
        joint.add(layouts[0], 0, 0, "0/")
        joint.preferred_unit = layouts[0].preferred_unit
        return joint
    lefts, bottoms, rights, tops = np.array([layout.bounds for layout in layouts]).T.tolist()
    longest = max(text_width(line) for lines in titles for line in lines)
    width = max(*np.subtract(rights, lefts).tolist(), min(longest, 4.5)) + 0.45
    tallest = max(tops) - min(bottoms)
    line = max(0.6, width / 15)
    head = line * max(map(len, titles)) + 0.15
    height = tallest + head + 0.5
    columns = columns or (len(layouts) if len(layouts) <= 3 else None)
    columns = columns or min(
        range(1, len(layouts) + 1),
        key=lambda n: (
            max(n * width, 1.6 * math.ceil(len(layouts) / n) * height),
            -len(layouts) % n,
        ),
    )
    for index, layout in enumerate(layouts):
        x, y = index % columns * width, -(index // columns) * height
        joint.add(layout, x - (lefts[index] + rights[index]) / 2, y - head - max(tops), f"{index}/")
        for row, text in enumerate(titles[index]):
            role = "label" if row else "title"
            joint.texts.append(Text(text, x, y - line * (row + 0.5), width - 0.4, role))
        joint.cells.append((x - width / 2, y - height, x + width / 2, y))
        if index % columns:
            joint.lines.append((x - width / 2, y - 0.1, x - width / 2, y - head - tallest))
    return joint
