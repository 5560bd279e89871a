"""Grids of numbers from the files that terrain tools and map services save.

A raw file has no header, so its layout is found by trying each: ground is smooth, and read with the wrong
byte order or row length it looks like noise.

    bytes 01 02 03 02 05 02    little-endian 513 515 517    big-endian 258 770 1282
"""

import io
import math
import re
import warnings
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..arrays import Array
from ..errors import InputError, InputWarning, Place
from ..meshing.images import decode_samples, is_tiff, read_asset

_RAW_NUMBERS = {
    ".r16": ("<u2", ">u2"),
    ".raw": ("<u2", ">u2", "u1", "<f4", ">f4"),
    ".r8": ("u1",),
    ".r32": ("<f4", ">f4"),
    ".f32": ("<f4", ">f4"),
    ".hgt": (">i2",),
}
"""What each ending may hold, the usual kind first."""
_NOISE = 0.4
"""The roughness from which a layout is not ground. White noise has about 3."""
_PROBES = 4000
_GDAL_NO_DATA, _PIXEL_SCALE, _TIE_POINT, _GEO_KEYS = 42113, 33550, 33922, 34735
_METERS_IN_A_DEGREE = 111_320


@dataclass(frozen=True)
class Raster:
    samples: Array
    """(rows, columns, channels) in the file's own kind of number, row 0 in the north."""
    no_data: float | None = None
    """The value that marks a hole, if the file names one."""
    cell: tuple[float, float] | None = None
    """Meters between samples along X and Y, if the file says."""


def read_raster(path: Path, place: Place) -> Raster:
    data = read_asset(path, place)
    if path.suffix.lower() in _RAW_NUMBERS:
        return Raster(_raw_grid(data, path, place)[..., None])
    if data.lstrip()[:5].lower() == b"ncols":
        return _ascii_grid(data, path.name, place)
    samples = decode_samples(data, path.name, place)
    return _geotiff(samples, data) if is_tiff(data) else Raster(samples)


def _raw_grid(data: bytes, path: Path, place: Place) -> Array:
    named = {(int(rows), int(columns)) for columns, rows in re.findall(r"(\d+)[x×](\d+)", path.stem.lower())}
    layouts = []
    for rank, number in enumerate(map(np.dtype, _RAW_NUMBERS[path.suffix.lower()])):
        if len(data) % number.itemsize == 0:
            values = np.frombuffer(data, number)
            layouts += [(rank, values.reshape(shape)) for shape in _shapes(len(values), named)]

    def is_expected(grid: Array) -> bool:
        return grid.shape in named or len(grid) ** 2 == grid.size

    # What is smoothest wins, with a head start for a named or square shape and the usual kind of number.
    layouts = [(rank, grid) for rank, grid in layouts if grid.shape in named] or layouts
    scored = [
        (roughness * (1 + rank / 2) * (1 if is_expected(grid) else 3), grid)
        for rank, grid in layouts
        if (roughness := _roughness(grid)) < _NOISE
    ] or [(_roughness(grid) * (1 + rank), grid) for rank, grid in layouts if is_expected(grid)]
    advice = f"put its size in its name, as in {path.stem}-513x257{path.suffix}"
    if not scored:
        fault = f"{path.name} has {len(data):,} bytes, which make no square of heights"
        raise InputError(place, f"{fault}; if it is whole and has no header, {advice}")
    best = min(scored, key=lambda pair: pair[0])[1]
    if not is_expected(best):
        doubt = f"{path.name} is not square, and looks {best.shape[1]} by {len(best)}; to be sure, {advice}"
        warnings.warn(InputWarning(place, doubt), stacklevel=2)
    best = best.astype(best.dtype.newbyteorder("="))
    return best.view(np.int16) if best.dtype == np.uint16 and _is_signed(best) else best


