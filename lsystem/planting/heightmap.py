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
_MARK_GAP = 500
"""Meters between a hole's mark and the nearest true height."""
_WHITE = 65535
_FLAT = 1.0
"""Meters of relief, under which a dark 16-bit picture cannot have been meant as grey."""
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
        if samples.shape[2] % 2 == 0 and _is_all_in_alpha(samples):
            samples = samples[..., -1:]
        has_alpha = samples.shape[2] % 2 == 0
        holes = (samples[..., -1] == 0) & (has_alpha and samples[..., -1].any())
        values, white = self._one_channel(samples[..., : samples.shape[2] - has_alpha], encoding, holes)
        if holes.any() and _runs_on(values, holes):
            holes = np.zeros_like(holes)
        if raster.no_data is not None:
            with np.errstate(all="ignore"):
                holes = holes | (values.astype(np.float32) == np.float32(raster.no_data))
        if samples.dtype.kind != "u":
            holes = _with_marks(holes, values)
        if holes.all():
            raise InputError(self.place, f"{self.name} is marked as no data all over; export it again")
        is_survey = bool(raster.cell) or raster.no_data is not None
        if samples.dtype == np.uint16 and encoding != "grey":
            marked = np.isin(values, _UNSIGNED_HOLE_MARKS)
            rest = values[~holes & ~marked]
            if encoding == "meters" or self._looks_like_meters(rest, is_survey):
                holes, white = holes | (marked if len(rest) else False), None
        elif samples.dtype.kind == "i" and encoding != "meters":
            rest = values[~holes]
            if (
                rest.min() >= 0
                and rest.max() <= _WHITE
                and not (white or self._looks_like_meters(rest, True))
            ):
                white = _WHITE  # 16-bit grey in a wider or a signed number, as Pillow saves it
        elif (
            white == 1
            and encoding != "meters"
            and not is_survey
            and "height" in self.terrain.model_fields_set
        ):
            white = 255 if values.max() > 1 and np.array_equal(values, values.clip(0, 255).round()) else 1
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
                return colors[..., 0] * np.uint16(256) + colors[..., 1], _WHITE
            if np.ptp(shown, axis=1).max() > (white or 0) / 16:
                self.doubt("has colors, and is read by its brightness; set terrain.encoding to say how")
        return np.asarray(Image.fromarray(colors).convert("L")) if is_rgb else colors.mean(axis=2), white

    def _looks_like_meters(self, values: Array, is_survey: bool) -> bool:
        """For whole numbers up to 65,535, which terrain tools fill with grey and map services with meters.

        A picture is grey unless that makes it flat. A survey is meters unless `height` was plainly raised
        to make up for a dark grey.
        """
        if not len(values) or values.max() > _HIGHEST:
            return False
        if not (span := float(np.ptp(values))):
            return is_survey and "height" not in self.terrain.model_fields_set
        height = self.terrain.height
        meters = span / _WHITE * height < min(_FLAT, self.terrain.size / 100)
        if is_survey and (meters or height < 2 * span):
            return True
        if not (values % 257).any() or not (values % 256).any():  # widened from 8 bits
            return False
        meters = meters and span < _WHITE / 20
        self.doubt(
            f"uses only {values.min():g} to {values.max():g} of 65,535, and is read as "
            f"{'meters' if meters else 'grey'}; set terrain.encoding to meters or grey to be sure"
        )
        return meters


def _is_all_in_alpha(samples: Array) -> bool:
    """Whether the picture is of one color, and its alpha is more than a cut-out."""
    alpha = samples[..., -1]
    is_graded = ((alpha > alpha.min()) & (alpha < alpha.max())).any()
    return bool(is_graded and (samples[..., :-1] == samples[0, 0, :-1]).all())


def _runs_on(values: Array, hidden: Mask) -> bool:
    """Whether the ground goes on under these pixels with no cliff, as the sea does around an island."""
    rim, inner = [], []
    for grid, mask in (values, hidden), (values.T, hidden.T):
        steps = np.abs(np.diff(grid.astype(np.float32), axis=0))
        rim.append(steps[mask[1:] != mask[:-1]])
        inner.append(steps[~mask[1:] & ~mask[:-1]])
    usual = np.concatenate(inner)
    return bool(len(usual) and np.median(np.concatenate(rim)) <= 2 * np.quantile(usual, 0.95))


def _with_marks(holes: Mask, values: Array) -> Mask:
    """Programs mark holes with many numbers. Each is the lowest or the highest, and far from all others."""
    holes = holes | ~np.isfinite(values) | np.isin(values, _HOLE_MARKS)
    if values.dtype.kind == "f":
        holes |= np.abs(values) > np.float64(1e10)
    for sign in (-1, 1):
        known = values[~holes] * np.float64(sign)
        extreme = known.max(initial=0)
        rest = known[known < extreme]
        is_apart = len(rest) and np.ptp(rest) and extreme - rest.max() > _MARK_GAP
        if is_apart and extreme >= (_HIGHEST if sign > 0 else 999):
            holes |= values == np.float64(sign * extreme)
    return holes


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
    """Whether two bytes are digits of one smooth number: where `high` steps up, `low` falls far back."""
    digits = np.array([high, low], np.int32)
    steps = np.hstack([np.diff(digits, axis=axis).reshape(2, -1) for axis in (1, 2)])
    coarse, fine = steps[:, steps.all(axis=0)]
    is_far = np.abs(fine).sum() > 4 * np.abs(coarse).sum()  # a color ramp moves both at like speeds
    return bool(is_far and np.mean(coarse * fine < 0) > 0.5) if len(coarse) else True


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
