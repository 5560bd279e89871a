"""Bitmaps into Panda3D textures, and back."""

from functools import lru_cache

import numpy as np
import panda3d.core as p3d
from PIL import Image

from lsystem.arrays import Bytes
from lsystem.errors import Place
from lsystem.library import TEXTURES
from lsystem.meshing.bitmaps import OPAQUE, Bitmap, load_bitmap

_BGRA = [2, 1, 0, 3]
_MELTING = 1.03
"""Filtering between texels eats a little more of the edge at each smaller size."""


def array_texture(name: str, pixels: Bytes, *, tiling: bool = False, mipmaps: bool = True) -> p3d.Texture:
    """From (height, width, 4 or 3) pixels, row 0 at the bottom. With no filename, a .bam embeds it."""
    height, width, channels = pixels.shape
    texture = p3d.Texture(name)
    layout = p3d.Texture.F_rgba if channels == 4 else p3d.Texture.F_rgb
    texture.setup_2d_texture(width, height, p3d.Texture.T_unsigned_byte, layout)
    texture.set_ram_image(Image.fromarray(pixels).tobytes("raw", "BGRA"[:channels]))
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
    """One shared texture for each picture: tiling and opaque, or a cut-out that keeps its bulk when small."""
    if not cutout:
        return array_texture(bitmap.name, bitmap.pixels[..., :3], tiling=True)
    texture = array_texture(bitmap.name, bitmap.pixels)
    color, alpha = Image.fromarray(bitmap.pixels[..., :3]), Image.fromarray(bitmap.pixels[..., 3])
    for level in range(1, texture.get_expected_num_mipmap_levels()):
        size = max(color.width // 2, 1), max(color.height // 2, 1)
        color, alpha = color.resize(size, Image.Resampling.BOX), alpha.resize(size, Image.Resampling.BOX)
        opacity = _with_coverage(np.asarray(alpha), bitmap.coverage * _MELTING**level)
        pixels = np.dstack([np.asarray(color), opacity])
        texture.set_ram_mipmap_image(level, p3d.CPTA_uchar(pixels[..., _BGRA].tobytes()))  # type: ignore[arg-type]
    return texture


def _with_coverage(alpha: Bytes, coverage: float) -> Bytes:
    """Scaled so that this share of it passes the alpha test, or far foliage would melt away."""
    from_top = np.bincount(alpha.ravel(), minlength=256)[::-1].cumsum()
    threshold = 255 - min(int(from_top.searchsorted(coverage * alpha.size)), 254)
    return np.minimum(alpha * np.float32(max((OPAQUE + 1) / threshold, 1)), 255).astype(np.uint8)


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
