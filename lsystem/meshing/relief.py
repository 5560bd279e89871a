"""What makes stout wood more than a tube, vertex by vertex: collars, buttress roots and mottled bark.

A collar is a fillet. Each vertex of a limb swells, and turns its normal to the parent's, by how near it lies
to the parent's surface:

    height above the parent, in the limb's radii     0     0.5    1      2
    blend                                            1     0.49   0.24   0.06

All of these change a mesh in place.
"""

from functools import lru_cache

import numpy as np

from ..arrays import Floats, Ints, cross, dot, spans, unit, where
from .chains import FLARE, RADIUS, ROOT_SIDES, Chains
from .mesh import Mesh
from .rings import Frames

_COLLAR_SWELL = 0.55
_COLLAR_HEIGHT = 0.7
"""Both in radii of the limb. Over the second, the blend falls to 1/e."""
_COLLAR_RINGS = 4
_ROOTS = 5
_MOST_ROOTED_STEMS = 8
_MOTTLE = 0.09
_MOTTLE_WAVES = np.array([(2.9, 1.3, 1.1), (-1.7, 3.7, 0.47), (1.1, -2.3, 2.3)], np.float32)
"""Radians a meter. Their lengths share no measure, so the patches never repeat."""
_MOTTLED_SIDES = 6


def add_collars(mesh: Mesh, chains: Chains, frames: Frames, first_vertex: Ints) -> None:
    """`first_vertex` is (rings + 1,)."""
    limbs = where(chains.fork >= 0)
    if not len(limbs):
        return
    bases, forks = chains.bases[limbs], chains.fork[limbs]
    counts = np.minimum(chains.counts[limbs] - 1, _COLLAR_RINGS) * (chains.sides[limbs] + 1)
    own = spans(first_vertex[bases + 1], counts)
    at_fork = np.concatenate([chains.rings[:4].take(forks, axis=1), frames.tangent.take(forks, axis=1)])
    at_fork, radius = at_fork.repeat(counts, axis=1), chains.rings[RADIUS].take(bases + 1).repeat(counts)
    center, parent, axis = at_fork[:3], at_fork[RADIUS], at_fork[4:]
    points, normals = (rows.take(own, axis=0).T.copy() for rows in (mesh.positions, mesh.normals))
    away = points - center
    along = dot(away, axis)
    away -= axis * along
    apart = np.sqrt(dot(away, away)) + 1e-9
    # The parent is known only near the fork, so a limb that runs on beside it is let go.
    height = np.maximum(np.maximum(apart - parent, np.abs(along) - 2.5 * parent), 0)
    blend = np.exp(-np.minimum(height / (radius * _COLLAR_HEIGHT), 20))
    # A limb nearly as wide as its parent has no room to swell.
    swell = np.minimum(radius * _COLLAR_SWELL, np.maximum(0.95 * parent - radius, 0))
    numbers = own * 3 + np.arange(3)[:, None]  # single numbers are stored much faster than rows are
    mesh.positions.ravel()[numbers] = points + normals * (swell * blend)
    mesh.normals.ravel()[numbers] = unit(normals + (away / apart - normals) * (0.7 * blend))


def add_roots(mesh: Mesh, chains: Chains, first_vertex: Ints) -> None:
    """Gathers the flare of each round stem into ridges, which stay joined to the ground on any slope."""
    bases = chains.bases
    rooted = (chains.sides >= ROOT_SIDES) & (chains.rings[FLARE, bases] > 0)
    for stem in where(rooted)[:_MOST_ROOTED_STEMS].tolist():
        base, sides = int(bases[stem]), int(chains.sides[stem])
        flare = chains.rings[FLARE, base : base + chains.counts[stem]]
        flare = flare[flare > 0]
        own = slice(first_vertex[base], first_vertex[base + len(flare)])
        angle, neighbors = _stem_grid(len(flare), sides)
        phase = float(chains.segments.carried[chains.segment[base]] * 7)  # as good as chance, and its own
        bearing = angle + phase
        ridge = (0.5 + 0.5 * np.cos(_ROOTS * bearing + 1.3 * np.sin(bearing + phase))) ** 2
        ridge *= 1 + 0.4 * np.sin(2 * bearing + phase)
        reach = (flare[:, None] * (1.6 * ridge - 0.6)).reshape(-1, 1)  # 0 on average

        points = mesh.positions[own]
        points += (points - mesh.pivots[own]) * reach
        ahead, behind = points.T.take(neighbors, axis=1).swapaxes(0, 1)
        mesh.normals[own] = unit(cross(*(ahead - behind).swapaxes(0, 1))).T
        # Ambient occlusion in the hollows between roots.
        mesh.colors[own, :3] = mesh.colors[own, :3] * (1 + np.minimum(reach, 0))


@lru_cache(maxsize=64)
def _stem_grid(rings: int, sides: int) -> tuple[Floats, Ints]:
    """The angle of each vertex in a ring. Also (2, 2, v) the next and the last vertex, around and upward."""
    ring, corner = np.divmod(np.arange(rings * (sides + 1)), sides + 1)
    neighbors = [
        [
            ring * (sides + 1) + (corner + step) % sides,
            (ring + step).clip(0, rings - 1) * (sides + 1) + corner,
        ]
        for step in (1, -1)
    ]
    return corner[: sides + 1] % sides * (2 * np.pi / sides), np.array(neighbors)


def add_mottling(mesh: Mesh, chains: Chains, first_vertex: Ints) -> None:
    """Darker patches, larger than a tile of the bark, which hide how it repeats."""
    count = first_vertex[chains.counts[chains.sides >= _MOTTLED_SIDES].sum()]
    a, b, c = np.sin(_MOTTLE_WAVES @ mesh.positions[:count].T)
    shade = 1 - _MOTTLE + _MOTTLE / 2 * (a * b + c)
    for channel in mesh.colors[:count, :3].T:
        channel[:] = channel * shade
