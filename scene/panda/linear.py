"""Colors for renderers that light in linear space, as glTF viewers and simplepbr do."""

from functools import cache

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats

from .geoms import geom_paths

_SRGB = np.arange(256) / 255
TO_LINEAR = np.where(_SRGB <= 0.04045, _SRGB / 12.92, ((_SRGB + 0.055) / 1.055) ** 2.4)
"""From 0 to 1, for each sRGB byte."""


def to_srgb(linear: Floats) -> Floats:
    return np.interp(linear, TO_LINEAR, _SRGB)


def make_linear(root: p3d.PandaNode) -> None:
    """Convert the vertex colors under `root`, and mark its textures as sRGB so that OpenGL converts them."""
    as_bytes = np.rint(TO_LINEAR * 255).astype(np.uint8)

    @cache
    def marked(texture: p3d.Texture) -> p3d.Texture:
        copy = texture.make_copy()
        copy.format = p3d.Texture.F_srgb_alpha if texture.num_components == 4 else p3d.Texture.F_srgb
        return copy

    # A forest shows one node in many places.
    for node in {path.node() for path in geom_paths(p3d.NodePath(root))}:
        for index, state in enumerate(node.get_geom_states()):
            vertices = node.modify_geom(index).modify_vertex_data()
            colors = vertices.modify_array_handle(vertices.format.get_array_with("color"))
            colors.copy_data_from(as_bytes[np.frombuffer(colors.get_data(), np.uint8)])
            if isinstance(attrib := state.get_attrib(p3d.TextureAttrib), p3d.TextureAttrib):
                attrib = p3d.TextureAttrib.make(marked(attrib.get_texture()))
                node.set_geom_state(index, state.set_attrib(attrib))
