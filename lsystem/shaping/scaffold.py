"""Makes the trunk and limbs of a tree out of any drawing: thinned, rolled into space, and made crooked.

The trunk is the path of the greatest load, and an axis is such a path from any fork. Only the heaviest axes
are kept. In a flat drawing, each limb then gets a smaller twin, and the limbs are dealt around the trunk by
the golden angle, heaviest first (spiral phyllotaxis); within a limb, every fork is rolled by chance:

    limb's share of the wood   0.30  0.25  0.22  0.18  0.05
    bearing, in degrees           0   137   275    52   190

A roll keeps the angles at its fork and all the lengths, which are what tell one grammar from another.
"""

from dataclasses import replace

import numpy as np

from ..arrays import Complexes, Floats, Mask, accumulate, select, where
from ..turtle import quaternions
from .branching import (
    bearings,
    child_counts,
    directions,
    draws,
    from_root,
    heirs,
    lengths,
    nearest_marked,
    turned,
)
from .grafting import grafted, subdivided
from .plant import Plant

_GOLDEN_ANGLE = np.radians(137.5)
_UP = np.array([0.0, 0, 1])
_JOINTS = 22
"""Along the longest path."""
_MOST_BENDS = 700
"""Joints that are neither forks nor tips, in all."""
_SHADING = 0.6
"""How much less a twig is worth on thick wood, deep in the crown, than on thin."""
_CROOK, _FORK_CROOK = np.radians(9), np.radians(14)
"""The most that a limb kinks at a joint, and at a fork."""
_VIGOR = 0.22
"""The most that a branch is longer or shorter than drawn, as a share."""
_STRAIGHTENING, _RISING = 0.5, 0.3
"""Gravitropism: the share of its lean that the trunk loses, and the lift of a branch that points down."""


