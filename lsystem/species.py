"""The public face of `lsystem`: a species, which is a checked file, and the trees that it grows."""

import operator
import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from . import library
from .errors import InputError, InputWarning, Place
from .meshing.models import READERS, model_triangles
from .reading import Document, read_document
from .rewriting.traits import PARAMETERS
from .settings import spelling
from .settings.look import Organ, Step
from .settings.species import SpeciesSettings
from .shaping.habit import Habit
from .shaping.like import Like, adjusted_organs, borrowed_look, organ_changes, suitable_iterations
from .shaping.site import Site
from .skeleton import Skeleton
from .turtle.engine import Engine

_BENT_CARD_TRIANGLES = 24
_UNREAD_TRIANGLES = 300
"""A guess for an .egg or a .bam, which only Panda3D reads."""


def load_species(source: str | os.PathLike[str], *, overrides: Iterable[str] = ()) -> "Species":
    """Read a bundled species by name, or a file by path. `overrides` are as for `--set`: `"angle=30"`.

    Raises InputError for a file that cannot be used, and warns with InputWarning of a doubtful one.
    """
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            Place("source"), f"{spelling.shown(source)} is not a name or a path; use one as text"
        )
    changes = _listed("overrides", overrides, '["angle=30"]', str)
    document = read_document(library.find(os.fspath(source), library.SPECIES))
    species = Species(document.with_overrides(changes))
    for warning in species.warnings:
        warnings.warn(warning, stacklevel=2)
    return species


class Species:
    """Made by `load_species`. Its public parts are `name`, `grow`, `grow_many` and `derive`."""

    def __init__(self, document: Document, _templates: tuple[Path, ...] = ()) -> None:
        if document.is_forest:
            raise InputError(
                document.place(), "this is a forest, and a species is needed; name one of its species"
            )
        self.document = document
        template = _template_of(document, _templates)
        # An organ with no look of its own adjusts the template's. A stand-in lets it pass the schema.
        adjusted = adjusted_organs(document.data, template.settings) if template else []
        if adjusted:
            document = document.with_defaults({"organs": {symbol: {"sprite": "-"} for symbol in adjusted}})
        settings = document.validate(SpeciesSettings)
        self.settings: SpeciesSettings = settings
        """With `like`, they include the template's look and the chosen iterations."""
        self.name = settings.name or Path(document.file).stem
        self.habit = Habit(settings, document, model_triangles)
        self.engine = Engine(settings, document, self.habit.inside)
        self.warnings = self.engine.warnings
        self.warnings[:0] = document.warnings
        self._as_written, self._like = self.engine, None
        if template:
            self._like = self._dress_like(template, adjusted)
            self.settings = self._like.settings

    def _dress_like(self, template: "Species", adjusted: list[str]) -> Like:
        document, settings = self.document, self.settings

        def engine_for(iterations: int) -> Engine:
            return Engine(settings.model_copy(update={"iterations": iterations}), document, self.habit.inside)

        stated = {key for key in settings.model_fields_set if document.states(key)}
        if "iterations" not in stated:
            self.engine = engine_for(suitable_iterations(engine_for))
        written = {module.symbol for rule in self.engine.grammar.all_rules for module in rule.successor}
        placed = written - set(adjusted)
        if changes := organ_changes(settings, placed, adjusted, template.settings, document):
            template = Species(template.document.with_values({"organs": changes}, document.file))
        self._template = template
        self.warnings += self._doubts_of_like(template, placed, stated)
        look = borrowed_look(template.settings, template.document)
        return Like(
            self.engine.settings,
            stated,
            placed,
            look,
            document.place("like"),
            partial(_triangles_of, document),
        )

    def _doubts_of_like(self, template: "Species", placed: set[str], stated: set[str]) -> list[InputWarning]:
        """Where `like` does less than it seems to."""
        like, place = self.settings.like, self.document.place("like")
        if template.is_bare:
            return [InputWarning(place, f"{like} has no bark or leaves to give; name a species such as oak")]
        if place.file.startswith("--set") and "bark" in stated and placed & self.settings.organs.keys():
            text = f"{self.name} keeps its own bark and organs, and takes only the form of {like}"
            return [InputWarning(place, f"{text}; like is meant for a bare grammar")]
        return []

    def __repr__(self) -> str:
        return f"<Species {self.name}>"

    def grow(self, seed: int = 0) -> "Tree":
        """The tree of this seed: the same on every call and in every release."""
        return self.grow_many([seed])[0]

    def grow_many(self, seeds: Iterable[int], *, sites: Iterable[Site] | None = None) -> list["Tree"]:
        """The same trees as `grow` gives, in less time. `sites` has one Site for each seed."""
        seeds, sites = _seeds_and_sites(seeds, sites)
        engine, settled = self.engine, [site.over(self.settings) for site in sites]
        grown = engine.grow(seeds, settled)
        if self._like:
            for index, (own, model) in enumerate(zip(grown, self._template.grow_many(seeds), strict=True)):
                height = self.habit.height(own.seed)
                grown[index] = own._replace(
                    skeleton=self._like.dressed(own.skeleton, model.skeleton, height, own.seed)
                )
        # Dressing overrides whatever shape the rules found for themselves.
        shaped = partial(
            self.habit.shaped,
            is_dressed=bool(self._like),
            senses_light=engine.senses_light and not self._like,
            asks_inside=engine.asks_inside and not self._like,
        )
        return [
            Tree(self, seed, drawn | site.parameters(), modules, shaped(skeleton, seed, site), given)
            for (seed, drawn, modules, skeleton), site, given in zip(grown, settled, sites, strict=True)
        ]

    def parameters(self, seeds: Iterable[int], sites: Iterable[Site] | None = None) -> list[dict[str, float]]:
        """Each tree's `parameters`, without growing it."""
        seeds, sites = _seeds_and_sites(seeds, sites)
        drawn = self.engine.traits(seeds).settings
        return [
            {name: float(drawn[name][index]) for name in PARAMETERS} | site.over(self.settings).parameters()
            for index, site in enumerate(sites)
        ]

    @property
    def is_bare(self) -> bool:
        """Whether it is only a grammar, with no look of its own, so that `like` would help."""
        return not self._like and not self.settings.model_fields_set & {"bark", "organs", "steps"}

    def derive(self, seed: int = 0, *, most: int | None = None) -> str:
        """The word before draw rules, without spaces; with `most`, only that many modules from its start."""
        if most is not None and (most := _whole("most", most)) < 0:
            raise InputError(Place("most"), f"{most} is not a count of modules; use 0 or more")
        return self._as_written.spell(_whole("seed", seed), most, Site().over(self.settings))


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
        self.species.engine.check_triangles(triangles, self.seed, self.site.over(self.species.settings))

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


