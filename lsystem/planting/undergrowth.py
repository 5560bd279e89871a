"""What stands between the trees: shrubs, saplings, deadwood and rocks, tile by tile from the seed."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from .. import chance
from ..arrays import Floats, select, smoothstep, where
from ..settings.forest import ForestSettings
from ..shaping.site import Site
from .noise import Noise, cell_keys
from .planting import Cell, Planting, cells_in
from .plants import DEADWOOD, ROCKS, Plants, Stature, Statures, Variant, roster
from .scatter import cell_darts, too_close

TILE = 24.0
_VARIANTS = 3
_MOST_DARTS = 2000
_SALTS, _SEEDS = chance.salts("undergrowth", 6), chance.salts("undergrowth seed")
_TALLEST_SHRUB = 7.0
"""Meters. A taller species stands in the understory as a sapling."""
_SAPLING_AGES = (0.1, 0.17, 0.25)
_OFF_PATH = 1.0
_STONIEST = 8
"""How many times the usual number of rocks a shore may have."""


class _Kind(NamedTuple):
    species: int
    key: str
    """The setting that it comes from."""
    density: float
    """To a square meter, where all suits it."""


class Undergrowth:
    def __init__(self, settings: ForestSettings, species: Sequence[Stature], planting: Planting) -> None:
        self._settings, self._species, self._planting = settings, species, planting
        self._patches = Noise(settings.seed, "undergrowth")
        hundreds = {
            "understory": {name: presence.weight for name, presence in settings.understory.items()},
            "deadwood": {name: settings.deadwood * count for name, count in DEADWOOD.items()},
            "rocks": {name: settings.rocks * count for name, count in ROCKS.items()},
        }
        self._kinds = [
            _Kind(index, str(entry.keys[0]), hundreds[str(entry.keys[0])][entry.name] / 100)
            for index, entry in enumerate(roster(settings))
            if entry.keys[0] in hundreds
        ]
        self.tile = lru_cache(maxsize=256)(self._tile)

    def __bool__(self) -> bool:
        return bool(self._kinds)

    @cached_property
    def variants(self) -> list[Variant]:
        variants = []
        for kind in self._kinds:
            keys = cell_keys(self._settings.seed, kind.species, np.arange(_VARIANTS))
            height = self._species[kind.species].stature[1]
            is_sapling = kind.key == "understory" and height > _TALLEST_SHRUB
            for slot, share in enumerate(chance.uniform(keys, _SEEDS)[0].tolist()):
                age = _SAPLING_AGES[slot] if is_sapling else None
                variants.append(Variant(kind.species, int(share * 2**31), Site(age)))
        return variants

    @cached_property
    def statures(self) -> Floats:
        """(variants, 2) about the radius and the height of each."""
        return Statures(self._species).of(self.variants).T

    def near(self, point: Floats, reach: float) -> Plants:
        return self.in_box(point - reach, point + reach).near(point, reach)

    def in_box(self, low: Floats, high: Floats) -> Plants:
        """That of every tile that it touches."""
        return Plants.joined([self.tile(tile) for tile in cells_in(TILE, low, high)])

    def _tile(self, tile: Cell) -> Plants:
        settings, low = self._settings, np.array(tile) * TILE
        beyond = np.hypot(*(low + TILE / 2 - settings.center)) > self._planting.radius + 2 * TILE
        if beyond or not self._kinds:
            return Plants.joined([])
        margin = 2 * self._planting.gap
        trunks = self._planting.near(low + TILE / 2, 0.71 * TILE + margin).foot[:, :2]
        return Plants.joined([self._strew(index, low, trunks) for index in range(len(self._kinds))])

    def _strew(self, index: int, low: Floats, trunks: Floats) -> Plants:
        kind, habitat, gap = self._kinds[index], self._planting.habitat, self._planting.gap
        # Patches hold twice the mean, and a rare kind still gets one dart a tile.
        most = _STONIEST if kind.key == "rocks" else 1
        expected = min(2 * most * kind.density * TILE**2, _MOST_DARTS)
        count = int(np.ceil(expected))
        seed = self._settings.seed + 7919 * (kind.species + 1)
        points, keys, _ = cell_darts(seed, TILE, count, low, low + TILE * (1 - 1e-12))
        stays, slot, turn, size, shade, warmth = chance.uniform(keys, _SALTS)
        x, y = points.T
        # How wooded it is here: about 1 under an even stand.
        own, other = too_close(points, trunks, 1.6 * gap, 1.6 * gap)
        away = np.hypot(*(points[own] - trunks[other]).T)
        wooded = np.bincount(own, 1 - smoothstep(0.3, 1.6, away / gap), len(x)) / 3
        patch = smoothstep(0.3, 0.7, self._patches(x / 14 + 17.3 * index, y / 14))
        radius, height = self.statures[index * _VARIANTS + 1]
        if kind.key == "understory":
            # Low plants keep to the shade, where grass cannot crowd them out; tall ones want some light.
            light = smoothstep(0.12, 0.5, wooded) * (1 - 0.7 * (height > 2) * smoothstep(0.55, 1, wooded))
            suits = habitat.suitability(x, y, kind.key, _OFF_PATH + 0.6 * radius)[index] * light
        else:
            suits = habitat.suitability(x, y, kind.key, _OFF_PATH + 1.2 * radius)[0]
            suits *= smoothstep(0.1, 0.45, wooded) if kind.key == "deadwood" else self._stony(x, y)
        suits[own[away < 0.7 + 0.4 * radius]] = 0
        rows = where(stays * count < expected * suits * patch / most)
        x, y = x[rows], y[rows]
        lies = kind.key != "understory" and height < 2 * radius
        plants = Plants.of(
            np.column_stack([x, y, habitat.land.height(x, y)]),
            index * _VARIANTS + (slot[rows] * _VARIANTS).astype(np.intp),
            turn=turn[rows] * 2 * np.pi,
            size=chance.between((0.3, 1.5), size[rows] ** 2)
            if kind.key == "rocks"
            else chance.between((0.65, 1.2), size[rows]),
            tint=(0.84 + 0.16 * shade[rows, None]) * (1 - np.abs(warmth[rows, None] - (1, 0.6, 0)) * 0.1),
            slope=habitat.land.gradient(x, y, radius).T if lies else np.zeros((len(x), 2)),
        )
        return select(plants, np.hypot(*plants.slope.T) < 1)

    def _stony(self, x: Floats, y: Floats) -> Floats:
        """Rocks show most on slopes and shores."""
        land = self._planting.habitat.land
        odds = 0.55 + np.hypot(*land.gradient(x, y, 2))
        if land.water is not None:
            odds += _STONIEST * np.nan_to_num(1 - smoothstep(0.5, 2, land.height(x, y) - land.water))
        outside = np.hypot(x - self._settings.center[0], y - self._settings.center[1]) > self._planting.radius
        return odds * ~outside
