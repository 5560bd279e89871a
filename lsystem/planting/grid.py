"""A spatial hash: points sorted by their cell, so that near ones are found without looking at far ones.

x       0.2  2.7  0.9  1.5      with cells of side 1
order   0    2    3    1        keys 0, 0, 1, 2: the cells around x = 0.5 are one run, [0, 2, 3]
"""

import numpy as np

from ..arrays import Floats, Ints, spans

_ROW = 2**32


class Grid:
    def __init__(self, points: Floats, cell: float) -> None:
        """`points` are (n, 2)."""
        self._cell = cell
        keys = self.keys(points)
        self.order = keys.argsort(kind="stable")
        self._keys = keys[self.order]

    def keys(self, points: Floats) -> Ints:
        """Cells along a row have consecutive keys."""
        cells = np.floor(points / self._cell).astype(np.int64)
        return cells[..., 1] * _ROW + cells[..., 0]

    def in_cell(self, column: int, row: int) -> Ints:
        """Its points, in their first order."""
        key = row * _ROW + column
        return self.order[self._keys.searchsorted(key) : self._keys.searchsorted(key, side="right")]

    def neighbors(self, points: Floats) -> tuple[Ints, Ints]:
        """Pairs of one of these points and one of the grid's, in the same or touching cells."""
        keys = self.keys(points)
        order = keys.argsort()  # searches in order are several times faster
        rows = (keys[order] + np.array([[-_ROW], [0], [_ROW]])).ravel()
        starts = self._keys.searchsorted(rows - 1)
        counts = self._keys.searchsorted(rows + 1, side="right") - starts
        return np.tile(order, 3).repeat(counts), self.order[spans(starts, counts)]