def _template_of(document: Document, passed: tuple[Path, ...]) -> Species | None:
    """The species that `like` names. `passed` are the files that `like` has led through to this one."""
    name, place = document.data.get("like"), document.place("like")
    if not isinstance(name, str) or name.lower() in ("", "none"):
        return None
    path = library.find_setting(name, library.SPECIES, document, "like")
    if path.resolve() in passed:
        raise InputError(place, f"{name} is in the end like itself; name a species with a look of its own")
    if library.is_bake(path) or (file := read_document(path)).is_forest:
        raise InputError(place, f"{name} is not a species; name one, such as oak")
    return Species(file, (*passed, path.resolve()))


def _whole(name: str, value: Any) -> int:
    """Any integer, NumPy's too, or what a file may write for one."""
    try:
        return operator.index(value) if hasattr(value, "__index__") else spelling.whole_number(value)
    except ValueError as error:
        raise InputError(Place(name), str(error)) from None
    except TypeError:  # an array
        raise InputError(Place(name), f"{spelling.shown(value)} is not a whole number; give one") from None


def _listed(name: str, values: Any, example: str, kind: type = object) -> list[Any]:
    if isinstance(values, str | bytes | Mapping) or not np.iterable(values):
        raise InputError(Place(name), f"{spelling.shown(values)} is not a list; write one such as {example}")
    items = list(values)
    for item in items:
        if not isinstance(item, kind):
            raise InputError(Place(name), f"it cannot hold {spelling.shown(item)}; write it as {example}")
    return items


def _seeds_and_sites(seeds: Any, sites: Any) -> tuple[list[int], list[Site]]:
    seeds = [_whole("seed", seed) for seed in _listed("seeds", seeds, "[1, 2, 3]")]
    sites = [Site()] * len(seeds) if sites is None else _listed("sites", sites, "[Site(age=0.5)]", Site)
    if len(sites) != len(seeds):
        raise InputError(Place("sites"), f"there are {len(sites)} for {len(seeds)} seeds; give each seed one")
    return seeds, sites


def _triangles_of(origin: Document, part: Organ | Step) -> int:
    """At most, for one organ or one step's model at full detail."""
    if isinstance(part, Organ) and part.sprite:
        return (3 if part.facing == "cross" else 1) * (_BENT_CARD_TRIANGLES if part.bend else 2)
    names = [part.model] if isinstance(part.model, str) else part.model or []
    keys = "organs" if isinstance(part, Organ) else "steps"
    counts = [
        len(model_triangles(path, origin.place(keys)))
        if path.suffix.lower() in READERS
        else _UNREAD_TRIANGLES
        for path in (library.find_setting(name, library.MODELS, origin, keys) for name in names)
    ]
    return max(counts, default=0)
