"""What a scene or an exporter needs of a tree, whether it was just grown or comes from a bake."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Protocol

import numpy as np

from lsystem import Species, Tree
from lsystem.arrays import Floats
from lsystem.meshing.look import Look, load_look
from lsystem.meshing.mesh import Mesh
from lsystem.meshing.tree_mesh import mesh_tree

from ..panda.models import load_model

MESH_LEVELS = 3
_REACH = 2.5
"""Meters above the foot up to which a trunk is solid."""
_THINNEST_SOLID = 0.06
_MOST_CAPSULES = 8


class Plant(Protocol):
    def meshes(self, level: int, season: float, gain: float = 1) -> list[Mesh]: ...

    def trunk(self) -> Floats:
        """(capsules, 7) the two ends and the radius of each piece that one can bump into."""
        ...


@lru_cache(maxsize=32)
def look_of(species: Species) -> Look:
    return load_look(species.settings, species.document, load_model)


@dataclass(frozen=True)
class GrownPlant:
    tree: Tree

    def meshes(self, level: int, season: float, gain: float = 1) -> list[Mesh]:
        return mesh_tree(
            self.tree.skeleton, look_of(self.tree.species), level, season, gain, self.tree.check_triangles
        )

    def trunk(self) -> Floats:
        segments = self.tree.skeleton.segments
        if not len(segments):
            return np.zeros((0, 7), np.float32)
        thick = segments.width >= max(min(_THINNEST_SOLID, segments.width.max()), segments.width.max() / 3)
        low = segments.start[:, 2] <= segments.start[0, 2] + _REACH
        long = (segments.start != segments.end).any(axis=1)
        rows = np.flatnonzero(thick & low & long)
        rows = rows[segments.distance[rows].argsort(kind="stable")[:_MOST_CAPSULES]]
        return np.column_stack([segments.start[rows], segments.end[rows], segments.width[rows] / 2])
