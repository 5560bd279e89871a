"""Tiling noise, cells and color mixing. Fields are (rows, columns); colors are sRGB from 0 to 255."""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike, NDArray
from scipy import ndimage
from scipy.spatial import KDTree

Field: TypeAlias = NDArray[np.float64]
Color: TypeAlias = tuple[float, float, float] | Field


def noise(
    rng: Generator, size: int | tuple[int, int], across: float, down: float | None = None, rough: float = 0.5
) -> Field:
    """Tiling fractal noise with mean 0 and deviation 1. `size` is a square's side, or rows and columns.

    `across` and `down` count its largest features in the tile. `rough` is 0 when smooth, 1 when gritty.
    """
    rows, columns = np.broadcast_to(size, 2)
    frequency = np.hypot(
        np.fft.rfftfreq(columns, 1 / columns) / across,
        np.fft.fftfreq(rows, 1 / rows)[:, None] / (down or across),
    )
    amplitude = frequency / (1 + frequency**2) ** (2.25 - 1.25 * rough)
    field = np.fft.irfft2(np.fft.rfft2(rng.standard_normal((rows, columns))) * amplitude)
    return field / field.std()


def warp(field: Field, right: Field | float, down: Field | float) -> Field:
    """Read a tiling field at offsets in texels."""
    rows, columns = np.indices(field.shape)
    return ndimage.map_coordinates(field, [rows + down, columns + right], order=1, mode="grid-wrap")


def blur(field: Field, radius: float) -> Field:
    if radius < 8:
        return ndimage.gaussian_filter(field, radius, mode="wrap")
    return np.fft.irfft2(ndimage.fourier_gaussian(np.fft.rfft2(field), radius, field.shape[1]))  # faster


class Cells(NamedTuple):
    gap: Field  # texels to the nearest border
    value: Field  # one random number from -1 to 1 for each cell
    drop: Field  # how far below the cell's seed, in cell heights


def cells(rng: Generator, across: int, down: int, shift_x: Field, shift_y: Field) -> Cells:
    """Tiling Voronoi cells, `across` by `down` of them, displaced by two fields in texels."""
    size = len(shift_x)
    counts = np.array([down, across])
    lattice = np.indices((down, across)) + rng.random((2, down, across))
    lattice[0] += 0.382 * np.arange(across)  # stagger the columns, or cell ends line up in bands
    seeds = lattice.reshape(2, -1).T % counts
    rows, columns = np.indices((size, size))
    places = np.stack([rows + shift_y, columns + shift_x], axis=-1) / size * counts
    _, nearest = KDTree(seeds, boxsize=counts).query(places, k=3)
    offsets = (places[:, :, None] - seeds[nearest] + counts / 2) % counts - counts / 2
    own, others = offsets[:, :, :1], offsets[:, :, 1:]
    lead = (others**2).sum(-1) - (own**2).sum(-1)
    gap = lead / (2 * np.linalg.norm((others - own) * counts / size, axis=-1))
    return Cells(gap.min(-1), rng.uniform(-1, 1, len(seeds))[nearest[..., 0]], own[:, :, 0, 0])


def step(low: Field | float, high: Field | float, value: Field) -> Field:
    """Smoothstep; it falls when `low` is above `high`."""
    t = np.clip((value - low) / (high - low), 0, 1)
    return t * t * (3 - 2 * t)


def mix(under: Color, over: Color, amount: Field | float) -> Field:
    return np.asarray(under) + np.subtract(over, under) * np.asarray(amount)[..., None]


def ramp(value: ArrayLike, *colors: Color) -> Field:
    """Colors spread evenly over values from 0 to 1."""
    stops = np.linspace(0, 1, len(colors))
    return np.stack([np.interp(np.asarray(value), stops, channel) for channel in np.array(colors).T], axis=-1)


def shade(color: Color, gain: Field | float) -> Field:
    return np.asarray(color) * np.asarray(gain)[..., None]


def vary(rng: Generator, color: Color, amount: float = 0.1) -> Field:
    """The color, a little lighter or darker, and a little warmer or cooler."""
    light, warmth = rng.uniform(-1.5, 1.5, 2) * amount
    return np.asarray(color) * (1 + light + warmth * np.array([0.6, 0.1, -0.3]))


def normal_map(height: Field) -> Field:
    """Tangent-space normals, green up, of a tiling height in texels."""
    right = (np.roll(height, -1, 1) - np.roll(height, 1, 1)) / 2
    up = (np.roll(height, 1, 0) - np.roll(height, -1, 0)) / 2
    normals = np.stack([-right, -up, np.ones_like(height)], axis=-1)
    return 127.5 + 127.5 * normals / np.linalg.norm(normals, axis=-1, keepdims=True)
