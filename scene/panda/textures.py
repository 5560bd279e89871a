"""Bitmaps into Panda3D textures, and back."""

from functools import lru_cache
from typing import Any

import numpy as np
import panda3d.core as p3d
from PIL import Image

from lsystem.arrays import Bytes
from lsystem.errors import Place
from lsystem.library import TEXTURES
from lsystem.meshing.bitmaps import Bitmap, Wrap, load_bitmap
from lsystem.meshing.cards import IMPOSTOR
from lsystem.meshing.cutouts import OPAQUE, resized, with_coverage

_WRAPS: dict[Wrap, Any] = {
    "repeat": p3d.SamplerState.WM_repeat,
    "clamp": p3d.SamplerState.WM_clamp,
    "mirror": p3d.SamplerState.WM_mirror,
}
_MELTING = 1.03
"""Filtering between texels eats a little more of the edge at each smaller size."""


def array_texture(
    name: str, pixels: Bytes, *, tiling: bool = False, mipmaps: bool = True, alpha: bool = True
) -> p3d.Texture:
    """From (height, width, 4 or 3) pixels, row 0 at the bottom. With no filename, a .bam embeds it."""
    height, width, channels = *pixels.shape[:2], pixels.shape[2] if alpha else 3
    texture = p3d.Texture(name)
    texture.auto_texture_scale = p3d.ATS_none  # whatever the game's `textures-power-2` says
    layout = p3d.Texture.F_rgba if channels == 4 else p3d.Texture.F_rgb
    texture.setup_2d_texture(width, height, p3d.Texture.T_unsigned_byte, layout)
    texture.set_ram_image(_as_bgra(pixels, channels))
    texture.wrap_u = texture.wrap_v = p3d.SamplerState.WM_repeat if tiling else p3d.SamplerState.WM_clamp
    texture.minfilter = p3d.SamplerState.FT_linear_mipmap_linear if mipmaps else p3d.SamplerState.FT_linear
    texture.magfilter = p3d.SamplerState.FT_linear
    return texture


def blank_texture(name: str, side: int) -> p3d.Texture:
    """A square to paint into, made without a second copy of its pixels."""
    texture = array_texture(name, np.zeros((1, 1, 4), np.uint8))
    texture.setup_2d_texture(side, side, p3d.Texture.T_unsigned_byte, p3d.Texture.F_rgba)
    texture.make_ram_image()
    return texture


@lru_cache(maxsize=128)
def bitmap_texture(bitmap: Bitmap, cutout: bool = False) -> p3d.Texture:
    """One shared texture for each bitmap."""
    return new_bitmap_texture(bitmap, cutout)


def new_bitmap_texture(bitmap: Bitmap, cutout: bool) -> p3d.Texture:
    """Opaque, or a cut-out whose mipmaps keep its coverage."""
    if cutout:
        texture = array_texture(bitmap.name, bitmap.pixels)
        pixels = bitmap.pixels
        for level in range(1, texture.get_expected_num_mipmap_levels()):
            pixels = resized(pixels, max(pixels.shape[1] // 2, 1), max(pixels.shape[0] // 2, 1))
            mipmap = with_coverage(pixels, bitmap.coverage * _MELTING**level)
            if bitmap.name == IMPOSTOR:  # filtering would melt its thin branches if they were half clear
                mipmap[..., 3] = 255 * (mipmap[..., 3] >= OPAQUE)
            data = p3d.PTA_uchar()
            data.set_data(_as_bgra(mipmap, 4))  # the constructor would copy byte by byte
            texture.set_ram_mipmap_image(level, data)
    else:
        texture = array_texture(bitmap.name, bitmap.pixels, alpha=False)
    texture.wrap_u, texture.wrap_v = (_WRAPS[wrap] for wrap in bitmap.wraps(cutout))
    return texture


def _as_bgra(pixels: Bytes, channels: int) -> bytes:
    return Image.fromarray(pixels).tobytes("raw", "BGRA"[:channels])


def texture_wraps(texture: p3d.Texture) -> tuple[Wrap, Wrap]:
    names = {mode: name for name, mode in _WRAPS.items()}
    return names.get(texture.wrap_u, "clamp"), names.get(texture.wrap_v, "clamp")


def bundled_bitmap(name: str) -> Bitmap:
    return load_bitmap(TEXTURES.folder / f"{name}.png", Place(name))


def texture_pixels(texture: p3d.Texture) -> Bytes | None:
    """(height, width, 4), row 0 at the bottom; None if it has no image."""
    if not texture.get_uncompressed_ram_image():
        return None
    channels = texture.get_num_components()
    data = np.frombuffer(bytes(texture.get_uncompressed_ram_image()), np.uint8)
    data = data[texture.get_component_width() - 1 :: texture.get_component_width()]
    data = data[: texture.get_y_size() * texture.get_x_size() * channels]
    data = data.reshape(texture.get_y_size(), texture.get_x_size(), channels)
    pixels = np.full((*data.shape[:2], 4), 255, np.uint8)
    pixels[..., :3] = data[..., 2::-1] if channels > 2 else data[..., :1]
    if channels % 2 == 0:
        pixels[..., 3] = data[..., -1]
    return pixels
