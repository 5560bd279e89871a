"""Poisson disk sampling by dart throwing: points at random, no two closer than a spacing.

Darts come in a fixed order, and each stays unless an earlier one that stayed is too close. With a spacing
of 1, on a line:

    darts   0.0  0.6  1.2  1.5  3.0
    stays   yes  no   yes  no   yes       1.2 is near only 0.6, which did not stay
"""

from collections.abc import Callable

import numpy as np

from .. import chance
from ..arrays import Floats, Ints, Keys, Mask, where
from .grid import Grid
from .noise import cell_keys

Acceptance = Callable[[Floats], Floats]
"""The chance that a dart at each of (n, 2) points may stay."""

_TRIES_PER_SQUARE = 24
_MOST_TRIES = 3_000_000
_PLACE_SALTS, _THINNING = chance.salts("place", 2), chance.salts("thinning")
_ORDER = chance.salts("order")
_ROUNDS = 3
"""An odd number of rounds of `_first_come` never leaves two darts too close, and looks only so far."""


def numbered_keys(seed: int, start: int, count: int) -> Keys:
    keys = np.arange(start, start + count, dtype=np.uint64)
    keys += chance.seed_keys([seed])
    return chance.mix(keys)


def ring_darts(keys: Keys, inner: float, radius: float) -> Floats:
    """(n, 2) evenly over the ring between two radii."""
    reach, bearing = chance.uniform(keys, _PLACE_SALTS)
    reach, bearing = np.sqrt(chance.between((inner**2, radius**2), reach)), bearing * 2 * np.pi
    return np.column_stack([reach * np.cos(bearing), reach * np.sin(bearing)])


def scatter_in_ring(
    seed: int, wanted: int, ring: tuple[float, float], spacing: float, taken: Floats, accept: Acceptance
) -> Floats:
    """Up to `wanted` points about the origin, clear of those `taken`. If N were found, any N or fewer fit."""
    inner, radius = ring
    cell = max(spacing, radius * 1e-7)
    squares = np.pi * (radius**2 - inner**2) / cell**2
    tries = min(int(squares * _TRIES_PER_SQUARE) + 2000, max(_MOST_TRIES, 3 * wanted))
    kept, thrown = taken, 0
    while len(kept) < wanted + len(taken) and thrown < tries:
        count = min(max(int(min(squares, 1.5 * wanted)) + 64, min(thrown // 2, 200_000)), tries - thrown)
        keys = numbered_keys(seed, thrown, count)
        darts = ring_darts(keys, inner, radius)
        if spacing:
            free = np.delete(np.arange(count), too_close(darts, kept, spacing, cell)[0])
            darts, keys = darts[free], keys[free]
        darts = darts[accepted(keys, accept(darts))]
        if spacing:
            darts = darts[_first_come(len(darts), *too_close(darts, darts, spacing, cell))]
        kept, thrown = np.concatenate([kept, darts]), thrown + count
    return kept[len(taken) : len(taken) + wanted]


def accepted(keys: Keys, odds: Floats) -> Mask:
    return chance.uniform(keys, _THINNING)[0] < odds


def cell_darts(seed: int, side: float, count: int, low: Floats, high: Floats) -> tuple[Floats, Keys, Ints]:
    """Those in a box, of `count` darts for each cell of an endless grid: points, keys and (3, n) addresses.

    An address is the cell's column and row, and the dart's number in it.
    """
    first, last = np.floor(np.array([low, high]) / side).astype(np.int64)
    column, row = np.mgrid[first[0] : last[0] + 1, first[1] : last[1] + 1].reshape(2, -1)
    keys = chance.mix(cell_keys(seed, column, row)[:, None] + chance.places(count)).ravel()
    address = np.array([column.repeat(count), row.repeat(count), np.tile(np.arange(count), len(row))])
    points = ((address[:2] + chance.uniform(keys, _PLACE_SALTS)) * side).T
    inside = where(((points >= low) & (points < high)).all(axis=1))
    return points[inside], keys[inside], address[:, inside]


def darts_needed(area: float, spacing: float) -> float:
    """Darts to a square meter that leave one point to each `area`: a fit to random sequential adsorption."""
    return 1 / (area - 1.9 * np.pi * spacing**2 / 4)


def scatter_in_box(
    seed: int, side: float, count: int, spacing: float, low: Floats, high: Floats
) -> tuple[Floats, Keys, Ints]:
    """As `cell_darts`, but spaced. A point is the same whichever box it is asked for in."""
    margin = _ROUNDS * spacing
    points, keys, address = cell_darts(seed, side, count, low - margin, high + margin)
    order = chance.uniform(keys, _ORDER)[0].argsort()
    if spacing:
        ordered = points[order]
        order = order[_first_come(len(order), *too_close(ordered, ordered, spacing, spacing), _ROUNDS)]
    kept = np.sort(order[((points[order] >= low) & (points[order] < high)).all(axis=1)])
    return points[kept], keys[kept], address[:, kept]


def too_close(points: Floats, others: Floats, spacing: float, cell: float) -> tuple[Ints, Ints]:
    """The pairs of one of `points` and one of `others` that are closer than `spacing`."""
    own, other = Grid(others, cell).neighbors(points)
    gap = points.take(own, axis=0) - others.take(other, axis=0)
    close = gap[:, 0] ** 2 + gap[:, 1] ** 2 < spacing**2
    return own[close], other[close]


def _first_come(count: int, later: Ints, earlier: Ints, rounds: int | None = None) -> Mask:
    """Which darts stay, if each yields to the earlier ones that stay: a fixed-point iteration."""
    later, earlier = later[earlier < later], earlier[earlier < later]
    stays = np.ones(count, bool)
    for _ in range(rounds or count):
        before, stays = stays, np.ones(count, bool)
        stays[later[before[earlier]]] = False
        if (before == stays).all():
            break
    return stays
