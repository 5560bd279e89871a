"""Where each species may grow: on dry ground, off the paths, within its masks and limits."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..errors import InputError, Origin
from ..library import TEXTURES, find_setting
from ..meshing.images import read_grey
from ..settings.forest import ForestSettings, Presence
from .land import Land
from .paths import Paths

Keys = tuple[str, ...]
"""Those of a setting, such as ("species", "pine", "slope")."""

_SHORES = {"species": 0.8, "rocks": -0.45}
"""Meters above the water from which trees grow, and from which rocks lie."""


@dataclass(frozen=True)
class _Mask:
    shares: Floats
    """(rows, columns) from 0 to 1, with row 0 in the south."""
    center: tuple[float, float]
    extent: tuple[float, float]

    def __call__(self, x: Floats, y: Floats) -> Floats:
        rows, columns = self.shares.shape
        across, along = (x - self.center[0]) / self.extent[0], (y - self.center[1]) / self.extent[1]
        # The nearest pixel and no blend, so that nothing at all stands on black.
        column, row = np.floor((across + 0.5) * columns), np.floor((along + 0.5) * rows)
        return self.shares[row.clip(0, rows - 1).astype(np.intp), column.clip(0, columns - 1).astype(np.intp)]


class Habitat:
    """`radius` is that of the circle that masks lie over, if there is no heightmap."""

    def __init__(self, settings: ForestSettings, land: Land, radius: float, origin: Origin) -> None:
        self.land, self.paths = land, Paths(settings, radius)
        self._groups = {"species": settings.species, "understory": settings.understory}
        self.masks: dict[Keys, _Mask] = {}
        extent = land.heightmap.extent if land.heightmap else (2 * radius, 2 * radius)
        named: dict[Keys, str | None] = {("mask",): settings.mask}
        for group, presences in self._groups.items():
            named |= {(group, name, "mask"): presence.mask for name, presence in presences.items()}
        for keys, name in named.items():
            if name is None:
                continue
            if not np.isfinite(extent[0]):
                advice = "set `radius` to half the width of the square that it covers"
                raise InputError(origin.place(*keys), f"a mask on an endless forest needs a size; {advice}")
            self.masks[keys] = _Mask(_read_mask(name, origin, keys), settings.center, extent)

    def limits(self, x: Floats, y: Floats, group: str, clearance: float) -> dict[Keys, Floats]:
        """For each setting that limits a group of species, what it allows at these points, from 0 to 1.

        Plants keep `clearance` meters from the middle of a path.
        """
        land, presences = self.land, self._groups.get(group, {})
        found = {keys: mask(x, y) for keys, mask in self.masks.items() if keys[0] in ("mask", group)}
        if self.paths:
            found["paths",] = 1.0 * (self.paths.distance(x, y) >= clearance)
        needs_height = land.has_gaps or land.water is not None
        z = land.height(x, y) if needs_height or any(each.altitude for each in presences.values()) else x
        if land.has_gaps:
            found["terrain",] = 1.0 * np.isfinite(z)
        if land.water is not None:
            found["water",] = 1.0 - (z < land.water + _SHORES.get(group, 0.25))
        measures = {"altitude": z}
        if any(each.slope for each in presences.values()):
            measures["slope"] = np.degrees(np.arctan(np.hypot(*land.gradient(x, y))))
        for name, presence in presences.items():
            for key, measure in measures.items():
                if span := getattr(presence, key):
                    found[group, name, key] = 1.0 - ((measure < span[0]) | (measure > span[1]))
        return found

    def suitability(self, x: Floats, y: Floats, group: str, clearance: float) -> Floats:
        """(species, n) from 0 to 1. A group that the forest does not list has one row."""
        presences = self._groups.get(group, {"": Presence()})
        shares = np.repeat([[1.0 * bool(each.weight)] for each in presences.values()], len(x), axis=1)
        for keys, allowed in self.limits(x, y, group, clearance).items():
            shares[list(presences).index(keys[1]) if keys[1:] else slice(None)] *= allowed
        return shares


def _read_mask(name: str, origin: Origin, keys: Keys) -> Floats:
    place = origin.place(*keys)
    path = find_setting(name, TEXTURES, origin, *keys)
    shares = read_grey(path, place)
    shares[shares < 0.02] = 0  # a JPEG's black is not quite black
    if not shares.any():
        raise InputError(place, f"the mask {path.name} is all black; paint white where trees may stand")
    return shares[::-1]
