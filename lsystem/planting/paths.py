"""Paths, as a distance field: how far any point is from the nearest."""

from itertools import pairwise

import numpy as np

from .. import chance
from ..arrays import Floats
from ..settings.forest import ForestSettings
from .noise import Noise

HALF_WIDTH = 0.8
"""Meters of worn earth to each side."""
FAR = 1e3
_APART = 340.0
"""In an endless forest each path is a family of wandering lines, this many meters apart."""
_BENDS = ((1 / 110, 60.0), (1 / 21, 7.0))
"""(frequency, meters) of its wandering."""


class Paths:
    def __init__(self, settings: ForestSettings, radius: float) -> None:
        self._center, self._endless, self._radius = settings.center, settings.is_endless, radius
        self._drawn = [] if isinstance(settings.paths, int) else [np.array(each) for each in settings.paths]
        count = settings.paths if isinstance(settings.paths, int) else 0
        self._noise = Noise(settings.seed, "paths")
        first, *aside = chance.uniform(chance.seed_keys([settings.seed]), chance.salts("path", count + 1))
        self._bearings = (first + np.arange(count) * 0.382) * 2 * np.pi
        # The first runs through the center.
        self._offsets = (np.ravel(aside) - 0.5) * min(radius, _APART) * (np.arange(count) > 0)

    def __bool__(self) -> bool:
        return bool(self._drawn or len(self._bearings))

    def distance(self, x: Floats, y: Floats) -> Floats:
        """Meters to the middle of the nearest path, at most `FAR`."""
        nearest = np.full(np.shape(x), FAR)
        point = x + 1j * y
        for path in self._drawn:
            for start, end in pairwise(path @ np.array([1, 1j])):
                share = ((point - start) * np.conj(end - start)).real / max(abs(end - start) ** 2, 1e-12)
                nearest = np.minimum(nearest, np.abs(point - start - (end - start) * share.clip(0, 1)))
        for index, (bearing, offset) in enumerate(zip(self._bearings, self._offsets, strict=True)):
            local = (point - complex(*self._center)) * np.exp(-1j * bearing)
            along, across = local.real, local.imag - offset
            line = np.rint(across / _APART) * self._endless
            name = line * 3.7 + index * 11.3
            here, ahead = self._wander(along, name), self._wander(along + 1, name)
            aside = across - line * _APART - here + self._wander(np.zeros(()), np.array(index * 11.3))
            nearest = np.minimum(nearest, np.abs(aside) / np.hypot(1, ahead - here))
        return nearest

    def _wander(self, along: Floats, name: Floats) -> Floats:
        return np.sum([meters * self._noise(along * frequency, name) for frequency, meters in _BENDS], axis=0)
