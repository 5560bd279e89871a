"""Square tiles that are built as the camera comes near, and dropped as it leaves."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import partial

import panda3d.core as p3d

from lsystem.planting.planting import Cell, cells_in

from .streaming import Streamer, View
from .uniforms import set_corner

UNPICKABLE = p3d.CollideMask.all_off()
"""For what a shader puts in place: a game's ray would hit its triangles where nothing is seen."""
_HYSTERESIS = 0.3
"""Sides of a tile. One keeps its level this far past a switch, or it would be rebuilt over and over there."""


class Tiles(ABC):
    """A layer. A tile's vertices count from its corner, so that they stay exact far from the origin."""

    def __init__(self, streamer: Streamer, root: p3d.NodePath, side: float) -> None:
        self.root, self.side = root, side
        self.nodes: dict[Cell, p3d.NodePath] = {}
        """Those in the scene. For the game's thread."""
        self._streamer = streamer
        self._version = 0
        self._built: dict[Cell, tuple[int, int]] = {}
        """The version and the level of each."""
        self._waiting: list[tuple[Cell, int, int]] = []
        self._planned: View | None = None
        self._planned_version = -1

    @abstractmethod
    def reaches(self, view: View) -> Sequence[float]:
        """How far out each level of detail is used."""

    @abstractmethod
    def build(self, cell: Cell, level: int) -> p3d.PandaNode | None:
        """On the background thread."""

    def attached(self, cell: Cell, node: p3d.NodePath) -> None:  # noqa: B027
        """On the game's thread, once a tile is in the scene."""

    def invalidate(self) -> None:
        """Build all again. Each stays until its successor is ready."""
        self._version += 1
        self._streamer.poke()

    def step(self, view: View) -> int:
        if self._planned_version != self._version or view.differs(self._planned, self.side / 6):
            self._planned, self._planned_version = view, self._version
            self._plan_tiles(view)
        waiting = len(self._waiting)
        while self._waiting:
            cell, level, ring = self._waiting.pop()
            self._built[cell] = self._planned_version, level
            node = self.build(cell, level)
            self._streamer.post(partial(self._attach, cell, node, ring))
            if node is not None:  # empty tiles cost next to nothing
                break
        return waiting

    def _plan_tiles(self, view: View) -> None:
        reaches, side = self.reaches(view), self.side
        x, y = view.eye[0] / side, view.eye[1] / side
        slack, reach = _HYSTERESIS * side, reaches[-1] + _HYSTERESIS * side
        box = [view.eye[0] - reach, view.eye[1] - reach], [view.eye[0] + reach, view.eye[1] + reach]
        kept, waiting = {}, []
        for cell in cells_in(side, *box) if reaches[-1] > 0 else ():
            gap = side * math.hypot(
                max(abs(cell[0] + 0.5 - x) - 0.5, 0), max(abs(cell[1] + 0.5 - y) - 0.5, 0)
            )
            level = sum(gap >= each for each in reaches)
            version, built = self._built.get(cell, (-1, len(reaches)))
            if built < level and gap < reaches[built] + slack:
                level = built
            if level < len(reaches):
                kept[cell] = ring = int(2 * gap / side)
                if (version, built) != (self._planned_version, level):
                    waiting.append((gap, (cell, level, ring)))
        self._built = {cell: built for cell, built in self._built.items() if cell in kept}
        self._waiting = [job for _, job in sorted(waiting, reverse=True)]
        self._streamer.post(partial(self._keep, kept))

    def _keep(self, rings: dict[Cell, int]) -> None:
        """Panda3D draws children in the order of their sort, and what near tiles hide need not be shaded."""
        for cell, node in list(self.nodes.items()):
            if cell not in rings:
                self.nodes.pop(cell).remove_node()
            elif node.get_sort() != rings[cell]:
                node.reparent_to(self.root, rings[cell])

    def _attach(self, cell: Cell, node: p3d.PandaNode | None, ring: int) -> None:
        if cell in self.nodes:
            self.nodes.pop(cell).remove_node()
        if node is not None:
            path = self.root.attach_new_node(node, ring)
            path.set_collide_mask(UNPICKABLE)
            self.nodes[cell] = path
            set_corner(path, cell[0] * self.side, cell[1] * self.side)
            self.attached(cell, path)
