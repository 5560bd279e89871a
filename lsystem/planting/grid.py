"""Finds the points near a place without looking at the far ones."""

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

    def near(self, place: Floats, reach: float) -> Ints:
        """All points within `reach`, and some beyond."""
        span = int(np.ceil(reach / self._cell))
        rows = self.keys(place) + np.arange(-span, span + 1) * _ROW
        starts = self._keys.searchsorted(rows - span)
        return self.order[spans(starts, self._keys.searchsorted(rows + span, side="right") - starts)]

    def neighbors(self, points: Floats) -> tuple[Ints, Ints]:
        """Pairs of one of these points and one of the grid's, in the same or touching cells."""
        keys = self.keys(points)
        order = keys.argsort()  # searches in order are several times faster
        rows = (keys[order] + np.array([[-_ROW], [0], [_ROW]])).ravel()
        starts = self._keys.searchsorted(rows - 1)
        counts = self._keys.searchsorted(rows + 1, side="right") - starts
        return np.tile(order, 3).repeat(counts), self.order[spans(starts, counts)]

    def cells(self) -> list[Ints]:
        """The points of each cell that has any."""
        return np.split(self.order, np.flatnonzero(np.diff(self._keys)) + 1) if len(self.order) else []
