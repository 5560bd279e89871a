"""Grown plants and their nodes, kept for reuse: the least recently used go first."""

import threading
from collections.abc import Iterable, Sequence
from itertools import islice

import numpy as np
import panda3d.core as p3d
from cachetools import LRUCache

from lsystem.arrays import Floats
from lsystem.meshing.mesh import triangle_count
from lsystem.planting.plants import Variant

from ..plants.plant import Plant
from ..plants.sources import TreeSource
from ..world.environment import Environment

_GROWN_TOGETHER = 8
_KEPT_PLANTS = 320
_KEPT_TRIANGLES = 1_500_000
"""Of nodes. One that is dropped while in the scene stays there."""


class PlantCache:
    """Only the background thread makes nodes. Any thread may ask for a plant."""

    def __init__(
        self, sources: Sequence[TreeSource], environment: Environment, is_solid: bool = False
    ) -> None:
        self._sources, self._environment, self._is_solid = sources, environment, is_solid
        self._lock = threading.Lock()
        self._plants = LRUCache[Variant, Plant](_KEPT_PLANTS)
        self._trunks = LRUCache[Variant, Floats](8 * _KEPT_PLANTS)
        self._nodes = LRUCache[tuple[Variant, int, float], tuple[p3d.PandaNode, int]](
            _KEPT_TRIANGLES, getsizeof=lambda entry: min(entry[1], _KEPT_TRIANGLES)
        )
        self.grown = 0
        """How many plants have been grown so far."""

    def plant(self, variant: Variant, soon: Iterable[Variant] = ()) -> Plant:
        """If it must be grown, some of its species that are needed `soon` grow with it, which is faster."""
        with self._lock:
            if variant in self._plants:
                return self._plants[variant]
        others = (each for each in soon if each.species == variant.species and each not in self._plants)
        batch = list(dict.fromkeys([variant, *islice(others, _GROWN_TOGETHER - 1)]))
        plants = self._sources[variant.species].plants(
            [each.seed for each in batch], [each.site for each in batch]
        )
        with self._lock:
            self._plants.update(zip(batch, plants, strict=True))
        for each in batch if self._is_solid else ():  # spares the game's thread
            self.trunk(each)
        self.grown += len(batch)
        return plants[0]

    def trunk(self, variant: Variant) -> Floats | None:
        """As `Plant.trunk`, or None if it has not been grown yet."""
        with self._lock:
            trunk, plant = self._trunks.get(variant), self._plants.get(variant)
        if trunk is None and plant is not None:
            trunk = np.asarray(plant.trunk(), float)
            with self._lock:
                self._trunks[variant] = trunk
        return trunk

    def has_node(self, variant: Variant, level: int, season: float) -> bool:
        return (variant, level, season) in self._nodes

    def node(self, variant: Variant, level: int, season: float) -> p3d.PandaNode:
        """Shared: instance it."""
        key = variant, level, season
        if key not in self._nodes:
            meshes = self.plant(variant).meshes(level, season)
            self._nodes[key] = (
                self._environment.plant_node(meshes, "PLACED").node(),
                triangle_count(meshes) + 100,
            )
        return self._nodes[key][0]
