"""How neighbors press on each tree, after the zone-of-influence models of forestry.

The compass around a tree has eight sectors. The pressure from one is that of its strongest neighbor: 1 if
their crowns would overlap deeply, 0 if they are far apart, and less if the neighbor is the lower tree.
Crowding is the mean pressure, and the opening lies away from the mean direction of all that press:

    sector     E  NE  N  NW  W  SW  S  SE
    pressure   0  0   1  1   1  1   1  0      crowding 5/8, open toward the east
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, smoothstep, where
from .scatter import too_close

SECTORS = 8
_AT_AN_EDGE = 0.6
"""About the length of the mean direction to the neighbors of a tree that has them on one side."""
_TREES_AT_ONCE = 20_000


class Pressure(NamedTuple):
    crowding: Floats
    """(n,) from 0 to 1."""
    opening: Floats
    """(n, 2) toward the light; its length is 0 for a tree that is pressed evenly, and 1 at an edge."""
    neighbors: Floats
    """(n, SECTORS, 3) the offset to the one in each sector, and the share of the way that is this tree's."""


def pressure(points: Floats, radius: Floats, height: Floats, reach: float) -> Pressure:
    """For trees at (n, 2) points, with the crowns that they would have alone. None looks beyond `reach`."""
    count = len(points)
    strength, neighbors = np.zeros(count * SECTORS), np.zeros((count * SECTORS, 3), np.float32)
    pushes, away = np.zeros(count), np.zeros(count, complex)
    order = points[:, 1].argsort()
    rows = points[order, 1]
    for start in range(0, count, _TREES_AT_ONCE):  # in bands, to bound the memory that pairs take
        band = order[start : start + _TREES_AT_ONCE]
        around = order[slice(*rows.searchsorted([points[band[0], 1] - reach, points[band[-1], 1] + reach]))]
        own, other = too_close(points[band], points[around], reach, reach)
        own, other = band[own], around[other]
        own, other = own[own != other], other[own != other]
        offset = points.take(other, axis=0) - points.take(own, axis=0)
        crowns = radius[own] + radius[other]
        push = 1 - smoothstep(0.9, 1.9, np.hypot(*offset.T) / crowns)
        push *= smoothstep(0.25, 0.8, height[other] / height[own])
        turn = np.arctan2(offset[:, 1], offset[:, 0]) * (SECTORS / 2 / np.pi)
        slot = own * SECTORS + np.rint(turn).astype(np.intp) % SECTORS
        # The nearer of two equally strong neighbors bounds the crown.
        push *= 1 - 0.01 * np.hypot(*offset.T) / reach
        np.maximum.at(strength, slot, push)
        np.add.at(pushes, own, push)
        np.add.at(away, own, -push * np.exp(turn * (2j * np.pi / SECTORS)))
        # A crown that is far above or below this one does not meet it.
        level = np.abs(np.log(height[other] / height[own])) < 0.6
        best = where((push == strength[slot]) & (push > 0.5) & level)
        neighbors[slot[best]] = np.column_stack([offset[best], (radius[own] / crowns)[best]])
    sectors = strength.reshape(count, SECTORS)
    # A near crown is wider than one sector.
    sectors = np.maximum(sectors, 0.75 * np.maximum(np.roll(sectors, 1, 1), np.roll(sectors, -1, 1)))
    away /= _AT_AN_EDGE * (pushes + 0.5)
    away /= np.maximum(np.abs(away), 1)
    opening = np.column_stack([away.real, away.imag])
    return Pressure(sectors.mean(axis=1), opening, neighbors.reshape(count, SECTORS, 3))
