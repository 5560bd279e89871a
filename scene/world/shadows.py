"""The sun's shadow map, which follows the camera, and the shafts of light that it gives in mist."""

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
    """`anchor` is the floating origin, under the scene's root. With no `casters`, only models cast."""

    def __init__(
        self,
        anchor: p3d.NodePath,
        casters: p3d.NodePath | None,
        host: p3d.GraphicsOutput,
        size: int,
        uniforms: Uniforms,
    ) -> None:
        self._anchor, self._uniforms, self._host = anchor, uniforms, host
        uniforms.set(shadow_texel=1 / size)
        self.texture = p3d.Texture("shadows")
        self.texture.format = p3d.Texture.F_depth_component
        self.texture.minfilter = self.texture.magfilter = p3d.SamplerState.FT_shadow
        self._buffer = pass_buffer("lindenwood-shadows", host, (size, size), self.texture, depth_only=True)
        self._lens = p3d.OrthographicLens()
        self._lens.set_coordinate_system(p3d.CS_zup_right)
        self._sun = anchor.attach_new_node("shadows")
        # Panda3D gathers neither state nor transform from above a camera's scene.
        self._inputs = p3d.RenderState.make(anchor.get_parent().get_attrib(p3d.ShaderAttrib))
        self._models: dict[p3d.NodePath, tuple[p3d.DisplayRegion, p3d.PTA_LMatrix4f]] = {}
        if casters:
            camera = self._camera(casters, self._inputs).get_camera().node()
            camera.set_tag_state_key(ROLE)
            for role, (name, *defines) in _ROLES.items():
                camera.set_tag_state(role, overriding(program(name, name, *_CASTING, *defines)))

    def add_model(self, model: p3d.NodePath) -> None:
        """It gets a camera of its own, so that the game's scene graph stays as it is."""
        matrix, holder = p3d.PTA_LMatrix4f.empty_array(1), p3d.NodePath("state")
        holder.set_state(self._inputs.compose(overriding(program("model", "model", *_CASTING))))
        holder.set_shader_input("parent_to_forest", matrix)
        region = self._camera(model, holder.get_state())
        region.get_camera().node().set_camera_mask(NOT_A_MODEL)
        self._models[model] = region, matrix

    def remove_model(self, model: p3d.NodePath) -> None:
        region, _ = self._models.pop(model)
        camera = region.get_camera()
        self._buffer.remove_display_region(region)
        camera.node().set_scene(p3d.NodePath())
        camera.remove_node()

    def aim(self, center: Floats, radius: float, toward_sun: Floats) -> None:
        """`center` counts from the anchor."""
        self._buffer.set_active(self._host.is_active())
        step = radius * _STEP
        center = np.round(center / step) * step
        forward = -p3d.Vec3(*toward_sun)
        right = forward.cross(p3d.Vec3(0, 0, 1)).normalized()
        up = right.cross(forward)
        self._sun.set_mat(p3d.Mat4(*right, 0, *forward, 0, *up, 0, *center, 1))
        self._lens.set_film_size(2 * radius)
        self._lens.set_near_far(-_DEPTH * radius, _DEPTH * radius)
        axes = np.array([right, up, forward / _DEPTH]) / radius
        self._uniforms.set(sun_space=np.column_stack([axes, -(axes * center).sum(axis=1)]))
        top = self._anchor.get_top()
        for model, (region, matrix) in self._models.items():
            region.set_active(model.get_top() == top and not model.is_hidden())
            matrix[0] = (
                model.get_parent().get_mat(self._anchor) if model.has_parent() else p3d.Mat4.ident_mat()
            )

    def remove(self) -> None:
        self._buffer.get_engine().remove_window(self._buffer)
        for camera in self._sun.get_children():
            camera.node().set_scene(p3d.NodePath())
        self._sun.remove_node()

    def _camera(self, scene: p3d.NodePath, state: p3d.RenderState) -> p3d.DisplayRegion:
        camera = p3d.Camera("sun", self._lens)
        camera.set_scene(scene)
        camera.set_initial_state(state)
        region = self._buffer.make_display_region()
        region.set_camera(self._sun.attach_new_node(camera))
        return region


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
