"""What makes stout wood more than a tube, vertex by vertex: collars, buttress roots and mottled bark.

A collar is a fillet. Each vertex of a limb swells, and turns its normal to the parent's, by how near it lies
to the parent's surface:

    height above the parent, in the limb's radii     0     0.5    1      2
    blend                                            1     0.49   0.24   0.06

All of these change a mesh in place.
"""

import numpy as np

from ..arrays import Ints, cross, dot, spans, unit, where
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
    table = [chains.rings[:4, forks], frames.tangent[:, forks], chains.rings[None, RADIUS, bases + 1]]
    center, (parent,), axis, (radius,) = np.split(np.concatenate(table).repeat(counts, axis=1), [3, 4, 7])
    points, normals = mesh.positions.take(own, axis=0).T, mesh.normals.take(own, axis=0).T
    away = points - center
    along = dot(away, axis)
    away -= axis * along
    apart = np.sqrt(dot(away, away)) + 1e-9
    # The parent is known only near the fork, so a limb that runs on beside it is let go.
    height = np.maximum(np.maximum(apart - parent, np.abs(along) - 2.5 * parent), 0)
    blend = np.exp(-np.minimum(height / (radius * _COLLAR_HEIGHT), 20))
    # A limb nearly as wide as its parent has no room to swell.
    swell = np.minimum(radius * _COLLAR_SWELL, np.maximum(0.95 * parent - radius, 0))
    mesh.positions[own] = (points + normals * (swell * blend)).T
    mesh.normals[own] = unit(normals + (away / apart - normals) * (0.7 * blend)).T


def add_roots(mesh: Mesh, chains: Chains, first_vertex: Ints) -> None:
    """Gathers the flare of each round stem into ridges, which stay joined to the ground on any slope."""
    bases = chains.bases
    rooted = (chains.sides >= ROOT_SIDES) & (chains.rings[FLARE, bases] > 0)
    for stem in where(rooted)[:_MOST_ROOTED_STEMS].tolist():
        base, sides = bases[stem], chains.sides[stem]
        flare = chains.rings[FLARE, base : base + chains.counts[stem]]
        flare = flare[flare > 0]
        own = slice(first_vertex[base], first_vertex[base + len(flare)])
        phase = chains.segments.carried[chains.segment[base]] * 7  # as good as chance, and its own
        bearing = np.arange(sides + 1) % sides * (2 * np.pi / sides) + phase
        ridge = (0.5 + 0.5 * np.cos(_ROOTS * bearing + 1.3 * np.sin(bearing + phase))) ** 2
        ridge *= 1 + 0.4 * np.sin(2 * bearing + phase)
        reach = flare[:, None] * (1.6 * ridge - 0.6)  # 0 on average

        grid = mesh.positions[own].reshape(len(flare), sides + 1, 3)
        grid += (grid - mesh.pivots[own].reshape(grid.shape)) * reach[..., None]
        corner, ring = np.arange(sides + 1), np.arange(len(flare))
        around = grid[:, (corner + 1) % sides] - grid[:, (corner - 1) % sides]
        upward = grid[np.minimum(ring + 1, ring[-1])] - grid[np.maximum(ring - 1, 0)]
        mesh.normals[own] = unit(cross(around.reshape(-1, 3).T, upward.reshape(-1, 3).T)).T
        # Ambient occlusion in the hollows between roots.
        mesh.colors[own, :3] = mesh.colors[own, :3] * (1 + np.minimum(reach, 0)).reshape(-1, 1)


def add_mottling(mesh: Mesh, chains: Chains, first_vertex: Ints) -> None:
    """Darker patches, larger than a tile of the bark, which hide how it repeats."""
    count = first_vertex[chains.counts[chains.sides >= _MOTTLED_SIDES].sum()]
    a, b, c = np.sin(_MOTTLE_WAVES @ mesh.positions[:count].T)
    shade = 1 - _MOTTLE + _MOTTLE / 2 * (a * b + c)
    for channel in mesh.colors[:count, :3].T:
        channel[:] = channel * shade