def _is_signed(grid: Array) -> bool:
    """Ground on both sides of sea level, read without its sign, is all at the two ends of the range."""
    signed = grid.view(np.int16)
    known = signed[np.abs(signed, dtype=np.int32) < 32767]
    return bool(len(known) and -11_000 <= known.min() < -1 and 0 <= known.max() <= 9000)


def _shapes(count: int, named: set[tuple[int, int]]) -> set[tuple[int, int]]:
    """Every (rows, columns) of this many samples that is named, or at most 16 times as long as wide."""
    sides = range(max(math.isqrt(count // 16), 2), math.isqrt(count) + 1)
    wide = {(side, count // side) for side in sides if count % side == 0}
    return wide | {shape[::-1] for shape in wide} | {each for each in named if 0 < math.prod(each) == count}


def _roughness(grid: Array) -> float:
    """The mean step to the next sample east and south, against the mean distance from the median."""
    probes = (np.arange(_PROBES) * 0.618034 % 1 * (grid.size - grid.shape[1])).astype(np.intp)
    with np.errstate(all="ignore"):
        here, east, south = (grid.take(probes + step, mode="clip") * 1.0 for step in (0, 1, grid.shape[1]))
        if grid.dtype.kind == "f" and np.mean((here != 0) & ~(np.abs(np.log10(np.abs(here))) < 6)) > 0.2:
            return math.inf  # other numbers, taken for floats, have wild exponents
        known = np.abs(here) + np.abs(east) + np.abs(south) < 1e6
        here, east, south = here[known], east[known], south[known]
    spread = np.abs(here - np.median(here)).mean()
    return float((np.abs(east - here) + np.abs(south - here)).mean() / spread) if spread else 0.0


def _ascii_grid(data: bytes, name: str, place: Place) -> Raster:
    """Esri's format: lines such as `ncols 4`, then the numbers."""
    words, header = data.lower().split(), {}
    try:
        while words[0][:1].isalpha() and words[0] != b"nan":
            header[words[0].decode()], words = float(words[1]), words[2:]
        samples = np.array(words, np.float64).reshape(int(header["nrows"]), int(header["ncols"]), 1)
    except (ValueError, LookupError, OverflowError):
        raise InputError(place, f"{name} is not a whole ASCII grid; export it again") from None
    across, up = (header.get(key, header.get("cellsize", 0)) for key in ("dx", "dy"))
    latitude = header.get("yllcorner", header.get("yllcenter", 0))
    in_degrees = across < 0.02 and abs(latitude) <= 90  # the format names no unit
    return Raster(samples, header.get("nodata_value"), _cell(across, up, latitude if in_degrees else None))


def _geotiff(samples: Array, data: bytes) -> Raster:
    import tifffile  # seldom needed

    no_data, cell = None, None
    with suppress(ValueError, LookupError, TypeError, AttributeError):  # these tags are only hints
        with tifffile.TiffFile(io.BytesIO(data)) as file:
            tags = {tag.code: tag.value for tag in file.pages.first.tags}
        if _GDAL_NO_DATA in tags:
            no_data = float(tags[_GDAL_NO_DATA].replace(",", "."))
        keys = dict(zip(tags.get(_GEO_KEYS, ())[4::4], tags.get(_GEO_KEYS, ())[7::4], strict=True))
        across, up, *_ = tags.get(_PIXEL_SCALE, (0, 0))
        in_degrees = keys.get(1024) == 2  # the model type is "geographic"
        cell = _cell(across, up, tags[_TIE_POINT][4] - up * len(samples) / 2 if in_degrees else None)
    return Raster(samples, no_data, cell)


def _cell(across: float, up: float, latitude: float | None) -> tuple[float, float] | None:
    """In meters. With a latitude, the sides are given in degrees."""
    if latitude is not None:
        across, up = across * _METERS_IN_A_DEGREE * math.cos(math.radians(latitude)), up * _METERS_IN_A_DEGREE
    return (across, up) if 0 < across < math.inf and 0 < up < math.inf else None
