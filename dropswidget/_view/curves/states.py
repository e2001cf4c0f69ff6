"""Curves that only states have."""

import numpy as np

from ..._scene.curves import Curve, Plot
from ..._scene.scene import Scene
from ..content import Content
from ..plan import Entry
from .kind import CurveKind


def _polarized(content: Content) -> list[tuple[Entry, int]]:
    """The spins 1/2 of the states that change."""
    return [
        (entry, spin)
        for entry in content.entries
        if (subject := entry.subject).frames > 1
        and not (subject.plain.why_no_state or subject.space.equivalent)
        and subject.plain.space.linearity
        for spin in subject.spins
        if subject.levels[spin] == 2
    ]


def _polarization(content: Content, _: Scene) -> Plot:
    along_z, curves = np.zeros(()), []
    for entry, spin in _polarized(content):
        place = entry.subject.spins.index(spin)
        values = entry.subject.plain.correlation((place,), along_z, along_z)
        family = "⟨σz⟩ of spin"
        curves.append(
            Curve(
                f"{family} {spin}",
                values,
                entry.title,
                family,
                str(spin),
                "σz",
                (-1, 1),
                noise=1e-9,
            )
        )
    return Plot(curves)


POLARIZATION = CurveKind(
    "⟨σz⟩ of each spin",
    _polarization,
    lambda content: "" if _polarized(content) else "It needs a series of states of spins 1/2.",
)
