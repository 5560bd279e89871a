"""Colors for renderers that light in linear space, as glTF viewers and simplepbr do."""

import numpy as np

from lsystem.arrays import Bytes

_SRGB = np.arange(256) / 255
_TO_LINEAR = np.where(_SRGB <= 0.04045, _SRGB / 12.92, ((_SRGB + 0.055) / 1.055) ** 2.4)
"""From 0 to 1, for each sRGB byte."""
_FROM_LINEAR = np.interp(_SRGB, _TO_LINEAR, _SRGB)


def linear_colors(srgb: Bytes, kind: type[np.unsignedinteger] = np.uint8) -> Bytes:
    """(n, 4), over the whole range of `kind`. Alpha is linear already."""
    tables = np.rint(np.array([_TO_LINEAR, _SRGB]) * np.iinfo(kind).max).astype(kind)
    colors = tables[0].take(srgb)
    colors[:, 3] = tables[1].take(srgb[:, 3])
    return colors


def srgb_colors(linear: Bytes) -> Bytes:
    """(n, 4)"""
    return np.column_stack([np.rint(_FROM_LINEAR * 255).astype(np.uint8).take(linear[:, :3]), linear[:, 3]])
