"""The sun's shadow map, which follows the camera."""

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats

from ..panda.programs import program
from .uniforms import Uniforms

CASTER = "lindenwood-caster"
"""A tag whose value, `plant` or `impostor`, says which shader draws a node for the sun."""
_DEPTH = 4.0
"""How far the map reaches toward the sun and away from it, in its own radii."""
_STEP = 0.03
"""The map moves in steps of this share of its radius, so that still shadows do not crawl."""


class Shadows:
    def __init__(
        self, casters: p3d.NodePath, host: p3d.GraphicsOutput, size: int, uniforms: Uniforms
    ) -> None:
        self._uniforms = uniforms
        uniforms.set(shadow_texel=1 / size)
        self.texture = p3d.Texture("shadows")
        self.texture.format = p3d.Texture.F_depth_component
        self.texture.minfilter = self.texture.magfilter = p3d.SamplerState.FT_shadow
        self.texture.wrap_u = self.texture.wrap_v = p3d.SamplerState.WM_clamp

        depth_only = p3d.FrameBufferProperties()
        depth_only.depth_bits = 24
        self._buffer = host.get_engine().make_output(
            host.get_pipe(),
            "lindenwood-shadows",
            host.get_sort() - 10,
            depth_only,
            p3d.WindowProperties(size=(size, size)),
            p3d.GraphicsPipe.BF_refuse_window,
            host.get_gsg(),
            host.get_host(),
        )
        self._buffer.add_render_texture(
            self.texture, p3d.GraphicsOutput.RTM_bind_or_copy, p3d.GraphicsOutput.RTP_depth
        )
        self._buffer.set_clear_depth_active(True)

        self._lens = p3d.OrthographicLens()
        sun = p3d.Camera("sun", self._lens)
        sun.set_scene(casters)
        # Panda3D gathers neither state nor transform from above the scene, so its world is the forest.
        unmoved = p3d.NodePath("unmoved")
        unmoved.set_shader_input("forest", p3d.NodePath("world"))
        sun.set_initial_state(casters.get_net_state().compose(unmoved.get_state()))
        sun.set_tag_state_key(CASTER)
        for name in ("plant", "impostor"):
            shader = program(name, name, "SHADOW_TAPS 0", "CASTING", "CUTOUT")
            state = p3d.RenderState.make(p3d.ShaderAttrib.make(shader, 1))
            sun.set_tag_state(
                name, state.add_attrib(p3d.TransparencyAttrib.make(p3d.TransparencyAttrib.M_none), 1)
            )
        self._sun = casters.attach_new_node(sun)
        self._buffer.make_display_region().set_camera(self._sun)

    def aim(self, center: Floats, radius: float, toward_sun: Floats) -> None:
        step = radius * _STEP
        center = np.round(center / step) * step
        self._sun.set_pos(*center)
        self._sun.look_at(self._sun.get_parent(), p3d.Point3(*(center - toward_sun)))
        self._lens.set_film_size(2 * radius)
        self._lens.set_near_far(-_DEPTH * radius, _DEPTH * radius)
        right, forward, up = np.array(self._sun.get_mat().get_upper_3())
        axes = np.array([right, up, forward / _DEPTH]) / radius
        self._uniforms.set(sun_space=np.column_stack([axes, -axes @ center]))

    def remove(self) -> None:
        self._buffer.get_engine().remove_window(self._buffer)
        self._sun.node().set_scene(p3d.NodePath())
        self._sun.remove_node()
