"""Heightmap files, as a grid of meters."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, bilinear
from ..errors import Origin
from ..library import TEXTURES, find_setting
from ..meshing.bitmaps import open_image, read_asset
from ..settings.forest import Terrain


@dataclass(frozen=True)
class Heightmap:
    meters: Floats
    """(rows, columns) with row 0 in the south. NaN where there is no ground."""
    extent: tuple[float, float]
    """Meters along X and Y."""

    def height(self, x: Floats, y: Floats) -> Floats:
        """At points measured from its middle."""
        rows, columns = np.array(self.meters.shape) - 1
        return bilinear(self.meters, (x / self.extent[0] + 0.5) * columns, (y / self.extent[1] + 0.5) * rows)


def read_heightmap(terrain: Terrain, origin: Origin) -> Heightmap:
    place = origin.place("terrain", "heightmap")
    path = find_setting(terrain.heightmap or "", TEXTURES, origin, "terrain", "heightmap")
    image = open_image(read_asset(path, place), path.name, place)
    deep = image.mode.startswith("I")
    shares = np.asarray(image if deep else image.convert("L"), np.float32)[::-1] / (65535 if deep else 255)
    shares = np.pad(shares, [(0, int(side < 2)) for side in shares.shape], mode="edge")
    rows, columns = np.array(shares.shape) - 1
    return Heightmap(shares * terrain.height, (terrain.size, terrain.size * float(rows / columns)))
