"""The sun's shadow maps, which follow the camera, and the shafts of light that they give in mist.

The plants' map is warped, to be sharp near the camera. That would bend large triangles, so a game's own
models have a plain map to themselves.
"""

from typing import cast

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats

from ..panda.geoms import make_geom, quad_triangles
from ..panda.programs import program
from .passes import ROLE, overriding, pass_buffer
from .uniforms import Uniforms

NOT_A_MODEL = p3d.BitMask32.bit(27)
"""The forest's own nodes hide from this camera bit, in case a game's model is an ancestor of theirs."""
_DEPTH = 4.0
"""How far the map reaches toward the sun and away from it, in its own radii."""
_STEP = 0.03
"""The map moves in steps of this share of its radius, so that still shadows do not crawl."""
_CASTING = ("SHADOW_TAPS 0", "CASTING", "CUTOUT")
_ROLES = {
    "plant": ("plant",),
    "placed": ("plant", "PLACED"),
    "batched": ("plant", "BATCHED"),
    "impostor": ("impostor",),
}


class Shadows:
    """`anchor` is the floating origin, under the scene's root. With no `host` nothing is drawn."""

    def __init__(self, anchor: p3d.NodePath, host: p3d.GraphicsOutput | None, uniforms: Uniforms) -> None:
        self._anchor, self._host, self._uniforms = anchor, host, uniforms
        self.of_plants, self.of_models = _depth_texture("shadows"), _depth_texture("model-shadows")
        self._buffers: dict[str, p3d.GraphicsOutput] = {}
        self._lens = p3d.OrthographicLens()
        self._lens.set_coordinate_system(p3d.CS_zup_right)
        self._sun = anchor.attach_new_node("shadows")
        self._models: dict[p3d.NodePath, tuple[p3d.DisplayRegion, p3d.PTA_LMatrix4f]] = {}

    def add_plants(self, casters: p3d.NodePath, size: int) -> None:
        if self._host:
            self._uniforms.set(shadow_texel=1 / size)
            camera, _ = self._camera(casters, self._inputs(), self.of_plants, size)
            camera.set_tag_state_key(ROLE)
            for role, (name, *defines) in _ROLES.items():
                camera.set_tag_state(role, overriding(program(name, name, *_CASTING, *defines)))

    def set_models(self, models: set[p3d.NodePath], size: int) -> None:
        """Each gets a camera of its own, so that the game's scene graph stays as it is."""
        for model in self._models.keys() - models:
            region, _ = self._models.pop(model)
            cast(p3d.Camera, region.get_camera().node()).set_scene(p3d.NodePath())
            region.get_camera().detach_node()
            region.get_window().remove_display_region(region)
        for model in models - self._models.keys() if self._host else ():
            self._uniforms.set(model_texel=1 / size)
            matrix, holder = p3d.PTA_LMatrix4f.empty_array(1), p3d.NodePath("state")
            holder.set_state(self._inputs().compose(overriding(program("model", "model", *_CASTING))))
            holder.set_shader_input("parent_to_forest", matrix)
            camera, region = self._camera(model, holder.get_state(), self.of_models, size)
            camera.set_camera_mask(NOT_A_MODEL)
            self._models[model] = region, matrix

    def aim(self, center: Floats, radius: float, toward_sun: Floats) -> None:
        """`center` counts from the anchor."""
        if not (self._host and self._buffers):
            return
        for buffer in self._buffers.values():
            buffer.set_active(self._host.is_active())
        step = radius * _STEP
        center = np.round(center / step) * step
        forward = -p3d.Vec3(*toward_sun)
        right = forward.cross(p3d.Vec3(0, 0, 1)).normalized()
        up = right.cross(forward)
        self._sun.set_mat(p3d.Mat4(p3d.Mat3(right, forward, up), p3d.Vec3(*center)))
        self._lens.set_film_size(2 * radius)
        self._lens.set_near_far(-_DEPTH * radius, _DEPTH * radius)
        axes = np.array([right, up, forward / _DEPTH]) / radius
        self._uniforms.set(sun_space=np.column_stack([axes, -(axes * center).sum(axis=1)]))
        for model, (_, matrix) in self._models.items():
            if model.has_parent():
                matrix[0] = model.get_parent().get_mat(self._anchor)
            else:
                matrix[0] = self._anchor.get_net_transform().get_inverse().get_mat()

    def remove(self) -> None:
        for buffer in self._buffers.values():
            buffer.get_engine().remove_window(buffer)
        for camera in self._sun.get_children():
            cast(p3d.Camera, camera.node()).set_scene(p3d.NodePath())
        self._sun.remove_node()

    def _inputs(self) -> p3d.RenderState:
        """Panda3D gathers neither state nor transform from above a camera's scene."""
        return p3d.RenderState.make(self._anchor.get_parent().get_attrib(p3d.ShaderAttrib))

    def _camera(
        self, scene: p3d.NodePath, state: p3d.RenderState, texture: p3d.Texture, size: int
    ) -> tuple[p3d.Camera, p3d.DisplayRegion]:
        assert self._host
        if (name := f"lindenwood-{texture.name}") not in self._buffers:
            self._buffers[name] = pass_buffer(name, self._host, (size, size), texture, depth_only=True)
        camera = p3d.Camera("sun", self._lens)
        camera.set_scene(scene)
        camera.set_initial_state(state)
        region = self._buffers[name].make_display_region()
        region.set_camera(self._sun.attach_new_node(camera))
        return camera, region


def _depth_texture(name: str) -> p3d.Texture:
    """One texel until a buffer draws into it, since a shader needs a valid texture even if it reads none."""
    texture = p3d.Texture(name)
    texture.setup_2d_texture(1, 1, p3d.Texture.T_float, p3d.Texture.F_depth_component)
    texture.minfilter = texture.magfilter = p3d.SamplerState.FT_shadow
    return texture


def shafts_node(slices: int, reach: float) -> p3d.GeomNode:
    """For shaders/shafts.vert. Near slices are thin, since there a shaft is wide on screen."""
    ends = 1.5 + (reach - 1.5) * np.linspace(0, 1, slices + 1) ** 1.6
    corners = np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)] * slices, np.float32)
    spans = np.column_stack([ends[:-1], ends[1:]]).repeat(4, axis=0).astype(np.float32)
    node = p3d.GeomNode("shafts")
    node.add_geom(make_geom(quad_triangles(slices), vertex=corners, texcoord=spans))
    blend = p3d.ColorBlendAttrib
    node.set_attrib(blend.make(blend.M_add, blend.O_one, blend.O_one))
    node.set_attrib(p3d.CullBinAttrib.make("fixed", 0))
    return node
