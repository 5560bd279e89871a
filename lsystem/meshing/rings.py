"""Which way each ring of a tube faces, and where the bark lies on it.

A ring faces halfway between the segments that meet in it, and is stretched across the bend as a miter is.
Its axes are a rotation-minimizing frame: any axes are taken at first, and then the twist from each ring to
the next is summed and taken out.

    twist against the ring before     0   10   -50   5    degrees
    turned back by                    0   10   -40   -35
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, dot, unit, with_first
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
    center, radius, counts, bases = chains.rings[:3], chains.rings[RADIUS], chains.counts, chains.bases
    tips = bases + counts - 1
    # For each ring, the step that arrives and the one that leaves. At an end, both are the one that exists.
    steps = np.zeros((4, len(radius)), np.float32)
    np.subtract(chains.rings[:4, 1:], chains.rings[:4, :-1], out=steps[:, 1:])
    is_base, is_tip = np.zeros((2, len(radius)), bool)
    is_base[bases] = is_tip[tips] = True
    index = np.arange(len(radius))
    steps = steps.take(index + is_base, axis=1)
    length = np.sqrt(dot(steps, steps)) + np.float32(1e-18)
    steps /= length
    onward = steps.take(index + ~is_tip, axis=1)
    tangent, bend = unit(steps[:3] + onward[:3]), onward[:3] - steps[:3]

    surface, normal = np.empty((2, 9, len(radius)), np.float32)
    axes = _untwisted(tangent)
    cosine = np.maximum(dot(tangent, onward[:3]), 0.5)
    miter = bend / (4 * cosine * (1 + cosine))
    surface[0:3], surface[3:6] = ((axis + miter * dot(axis, bend)) * radius for axis in axes)
    surface[6:] = center
    slope = ((steps[RADIUS] + onward[RADIUS]) * -0.5).clip(-1.5, 1.5)
    upright = 1 / np.sqrt(1 + slope * slope)
    normal[0:3], normal[3:6], normal[6:] = axes[0] * upright, axes[1] * upright, tangent * (slope * upright)

    # v advances by the tile's present width, so bark shrinks with the taper and never stretches.
    middle = radius[bases + counts // 4 + 1]
    wraps = np.rint(np.float32(2 * np.pi / tile) * middle).clip(1, 64).repeat(counts)
    girth = np.float32(np.pi) * (radius + with_first(radius[0], radius[:-1]))
    climbed = np.minimum(length * wraps / girth, 1e3).cumsum(dtype=np.float64)
    v = (climbed - np.floor(climbed[bases]).repeat(counts)).astype(np.float32)
    drift = _GRAIN_DRIFT * (v + np.sin(v * 0.83) * 0.6)
    wave = wraps * np.float32(_GRAIN_WAVE * aspect / np.pi)
    bark = np.array([wraps, drift, v * aspect, wave * np.cos(v * 0.9), wave * np.sin(v * 0.9)], np.float32)
    return Frames(surface, normal, bark, tangent)


def _untwisted(tangent: Floats) -> tuple[Floats, Floats]:
    """Two (3, n) axes across the tangents that turn as little as possible from ring to ring."""
    # The first axes are from Duff and others, "Building an Orthonormal Basis, Revisited".
    x, y, z = tangent
    sign = np.copysign(np.float32(1), z)
    a = -1 / (sign + z)
    b = x * y * a
    u, v = np.array([1 + sign * x * x * a, sign * b, -sign * x]), np.array([b, sign + y * y * a, -y])
    old_u, old_v, new_u, new_v = u[:, :-1], v[:, :-1], u[:, 1:], v[:, 1:]
    slip = np.arctan2(dot(old_u, new_v) - dot(old_v, new_u), dot(old_u, new_u) + dot(old_v, new_v))
    turns = with_first(0, slip.cumsum(dtype=np.float64)) / (2 * np.pi)
    twist = ((turns - np.floor(turns)) * (2 * np.pi)).astype(np.float32)
    cosine, sine = np.cos(twist), np.sin(twist)
    return u * cosine + v * sine, v * cosine - u * sine
