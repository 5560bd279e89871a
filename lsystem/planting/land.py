"""The shape of the ground, and the water on it."""

from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Floats, smoothstep, unit
from ..errors import Origin
from ..library import TEXTURES, find_setting
from ..meshing.bitmaps import Bitmap, load_bitmap
from ..settings.forest import Terrain
from .heightmap import read_heightmap
from .noise import Noise
from .surfaces import Surface

_OCTAVES = ((2.0, 0.72), (4.6, 0.22), (12.2, 0.06))
_SHORE_OCTAVES = ((1.6, 0.65), (5.0, 0.27), (16.0, 0.08))


class Land:
    """Heights and textures of a terrain. `origin` resolves the files that it names.

    A `surface` takes the place of the terrain's own shape. `water` is the level of its lakes.
    """

    def __init__(
        self,
        terrain: Terrain,
        origin: Origin,
        seed: int,
        center: tuple[float, float],
        surface: Surface | None = None,
        water: float | None = None,
    ) -> None:
        self.terrain, self.center, self.surface, self.water = terrain, center, surface, water
        self._origin = origin
        self.noise = Noise(seed, "terrain")
        self.heightmap = read_heightmap(terrain, origin) if terrain.heightmap else None
        self._textures = {
            key: find_setting(getattr(terrain, key), TEXTURES, origin, "terrain", key)
            for key in ("ground", "litter")
        }
        # Noise is level with z = 0 at the center, which is where a game will put its own things.
        self._datum = float(self.noise.octaves(np.zeros(()), np.zeros(()), _OCTAVES))

    @cached_property
    def ground(self) -> Bitmap:
        return load_bitmap(self._textures["ground"], self._origin.place("terrain", "ground"))

    @cached_property
    def litter(self) -> Bitmap:
        return load_bitmap(self._textures["litter"], self._origin.place("terrain", "litter"))

    @cached_property
    def has_gaps(self) -> bool:
        """Whether a height may be NaN."""
        return bool(self.surface or (self.heightmap and np.isnan(self.heightmap.meters).any()))

    @cached_property
    def lowest(self) -> float:
        """About where the valleys around the center lie, or the water in them."""
        if self.water is not None:
            return self.water
        steps = np.linspace(-0.5, 0.5, 9) * self.terrain.size
        heights = self.height(*np.meshgrid(self.center[0] + steps, self.center[1] + steps))
        return float(min(heights[np.isfinite(heights)], default=0))

    def height(self, x: Any, y: Any) -> Floats:
        """For numbers or arrays. NaN where there is no ground."""
        x, y = np.broadcast_arrays(np.asarray(x, np.float64), np.asarray(y, np.float64))
        if self.surface:
            return self.surface(x.ravel(), y.ravel()).reshape(x.shape)
        x, y = x - self.center[0], y - self.center[1]
        if self.heightmap:
            return self.heightmap.height(x, y)
        size, basin = self.terrain.size, self.terrain.basin
        rolling = self.noise.octaves(x / size, y / size, _OCTAVES)
        if not basin:
            return (rolling - self._datum) * self.terrain.height
        # Everything rises from the center, at a rate that wanders so that a shore has bays and points.
        wander = self.noise.octaves(y / basin, x / basin, _SHORE_OCTAVES)
        rise = smoothstep(0, 1, np.hypot(x, y) / basin * (0.35 + 1.1 * wander))
        return rise * (0.3 + 0.7 * rolling * rise) * self.terrain.height

    def gradient(self, x: Floats, y: Floats, step: float = 0.5) -> Floats:
        """(2, n) meters of rise for a meter along X and Y, over `step` to each side; 0 across an edge."""
        west, east, south, north = self.height([x - step, x + step, x, x], [y, y, y - step, y + step])
        return np.nan_to_num(np.array([east - west, north - south]) / (2 * step))

    def normals(self, x: Floats, y: Floats, step: float) -> Floats:
        """(n, 3)"""
        return unit(np.array([*-self.gradient(x, y, step), np.ones(len(x))])).T
