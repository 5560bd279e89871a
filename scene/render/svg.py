"""A skeleton as SVG strokes, in an orthographic view from its front."""

from collections.abc import Iterator
from itertools import groupby
from xml.sax.saxutils import escape

import numpy as np

from lsystem import InputError, Tree
from lsystem.arrays import Floats
from lsystem.meshing.tubes import step_colors
from lsystem.settings.values import hex_color

from .drawings import line_widths, pose_of, skeleton_points, view_axes

_FILL = 0.92
_INK = (0.2, 0.15, 0.1)


def skeleton_svg(tree: Tree, size: tuple[int, int]) -> str:
    """Steps are strokes and polygons are filled. Organs and props are left out, and nothing lies behind."""
    skeleton, settings, pose = tree.skeleton, tree.species.settings, pose_of(tree)
    segments, corners = skeleton.segments, skeleton.corners
    if not len(segments) and not len(corners):
        place = tree.species.document.place("axiom")
        raise InputError(place, "it draws no step and no polygon, so there is no stroke to write; use a .png")
    pitch = 90 if pose.pitch > 89 else pose.pitch
    flat = skeleton_points(skeleton) @ (view_axes(pose.heading, pitch)[:2] * [[1], [-1]]).T  # SVG's y is down
    low, high = flat.min(axis=0), flat.max(axis=0)
    pixel = float(((high - low + segments.width.max(initial=0)) / size).max()) / _FILL or 1.0
    pixels = (flat - (low + high) / 2) / pixel + np.divide(size, 2)
    starts, ends, outlines = np.split(pixels, [len(segments), 2 * len(segments)])

    bark = settings.bark.model_copy(update={"color": settings.bark.color or _INK})
    of_steps = step_colors(segments, slice(None), settings.model_copy(update={"bark": bark}))
    distinct, which = np.unique(of_steps, axis=1, return_inverse=True)
    colors = np.array([hex_color(color) for color in distinct.T.tolist()])[which.ravel()].tolist()
    palette = [hex_color(color) for color in settings.colors]
    widths = [f"{width:.3g}" for width in (line_widths(tree, pixel) / pixel).tolist()]
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{size[0]}" height="{size[1]}" '
        f'viewBox="0 0 {size[0]} {size[1]}" fill="none" stroke-linecap="round" stroke-linejoin="round">',
        f"<title>{escape(''.join(filter(str.isprintable, tree.species.name)))}</title>",
        *_strokes(colors, widths, _spelled(starts), _spelled(ends)),
    ]
    rows = zip(corners.polygon.tolist(), corners.color.tolist(), _spelled(outlines), strict=True)
    for _, polygon in groupby(rows, key=lambda row: row[0]):
        _, numbers, points = zip(*polygon, strict=True)
        fill = palette[max(numbers[0] - 1, 0)]
        lines.append(f'<polygon fill="{fill}" points="{" ".join(points)}"/>')
    return "\n".join([*lines, "</svg>", ""])


def _strokes(colors: list[str], widths: list[str], starts: list[str], ends: list[str]) -> Iterator[str]:
    """One path for each pen. It is lifted only where the turtle jumps, which a plotter needs."""
    paths: dict[tuple[str, str], list[str]] = {}
    for color, width, start, end in zip(colors, widths, starts, ends, strict=True):
        path = paths.setdefault((color, width), [])
        if not path or path[-1][1:] != start:
            path.append(f"M{start}")
        path.append(f"L{end}")
    for (color, width), path in paths.items():
        yield f'<path stroke="{color}" stroke-width="{width}" d="{" ".join(path)}"/>'


def _spelled(points: Floats) -> list[str]:
    return [f"{x:g},{y:g}" for x, y in points.round(2).tolist()]
