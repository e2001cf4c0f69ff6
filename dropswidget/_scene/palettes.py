"""Colours for the phase, the lighting, and the colours of everything else."""

import math
from functools import cache
from typing import Any

import numpy as np

from .._core.arrays import Array, frozen

STEPS = 24
"""Colours in a wheel; renderers interpolate linearly between them."""

PALETTES = {
    "paper": {
        0: (240, 28, 36),
        60: (255, 222, 0),
        120: (36, 204, 48),
        180: (0, 216, 226),
        270: (28, 44, 224),
        315: (196, 36, 204),
    },
    "spindrops": {
        0: (240, 28, 36),
        90: (255, 222, 0),
        180: (16, 190, 56),
        225: (0, 168, 190),
        270: (28, 64, 236),
        315: (176, 36, 190),
    },
    # A loop through the two directions that red-green blindness leaves: blue-yellow, lightness.
    "colorblind": {
        0: (232, 150, 0),
        45: (252, 208, 128),
        90: (244, 240, 232),
        135: (150, 190, 250),
        180: (30, 120, 255),
        225: (44, 72, 156),
        270: (66, 54, 62),
        315: (146, 98, 30),
    },
}

_ZERO = (246, 246, 243)
_RED_TO_GREEN = ((0, 148, 62), _ZERO, (232, 28, 36))
_BLUE_TO_YELLOW = ((24, 72, 232), _ZERO, (250, 196, 0))
RAMPS = {
    "paper": {"correlation": _RED_TO_GREEN, "connected": _BLUE_TO_YELLOW},
    "spindrops": {"correlation": _RED_TO_GREEN, "connected": _BLUE_TO_YELLOW},
    "colorblind": {
        "correlation": ((0, 84, 150), _ZERO, (214, 94, 0)),
        "connected": _BLUE_TO_YELLOW,
    },
}
"""A bead's colours for the lowest value, for zero and for the highest."""

LIGHTING: dict[str, Any] = {
    "direction": [-0.38, 0.52, 0.765],
    "ambient": 0.56,
    "diffuse": 0.5,
    "specular": 0.34,
    "shininess": 56.0,
}
BEAD_SHADING = 0.55
"""Of a droplet's, so that a bead's colours can still be read against its legend."""
SHEER_OPACITY = 0.6
"""Of a droplet with a line inside, such as a Bloch arrow."""

THEMES = {
    "light": {
        "paper": "#ffffff",
        "ink": "#1f2328",
        "muted": "#59636e",
        "line": "#c4cbd3",
        "band": "#f3f5f8",
        "shade": "#f0b429",
        "accent": "#1a5fd0",
    },
    "dark": {
        "paper": "#14171c",
        "ink": "#e8ecf1",
        "muted": "#a3adb9",
        "line": "#48515c",
        "band": "#1f242b",
        "shade": "#93a4d6",
        "accent": "#7db1ff",
    },
}

# The first six are after Okabe and Ito's set for colour-blind readers, with more contrast.
CURVE_COLOURS = {
    "light": [
        "#0072b2",
        "#d55e00",
        "#009e73",
        "#b8478f",
        "#c99400",
        "#3fa9e6",
        "#5b3fb5",
        "#5c5c5c",
    ],
    "dark": [
        "#5aaef0",
        "#ff8a3d",
        "#2fcf9c",
        "#ef8cc8",
        "#f0d042",
        "#a5e3ff",
        "#a992ff",
        "#c2c2c2",
    ],
}
DASHES = [[], [7, 4], [2, 3], [9, 3, 2, 3]]
"""Each pattern alternates pixels that are drawn and left out."""
HEAT_COLOURS = {
    "light": ["#08306b", "#2b7bba", "#9ecae1", "#fbfaf7", "#fdbb84", "#e34a33", "#7f0000"],
    "dark": ["#c4f1ff", "#4aa8e8", "#1f5a96", "#1b1f26", "#a8321f", "#f5822f", "#ffe9a8"],
}
"""Evenly spaced from the largest negative value to the largest positive one."""


@cache
def wheel(palette: str) -> Array:
    """(STEPS, 3) bytes of RGB, from phase 0 upwards."""
    stops = PALETTES[palette]
    degrees = np.arange(STEPS) * 360 / STEPS
    channels = np.array(list(stops.values())).T
    mixed = [np.interp(degrees, list(stops), channel, period=360) for channel in channels]
    return frozen(np.round(mixed).T.astype(np.uint8))


def phase_colours(phases: Array, palette: str) -> Array:
    """RGB from 0 to 1, on a new last axis."""
    place = phases * (STEPS / (2 * np.pi))
    below = np.floor(place).astype(int)
    colours, share = wheel(palette) / 255, (place - below)[..., None]
    return np.asarray(colours[below % STEPS] * (1 - share) + colours[(below + 1) % STEPS] * share)


def bead_colours(values: Array, palette: str, ramp: str) -> Array:
    """RGB from 0 to 1, for values from -1 to 1."""
    channels = np.array(RAMPS[palette][ramp]).T / 255
    return np.stack([np.interp(values, (-1, 0, 1), channel) for channel in channels], axis=-1)


def lighting(x: Array, y: Array, z: Array, *, is_bead: bool = False) -> tuple[Array, Array]:
    """The factor on the colour and the gloss on top, for normals in the camera's frame."""
    a, b, c = LIGHTING["direction"]
    length = np.sqrt(x * x + y * y + z * z) + 1e-30
    towards_light = (a * x + b * y + c * z) / length
    halfway = (towards_light + z / length) / math.hypot(a, b, c + 1)
    diffuse = np.maximum(towards_light, 0) * LIGHTING["diffuse"] + LIGHTING["ambient"]
    # The floor keeps the power from underflowing, which is slow.
    gloss = np.maximum(halfway, 0.5) ** LIGHTING["shininess"] * LIGHTING["specular"]
    return (1 + (diffuse - 1) * BEAD_SHADING, gloss * BEAD_SHADING) if is_bead else (diffuse, gloss)
