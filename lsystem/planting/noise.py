"""Value noise: smooth random fields over the ground."""

from typing import Any

import numpy as np

from .. import chance
from ..arrays import Floats, Keys

_LATTICE = 128
_CORNERS = 0, 1, _LATTICE + 1, _LATTICE + 2


def cell_keys(seed: int, column: Any, row: Any) -> Keys:
    """One key for each cell of a grid with no edge."""
    cells = np.atleast_1d(np.asarray(column, np.int64) << 32 ^ np.asarray(row, np.int64) & 0xFFFFFFFF)
    return chance.mix(chance.mix(cells.view(np.uint64)) + chance.seed_keys([seed]))


class Noise:
    """From 0 to 1, with features about one unit across. It repeats after 128 units."""

    def __init__(self, seed: int, purpose: str) -> None:
        values = chance.uniform(chance.seed_keys([seed]), chance.salts(purpose, _LATTICE**2))
        self._values = np.pad(values.reshape(_LATTICE, _LATTICE), (0, 1), mode="wrap").ravel()

    def __call__(self, x: Floats, y: Floats) -> Floats:
        column, row = np.floor(x), np.floor(y)
        x, y = x - column, y - row
        x, y = x * x * (3 - 2 * x), y * y * (3 - 2 * y)
        corner = (row.astype(np.intp) % _LATTICE) * (_LATTICE + 1) + column.astype(np.intp) % _LATTICE
        lower, right, upper, far = (self._values[start:].take(corner) for start in _CORNERS)
        lower, upper = lower + (right - lower) * x, upper + (far - upper) * x
        return lower + (upper - lower) * y

    def octaves(self, x: Floats, y: Floats, octaves: tuple[tuple[float, float], ...]) -> Floats:
        """Fractal noise: a sum over (frequency, weight). Each is turned, so no grid or repeat shows."""
        total = np.zeros(np.broadcast_shapes(np.shape(x), np.shape(y)))
        for frequency, weight in octaves:
            x, y = 0.8 * x + 0.6 * y + 7.3, 0.8 * y - 0.6 * x + 3.1
            total += weight * self(x * frequency, y * frequency)
        return total
