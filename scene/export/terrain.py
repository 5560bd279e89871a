"""The ground under a baked forest, as one grid."""

from dataclasses import dataclass

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats, smoothstep
from lsystem.meshing.mesh import Material, Mesh, packed
from lsystem.planting.canopy import Canopy
from lsystem.planting.land import Land

from ..panda.geoms import make_geom
from ..world.ground import grid_triangles

_CELL = 2.0
"""Meters, unless the forest is very small or very large."""
_TILE_CELLS = 16
_FEWEST_TILES, _MOST_TILES = 2, 16
"""Along a side."""
_TEXTURE_METERS = 2.5
_UNDER_CROWNS = np.array([0.8, 0.62, 0.55])
_WITHERED = np.array([1.0, 0.8, 0.7])
"""What the ground's color is multiplied by there, and late in the year."""


@dataclass(frozen=True)
class Terrain:
    mesh: Mesh
    tiles: int
    """Along a side."""

    @classmethod
    def of(cls, land: Land, center: Floats, reach: float, canopy: Canopy, season: float) -> "Terrain":
        """A square that spans `reach` to each side of `center`."""
        tiles = int(np.clip(np.ceil(2 * reach / (_CELL * _TILE_CELLS)), _FEWEST_TILES, _MOST_TILES))
        steps, cell = np.linspace(-reach, reach, tiles * _TILE_CELLS + 1, retstep=True)
        offsets = np.dstack(np.meshgrid(steps, steps)).reshape(-1, 2)
        x, y = (center + offsets).T
        positions = np.column_stack([x, y, land.height(x, y)]).astype(np.float32)
        tint = 1 + (_UNDER_CROWNS[:, None] - 1) * canopy.at(center + offsets)[0]
        tint *= 1 + (_WITHERED[:, None] - 1) * smoothstep(0.6, 0.9, np.array(season))
        still = packed(len(x), 0, 0, 0, 0)
        mesh = Mesh(
            Material(land.ground),
            positions,
            np.ascontiguousarray(land.normals(x, y, float(cell)), np.float32),
            (offsets / _TEXTURE_METERS).astype(np.float32),
            packed(len(x), *tint, 1),
            positions,
            still,
            still,
            grid_triangles(tiles * _TILE_CELLS).astype(np.uint32),
        )
        return cls(mesh, tiles)

    def node(self, state: p3d.RenderState, solid: bool) -> p3d.PandaNode:
        """The visible triangles are the solid ones. In tiles, a collision tests only those nearby."""
        root, mesh, side = p3d.PandaNode("terrain"), self.mesh, self.tiles * _TILE_CELLS + 1
        vertices, triangles = np.arange(side**2).reshape(side, side), grid_triangles(_TILE_CELLS)
        for row, column in np.ndindex(self.tiles, self.tiles):
            own = vertices[row * _TILE_CELLS :, column * _TILE_CELLS :]
            own = own[: _TILE_CELLS + 1, : _TILE_CELLS + 1].ravel()
            geom = make_geom(
                triangles,
                vertex=mesh.positions[own],
                normal=mesh.normals[own],
                texcoord=mesh.uvs[own],
                color=mesh.colors[own],
            )
            tile = p3d.GeomNode("ground")
            tile.add_geom(geom, state)
            if solid:
                tile.set_into_collide_mask(p3d.CollideMask.all_on())
            root.add_child(tile)
        return root
