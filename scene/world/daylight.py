"""The light of an hour of the day."""

from bisect import bisect
from dataclasses import dataclass

import numpy as np

from lsystem.arrays import Floats

_NOON_HEIGHT = np.radians(58)
# Linear colors by the sun's height in degrees: sun (or moon), zenith, horizon, light from the sky.
_LIGHT = {
    -14: ((0.10, 0.14, 0.24), (0.003, 0.006, 0.02), (0.014, 0.022, 0.045), (0.05, 0.07, 0.13)),
    -3: ((0.0, 0.0, 0.0), (0.025, 0.04, 0.12), (0.26, 0.16, 0.17), (0.2, 0.21, 0.34)),
    2: ((1.6, 0.65, 0.25), (0.06, 0.11, 0.28), (0.62, 0.4, 0.3), (0.36, 0.36, 0.48)),
    12: ((2.2, 1.5, 0.85), (0.07, 0.17, 0.48), (0.62, 0.6, 0.6), (0.42, 0.48, 0.62)),
    30: ((2.0, 1.72, 1.35), (0.06, 0.19, 0.62), (0.48, 0.66, 0.92), (0.46, 0.55, 0.7)),
    60: ((1.8, 1.68, 1.45), (0.06, 0.2, 0.66), (0.48, 0.68, 0.95), (0.46, 0.56, 0.72)),
}
_HEIGHTS, _COLORS = list(_LIGHT), np.array(list(_LIGHT.values()))
_MOONRISE = -3
_GROUND_ALBEDO = np.array([0.17, 0.19, 0.09])


@dataclass(frozen=True)
class Daylight:
    toward_sun: Floats
    """Or toward the moon, at night."""
    sun: Floats
    zenith: Floats
    horizon: Floats
    from_sky: Floats
    from_ground: Floats


def daylight(hour: float) -> Daylight:
    """The sun rises at 6 in +X, stands in -Y at noon and sets at 18."""
    turn = (hour - 6) / 12 * np.pi
    toward = np.array(
        [np.cos(turn), -np.sin(turn) * np.cos(_NOON_HEIGHT), np.sin(turn) * np.sin(_NOON_HEIGHT)]
    )
    height = np.degrees(np.arcsin(toward[2]))
    above = min(max(bisect(_HEIGHTS, height), 1), len(_HEIGHTS) - 1)
    share = min(max((height - _HEIGHTS[above - 1]) / (_HEIGHTS[above] - _HEIGHTS[above - 1]), 0), 1)
    sun, zenith, horizon, sky = _COLORS[above - 1] * (1 - share) + _COLORS[above] * share
    if height < _MOONRISE:
        toward = -toward
    return Daylight(toward, sun, zenith, horizon, sky, _GROUND_ALBEDO * (sky + sun * max(toward[2], 0)))
