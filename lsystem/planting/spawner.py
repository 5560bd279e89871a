"""The spawner: decides what the tree at each point is. The same seed gives the same forest."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from .. import chance
from ..arrays import Floats, Ints, Keys, where
from ..errors import InputError, Origin
from ..settings.forest import ForestSettings
from ..shaping.site import Site
from .competition import pressure
from .habitat import Habitat
from .noise import Noise, cell_keys
from .plants import Plants, Stature, Statures, Variant
from .scatter import numbered_keys

PATH_CLEARANCE = 2.2
"""Meters from the middle of a path to the nearest trunk."""
_SHARED_SIZES = (0.82, 1.18)
_TREE_SALTS, _AGE_SALTS = chance.salts("tree", 7), chance.salts("age and stand", 2)
_STAND_SALTS, _VARIANT_SALTS = chance.salts("stand"), chance.salts("variant")
_STAND_GAPS = 6.0
"""A stand is about this many trees across."""
_CLASSES = (Site(crowding=0.15), Site(crowding=0.55, open_toward=0.0), Site(crowding=0.9))
"""Shared variants are grown as in the open, at an edge that faces +X, and deep in the wood."""
_OPEN, _EDGE, _DEEP = range(3)
_CLASS_SHARES = (0.125, 0.25, 0.375)
"""Of a species' variants, the share of each class."""
_AGE_CLASSES = np.array([0.12, 0.5, 0.92])
"""Their ages, as shares of the forest's range."""


