"""Copies of shapes: organs, models stretched along steps, and props. It is instancing, done ahead of time.

A copy is twelve numbers: its three scaled axes and its origin. Each of its vertices is a fixed mix of those,
so one matrix product writes all copies. For a card 1 wide and 1 long:

    vertex     0      1      2      3
    X axis     -0.5   0.5    -0.5   0.5
    Z axis     0      0      1      1
    origin     1      1      1      1

A sprite that faces the camera is a billboard: it rests as placed, and the shader turns it (motion.glsl).
"""

from functools import cache, lru_cache

import numpy as np

from ..arrays import Bytes, Floats, cross, dot, fraction, unit
from ..settings.look import Prop
from ..settings.species import SpeciesSettings
from ..skeleton import Segments
from .crown import Crown, occlusion
from .foliage import Foliage
from .mesh import Mesh, instancing_matrix, packed, repeated, tiled
from .shapes import Shape
from .tubes import step_colors

_MODEL_FLUTTER = 0.35
_CARD_SHARE = 0.45
"""How much a card's own facing counts in its normal, beside the crown's."""


def organ_mesh(foliage: Foliage, shape: Shape, crown: Crown) -> Mesh:
    organs, size = foliage.organs, len(shape.positions)
    count, frame, origin = len(organs), organs.frame.transpose(1, 2, 0), organs.position.T
    centers = foliage.centers
    cells = crown.cells(centers)
    sky, color = crown.sky(cells), organs.color.T

    if shape.material.foliage:
        outward = crown.outward(centers, cells)
        normal = unit(outward + frame[1] * (_CARD_SHARE * np.sign(dot(frame[1], outward))))
        normals = _each_vertex(normal, size)
        is_leaf = foliage.settings.season != "flower"
        color = color * (crown.leaf_shade(cells, sky, organs.rank) if is_leaf else occlusion(np.sqrt(sky)))
    else:
        normals = (frame.reshape(9, count).T @ shape.normal_matrix).reshape(-1, 3)

    card = repeated(crown.card(count, foliage.faces_camera, organs.rank), size)
    if foliage.faces_camera:
        # On screen a card leans from the upright as far as its stem does, to either side.
        lean = np.arccos(np.clip(frame[2, 2], -1, 1)) * np.where(fraction(organs.rank * 31) < 0.5, -1, 1)
        bearing = lean[:, None] + np.arctan2(shape.positions[:, 2], shape.positions[:, 0])
        card[:, 0] = np.rint(bearing.ravel() * (128 / np.pi)).astype(np.int16) & 255
    flutter = 1 if shape.material.foliage else _MODEL_FLUTTER
    return Mesh(
        shape.material,
        _placed(shape, frame * organs.size, origin),
        normals,
        _sheet_uvs(shape, foliage.sheet, organs.rank),
        _tinted(shape, color),
        _each_vertex(origin, size),
        repeated(crown.sway(origin, organs.distance, flutter, sky), size),
        card,
        tiled(shape.triangles, np.arange(count) * size),
    )


def stretched_mesh(segments: Segments, shape: Shape, settings: SpeciesSettings, crown: Crown) -> Mesh:
    """A model along each of these steps, as wide as the step."""
    start, left, width = segments.start.T, segments.left.T, segments.width
    stride = segments.end.T - start
    length, heading = np.sqrt(dot(stride, stride)), unit(stride)
    frame = np.array([-left, cross(left, heading), heading])
    scale = np.maximum(np.array([width, width, length]), 1e-9)[:, None]
    normals = ((frame / scale).reshape(9, -1).T @ shape.normal_matrix).reshape(-1, 3)
    along = shape.positions[:, 2]
    pivots = (start[:, :, None] + stride[:, :, None] * along).reshape(3, -1)
    distance = (segments.distance[:, None] - length[:, None] * (1 - along)).ravel().clip(0)
    return Mesh(
        shape.material,
        _placed(shape, frame * scale, start),
        np.ascontiguousarray(unit(normals.T).T),
        np.tile(shape.uvs, (len(segments), 1)),
        _tinted(shape, step_colors(segments, slice(None), settings)),
        np.ascontiguousarray(pivots.T),
        crown.sway(pivots, distance, 0, crown.sky(crown.cells(pivots))),
        crown.card(len(distance)),
        tiled(shape.triangles, np.arange(len(segments)) * len(along)),
    )


def prop_mesh(shape: Shape, prop: Prop, scale: float) -> Mesh:
    positions = ((shape.positions * prop.size + prop.position) * scale).astype(np.float32)
    count = len(positions)
    colors = _tinted(shape, np.array(prop.color or (1, 1, 1), np.float32)[:, None])
    sway, card = packed(count, 0, 0, 0, 1), packed(count, 0, 0, 0, 1)
    return Mesh(
        shape.material, positions, shape.normals, shape.uvs, colors, positions, sway, card, shape.triangles
    )


def _sheet_uvs(shape: Shape, side: int, rank: Floats) -> Floats:
    """(n * v, 2) into a sprite sheet, `side` cells across. Low digits of its rank pick an organ's cell."""
    cells = _sheet_cells(shape, side)
    if side == 1:
        return cells.repeat(len(rank), axis=0).reshape(-1, 2)
    return cells.take((rank * 8191).astype(np.intp) % len(cells), axis=0).reshape(-1, 2)


@lru_cache(maxsize=256)
def _sheet_cells(shape: Shape, side: int) -> Floats:
    """(cells, v, 2) the shape's uvs in each cell."""
    row, column = np.divmod(np.arange(side * side), side)
    cells = ((shape.uvs + np.column_stack([column, row])[:, None]) / side).astype(np.float32)
    if side > 1:  # mirror images double the choice
        mirrored = cells.copy()
        mirrored[..., 0] = (1 - shape.uvs[:, 0] + column[:, None]) / side
        cells = np.concatenate([cells, mirrored])
    return cells


def _placed(shape: Shape, axes: Floats, origin: Floats) -> Floats:
    """(n * v, 3) from (3, 3, n) scaled axes and (3, n) origins."""
    return (np.concatenate([*axes, origin]).T @ shape.position_matrix).reshape(-1, 3)


def _each_vertex(vectors: Floats, size: int) -> Floats:
    """(n * v, 3) from (3, n). A matrix product writes rows of three far faster than `repeat` does."""
    return (vectors.T @ _repeater(size)).reshape(-1, 3)


@cache
def _repeater(size: int) -> Floats:
    return instancing_matrix(np.ones((size, 1)))


def _tinted(shape: Shape, color: Floats) -> Bytes:
    """(n * v, 4) from (3, n) tints. Shapes have few colors, so each is mixed once for each copy."""
    palette, entry = shape.palette
    mixed = np.empty((color.shape[1], len(palette)), np.uint32)
    for index, (*own, takes_tint) in enumerate(palette.tolist()):
        shades = color * np.array(own, np.float32)[:, None] if takes_tint else own
        mixed[:, index] = packed(len(mixed), *shades, 1).view(np.uint32)[:, 0]
    each = mixed.repeat(len(entry)) if len(palette) == 1 else mixed.take(entry, axis=1)
    return each.view(np.uint8).reshape(-1, 4)
