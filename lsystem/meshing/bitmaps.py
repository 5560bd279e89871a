"""Images as arrays."""

import io
import warnings
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

from ..arrays import Bytes, Floats, Mask
from ..errors import InputError, Place
from ..limits import ASSET_BYTES, TEXTURE_SIDE

LUMA = np.array([0.3, 0.59, 0.11], np.float32)
OPAQUE = 128
"""The alpha from which a texel of a cut-out shows."""


@dataclass(frozen=True, eq=False)
class Bitmap:
    name: str
    pixels: Bytes = field(repr=False)
    """(height, width, 4) sRGB and alpha. Row 0 is the bottom, where v is 0."""
    normal_map_file: Path | None = None
    """The normal map beside the file: `NAME-normal.png`."""

    @property
    def aspect(self) -> float:
        return self.pixels.shape[1] / self.pixels.shape[0]

    @cached_property
    def coverage(self) -> float:
        """The share of texels that show."""
        return float((self.pixels[..., 3] >= OPAQUE).mean())

    @cached_property
    def _shown(self) -> Floats:
        texels = self.pixels[::3, ::3].reshape(-1, 4)
        shown = texels[texels[:, 3] >= OPAQUE]
        return (shown if len(shown) else texels)[:, :3] / np.float32(255)

    @cached_property
    def mean_color(self) -> Floats:
        return self._shown.mean(axis=0)

    @cached_property
    def bleached(self) -> "Bitmap":
        """In light greys, so that a vertex color can make it any color: green leaves cannot be tinted red."""
        brightest = max(float(np.quantile(self._shown @ LUMA, 0.97)), 0.02)
        pixels = self.pixels.copy()
        pixels[..., :3] = np.minimum(self.pixels[..., :3] @ LUMA / brightest, 255)[..., None]
        return Bitmap(f"{self.name}-bleached", pixels)

    def texels(self, u: Floats, v: Floats) -> Bytes:
        """(n, 4) the nearest to each of these points; the picture repeats."""
        height, width = self.pixels.shape[:2]
        row, column = (v - np.floor(v)) * (height - 1), (u - np.floor(u)) * (width - 1)
        return self.pixels.reshape(-1, 4).take(row.astype(np.intp) * width + column.astype(np.intp), axis=0)

    def normal_map(self) -> "Bitmap | None":
        return (
            load_bitmap(self.normal_map_file, Place(str(self.normal_map_file)))
            if self.normal_map_file
            else None
        )


def read_asset(path: Path, place: Place) -> bytes:
    try:
        ASSET_BYTES.check(path.stat().st_size, place, f"use a smaller file than {path.name}")
        return path.read_bytes()
    except OSError as error:
        raise InputError(place, f"{path} cannot be read ({error.strerror}); check the path") from None


def open_image(data: bytes, name: str, place: Place) -> Image.Image:
    """A decoded image, upright as its camera meant it."""
    try:
        with warnings.catch_warnings(action="ignore"):  # Pillow's own size warning; we have a limit
            image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "TGA", "BMP", "TIFF", "WEBP"))
            TEXTURE_SIDE.check(max(image.size), place, f"scale {name} down")
            image.load()
            return ImageOps.exif_transpose(image)
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise InputError(place, f"{name} has far too many pixels; scale it down") from None
    except (OSError, ValueError, SyntaxError, EOFError):
        raise InputError(place, f"{name} is not a whole PNG or JPEG image; save it again as one") from None


def load_bitmap(path: Path, place: Place) -> Bitmap:
    """The same Picture for as long as the file stays the same."""
    try:
        status = path.stat()
        return _load_bitmap(path.resolve(), status.st_mtime_ns, status.st_size)
    except InputError as error:
        raise InputError(place, error.message) from None
    except OSError as error:
        raise InputError(place, f"{path} cannot be read ({error.strerror}); check the path") from None


@lru_cache(maxsize=64)
def _load_bitmap(path: Path, *version: int) -> Bitmap:
    place = Place(str(path))
    image = open_image(read_asset(path, place), path.name, place)
    if image.mode.startswith("I"):  # 16-bit grey, which convert() would clip to white
        image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
    pixels = np.array(image.convert("RGBA"))[::-1]
    hidden = pixels[::8, ::8][pixels[::8, ::8, 3] == 0][:, :3]
    if len(hidden) and np.isin(hidden, (0, 255)).mean() > 0.5:
        pixels[..., :3] = bled(pixels[..., :3], pixels[..., 3] >= OPAQUE)
    normal_map_file = path.with_name(f"{path.stem}-normal.png")
    return Bitmap(
        path.stem, np.ascontiguousarray(pixels), normal_map_file if normal_map_file.is_file() else None
    )


def bled(colors: Bytes, shown: Mask) -> Bytes:
    """(height, width, channels): hidden texels take nearby shown colors, or filtering leaves a rim."""
    height, width = shown.shape
    if shown.all() or not shown.any():
        return colors
    weighted = np.zeros((height + -height % 4, width + -width % 4, colors.shape[2] + 1), np.uint16)
    weighted[:height, :width, :-1], weighted[:height, :width, -1] = colors * shown[..., None], shown
    rows = weighted[0::4] + weighted[1::4] + weighted[2::4] + weighted[3::4]
    blocks = rows[:, 0::4] + rows[:, 1::4] + rows[:, 2::4] + rows[:, 3::4]
    coarse = bled((blocks[..., :-1] // np.maximum(blocks[..., -1:], 1)).astype(np.uint8), blocks[..., -1] > 0)
    return np.where(shown[..., None], colors, coarse.repeat(4, axis=0).repeat(4, axis=1)[:height, :width])
