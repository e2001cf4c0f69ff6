"""Ask a picture where its colours are."""

import io

import numpy as np
from matplotlib.colors import rgb_to_hsv
from PIL import Image

HUES = {"red": 0, "yellow": 55, "green": 122, "cyan": 183, "blue": 235, "magenta": 300}


def projected(vector, azimuth=30, elevation=20):
    """Right and up on screen, for a camera that looks at the origin with z up."""
    a, e = np.radians([azimuth, elevation])
    forward = -np.array([np.cos(e) * np.cos(a), np.cos(e) * np.sin(a), np.sin(e)])
    right = np.cross(forward, [0, 0, 1])
    right /= np.linalg.norm(right)
    return np.array([right @ vector, np.cross(right, forward) @ vector])


class Picture:
    def __init__(self, source):
        image = (
            Image.open(io.BytesIO(source)).convert("RGB") if isinstance(source, bytes) else source
        )
        self.rgb = np.asarray(image, dtype=float)[..., :3]
        self.height, self.width = self.rgb.shape[:2]
        self.hsv = rgb_to_hsv(self.rgb / 255)
        self.coloured = (self.hsv[..., 1] > 0.55) & (self.hsv[..., 2] > 0.35)

    def around(self, x, y, radius):
        reach = round(radius)
        padded = np.pad(self.rgb, ((reach, reach), (reach, reach), (0, 0)), mode="edge")
        return Picture(padded[round(y) : round(y) + 2 * reach, round(x) : round(x) + 2 * reach])

    def mask(self, colour):
        return self.coloured & (abs((self.hsv[..., 0] * 360 - HUES[colour] + 180) % 360 - 180) < 16)

    def share(self, colour=None):
        return (self.mask(colour) if colour else self.coloured).mean()

    def direction(self, colour):
        """The unit vector, right and up, from the centre to where a colour is."""
        rows, columns = np.nonzero(self.mask(colour))
        assert len(rows) > 10, f"no {colour} in the picture"
        offset = np.array([columns.mean() - self.width / 2, self.height / 2 - rows.mean()])
        return offset / np.linalg.norm(offset)

    def angle(self, colour):
        right, up = self.direction(colour)
        return np.degrees(np.arctan2(up, right))

    def points_along(self, colour, vector, **camera):
        expected = projected(np.array(vector), **camera)
        return self.direction(colour) @ expected / np.linalg.norm(expected) > 0.98

    def heights(self, colour):
        """Where a curve of a hex colour is in each column that has it, as shares of the picture."""
        is_curve = abs(self.rgb - list(bytes.fromhex(colour))).max(axis=2) < 50
        columns = np.flatnonzero(is_curve.any(axis=0))
        rows = (np.arange(self.height) @ is_curve[:, columns]) / is_curve[:, columns].sum(axis=0)
        return (columns + 0.5) / self.width, 1 - (rows + 0.5) / self.height

    def difference(self, other):
        """The share of pixels that differ visibly."""
        assert self.rgb.shape == other.rgb.shape
        return (abs(self.rgb - other.rgb).max(axis=2) > 40).mean()
