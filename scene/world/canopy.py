"""Keeps a map of the canopy around the camera in a texture."""

import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import panda3d.core as p3d
from PIL import Image

from lsystem.arrays import Floats
from lsystem.planting.canopy import Canopy

from ..panda.textures import array_texture
from .streaming import Streamer, View

_TEXELS = 512
_STEP_SECONDS = 0.02
CanopyPainter = Callable[[Floats, float, int], Iterator[Canopy | None]]
"""Makes the map for a corner, a side and its texels, with a None wherever the work may pause."""


class CanopyMap:
    """A layer. The map moves by whole texels, so what it shows does not shift."""

    def __init__(self, streamer: Streamer, side: float) -> None:
        self._streamer, self.side = streamer, side
        self.texture = array_texture("canopy", np.zeros((1, 1, 4), np.uint8), mipmaps=False)
        self.shown: Canopy | None = None
        """What the texture holds."""
        self.latest: Canopy | None = None
        """For the background thread, which may be a step ahead."""
        self._paint: CanopyPainter | None = None
        self._painting: Iterator[Canopy | None] | None = None
        self._stale = False

    def repaint(self, paint: CanopyPainter | None = None) -> None:
        self._paint, self._stale = paint or self._paint, True
        self._streamer.poke()

    def step(self, view: View) -> int:
        step = self.side / 16
        wanted = np.array(view.eye[:2]) - self.side / 2
        moved = self.latest is None or np.abs(wanted - self.latest.corner).max() > step
        if self._painting is None:
            if self._paint is None or not (moved or self._stale):
                return 0
            self._stale = False
            self._painting = self._paint(np.round(wanted / step) * step, self.side, _TEXELS)
        deadline = time.perf_counter() + _STEP_SECONDS
        for canopy in self._painting:
            if canopy:
                self.latest, self._painting = canopy, None
                self._streamer.post(
                    partial(self._show, canopy, Image.fromarray(canopy.pixels).tobytes("raw", "BGRA"))
                )
            if canopy or time.perf_counter() > deadline:
                break
        return 1

    def place(self, origin: tuple[float, float]) -> tuple[float, float, float]:
        """As the shaders take it: the corner from the floating origin, and one over the side."""
        x, y = origin if self.shown is None else self.shown.corner
        return x - origin[0], y - origin[1], 1 / self.side

    def _show(self, canopy: Canopy, image: bytes) -> None:
        self.shown = canopy
        if self.texture.get_x_size() != _TEXELS:
            self.texture.setup_2d_texture(_TEXELS, _TEXELS, p3d.Texture.T_unsigned_byte, p3d.Texture.F_rgba)
        self.texture.set_ram_image(image)
