"""The twigs of a flat spray, laid out by space colonization (Runions and others, 2007), simplified.

Buds are strewn over the spray's outline and taken from the base outward. Each is joined to the point of
the wood so far that reaches it best: with a leader from 0 to 9j, a bud at 3 + 6j branches off near 3j.
"""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from .canvas import Canvas, Path, along, arc, length_of
from .fields import Color, shade

_STEPS = 8


@dataclass(frozen=True)
class Layout:
    """Lengths are in texels."""

    outline: tuple[float, ...]  # half widths, from base to tip, as shares of the canvas's half width
    spacing: float  # between buds
    angle: float = 42  # degrees at which a twig likes to leave its parent
    ragged: float = 0.25  # how far the outline wanders
    width: float = 4  # of the leader


def twigs(canvas: Canvas, rng: Generator, layout: Layout, bark: Color) -> list[Path]:
    """Paint the twigs and return their paths, each after the one that bears it."""
    paths = [arc(-2j, 0.93j * canvas.height, rng.uniform(-14, 14), steps=4 * _STEPS)]
    parents = [0]
    points, tangents, owners = paths[0][1:], np.diff(paths[0]), np.zeros(4 * _STEPS, int)
    for bud in _buds(canvas, rng, layout):
        reach = bud - points
        if np.abs(reach).min() < 0.4 * layout.spacing:
            continue
        off = np.abs(np.angle(reach / tangents, deg=True))
        best = int(np.argmin(np.abs(reach) * (1 + ((off - layout.angle) / 22) ** 2)))
        bend = np.sign(np.angle(reach[best] / tangents[best])) * rng.uniform(-8, 26)
        curve = arc(0, 1, bend, _STEPS)
        path = points[best] + curve / curve[-1] * reach[best]
        parents.append(int(owners[best]))
        points, tangents = np.append(points, path[1:]), np.append(tangents, np.diff(path))
        owners = np.append(owners, np.full(_STEPS, len(paths)))
        paths.append(path)

    carried = np.array([length_of(path) for path in paths])
    for index in range(len(paths) - 1, 0, -1):
        carried[parents[index]] += carried[index]
    for path, share in zip(paths, carried / carried[0], strict=True):
        canvas.stroke(path, (max(layout.width * share**0.33, 1.3), 1.1), shade(bark, 0.85), bark)
    return paths


def _buds(canvas: Canvas, rng: Generator, layout: Layout) -> Path:
    """A Poisson disk sample of the outline: the outermost of each band first, so that side twigs are long."""
    rise, side = rng.uniform(0.05, 0.95, 3000), rng.uniform(-1, 1, 3000)
    lobes = np.interp(rise + (side > 0), np.linspace(0, 2, 13), rng.uniform(1 - 2 * layout.ragged, 1, 13))
    inside = np.abs(side) < lobes * np.interp(rise, np.linspace(0, 1, len(layout.outline)), layout.outline)
    buds = np.zeros(0, complex)
    for place in (0.46 * side * canvas.width + 1j * rise * canvas.height)[inside]:
        if np.abs(buds - place).min(initial=np.inf) > layout.spacing:
            buds = np.append(buds, place)
    limbs = rng.random(len(buds)) < 0.22
    return buds[np.argsort(np.where(limbs, -np.abs(buds.real) - 1, np.abs(buds)))]


def nodes(paths: list[Path], spacing: float, depth: float) -> list[tuple[complex, complex, int]]:
    """Point, tangent and number from the tip, every `spacing` along the last `depth` texels of each twig."""
    found = []
    for path in paths:
        whole = length_of(path)
        for rank, back in enumerate(np.arange(0, min(depth, 0.9 * whole), spacing)):
            found.append((*along(path, 1 - back / whole), rank))
    return found
