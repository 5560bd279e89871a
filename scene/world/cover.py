"""Ground cover: grass, ferns, herbs, flowers and fallen leaves, as cards in tiles around the camera."""

from functools import cache
from typing import NamedTuple

import numpy as np
import panda3d.core as p3d

from lsystem import chance
from lsystem.arrays import Floats, Ints, bilinear, smoothstep
from lsystem.meshing.bitmaps import Bitmap
from lsystem.planting.canopy import PATH_FADE
from lsystem.planting.land import Land
from lsystem.planting.noise import Noise, cell_keys
from lsystem.planting.paths import HALF_WIDTH
from lsystem.planting.planting import Cell
from lsystem.settings.forest import SceneSettings

from ..panda.geoms import fix_bounds, make_geom, quad_triangles
from ..panda.textures import bundled_bitmap
from .canopy import CanopyMap
from .quality import Quality
from .streaming import Streamer, View
from .tiles import Tiles

_TILE = 12.0
_SLOT = 256
_ATLAS_SLOTS = 4
_SALTS = chance.salts("cover", 8)
_LEVELS = (0.25, 0.55, 1.0)
"""Shares of the reach. A tile beyond one has only those tufts that are seen from so far."""
_DENSER_NEARBY = 2.0
_PATCHES = np.array([3, 8, 6, 4, 5, 7])[:, None]
"""Meters across a patch of lush grass, of tall grass, of damp ground, and of each flower."""


class _Kind(NamedTuple):
    column: int
    row: int
    slots: int
    """Its place and width in the atlas."""
    height: float
    lean: float
    """How far it may lean, against its height."""
    is_grass: float


_KINDS = {
    "grass": _Kind(0, 0, 2, 0.36, 0.3, 1),
    "meadow": _Kind(2, 0, 2, 0.52, 0.3, 0.6),
    "fern": _Kind(0, 1, 2, 0.6, 1.1, 0),
    "herb": _Kind(2, 1, 2, 0.27, 1.2, 0),
    "daisy": _Kind(0, 2, 1, 0.36, 0.4, 0),
    "buttercup": _Kind(1, 2, 1, 0.4, 0.4, 0),
    "bluebell": _Kind(2, 2, 1, 0.36, 0.4, 0),
    "reed": _Kind(3, 2, 1, 1.2, 0.25, 0),
    "leaves": _Kind(0, 3, 1, 0.6, 0, 0),
}
_TABLE = np.array(list(_KINDS.values()))
_LYING = list(_KINDS).index("leaves")


@cache
def cover_atlas() -> Bitmap:
    pixels = np.zeros((_ATLAS_SLOTS * _SLOT, _ATLAS_SLOTS * _SLOT, 4), np.uint8)
    pixels[..., :3] = 70, 100, 40
    for name, kind in _KINDS.items():
        top, left = kind.row * _SLOT, kind.column * _SLOT
        pixels[top : top + _SLOT, left : left + kind.slots * _SLOT] = bundled_bitmap(f"cover-{name}").pixels
    return Bitmap("cover", pixels)


