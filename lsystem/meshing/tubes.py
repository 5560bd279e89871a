"""Branches as closed, tapered tubes."""

from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from ..arrays import Floats, Ints, where, with_first
from ..settings.species import SpeciesSettings
from ..skeleton import Segments
from .chains import Chains
from .crown import Crown, inner_shade
from .mesh import Indices, Material, Mesh, instancing_matrix, packed, repeated, tiled
from .rings import rings_of

_BUTTRESS = 0.3
"""How far roots stand out from a flared foot, against its radius."""


@dataclass(frozen=True)
class _Section:
    """A ring of so many sides. Its first vertex stands twice, for the bark's two edges."""

    position_matrix: Floats
    normal_matrix: Floats
    wrapper: Floats
    wall: Indices
    cap: Indices


@cache
def _section(sides: int) -> _Section:
    corner = np.arange(sides + 1)
    angle = corner % sides * (2 * np.pi / sides)
    circle = np.column_stack([np.cos(angle), np.sin(angle)])
    wrapper = np.zeros((2, sides + 1, 2), np.float32)
    wrapper[0, :, 0], wrapper[1, :, 1] = corner / sides, 1
    wall = corner[:-1, None] + np.array([0, 1, sides + 2, 0, sides + 2, sides + 1])
    cap = corner[1:-2, None] * np.array([0, 1, 1]) + np.array([0, 0, 1])
    return _Section(
        instancing_matrix(np.column_stack([circle, np.ones(sides + 1)])),
        instancing_matrix(circle),
        wrapper.reshape(2, -1),
        wall.astype(np.uint32),
        cap.astype(np.uint32),
    )


def tube_mesh(chains: Chains, material: Material, settings: SpeciesSettings, crown: Crown) -> Mesh:
    rings = rings_of(chains, settings.bark.size)
    around = (chains.sides + 1).repeat(chains.lengths + 1)
    first_vertex = with_first(0, around.cumsum())
    positions, normals, pivots = np.empty((3, first_vertex[-1], 3), np.float32)
    uvs = np.empty((first_vertex[-1], 2), np.float32)
    frames = np.concatenate([*rings.spokes, rings.center]).T
    axes = rings.axes.reshape(6, -1).T
    wrapping = np.array([rings.wraps, rings.v * (material.bitmap.aspect if material.bitmap else 1)]).T
    has_wall = np.ones(len(around), bool)
    has_wall[rings.first[1:] - 1] = False

    triangles = []
    for start, end in pairwise([0, *(where(np.diff(chains.sides) != 0) + 1), len(chains.sides)]):
        section = _section(int(chains.sides[start]))
        own = slice(rings.first[start], rings.first[end])
        vertices = slice(first_vertex[own.start], first_vertex[own.stop])
        for source, matrix, target in (
            (frames, section.position_matrix, positions),
            (axes, section.normal_matrix, normals),
            (frames[:, 6:], section.position_matrix[6:], pivots),
            (wrapping, section.wrapper, uvs),
        ):
            np.matmul(source[own], matrix, out=target[vertices].reshape(-1, matrix.shape[1]))
        bases, tips = rings.first[start:end], rings.first[start + 1 : end + 1] - 1
        triangles += [
            tiled(section.wall, first_vertex[own][has_wall[own]]),
            tiled(section.cap, first_vertex[tips]),
            tiled(section.cap[:, ::-1], first_vertex[bases[chains.open_base[start:end]]]),
        ]

    if settings.bark.flare:
        _add_buttresses(positions, pivots, first_vertex[rings.first[1]], chains.segments)
    sky = crown.sky(crown.cells(rings.center))
    colors = packed(
        len(around), *step_colors(chains.segments, rings.segment, settings) * inner_shade(np.sqrt(sky)), 1
    )
    sway = crown.sway(rings.center, rings.distance, 0, sky)
    card = repeated(crown.card(1), len(positions))
    return Mesh(
        material,
        positions,
        normals,
        uvs,
        repeated(colors, around),
        pivots,
        repeated(sway, around),
        card,
        np.concatenate(triangles),
    )


def step_colors(segments: Segments, rows: Ints | slice, settings: SpeciesSettings) -> Floats:
    """(3, n) the palette's color after a `'`, else the step's own, else the bark's."""
    bark = settings.bark.color or (1, 1, 1)
    table = [*settings.colors, bark, *(step.color or bark for step in settings.steps.values())]
    entry = np.where(segments.color > 0, segments.color - 1, len(settings.colors) + 1 + segments.style)
    return np.array(table, np.float32).T.take(entry[rows], axis=1)


def _add_buttresses(positions: Floats, pivots: Floats, count: int, segments: Segments) -> None:
    """Ripples the foot of the first chain, whose vertices are the first `count`, into roots."""
    spoke = positions[:count] - pivots[:count]
    rise = np.maximum(pivots[:count, 2] - segments.end[0, 2], 0) / segments.width[0]
    bearing = np.arctan2(spoke[:, 1], spoke[:, 0]) + segments.carried[0]
    ripple = 0.7 * np.cos(5 * bearing) + 0.4 * np.sin(2 * bearing)
    positions[:count] += spoke * (_BUTTRESS * ripple * np.exp(-np.minimum(3 * rise, 30)))[:, None]
