"""A heightmap's numbers, as a grid of meters.

Holes are filled by pull-push: the grid is halved until none is left, and on the way back each hole takes
the coarser grid's height and is relaxed toward its neighbors.

    10 20 ? ? 50 60    ->    15 ? 55    ->    15 35 55    ->    10 20 30 40 50 60
"""

import warnings
from dataclasses import dataclass

import numpy as np
from PIL import Image

from ..arrays import Array, Floats, Mask, bilinear
from ..errors import InputError, InputWarning, Origin, Place
from ..library import TEXTURES, find_setting
from ..settings.forest import Terrain
from .rasters import Raster, read_raster

_DEEPEST, _HIGHEST = -11_000, 9_000
"""Meters that ground on Earth may have."""
_HOLE_MARKS = (-9999, -32767, -32768, -99_999, 32767, 99_999)
_UNSIGNED_HOLE_MARKS = (32767, 32768, 55537, 65535)
"""Among meters in 16 unsigned bits: those above as they wrap around, and white."""
_PACKINGS = {"terrain-rgb": (0.1, -10_000), "terrarium": (1 / 256, -32_768)}
"""The step and the zero, in meters, of the 24-bit number that map tiles spread over red, green and blue."""
_FLAT = 0.025
"""Relief against width, under which a 16-bit picture is more likely meters than grey."""
_RELAXATIONS = 8


@dataclass(frozen=True)
class Heightmap:
    meters: Floats
    """(rows, columns) with row 0 in the south."""
    extent: tuple[float, float]
    """Meters along X and Y."""

    def height(self, x: Floats, y: Floats) -> Floats:
        """At points measured from its middle."""
        rows, columns = np.array(self.meters.shape) - 1
        return bilinear(self.meters, (x / self.extent[0] + 0.5) * columns, (y / self.extent[1] + 0.5) * rows)


def read_heightmap(terrain: Terrain, origin: Origin) -> Heightmap:
    """Grey runs from 0 to `terrain.height`. Meters stay as they are, unless that key is set."""
    path = find_setting(terrain.heightmap or "", TEXTURES, origin, "terrain", "heightmap")
    source = _Source(path.name, origin.place("terrain", "heightmap"), terrain)
    raster = read_raster(path, source.place)
    heights, white = source.numbers(raster)
    heights = _filled(heights.astype(np.float32))[::-1]
    heights = np.pad(heights, [(0, int(side < 2)) for side in heights.shape], mode="edge")

    given, relief = terrain.model_fields_set, float(np.ptp(heights))
    cell = None if white else raster.cell
    across, up = (np.array(heights.shape[::-1]) - 1) * (cell or 1)
    width = across if cell and "size" not in given else terrain.size
    if white:
        heights = heights / white * terrain.height
    elif "height" in given or relief > _HIGHEST - _DEEPEST:
        heights = (heights - heights.min()) * (terrain.height / (relief or 1))
    elif relief > width and "size" not in given:
        source.doubt(f"rises {relief:,.0f} m within {width:g} m; set terrain.size to its true width")
    return Heightmap(heights, (float(width), float(width * up / across)))


