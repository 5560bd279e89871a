"""Chooses each near tree's level of detail, by its distance and a budget of triangles, and builds it."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from lsystem.arrays import Floats, Ints, select, where
from lsystem.planting.plants import NO_PLANTS, SHARED, Plants, Variant
from lsystem.settings.values import DEFAULT_SEASON

from ..plants.plant import MESH_LEVELS, Plant
from ..world.environment import Environment
from ..world.streaming import View
from .cache import PlantCache
from .dissolves import Dissolves, Pose
from .plan import Plan

_IMPOSTOR = MESH_LEVELS
_RING = 3.0
"""Meters. Trees are drawn ring by ring outward, so that the order seldom changes."""
_USUAL_SIZE = 15.0
"""Meters. Smaller plants have leaves nearly as large, so they keep detail longer than their size says."""
_IN_VIEW = 0.45
"""The cosine from the view's axis within which a tree counts as seen."""
_ALL_AROUND = 1.6
"""How many times the triangles allowed in view may stand all around, where they only cast shadows."""
_MOST_DRAWS = 190
"""Of the meshes that count as seen. A usual lens shows three quarters of them."""
_LOD_HYSTERESIS = 0.9
"""To keep its level, a tree counts as only this share as far, so that none flickers between two."""
_SOON = 16
"""How far down the queue it looks for trees to grow together."""
_MOST_OWN = 40
"""In an endless forest, how many of the nearest trees are grown as their own."""


class _Look(NamedTuple):
    level: int
    season: float
    is_own: bool


