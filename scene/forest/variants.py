"""The trees that a forest has grown, and their nodes at each level of detail."""

from collections import OrderedDict
from collections.abc import Iterator, Sequence

import numpy as np
import panda3d.core as p3d

from lsystem.meshing.detail import TRIANGLE_SHARES
from lsystem.meshing.mesh import bounds, triangle_count

from ..plants.plant import Plant
from ..plants.sources import TreeSource
from ..world.environment import Environment

_GROWN_TOGETHER = 12
_KEPT_TRIANGLES = 2_500_000
"""Nodes are kept for reuse up to this many triangles: about 200 MB."""


def grow_variants(
    sources: list[TreeSource], variants: list[tuple[int, int]], wanted: Sequence[int]
) -> Iterator[tuple[int, Plant]]:
    """The plants for these places in `variants`, species by species."""
    for index, tree_source in enumerate(sources):
        own = [variant for variant in wanted if variants[variant][0] == index]
        for start in range(0, len(own), _GROWN_TOGETHER):
            together = own[start : start + _GROWN_TOGETHER]
            yield from zip(
                together, tree_source.plants([variants[each][1] for each in together]), strict=True
            )


class Variants:
    """In one season."""

    def __init__(self, count: int, environment: Environment, season: float) -> None:
        self._environment = environment
        self.season = season
        self.plants: dict[int, Plant] = {}
        self.height, self.crown = np.zeros((2, count))
        """Meters, and 0 until it is added; `crown` is a radius."""
        self.triangles = np.zeros((count, len(TRIANGLE_SHARES)))
        """At most, at each level."""
        self._nodes: OrderedDict[tuple[int, int], p3d.NodePath] = OrderedDict()

    def in_season(self, season: float) -> "Variants":
        """The same plants. Until each is added again, its measures are those of this season."""
        other = Variants(len(self.height), self._environment, season)
        other.plants = self.plants
        other.height, other.crown, other.triangles = (
            self.height.copy(),
            self.crown.copy(),
            self.triangles.copy(),
        )
        return other

    def add(self, variant: int, plant: Plant) -> None:
        meshes = plant.meshes(0, self.season)
        self.plants[variant] = plant
        low, high = bounds(meshes)
        self.height[variant], self.crown[variant] = max(high[2], 1e-3), (high - low)[:2].mean() * 0.4
        self.triangles[variant] = triangle_count(meshes) * np.array(TRIANGLE_SHARES)

    def is_ready(self, variant: int, level: int) -> bool:
        return (variant, level) in self._nodes

    def node(self, variant: int, level: int) -> p3d.NodePath:
        """Shared: instance it."""
        key = variant, level
        if key not in self._nodes:
            self._nodes[key] = self._environment.plant_node(self.plants[variant].meshes(level, self.season))
        self._nodes.move_to_end(key)
        return self._nodes[key]

    def forget_unused(self) -> None:
        """Oldest first, until the rest are few enough."""
        kept = sum(self.triangles[key] for key in self._nodes)
        for key in list(self._nodes):
            if kept <= _KEPT_TRIANGLES:
                break
            if not self._nodes[key].node().get_num_parents():
                kept -= self.triangles[key]
                del self._nodes[key]
