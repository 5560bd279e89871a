"""What a forest is before anything is drawn: its species, its land, and what stands where."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats, Ints, select, smoothstep, where
from lsystem.errors import InputError
from lsystem.library import MODELS, find_setting
from lsystem.meshing.models import Model
from lsystem.planting.canopy import Canopy, Discs
from lsystem.planting.land import Land
from lsystem.planting.planting import FinitePlanting, cells_in, plant
from lsystem.planting.plants import SHARED, Plants, Statures, Variant
from lsystem.planting.undergrowth import TILE, Undergrowth
from lsystem.reading import Document
from lsystem.settings.forest import ForestSettings
from lsystem.settings.values import SEASONS

from ..panda.models import load_model
from ..plants.scenery import scenery_node
from ..plants.sources import TreeSource
from .game_ground import GameGround, Laid

_FEET_REACH = 70.0
"""Meters from a map's middle within which undergrowth has contact shadows."""
_FINEST_FEET = 1.0
"""Meters. A map with larger texels has no contact shadows."""


class Plan:
    """`sources` are the species of the forest's `roster`. `ground` is a game's own."""

    def __init__(self, document: Document, sources: Sequence[TreeSource], ground: Laid | None = None) -> None:
        self.document, self.sources, self.ground = document, sources, ground
        settings = document.validate(ForestSettings)
        self.name = settings.name or Path(document.file).stem
        self.model: p3d.NodePath | None = None
        """That of `terrain.model`, which is ours to draw."""
        self.shapes: Model = ()
        """The same, for a bake."""
        if settings.terrain.model and not ground:
            path = find_setting(settings.terrain.model, MODELS, document, "terrain", "model")
            place = document.place("terrain", "model")
            self.model, self.shapes = p3d.NodePath("ground"), load_model(path, place)
            self.model.attach_new_node(scenery_node(path.stem, self.shapes))
            ground = GameGround(self.model, place).under(p3d.NodePath("upright"))
        if ground and ground.box is not None:
            settings = _centered_on(ground.box, settings)
        self.settings = settings
        water = settings.water.level if settings.water else None
        surface = ground.surface if ground else None
        self.land = Land(settings.terrain, document, settings.seed, settings.center, surface, water)
        self.planting = plant(settings, sources, self.land, document)
        self.undergrowth = Undergrowth(settings, sources, self.planting)
        self._statures = Statures(sources)
        self.felled: frozenset[int] = frozenset()
        """Replaced and never changed, since the background thread reads it."""

    def all_trees(self, advice: str) -> Plants:
        """Those that stand. `advice` is for a forest that is endless."""
        if not isinstance(self.planting, FinitePlanting):
            raise InputError(self.document.place("trees"), f"an endless forest has no last tree; {advice}")
        return self.standing(self.planting.trees)

    def standing(self, trees: Plants) -> Plants:
        return select(trees, ~np.isin(trees.id, list(self.felled))) if self.felled else trees

    def species(self, trees: Plants) -> Ints:
        """Each one's place in `sources`."""
        return self._variant_species[trees.variant]

    def statures(self, trees: Plants) -> Floats:
        """(2, n) about each tree's crown radius and height, without growing it."""
        return self._statures.at(self.species(trees), trees.age) * trees.size

    def shared_sizes(self, trees: Plants) -> Floats:
        """What each tree's shared variant is scaled by to stand in for it, as it may be of another age."""
        return self.statures(trees)[1] / self.variant_statures[1, trees.variant]

    def rows(self, trees: Plants) -> list[dict[str, Any]]:
        """As `Forest.trees` gives them."""
        species = self.species(trees)
        seeds = [
            self.planting.variants[variant].seed if seed == SHARED else seed
            for variant, seed in zip(trees.variant.tolist(), trees.seed.tolist(), strict=True)
        ]
        drawn: dict[int, dict[int, dict[str, float]]] = {}
        for kind in np.unique(species).tolist():
            distinct = list({seeds[row] for row in where(species == kind).tolist()})
            drawn[kind] = dict(zip(distinct, self.sources[kind].parameters(distinct), strict=True))
        sites = np.column_stack([trees.age, trees.crowding, trees.opening]).tolist()
        return [
            {
                "id": tree,
                "species": self.sources[kind].name,
                "seed": seed,
                "position": foot,
                "parameters": drawn[kind][seed] | _site_parameters(*site),
            }
            for tree, kind, seed, foot, site in zip(
                trees.id.tolist(), species.tolist(), seeds, trees.foot.tolist(), sites, strict=True
            )
        ]

    def layout(self, advice: str, reach: float = math.inf) -> tuple[list[Variant], Plants]:
        """The distinct plants, and one table of all trees and then the undergrowth, whose id is -1.

        The undergrowth goes about `reach` meters from the center at most.
        """
        trees, distinct = self.all_trees(advice), dict[Variant, int]()
        variant, turn = trees.variant.copy(), trees.turn.copy()
        for shared in np.unique(trees.variant[trees.seed == SHARED]).tolist():
            variant[trees.variant == shared] = distinct.setdefault(
                self.planting.variants[shared], len(distinct)
            )
        for row in where(trees.seed != SHARED).tolist():
            own, turn[row] = self.planting.own(trees, row)
            variant[row] = distinct.setdefault(own, len(distinct))
        tables = [replace(trees, variant=variant, turn=turn)]
        if self.undergrowth:
            center, reach = np.array(self.settings.center), min(self.planting.radius + TILE, reach)
            low = self.undergrowth.in_box(center - reach, center + reach)
            used, variant = np.unique(low.variant, return_inverse=True)
            places = [distinct.setdefault(self.undergrowth.variants[each], len(distinct)) for each in used]
            tables.append(replace(low, variant=np.array(places, np.intp)[variant]))
        return list(distinct), Plants.joined(tables)

    def canopy(self, corner: Floats, side: float, texels: int) -> Iterator[Canopy | None]:
        """The map of a square, after a None for each step of the work."""
        planting, margin = self.planting, float(self.variant_statures[0].max(initial=0))
        low, high = corner - margin, corner + side + margin
        parts = []
        for trees in planting.parts_in(low, high):
            trees = self.standing(trees)
            parts.append(np.column_stack([trees.foot[:, :2], *self.statures(trees)]))
            yield None
        table = np.concatenate([np.zeros((0, 4)), *parts])
        feet = [np.zeros((0, 3))]
        if side / texels <= _FINEST_FEET:
            feet.append(np.column_stack([table[:, :2], 0.045 * table[:, 3]]))
            middle = corner + side / 2
            for tile in (
                cells_in(TILE, middle - _FEET_REACH, middle + _FEET_REACH) if self.undergrowth else ()
            ):
                plants = self.undergrowth.tile(tile)
                radius = self.undergrowth.statures[plants.variant, 0] * plants.size
                feet.append(np.column_stack([plants.foot[:, :2], np.minimum(radius, 0.9)]))
                yield None
        touching, blur = np.concatenate(feet), self.usual_stature[0]
        overhead = smoothstep(0.1, 0.35, table[:, 3] / self.usual_stature[1])  # a hedge is no roof
        crowns, discs = Discs(table[:, :2], table[:, 2] * overhead), Discs(touching[:, :2], touching[:, 2])
        yield Canopy(corner, side, texels, blur, crowns, discs, planting.habitat.paths)

    @cached_property
    def usual_stature(self) -> tuple[float, float]:
        """The crown radius and the height of a full-grown tree of this forest."""
        kinds, weights = self._mix
        radius, height = np.average(self._statures.at(kinds, np.ones(len(kinds))), 1, weights)
        return float(radius), float(height)

    @cached_property
    def deciduous(self) -> float:
        """The share of its trees that shed their leaves."""
        kinds, weights = self._mix
        plants = [self.sources[kind].typical for kind in kinds]
        winter, summer = (
            [each.measure(SEASONS[name]).triangles[0] for each in plants] for name in ("winter", "summer")
        )
        return float(np.average(np.less(winter, summer), weights=weights))

    @cached_property
    def _mix(self) -> tuple[Ints, Floats]:
        """The species that have a weight, and those weights."""
        weights = np.array([presence.weight for presence in self.settings.species.values()])
        return where(weights > 0), weights[weights > 0]

    @cached_property
    def _variant_species(self) -> Ints:
        return np.array([each.species for each in self.planting.variants], np.intp)

    @cached_property
    def variant_statures(self) -> Floats:
        """(2, shared variants) as from `statures`."""
        return self._statures.of(self.planting.variants)


def _site_parameters(age: float, crowding: float, opening: float) -> dict[str, float | None]:
    """`open_toward` is None for a tree that is pressed evenly from all sides."""
    found: dict[str, float | None] = {} if math.isnan(age) else {"age": age}
    if not math.isnan(crowding):
        found |= {"crowding": crowding, "open_toward": None if math.isnan(opening) else opening}
    return found


def _centered_on(box: Floats, settings: ForestSettings) -> ForestSettings:
    """With no `center`, a forest moves to the middle of a ground that is not around the origin."""
    middle, half = box.mean(axis=0), (box[1] - box[0]) / 2
    reach = half + settings.radius if settings.radius else 0.8 * half
    if "center" in settings.model_fields_set or (np.abs(middle) <= reach).all():
        return settings
    return settings.model_copy(update={"center": tuple(middle.round(3).tolist())})
