"""A map of a square of forest from above. It lays leaf litter, thins the grass, and shades the floor.

Each crown is splatted into the texels under it as leaf area, and blurred. By Beer and Lambert's law, an
area of `a` to each square meter then covers `1 - exp(-a)` of the sky:

    leaf area   0  0.5   1     3
    cover       0  0.39  0.63  0.95
"""

from typing import NamedTuple

import numpy as np
from PIL import Image, ImageFilter

from ..arrays import Bytes, Floats, bilinear
from .paths import Paths

PATH_FADE = 4.0
"""Meters from a path's middle at which its channel reaches 0."""
_DOTS = 12
_LEVELS_PER_LAYER = 40


class Discs(NamedTuple):
    center: Floats
    """(n, 2)"""
    radius: Floats


NO_DISCS = Discs(np.zeros((0, 2)), np.zeros(0))


class Canopy:
    """`blur` is the radius of a usual crown. `feet` are the things that touch the ground."""

    def __init__(
        self,
        corner: Floats,
        side: float,
        texels: int,
        blur: float,
        crowns: Discs,
        feet: Discs = NO_DISCS,
        paths: Paths | None = None,
    ) -> None:
        self.corner, self.side, self._texels = corner, side, texels
        leaves = self._splatted(crowns)
        channels = [
            self._cover(leaves, 0.3 * blur, 1.7),
            self._cover(leaves, 1.2 * blur, 1.7),
            self._nearness(paths),
            self._cover(self._splatted(feet), 0.3, 1.2),
        ]
        self.pixels: Bytes = np.dstack(channels)
        """(texels, texels, 4) crowns overhead; the same, blurred; nearness to a path; contact shadow."""

    def at(self, points: Floats) -> Floats:
        """(4, n) those four, from 0 to 1, at (n, 2) points."""
        column, row = self._texel(points).clip(0, self._texels - 1)
        return self.pixels[row, column].T / 255

    def around(self, x: float, y: float) -> float:
        """The blurred cover at one point, changing smoothly from texel to texel."""
        column, row = (np.array([x, y]) - self.corner) * (self._texels / self.side) - 0.5
        return float(bilinear(self.pixels[..., 1], column, row)) / 255

    def _texel(self, points: Floats) -> np.ndarray:
        return np.floor((points - self.corner) * (self._texels / self.side)).astype(np.intp).T

    def _splatted(self, discs: Discs) -> Floats:
        """(texels, texels) layers of disc. Each is laid as a spiral of dots, all of equal area."""
        layers = np.zeros(self._texels**2)
        texel = self.side / self._texels
        dots = _DOTS if len(discs.radius) and discs.radius.max() > 2 * texel else 1
        weight = np.pi * discs.radius**2 / (dots * texel**2)
        for dot in range(dots):
            offset = np.sqrt(dot / dots) * 0.9 * np.array([np.cos(dot * 2.39996), np.sin(dot * 2.39996)])
            column, row = self._texel(discs.center + offset * discs.radius[:, None])
            inside = (np.minimum(column, row) >= 0) & (np.maximum(column, row) < self._texels)
            np.add.at(layers, (row * self._texels + column)[inside], weight[inside])
        return layers.reshape(self._texels, -1).astype(np.float32)

    def _cover(self, layers: Floats, blur: float, extinction: float) -> Bytes:
        if not layers.any():
            return np.zeros(layers.shape, np.uint8)
        # Pillow blurs only bytes, which a dot would overflow: so a box filter spreads each first.
        sigma = max(float(blur) * self._texels / self.side, 0.5)
        for axis in (0, 1) if sigma >= 1 else ():
            reach = min(int(sigma), 3)
            spread = layers.copy()
            for shift in range(1, reach + 1):
                spread += np.roll(layers, shift, axis)
                spread += np.roll(layers, -shift, axis)
            layers = spread / (2 * reach + 1)
        image = Image.fromarray(np.minimum(layers * _LEVELS_PER_LAYER + 0.5, 255).astype(np.uint8))
        curve = 255 * (1 - np.exp(-extinction * np.arange(256) / _LEVELS_PER_LAYER))
        return np.asarray(image.filter(ImageFilter.GaussianBlur(0.8 * sigma)).point(curve.round().tolist()))

    def _nearness(self, paths: Paths | None) -> Bytes:
        """A distance field, which stays sharp when it is magnified. Only blocks near a path are measured."""
        nearness = np.zeros((self._texels, self._texels), np.uint8)
        if paths:
            texel, block = self.side / self._texels, 8
            x, y = self.corner[:, None] + (np.arange(self._texels) + 0.5) * texel
            coarse = paths.distance(*np.meshgrid(x[block // 2 :: block], y[block // 2 :: block]))
            near = (coarse < PATH_FADE + block * texel).repeat(block, 0).repeat(block, 1)
            rows, columns = near[: self._texels, : self._texels].nonzero()
            nearness[rows, columns] = 255 * (1 - paths.distance(x[columns], y[rows]) / PATH_FADE).clip(0)
        return nearness
