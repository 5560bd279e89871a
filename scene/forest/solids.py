"""What can be bumped into near the camera: trunks, logs and rocks as capsules, and our own ground."""

import math
import time
from collections.abc import Callable, Hashable, Iterator
from functools import partial

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats
from lsystem.planting.planting import Cell, cells_in
from lsystem.planting.plants import Plants

from ..panda.geoms import make_geom
from ..plants.nodes import trunk_node
from ..world.ground import grid_triangles
from .cache import PlantCache
from .near_trees import NearTrees
from .plan import Plan

TREE_TAG = "lindenwood-tree"
"""On a trunk's CollisionNode: its tree's id."""
_REACH, _UNDERGROWTH_REACH = 48.0, 22.0
_MOST_TREES = 200
_AT_ONCE = 10.0
"""Meters within which solids are there in the same frame, so that nobody falls through after a jump."""
_GROUND_TILE = 12
THINNEST = 0.05
"""Meters of radius. Thinner stems of undergrowth give way."""
_SECONDS_A_FRAME, _LOOK_AGAIN = 0.001, 0.3

_Job = tuple[float, Hashable, Callable[[], p3d.PandaNode | None]]
"""A solid's distance, its key, and what makes it."""


class Capsules:
    """(n, 7) those of `Plant.trunk`, turned and scaled but counting from the plant's foot."""

    def __init__(self, plan: Plan, cache: PlantCache, near: NearTrees) -> None:
        self._plan, self._cache, self._near = plan, cache, near

    def of_tree(self, trees: Plants, row: int) -> Floats:
        """As it is drawn, and none until it has been grown."""
        variant, turn, size = self._near.worn(trees, row)
        return _posed(self._cache.trunk(variant), turn, size, trees.slope[row])

    def of_undergrowth(self, plants: Plants, row: int) -> Floats:
        trunk = self._cache.trunk(self._plan.undergrowth.variants[plants.variant[row]])
        capsules = _posed(trunk, plants.turn[row], plants.size[row], plants.slope[row])
        return capsules[capsules[:, 6] >= THINNEST]

    def around(self, point: Floats, reach: float) -> Floats:
        """Those of all plants whose foot is within `reach` of an (x, y), in the forest's space."""
        plan, found = self._plan, [np.zeros((0, 7))]
        trees = plan.standing(plan.planting.near(point, reach))
        for plants, of in ((trees, self.of_tree), (plan.undergrowth.near(point, reach), self.of_undergrowth)):
            found += [of(plants, row) + np.r_[foot, foot, 0] for row, foot in enumerate(plants.foot)]
        return np.concatenate(found)


class Solids:
    """Collision nodes, made on the game's thread a few in each frame."""

    def __init__(self, parent: p3d.NodePath, plan: Plan, cache: PlantCache, near: NearTrees) -> None:
        self._root = parent.attach_new_node("solids")
        self._root.hide()
        self._plan, self._cache, self._near = plan, cache, near
        self._capsules = Capsules(plan, cache, near)
        self._nodes: dict[Hashable, p3d.NodePath] = {}
        self._waiting: list[_Job] = []
        self._center, self._changes, self._planned = (math.inf, math.inf), -1, -math.inf
        if plan.model is not None:
            plan.model.set_collide_mask(p3d.CollideMask.all_on())

    def follow(self, eye: tuple[float, ...], now: float, everything: bool = False) -> None:
        changes = self._cache.grown + self._near.swaps
        has_news = self._changes != changes and abs(now - self._planned) > _LOOK_AGAIN
        if everything or has_news or math.dist(eye[:2], self._center) > 3:
            self._center, self._changes, self._planned = (eye[0], eye[1]), changes, now
            jobs = list(self._jobs(np.array(self._center)))
            self._waiting = sorted(
                (job for job in jobs if job[1] not in self._nodes), key=lambda job: -job[0]
            )
            for key in self._nodes.keys() - {key for _, key, _ in jobs}:
                self._nodes.pop(key).remove_node()
        deadline = math.inf if everything else time.perf_counter() + _SECONDS_A_FRAME
        while self._waiting and (self._waiting[-1][0] < _AT_ONCE or time.perf_counter() < deadline):
            _, key, make = self._waiting.pop()
            if (node := make()) is not None:
                self._nodes[key] = self._root.attach_new_node(node)

    def fell(self, tree: int) -> None:
        keys = {(tree, False), (tree, True)}
        self._waiting = [job for job in self._waiting if job[1] not in keys]
        for key in keys & self._nodes.keys():
            self._nodes.pop(key).remove_node()

    def _jobs(self, center: Floats) -> Iterator[_Job]:
        plan = self._plan
        trees = plan.standing(plan.planting.near(center, _REACH))
        away = np.hypot(*(trees.foot[:_MOST_TREES, :2] - center).T).tolist()
        for row, (tree, distance) in enumerate(zip(trees.id.tolist(), away, strict=False)):
            yield (
                distance,
                (tree, self._near.is_own(tree)),
                partial(self._solid, trees, row, self._capsules.of_tree),
            )
        plants = plan.undergrowth.near(center, _UNDERGROWTH_REACH)
        for row, foot in enumerate(plants.foot.tolist()):
            yield (
                math.dist(foot[:2], center),
                tuple(foot),
                partial(self._solid, plants, row, self._capsules.of_undergrowth),
            )
        for cell in () if plan.land.surface else cells_in(_GROUND_TILE, center - _REACH, center + _REACH):
            middle = (cell[0] + 0.5) * _GROUND_TILE, (cell[1] + 0.5) * _GROUND_TILE
            yield math.dist(middle, center) - _GROUND_TILE / 2, ("ground", cell), partial(self._ground, cell)

    def _solid(self, plants: Plants, row: int, of: Callable[[Plants, int], Floats]) -> p3d.PandaNode | None:
        if not len(capsules := of(plants, row)):
            return None
        node = trunk_node(capsules)
        node.set_transform(p3d.TransformState.make_pos(p3d.Vec3(*plants.foot[row])))
        if plants.id[row] >= 0:
            node.set_tag(TREE_TAG, str(plants.id[row]))
        return node

    def _ground(self, cell: Cell) -> p3d.PandaNode:
        """The same triangles as are drawn near the camera."""
        x, y = np.dstack(np.meshgrid(*[np.arange(_GROUND_TILE + 1.0)] * 2)).reshape(-1, 2).T
        corner = np.array(cell) * _GROUND_TILE
        z = self._plan.land.height(corner[0] + x, corner[1] + y)
        triangles = grid_triangles(_GROUND_TILE)
        triangles = triangles[np.isfinite(z[triangles]).all(axis=1)]
        node = p3d.GeomNode("ground")
        node.add_geom(
            make_geom(triangles, vertex=np.nan_to_num(np.column_stack([x, y, z])).astype(np.float32))
        )
        node.set_into_collide_mask(p3d.CollideMask.all_on())
        node.set_transform(p3d.TransformState.make_pos(p3d.Vec3(corner[0], corner[1], 0)))
        return node


def _posed(trunk: Floats | None, turn: float, size: float, slope: Floats) -> Floats:
    capsules = np.zeros((0, 7)) if trunk is None else trunk * size
    for end in (capsules[:, :3], capsules[:, 3:6]):
        flat = (end[:, 0] + 1j * end[:, 1]) * np.exp(1j * turn)
        end[:, 0], end[:, 1] = flat.real, flat.imag
        end[:, 2] += end[:, :2] @ slope
    return capsules
