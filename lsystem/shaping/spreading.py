"""Spreads a scaffold's tips through a crown, as if its limbs had competed for room.

Sliced optimal transport (Pitié and others, 2005) pairs the tips with the points of a crown: both are sorted
along one direction after another, and each tip moves to the point of its own rank.

    tips along x     0   1   2   9
    crown along x   -3   0   3   6      so the tips move by -3, -1, 1 and -3

Neighbors stay neighbors, so limbs do not cross. Each row of wood then takes its share of the mean move of
the tips that it bears, and the limbs bend smoothly.
"""

import numpy as np

from ..arrays import Floats, Mask, accumulate, smoothstep
from ..turtle import quaternions
from .branching import child_counts, directions, from_root, lengths, to_tips
from .plant import Plant

_ROUNDS = 14
_TURNS = np.arange(_ROUNDS)
_AXES = directions(np.column_stack([np.cos(2.4 * _TURNS), np.sin(2.4 * _TURNS), np.cos(1.1 * _TURNS)]))
_FRAMES = quaternions.frames(quaternions.about(_AXES.T, 0.9 * _TURNS[::-1])).transpose(2, 0, 1)
"""(rounds, 3, 3) unlike sets of three directions at right angles; the last is X, Y and Z."""


def spread(plant: Plant, crown: Floats, pull: float, is_stiff: Mask) -> Plant:
    """With the tips this share of the way to (n, 3) points of a crown. Stiff rows keep their place."""
    parent = plant.wood.parent
    is_tip = child_counts(parent) == 0
    tips = plant.wood.end[is_tip]
    move = np.zeros((len(parent), 3))
    # The outermost go further, or single shoots would stick out of the crown.
    away = lengths((tips - tips.mean(axis=0)) / (crown.std(axis=0) + 1e-9))
    pulls = pull + (0.85 - pull) * smoothstep(2, 3.5, away)
    move[is_tip] = pulls[:, None] * (_transported(tips, crown) - tips)

    borne, distance = to_tips(parent, is_tip.astype(np.float64)), from_root(parent, plant.length)
    mean_move = np.array([to_tips(parent, axis) for axis in move.T]) / borne
    ahead = to_tips(parent, distance * is_tip) / borne - distance + plant.length
    share = np.where(is_stiff, 0, plant.length / np.maximum(ahead, 1e-12))
    # A row moves by (1 - share) * its parent's move + share * mean_move: affine maps, composed from the root.
    maps = accumulate(parent, np.vstack([1 - share, share * mean_move]), (1, 0, 0, 0), _composed)
    return plant.with_ends(plant.wood.end + maps[1:, :-1].T)


def _composed(first: Floats, then: Floats) -> Floats:
    both = first * then[0]
    both[1:] += then[1:]
    return both


def _transported(points: Floats, cloud: Floats) -> Floats:
    ranks = ((np.arange(len(points)) + 0.5) * (len(cloud) / len(points))).astype(np.intp)
    for frame in _FRAMES:
        along = frame @ points.T
        np.put_along_axis(along, along.argsort(axis=1, kind="stable"), np.sort(frame @ cloud.T)[:, ranks], 1)
        points = along.T @ frame
    return points
