"""Keeps a map of the canopy around the camera in a texture."""

import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import panda3d.core as p3d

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

    def repaint(self, paint: CanopyPainter) -> None:
        self._paint, self._stale = paint, True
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
                self._streamer.post(partial(self._show, canopy, array_texture("canopy", canopy.pixels)))
            if canopy or time.perf_counter() > deadline:
                break
        return 1

    def place(self, origin: tuple[float, float]) -> tuple[float, float, float]:
        """As the shaders take it: the corner from the floating origin, and one over the side."""
        x, y = origin if self.shown is None else self.shown.corner
        return x - origin[0], y - origin[1], 1 / self.side

    def _show(self, canopy: Canopy, painted: p3d.Texture) -> None:
        self.shown = canopy
        copy_pixels(self.texture, painted)


def copy_pixels(texture: p3d.Texture, source: p3d.Texture) -> None:
    """Into a texture that states already refer to."""
    if texture.get_x_size() != source.get_x_size():
        size = source.get_x_size(), source.get_y_size()
        texture.setup_2d_texture(*size, source.get_component_type(), source.get_format())
    texture.set_ram_image(source.get_ram_image())
