"""What a scene or an exporter needs of a tree, whether it was just grown or comes from a bake.

Nothing here touches OpenGL or a scene graph, so any thread may call it.
"""

from abc import ABC, abstractmethod
from functools import lru_cache, partial

from lsystem import InputError, Species, Tree
from lsystem.arrays import Floats
from lsystem.meshing.capsules import capsules_of
from lsystem.meshing.cards import card_meshes, paint_cards
from lsystem.meshing.coverage import covered_area, fit_gain
from lsystem.meshing.detail import MESH_LEVELS
from lsystem.meshing.impostor import Impostor, paint_impostor
from lsystem.meshing.levels import LEVELS, SWITCHES, Levels, Measure, fit_gains
from lsystem.meshing.look import Look, load_look
from lsystem.meshing.mesh import Mesh, bounds, stiffness_of, triangle_count

from ..panda.models import load_model

__all__ = ["LEVELS", "MESH_LEVELS", "SWITCHES", "GrownPlant", "Measure", "Plant", "look_of"]

_SAMPLE_SEED = 0
"""The tree on which a species' levels are fitted. It is always the same, so no tree depends on another."""


class Plant(ABC):
    """Given meshes and a trunk, it works out the rest."""

    @abstractmethod
    def meshes(self, level: int, season: float) -> list[Mesh]:
        """One mesh a material. `level` runs from 0, full detail, to MESH_LEVELS - 1."""

    @abstractmethod
    def trunk(self) -> Floats:
        """(capsules, 7) the two ends and the radius of each piece that one can bump into."""

    def measure(self, season: float) -> Measure:
        levels = [self.meshes(level, season) for level in range(MESH_LEVELS)]
        return Measure(*bounds(levels[0]), tuple(map(triangle_count, levels)), stiffness_of(levels[0]))

    def impostor(self, season: float, size: int) -> Impostor:
        """Pictures `size` pixels square, from three sides."""
        return paint_impostor(self._painted(season), size)

    def cards(self, season: float) -> list[Mesh]:
        """The last of the LEVELS: the impostor as a mesh that needs no shader."""
        make = partial(card_meshes, paint_cards(self._painted(season)))
        return make(fit_gain(make, covered_area(self.meshes(0, season))))

    def _painted(self, season: float) -> list[Mesh]:
        return self.meshes(self.measure(season).painted_level, season)


class GrownPlant(Plant):
    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self._latest: tuple[float, Levels] | None = None

    def meshes(self, level: int, season: float) -> list[Mesh]:
        levels = self._levels(season)
        return levels.meshes(level, self._gains(season)[level]) if level else levels.meshes()

    def trunk(self) -> Floats:
        return capsules_of(self.tree.skeleton.segments, look_of(self.tree.species))

    def measure(self, season: float) -> Measure:
        """Without building any mesh."""
        return self._levels(season).measure

    def cards(self, season: float) -> list[Mesh]:
        return card_meshes(paint_cards(self._painted(season)), self._gains(season)[-1])

    def _levels(self, season: float) -> Levels:
        latest = self._latest  # read once, as another thread may be in another season
        if latest is None or latest[0] != season:
            latest = self._latest = season, _levels_of(self.tree, season)
        return latest[1]

    def _gains(self, season: float) -> tuple[float, ...]:
        return _species_gains(self.tree.species, season)


@lru_cache(maxsize=32)
def look_of(species: Species) -> Look:
    return load_look(species.settings, species.document, load_model)


def _levels_of(tree: Tree, season: float) -> Levels:
    return Levels(tree.skeleton, look_of(tree.species), season, tree.check_triangles)


@lru_cache(maxsize=128)
def _species_gains(species: Species, season: float) -> tuple[float, ...]:
    try:
        sample = _levels_of(species.grow(_SAMPLE_SEED), season)
    except InputError:  # the sample is over a limit that the tree asked for is not
        return (1.0,) * LEVELS
    return fit_gains(sample)
