"""Textures as arrays, loaded once for as long as their files stay the same."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import Literal

import numpy as np

from ..arrays import Bytes, Floats, Ints
from ..errors import InputWarning, Place, reported_at
from ..library import TEXTURES
from .cutouts import OPAQUE as OPAQUE
from .cutouts import bled as bled
from .cutouts import cut_out, keyed, resized, with_coverage, with_opacity
from .images import LUMA as LUMA
from .images import Stamp, decode_pixels, read_asset, stamp

Wrap = Literal["repeat", "clamp", "mirror"]


@dataclass(frozen=True, eq=False)
class Bitmap:
    name: str
    pixels: Bytes = field(repr=False)
    """(height, width, 4) sRGB and alpha. Row 0 is the bottom, where v is 0."""
    normal_map: Callable[[], "Bitmap | None"] = field(default=lambda: None, repr=False)
    """Loads it on demand, since few renderers ask."""
    wrap: tuple[Wrap, Wrap] | None = None
    """What lies beyond its edges along u and v, if a model's file says."""

    @property
    def aspect(self) -> float:
        return self.pixels.shape[1] / self.pixels.shape[0]

    @cached_property
    def coverage(self) -> float:
        """The share of texels that show."""
        return np.count_nonzero(self.pixels[..., 3] >= OPAQUE) / self.pixels[..., 3].size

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
        return replace(self, name=f"{self.name}-bleached", pixels=pixels)

    def wraps(self, cutout: bool) -> tuple[Wrap, Wrap]:
        """Unless a file says otherwise, a cut-out ends at its edges and any other texture repeats."""
        return self.wrap or (("clamp", "clamp") if cutout else ("repeat", "repeat"))

    def texels(self, u: Floats, v: Floats) -> Bytes:
        """(n, 4) the nearest to each of these points."""
        height, width = self.pixels.shape[:2]
        across, up = self.wraps(cutout=False)
        return self.pixels.reshape(-1, 4).take(
            _texel(v, height, up) * width + _texel(u, width, across), axis=0
        )


def _texel(at: Floats, count: int, wrap: Wrap) -> Ints:
    if wrap == "repeat":
        at = at - np.floor(at)
    else:
        at = at.clip(0, 1) if wrap == "clamp" else 1 - np.abs(at % 2 - 1)
    return (at * (count - 1)).astype(np.intp)


@lru_cache(maxsize=64)
def scaled_down(bitmap: Bitmap, longest: int) -> Bitmap:
    """With no side over `longest`, and the same share of it showing."""
    height, width = bitmap.pixels.shape[:2]
    if (shrink := longest / max(height, width)) >= 1:
        return bitmap
    pixels = resized(bitmap.pixels, max(round(width * shrink), 1), max(round(height * shrink), 1))
    return replace(bitmap, pixels=with_coverage(pixels, bitmap.coverage))


def load_bitmap(path: Path, place: Place) -> Bitmap:
    """As it was saved, with `NAME-normal.png` as its normal map if that lies beside it."""
    with reported_at(place):
        return _load_bitmap(path.resolve(), stamp(path))


@lru_cache(maxsize=64)
def _load_bitmap(path: Path, _version: Stamp) -> Bitmap:
    return Bitmap(path.stem, _read_pixels(path), partial(_normal_map, path))


def _normal_map(texture: Path) -> Bitmap | None:
    path = texture.with_name(f"{texture.stem}-normal.png")
    return load_bitmap(path, Place(str(path))) if path.is_file() else None


def _read_pixels(path: Path) -> Bytes:
    place = Place(str(path))
    return decode_pixels(read_asset(path, place), path.name, place)


def load_cutout(path: Path, place: Place) -> Bitmap:
    """Ready for the alpha test, by its own alpha."""
    with reported_at(place):
        return _load_cutout(path.resolve(), None, False, stamp(path))


def load_sprite(path: Path, opacity: Path | None, place: Place) -> Bitmap:
    """Cut out by the `opacity` image, or else by its own alpha, or else from a plain background."""
    with reported_at(place):
        sprite = _load_cutout(
            path.resolve(), opacity and opacity.resolve(), True, stamp(path), stamp(opacity)
        )
    if sprite.coverage == 0:
        fault = f"{(opacity or path).name} is transparent all over, so nothing shows; check its alpha"
        warnings.warn(InputWarning(place, fault), stacklevel=2)
    elif sprite.coverage == 1 and not opacity and path.parent != TEXTURES.folder:
        fault = (
            f"{path.name} has no transparency and no plain background, so it shows as a rectangle; "
            "give it alpha, or name an `opacity` image (`opacity: none` keeps the rectangle)"
        )
        warnings.warn(InputWarning(place, fault), stacklevel=2)
    return sprite


@lru_cache(maxsize=64)
def _load_cutout(path: Path, opacity: Path | None, may_key: bool, *versions: Stamp) -> Bitmap:
    if path.parent == TEXTURES.folder and not opacity:  # ours are saved ready for use
        return _load_bitmap(path, versions[0])
    pixels = _read_pixels(path)
    pixels = cut_out(with_opacity(pixels, _read_pixels(opacity)) if opacity else pixels)
    lacks_alpha = pixels[..., 3].min() >= OPAQUE or not pixels[..., 3].any()  # or it was never filled in
    if may_key and not opacity and lacks_alpha and (cut := keyed(pixels)) is not None:
        pixels = cut
    return Bitmap(path.stem, pixels, partial(_normal_map, path))
