"""Decodes image files into arrays, at the depth that they were saved with."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from PIL import (
    BmpImagePlugin,
    DdsImagePlugin,
    GifImagePlugin,
    Image,
    ImageFile,
    ImageOps,
    JpegImagePlugin,
    PngImagePlugin,
    PpmImagePlugin,
    PsdImagePlugin,
    SgiImagePlugin,
    TgaImagePlugin,
    TiffImagePlugin,
    WebPImagePlugin,
)

from ..arrays import Array, Bytes, Floats
from ..errors import InputError, Place
from ..limits import ASSET_BYTES, TEXTURE_SIDE

LUMA = np.array([0.3, 0.59, 0.11], np.float32)
# Imported by name, or a frozen game would lack them. TGA has no mark to know it by, so it is tried last.
_DECODERS = (
    PngImagePlugin.PngImageFile,
    JpegImagePlugin.JpegImageFile,
    BmpImagePlugin.BmpImageFile,
    TiffImagePlugin.TiffImageFile,
    WebPImagePlugin.WebPImageFile,
    GifImagePlugin.GifImageFile,
    DdsImagePlugin.DdsImageFile,
    PsdImagePlugin.PsdImageFile,
    PpmImagePlugin.PpmImageFile,
    SgiImagePlugin.SgiImageFile,
    TgaImagePlugin.TgaImageFile,
)
_FORMATS = tuple(str(decoder.format) for decoder in _DECODERS)
_UNREAD = {
    b"v/1\x01": "an OpenEXR",
    b"\xabKTX": "a KTX",
    b"#?RADIANCE": "a Radiance HDR",
    b"ftypheic": "a HEIC",
    b"ftypavif": "an AVIF",
    b"<svg": "an SVG",
    b"<html": "a web page, not an",
    b"git-lfs": "a Git LFS pointer, not an",
}
"""By a mark near the start of the file."""

Stamp = tuple[int, int, int] | None


def stamp(path: Path | None) -> Stamp:
    """Differs once the file has been written again; None if there is no file."""
    try:
        status = path.stat() if path else None
    except OSError:
        return None
    return status and (status.st_mtime_ns, status.st_ctime_ns, status.st_size)


def read_asset(path: Path, place: Place) -> bytes:
    try:
        ASSET_BYTES.check(path.stat().st_size, place, f"use a smaller file than {path.name}")
        return path.read_bytes()
    except OSError as error:
        raise InputError(place, f"{path} cannot be read ({error.strerror}); check the path") from None


@contextmanager
def _opened(data: bytes, name: str, place: Place) -> Iterator[ImageFile.ImageFile]:
    """An image that is yet to be decoded. Damage found inside the block becomes an InputError."""
    try:
        image = Image.open(io.BytesIO(data), formats=_FORMATS)
        TEXTURE_SIDE.check(max(image.size), place, f"scale {name} down")
        yield image
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise InputError(place, f"{name} has far too many pixels; scale it down") from None
    except (OSError, ValueError, SyntaxError, EOFError, NotImplementedError):
        kind = next((kind for mark, kind in _UNREAD.items() if mark in data[:200]), None)
        if is_tiff(data):
            fault = "is a TIFF that is cut short, or packed in a way that we do not read"
            raise InputError(place, f"{name} {fault}; save it again without compression") from None
        fault = f"{kind} image" if kind else "not a whole PNG, JPEG or TIFF image"
        raise InputError(place, f"{name} is {fault}; save it again as a PNG or a TIFF") from None


def _upright(data: bytes, name: str, place: Place) -> Image.Image:
    """A decoded image, turned as its camera meant it."""
    with _opened(data, name, place) as image:
        return ImageOps.exif_transpose(image)


def decode_pixels(data: bytes, name: str, place: Place) -> Bytes:
    """(height, width, 4) bytes. Row 0 is the bottom, where v is 0."""
    deep = _deep_tiff(data, name, place) if is_tiff(data) else None
    if deep is None and (image := _upright(data, name, place)).mode[0] in "IF":  # convert() would clip it
        deep = decode_samples(data, name, place)
    if deep is not None:
        levels = np.rint(shares(deep) * 255).astype(np.uint8)
        image = Image.fromarray(levels[..., 0] if levels.shape[2] == 1 else levels)
    return np.array(image.convert("RGBA").transpose(Image.Transpose.FLIP_TOP_BOTTOM))


def decode_samples(data: bytes, name: str, place: Place) -> Array:
    """(height, width, channels) in the file's own kind of number, row 0 at the top.

    The channels are grey, grey and alpha, RGB or RGBA.
    """
    if is_tiff(data) and (deep := _deep_tiff(data, name, place)) is not None:
        return deep
    with _opened(data, name, place) as image:
        if image.mode in ("RGB", "RGBA") and ";16" in _raw_mode(image):
            return _sixteen_bit_channels(data, _raw_mode(image))
        if image.format == "TIFF" and image.tile[0][0] == "libtiff":
            # libtiff gives the machine's own byte order, which Pillow forgets for signed numbers and floats.
            _set_raw_mode(image, re.sub(r"(16|32)B(?=[FS])", r"\1N", _raw_mode(image)))
        upright = ImageOps.exif_transpose(image)
        if upright.mode[0] not in "IF" and upright.mode not in ("L", "LA", "RGB"):
            upright = upright.convert("RGBA")
        samples = np.atleast_3d(np.asarray(upright))
        if upright.mode == "I" and image.format != "TIFF":
            samples = samples.astype(np.uint16)
        if isinstance(key := image.info.get("transparency"), int) and samples.shape[2] == 1:
            return np.dstack([samples, (samples != key) * samples.dtype.type(np.iinfo(samples.dtype).max)])
        return samples


def is_tiff(data: bytes) -> bool:
    return data[:4] in (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")


def _deep_tiff(data: bytes, name: str, place: Place) -> Array | None:
    """Pillow lacks most layouts of over 8 bits, and tifffile lacks LZW. None leaves the file to Pillow."""
    import tifffile  # seldom needed

    try:
        with tifffile.TiffFile(io.BytesIO(data)) as file:
            page = file.pages.first
            TEXTURE_SIDE.check(max(page.imagewidth, page.imagelength), place, f"scale {name} down")
            if page.bitspersample < 16 or page.samplesperpixel > 4:
                return None
            samples = page.asarray()
            if page.photometric == tifffile.PHOTOMETRIC.MINISWHITE and samples.dtype.kind == "u":
                samples = ~samples
            return np.moveaxis(samples, 0, 2) if page.axes == "SYX" else np.atleast_3d(samples)
    except InputError:
        raise
    except Exception:  # it raises whatever the damage or the missing codec happens to trip
        return None


def _sixteen_bit_channels(data: bytes, raw_mode: str) -> Array:
    """Pillow keeps only the high byte of each, so decode again as if the byte order were the other."""

    def decoded(raw_mode: str) -> Array:
        image = Image.open(io.BytesIO(data), formats=_FORMATS)
        _set_raw_mode(image, raw_mode)
        return np.asarray(image)

    if raw_mode == "LA;16B":  # four bytes a pixel, as 8-bit RGBA has
        return decoded("RGBA").view(">u2").astype(np.uint16)
    other = raw_mode[:-1] + ("L" if raw_mode.endswith("B") else "B")
    return decoded(raw_mode).astype(np.uint16) << 8 | decoded(other)


def _raw_mode(image: ImageFile.ImageFile) -> str:
    """Pillow's name for the layout of a pixel in the file."""
    arguments = image.tile[0][3] if image.tile else None
    return str(arguments[0] if isinstance(arguments, tuple) and arguments else arguments)


def _set_raw_mode(image: ImageFile.ImageFile, raw_mode: str) -> None:
    image.tile = [
        tile._replace(args=(raw_mode, *tile.args[1:]) if isinstance(tile.args, tuple) else raw_mode)
        for tile in image.tile
    ]


def shares(samples: Array) -> Floats:
    """From 0 for black to 1 for white."""
    white = 1 if samples.dtype.kind == "f" else 255 if samples.dtype == np.uint8 else 65535
    return np.nan_to_num(samples.astype(np.float32) / white).clip(0, 1)


def read_grey(path: Path, place: Place) -> Floats:
    """(height, width) from 0 to 1, row 0 at the top. What is transparent counts as black."""
    samples = shares(decode_samples(read_asset(path, place), path.name, place))
    grey = samples[..., :3] @ LUMA if samples.shape[2] > 2 else samples[..., 0]
    return (grey * samples[..., -1] if samples.shape[2] % 2 == 0 else grey).clip(0, 1)
