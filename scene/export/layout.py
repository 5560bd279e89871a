"""What a baked forest holds: each distinct plant once, where its copies stand, and the ground."""

import math
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from lsystem import InputWarning
from lsystem.arrays import Floats, unit
from lsystem.files import safe_name

from ..forest.plan import Plan
from ..plants.plant import Plant
from ..plants.recipe import FOREST_TAG, FORMAT, FORMAT_TAG
from .options import Options
from .terrain import Terrain

_UNDERGROWTH_REACH = 500.0
"""Meters from the center. Undergrowth has several times as many plants as there are trees."""


@dataclass(frozen=True)
class Copy:
    plant: int
    """A place in the layout's `names`."""
    foot: list[float]
    heading: float
    """Degrees, counter-clockwise from above."""
    scale: float
    rotation: list[float]
    """A quaternion (w, x, y, z): the heading, then the tilt with which a log or a rock lies on a slope."""


class Layout:
    def __init__(self, plan: Plan, options: Options) -> None:
        self._plan = plan = _lightened(plan)
        self.options, self.name = options, plan.name
        self.tags = {FORMAT_TAG: str(FORMAT), FOREST_TAG: plan.name}
        self.on_grown: Callable[[], object] = lambda: None
        """Called once for each of the distinct plants."""
        self._variants, table = plan.layout("bake a part of it, with a number of `trees`", _UNDERGROWTH_REACH)
        if plan.undergrowth and plan.planting.radius > _UNDERGROWTH_REACH:
            doubt = (
                f"understory, deadwood and rocks are baked only to {_UNDERGROWTH_REACH:g} m from the center"
            )
            warnings.warn(InputWarning(plan.document.place("trees"), doubt), stacklevel=2)
        self.names = _distinct([f"{plan.sources[each.species].name}-{each.seed}" for each in self._variants])

        is_tree, feet = table.id >= 0, table.foot.copy()
        self.terrain = Terrain(plan, feet[is_tree], options.season)
        feet[~is_tree, 2] = self.terrain.height(*feet[~is_tree, :2].T)
        columns = (
            table.variant,
            feet,
            np.degrees(table.turn),
            table.size,
            _rotations(table.turn, table.slope),
        )
        copies = [Copy(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]
        self.trees = copies[: is_tree.sum()]
        self.undergrowth = [copy for copy in copies[is_tree.sum() :] if not math.isnan(copy.foot[2])]

    def plants(self) -> Iterator[Plant]:
        """In the order of `names`, one at a time."""
        for species, seed, site in self._variants:
            yield from self._plan.sources[species].plants([seed], [site])
            self.on_grown()


def _lightened(plan: Plan) -> Plan:
    """The same species in the same places, but few distinct trees, unless the forest asks for more.

    Every distinct tree adds megabytes to the file.
    """
    if {"unique", "variants"} & plan.settings.model_fields_set:
        return plan
    variants = 3 if plan.settings.competition else 4  # one each for the open, an edge and the deep wood
    document = plan.document.with_overrides(["unique=32", f"variants={variants}"])
    with warnings.catch_warnings(action="ignore", category=InputWarning):  # the first plan has given them
        light = Plan(document, plan.sources, plan.ground)
    light.felled = plan.felled
    return light


def _distinct(names: list[str]) -> list[str]:
    """As names of files, which may differ by more than case."""
    taken: dict[str, str] = {}
    for name in names:
        species, _, seed = name.rpartition("-")
        stem = f"{safe_name(species)}-{seed}"
        spellings = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        free = next(each for each in spellings if each.casefold() not in taken)
        taken[free.casefold()] = free
    return list(taken.values())


def _rotations(turn: Floats, slope: Floats) -> Floats:
    """(n, 4) a turn about Z, followed by the shortest rotation from +Z to the ground's normal."""
    normal = unit(np.array([*-slope.T, np.ones(len(turn))]))
    w, x, y = unit(np.array([1 + normal[2], -normal[1], normal[0]]))
    cosine, sine = np.cos(turn / 2), np.sin(turn / 2)
    return np.column_stack([w * cosine, x * cosine + y * sine, y * cosine - x * sine, w * sine])
