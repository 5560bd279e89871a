"""The twigs of a flat spray, laid out by space colonization (Runions and others, 2007), simplified.

Buds are strewn in clumps over the spray's outline. Each is joined to the point of the wood so far that
reaches it best: with a leader from 0 to 9j, a bud at 3 + 6j branches off near 3j.

The gaps between clumps are what survives in small mipmaps. An evenly filled spray looks, from afar, like
one huge leaf.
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
    apart: float  # between clumps
    clump: tuple[float, float]  # how far its buds lie back along its twig, and to each side
    spacing: float  # between buds
    angle: float = 42  # degrees at which a twig likes to leave its parent
    width: float = 4  # of the leader


class _Wood:
    def __init__(self, rng: Generator, leader: Path, angle: float) -> None:
        self.rng, self.angle = rng, angle
        self.paths, self.parents = [leader], [0]

    def join(self, bud: complex) -> Path:
        points = np.concatenate([path[1:] for path in self.paths])
        tangents = np.concatenate([np.diff(path) for path in self.paths])
        owners = np.arange(len(self.paths)).repeat([len(path) - 1 for path in self.paths])
        reach = bud - points
        off = np.angle(reach / tangents, deg=True)
        best = int(np.argmin(np.abs(reach) * (1 + ((np.abs(off) - self.angle) / 22) ** 2)))
        curve = _wavering(self.rng, arc(0, 1, np.sign(off[best]) * self.rng.uniform(-14, 30), _STEPS), 7)
        self.parents.append(int(owners[best]))
        self.paths.append(points[best] + curve / curve[-1] * reach[best])
        return self.paths[-1]

    def paint(self, canvas: Canvas, width: float, bark: Color) -> None:
        """By the pipe model: a twig is as thick as what it carries."""
        carried = np.array([length_of(path) for path in self.paths])
        for index in range(len(self.paths) - 1, 0, -1):
            carried[self.parents[index]] += carried[index]
        for path, share in zip(self.paths, carried / carried[0], strict=True):
            canvas.stroke(path, (max(width * share**0.3, 1.3), 1.1), shade(bark, 0.85), bark)


def twigs(canvas: Canvas, rng: Generator, layout: Layout, bark: Color) -> list[list[Path]]:
    """Paint the twigs, and return the paths of each clump."""
    leader = _wavering(rng, arc(-2j, 0.93j * canvas.height, rng.uniform(-16, 16), 3 * _STEPS), 7)
    wood = _Wood(rng, leader, layout.angle)
    rise, side = rng.uniform(0.2, 0.93, 2000), rng.uniform(-1, 1, 2000)
    inside = np.abs(side) < np.interp(rise, np.linspace(0, 1, len(layout.outline)), layout.outline)
    places = (0.45 * side * canvas.width + 1j * rise * canvas.height)[inside]
    ends = _poisson_disk(np.append(leader[-1], places), layout.apart)[1:]
    # The outermost come first, so that there are long side twigs for the others to join.
    clumps = [[leader], *([wood.join(end)] for end in ends[np.argsort(-np.abs(ends.real))])]
    for clump in clumps:
        tip, tangent = along(clump[0], 1)
        back, wide = np.array(layout.clump) * rng.uniform(0.65, 1.25)
        behind, aside = rng.uniform(0, 1, 200), rng.uniform(-1, 1, 200)
        offsets = -back * behind + 1j * wide * aside * np.sqrt(0.15 + 0.85 * np.sin(2.6 * behind))
        buds = _poisson_disk(np.append(tip, tip + tangent * offsets), layout.spacing)[1:]
        buds = buds[buds.imag > 0.14 * canvas.height]  # or the picture's edge would cut what they bear
        clump += [wood.join(bud) for bud in buds[np.argsort(np.abs(buds))]]
    wood.paint(canvas, layout.width, bark)
    return clumps


def _wavering(rng: Generator, path: Path, degrees: float) -> Path:
    strides = np.diff(path) * np.exp(1j * np.radians(rng.normal(0, degrees, len(path) - 1)))
    return path[0] + np.append(0, strides.cumsum())


def _poisson_disk(candidates: Path, spacing: float) -> Path:
    """Each in turn is kept if it is at least `spacing` from those kept before."""
    kept = []
    while len(candidates):
        kept.append(candidates[0])
        candidates = candidates[np.abs(candidates - candidates[0]) > spacing]
    return np.array(kept)


def nodes(paths: list[Path], spacing: float, depth: float) -> list[tuple[complex, complex, int]]:
    """Point, tangent and number from the tip, every `spacing` along the last `depth` texels of each twig."""
    found = []
    for path in paths:
        whole = length_of(path)
        for rank, back in enumerate(np.arange(0, min(depth, 0.9 * whole), spacing)):
            found.append((*along(path, 1 - back / whole), rank))
    return found
