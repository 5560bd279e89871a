"""What a forest can plant: a species, or a baked tree."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from lsystem import InputWarning, Species
from lsystem.errors import Place
from lsystem.reading import read_document
from lsystem.rewriting.traits import PARAMETERS
from lsystem.settings.look import Backdrop

from .baked import BakedPlant, read_bake
from .plant import GrownPlant, Plant, look_of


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

    def plants(self, seeds: Sequence[int]) -> list[Plant]: ...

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

    def plants(self, seeds: Sequence[int]) -> list[Plant]:
        look_of(self.species)  # a missing texture is reported before the wait, not after
        return [GrownPlant(tree) for tree in self.species.grow_many(seeds)]

    def parameters(self, seeds: Sequence[int]) -> list[dict[str, float]]:
        drawn = self.species.engine.traits(seeds).settings
        return [{name: float(drawn[name][index]) for name in PARAMETERS} for index in range(len(seeds))]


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

    def plants(self, seeds: Sequence[int]) -> list[Plant]:
        return [self.plant] * len(seeds)

    def parameters(self, seeds: Sequence[int]) -> list[dict[str, float]]:
        return [self.plant.recipe.figures.get("parameters", {})] * len(seeds)


def load_source(path: Path, overrides: Sequence[str] = ()) -> TreeSource:
    if path.suffix.lower() == ".bam":
        advice = "does not change a baked tree; `lindenwood inspect` tells how to grow it again"
        unused = [InputWarning(Place(str(path)), f"--set {override} {advice}") for override in overrides]
        return BakedSource(read_bake(path), unused)
    return SpeciesSource(Species(read_document(path).with_overrides(overrides)))
