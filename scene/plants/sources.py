"""What a forest can plant: a species, or a baked tree."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Protocol

import numpy as np

from lsystem import InputWarning, Site, Species, Tree
from lsystem.arrays import Floats
from lsystem.errors import Place
from lsystem.library import is_bake
from lsystem.reading import read_document
from lsystem.settings.look import Backdrop
from lsystem.settings.values import DEFAULT_SEASON

from .baked import BakedPlant, read_bake
from .plant import GrownPlant, Plant, look_of

_SMALLEST = 0.01


class TreeSource(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def backdrop(self) -> Backdrop | None: ...

    @property
    def warnings(self) -> list[InputWarning]: ...

    @property
    def varies(self) -> bool:
        """Whether another seed gives another plant."""
        ...

    @property
    def typical(self) -> Plant:
        """That of seed 0, alone in a field."""
        ...

    @property
    def stature(self) -> tuple[float, float]:
        """Its crown's radius and its height."""
        ...

    def plants(self, seeds: Sequence[int], sites: Sequence[Site] | None = None) -> list[Plant]: ...

    def parameters(self, seeds: Sequence[int]) -> list[dict[str, float]]:
        """As `Tree.parameters`, without growing anything."""
        ...


@dataclass(frozen=True)
class SpeciesSource:
    species: Species
    varies = True

    @property
    def name(self) -> str:
        return self.species.name

    @property
    def backdrop(self) -> Backdrop | None:
        return self.species.settings.backdrop

    @property
    def warnings(self) -> list[InputWarning]:
        return self.species.warnings

    @cached_property
    def typical(self) -> Plant:
        look_of(self.species)
        return GrownPlant(self._typical_tree)

    @cached_property
    def stature(self) -> tuple[float, float]:
        """From the skeleton alone, which a later release grows the same, since plantings depend on it."""
        skeleton = self._typical_tree.skeleton
        organs = list(skeleton.organs.values())
        points = [skeleton.segments.end, skeleton.corners.position, *(each.position for each in organs)]
        margins = [
            skeleton.segments.width / 2,
            np.zeros(len(skeleton.corners)),
            *(each.size / 2 for each in organs),
        ]
        return _stature(np.concatenate(points), np.concatenate(margins))

    def plants(self, seeds: Sequence[int], sites: Sequence[Site] | None = None) -> list[Plant]:
        look_of(self.species)  # a missing texture is reported before the wait, not after
        return [GrownPlant(tree) for tree in self.species.grow_many(seeds, sites=sites)]

    def parameters(self, seeds: Sequence[int]) -> list[dict[str, float]]:
        return self.species.parameters(seeds)

    @cached_property
    def _typical_tree(self) -> Tree:
        return self.species.grow(0)


@dataclass(frozen=True)
class BakedSource:
    plant: BakedPlant
    warnings: list[InputWarning]
    varies = False

    @property
    def name(self) -> str:
        return self.plant.recipe.name

    @property
    def backdrop(self) -> Backdrop | None:
        return self.plant.recipe.backdrop

    @property
    def typical(self) -> Plant:
        return self.plant

    @cached_property
    def stature(self) -> tuple[float, float]:
        points = np.concatenate(
            [np.zeros((0, 3)), *(mesh.positions for mesh in self.plant.meshes(0, DEFAULT_SEASON))]
        )
        return _stature(points, np.zeros(len(points)))

    def plants(self, seeds: Sequence[int], sites: Sequence[Site] | None = None) -> list[Plant]:
        return [self.plant] * len(seeds)

    def parameters(self, seeds: Sequence[int]) -> list[dict[str, float]]:
        return [self.plant.recipe.figures.get("parameters", {})] * len(seeds)


def _stature(points: Floats, margins: Floats) -> tuple[float, float]:
    if not len(points):
        return _SMALLEST, _SMALLEST
    radius = np.quantile(np.hypot(points[:, 0], points[:, 1]) + margins, 0.88)
    return max(round(float(radius), 2), _SMALLEST), max(
        round(float((points[:, 2] + margins).max()), 2), _SMALLEST
    )


def load_source(path: Path, overrides: Sequence[str] = ()) -> TreeSource:
    if is_bake(path):
        advice = "does not change a baked tree; `lindenwood inspect` tells how to grow it again"
        unused = [InputWarning(Place(str(path)), f"--set {override} {advice}") for override in overrides]
        return BakedSource(read_bake(path), unused)
    return SpeciesSource(Species(read_document(path).with_overrides(overrides)))
