"""A camera that circles the tree."""

import numpy as np

from lsystem.arrays import Floats

from ...render.drawings import view_axes

_DEGREES_PER_PIXEL = 0.35
_ZOOM_STEP = 1.18
_EASE_SECONDS = 0.12
_STILL_FITS = (0.6, 1.12)
"""How much a tree may shrink or grow before the camera follows: else a length slider would seem dead."""


class Orbit:
    def __init__(self) -> None:
        self.heading, self.pitch = 0.0, 0.0
        self.target: Floats = np.zeros(3)
        self.distance = 10.0
        self._goal: tuple[Floats, float] | None = None
        self._fitted: tuple[Floats, float] = self.target, self.distance
        self._placed_by_hand = False

    @property
    def eye(self) -> Floats:
        return self.target + view_axes(self.heading, self.pitch)[2] * self.distance

    def turn(self, right: float, down: float) -> None:
        """By a drag of so many pixels."""
        self.heading -= right * _DEGREES_PER_PIXEL
        self.pitch = float(np.clip(self.pitch + down * _DEGREES_PER_PIXEL, -89, 89.9))

    def zoom(self, steps: float) -> None:
        fitted = self._fitted[1]
        self.distance = float(np.clip(self.distance / _ZOOM_STEP**steps, fitted / 200, fitted * 20))
        self._goal, self._placed_by_hand = None, True

    def shift(self, right: float, up: float) -> None:
        """Each as a share of the distance to the target."""
        self.target = self.target + (right, up, 0) @ view_axes(self.heading, self.pitch) * self.distance
        self._goal, self._placed_by_hand = None, True

    def frame(self, target: Floats, distance: float) -> None:
        self._goal = self._fitted = target, distance
        self._placed_by_hand = False

    def keep_in_view(self, target: Floats, distance: float, closely: bool) -> None:
        """Frame a tree that has outgrown the picture, or `closely` any, unless the user placed the camera."""
        old_target, old_distance = self._fitted
        fits = not closely and _STILL_FITS[0] < distance / old_distance < _STILL_FITS[1]
        if not self._placed_by_hand and not (fits and np.linalg.norm(target - old_target) < distance / 6):
            self.frame(target, distance)

    def advance(self, seconds: float) -> None:
        if self._goal:
            share = 1 - float(np.exp(-seconds / _EASE_SECONDS))
            self.target = self.target + (self._goal[0] - self.target) * share
            self.distance += (self._goal[1] - self.distance) * share
