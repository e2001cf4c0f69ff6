"""Colours for the phase, the lighting, and the colours of everything else."""

from functools import cache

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

LIGHTING = {
    "direction": [-0.38, 0.52, 0.765],
    "ambient": 0.56,
    "diffuse": 0.5,
    "specular": 0.34,
    "shininess": 56.0,
}
ARROW_OPACITY = 0.6
"""Of a droplet with a Bloch arrow inside."""

THEMES = {
    "light": {
        "paper": "#ffffff",
        "ink": "#1f2328",
        "muted": "#59636e",
        "line": "#c4cbd3",
        "band": "#f3f5f8",
    },
    "dark": {
        "paper": "#14171c",
        "ink": "#e8ecf1",
        "muted": "#a3adb9",
        "line": "#48515c",
        "band": "#1f242b",
    },
}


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


def lit(colours: Array, normals: Array) -> Array:
    """Shade surfaces with unit normals in the camera's frame, as the browser does."""
    light = np.array(LIGHTING["direction"])
    halfway = light + np.array([0, 0, 1])
    diffuse = np.maximum(normals @ light, 0) * LIGHTING["diffuse"] + LIGHTING["ambient"]
    gloss = np.maximum(normals @ halfway / np.linalg.norm(halfway), 0) ** LIGHTING["shininess"]
    shaded = colours * diffuse[..., None] + (gloss * LIGHTING["specular"])[..., None]
    return np.asarray(np.minimum(shaded, 1))
