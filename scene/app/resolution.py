"""Dynamic resolution: while frames are slow, the scene is drawn into a smaller buffer and stretched.

Text and widgets are in other display regions of the window, so they stay sharp.
"""

import math
import statistics
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import numpy as np
import panda3d.core as p3d
from direct.showbase.ShowBase import ShowBase

from ..panda.display import framebuffer
from ..panda.geoms import make_geom, quad_triangles
from ..panda.programs import program

SCALES = (1.0, 0.7, 0.5, 0.35, 0.25)
"""Shares of the window's width and height. Each has about half the pixels of the one before."""
_SLOW = 1 / 30
"""Seconds. A frame that takes longer lowers the resolution."""
_SAMPLES = 5
"""Frames to judge a scale by. Their median ignores a stall or two."""
_LEAST_GAIN = 0.96
"""A step down must cut the frame to this share of its time, or pixels are not what is slow."""
_RETRY_SECONDS, _LONGEST_RETRY = 2.0, 30.0
_NEW_LOAD = 1.6
"""Frames this many times slower or faster end the wait for the next trial."""
_TASK_SORT = 49
"""Just before the frame is drawn."""


class Governor:
    """Chooses a scale from frame times. It tries one step at a time, and takes back a step that was wrong.

    With frames of 160, 90, 55 and 53 ms at the first four scales, it settles on the third.
    """

    def __init__(self) -> None:
        self.step = 0
        """A place in SCALES."""
        self._times: list[float] = []
        self._direction = 1
        self._before: float | None = None
        """During a trial, the time of a frame at the step that it left."""
        self._settled = math.inf
        """The time of a frame when a trial last failed."""
        self._wait, self._retry = 0.0, _RETRY_SECONDS

    def observe(self, seconds: float, lowest: float = 0) -> float:
        """The scale for the next frame, not under `lowest`, given how long the last one took."""
        self._times.append(seconds)
        self._wait -= seconds
        if len(self._times) >= _SAMPLES:
            frame, self._times = statistics.median(self._times), []
            if self._keeps_step(frame):
                self._try_step(frame, sum(scale >= lowest for scale in SCALES) - 1)
        return max(SCALES[self.step], lowest)

    def _keeps_step(self, frame: float) -> bool:
        before, self._before = self._before, None
        if before is None:
            return True
        went_down = self._direction > 0
        fine, coarse = (before, frame) if went_down else (frame, before)
        if went_down == (fine > _SLOW and coarse < _LEAST_GAIN * fine):
            self._retry = _RETRY_SECONDS
            return True
        self._direction *= -1
        self.step += self._direction
        # Exponential backoff, since each failed trial is a flicker.
        self._settled, self._wait, self._retry = before, self._retry, min(2 * self._retry, _LONGEST_RETRY)
        return False

    def _try_step(self, frame: float, last_step: int) -> None:
        if self._wait > 0 and 1 / _NEW_LOAD < frame / self._settled < _NEW_LOAD:
            return
        possible = {1: frame > _SLOW and self.step < last_step, -1: self.step > 0}
        for direction in (self._direction, -self._direction):
            if possible[direction]:
                self._direction, self._before, self._wait = direction, frame, 0
                self.step += direction
                return


class DynamicResolution:
    """Stands in for the display region of a ShowBase's camera, and follows that region's dimensions."""

    def __init__(self, base: ShowBase) -> None:
        self.enabled = True
        self.lowest = 0.0
        """The least scale that the scene can bear; with 1 it is drawn in full, and frames are not judged."""
        self.shown = True
        """False while something covers the scene, which is then not drawn at all."""
        self.scale = 1.0
        self._window, self._camera = base.win, base.cam
        self._region = base.cam.node().get_display_region(0)
        self._governor, self._judging = Governor(), False
        self._texture = texture = p3d.Texture("scene")
        texture.minfilter = texture.magfilter = p3d.SamplerState.FT_linear
        texture.wrap_u = texture.wrap_v = p3d.SamplerState.WM_clamp
        texture.set_auto_texture_scale(p3d.ATS_none)
        self._buffer: p3d.GraphicsOutput | None = None
        self._card = base.win.make_display_region()
        self._card.set_sort(self._region.get_sort() + 1)
        self._card.set_camera(_card_camera(texture))
        self._card.set_active(False)
        base.task_mgr.add(self._frame, "lindenwood-resolution", sort=_TASK_SORT)

    @contextmanager
    def full(self) -> Iterator[None]:
        """Frames that are rendered inside are at full resolution, as a screenshot should be."""
        scale = self.scale
        self._draw_at(1)
        try:
            yield
        finally:
            self._draw_at(scale)

    def _frame(self, task: p3d.PythonTask) -> int:
        judged, self._judging = self._judging, self.enabled and self.shown and self.lowest < 1
        if not self._judging:
            self._draw_at(1)
        elif judged:
            self._draw_at(self._governor.observe(p3d.ClockObject.get_global_clock().get_dt(), self.lowest))
        else:  # the last frame was not the governor's
            self._draw_at(max(SCALES[self._governor.step], self.lowest))
        return p3d.AsyncTask.DS_cont

    def _draw_at(self, scale: float) -> None:
        size = (
            max(math.ceil(self._region.get_pixel_width() * scale), 1),
            max(math.ceil(self._region.get_pixel_height() * scale), 1),
        )
        if self._buffer is not None and (scale == 1 or tuple(self._buffer.get_size()) != size):
            self._window.get_engine().remove_window(self._buffer)
            self._buffer = None
        if scale < 1 and self._buffer is None:
            self._buffer = self._make_buffer(size)
            self.enabled &= self._buffer is not None
        self.scale = 1 if self._buffer is None else scale
        self._region.set_active(self.shown and self._buffer is None)
        self._card.set_active(self._buffer is not None)
        self._card.set_dimensions(self._region.get_dimensions())

    def _make_buffer(self, size: tuple[int, int]) -> p3d.GraphicsOutput | None:
        window = self._window
        buffer = window.get_engine().make_output(
            window.get_pipe(),
            "lindenwood-scene",
            window.get_sort() - 1,  # after the shadow map, and before the window
            framebuffer(window.get_fb_properties().multisamples),
            p3d.WindowProperties(size=size),
            p3d.GraphicsPipe.BF_refuse_window | p3d.GraphicsPipe.BF_refuse_parasite,
            window.get_gsg(),
            window,
        )
        if buffer is not None:
            buffer.add_render_texture(self._texture, p3d.GraphicsOutput.RTM_bind_or_copy)
            buffer.set_clear_color(window.get_clear_color())
            buffer.set_clear_color_active(True)
            buffer.set_clear_depth_active(True)
            buffer.make_display_region().set_camera(self._camera)
        return buffer


@cache
def resolution_of(base: ShowBase) -> DynamicResolution:
    """A window has one, whichever scene it shows."""
    return DynamicResolution(base)


def _card_camera(texture: p3d.Texture) -> p3d.NodePath:
    """A camera in a scene of its own, which is one card that fills its view."""
    card = p3d.GeomNode("card")
    corners = np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)], np.float32)
    card.add_geom(make_geom(quad_triangles(1), vertex=corners))
    card.set_bounds(p3d.OmniBoundingVolume())
    card.set_final(True)
    scene = p3d.NodePath(card)
    scene.set_shader(program("stretch", "stretch"))
    scene.set_texture(texture)
    scene.set_depth_test(False)
    scene.set_depth_write(False)
    return scene.attach_new_node(p3d.Camera("card"))
