"""The line under a picture, which says how to read it."""

from collections.abc import Iterator, Sequence

from .glyph import Glyph
from .naming import spin_name
from .options import Options
from .panel import Panel

_MOST_NAMED = 4


def notes_identity(panel: Panel, options: Options) -> bool:
    """Whether the identity is only a note, as it is the same in every state."""
    is_asked = options.hide_empty is False or options.only_linearity is not None
    return panel.is_state and panel.form == "free" and not is_asked


def _numbers_of_names(panel: Panel) -> str:
    """Formulas and curves count the spins, where the picture names them."""
    names = [(spin, spin_name(spin, panel.names)) for spin in panel.kept]
    if not 1 < len(names) <= _MOST_NAMED or all(name == str(spin) for spin, name in names):
        return ""
    return "spin " + ", ".join(f"{spin} is {name}" for spin, name in names)


def _of_droplets(panel: Panel, glyphs: list[Glyph], options: Options) -> Iterator[str]:
    has_identity = any(len(one.tag.spins) < 2 and 0 in one.ranks for one in glyphs)
    if not glyphs or panel.drops.basis.name == "multipole":
        return
    if notes_identity(panel, options) and not has_identity:
        yield f"Id/{panel.levels:,} is not drawn"
    if panel.is_state and panel.form == "free" and len(glyphs) == 3 and len(panel.kept) == 2:
        yield f"{glyphs[-1].group} shows correlations, not polarisation"
    if any(glyph.radius and "τ" in glyph.name for glyph in glyphs):
        yield "τ: symmetry under swapping spins"


def caption_of(panels: Sequence[Panel], glyphs: list[Glyph], options: Options) -> str:
    remarks = dict.fromkeys(part for panel in panels for part in panel.remark.split(", ") if part)
    parts = [*(part for panel in panels for part in panel.system.split("; ")), ", ".join(remarks)]
    parts += map(_numbers_of_names, panels)
    if panels[0].form == "sphere":
        parts.append(
            "the positive lobe ends at the Bloch vector, and the other mirrors it"
            if panels[0].levels == 2
            else "the radius is its Wigner function"
        )
    for index, panel in enumerate(panels):
        own = [
            glyph for glyph in glyphs if glyph.panel == index and glyph.anchor and not glyph.bead
        ]
        parts += _of_droplets(panel, own, options)
    if any(glyph.is_pale for glyph in glyphs):
        parts.append("pale: what one slice holds while a gradient hides it")
    if any(panel.oscillators and panel.turns for panel in panels):
        parts.append("rotations act on the spins alone")
    if any(glyph.bead and glyph.centre != (0, 0) for glyph in glyphs):
        parts.append("small beads: ranks of the other parity")
    return "; ".join(dict.fromkeys(filter(None, parts)))
