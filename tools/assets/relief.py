"""A tiling color and height that things are dropped onto. Points are complex: column + 1j * row."""

from itertools import pairwise

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from .canvas import Path, Shader
from .fields import Color, Field, blur, shade


class Relief:
    def __init__(self, color: Field, height: Field) -> None:
        self.color, self.height, self.size = color, height, len(height)

    def places(self, rng: Generator, count: int, odds: Field | None = None) -> Path:
        """Random points, each kept with the chance that `odds` gives there."""
        x, y = rng.uniform(0, self.size, (2, count))
        kept = rng.random(count) < (1 if odds is None else odds[y.astype(int), x.astype(int)])
        return (x + 1j * y)[kept]

    def _patch(self, center: complex, radius: float) -> tuple[Path, tuple[NDArray[np.intp], ...]]:
        """The offsets from `center` of the texels around it, and their indices, which wrap."""
        span = np.arange(-int(radius) - 1, int(radius) + 2)
        rows, columns = span + int(center.imag), span + int(center.real)
        return columns + 1j * rows[:, None] - center, np.ix_(rows % self.size, columns % self.size)

    def _cover(
        self, where: tuple[NDArray[np.intp], ...], mask: NDArray[np.bool_], color: Field, height: Field
    ) -> None:
        mask = mask & (height > self.height[where])
        self.color[where] = np.where(mask[..., None], color, self.color[where])
        self.height[where] = np.where(mask, height, self.height[where])

    def leaf(self, rng: Generator, center: complex, reach: complex, shader: Shader, level: float) -> None:
        """A tilted, curled leaf at about the height `level`."""
        offsets, where = self._patch(center, 0.55 * abs(reach))
        local = offsets / reach
        u, v = local.real, local.imag
        pitch, roll, curl = rng.normal(0, 0.13, 3)
        shape = pitch * u + 2 * roll * v + 2 * curl * np.abs(v) + 4 * abs(curl) * v * v
        self._cover(where, *shader(u + 0.5, v), level + abs(reach) * shape)

    def stone(self, rng: Generator, center: complex, radius: float, color: Color) -> None:
        """A dome with chipped sides, half sunk."""
        offsets, where = self._patch(center, 1.4 * radius)
        faces = np.exp(2j * np.pi * (np.arange(6) + rng.random(6)) / 6) * rng.uniform(0.75, 1.35, 6)
        out = (((offsets[..., None] / radius * faces).real.clip(0) ** 5).sum(-1)) ** 0.2
        level = self.height[int(center.imag), int(center.real)] - 0.15 * radius
        paint = shade(color, 1 + 0.06 * rng.standard_normal(out.shape))
        self._cover(where, out < 1, paint, level + 0.6 * radius * np.sqrt((1 - out**2.5).clip(0)))

    def stick(self, path: Path, radius: float, color: Color, level: float) -> None:
        for share, (start, end) in zip(np.linspace(1, 0.6, len(path)), pairwise(path), strict=False):
            offsets, where = self._patch((start + end) / 2, abs(end - start) / 2 + radius)
            local = offsets / (end - start)
            away = np.abs(local - local.real.clip(-0.5, 0.5)) * abs(end - start) / (radius * share)
            dome = np.sqrt((1 - away**2).clip(0))
            self._cover(where, away < 1, shade(color, 0.75 + 0.3 * dome), level + radius * dome)

    def strands(self, rng: Generator, roots: Path, reaches: Path, colors: Field, rise: float) -> None:
        """Curved blades a texel or two wide, paler toward their tips, which stand `rise` above the roots."""
        run = np.linspace(0, 1, int(1.5 * np.abs(reaches).max()) + 2)
        curl = np.exp(1j * rng.normal(0, 0.35, (len(roots), 1)) * run)
        points = roots[:, None] + reaches[:, None] * run * curl
        foot = self.height[roots.imag.astype(int) % self.size, roots.real.astype(int) % self.size]
        heights = foot[:, None] * 0.5 + rise * rng.uniform(0.4, 1, (len(roots), 1)) * (0.3 + 0.7 * run)
        where = np.floor([points.imag, points.real]).astype(int) % self.size
        self.color[*where] = colors[:, None] * (0.86 + 0.26 * run[:, None])
        self.height[*where] = heights

    def occluded(self, radius: float, strength: float) -> tuple[Field, Field]:
        """The color, darkened by ambient occlusion where it lies below its surroundings; and the height."""
        depth = sum(blur(self.height, r) - self.height for r in (radius / 3, radius))
        color = shade(self.color, 1 - strength * np.tanh(np.maximum(depth / np.std(depth) + 0.3, 0) / 1.8))
        return np.dstack([blur(channel, 0.45) for channel in color.transpose(2, 0, 1)]), self.height
