"""Opens the program's one window."""

from typing import cast

import panda3d.core as p3d
from direct.showbase.ShowBase import ShowBase

from ..panda.display import NO_OPENGL, DisplayError, framebuffer, has_display, opengl_pipe
from ..world.quality import QUALITIES, is_software
from .resolution import resolution_of

_SIZE = (1280, 720)
_MOST_ZOOM = 4.0


class NoDisplayError(DisplayError):
    def __str__(self) -> str:
        return "there is no display to open a window on"


def open_window(
    title: str, size: tuple[int, int] | None = None, quality: str = "auto", full_resolution: bool = False
) -> ShowBase:
    """A ShowBase whose window has the multisampling that this `quality` setting wants.

    While frames are slow its scene is drawn at a lower resolution, unless `full_resolution` forbids it.
    """
    if not has_display():
        raise NoDisplayError
    if (pipe := opengl_pipe("pandagl")) is None:
        raise DisplayError(NO_OPENGL)
    if not pipe.is_valid() or not pipe.get_supported_types() & p3d.GraphicsPipe.OT_window:
        raise NoDisplayError

    base = ShowBase(windowType="none")
    base.pipe, base.windowType = pipe, "onscreen"
    zoom = interface_scale(pipe)
    properties = p3d.WindowProperties.get_default()
    properties.title = title
    screen = pipe.get_display_width(), pipe.get_display_height()
    fit = (
        min(zoom, *(0.92 * have / want for have, want in zip(screen, _SIZE, strict=True)))
        if all(screen)
        else 1
    )
    properties.set_size(*size or (int(_SIZE[0] * max(fit, 1)), int(_SIZE[1] * max(fit, 1))))
    if quality == "auto":
        quality = "low" if _draws_in_software(pipe) else "high"
    buffers = framebuffer(QUALITIES[quality].multisamples)
    buffers.back_buffers = 1
    base.open_default_window(
        props=properties,
        fbprops=buffers,
        requireWindow=False,
        startDirect=False,
    )
    if base.win is None or not base.win.get_gsg().get_supports_glsl():
        base.destroy()
        raise DisplayError(NO_OPENGL)
    base.disable_mouse()
    # Otherwise a key pressed with Shift down would arrive under another name.
    for thrower in base.dataRoot.find_all_matches("**/+ButtonThrower"):
        cast(p3d.ButtonThrower, thrower.node()).set_modifier_buttons(p3d.ModifierButtons())
    resolution_of(base).enabled = not full_resolution
    return base


def window_of(base: ShowBase) -> p3d.GraphicsWindow:
    return cast(p3d.GraphicsWindow, base.win)


def interface_scale(pipe: p3d.GraphicsPipe) -> float:
    """How much larger to draw: the zoom that the user chose for the display, such as 1.5 for 150%."""
    zoom = pipe.get_display_zoom()
    return min(zoom, _MOST_ZOOM) if zoom > 1 else 1.0


def _draws_in_software(pipe: p3d.GraphicsPipe) -> bool:
    """Multisampling is fixed when a window opens, so a small buffer finds this out first."""
    engine, size = p3d.GraphicsEngine.get_global_ptr(), p3d.WindowProperties(size=(1, 1))
    probe = engine.make_output(pipe, "probe", 0, framebuffer(0), size, p3d.GraphicsPipe.BF_refuse_window)
    if probe is None:
        return False
    try:
        return is_software(probe)
    finally:
        engine.remove_window(probe)