class NearTrees:
    """A layer. In an endless forest a tree comes as its shared variant, and `refinement` makes it its own."""

    def __init__(
        self, environment: Environment, plan: Plan, cache: PlantCache, dissolves: Dissolves, season: float
    ) -> None:
        self._streamer, self._quality = environment.streamer, environment.quality
        self._plan, self._cache, self._dissolves = plan, cache, dissolves
        self.season = season
        self.refinement = _Refinement(self)
        self.detail = 1.0
        """Multiplies the distances at which levels switch."""
        self.swaps = 0
        """How often a tree has changed between its shared variant and its own."""
        self._trees = NO_PLANTS
        """Those that are wanted as meshes, the most important first."""
        self._wanted: list[_Look] = []
        self._rings: dict[int, int] = {}
        self._posted: dict[int, _Look] = {}
        self._waiting: list[int] = []
        self._chosen: View | None = None
        self._version = self._chosen_version = 0

    def invalidate(self) -> None:
        self._version += 1
        self._streamer.poke()

    def step(self, view: View) -> int:
        if self._version != self._chosen_version or view.differs(self._chosen, 1.0, 0.15):
            self._chosen, self._chosen_version = view, self._version
            self._choose(view)
        waiting = len(self._waiting)
        while self._waiting and not self._build(self._waiting.pop()):
            pass
        return waiting

    def make_one_own(self) -> int:
        trees = self._trees
        for row in where(trees.seed[:_MOST_OWN] != SHARED).tolist():
            if not self._wanted[row].is_own:
                self._wanted[row] = self._wanted[row]._replace(is_own=True)
                self._build(row)
                return 1
        return 0

    def is_own(self, tree: int) -> bool:
        look = self._posted.get(tree)
        return look is not None and look.is_own

    def worn(self, trees: Plants, row: int, is_own: bool | None = None) -> tuple[Variant, float, float]:
        """The variant that a tree is drawn as, with its turn and its size."""
        if self.is_own(int(trees.id[row])) if is_own is None else is_own:
            return *self._plan.planting.own(trees, row), float(trees.size[row])
        size = float(self._plan.shared_sizes(select(trees, slice(row, row + 1)))[0])
        return self._plan.planting.variants[trees.variant[row]], float(trees.turn[row]), size

    def _build(self, row: int) -> bool:
        """Whether it took any work."""
        trees, look = self._trees, self._wanted[row]
        tree, (variant, turn, size) = int(trees.id[row]), self.worn(trees, row, look.is_own)
        was_ready = self._cache.has_node(variant, look.level, look.season)
        if not was_ready:
            soon = (
                self.worn(trees, each, self._wanted[each].is_own)[0] for each in self._waiting[:-_SOON:-1]
            )
            self._cache.plant(variant, soon)
        node = self._cache.node(variant, look.level, look.season)
        was_own, self._posted[tree] = self.is_own(tree), look
        self.swaps += was_own != look.is_own
        pose = Pose(node, trees.foot[row].copy(), turn, size, trees.tint[row].copy())
        self._streamer.post(partial(self._dissolves.show, tree, pose, self._rings[tree]))
        return not was_ready

    def _choose(self, view: View) -> None:
        plan, eye = self._plan, np.array(view.eye)
        trees = plan.standing(plan.planting.near(eye[:2], self._reach))
        growing = [plan.standing(plan.planting.find(tree)) for tree in self._dissolves.growth]
        rows, levels = self._levels(trees, view)
        trees = select(trees, rows)
        for each in growing:  # a growing tree is a mesh however far it is
            if len(each) and each.id[0] not in trees.id:
                trees, levels = Plants.joined([trees, each]), np.append(levels, 1)
        ids, always_own = trees.id.tolist(), not plan.settings.is_endless
        self._trees = trees
        self._wanted = [
            _Look(level, self.season, always_own or self.is_own(tree))
            for tree, level in zip(ids, levels.tolist(), strict=True)
        ]
        rings = np.hypot(*(trees.foot[:, :2] - eye[:2]).T) // _RING
        self._rings = dict(zip(ids, rings.astype(int).tolist(), strict=True))
        for tree in self._posted.keys() - self._rings.keys():
            del self._posted[tree]
            self._streamer.post(partial(self._dissolves.show, tree, None))
        stale = [row for row, tree in enumerate(ids) if self._posted.get(tree) != self._wanted[row]]
        self._waiting = stale[::-1]
        self._streamer.post(partial(self._dissolves.sort, self._rings))

    def _levels(self, trees: Plants, view: View) -> tuple[Ints, Ints]:
        """The rows that get a mesh, those ahead first, and their levels."""
        quality = self._quality
        radius, height = self._plan.statures(trees)
        size = _apparent_size(radius, height)
        offset = trees.foot - view.eye
        offset[:, 2] += np.clip(-offset[:, 2], 0, height)
        distance = np.linalg.norm(offset, axis=1)
        seen = offset @ view.forward + size > _IN_VIEW * distance
        sizes_away = distance / size
        posted = {tree: look.level for tree, look in self._posted.items()}
        had = np.array([posted.get(tree, _IMPOSTOR) for tree in trees.id.tolist()], np.intp)
        rank = sizes_away * np.where(seen, 1, 1.5) * np.where(had < _IMPOSTOR, _LOD_HYSTERESIS, 1)
        rows = rank.argsort()[: quality.mesh_trees]
        rows = rows[(self._draws[trees.variant[rows]] * seen[rows]).cumsum() <= _MOST_DRAWS]
        sizes_away, seen, had = sizes_away[rows], seen[rows], had[rows]
        cost = self._triangles[trees.variant[rows]] * np.nan_to_num(trees.age[rows, None], nan=1)
        # In a dense or heavy forest, trees switch to simpler meshes sooner, until the triangles fit.
        for closeness in self.detail * 0.92 ** np.arange(40):
            switches = np.multiply(quality.switches, closeness)
            levels: Ints = had.clip(*switches.searchsorted([sizes_away * _LOD_HYSTERESIS, sizes_away]))
            each = cost[np.arange(len(rows)), levels]
            if max(each @ seen, each.sum() / _ALL_AROUND) <= quality.mesh_triangles:
                break
        return rows[levels < _IMPOSTOR], levels[levels < _IMPOSTOR]

    @cached_property
    def _triangles(self) -> Ints:
        """(variants, levels + 1) about what each costs: as much as a typical tree, and 0 as an impostor."""
        counts = self._of_typical(lambda plant: (*plant.measure(DEFAULT_SEASON).triangles[:MESH_LEVELS], 0))
        return counts.reshape(-1, MESH_LEVELS + 1)

    @cached_property
    def _draws(self) -> Ints:
        """(variants,) the draw calls of a typical tree of each, one for each material."""
        return self._of_typical(lambda plant: len(plant.meshes(MESH_LEVELS - 1, DEFAULT_SEASON)))

    def _of_typical(self, count: Callable[[Plant], object]) -> Ints:
        """A row for each variant, counted once for its species."""
        kinds = [each.species for each in self._plan.planting.variants]
        counts = {kind: count(self._plan.sources[kind].typical) for kind in set(kinds)}
        return np.array([counts[kind] for kind in kinds], np.intp)

    @cached_property
    def _reach(self) -> float:
        """No farther than the largest tree can be a mesh, or than holds several times the trees allowed."""
        plan, quality = self._plan, self._quality
        largest = float(_apparent_size(*plan.variant_statures).max(initial=1))
        largest *= max([1.2, *(each.scale for each in plan.settings.place)])
        crowd = plan.settings.clearing + plan.planting.gap * 4 * quality.mesh_trees**0.5
        return min(1.2 * quality.switches[-1] * largest, max(crowd, 4 * largest))


class _Refinement(NamedTuple):
    trees: NearTrees

    def step(self, view: View) -> int:
        return self.trees.make_one_own()


def _apparent_size(radius: Floats, height: Floats) -> Floats:
    size = np.maximum(np.maximum(height, 2 * radius), 1e-3)
    return np.maximum(size, np.sqrt(size * _USUAL_SIZE))