def scaffold_of(drawing: Plant, axes: int, seed: int) -> Plant:
    """With about so many axes, in the drawing's own units. Row 1 is a short upright stem."""
    plant = _stood_up(_with_strides(drawing, drawing.wood.end - drawing.wood.start))
    spread = np.linalg.eigvalsh(plant.wood.end.T @ plant.wood.end)
    is_flat = bool(spread[0] < 1e-3 * spread[2])
    plant = _on_stem(_with_even_joints(_thinned(plant, axes // (1 + is_flat), seed)))
    is_trunk = ~from_root(plant.wood.parent, ~_heirs(plant))
    if is_flat:
        heads = where(~is_trunk & is_trunk[plant.wood.parent])
        scale = 0.65 + 0.3 * draws(seed, "twins", 1, len(heads))[0]
        plant = grafted(plant, plant.wood.parent[heads], plant, heads, 0 * scale, scale, seed)
        is_trunk = np.append(is_trunk, np.zeros(len(plant.wood) - len(is_trunk), bool))
    return _with_strides(plant, _natural_strides(plant, is_trunk, is_flat, seed))


def _heirs(plant: Plant) -> Mask:
    """Between near equals, the child that the grammar wrote outside brackets continues the axis."""
    wood = plant.wood
    return heirs(wood.parent, plant.load * np.where(wood.depth == wood.depth[wood.parent], 1.3, 1))


def _with_strides(plant: Plant, strides: Floats) -> Plant:
    return plant.with_ends(from_root(plant.wood.parent, strides.astype(np.float64)))


def _rotated(rotation: Complexes, vectors: Floats) -> Floats:
    return np.einsum("ijn,ni->nj", quaternions.frames(rotation), vectors)


def _stood_up(plant: Plant) -> Plant:
    """A drawing that lies on its side or hangs is turned until its middle is above its foot."""
    middle = directions((plant.length @ plant.wood.end)[None])
    if middle[0, 2] > 0.6:
        return plant
    axis = directions(np.cross(middle, _UP) + np.array([0, 1e-9, 0]))
    rotation = quaternions.about(axis.T, np.arccos(middle[:, 2].clip(-1, 1))).repeat(len(plant.wood), axis=1)
    return _with_strides(plant, _rotated(rotation, plant.wood.end - plant.wood.start))


def _thinned(plant: Plant, axes: int, seed: int) -> Plant:
    """The heaviest axes, give or take, so that each seed loses other twigs. Those on thick wood go first."""
    parent = plant.wood.parent
    worth = np.where(_heirs(plant), np.inf, plant.load * (0.6 + draws(seed, "thinning", 1, len(parent))[0]))
    worth *= (plant.load / np.maximum(plant.load[parent], 1e-18) + 1e-9) ** _SHADING
    ranked = np.sort(worth[np.isfinite(worth)])
    kept = ~from_root(parent, (worth <= (ranked[-axes] if len(ranked) > axes else 0)) | (plant.load == 0))
    return plant.with_leaves(host=nearest_marked(parent, kept)[plant.leaves.host]).only(kept)


def _with_even_joints(plant: Plant) -> Plant:
    """Runs of short steps become one row, and long steps several."""
    wood = plant.wood
    distance = from_root(wood.parent, plant.length)
    step = max(distance.max() / _JOINTS, plant.load[0] / _MOST_BENDS)
    stays = (child_counts(wood.parent) != 1) | (distance // step != distance[wood.parent] // step)
    stays[0] = True
    standing_for = np.append(nearest_marked(wood.parent, stays), -1)
    parent = standing_for[wood.parent]
    merged = plant.with_wood(parent=parent, start=wood.end[np.maximum(parent, 0)])
    merged = merged.with_leaves(host=standing_for[plant.leaves.host]).only(stays)
    return subdivided(merged, merged.length > 1.5 * step, 1.5 * step)


def _on_stem(plant: Plant) -> Plant:
    """So that even a bush has a trunk that can be drawn out."""
    rows = np.append([0, 1], np.arange(1, len(plant.wood)))
    wood = replace(select(plant.wood, rows), parent=np.append(-1, plant.wood.parent + 1))
    strides = wood.end - wood.start
    strides[1], wood.depth[1] = _UP * (0.03 * lengths(wood.end).max()), 0
    return _with_strides(replace(plant, wood=wood).with_leaves(host=plant.leaves.host + 1), strides)


def _natural_strides(plant: Plant, is_trunk: Mask, is_flat: bool, seed: int) -> Floats:
    wood, parent = plant.wood, plant.wood.parent
    heading = directions(wood.end - wood.start)
    roll, crook, vigor, *tilt = draws(seed, "limbs", 6, len(wood)) * 2 - 1
    at_fork, in_limb = child_counts(parent)[parent] > 1, ~is_trunk[parent]
    # All the children of a fork roll together, a quarter turn or so either way.
    roll = (np.sign(roll) + roll)[parent] * (np.pi / 3) * (at_fork & in_limb & is_flat)
    kink = quaternions.about(directions(np.transpose(tilt)).T, crook * np.where(at_fork, _FORK_CROOK, _CROOK))
    own = quaternions.multiply(quaternions.about(heading[parent].T, roll), kink)
    rotation = accumulate(np.where(in_limb, parent, -1), own, quaternions.IDENTITY, quaternions.multiply)
    heading = _rotated(rotation[:, :-1], heading)

    heading[is_trunk] += _STRAIGHTENING * (_UP - heading[is_trunk])
    heading[:, 2] += _RISING * (0.3 - heading[:, 2]).clip(0)
    scale = np.exp(from_root(parent, _VIGOR * vigor * ~_heirs(plant)))
    strides = directions(heading) * (plant.length * scale * (1 + _VIGOR * tilt[0] * is_trunk))[:, None]
    turn = 2 * np.pi * draws(seed, "bearing", 1, 1)[0, 0]
    return turned(
        strides, turn + (_dealt(plant, strides, is_trunk, seed) if is_flat else np.zeros(len(wood)))
    )


def _dealt(plant: Plant, strides: Floats, is_trunk: Mask, seed: int) -> Floats:
    """For each row, the turn about the vertical that spreads the limbs evenly around the trunk."""
    parent = plant.wood.parent
    limb = nearest_marked(parent, is_trunk | is_trunk[parent])
    heads = where(~is_trunk & is_trunk[parent])
    heads = heads[(-plant.load[heads]).argsort(kind="stable")]
    wanted = np.zeros(len(parent))
    wanted[heads] = _GOLDEN_ANGLE * (np.arange(len(heads)) + 0.3 * draws(seed, "dealing", 1, len(heads))[0])
    # Above each fork, the trunk leans away from the heaviest limb.
    forks, first = np.unique(parent[heads], return_index=True)
    away = np.full(len(parent), np.nan)
    away[0], away[forks] = 0, wanted[heads[first]] + np.pi
    wanted[is_trunk] = away[nearest_marked(parent, ~np.isnan(away))[np.maximum(parent, 0)]][is_trunk]
    pointing = np.column_stack([np.bincount(limb, axis * plant.load, len(parent)) for axis in strides.T[:2]])
    return (wanted - bearings(pointing.astype(np.float64)))[limb]
