"""Which way each ring of a tube faces, and where the bark lies on it.

A ring faces halfway between the segments that meet in it, and is stretched across the bend as a miter is.
Its axes are a rotation-minimizing frame: any axes are taken at first, and then the twist from each ring to
the next is summed and taken out.

    twist against the ring before     0   10   -50   5    degrees
    turned back by                    0   10   -40   -35
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, dot, fraction, unit, with_first
from .chains import RADIUS, Chains

_GRAIN_DRIFT = 0.13
"""How far the bark wanders sideways, in tiles for each tile along, so that no mark stands above its twin."""
_GRAIN_WAVE = 0.07
"""How steeply it rises and falls around the tube, so that no mark stands beside its twin."""


@dataclass(frozen=True)
class Frames:
    """Each has a few rows of coefficients for every ring, from which one matrix product makes vertices."""

    surface: Floats
    """(9, rings) two spokes at right angles, from the center to the surface; then the center."""
    normal: Floats
    """(9, rings) likewise for normals: the last three rows tilt them with the taper."""
    bark: Floats
    """(5, rings) whole tiles around, so that no seam shows; u and v; and a wave in v along each spoke."""
    tangent: Floats
    """(3, rings)"""


def frames_of(chains: Chains, tile: float, aspect: float) -> Frames:
    """`tile` is the bark's width in meters, and `aspect` its width over its height."""
    radius, counts, bases = chains.rings[RADIUS], chains.counts, chains.bases
    # For each ring, the step that arrives and the one that leaves. At an end, both are the one that exists.
    steps = chains.rings[:4, 1:] - chains.rings[:4, :-1]
    length = np.sqrt(dot(steps, steps)) + 1e-18
    steps /= length
    arriving, leaving = np.arange(-1, len(radius) - 1), np.arange(len(radius))
    arriving[bases] = bases
    leaving[bases + counts - 1] -= 1
    length, arrived, onward = length.take(arriving), steps.take(arriving, axis=1), steps.take(leaving, axis=1)
    mean, bend = arrived + onward, onward[:3] - arrived[:3]
    tangent = unit(mean[:3])

    surface, normal = np.empty((2, 3, 3, len(radius)), np.float32)
    axes = _untwisted(tangent)
    cosine = np.maximum(dot(tangent, onward[:3]), 0.5)
    stretch = dot(axes.swapaxes(0, 1), bend[:, None]) / (4 * cosine * (1 + cosine))
    np.multiply(axes + stretch[:, None] * bend, radius, out=surface[:2])
    surface[2] = chains.rings[:3]
    slope = (mean[RADIUS] * -0.5).clip(-1.5, 1.5)
    upright = 1 / np.sqrt(1 + slope * slope)
    np.multiply(axes, upright, out=normal[:2])
    np.multiply(tangent, slope * upright, out=normal[2])

    # v advances by the tile's present width, so bark shrinks with the taper and never stretches.
    middle = radius.take(bases + (counts >> 2) + 1)
    wraps = np.rint(2 * np.pi / tile * middle).clip(1, 64).repeat(counts)
    girth = np.pi * (radius + with_first(radius[0], radius[:-1]))
    climbed = np.minimum(length * wraps / girth, 1e3).cumsum(dtype=np.float64)
    v = (climbed - np.floor(climbed.take(bases)).repeat(counts)).astype(np.float32)
    drift = _GRAIN_DRIFT * (v + np.sin(v * 0.83) * 0.6)
    wave, phase = wraps * (_GRAIN_WAVE * aspect / np.pi), v * 0.9
    bark = np.array([wraps, drift, v * aspect, wave * np.cos(phase), wave * np.sin(phase)])
    return Frames(surface.reshape(9, -1), normal.reshape(9, -1), bark, tangent)


def _untwisted(tangent: Floats) -> Floats:
    """(2, 3, n) two axes across the tangents that turn as little as possible from ring to ring.

    The first axes are X and Y, swung along the shortest arc from +Z to the tangent. Their twist from one
    tangent to the next is the area of the spherical triangle that the two make with +Z (the holonomy).
    """
    flat, z = tangent[:2].copy(), tangent[2]
    x, y = flat
    x[np.abs(x) < 1e-9] = 1e-9  # straight down, no arc is the shortest
    rise = np.where(z < 0, (x * x + y * y) / (1 + np.abs(z)), 1 + z)  # 1 + z, without cancellation
    half = np.arctan2(x[:-1] * y[1:] - y[:-1] * x[1:], x[:-1] * x[1:] + y[:-1] * y[1:] + rise[:-1] * rise[1:])
    twist = fraction(with_first(0, half.cumsum(dtype=np.float64)) / np.pi).astype(np.float32) * (2 * np.pi)
    cosine, sine = np.cos(twist), np.sin(twist)
    level = np.array([[cosine, sine], [-sine, cosine]])
    axes = np.empty((2, 3, len(z)), np.float32)
    np.negative(level[:, 0] * x + level[:, 1] * y, out=axes[:, 2])
    np.add(level, (axes[:, 2] / rise)[:, None] * flat, out=axes[:, :2])
    return axes
