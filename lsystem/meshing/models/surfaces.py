"""What every model reader gives, and how that becomes shapes.

Vertices are welded by hashing: each corner's eleven numbers become one 64-bit key, and equal keys one vertex.

    corners  a b c  a c d    ->    vertices a b c d, triangles (0, 1, 2) (0, 2, 3)
"""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats, Ints, Mask, cross, unit
from ..bitmaps import Bitmap, Wrap
from ..cutouts import OPAQUE, cut_out, with_opacity
from ..mesh import Material
from ..shapes import Shape
from .model_file import LazyImage

Model = tuple[Shape, ...]

Y_UP = np.array([[1, 0, 0, 0], [0, 0, 1, 0], [0, -1, 0, 0], [0, 0, 0, 1]], float)
"""Takes row vectors from Y up to Z up."""
_GREY = 0.03
"""Channels this close together make a color neutral, and so open to a tint."""
_MIXER = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True)
class Paint:
    image: LazyImage | None = None
    opacity: LazyImage | None = None
    cutoff: float | None = None
    """The alpha from which it shows, so 0 ignores alpha. None judges by the picture, as for a sprite."""
    wrap: tuple[Wrap, Wrap] = ("repeat", "repeat")


@dataclass(frozen=True)
class Surface:
    """Triangles of one material. Every array but `triangles` has one row a vertex."""

    paint: Paint
    positions: Floats
    normals: Floats
    """Zero where the file has none; those corners are shaded flat."""
    uvs: Floats
    colors: Floats
    """sRGB."""
    triangles: Ints

    def transformed(self, matrix: Floats) -> "Surface":
        """By a 4 by 4 matrix for row vectors."""
        axes = matrix[:3, :3]
        return replace(
            self,
            positions=self.positions @ axes + matrix[3, :3],
            normals=self.normals @ np.linalg.pinv(np.nan_to_num(axes)).T,
            triangles=self.triangles[:, ::-1] if np.linalg.det(axes) < 0 else self.triangles,  # mirrored
        )


def as_shapes(surfaces: list[Surface]) -> Model:
    groups: dict[Paint, list[Floats]] = {}
    for surface in surfaces:
        paint = surface.paint if surface.paint.image or surface.paint.opacity else Paint()
        groups.setdefault(paint, []).append(_corners(surface))
    welded = {paint: _welded(np.concatenate(corners)) for paint, corners in groups.items()}
    any_neutral = any(_is_neutral(vertices[:, 8:]).any() for vertices, _ in welded.values())
    shapes = []
    for paint, (vertices, triangles) in welded.items():
        positions, normals, uvs, colors = map(np.ascontiguousarray, np.split(vertices, [3, 6, 8], axis=1))
        takes_tint = _is_neutral(colors) | (not any_neutral)
        shapes.append(
            Shape(
                _material(paint, uvs),
                positions,
                normals,
                uvs,
                colors,
                takes_tint,
                triangles.astype(np.uint32),
            )
        )
    return tuple(shapes)


def _corners(surface: Surface) -> Floats:
    """(3t, 11) position, normal, uv and color."""
    given = np.nan_to_num(surface.normals, posinf=0, neginf=0)
    columns = [surface.positions, unit(given.T).T, surface.uvs, surface.colors.clip(0, 1)]
    corners = np.hstack(columns, dtype=np.float32).take(surface.triangles.ravel(), axis=0)
    if (lacking := ~np.any(given, axis=1)[surface.triangles.ravel()]).any():
        a, b, c = surface.positions[surface.triangles].transpose(1, 2, 0)
        corners[lacking, 3:6] = unit(cross(b - a, c - a)).T.repeat(3, axis=0)[lacking]
    return corners + np.float32(0)  # -0 becomes 0


def _welded(corners: Floats) -> tuple[Floats, Ints]:
    keys = np.zeros(len(corners), np.uint64)
    for column in corners.view(np.uint32).T:
        keys = (keys ^ keys >> np.uint64(29) ^ column) * _MIXER
    _, first, vertex = np.unique(keys, return_index=True, return_inverse=True)
    order = first.argsort()  # as in the file, which a vertex cache likes
    return corners[first[order]], order.argsort()[vertex].reshape(-1, 3)


def _is_neutral(colors: Floats) -> Mask:
    return (np.ptp(colors, axis=1) <= _GREY) & (colors.max(axis=1) > 0.3)


def _material(paint: Paint, uvs: Floats) -> Material:
    if not (image := paint.image or paint.opacity):
        return Material(two_sided=True)
    pixels = image.pixels() if paint.image else np.full_like(image.pixels(), 255)
    if paint.opacity and paint.opacity is not paint.image:
        pixels = with_opacity(pixels, paint.opacity.pixels())
    elif paint.opacity and pixels[..., 3].min() == 255 and np.ptp(pixels[..., :3], axis=2).max() < 8:
        pixels = with_opacity(pixels, pixels)  # one grey picture named as both
    alpha = pixels[..., 3]
    if paint.cutoff is not None:
        alpha[:] = _moved_cutoff(paint.cutoff)[alpha]
    elif not alpha.any():  # a fourth channel that was never filled in
        alpha[:] = 255
    if alpha.min() < 255:
        pixels = cut_out(pixels, strengthen=paint.cutoff is None)
    # A cut-out that is used only once must not repeat, or filtering brings in its opposite edge.
    cutout, within = bool(pixels[..., 3].min() < OPAQUE), np.abs(uvs - 0.5).max(axis=0) < 0.501
    across, up = ("clamp" if cutout and once else wrap for wrap, once in zip(paint.wrap, within, strict=True))
    return Material(Bitmap(image.name, pixels, wrap=(across, up)), cutout=cutout, two_sided=True)


def _moved_cutoff(cutoff: float) -> Ints:
    """For each alpha, one that passes our alpha test if and only if it reaches `cutoff`."""
    first = int(np.clip(np.ceil(cutoff * 255), 0, 256))
    shown = np.linspace(255, OPAQUE if first else 255, 256 - first)[::-1]
    return np.concatenate([np.linspace(0, OPAQUE - 1, first), shown]).astype(np.uint8)