class GroundCover(Tiles):
    def __init__(
        self, streamer: Streamer, root: p3d.NodePath, land: Land, canopy: CanopyMap, quality: Quality
    ) -> None:
        super().__init__(streamer, root, _TILE)
        self._land, self._canopy, self._quality = land, canopy, quality
        self._patches = Noise(0, "cover")
        self._settings: SceneSettings | None = None

    def apply(self, settings: SceneSettings) -> None:
        before, self._settings = self._settings, settings
        if not before or (before.cover, round(before.season, 1)) != (
            settings.cover,
            round(settings.season, 1),
        ):
            self.invalidate()

    def step(self, view: View) -> int:
        """Shade decides what grows, so after a jump it waits for the map of the new place."""
        canopy = self._canopy.latest
        if (
            canopy is None
            or np.abs(canopy.corner + canopy.side / 2 - view.eye[:2]).max() > 0.27 * canopy.side
        ):
            return 1
        return super().step(view)

    def reaches(self, view: View) -> list[float]:
        above = np.nan_to_num(view.eye[2] - float(self._land.height(*view.eye[:2])))
        any_cover = self._settings and any(self._settings.cover.model_dump().values())
        reaches = np.array(_LEVELS) * self._quality.cover_reach * bool(any_cover)
        return np.sqrt(np.maximum(reaches**2 - max(above - 3, 0) ** 2, 0)).tolist()

    def build(self, cell: Cell, level: int) -> p3d.GeomNode | None:
        assert self._settings and self._canopy.latest
        count = int(self._quality.cover_density * _DENSER_NEARBY * _TILE**2)
        keys = chance.mix(cell_keys(0, *cell) + chance.places(count))
        gone = 0.16 + 0.84 * chance.uniform(keys, _SALTS[7:])[0] ** 2.2  # at this share of the reach
        seen = gone > (0, *_LEVELS)[level] * 0.85
        draws = np.vstack([chance.uniform(keys[seen], _SALTS[:7]), gone[seen]])
        corner = np.array(cell) * _TILE
        x, y = corner[:, None] + draws[:2] * _TILE
        z, gradient = self._ground(corner, draws[:2] * _TILE)
        odds = self._odds(self._settings, x, y, z, np.hypot(*gradient)).cumsum(axis=0)
        kind = (draws[2] * np.maximum(odds[-1], 1) >= odds).sum(axis=0)
        grows = (kind < len(_KINDS)) & np.isfinite(z)
        if not grows.any():
            return None
        feet = np.column_stack([*draws[:2] * _TILE, z - 0.02])[grows]
        lush = self._patches(x / 3 + 27, y / 3)[grows]
        node = p3d.GeomNode("cover")
        node.add_geom(
            _tufts(feet, kind[grows], gradient[:, grows], lush, draws[3:, grows], self._settings.season)
        )
        fix_bounds(node, feet.min(axis=0) - 2, feet.max(axis=0) + 2)
        return node

    def _ground(self, corner: Floats, offsets: Floats) -> tuple[Floats, Floats]:
        """Heights and (2, n) gradients, from a grid of a meter. A game's ground may have finer steps."""
        land, steps = self._land, np.arange(_TILE + 1)
        grid = land.height(*np.meshgrid(corner[0] + steps, corner[1] + steps))
        column, row = offsets.astype(np.intp)
        here = grid[row, column]
        gradient = np.nan_to_num(np.array([grid[row, column + 1] - here, grid[row + 1, column] - here]))
        return land.height(*corner[:, None] + offsets) if land.surface else bilinear(grid, *offsets), gradient

    def _odds(self, settings: SceneSettings, x: Floats, y: Floats, z: Floats, slope: Floats) -> Floats:
        """(kinds, n) the chance of each kind at these places."""
        assert self._canopy.latest
        amounts, season = settings.cover, settings.season
        overhead, around, path, _ = self._canopy.latest.at(np.column_stack([x, y]))
        shade, from_path = (overhead + around) / 2, (1 - path) * PATH_FADE
        lush, tall, damp, *beds = self._patches(x / _PATCHES + 9 * _PATCHES, y / _PATCHES)
        grass = (
            amounts.grass
            * (1 - 0.96 * smoothstep(0.4, 0.85, shade + 0.3 * (0.5 - damp)))
            * (0.6 + 0.35 * lush)
        )
        tall = 0.35 * smoothstep(0.5, 0.9, tall) * smoothstep(1, 2.5, from_path)
        green = 1 - smoothstep(0.8, 1, season)
        woodland = amounts.ferns * smoothstep(0.3, 0.7, shade)
        in_flower = amounts.flowers * smoothstep(0.03, 0.15, season) * (1 - smoothstep(0.6, 0.75, season))
        daisies, buttercups, bluebells = in_flower * 0.16 * (smoothstep(0.6, 0.95, np.array(beds)) + 0.02)
        above_water = np.nan_to_num(z - (-np.inf if self._land.water is None else self._land.water), posinf=9)
        odds = {
            "grass": grass * (1 - tall),
            "meadow": grass * tall,
            "fern": woodland * 0.12 * smoothstep(0.45, 0.8, damp) * smoothstep(1, 2, from_path),
            "herb": woodland * 0.6 * green * smoothstep(0.42, 0.75, lush * 0.6 + beds[0] * 0.4),
            "daisy": daisies * (1 - shade),
            "buttercup": buttercups * (1 - shade),
            "bluebell": bluebells * (0.1 + 0.8 * shade),
            "reed": 0 * shade,
            "leaves": woodland * 0.12,
        }
        table = np.array([odds[name] for name in _KINDS])
        table *= smoothstep(0.15, 0.5, above_water) * (1 - smoothstep(0.65, 0.9, slope))
        table[:_LYING] *= smoothstep(0.8 * HALF_WIDTH, 1.7 * HALF_WIDTH, from_path + 0.5 * (lush - 0.5))
        shallows = 1 - smoothstep(0.1, 0.35, np.abs(above_water))
        table[list(_KINDS).index("reed")] = amounts.grass * 0.3 * shallows * smoothstep(0.5, 0.7, damp)
        return table


def _tufts(
    feet: Floats, kind: Ints, gradient: Floats, lush: Floats, draws: Floats, season: float
) -> p3d.Geom:
    """One leaning card for each: seen from above, a lean shows what an upright card would hide."""
    spin, size, lean, tone, reach = draws[:, :, None]
    column, row, slots, height, most_lean, is_grass = _TABLE[kind].T[:, :, None]
    lying = (kind == _LYING)[:, None]
    height = height * (0.55 + 0.45 * size + 0.4 * lush[:, None]) * (1 - 0.45 * smoothstep(0.8, 1, season))
    u, v = np.array([0, 1, 1, 0]), np.array([0, 0, 1, 1])
    tilt = np.where(lying, 1.45, np.arctan(0.05 + most_lean * lean))
    along, out = (u - 0.5) * slots ** (1 - 0.4 * is_grass) * height, v * height * np.sin(tilt)
    cosine, sine = np.cos(2 * np.pi * spin), np.sin(2 * np.pi * spin)
    x, y = along * cosine - out * sine, along * sine + out * cosine
    z = v * height * np.cos(tilt) + x * gradient[0, :, None] + y * gradient[1, :, None] + 0.04 * lying
    inset = 2 / _SLOT
    uvs = np.dstack([column + inset + u * (slots - 2 * inset), row + 2 * inset + v * (1 - 4 * inset)])
    tint = (0.75 + 0.5 * tone) * (1 + (lean - 0.5) * np.array([0.35, 0.08, 0]))
    color = np.column_stack([tint / 2, is_grass]).repeat(4, axis=0)
    tuft = np.dstack(np.broadcast_arrays(reach, np.where(lying, 0.75, v), 1.0 - lying))
    return make_geom(
        quad_triangles(len(feet)),
        vertex=(feet[:, None] + np.dstack([x, y, z])).reshape(-1, 3).astype(np.float32),
        color=(color.clip(0, 1) * 255).astype(np.uint8),
        texcoord=(uvs / _ATLAS_SLOTS).reshape(-1, 2).astype(np.float32),
        foot=feet.repeat(4, axis=0).astype(np.float32),
        tuft=tuft.reshape(-1, 3).astype(np.float32),
    )
