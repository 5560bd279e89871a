"""The public face of `lsystem`: a species, which is a checked file, and the trees that it grows."""

import operator
import os
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from . import library
from .errors import InputError
from .reading import Document, read_document
from .rewriting.traits import PARAMETERS
from .settings.species import SpeciesSettings
from .shaping.site import Site
from .skeleton import Skeleton
from .turtle.engine import Engine


def load_species(source: str | os.PathLike[str], *, overrides: Iterable[str] = ()) -> "Species":
    """Read a bundled species by name, or a file by path. `overrides` are as for `--set`: `"angle=30"`.

    Raises InputError for a file that cannot be used, and warns with InputWarning of a doubtful one.
    """
    document = read_document(library.find(os.fspath(source), library.SPECIES))
    species = Species(document.with_overrides(list(overrides)))
    for warning in species.warnings:
        warnings.warn(warning, stacklevel=2)
    return species


class Species:
    """Made by `load_species`. Its public parts are `name`, `grow`, `grow_many` and `derive`."""

    def __init__(self, document: Document) -> None:
        if document.is_forest:
            raise InputError(
                document.place(), "this is a forest, and a species is needed; name one of its species"
            )
        self.document = document
        self.settings = settings = document.validate(SpeciesSettings)
        self.name = settings.name or Path(document.file).stem
        self.engine = Engine(settings, document)
        self.warnings = self.engine.warnings

    def __repr__(self) -> str:
        return f"<Species {self.name}>"

    def grow(self, seed: int = 0) -> "Tree":
        """The tree of this seed: the same on every call and in every release."""
        return self.grow_many([seed])[0]

    def grow_many(self, seeds: Iterable[int], *, sites: Iterable[Site] | None = None) -> list["Tree"]:
        """The same trees as `grow` gives, in less time. `sites` has one Site for each seed."""
        seeds = [operator.index(seed) for seed in seeds]
        sites = [Site()] * len(seeds) if sites is None else list(sites)
        return [
            Tree(self, seed, parameters | site.over(self.settings).parameters(), modules, skeleton, site)
            for (seed, parameters, modules, skeleton), site in zip(
                self.engine.grow(seeds), sites, strict=True
            )
        ]

    def parameters(self, seeds: Iterable[int], sites: Iterable[Site] | None = None) -> list[dict[str, float]]:
        """Each tree's `parameters`, without growing it."""
        seeds = [operator.index(seed) for seed in seeds]
        sites = [Site()] * len(seeds) if sites is None else list(sites)
        drawn = self.engine.traits(seeds).settings
        return [
            {name: float(drawn[name][index]) for name in PARAMETERS} | site.over(self.settings).parameters()
            for index, site in enumerate(sites)
        ]

    @property
    def is_bare(self) -> bool:
        """Whether it is only a grammar, with no look of its own, so that `like` would help."""
        return not self.settings.like and not self.settings.model_fields_set & {"bark", "organs", "steps"}

    def derive(self, seed: int = 0, *, most: int | None = None) -> str:
        """The word before draw rules, without spaces; with `most`, only that many modules from its start."""
        return self.engine.spell(operator.index(seed), most)


@dataclass(frozen=True, eq=False)
class Tree:
    """A skeleton, and what grew it. `lsystem.scene.tree_node` makes it visible."""

    species: Species
    seed: int
    parameters: dict[str, float]
    """`angle`, `length`, `width` and the two coefficients, as this tree drew them."""
    modules: int
    """The length of its word, before draw rules."""
    skeleton: Skeleton = field(repr=False)
    site: Site = field(default=Site(), repr=False)
    """As given to `grow_many`. With the species and the seed, it grows this tree again."""

    def check_triangles(self, triangles: int) -> None:
        """Refuse a mesh over the limit, and say how many iterations would fit."""
        self.species.engine.check_triangles(triangles, self.seed)

    def figures(self) -> dict[str, Any]:
        """What `inspect` prints, but for the triangles, which depend on the models."""
        segments = self.skeleton.segments
        start, end = segments.start.astype(np.float64), segments.end.astype(np.float64)
        points = np.concatenate([start, end]) if len(segments) else np.zeros((1, 3))
        return {
            "modules": self.modules,
            "segments": len(segments),
            "length": float(np.linalg.norm(end - start, axis=1).sum()),
            "min": (points.min(axis=0).round(9) + 0.0).tolist(),
            "max": (points.max(axis=0).round(9) + 0.0).tolist(),
            "organs": {symbol: len(organs) for symbol, organs in self.skeleton.organs.items()},
            "parameters": dict(self.parameters),
        }
