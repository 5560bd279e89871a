"""The table of what stands where, and the species that it refers to."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple, Protocol

import numpy as np

from ..arrays import Array, Floats, Ints, select, where
from ..settings.forest import ForestSettings
from ..shaping.age import height_at
from ..shaping.site import Site

DEADWOOD = {"log": 0.5, "stump": 0.3, "snag": 0.12}
ROCKS = {"boulder": 0.45, "stones": 0.9}
"""The bundled species that these keys strew, and how many to 100 square meters at 1."""
SHARED = -1
_AGES = np.linspace(0, 1, 101)


class Variant(NamedTuple):
    """All that it takes to grow one plant."""

    species: int
    """A place in the forest's `roster`."""
    seed: int
    site: Site = Site()


class Entry(NamedTuple):
    """A species that a forest names."""

    name: str
    keys: tuple[str | int, ...]
    """Those of the setting that names it."""
    overrides: tuple[str, ...] = ()


class Stature(Protocol):
    """What planting needs to know of a species."""

    @property
    def varies(self) -> bool:
        """Whether another seed or site gives another plant."""
        ...

    @property
    def stature(self) -> tuple[float, float]:
        """The crown's radius and the height of a typical one, alone in a field."""
        ...


class Statures:
    """How large plants are at any age, without growing them. A species is measured when first asked for."""

    def __init__(self, species: Sequence[Stature]) -> None:
        self._species = species
        self._tables = np.full((len(species), len(_AGES), 2), np.nan)

    def at(self, species: Ints, age: Floats) -> Floats:
        """(2, n) crown radii and heights. An age of NaN is full grown."""
        for kind in np.unique(species[np.isnan(self._tables[species, 0, 0])]).tolist():
            radius, height = self._species[kind].stature
            self._tables[kind] = np.outer([height_at(each, height) for each in _AGES], (radius / height, 1))
        return self._tables[species, np.rint(np.nan_to_num(age, nan=1) * (len(_AGES) - 1)).astype(np.intp)].T

    def of(self, variants: Sequence[Variant]) -> Floats:
        species = np.array([each.species for each in variants], np.intp)
        return self.at(species, np.array([each.site.age for each in variants], float))


def roster(settings: ForestSettings) -> list[Entry]:
    """Every species of a forest: those under `species`, one for each placed tree, then the undergrowth."""
    entries = [Entry(name, ("species", name)) for name in settings.species]
    entries += [
        Entry(each.species, ("place", index, "species"), tuple(each.set))
        for index, each in enumerate(settings.place)
    ]
    entries += [Entry(name, ("understory", name)) for name in settings.understory]
    for key, names in (("deadwood", DEADWOOD), ("rocks", ROCKS)):
        entries += [Entry(name, (key,)) for name in names if getattr(settings, key)]
    return entries


@dataclass(frozen=True)
class Plants:
    """One row a plant. Each has a variant that it shares with others, and may have a seed of its own too."""

    id: Ints
    foot: Floats
    """(n, 3)"""
    variant: Ints
    """A place in the planting's `variants`."""
    turn: Floats
    """Radians about Z, of the shared variant."""
    size: Floats
    tint: Floats
    """(n, 3) multiplies its colors."""
    slope: Floats
    """(n, 2) the gradient that it is sheared by, to lie on the ground; 0 for what grows upright."""
    seed: Ints
    """Its own, or `SHARED`."""
    age: Floats
    crowding: Floats
    opening: Floats
    """Degrees from +X toward +Y. These three are NaN where the forest does not set them."""
    neighbors: Floats
    """(n, k, 3) as in `Pressure`; k is 0 unless trees are their own and compete."""

    def __len__(self) -> int:
        return len(self.id)

    @classmethod
    def of(cls, foot: Floats, variant: Ints, **columns: Array) -> "Plants":
        """The columns that are left out are neutral."""
        count = len(foot)
        neutral: dict[str, Array] = {
            "id": np.full(count, -1),
            "turn": np.zeros(count),
            "size": np.ones(count),
            "tint": np.ones((count, 3)),
            "slope": np.zeros((count, 2), np.float32),
            "seed": np.full(count, SHARED),
            "neighbors": np.zeros((count, 0, 3), np.float32),
            **dict.fromkeys(("age", "crowding", "opening"), np.full(count, np.nan)),
        }
        return cls(foot=foot, variant=variant, **(neutral | columns))

    @classmethod
    def joined(cls, tables: Sequence["Plants"]) -> "Plants":
        tables = [table for table in tables if len(table)] or [NO_PLANTS]
        width = max(table.neighbors.shape[1] for table in tables)
        columns = {each.name: [getattr(table, each.name) for table in tables] for each in fields(cls)}
        columns["neighbors"] = [
            each if each.shape[1] == width else np.zeros((len(each), width, 3), np.float32)
            for each in columns["neighbors"]
        ]
        return cls(**{name: np.concatenate(parts) for name, parts in columns.items()})

    def near(self, point: Floats, reach: float) -> "Plants":
        """Those within `reach` of an (x, y), nearest first."""
        distance = np.hypot(*(self.foot[:, :2] - point).T)
        inside = where(distance <= reach)
        return select(self, inside[distance[inside].argsort(kind="stable")])

    def site(self, row: int) -> Site:
        """Where this one stands, in the forest's own directions."""
        age, crowding, opening = (
            None if np.isnan(column[row]) else float(column[row])
            for column in (self.age, self.crowding, self.opening)
        )
        neighbors = np.round(self.neighbors[row].astype(float), 2).tolist()
        return Site(age, crowding, opening, tuple((x, y, share) for x, y, share in neighbors if share))


NO_PLANTS = Plants.of(np.zeros((0, 3)), np.zeros(0, np.intp))
