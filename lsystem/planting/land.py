"""The shape of the ground."""

from typing import Any

import numpy as np

from .. import chance
from ..arrays import Floats, bilinear, smoothstep, unit
from ..errors import Origin
from ..library import TEXTURES, find_setting
from ..meshing.bitmaps import Bitmap, load_bitmap
from ..settings.forest import Terrain
from .heightmap import read_heightmap

_LATTICE = 128
_OCTAVES = ((1.0, 0.72), (2.3, 0.22), (6.1, 0.06))


class Noise:
    """Smooth, from 0 to 1, with features about one unit across."""

    def __init__(self, seed: int, purpose: str) -> None:
        values = chance.uniform(chance.seed_keys([seed]), chance.salts(purpose, _LATTICE**2))
        self._values = np.pad(values.reshape(_LATTICE, _LATTICE), (0, 1), mode="wrap")

    def __call__(self, x: Floats, y: Floats) -> Floats:
        column, row = np.floor(x), np.floor(y)
        across, up = smoothstep(0, 1, x - column), smoothstep(0, 1, y - row)
        return bilinear(self._values, column % _LATTICE + across, row % _LATTICE + up)


class Land:
    """Heights and textures of a terrain. `origin` resolves the files that it names."""

    def __init__(self, terrain: Terrain, origin: Origin, seed: int, center: tuple[float, float]) -> None:
        self._terrain = terrain
        self._center = center
        self._noise = Noise(seed, "terrain")
        self._heightmap = read_heightmap(terrain, origin) if terrain.heightmap else None
        self.ground = _texture(terrain.ground, "ground", origin)
        self.litter = _texture(terrain.litter, "litter", origin)
        # Noise is level with z = 0 at the center, which is where a game will put its own things.
        self._datum = 0.0 if terrain.heightmap else float(self._rolling(np.zeros(()), np.zeros(())))

    def height(self, x: Any, y: Any) -> Floats:
        """For numbers or arrays."""
        x, y = np.asarray(x, np.float64) - self._center[0], np.asarray(y, np.float64) - self._center[1]
        if self._heightmap is not None:
            return self._heightmap.height(x, y)
        size = self._terrain.size
        return (self._rolling(x / size, y / size) - self._datum) * self._terrain.height

    def normals(self, x: Floats, y: Floats, step: float) -> Floats:
        """(n, 3) of the slope over `step` meters."""
        west, east, south, north = self.height([x - step, x + step, x, x], [y, y, y - step, y + step])
        return unit(np.array([west - east, south - north, np.full(len(x), 2 * step)])).T

    def _rolling(self, x: Floats, y: Floats) -> Floats:
        total = np.zeros(np.broadcast_shapes(x.shape, y.shape))
        for frequency, weight in _OCTAVES:
            x, y = 0.8 * x + 0.6 * y + 7.3, 0.8 * y - 0.6 * x + 3.1  # turned, so that no grid shows
            total += weight * self._noise(x * frequency * 2, y * frequency * 2)
        return total


def _texture(name: str, key: str, origin: Origin) -> Bitmap:
    place = origin.place("terrain", key)
    return load_bitmap(find_setting(name, TEXTURES, origin, "terrain", key), place)
