"""The viewer's body, which flies or walks. It knows nothing of keys or windows."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from lsystem.arrays import Floats

from ..forest.viewpoint import EYE_HEIGHT

RADIUS = 0.35
_GRAVITY = 9.81
_JUMP_SPEED = 4.2
_WALK_SPEED = 3.0
_FLY_SPEEDS = (0.5, 400.0)
_HURRY = 3.0
_LOWEST_FLIGHT = 0.3
_STRIDE = 0.2
"""The longest move between two looks for trunks: less than the body, so that none is stepped through."""


@dataclass
class Intent:
    forward: float = 0
    right: float = 0
    up: float = 0
    hurry: bool = False
    jump: bool = False


@dataclass
class Body:
    ground_at: Callable[[float, float], float]
    trunks_near: Callable[[Floats], Floats]
    eye: Floats = field(default_factory=lambda: np.zeros(3))
    heading: float = 0
    """Degrees, as Panda3D has them: 0 looks along +Y."""
    pitch: float = 0
    walking: bool = False
    fly_speed: float = 8.0
    _rising: float = 0

    def look_at(self, target: Floats) -> None:
        x, y, z = target - self.eye
        self.heading, self.pitch = np.degrees([np.arctan2(-x, y), np.arctan2(z, np.hypot(x, y))])

    def turn(self, left: float, up: float) -> None:
        self.heading = (self.heading + left) % 360
        self.pitch = min(max(self.pitch + up, -89), 89)

    def change_speed(self, notches: int) -> None:
        self.fly_speed = float(np.clip(self.fly_speed * 1.3**notches, *_FLY_SPEEDS))

    def switch_gait(self) -> None:
        self.walking, self._rising = not self.walking, 0

    def advance(self, intent: Intent, seconds: float) -> None:
        heading, pitch = np.radians([self.heading, 0 if self.walking else self.pitch])
        ahead = np.array([-np.sin(heading) * np.cos(pitch), np.cos(heading) * np.cos(pitch), np.sin(pitch)])
        way = ahead * intent.forward + np.array([np.cos(heading), np.sin(heading), 0]) * intent.right
        way[2] += 0 if self.walking else intent.up
        speed = (_WALK_SPEED if self.walking else self.fly_speed) * (_HURRY if intent.hurry else 1)
        move = way / max(float(np.linalg.norm(way)), 1) * speed * seconds
        if not self.walking:
            self.eye += move
            self.eye[2] = np.fmax(self.eye[2], self.ground_at(*self.eye[:2]) + _LOWEST_FLIGHT)
            return
        if np.isnan(self._standing_height()):  # past the edge of a model there is nothing to walk on
            self.walking = False
            return
        standing = self._rising == 0 and self.eye[2] <= self._standing_height() + 0.01
        trunks = self.trunks_near(self.eye)
        strides = int(np.linalg.norm(move) / _STRIDE) + 1
        for _ in range(strides):
            before = self.eye.copy()
            self.eye += move / strides
            self._push_out(trunks)
            if np.isnan(self._standing_height()):
                self.eye = before
        if standing and not intent.jump:
            self.eye[2] = self._standing_height()  # keeps the feet on a downward slope
        else:
            self._fall(_JUMP_SPEED if standing else self._rising, seconds)

    def _standing_height(self) -> float:
        return self.ground_at(*self.eye[:2]) + EYE_HEIGHT

    def _fall(self, rising: float, seconds: float) -> None:
        self.eye[2] += rising * seconds - _GRAVITY * seconds**2 / 2
        self._rising = rising - _GRAVITY * seconds
        if self.eye[2] <= (floor := self._standing_height()):
            self.eye[2], self._rising = floor, 0

    def _push_out(self, trunks: Floats) -> None:
        """Sideways, out of the capsule that reaches deepest into the body between knee and eye."""
        if not len(trunks):
            return
        start, along, radius = trunks[:, :3], trunks[:, 3:6] - trunks[:, :3], trunks[:, 6]
        for below_eye in (1.3, 0.65, 0.0):
            point = self.eye - (0, 0, below_eye)
            share = (((point - start) * along).sum(axis=1) / ((along**2).sum(axis=1) + 1e-12)).clip(0, 1)
            away = point - start - along * share[:, None]
            deepest = (radius - np.linalg.norm(away, axis=1)).argmax()
            clear = np.sqrt(max((radius[deepest] + RADIUS) ** 2 - away[deepest, 2] ** 2, 0))
            sideways = away[deepest, :2] + (1e-9, 0)
            self.eye[:2] += sideways * max(clear / np.linalg.norm(sideways) - 1, 0)
