"""Textures for a bake: scaled down, and as PNG files for a .glb or for a folder beside the bakes.

Whoever loads a PNG makes its mipmaps by plain averaging, under which thin needles fall below an alpha
cutoff of one half. So each cut-out gets a cutoff at which its mipmaps cover as much as it does:

    alpha  1 0 0 0 1 0 1 0    averaged by fours  0.25 0.5    a cutoff of 0.5 loses the first; 0.25 keeps it
"""

import hashlib
import io
from functools import lru_cache
from pathlib import Path
from typing import Literal

import numpy as np
from PIL import Image

from lsystem.files import safe_name, write_whole
from lsystem.meshing.bitmaps import Bitmap, scaled_down
from lsystem.meshing.cards import IMPOSTOR
from lsystem.meshing.cutouts import OPAQUE, alpha_threshold
from lsystem.meshing.mesh import Material

from .options import Options

Alpha = Literal["none", "own cutoff", "half"]
"""A PNG has no alpha, or alpha to be tested against `alpha_cutoff`, or against one half."""
_SHARED_FOLDER = "textures"
_SMALLEST_MIPMAP = 4
"""Texels along the longer side. Below that a card can only show whole or not at all."""
_LEAST_KEPT = 0.9


def sized(bitmap: Bitmap, options: Options) -> Bitmap:
    """An impostor is small already, and its cards would run together."""
    return (
        scaled_down(bitmap, options.texture_size) if options.texture_size and _is_common(bitmap) else bitmap
    )


def normal_map_of(material: Material) -> Bitmap | None:
    """Foliage has none, since its normals describe the crown."""
    return material.bitmap.normal_map() if material.bitmap and not material.foliage else None


def _is_common(bitmap: Bitmap) -> bool:
    """Whether other trees may use it. Each has an impostor of its own."""
    return bitmap.name != IMPOSTOR


@lru_cache(maxsize=64)
def alpha_cutoff(bitmap: Bitmap) -> int:
    """The highest, up to 128, at which no averaged mipmap of its shown texels loses coverage."""
    mipmap, cutoff = Image.fromarray((bitmap.pixels[::-1, :, 3] >= OPAQUE) * np.uint8(255)), OPAQUE
    while max(mipmap.size) >= 2 * _SMALLEST_MIPMAP:
        mipmap = mipmap.reduce(2)
        cutoff = min(cutoff, alpha_threshold(np.asarray(mipmap), _LEAST_KEPT * bitmap.coverage))
    return max(cutoff - 2, 1)  # viewers round in their own ways


@lru_cache(maxsize=64)
def png_bytes(bitmap: Bitmap, alpha: Alpha) -> bytes:
    pixels = bitmap.pixels[::-1, :, : 3 if alpha == "none" else 4].copy()
    if alpha != "none":
        # Where the cutoff is fixed, lifting the hidden texels does what lowering the cutoff would.
        cutoff = alpha_cutoff(bitmap)
        hidden = 255 * (OPAQUE - cutoff) // (255 - cutoff) if alpha == "half" else 0
        pixels[..., 3] = np.where(pixels[..., 3] >= OPAQUE, 255, hidden)
    encoded = io.BytesIO()
    Image.fromarray(pixels).save(encoded, "PNG", compress_level=3)
    return encoded.getvalue()


def share(bitmap: Bitmap, alpha: Alpha, folder: Path) -> str | None:
    """Put it under `folder`, and return the path from there. None if it is not worth sharing."""
    if not _is_common(bitmap):
        return None
    name = _shared_name(bitmap, alpha)
    if not (folder / name).is_file():
        write_whole(folder / name, png_bytes(bitmap, alpha))
    return name


@lru_cache(maxsize=64)
def _shared_name(bitmap: Bitmap, alpha: Alpha) -> str:
    """By content too, so that two species with a leaf.png each can fill one folder."""
    digest = hashlib.sha256(png_bytes(bitmap, alpha)).hexdigest()[:8]
    return f"{_SHARED_FOLDER}/{safe_name(bitmap.name)}-{digest}.png"
