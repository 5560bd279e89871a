"""Prepares pictures for the alpha test: color keying, color bleeding, and scaling that keeps coverage.

Filtering mixes a texel with its neighbors, hidden ones too. Bleeding makes that harmless:

    color   green  green  pale  white  white          green  green  green  green  green
    alpha   255    255    150   0      0        ->    255    255    150    0      0

All pixels here are (height, width, 4) bytes.
"""

from collections.abc import Callable

import numpy as np
from PIL import Image

from ..arrays import Array, Bytes, Mask
from .images import LUMA

OPAQUE = 128
"""The alpha from which a texel of a cut-out shows."""
_FAINT = 176
"""A picture whose body has less alpha than this was drawn to be blended."""
_NOISIEST_BACKGROUND = 48
_LEAST_CONTRAST = 24
"""Both in levels of one channel."""


def cut_out(pixels: Bytes, *, strengthen: bool = True) -> Bytes:
    """With faint alpha made full, and the color of its inside in its rim and its hidden texels."""
    alpha = _strengthened(pixels[..., 3]) if strengthen else pixels[..., 3]
    # A texel with less alpha than a neighbor is on the rim, where the old background shows through.
    inside = (alpha >= OPAQUE) & (_nearby(np.maximum, alpha) - alpha < 16)
    return np.dstack([bled(pixels[..., :3], inside), alpha])


def _strengthened(alpha: Bytes) -> Bytes:
    body = alpha[alpha > alpha.max() // 8]
    level = np.quantile(body[:: len(body) // 10_000 + 1], 0.75) if len(body) else 255
    return alpha if level >= _FAINT else np.minimum(alpha * np.float32(255 / level), 255).astype(np.uint8)


def with_opacity(pixels: Bytes, opacity: Bytes) -> Bytes:
    """Cut by another picture: by its alpha if it has any, or else by its brightness."""
    height, width = pixels.shape[:2]
    alpha = opacity[..., 3] if opacity[..., 3].min() < OPAQUE else np.rint(opacity[..., :3] @ LUMA)
    fitted = Image.fromarray(alpha.astype(np.uint8)).resize((width, height), Image.Resampling.BILINEAR)
    return np.dstack([pixels[..., :3], np.asarray(fitted)])


def keyed(pixels: Bytes) -> Bytes | None:
    """A picture with no alpha, cut from the plain background that its border shows. None if it has none."""
    distance, noise = _from_background(pixels[..., :3])
    subject = distance[distance > noise + _LEAST_CONTRAST]
    if noise > _NOISIEST_BACKGROUND or len(subject) < distance.size / 500:
        return None
    # The outline runs halfway between the background and the paler parts of the subject.
    shown = distance > (noise + np.quantile(subject[:: len(subject) // 10_000 + 1], 0.2)) / 2
    inside = shown
    for _ in range(2):  # lenses and JPEG smear the background this far in; thin parts keep what they have
        inside = _nearby(np.minimum, inside) | inside & ~_nearby(np.maximum, _nearby(np.minimum, inside))
    return np.dstack([bled(pixels[..., :3], inside), shown * np.uint8(255)])


def _from_background(colors: Bytes) -> tuple[Array, float]:
    """How far each texel's color is from the background's, and how far the background's own texels stray.

    The background is a plane through the colors of the border, since paper is seldom lit evenly.
    """
    height, width = colors.shape[:2]
    border = np.ones((height, width), bool)
    border[1:-1, 1:-1] = False
    places, seen = np.column_stack([*border.nonzero(), np.ones(border.sum())]), colors[border].astype(float)
    misses = np.abs(seen - np.median(seen, axis=0)).max(axis=1)
    for _ in range(2):  # a stem or a tip may touch the border
        plain = misses <= np.quantile(misses, 0.8)
        plane = np.linalg.lstsq(places[plain], seen[plain], rcond=None)[0].astype(np.float32)
        misses = np.abs(seen - places @ plane).max(axis=1)
    rows, columns = np.arange(height, dtype=np.float32)[:, None], np.arange(width, dtype=np.float32)
    distance = np.zeros((height, width), np.float32)
    for channel, (up, across, level) in enumerate(plane.T):
        np.maximum(
            distance, np.abs(colors[..., channel] - (up * rows + level) - across * columns), out=distance
        )
    return distance, 2 * float(np.quantile(misses, 0.8))


def _nearby(pick: Callable[[Array, Array], Array], values: Array) -> Array:
    """The greatest or least of each 3 by 3 texels: dilation or erosion."""
    padded = np.pad(values, 1, mode="edge")
    rows = pick(pick(padded[:-2], padded[1:-1]), padded[2:])
    return pick(pick(rows[:, :-2], rows[:, 1:-1]), rows[:, 2:])


def bled(colors: Bytes, shown: Mask) -> Bytes:
    """(height, width, channels): hidden texels take nearby shown colors, by pull-push over 4 by 4 blocks."""
    height, width = shown.shape
    if shown.all() or not shown.any():
        return colors
    weighted = np.zeros((height + -height % 4, width + -width % 4, colors.shape[2] + 1), np.uint16)
    weighted[:height, :width, :-1], weighted[:height, :width, -1] = colors * shown[..., None], shown
    rows = weighted[0::4] + weighted[1::4] + weighted[2::4] + weighted[3::4]
    blocks = rows[:, 0::4] + rows[:, 1::4] + rows[:, 2::4] + rows[:, 3::4]
    coarse = bled((blocks[..., :-1] // np.maximum(blocks[..., -1:], 1)).astype(np.uint8), blocks[..., -1] > 0)
    return np.where(shown[..., None], colors, coarse.repeat(4, axis=0).repeat(4, axis=1)[:height, :width])


def resized(pixels: Bytes, width: int, height: int) -> Bytes:
    """Each channel averaged on its own. As RGBA, Pillow would weight by alpha and lose the bled colors."""
    image = Image.frombuffer("CMYK", pixels.shape[1::-1], np.ascontiguousarray(pixels), "raw", "CMYK", 0, 1)
    halved = image.size == (2 * width, 2 * height)  # the common case has a far faster way
    return np.array(image.reduce(2) if halved else image.resize((width, height), Image.Resampling.BOX))


def alpha_threshold(alpha: Bytes, coverage: float) -> int:
    """The highest alpha, from 1 up, that at least this share of the texels reach."""
    from_top = np.bincount(alpha.ravel(), minlength=256)[::-1].cumsum()
    return 255 - min(int(from_top.searchsorted(coverage * alpha.size)), 254)


def with_coverage(pixels: Bytes, coverage: float) -> Bytes:
    """With alpha scaled up until this share passes the alpha test, or thin leaves melt away when averaged."""
    alpha = pixels[..., 3]
    threshold = alpha_threshold(alpha, coverage)
    scaled = pixels.copy()
    scaled[..., 3] = np.minimum(alpha * np.float32(max((OPAQUE + 1) / threshold, 1)), 255)
    return scaled
