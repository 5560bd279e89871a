"""OpenGL contexts and lenses, drawing without a window, and counting what is drawn."""

import os
import sys
from dataclasses import dataclass
from functools import cache
from typing import cast

import numpy as np
import panda3d.core as p3d
from PIL import Image

NEAR, FAR = 0.15, 1500.0
NO_OPENGL = (
    "OpenGL is not available; install your graphics driver, or Mesa to draw in software "
    "(Debian and Ubuntu: sudo apt install libgl1 libegl1 libgl1-mesa-dri)"
)


class DisplayError(RuntimeError):
    """This machine cannot draw."""


def framebuffer(multisamples: int) -> p3d.FrameBufferProperties:
    properties = p3d.FrameBufferProperties()
    properties.rgb_color = True
    properties.set_rgba_bits(8, 8, 8, 8)  # alpha to coverage needs the alpha
    properties.depth_bits = 24
    properties.multisamples = multisamples
    return properties


def has_display() -> bool:
    """Without DISPLAY, Panda3D would try X screen 0, which may be someone else's."""
    return sys.platform in ("win32", "darwin") or bool(os.environ.get("DISPLAY"))


@cache
def opengl_pipe(module: str) -> p3d.GraphicsPipe | None:
    """Kept for good: an EGL pipe that is dropped takes the other pipes' contexts with it."""
    pipe = p3d.GraphicsPipeSelection.get_global_ptr().make_module_pipe(module)
    return pipe if pipe is not None and "OpenGL" in pipe.get_interface_name() else None


def _host(engine: p3d.GraphicsEngine) -> p3d.GraphicsOutput:
    """A tiny buffer that owns the OpenGL context."""
    for module in ["p3headlessgl", *["pandagl"] * has_display()]:
        pipe = opengl_pipe(module)
        if pipe is None or not pipe.is_valid():
            continue
        flags = p3d.GraphicsPipe.BF_refuse_window
        host = engine.make_output(pipe, "host", 0, framebuffer(0), p3d.WindowProperties(size=(16, 16)), flags)
        if host is not None and host.get_gsg().get_supports_glsl():
            return host
    raise DisplayError(NO_OPENGL)


class Offscreen:
    """A scene root and a camera that draws it into a buffer. Use it in a `with`."""

    def __init__(self, size: tuple[int, int], multisamples: int) -> None:
        self._engine = engine = p3d.GraphicsEngine.get_global_ptr()
        self._host = host = _host(engine)
        self.output = engine.make_output(
            host.get_pipe(),
            "picture",
            1,
            framebuffer(multisamples),
            p3d.WindowProperties(size=size),
            p3d.GraphicsPipe.BF_refuse_window,
            host.get_gsg(),
            host,
        )
        if self.output is None:
            engine.remove_window(host)
            raise DisplayError(f"OpenGL cannot make a picture of {size[0]}x{size[1]}; ask for a smaller one")
        self._texture = p3d.Texture("picture")
        self.output.add_render_texture(self._texture, p3d.GraphicsOutput.RTM_copy_ram)
        self.output.set_clear_color_active(True)
        self.output.set_clear_depth_active(True)
        self.aspect = size[0] / size[1]
        self.root = p3d.NodePath("render")
        self.camera = self.root.attach_new_node(p3d.Camera("camera", p3d.PerspectiveLens()))
        self.output.make_display_region().set_camera(self.camera)
        set_lens(self.camera, 48, self.aspect)

    def __enter__(self) -> "Offscreen":
        return self

    def __exit__(self, *details: object) -> None:
        self._engine.remove_window(self.output)
        self._engine.remove_window(self._host)

    def draw(self) -> None:
        """One frame, finished: reading it back makes OpenGL do all its work now."""
        self._engine.render_frame()
        p3d.RenderState.garbage_collect()
        p3d.TransformState.garbage_collect()

    def picture(self) -> Image.Image:
        self.draw()
        size = self._texture.get_x_size(), self._texture.get_y_size()
        return Image.frombytes("RGB", size, bytes(self._texture.get_ram_image_as("RGB")), "raw", "RGB", 0, -1)


def lens_node(camera: p3d.NodePath) -> "p3d.NodePath[p3d.Camera]":
    """The Camera itself, given it or a parent such as ShowBase's `camera`."""
    found = camera if isinstance(camera.node(), p3d.Camera) else camera.find("**/+Camera")
    return cast("p3d.NodePath[p3d.Camera]", camera if found.is_empty() else found)


def set_lens(camera: p3d.NodePath, fov: float, aspect: float, near: float = NEAR, far: float = FAR) -> None:
    """`fov` is vertical."""
    lens = lens_node(camera).node().get_lens()
    lens.set_fov(float(np.degrees(2 * np.arctan(np.tan(np.radians(fov / 2)) * aspect))), fov)
    lens.set_near_far(near, far)


@dataclass
class Load:
    triangles: int = 0
    draw_calls: int = 0


def load_in_view(root: p3d.NodePath, camera: p3d.NodePath) -> Load:
    """What is left to draw after culling by bounds, as Panda3D does it."""
    load, eye = Load(), lens_node(camera)
    lens, mask = eye.node().get_lens(), eye.node().get_camera_mask()

    def visit(path: p3d.NodePath, cull: bool) -> None:
        node = path.node()
        if path.is_hidden(mask):
            return
        bounds = cast(p3d.GeometricBoundingVolume, node.get_bounds())
        if cull and path != root and not bounds.is_infinite():
            frustum = cast(p3d.GeometricBoundingVolume, lens.make_bounds())
            frustum.xform(eye.get_mat(path.get_parent()))
            if bounds.is_empty() or not frustum.contains(bounds):
                return
        if isinstance(node, p3d.GeomNode):
            load.draw_calls += node.get_num_geoms()
            shading = path.get_net_state().get_attrib(p3d.ShaderAttrib)
            instances = shading.get_instance_count() if isinstance(shading, p3d.ShaderAttrib) else 0
            load.triangles += max(instances, 1) * sum(
                each.get_num_faces() for geom in node.get_geoms() for each in geom.get_primitives()
            )
        for child in path.get_children():
            visit(child, cull and not node.is_final())

    visit(root, True)
    return load


def load_of_other_passes(output: p3d.GraphicsOutput) -> dict[str, Load]:
    """By name, the buffers that are drawn for each frame of `output`, such as a shadow map."""
    passes: dict[str, Load] = {}
    for buffer in output.get_engine().get_windows():
        if buffer == output or buffer.get_gsg() != output.get_gsg() or not buffer.is_active():
            continue
        for region in buffer.get_active_display_regions():
            if not (camera := region.get_camera()).is_empty():
                scene = lens_node(camera).node().get_scene()
                load = load_in_view(camera.get_top() if scene.is_empty() else scene, camera)
                total = passes.setdefault(buffer.get_name().removeprefix("lindenwood-"), Load())
                total.triangles += load.triangles
                total.draw_calls += load.draw_calls
    return passes
