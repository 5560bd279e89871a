"""Branches as closed, tapered tubes: generalized cylinders, swept along chains of rings.

Every vertex of a ring is a fixed mix of the ring's two spokes and its center, so one matrix product writes
all rings that have the same number of sides. For four sides:

    vertex     0    1    2    3    4        the first stands twice, for the bark's two edges
    spoke a    1    0    -1   0    1
    spoke b    0    1    0    -1   0
    center     1    1    1    1    1
"""

from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from ..arrays import Floats, Ints, where, with_first
from ..settings.species import SpeciesSettings
from ..skeleton import Segments
from .chains import DISTANCE, Chains
from .crown import Crown, occlusion
from .mesh import Indices, Material, Mesh, instancing_matrix, packed, repeated, tiled
from .relief import add_collars, add_mottling, add_roots
from .rings import frames_of


@dataclass(frozen=True)
class _Section:
    """A ring of so many sides."""

    vector_matrix: Floats
    """Takes a column of `Frames.surface` or `Frames.normal` to the ring's vertices."""
    uv_matrix: Floats
    """Likewise for `Frames.bark`."""
    wall: Indices
    """The triangles from it to the next ring."""
    cap: Indices


@cache
def _section(sides: int) -> _Section:
    corner = np.arange(sides + 1)
    angle = corner % sides * (2 * np.pi / sides)
    uv = np.zeros((5, sides + 1, 2), np.float32)
    uv[0, :, 0], uv[1, :, 0], uv[2, :, 1] = corner / sides, 1, 1
    uv[3:, :, 1] = np.cos(angle), np.sin(angle)
    wall = corner[:-1, None] + np.array([0, 1, sides + 2, 0, sides + 2, sides + 1])
    cap = corner[1:-2, None] * np.array([0, 1, 1]) + np.array([0, 0, 1])
    return _Section(
        instancing_matrix(np.column_stack([np.cos(angle), np.sin(angle), np.ones(sides + 1)])),
        uv.reshape(5, -1),
        wall.astype(np.uint32),
        cap.astype(np.uint32),
    )


def tube_mesh(chains: Chains, material: Material, settings: SpeciesSettings, crown: Crown) -> Mesh:
    frames = frames_of(chains, settings.bark.size, material.bitmap.aspect if material.bitmap else 1)
    center = chains.rings[:3]
    around = (chains.sides + 1).repeat(chains.counts)
    first_ring, first_vertex = with_first(0, chains.counts.cumsum()), with_first(0, around.cumsum())
    positions, normals, pivots = np.empty((3, first_vertex[-1], 3), np.float32)
    uvs = np.empty((first_vertex[-1], 2), np.float32)
    has_wall = np.ones(len(around), bool)
    has_wall[first_ring[1:] - 1] = False

    triangles = []
    changes = where(chains.sides[1:] != chains.sides[:-1]) + 1
    for start, end in pairwise([0, *changes.tolist(), len(chains)]):
        section = _section(int(chains.sides[start]))
        own = slice(first_ring[start], first_ring[end])
        vertices = slice(first_vertex[own.start], first_vertex[own.stop])
        for source, matrix, target in (
            (frames.surface, section.vector_matrix, positions),
            (frames.normal, section.vector_matrix, normals),
            (center, section.vector_matrix[6:], pivots),
            (frames.bark, section.uv_matrix, uvs),
        ):
            np.matmul(source[:, own].T, matrix, out=target[vertices].reshape(-1, matrix.shape[1]))
        triangles.append(tiled(section.wall, first_vertex[own][has_wall[own]]))
        triangles.append(tiled(section.cap, first_vertex[first_ring[start + 1 : end + 1] - 1]))
        if len(open_bases := first_ring[start:end][chains.open_base[start:end]]):
            triangles.append(tiled(section.cap[:, ::-1], first_vertex[open_bases]))

    sky = crown.sky(crown.cells(center))
    colors = step_colors(chains.segments, chains.segment, settings) * occlusion(np.sqrt(sky))
    mesh = Mesh(
        material,
        positions,
        normals,
        uvs,
        repeated(packed(len(around), *colors, 1), around),
        pivots,
        repeated(crown.sway(center, chains.rings[DISTANCE], 0, sky), around),
        repeated(crown.card(1), len(positions)),
        np.concatenate(triangles),
    )
    add_collars(mesh, chains, frames, first_vertex)
    add_roots(mesh, chains, first_vertex)
    if material.bitmap:
        add_mottling(mesh, chains, first_vertex)
    return mesh


def step_colors(segments: Segments, rows: Ints | slice, settings: SpeciesSettings) -> Floats:
    """(3, n) the palette's color after a `'`, else the step's own, else the bark's."""
    bark = settings.bark.color or (1, 1, 1)
    table = [*settings.colors, bark, *(step.color or bark for step in settings.steps.values())]
    entry = np.where(segments.color > 0, segments.color - 1, len(settings.colors) + 1 + segments.style)
    return np.array(table, np.float32).T.take(entry[rows], axis=1)
