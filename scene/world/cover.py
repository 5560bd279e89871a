"""Grass, ferns and small flowers, in tiles that come and go around the camera."""

from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
import panda3d.core as p3d

from lsystem import chance
from lsystem.arrays import Floats, smoothstep
from lsystem.meshing.bitmaps import Bitmap
from lsystem.planting.land import Land, Noise
from lsystem.settings.forest import Cover

from ..panda.geoms import fix_bounds, make_geom, quad_triangles
from ..panda.textures import bundled_bitmap
from .canopy import Canopy
from .quality import Quality

_TILE = 12.0
_SLOT = 256
_ATLAS_SLOTS = 4
_SALTS = chance.salts("cover", 8)


class _Kind(NamedTuple):
    bitmap: str
    column: int
    row: int
    slots: int
    height: float


_KINDS = (
    _Kind("cover-grass", 0, 0, 2, 0.42),
    _Kind("cover-meadow", 2, 0, 2, 0.58),
    _Kind("cover-fern", 0, 1, 2, 0.7),
    _Kind("cover-daisy", 0, 2, 1, 0.45),
    _Kind("cover-buttercup", 1, 2, 1, 0.48),
    _Kind("cover-bluebell", 2, 2, 1, 0.45),
)
_PLACES = np.array([kind[1:] for kind in _KINDS])


@cache
def cover_atlas() -> Bitmap:
    pixels = np.zeros((_ATLAS_SLOTS * _SLOT, _ATLAS_SLOTS * _SLOT, 4), np.uint8)
    pixels[..., :3] = 70, 100, 40
    for kind in _KINDS:
        top, left = kind.row * _SLOT, kind.column * _SLOT
        pixels[top : top + _SLOT, left : left + kind.slots * _SLOT] = bundled_bitmap(kind.bitmap).pixels
    return Bitmap("cover", pixels)