@dataclass(frozen=True)
class _Source:
    """Works out what a file's numbers mean."""

    name: str
    place: Place
    terrain: Terrain

    def doubt(self, predicate: str) -> None:
        warnings.warn(InputWarning(self.place, f"{self.name} {predicate}"), stacklevel=2)

    def numbers(self, raster: Raster) -> tuple[Floats, float | None]:
        """(rows, columns) with NaN in the holes; and the value of white, or None if they are meters."""
        samples, encoding = raster.samples, self.terrain.encoding
        has_alpha = samples.shape[2] % 2 == 0
        holes = (samples[..., -1] == 0) & (has_alpha and samples[..., -1].any())
        values, white = self._one_channel(samples[..., : samples.shape[2] - has_alpha], encoding, holes)
        with np.errstate(all="ignore"):
            holes = holes | ~(np.abs(values) < 1e9)
            if raster.no_data is not None:
                holes |= values.astype(np.float32) == np.float32(raster.no_data)
            if samples.dtype.kind != "u":
                holes |= np.isin(values, _HOLE_MARKS)
        if holes.all():
            raise InputError(self.place, f"{self.name} is marked as no data all over; export it again")
        if samples.dtype == np.uint16 and encoding != "grey":
            marked = np.isin(values, _UNSIGNED_HOLE_MARKS)
            rest = values[~holes & ~marked]
            if encoding == "meters" or self._looks_like_meters(rest, raster):
                holes, white = holes | (marked if len(rest) else False), None
        beyond_white = white == 1 and encoding == "auto" and np.abs(values[~holes] - 0.5).max() > 0.55
        return np.where(holes, np.nan, values), None if encoding == "meters" or beyond_white else white

    def _one_channel(self, colors: Array, encoding: str, holes: Mask) -> tuple[Array, float | None]:
        kind = colors.dtype
        white = 1 if kind.kind == "f" else np.iinfo(kind).max if kind.itemsize <= 2 else None
        white = None if kind.kind == "i" and encoding == "auto" else white
        is_rgb = kind == np.uint8 and colors.shape[2] == 3
        if encoding in _PACKINGS:
            if not is_rgb:
                fault = f"{self.name} is not 8-bit RGB, as {encoding} is; leave terrain.encoding out"
                raise InputError(self.place, fault)
            return _unpacked(colors, encoding), None
        if colors.shape[2] == 1 or (colors[..., :1] == colors).all():
            return colors[..., 0], white
        if encoding != "grey":
            shown = colors[~holes]
            varying = [np.ptp(channel) > 0 for channel in shown.T]
            if is_rgb and (packing := _packing(colors, holes)):
                return _unpacked(colors, packing), None
            if sum(varying) == 1:
                return colors[..., varying.index(True)], white
            if is_rgb and varying == [True, True, False] and _carries(colors[..., 0], colors[..., 1]):
                return colors[..., 0] * np.uint16(256) + colors[..., 1], 65535
            if np.ptp(shown, axis=1).max() > (white or 0) / 16:
                self.doubt("has colors, and is read by its brightness; set terrain.encoding to say how")
        return np.asarray(Image.fromarray(colors).convert("L")) if is_rgb else colors.mean(axis=2), white

    def _looks_like_meters(self, values: Array, raster: Raster) -> bool:
        """For 16 unsigned bits, which terrain tools fill with grey and map services with meters."""
        if not len(values) or values.max() > _HIGHEST or not np.ptp(values):
            return False
        if raster.cell or raster.no_data is not None:
            return True
        flat = bool(np.ptp(values) / 65535 * self.terrain.height < _FLAT * self.terrain.size)
        self.doubt(
            f"uses only {values.min():g} to {values.max():g} of 65,535, and is read as "
            f"{'meters' if flat else 'grey'}; set terrain.encoding to meters or grey to be sure"
        )
        return flat


def _unpacked(colors: Array, packing: str) -> Floats:
    step, zero = _PACKINGS[packing]
    return colors @ np.array([65536.0, 256.0, 1.0]) * step + zero


def _packing(colors: Array, holes: Mask) -> str | None:
    """The one by which these colors are ground on Earth, with no cliff where a byte rolls over."""
    red, green, _ = colors.transpose(2, 0, 1)
    for packing in _PACKINGS:
        meters = _unpacked(colors, packing)[~holes]
        if meters.min() >= _DEEPEST and -500 < meters.max() <= _HIGHEST and _carries(red, green):
            return packing
    return None


def _carries(high: Array, low: Array) -> bool:
    """Whether two bytes are digits of one smooth number: where `high` steps up, `low` mostly falls back."""
    digits = np.array([high, low], np.int32)
    agreement = [np.diff(digits, axis=axis).prod(axis=0) for axis in (1, 2)]
    steps = np.concatenate([each[each != 0] for each in agreement])
    return bool(np.mean(steps < 0) > 0.5) if len(steps) else True


def _filled(heights: Floats) -> Floats:
    """With every NaN replaced, so that the ground runs smoothly across."""
    holes = np.isnan(heights)
    if not holes.any():
        return heights
    rows, columns = heights.shape
    even = np.pad(heights, [(0, rows % 2), (0, columns % 2)], constant_values=np.nan)
    blocks = even.reshape(len(even) // 2, 2, -1, 2)
    with np.errstate(invalid="ignore"):  # a block of four holes is a hole
        coarse = _filled(
            np.nansum(blocks, axis=(1, 3)) / np.isfinite(blocks).sum(axis=(1, 3), dtype=np.float32)
        )
    row, column = holes.nonzero()
    filled = heights.copy()
    filled[row, column] = coarse[row // 2, column // 2]
    north, south = np.maximum(row - 1, 0), np.minimum(row + 1, rows - 1)
    west, east = np.maximum(column - 1, 0), np.minimum(column + 1, columns - 1)
    for _ in range(_RELAXATIONS):
        around = filled[north, column] + filled[south, column] + filled[row, west] + filled[row, east]
        filled[row, column] = around / 4
    return filled
