"""Grown plants and their nodes, kept for reuse: the least recently used go first."""

import threading
from collections.abc import Sequence

import numpy as np
import panda3d.core as p3d
from cachetools import LRUCache

from lsystem.arrays import Floats
from lsystem.meshing.mesh import triangle_count
from lsystem.planting.plants import Variant

from ..plants.plant import Plant
from ..plants.sources import TreeSource
from ..world.environment import Environment

_KEPT_PLANTS = 320
_KEPT_TRIANGLES = 1_500_000
"""Of nodes. One that is dropped while in the scene stays there."""


class PlantCache:
    """Only the background thread makes nodes. Any thread may ask for a plant."""

    def __init__(self, sources: Sequence[TreeSource], environment: Environment) -> None:
        self._sources, self._environment = sources, environment
        self._lock = threading.Lock()
        self._plants = LRUCache[Variant, Plant](_KEPT_PLANTS)
        self._trunks = LRUCache[Variant, Floats](8 * _KEPT_PLANTS)
        self._nodes = LRUCache[tuple[Variant, int, float], tuple[p3d.PandaNode, int]](
            _KEPT_TRIANGLES, getsizeof=lambda entry: min(entry[1], _KEPT_TRIANGLES)
        )
        self.grown = 0
        """How many plants have been grown so far."""

    def plant(self, variant: Variant) -> Plant:
        with self._lock:
            plant = self._plants.get(variant)
        if plant is None:
            [plant] = self._sources[variant.species].plants([variant.seed], [variant.site])
            trunk = np.asarray(plant.trunk(), float)
            with self._lock:
                self._plants[variant], self._trunks[variant] = plant, trunk
                self.grown += 1
        return plant

    def trunk(self, variant: Variant) -> Floats | None:
        """As `Plant.trunk`, or None if it has not been grown yet."""
        with self._lock:
            return self._trunks.get(variant)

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
