"""A planar reflection: sky, ground and far trees, drawn by a camera that is mirrored in the water."""

import panda3d.core as p3d

from ..panda.programs import program
from .passes import ROLE, overriding, pass_buffer


class Reflection:
    def __init__(self, root: p3d.NodePath, host: p3d.GraphicsOutput, width: int, level: float) -> None:
        """`root` has the scene's shader inputs."""
        self._host = host
        self.texture = p3d.Texture("reflection")
        self.texture.minfilter = self.texture.magfilter = p3d.SamplerState.FT_linear
        self._buffer = pass_buffer("lindenwood-reflection", host, (width, width // 2), self.texture, False)
        self._mirror = p3d.Mat4.scale_mat(1, 1, -1) * p3d.Mat4.translate_mat(0, 0, 2 * level)
        # A scene graph of its own, in the forest's space, which shares the forest's nodes.
        self._scene = p3d.NodePath("reflection")
        self._anchor = self._scene.attach_new_node("origin")
        self._scene.set_attrib(root.get_attrib(p3d.ShaderAttrib))
        self._scene.set_shader_input("forest", self._anchor)
        camera = p3d.Camera("mirrored")
        camera.set_tag_state_key(ROLE)
        for role in ("sky", "ground", "impostor"):
            camera.set_tag_state(role, overriding(program(role, role, "SHADOW_TAPS 0", "MIRRORED")))
        self._camera = self._anchor.attach_new_node(camera)
        self._buffer.make_display_region().set_camera(self._camera)

    def show(self, node: p3d.NodePath) -> None:
        node.instance_to(self._scene)

    def follow(self, camera: "p3d.NodePath[p3d.Camera]", anchor: p3d.NodePath, water_in_sight: bool) -> None:
        self._buffer.set_active(water_in_sight and self._host.is_active())
        self._anchor.set_pos(anchor.get_pos())
        self._camera.node().set_lens(camera.node().get_lens())
        self._camera.set_mat(camera.get_mat(anchor) * self._mirror)

    def remove(self) -> None:
        self._buffer.get_engine().remove_window(self._buffer)
        self._scene.clear_shader_input("forest")  # it refers to itself
        self._scene.node().remove_all_children()