class GroundCover:
    def __init__(
        self, root: p3d.NodePath, land: Land, canopy: Canopy, amounts: Cover, quality: Quality, season: float
    ) -> None:
        self._root, self._land, self._canopy, self._amounts, self._quality = (
            root,
            land,
            canopy,
            amounts,
            quality,
        )
        self._in_flower = float(smoothstep(0.03, 0.15, season) * (1 - smoothstep(0.6, 0.75, season)))
        self._height = 1 - 0.45 * float(smoothstep(0.8, 1, season))
        self._patches = Noise(0, "cover")
        self._tiles: dict[tuple[int, int], p3d.NodePath] = {}

    def follow(self, eye: Floats) -> bool:
        """Drop far tiles and build the nearest missing one. False when none is missing."""
        above = eye[2] - float(self._land.height(eye[0], eye[1]))
        reach = np.sqrt(max(self._quality.cover_reach**2 - max(above - 3, 0) ** 2, 0))
        x, y = float(eye[0]) / _TILE, float(eye[1]) / _TILE

        def gap(tile: tuple[int, int]) -> float:
            across, along = max(abs(tile[0] + 0.5 - x) - 0.5, 0), max(abs(tile[1] + 0.5 - y) - 0.5, 0)
            return _TILE * (across**2 + along**2) ** 0.5

        for tile in [tile for tile in self._tiles if gap(tile) > reach + _TILE / 2]:
            self._tiles.pop(tile).remove_node()
        span = int(reach / _TILE) + 2
        around = product(range(int(x) - span, int(x) + span + 1), range(int(y) - span, int(y) + span + 1))
        missing = [tile for tile in around if tile not in self._tiles and gap(tile) < reach]
        if missing:
            nearest = min(missing, key=gap)
            self._tiles[nearest] = self._root.attach_new_node(self._tile(*nearest))
        return bool(missing)

    def clear(self) -> None:
        for tile in self._tiles.values():
            tile.remove_node()
        self._tiles.clear()

    def _odds(self, x: Floats, y: Floats, shade: Floats) -> Floats:
        """(kinds, n) the chance of each kind at these places."""
        lush, tall, damp, *beds = (
            self._patches(x / size + 9 * size, y / size) for size in (3, 8, 6, 4, 5, 7)
        )
        grass = self._amounts.grass * (1 - 0.85 * smoothstep(0.35, 0.9, shade)) * (0.6 + 0.35 * lush)
        tall = 0.5 * smoothstep(0.45, 0.9, tall)
        ferns = self._amounts.ferns * 0.3 * smoothstep(0.3, 0.8, shade) * smoothstep(0.4, 0.8, damp)
        flowers = (
            self._amounts.flowers * self._in_flower * 0.3 * (smoothstep(0.6, 0.95, np.array(beds)) + 0.02)
        )
        flowers *= np.array([1 - shade, 1 - shade, 0.2 + shade])
        return np.array([*flowers, ferns, grass * tall, grass * (1 - tall)])[[5, 4, 3, 0, 1, 2]]

    def _tile(self, column: int, row: int) -> p3d.GeomNode:
        count = int(self._quality.cover_density * _TILE**2)
        keys = chance.mix(chance.seed_keys([column << 32 ^ row & 0xFFFFFFFF]) + chance.places(count))
        draws = chance.uniform(keys, _SALTS)
        x, y = (column + draws[0]) * _TILE, (row + draws[1]) * _TILE
        shade = self._canopy.at(np.column_stack([x, y]))
        odds = self._odds(x, y, shade[0]).cumsum(axis=0)
        kind = (draws[2] * np.maximum(odds[-1], 1) >= odds).sum(axis=0)
        grows = kind < len(_KINDS)
        node = p3d.GeomNode("cover")
        if grows.any():
            feet = np.column_stack([x, y, self._land.height(x, y) - 0.02])[grows]
            node.add_geom(self._tufts(feet, kind[grows], shade[:, grows], draws[3:, grows]))
            fix_bounds(node, feet.min(axis=0) - 1.5, feet.max(axis=0) + 1.5)
        return node

    def _tufts(self, feet: Floats, kind: np.ndarray, shade: Floats, draws: Floats) -> p3d.Geom:
        """One leaning card for each: seen from above, a lean shows what an upright card would hide."""
        spin, size, lean, tone, reach = draws
        column, row, slots, height = _PLACES[kind].T[:, :, None]
        lush = self._patches(feet[:, 0] / 3 + 27, feet[:, 1] / 3)
        height = height * ((0.55 + 0.45 * size + 0.35 * lush) * self._height)[:, None]
        u, v = np.array([0, 1, 1, 0]), np.array([0, 0, 1, 1])
        along, out = (u - 0.5) * slots**0.55 * height, v * height * (0.05 + 0.45 * lean[:, None])
        cosine, sine = np.cos(2 * np.pi * spin)[:, None], np.sin(2 * np.pi * spin)[:, None]
        offsets = np.dstack([along * cosine - out * sine, along * sine + out * cosine, v * height])
        inset = 2 / _SLOT
        uvs = np.dstack([column + inset + u * (slots - 2 * inset), row + 2 * inset + v * (1 - 4 * inset)])

        dry = self._patches(feet[:, 0] / 11, feet[:, 1] / 11 + 40) * 0.7 + tone * 0.3
        tint = (np.array([0.7, 0.88, 0.8]) + dry[:, None] * np.array([0.6, 0.2, 0.15])) * (
            0.72 + 0.34 * tone[:, None]
        )
        tint[kind > 2] = 1.15
        color = np.empty((len(feet), 4, 4))
        color[..., :3] = tint[:, None] * (0.19 + 0.21 * v[:, None])
        color[..., 3] = (1 - 0.45 * shade[0, :, None]) * (0.85 + 0.15 * v)
        tuft = np.column_stack([0.35 + 0.65 * reach**1.2, 1 - 0.9 * shade[1]])
        return make_geom(
            quad_triangles(len(feet)),
            vertex=(feet[:, None] + offsets).reshape(-1, 3).astype(np.float32),
            color=(color.clip(0, 1) * 255).reshape(-1, 4).astype(np.uint8),
            texcoord=(uvs / _ATLAS_SLOTS).reshape(-1, 2).astype(np.float32),
            foot=feet.repeat(4, axis=0).astype(np.float32),
            tuft=tuft.repeat(4, axis=0).astype(np.float32),
        )