class Spawner:
    """`gap` is the usual distance between trees. `slots` is how many variants a species shares."""

    def __init__(
        self, settings: ForestSettings, species: Sequence[Stature], habitat: Habitat, gap: float, slots: int
    ) -> None:
        self._settings, self._species, self._habitat = settings, species, habitat
        self._gap = gap
        shares = np.outer([1 / 3, 1 / 3, 1], _CLASS_SHARES if settings.competition else [1])
        self._slots = np.ceil(slots * shares).astype(np.intp)
        """(ages, classes) how many variants each has."""
        self._weights = np.array([presence.weight for presence in settings.species.values()])
        self._varies = np.array([each.varies for each in species])
        self._statures = Statures(species)
        self._outlines = Noise(settings.seed, "stands")

    @cached_property
    def reach(self) -> float:
        """How far a tree feels its neighbors."""
        if not self._settings.competition:
            return 0.0
        widest = max(self._species[kind].stature[0] for kind in where(self._weights > 0))
        return min(3.8 * widest, 2.2 * self._gap)

    def acceptance(self, points: Floats) -> Floats:
        """The chance that any tree may stand at each of (n, 2) points."""
        return self._suitability(points).max(axis=0)

    def placed(self, origin: Origin, first_variant: int) -> tuple[Plants, list[Variant]]:
        """The trees placed by hand, each with a variant to itself."""
        placed = self._settings.place
        points = np.reshape([each.position for each in placed], (-1, 2))
        foot = np.column_stack([points, self._habitat.land.height(*points.T)])
        for index in where(np.isnan(foot[:, 2])).tolist():
            raise InputError(origin.place("place", index, "position"), "there is no ground there; move it")
        drawn = _seeds(chance.uniform(numbered_keys(self._settings.seed, 0, len(placed)), _VARIANT_SALTS)[0])
        variants = [
            Variant(len(self._weights) + index, int(drawn[index]) if each.seed is None else each.seed)
            for index, each in enumerate(placed)
        ]
        turn, size = np.radians([each.heading for each in placed]), np.array([each.scale for each in placed])
        return Plants.of(foot, first_variant + np.arange(len(placed)), turn=turn, size=size), variants

    def trees(self, points: Floats, keys: Keys, placed: Plants, own: bool, resized: bool) -> Plants:
        """Trees at (n, 2) points. Their `variant` is a code, as `variant_of` takes it.

        With `own` each is grown from its own seed. With `resized` they differ in size too.
        """
        settings = self._settings
        pick, seed, slot, turn, size, shade, warmth = chance.uniform(keys, _TREE_SALTS)
        maturity, conforms = chance.uniform(keys, _AGE_SALTS)
        if settings.stands:
            pick = np.where(conforms < settings.stands, self._stand_picks(points), pick)
        species = self._pick_species(points, pick)
        varies = self._varies[species]
        warm = 1 - np.abs(warmth[:, None] - np.array([1, 0.6, 0])) * (0.1, 0.02, 0.12)
        trees = Plants.of(
            np.column_stack([points, self._habitat.land.height(*points.T)]),
            species,
            turn=turn * 2 * np.pi,
            size=chance.between(_SHARED_SIZES, size) if resized else np.ones(len(points)),
            tint=(0.86 + 0.14 * shade)[:, None] * warm,
            seed=_seeds(seed),
        )
        age_class = np.full(len(points), len(_AGE_CLASSES) - 1)
        if settings.ages:
            maturity = maturity**0.6  # most of a wood's trees have reached its canopy
            age_class = np.abs(maturity[:, None] - _AGE_CLASSES).argmin(axis=1)
            age = chance.between(settings.ages, maturity if own else _AGE_CLASSES[age_class]).round(2)
            trees = replace(trees, age=np.where(varies, age, np.nan))
        crowd_class: Ints = np.zeros(len(points), np.intp)
        if settings.competition:
            trees, crowd_class = self._competing(trees, placed, own)
        classes = age_class * len(_CLASSES) + crowd_class
        slots = self._slots[age_class, crowd_class]
        code = (classes << 16 | (slot * slots).astype(np.int64)) * varies
        return replace(trees, variant=species.astype(np.int64) << 32 | code)

    def codes(self) -> Ints:
        """Every code that `trees` can give, in order."""
        settings, oldest = self._settings, len(_AGE_CLASSES) - 1
        codes = [
            (age * len(_CLASSES) + crowding) << 16 | slot
            for age in range(0 if settings.ages else oldest, oldest + 1)
            for crowding in range(len(_CLASSES) if settings.competition else 1)
            for slot in range(self._slots[age, crowding])
        ]
        planted = where(self._weights > 0).tolist()
        return np.unique([kind << 32 | code * bool(self._varies[kind]) for kind in planted for code in codes])

    def variant_of(self, code: int, seed: int | None = None) -> Variant:
        """The shared variant with this code; with no `seed`, the forest's seed gives one."""
        settings, species = self._settings, code >> 32
        if seed is None:
            seed = int(_seeds(chance.uniform(cell_keys(settings.seed, species, code), _VARIANT_SALTS))[0, 0])
        if not self._varies[species]:
            return Variant(species, seed)
        age_class, crowd_class = divmod(code >> 16 & 0xFFFF, len(_CLASSES))
        site = _CLASSES[crowd_class]
        age = (
            float(chance.between(settings.ages, _AGE_CLASSES[age_class]).round(2)) if settings.ages else None
        )
        if not settings.competition:
            return Variant(species, seed, Site(age))
        crowding = round((site.crowding or 0) * settings.competition, 2)
        return Variant(species, seed, Site(age, crowding, site.open_toward))

    def _suitability(self, points: Floats) -> Floats:
        return self._habitat.suitability(points[:, 0], points[:, 1], "species", PATH_CLEARANCE)

    def _pick_species(self, points: Floats, pick: Floats) -> Ints:
        shares = self._weights[:, None]
        if any(each.mask or each.altitude or each.slope for each in self._settings.species.values()):
            shares = shares * self._suitability(points)
        bounds = shares.cumsum(axis=0) / shares.sum(axis=0)
        last = len(shares) - 1 - (shares[::-1] > 0).argmax(axis=0)
        return np.minimum((bounds <= pick).sum(axis=0), last)

    def _stand_picks(self, points: Floats) -> Floats:
        """One draw for each cell of a grid whose lines are bent by noise (domain warping)."""
        x, y = points.T / (_STAND_GAPS * self._gap)
        x, y = x + 1.1 * self._outlines(x, y), y + 1.1 * self._outlines(y + 40.5, x)
        keys = cell_keys(self._settings.seed, np.floor(0.8 * x + 0.6 * y), np.floor(0.8 * y - 0.6 * x))
        return chance.uniform(keys, _STAND_SALTS)[0]

    def _competing(self, trees: Plants, placed: Plants, own: bool) -> tuple[Plants, Ints]:
        """With each tree's crowding and opening, and its class. `variant` is still the species."""
        count, strength = len(trees), self._settings.competition
        kinds = np.concatenate([trees.variant, len(self._weights) + np.arange(len(placed))])
        ages = np.append(trees.age, placed.age)
        radius, height = self._statures.at(kinds, ages) * np.append(trees.size, placed.size)
        points = np.concatenate([trees.foot, placed.foot])[:, :2]
        crowding, opening, neighbors = (each[:count] for each in pressure(points, radius, height, self.reach))
        one_sided = np.hypot(*opening.T) > 0.5
        classes = np.select([crowding < 0.3, one_sided, crowding < 0.5], [_OPEN, _EDGE, _OPEN], _DEEP)
        bearing = np.degrees(np.arctan2(opening[:, 1], opening[:, 0])).round() % 360
        if own:
            # Weak competition lets a crown reach on into its neighbor's.
            neighbors[..., 2] = np.minimum(neighbors[..., 2] * (1 + 1.5 * (1 - strength)), 1)
        else:
            crowding, one_sided = np.array([site.crowding for site in _CLASSES])[classes], classes == _EDGE
        varies = self._varies[trees.variant]
        return replace(
            trees,
            turn=np.where(classes == _EDGE, np.radians(bearing), trees.turn),
            crowding=np.where(varies, (crowding * strength).round(2), np.nan),
            opening=np.where(varies & one_sided, bearing, np.nan),
            neighbors=neighbors if own else trees.neighbors,
        ), classes


def _seeds(shares: Floats) -> Ints:
    return (shares * 2**31).astype(np.int64)
