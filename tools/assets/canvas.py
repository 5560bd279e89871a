"""A supersampled canvas. Points are complex numbers in texels: 0 is the bottom center and 1j is up."""

import cmath
import math
from collections.abc import Callable
from itertools import product
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL import Image, ImageDraw
from scipy import ndimage

from .fields import Color, Field, ramp

Path: TypeAlias = NDArray[np.complex128]
Shader: TypeAlias = Callable[[Field, Field], tuple[NDArray[np.bool_], Field]]
Painter: TypeAlias = Callable[[np.random.Generator], Field]
SAMPLES = 2
BORDER = 4  # clear texels around a sprite


def heading(degrees: float) -> complex:
    """The unit vector so many degrees clockwise from up. `turn` rotates one the same way."""
    return 1j * turn(degrees)


def turn(degrees: float) -> complex:
    return cmath.exp(-1j * math.radians(degrees))


def arc(start: complex, reach: complex, bend: float = 0, steps: int = 12) -> Path:
    """A path as long as `reach` that sets out along it and curls clockwise by `bend` degrees."""
    strides = reach / steps * np.exp(-1j * np.radians(bend) * np.linspace(0, 1, steps) ** 1.4)
    return start + np.concatenate([[0], strides.cumsum()])


def length_of(path: Path) -> float:
    return float(np.abs(np.diff(path)).sum())


def along(path: Path, share: float) -> tuple[complex, complex]:
    """The point and the unit tangent at a share of the way along a path."""
    position = share * (len(path) - 1)
    index = min(int(position), len(path) - 2)
    stride = path[index + 1] - path[index]
    return path[index] + stride * (position - index), stride / abs(stride)


class Canvas:
    """Paint may spill past the nominal size: `sprite` fits it to the card and `tile` wraps it around."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.margin = max(width, height) // 4
        size = ((width + 2 * self.margin) * SAMPLES, (height + 2 * self.margin) * SAMPLES)
        self.image = Image.new("RGBA", size)
        self.pen = ImageDraw.Draw(self.image)
        self.origin = complex(size[0] // 2, size[1] - self.margin * SAMPLES)

    def _samples(self, points: Path) -> Path:
        return self.origin + points.conj() * SAMPLES

    def stroke(self, path: Path, widths: ArrayLike, *colors: Color) -> None:
        """A ribbon whose widths and colors are spread evenly from its start to its end."""
        points = self._samples(path)
        shares = np.linspace(0, 1, len(points))
        stops = np.atleast_1d(widths)
        tangents = np.gradient(points)
        half = np.interp(shares, np.linspace(0, 1, len(stops)), stops) * SAMPLES / 2
        # Pillow fills a polygon's outline too, which widens it by half a sample each side.
        sideways = 1j * tangents / np.abs(tangents) * np.maximum(half - 0.5, 0)
        left, right = (points - sideways).tolist(), (points + sideways).tolist()
        inks = ramp((shares[1:] + shares[:-1]) / 2, *colors).clip(0, 255).astype(int).tolist()
        for i, ink in enumerate(inks):
            corners = (left[i], left[i + 1], right[i + 1], right[i])
            self.pen.polygon([(z.real, z.imag) for z in corners], fill=(*ink, 255))

    def dot(self, center: complex, radius: float, color: Color) -> None:
        spot = self._samples(np.array([center]))[0]
        self.pen.circle((spot.real, spot.imag), radius * SAMPLES, (*(int(min(c, 255)) for c in color), 255))

    def stamp(
        self, base: complex, reach: complex, spread: float, shader: Shader, shadow: float = 0.3
    ) -> None:
        """Paint a shape that dims what lies under its rim.

        The shader maps coordinates along and across `reach`, in lengths of it, to a mask and colors.
        The shape stays within `spread` to each side.
        """
        softness = max(1.5, 0.05 * abs(reach) * SAMPLES)
        box = np.array([-0.1, 1.05])[:, None] + np.array([-1j, 1j]) * spread
        corners = self._samples(base + reach * box)
        left, top = int(corners.real.min() - 2 * softness), int(corners.imag.min() - 2 * softness)
        right, bottom = int(corners.real.max() + 2 * softness), int(corners.imag.max() + 2 * softness)
        grid = np.arange(left, right) + 1j * np.arange(top, bottom)[:, None]
        local = ((grid - self.origin).conj() / SAMPLES - base) / reach
        mask, color = shader(local.real, local.imag)
        patch = np.array(self.image.crop((left, top, right, bottom)), np.float64)
        patch[..., :3] *= 1 - 1.5 * shadow * ndimage.gaussian_filter(mask * 1.0, softness)[..., None]
        patch[mask, :3], patch[mask, 3] = color[mask], 255
        self.image.paste(Image.fromarray(patch.clip(0, 255).astype(np.uint8)), (left, top))

    def sprite(self, stretch: bool = True) -> Field:
        """RGBA of all above the baseline, fitted to the card with the origin at its bottom center.

        Without `stretch`, a narrow shape keeps its proportions on a square card.
        """
        left, top, right, _ = self.image.getbbox() or (0, 0, 0, 0)
        middle, baseline = int(self.origin.real), int(self.origin.imag)
        half = max(middle - left, right - middle, 0 if stretch else (baseline - top) // 2)
        content = self.image.crop((middle - half, top, middle + half, baseline))
        card = Image.new("RGBA", (self.width, self.height))
        inner = (self.width - 2 * BORDER, self.height - BORDER)
        card.paste(content.resize(inner, Image.Resampling.HAMMING), (BORDER, BORDER))
        return _bled(np.array(card, np.float64))

    def tile(self, ground: Field) -> Field:
        """RGB of the paint over `ground`, with what spills over one edge coming in at the other."""
        width, height = self.width * SAMPLES, self.height * SAMPLES
        sheet = Image.new("RGBA", (width, height))
        for column, row in product((0, -1, 1), repeat=2):
            x, y = self.margin * SAMPLES + column * width, self.margin * SAMPLES + row * height
            sheet.alpha_composite(self.image.crop((x, y, x + width, y + height)))
        paint = np.array(sheet.reduce(SAMPLES), np.float64)
        return ground + (paint[..., :3] - ground) * paint[..., 3:] / 255


def _bled(rgba: Field) -> Field:
    """Give clear texels the color of the nearest paint, fading to the mean color, which packs well."""
    clear = rgba[..., 3] < 48
    distance, nearest = ndimage.distance_transform_edt(clear, return_indices=True)
    near, mean = rgba[*nearest, :3], rgba[~clear, :3].mean(0)
    rgba[..., :3] = near + (mean - near) * np.clip((distance[..., None] - 2) / 4, 0, 1)
    return rgba
