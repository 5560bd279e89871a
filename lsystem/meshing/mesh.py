"""Meshes: what every renderer and exporter is given."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Bytes, Floats, Ints
from .bitmaps import Bitmap

Indices = NDArray[np.uint32]


@dataclass(frozen=True)
class Material:
    bitmap: Bitmap | None = None
    cutout: bool = False
    """Texels under half alpha are holes."""
    two_sided: bool = False
    foliage: bool = False
    """Its normals describe the crown, not the card: never flip them, and let light through."""

    @property
    def name(self) -> str:
        return self.bitmap.name if self.bitmap else "painted"


@dataclass(frozen=True)
class Mesh:
    """Every array but `triangles` has one row a vertex; all are contiguous, and floats are 32-bit."""

    material: Material
    positions: Floats
    normals: Floats
    uvs: Floats
    colors: Bytes
    """(v, 4) sRGB and alpha."""
    pivots: Floats
    """(v, 3) the point on the skeleton that carries the vertex in wind, and that it grows from."""
    sway: Bytes
    """(v, 4) in 255ths: the pivot's share of the tree's height; its share of the longest path from the
    foot; how much the vertex flutters about it; how much of the sky it sees."""
    card: Bytes
    """(v, 4) for a card that faces the camera, the vertex's bearing from the pivot on screen in 256ths
    of a turn; 255 on such a card; the organ's rank; the plant's stiffness from 0 to 127, or 255 on a prop."""
    triangles: Indices
    """(t, 3) counter-clockwise."""


VERTEX_COLUMNS = ("positions", "normals", "uvs", "colors", "pivots", "sway", "card")


def triangle_count(meshes: Iterable[Mesh]) -> int:
    return sum(len(mesh.triangles) for mesh in meshes)


def bounds(meshes: Iterable[Mesh]) -> tuple[Floats, Floats]:
    """The corners of the box around some meshes, or the origin twice for none."""
    columns = [np.ascontiguousarray(mesh.positions.T) for mesh in meshes] or [np.zeros((3, 1), np.float32)]
    return np.min([c.min(axis=1) for c in columns], axis=0), np.max([c.max(axis=1) for c in columns], axis=0)


def stiffness_of(meshes: Iterable[Mesh]) -> float:
    """That of the part which sways most, from 0 to 1."""
    return min([127, *(int(mesh.card[:, 3].min()) for mesh in meshes)]) / 127


def by_material(meshes: Iterable[Mesh]) -> list[Mesh]:
    """One mesh for each material, and none that is empty."""
    groups: dict[Material, list[Mesh]] = {}
    for mesh in meshes:
        if len(mesh.triangles):
            groups.setdefault(mesh.material, []).append(mesh)
    return [group[0] if len(group) == 1 else _joined(group) for group in groups.values()]


def _joined(meshes: list[Mesh]) -> Mesh:
    columns: dict[str, Any] = {
        name: np.concatenate([getattr(mesh, name) for mesh in meshes]) for name in VERTEX_COLUMNS
    }
    firsts = np.cumsum([0, *(len(mesh.positions) for mesh in meshes[:-1])], dtype=np.uint32)
    triangles = np.concatenate([mesh.triangles + first for mesh, first in zip(meshes, firsts, strict=True)])
    return replace(meshes[0], triangles=triangles, **columns)


def packed(count: int, *shares: Floats | float) -> Bytes:
    """(count, 4) bytes from four columns of numbers between 0 and 1."""
    result = np.empty((count, 4), np.uint8)
    for column, share in enumerate(shares):
        result[:, column] = share * 255 + 0.5
    return result


def repeated(rows: Bytes, times: Any) -> Bytes:
    """Each row of four bytes, several times. As one word a row, this is many times faster."""
    return rows.view(np.uint32).ravel().repeat(times).view(np.uint8).reshape(-1, 4)


def tiled(pattern: Indices, firsts: Ints) -> Indices:
    """(t, 3) a pattern of triangles, once from each of these first vertices."""
    indices = pattern.reshape(1, -1).repeat(len(firsts), axis=0).ravel()
    indices += firsts.astype(np.uint32).repeat(pattern.size)
    return indices.reshape(-1, 3)


def instancing_matrix(points: Floats) -> Floats:
    """The (3k, 3v) matrix that takes k vectors, side by side, to v sums of them weighted by `points` (v, k).

    One matrix product then writes the vertices of all rings or organs, already in order.
    """
    return np.kron(points.T, np.eye(3)).astype(np.float32)
