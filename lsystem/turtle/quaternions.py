"""Rotations as unit quaternions in Cayley-Dickson form: (2, n) complex pairs (w + zi, y + xi).

A product is then four array multiplications in place of sixteen. A half turn about Z is (i, 0), and two
of them give (-1, 0), which turns nothing.
"""

import numpy as np

from ..arrays import Complexes, Floats

IDENTITY = np.array([1, 0], dtype=np.complex128)


def about(axis: Floats, radians: Floats) -> Complexes:
    """Rotations about (3, n) unit axes."""
    half = radians / 2
    sine = np.sin(half)
    rotation = np.empty((2, len(half)), np.complex128)
    rotation.real[0], rotation.imag[0] = np.cos(half), axis[2] * sine
    rotation.real[1], rotation.imag[1] = axis[1] * sine, axis[0] * sine
    return rotation


def multiply(first: Complexes, then: Complexes) -> Complexes:
    """The orientation `first`, turned by `then` in its own frame."""
    product = first * then[0]
    crossed = first.conj()
    crossed *= then[1]
    product[0] -= crossed[1]
    product[1] += crossed[0]
    return product


def heading(orientation: Complexes) -> Floats:
    """(3, n) where +Z points."""
    a, b = orientation
    flat = 2 * a * b.conj()
    return np.array([flat.real, flat.imag, 1 - 2 * (b.real**2 + b.imag**2)])


def frames(orientation: Complexes) -> Floats:
    """(3, 3, n) where +X, +Y and +Z point."""
    a, b = orientation
    square_a, square_b, height = a * a, (b * b).conj(), 2 * a * b
    x, y = square_a - square_b, square_a + square_b
    frame = np.empty((3, 3, len(a)), x.real.dtype)
    frame[0, 0], frame[0, 1], frame[0, 2] = x.real, x.imag, -height.real
    frame[1, 0], frame[1, 1], frame[1, 2] = -y.imag, y.real, height.imag
    frame[2] = heading(orientation)
    return frame


def levelled(orientation: Complexes) -> Complexes:
    """Rolled so that the left is horizontal and the up is above it; unchanged when heading vertically."""
    tilt = orientation[0] * orientation[1]
    roll = (np.arctan2(tilt.imag, tilt.real) + np.pi / 2) * (np.abs(tilt) > 1e-7)
    return orientation * np.exp(-0.5j * roll)


def bent(orientation: Complexes, toward: Floats, strength: Floats) -> Complexes:
    """Turned toward a vector by `strength * |heading x vector|` radians. `toward` is `crossing(vector)`."""
    axis = (toward[:, :, None] * heading(orientation)).sum(axis=1)
    size = np.sqrt((axis * axis).sum(axis=0))
    return multiply(about(axis / (size + 1e-300), strength * size), orientation)


def crossing(vector: tuple[float, float, float]) -> Floats:
    """The (3, 3) matrix that takes h to h x vector."""
    x, y, z = vector
    return np.array([[0, z, -y], [-z, 0, x], [y, -x, 0]], dtype=np.float64)
