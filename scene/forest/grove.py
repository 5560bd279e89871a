"""Keeps each tree at the level of detail that its distance and the budget call for."""

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats, Ints
from lsystem.planting.grid import Grid
from lsystem.planting.spawner import Planting

from ..plants.plant import MESH_LEVELS
from ..world.environment import Environment
from .impostors import Impostors
from .variants import Variants

_IMPOSTOR = MESH_LEVELS
_FADE_SECONDS = 0.45
_RING = 3.0
"""Meters. Trees are drawn ring by ring outward, so that the order seldom changes."""
_USUAL_SIZE = 15.0
"""Meters. Smaller plants have leaves nearly as large, so they keep detail longer than their size says."""
_IN_VIEW = 0.45
"""The cosine from the view's axis within which a tree counts as seen."""
_ALL_AROUND = 1.6
"""How many times the triangles allowed in view may stand all around, where they only cast shadows."""
_LOD_HYSTERESIS = 0.06
"""A tree counts as this much nearer for each level that it already has, so that none flickers between two."""


class Grove:
    """A tree's *detail* runs from 0, the full mesh, to 3, its impostor. In between, two levels share it."""

    def __init__(
        self, environment: Environment, planting: Planting, feet: Floats, variants: Variants
    ) -> None:
        self._quality = environment.quality
        self._planting, self._feet, self._variants = planting, feet, variants
        self._impostors: Impostors | None = None
        self._environment = environment
        self.root = p3d.NodePath("grove")
        self._detail = np.full(len(planting), float(_IMPOSTOR))
        self._shown: dict[int, dict[int, p3d.NodePath]] = {}
        self._growth: dict[int, float] = {}
        self._missing: list[tuple[int, int]] = []
        self.take_in_variants()

    def take_in_variants(self) -> None:
        """After more were added. The trees of the others stay out of the scene."""
        planting, variants = self._planting, self._variants
        self.height = variants.height[planting.variant] * planting.size
        self.crown = variants.crown[planting.variant] * planting.size
        self._size = np.maximum(self.height, 2 * self.crown)
        self._size = np.maximum(self._size, np.sqrt(self._size * _USUAL_SIZE))
        self._reach = self._quality.switches[-1] * float(self._size.max(initial=1)) * 1.2
        self._grid = Grid(planting.position, self._reach / 3)

    def follow(self, eye: Floats, seconds: float) -> None:
        """Move each tree's detail toward what is wanted, as far as it gets in so many seconds."""
        if self._impostors:
            self._impostors.follow(eye)
        wanted = self._choose(eye)
        self._missing, changed = [], []
        for tree in [*wanted, *(self._shown.keys() - wanted.keys())]:
            target, detail = wanted.get(tree, _IMPOSTOR), float(self._detail[tree])
            if detail == target:
                continue
            step = seconds / _FADE_SECONDS * max(abs(target - detail), 1)
            detail = min(max(target, detail - step), detail + step)
            needed = {int(detail), int(np.ceil(detail))} - {_IMPOSTOR}
            variant = int(self._planting.variant[tree])
            if absent := [
                (variant, level) for level in needed if not self._variants.is_ready(variant, level)
            ]:
                self._missing += absent
                continue
            self._detail[tree] = detail
            self._show(tree, needed)
            changed.append(tree)
        if changed:
            self._fade_impostors(changed)
        if not self._missing:
            self._variants.forget_unused()
        self._sort_by_distance(eye)

    def build_some(self) -> bool:
        """Mesh the nearest tree that is waiting. False when none is."""
        if not self._missing:
            return False
        self._variants.node(*self._missing.pop(0))
        return True

    def set_growth(self, tree: int, growth: float) -> None:
        """One tree's own growth. While it is under 1, the tree is a mesh however far it is."""
        self._growth[tree] = growth
        for node in self._shown.get(tree, {}).values():
            node.set_shader_input("tree", (*self._planting.tint[tree], growth))
        if growth >= 1:
            del self._growth[tree]

    def reveal(self, former: "Grove | None") -> None:
        """Take the place of `former`, whose impostors serve until this has its own."""
        self.root.reparent_to(self._environment.plants)
        if former:
            former.root.remove_node()
            if former._impostors:
                former._impostors.set_fades(np.array([*former._shown], np.intp), np.zeros(len(former._shown)))
                self.set_impostors(former._impostors)

    def set_impostors(self, impostors: Impostors) -> None:
        """Without any, far trees are not drawn."""
        if self._impostors:
            self._impostors.root.remove_node()
        self._impostors = impostors
        self._fade_impostors(list(self._shown))
        impostors.root.reparent_to(self._environment.casters)

    def remove(self) -> None:
        self.root.remove_node()
        if self._impostors:
            self._impostors.root.remove_node()

    def _sort_by_distance(self, eye: Floats) -> None:
        """Panda3D draws children in this order, and what near trees hide need not be shaded."""
        trees = list(self._shown)
        rings = np.linalg.norm(self._feet[trees, :2] - eye[:2], axis=1) // _RING
        for tree, ring in zip(trees, rings.astype(int).tolist(), strict=True):
            for node in self._shown[tree].values():
                if node.get_sort() != ring:
                    node.reparent_to(self.root, ring)

    def _fade_impostors(self, trees: list[int]) -> None:
        if self._impostors:
            self._impostors.set_fades(
                np.array(trees, np.intp), np.maximum(self._detail[trees] - _IMPOSTOR, -1)
            )

    def _choose(self, eye: Floats) -> dict[int, int]:
        """The mesh level of each tree that gets one, nearest first."""
        quality = self._quality
        trees = self._grid.near(eye[:2], self._reach)
        trees = trees[self.height[trees] > 0]
        offset = self._feet[trees] - eye
        offset[:, 2] += np.clip(-offset[:, 2], 0, self.height[trees])
        distance = np.linalg.norm(offset, axis=1)
        seen = offset @ self._environment.forward + self._size[trees] > _IN_VIEW * distance
        sizes_away = distance / self._size[trees]
        sizes_away *= 1 - _LOD_HYSTERESIS * (_IMPOSTOR - np.rint(self._detail[trees]))
        # While the impostors are being painted, coarse meshes stand in for the nearer ones in view.
        stretch = 1 if self._impostors else 2
        switches = np.multiply(quality.switches, (1, 1, stretch))
        nearest = np.where(seen, sizes_away, sizes_away * stretch**2).argsort()[: quality.mesh_trees]
        trees, sizes_away, seen = trees[nearest], sizes_away[nearest], seen[nearest]
        cost = np.pad(self._variants.triangles[self._planting.variant[trees]], ((0, 0), (0, 1)))
        # In a dense or heavy forest all switches draw in together, until the triangles fit.
        for closeness in 0.92 ** np.arange(40):
            levels: Ints = (switches * closeness).searchsorted(sizes_away)
            each = cost[np.arange(len(trees)), levels]
            if max(each @ seen, each.sum() / _ALL_AROUND) <= quality.mesh_triangles:
                break
        meshed = levels < _IMPOSTOR
        return dict.fromkeys(self._growth, 1) | dict(
            zip(trees[meshed].tolist(), levels[meshed].tolist(), strict=True)
        )

    def _show(self, tree: int, levels: set[int]) -> None:
        shown, planting = self._shown.setdefault(tree, {}), self._planting
        for level in shown.keys() - levels:
            gone = shown.pop(level)
            gone.node().remove_all_children()
            gone.remove_node()
        for level in levels - shown.keys():
            shown[level] = node = self.root.attach_new_node("tree")
            turn = float(np.degrees(planting.turn[tree]))
            node.set_pos_hpr_scale(tuple(self._feet[tree]), (turn, 0, 0), (planting.size[tree],) * 3)
            node.set_shader_input("tree", (*planting.tint[tree], self._growth.get(tree, 1.0)))
            node.node().add_child(self._variants.node(int(planting.variant[tree]), level).node())
        for level, node in shown.items():
            node.set_shader_input("fade", float(self._detail[tree] - level))
        if not shown:
            del self._shown[tree]
