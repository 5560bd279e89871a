"""The key `like`: which settings a grammar takes from its template, and how many iterations it gets."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from ..arrays import select, where
from ..errors import InputError, Origin, Place
from ..library import MODELS, TEXTURES, Catalog, find_setting
from ..settings.look import Organ, Step
from ..settings.species import SpeciesSettings
from ..settings.values import Settings
from ..skeleton import Skeleton
from ..turtle.engine import Engine
from .likeness import Wishes, dressed
from .plant import POLYGON, Plant, plant_of, skeleton_of

_MODULES = 15_000
"""The longest word chosen. The plants of the book's figure 1.24 have 6,000 to 14,000 modules."""
_MOST_ITERATIONS = 32
_FILES = {"texture": TEXTURES, "sprite": TEXTURES, "opacity": TEXTURES, "model": MODELS}

_Part = TypeVar("_Part", bound=Settings)


def suitable_iterations(engine_for: Callable[[int], Engine]) -> int:
    """The most that keep the word short enough; finer branching than that would be thinned away."""
    best, trial = 1, 2
    with suppress(InputError):  # over a limit; if the rules are at fault, growing says so
        while trial <= _MOST_ITERATIONS and engine_for(trial).derivation(0).sizes[-1] <= _MODULES:
            best, trial = trial, trial + 1 + trial // 10
    return best


def adjusted_organs(data: Mapping[str, Any], template: SpeciesSettings) -> list[str]:
    """The template's organs that a file's unchecked contents name without a sprite or a model."""
    organs = data.get("organs")
    return [
        symbol
        for symbol, keys in (organs.items() if isinstance(organs, dict) else ())
        if symbol in template.organs and isinstance(keys, dict) and not keys.keys() & {"sprite", "model"}
    ]


def organ_changes(
    own: SpeciesSettings,
    placed: Collection[str],
    adjusted: Collection[str],
    template: SpeciesSettings,
    origin: Origin,
) -> dict[str, dict[str, Any]]:
    """An organ that no rule places changes the template's of the same symbol, or else its first."""
    changes = {}
    for symbol, organ in own.organs.items():
        if symbol in adjusted:
            changes[symbol] = organ.model_dump(include=organ.model_fields_set - {"sprite"})
        elif symbol not in placed and template.organs:
            keys = organ.model_fields_set | {"sprite", "opacity", "sheet", "model"}
            replaced = symbol if symbol in template.organs else next(iter(template.organs))
            changes[replaced] = _found(organ, origin, "organs", symbol).model_dump(include=keys)
    return changes


def borrowed_look(template: SpeciesSettings, origin: Origin) -> SpeciesSettings:
    """Settings whose files can be found from any folder."""
    look = {
        "bark": _found(template.bark, origin, "bark"),
        "organs": {key: _found(organ, origin, "organs", key) for key, organ in template.organs.items()},
        "steps": {key: _found(step, origin, "steps", key) for key, step in template.steps.items()},
    }
    return template.model_copy(update=look)


class Like:
    """A grammar and its template. `settings` has the look of both: the grammar's own first."""

    def __init__(
        self,
        own: SpeciesSettings,
        stated: Collection[str],
        placed: Collection[str],
        template: SpeciesSettings,
        place: Place,
        triangles_of: Callable[[Organ | Step], int],
    ) -> None:
        """`stated` are the keys that the grammar's file sets, and `placed` the organs that it places."""
        self._own, self._stated, self._place = own, stated, place
        self._placed = {symbol: organ for symbol, organ in own.organs.items() if symbol in placed}
        bark = template.bark
        if "bark" in stated:
            # A color that suits one texture does not suit another.
            keys = own.bark.model_fields_set
            keys = keys | {"color"} if "texture" in keys else keys
            bark = bark.model_copy(update={key: getattr(own.bark, key) for key in keys})
        look = {
            "bark": bark,
            "organs": _joined(self._placed, template.organs),
            "steps": _joined(own.steps, template.steps),
            "colors": own.colors + template.colors,
            "stiffness": (own if "stiffness" in stated else template).stiffness,
        }
        self.settings = own.model_copy(update=look)
        self._leaf_triangles = np.array([*map(triangles_of, self.settings.organs.values()), 0])
        self._step_triangles = np.array([*map(triangles_of, self.settings.steps.values()), 0])

    def dressed(self, drawing: Skeleton, template: Skeleton, height: float | None, seed: int) -> Skeleton:
        own, model = plant_of(drawing), plant_of(template)
        if not own.load[0] > 0:
            fault = "the grammar draws no branch to dress; add an F to its rules, or use more iterations"
            raise InputError(self._place, fault)
        if not model.load[0] > 0:
            raise InputError(self._place, f"{self._own.like} has no wood; name a tree, such as oak")
        own, model = self._renumbered(own, model.scaled(height / model.height) if height else model)
        wishes = Wishes(
            float(own.wood.width.max()) if "width" in self._stated else None,
            self._own.pipe if "pipe" in self._stated else None,
            has_own_units="scale" in self._stated or "length" in self._stated,
            has_own_leaves=any(each.sprite and each.season != "flower" for each in self._placed.values()),
            leaf_triangles=self._leaf_triangles,
            step_triangles=self._step_triangles,
        )
        return skeleton_of(dressed(own, model, wishes, seed))

    def _renumbered(self, own: Plant, model: Plant) -> tuple[Plant, Plant]:
        """With kinds of leaves, styles and colors as `settings` lists them. The grammar's polygons go."""
        drawn = [*(own.variants[symbol] for symbol in self._placed), *model.variants.values()]
        variants = dict(zip(self.settings.organs, drawn, strict=True))
        colors, wood, kind = len(self._own.colors), model.wood, model.leaves.kind
        model = model.with_wood(
            style=np.where(wood.style < 0, -1, wood.style + len(self._own.steps)),
            color=np.where(wood.color > 0, wood.color + colors, 0),
        ).with_leaves(
            kind=np.where(kind == POLYGON, POLYGON, kind + len(self._placed)),
        )
        corners = replace(model.corners, color=np.maximum(model.corners.color, 1) + colors)

        has_look = np.array([*(bool(step.model or step.color) for step in self._own.steps.values()), False])
        own = own.with_wood(
            style=np.where(has_look[own.wood.style], own.wood.style, model.wood.style[1]),
            color=own.wood.color if "colors" in self._stated else 0 * own.wood.color + model.wood.color[1],
        )
        stays = np.array([*(symbol in self._placed for symbol in own.variants), False])
        leaves, number = select(own.leaves, where(stays[own.leaves.kind])), stays.cumsum() - 1
        own = replace(own, leaves=replace(leaves, kind=number[leaves.kind]))
        return replace(own, variants=variants, corners=corners, scale=1), model


def _joined(own: Mapping[str, _Part], borrowed: Mapping[str, _Part]) -> dict[str, _Part]:
    return {**own, **{f"{key} (like)" if key in own else key: part for key, part in borrowed.items()}}


def _found(part: _Part, origin: Origin, *keys: str) -> _Part:
    """With the whole path of each file that is not bundled."""

    def path(name: str, key: str, catalog: Catalog) -> str:
        is_word = name.lower() == "none" or name in catalog.bundled()
        return name if is_word else str(find_setting(name, catalog, origin, *keys, key).absolute())

    paths: dict[str, Any] = {}
    for key, catalog in _FILES.items():
        if names := getattr(part, key, None):
            is_one = isinstance(names, str)
            paths[key] = path(names, key, catalog) if is_one else [path(name, key, catalog) for name in names]
    return part.model_copy(update=paths)
