"""Finds a place from which a forest looks good."""

import numpy as np

from lsystem.arrays import Floats, Ints
from lsystem.planting.spawner import Planting

from ..world.daylight import daylight

EYE_HEIGHT = 1.7
_HALF_VIEW = np.radians(34)
_SPOTS, _HEADINGS = 40, 24


def good_view(
    planting: Planting, species: Ints, center: Floats, clearing: float, hour: float
) -> tuple[Floats, Floats]:
    """A spot and a unit heading: open ground ahead, many kinds beyond, the sun at one's shoulder."""
    gap = max(np.sqrt(np.pi * (planting.radius**2 - clearing**2) / max(len(planting), 1)), 0.01)
    if len(planting) < 15:  # too few to stand among
        return center - (0, 2 * planting.radius + 2 * gap), np.array([0.0, 1.0])
    reach = min(max(0.75 * clearing, 2.5 * gap * (clearing < gap)), planting.radius)
    turn = np.arange(_SPOTS) * 2.39996
    spots = center + reach * np.sqrt(np.arange(_SPOTS) / _SPOTS)[:, None] * np.column_stack(
        [np.cos(turn), np.sin(turn)]
    )
    near = np.linalg.norm(planting.position - center, axis=1).argsort()[:250]
    offset = planting.position[near] - spots[:, None]
    distance, bearing = np.hypot(offset[..., 0], offset[..., 1]), np.arctan2(offset[..., 1], offset[..., 0])

    heading = np.arange(_HEADINGS) * 2 * np.pi / _HEADINGS
    aside = np.abs((bearing - heading[:, None, None] + np.pi) % (2 * np.pi) - np.pi)
    ahead = np.where(aside < _HALF_VIEW, distance, np.inf)  # (headings, spots, trees)
    front = np.minimum(ahead.min(axis=2), 2 * planting.radius)
    in_front_row = ahead < front[..., None] + 1.6 * gap
    kinds = sum((in_front_row & (species[near] == kind)).any(axis=2) for kind in np.unique(species[near]))
    sun = daylight(hour).toward_sun
    sunward = np.cos(heading - np.arctan2(sun[1], sun[0]))[:, None]
    score = kinds + 3 * np.minimum(front / max(1.5 * clearing, 2 * gap), 1) - 3 * np.abs(sunward + 0.35)
    score = score - 6 * (distance.min(axis=1) < 0.55 * gap) + 0.08 * np.minimum(in_front_row.sum(axis=2), 10)
    best, spot = np.unravel_index(score.argmax(), score.shape)
    return spots[spot], np.array([np.cos(heading[best]), np.sin(heading[best])])
