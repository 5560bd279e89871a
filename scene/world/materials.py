"""Render states that draw with the scene's shaders."""

from functools import cache

import numpy as np
import panda3d.core as p3d

from lsystem.meshing.mesh import Material

from ..panda.programs import program
from ..panda.textures import array_texture, bitmap_texture
from .quality import Quality, is_software

_LAYERS = ("cover", "undergrowth", "meshes", "impostors", "ground", "sky")
_AFTER_SKYBOXES = 1000


@cache
def _white() -> p3d.Texture:
    return array_texture("white", np.full((1, 1, 3), 255, np.uint8), mipmaps=False)


def in_order(layer: str) -> p3d.RenderAttrib:
    """Near things first, so that far ones shade only the pixels that are left.

    All come before a game's own nodes, whose see-through parts must find the forest behind them.
    """
    return p3d.CullBinAttrib.make("background", _AFTER_SKYBOXES + _LAYERS.index(layer))


class Materials:
    def __init__(self, quality: Quality, output: p3d.GraphicsOutput | None, encoding: list[str]) -> None:
        """`encoding` is the define for the game's pipeline, if it needs one."""
        self._quality, self.encoding = quality, encoding
        self.multisampled = bool(
            quality.multisamples and output and output.get_fb_properties().multisamples > 1
        )
        # Fine filtering is nearly free on a graphics card and ruinous without one.
        self._anisotropy = 8 if output and not is_software(output) else 1
        self._blends_mipmaps = self._anisotropy > 1 or quality.fine_surfaces

    def shader(self, name: str, *defines: str, taps: int | None = None) -> p3d.Shader:
        taps = self._quality.shadow_taps if taps is None else min(taps, self._quality.shadow_taps)
        smoothing = ["MULTISAMPLE"] * self.multisampled
        return program(name, name, f"SHADOW_TAPS {taps}", *smoothing, *self.encoding, *defines)

    def state(
        self,
        shader: p3d.Shader,
        textures: dict[str, p3d.Texture],
        cutout: bool = False,
        two_sided: bool = False,
    ) -> p3d.RenderState:
        holder = p3d.NodePath("state")
        holder.set_shader(shader)
        for name, texture in textures.items():
            sampler = p3d.SamplerState(texture.get_default_sampler())
            sampler.anisotropic_degree = self._anisotropy
            if texture.uses_mipmaps() and not self._blends_mipmaps:
                sampler.minfilter = p3d.SamplerState.FT_linear_mipmap_nearest
            holder.set_shader_input(name, texture, sampler)
        holder.set_two_sided(two_sided)
        holder.set_attrib(p3d.ColorAttrib.make_vertex())
        if cutout and self.multisampled:
            # Alpha becomes coverage, which needs no sorting.
            holder.set_transparency(p3d.TransparencyAttrib.M_multisample)
        return holder.get_state()

    def plant(self, material: Material, *defines: str) -> p3d.RenderState:
        bitmap = material.bitmap
        inputs = {"colors": bitmap_texture(bitmap, material.cutout) if bitmap else _white()}
        if (
            bitmap
            and self._quality.fine_surfaces
            and not material.two_sided
            and (normal_map := bitmap.normal_map())
        ):
            inputs["normal_map"] = bitmap_texture(normal_map)
        flags = {
            "CUTOUT": material.cutout,
            "FOLIAGE": material.foliage,
            "TWO_SIDED": material.two_sided,
            "NORMAL_MAP": "normal_map" in inputs,
        }
        # Leaves are too small for a soft shadow's edge to show on them.
        shader = self.shader(
            "plant",
            *(flag for flag, on in flags.items() if on),
            *defines,
            taps=1 if material.foliage else None,
        )
        return self.state(shader, inputs, material.cutout, material.two_sided)


def encoding_for(output: p3d.GraphicsOutput | None, parent: p3d.NodePath, linear: bool) -> list[str]:
    """How finished colors must be written, so that the game's pipeline shows them as they are."""
    inputs = parent.get_net_state().get_attrib(p3d.ShaderAttrib)
    if linear and isinstance(inputs, p3d.ShaderAttrib) and inputs.has_shader_input("brdf_lut"):
        return ["FILMIC"]  # that input is simplepbr's
    return ["LINEAR"] if linear or (output and output.get_fb_properties().srgb_color) else []
