"""Makes a young plant of a grown one: fewer orders of branches, a slender stem, and leaves of the same size.

Wood is ranked by what it carries, and the lightest goes first. At a sixth of its height, an oak of 2,500
segments and 5,000 leaves keeps about 130 and 150, and those leaves move back to the wood that is left.
"""

from dataclasses import replace

import numpy as np

from ..arrays import select, where
from .branching import draws, lengths, nearest_marked
from .crowding import crown_base
from .plant import Plant

_SAPLING_AGE = 0.15
_SAPLING_ASPECT = 0.5
"""A sapling's crown is at most this wide, against its height."""
_SAPLING_BOLE = 0.2
_PIPE = 1.45
"""Below the 2 of the pipe model: a stem thickens for its own height too, so a young one is thinner still."""
_FEWEST_ROWS = 24
_FEWEST_LEAVES = 8


def height_at(age: float, grown: float) -> float:
    """Trees of all kinds are saplings of much the same height; a shrub is then a fraction of its own."""
    sapling = min(2.5 * (grown / 15) ** 0.2, 0.35 * grown)
    return float(np.interp(age, (0, _SAPLING_AGE, 1), (0.15 * sapling, sapling, grown)))


def younger(plant: Plant, age: float, seed: int) -> Plant:
    wood, grown = plant.wood, plant.height
    height = height_at(age, grown)
    shrink, youth = height / grown, min((1 - age) / (1 - _SAPLING_AGE), 1)
    count = min(max(round(len(wood) * shrink**1.6), _FEWEST_ROWS), len(wood))
    kept = (plant.load >= np.partition(plant.load, -count)[-count]) | plant.is_trunk

    aspect = 2 * float(np.quantile(lengths(plant.outer_points[:, :2]), 0.9)) / grown
    narrowing = 1 - youth * (1 - min(_SAPLING_ASPECT / max(aspect, 1e-9), 1))
    young = _with_fewer_leaves(plant, kept, shrink, narrowing, seed).only(kept)

    top, bole = max(young.height, 1e-9), crown_base(young)
    new_bole = bole / top - youth * max(bole / top - _SAPLING_BOLE, 0)
    # A palm's leaves are all at the top, and stay there.
    knots = ([0, bole, top], [0, new_bole * height, height]) if 0 < bole < 0.75 * top else None

    def move(points: np.ndarray) -> np.ndarray:
        moved = points * (height / top)
        moved[:, :2] *= narrowing
        if knots:
            within = points[:, 2].clip(0, top)
            moved[:, 2] += np.interp(within, *knots) - within * (height / top)
        return moved

    young = young.warped(move)
    thinning = (young.load / np.maximum(plant.load[kept], 1e-18)) ** (1 / _PIPE)
    finest = np.minimum(young.wood.width, height / 500)
    return young.with_wood(width=np.maximum(young.wood.width * np.minimum(thinning, 1), finest))


def _with_fewer_leaves(plant: Plant, kept: np.ndarray, shrink: float, narrowing: float, seed: int) -> Plant:
    """As many as cover the smaller crown, all of them on wood that is kept."""
    if not len(plant.leaves):
        return plant
    # Only fronds shrink: leaves that would be a large part of the young plant.
    size, height = float(np.median(plant.leaves.size)), plant.height
    of_grown = size / height
    leaf_scale = min(max(0.25 * height * shrink / size, shrink ** min(of_grown + 0.2, 1)), 1)
    wanted = round(len(plant.leaves) * min((shrink / leaf_scale) ** 1.75 * narrowing**0.5, 1))
    order, along = draws(seed, "young leaves", 2, len(plant.leaves))
    rows = np.sort(order.argsort(kind="stable")[: max(wanted, _FEWEST_LEAVES)])
    leaves = select(plant.leaves, rows)
    host, position = nearest_marked(plant.wood.parent, kept)[leaves.host], leaves.position.copy()
    moving = where(host != leaves.host)
    position[moving] = plant.wood.at(host[moving], np.sqrt(along[rows][moving]))
    return replace(plant, leaves=replace(leaves, position=position, host=host, size=leaves.size * leaf_scale))
