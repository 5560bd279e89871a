"""All far trees, as crossed cards: one atlas, and one Geom for each cell of the forest."""

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats, Ints, where
from lsystem.meshing.impostor import VIEWS, Impostor
from lsystem.planting.grid import Grid
from lsystem.planting.spawner import Planting

from ..panda.geoms import fix_bounds, make_geom, quad_triangles
from ..panda.textures import blank_texture
from ..world.environment import Environment
from ..world.materials import in_order
from ..world.shadows import CASTER

_CELL = 128.0
_ATLAS_SIDE = 4096
_CORNERS = 4 * len(VIEWS)
_FADE_ARRAY = 5


class Atlas:
    """The pictures of every variant."""

    def __init__(self, variants: int, largest_tile: int) -> None:
        self._columns = max(int(np.ceil(np.sqrt(variants * len(VIEWS)))), 1)
        self.tile = min(largest_tile, _ATLAS_SIDE // self._columns // 16 * 16)
        side = self._columns * self.tile
        self.colors, self.light = blank_texture("far", side), blank_texture("lit", side)
        self.corners = np.zeros((variants, _CORNERS, 3), np.float32)
        row, column = np.divmod(np.arange(variants * len(VIEWS)), self._columns)
        square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
        self.uvs = ((np.column_stack([column, row])[:, None] + square) / self._columns).reshape(
            variants, _CORNERS, 2
        )

    def put(self, variant: int, impostor: Impostor) -> None:
        self.corners[variant] = impostor.corners.reshape(-1, 3)
        for texture, views in ((self.colors, impostor.colors), (self.light, impostor.light)):
            tiles = np.asarray(memoryview(texture.modify_ram_image()))  # type: ignore[arg-type]
            tiles = tiles.reshape(self._columns, self.tile, self._columns, self.tile, 4)
            for index, view in enumerate(views, variant * len(VIEWS)):
                tiles[index // self._columns, :, index % self._columns] = view[..., [2, 1, 0, 3]]


class Impostors:
    def __init__(self, environment: Environment, planting: Planting, feet: Floats, atlas: Atlas) -> None:
        self._planting, self._feet, self._atlas = planting, feet, atlas
        materials = environment.materials
        shader = materials.shader("impostor", taps=0)
        self.root = p3d.NodePath("impostors")
        self.root.set_state(
            materials.state(shader, cutout=True, two_sided=True, colors=atlas.colors, lighting=atlas.light)
        )
        self.root.set_tag(CASTER, "impostor")
        self.root.set_attrib(in_order("impostors"))
        self._cells: dict[int, p3d.GeomNode] = {}
        self._reach = environment.quality.view_distance
        self._members = Grid(planting.position, _CELL).cells()
        self._boxes = np.zeros((len(self._members), 2, 2))
        """(cells, 2, 2) the least and the greatest x and y of each."""
        self._shown: list[int] = []
        self._cell_of, self._row_of = np.zeros((2, len(planting)), np.intp)
        for cell, trees in enumerate(self._members):
            self._cell_of[trees], self._row_of[trees] = cell, np.arange(len(trees))
            self._boxes[cell] = self._feet[trees, :2].min(axis=0), self._feet[trees, :2].max(axis=0)

    def follow(self, eye: Floats) -> None:
        """Keep only those cells in the scene that the haze does not hide, nearest first."""
        nearest = eye[:2].clip(self._boxes[:, 0], self._boxes[:, 1])
        distance = np.linalg.norm(nearest - eye[:2], axis=1)
        shown = sorted(where(distance < self._reach).tolist(), key=lambda cell: distance[cell] // _CELL)
        if shown != self._shown:
            self._shown = shown
            self.root.node().remove_all_children()
            for cell in shown:
                self.root.node().add_child(self._cell(cell))

    def set_fades(self, trees: Ints, fades: Floats) -> None:
        """0 shows a tree's cards whole, and -1 not at all."""
        for cell in np.unique(self._cell_of[trees]):
            own = self._cell_of[trees] == cell
            array = self._cell(int(cell)).modify_geom(0).modify_vertex_data().modify_array(_FADE_ARRAY)
            rows = np.frombuffer(memoryview(array).cast("B"), np.float32)  # type: ignore[arg-type]
            rows = rows.reshape(-1, _CORNERS)
            rows[self._row_of[trees[own]]] = fades[own, None]

    def _cell(self, cell: int) -> p3d.GeomNode:
        if cell not in self._cells:
            self._cells[cell] = self._cards(self._members[cell])
        return self._cells[cell]

    def _cards(self, trees: Ints) -> p3d.GeomNode:
        planting, count = self._planting, len(trees)
        corners = self._atlas.corners[planting.variant[trees]] * planting.size[trees, None, None]
        flat = (corners[..., 0] + 1j * corners[..., 1]) * np.exp(1j * planting.turn[trees, None])
        points = (np.dstack([flat.real, flat.imag, corners[..., 2]]) + self._feet[trees, None]).reshape(-1, 3)
        pose = np.empty((count, _CORNERS, 3), np.float32)
        pose[..., 0], pose[..., 2] = planting.turn[trees, None], np.arange(_CORNERS) // 4
        pose[..., 1] = np.maximum(corners[..., 2].max(axis=1, keepdims=True), 1e-3)
        color = np.column_stack([planting.tint[trees] * 255, np.full(count, 255)]).astype(np.uint8)
        node = p3d.GeomNode("cell")
        node.add_geom(
            make_geom(
                quad_triangles(count * len(VIEWS)),
                vertex=points.astype(np.float32),
                texcoord=self._atlas.uvs[planting.variant[trees]].reshape(-1, 2).astype(np.float32),
                color=color.repeat(_CORNERS, axis=0),
                foot=self._feet[trees].astype(np.float32).repeat(_CORNERS, axis=0),
                pose=pose.reshape(-1, 3),
                level_fade=np.zeros((len(points), 1), np.float32),
            )
        )
        sway = 0.2 * pose[..., 1].max()
        fix_bounds(node, points.min(axis=0) - sway, points.max(axis=0) + sway)
        return node
