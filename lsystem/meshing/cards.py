"""A tree's impostor as an ordinary mesh of crossed cards, which needs no shader."""

import numpy as np

from .bitmaps import Bitmap
from .impostor import VIEWS, Impostor, paint_impostor
from .mesh import Material, Mesh, packed, tiled

IMPOSTOR = "impostor"
"""The name of its picture."""
_PIXELS = 128
"""Along each side of a card."""
_SQUARE = np.array([(0, 0), (1, 0), (1, 1), (0, 1)], np.float32)
_QUAD = np.array([(0, 1, 2), (0, 2, 3)], np.uint32)
_SLOTS = 4
"""Cards that the picture has room for: a power of two."""
_DITHER = (np.arange(_SLOTS * _PIXELS**2) * 5 % 13).astype(np.uint16)
"""Breaks ties between texels, which a plant of one width has many of."""


def paint_cards(meshes: list[Mesh]) -> Impostor:
    """With square pixels: oblong ones would call up coarse mipmaps, in which thin branches melt away."""
    return paint_impostor(meshes, _PIXELS, stretch=False)


def card_meshes(impostor: Impostor, gain: float) -> list[Mesh]:
    """One mesh, from what `paint_cards` gives. It covers `gain` times what the pictures do."""
    cards = len(impostor.colors)
    positions = impostor.corners.reshape(-1, 3)
    pixels = np.concatenate([*impostor.colors, impostor.colors[0]])
    # Half-clear texels would melt when filtered, so the strongest are made solid until they cover as much.
    alpha = pixels[..., 3].ravel()
    strength = alpha.astype(np.uint16) << 4 | _DITHER
    hidden = int(np.clip(len(alpha) - gain * int(alpha.sum()) / 255, 1, len(alpha)))
    shown = (strength > np.partition(strength, hidden - 1)[hidden - 1]) & (alpha > 0)
    pixels[..., 3] = 255 * shown.reshape(pixels.shape[:2])
    span = impostor.high - impostor.low
    widths = span[np.array(VIEWS)[:, :2]] / span.max()
    uvs = _SQUARE * widths[:, None]
    uvs[..., 1] = (uvs[..., 1] + np.arange(cards)[:, None]) / _SLOTS
    count = len(positions)
    mesh = Mesh(
        Material(Bitmap(IMPOSTOR, pixels), cutout=True, two_sided=True, foliage=True),
        positions,
        np.tile(np.array([0, 0, 1], np.float32), (count, 1)),
        uvs.reshape(-1, 2),
        packed(count, 1, 1, 1, 1),
        positions,
        packed(count, 0, 0, 0, 1),
        packed(count, 0, 0, 0, 0),
        tiled(_QUAD, np.arange(cards) * 4),
    )
    return [mesh]
