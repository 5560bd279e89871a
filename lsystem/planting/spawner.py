"""Decides where each tree stands and what it is. The same seed gives the same forest."""

from dataclasses import dataclass

import numpy as np

from .. import chance
from ..arrays import Floats, Ints, Keys, Mask, where
from ..errors import InputError, Origin
from ..limits import TREES
from ..settings.forest import ForestSettings
from .grid import Grid

_PACKING = 2.5
"""Squares of `spacing` that a tree needs for random planting to come easily."""
_TRIES_PER_SQUARE = 24
_MOST_TRIES = 3_000_000
_POOL_SIZES = (0.82, 1.18)
_PLACE_SALTS, _TREE_SALTS = chance.salts("place", 2), chance.salts("tree", 7)


@dataclass(frozen=True)
class Planting:
    """One row a tree, but for `variants`."""

    radius: float
    position: Floats
    """(n, 2)"""
    variant: Ints
    turn: Floats
    """Radians about Z."""
    size: Floats
    tint: Floats
    """(n, 3) multiplies its colors."""
    variants: list[tuple[int, int]]
    """The trees to grow: which of the forest's species, and the seed."""

    def __len__(self) -> int:
        return len(self.variant)


def spawn(settings: ForestSettings, varies: list[bool], origin: Origin) -> Planting:
    """`varies` says for each species whether its seed matters."""
    TREES.check(settings.trees, origin.place("trees"), f"plant at most {TREES.value:,}")
    weights = np.array(list(settings.species.values()))
    area = max(settings.area, _PACKING * settings.spacing**2)
    radius = settings.radius or float(np.sqrt(settings.trees * area / np.pi + settings.clearing**2))
    if settings.trees and settings.clearing >= radius:
        raise InputError(origin.place("clearing"), f"the clearing fills the forest; keep it under {radius:g}")

    position = _scatter(settings, radius)
    if len(position) < settings.trees:
        raise InputError(
            origin.place("trees"),
            f"only {len(position)} of {settings.trees} trees fit {settings.spacing:g} m apart in a radius of "
            f"{radius:g} m; plant fewer, lower the spacing, or widen the radius",
        )
    pick, seed, slot, turn, size, shade, warmth = chance.uniform(
        _keys(settings.seed, 0, settings.trees), _TREE_SALTS
    )
    species = (
        (weights.cumsum() / weights.sum()).searchsorted(pick, side="right").clip(max=where(weights > 0)[-1])
    )
    pooled = settings.trees > settings.unique
    slots = (slot * settings.variants).astype(np.intp) if pooled else np.arange(settings.trees)
    slots = slots * np.array(varies)[species]
    _, first, variant = np.unique(
        species.astype(np.int64) << 32 | slots, return_index=True, return_inverse=True
    )
    seeds = (seed[first] * 2**31).astype(np.int64)
    tint = (0.86 + 0.14 * shade)[:, None] * (
        1 - np.abs(warmth[:, None] - np.array([1, 0.6, 0])) * (0.1, 0.02, 0.12)
    )
    return Planting(
        radius,
        position + settings.center,
        variant,
        turn * 2 * np.pi,
        chance.between(_POOL_SIZES, size) if pooled else np.ones(settings.trees),
        tint,
        list(zip(species[first].tolist(), seeds.tolist(), strict=True)),
    )


def _keys(seed: int, start: int, count: int) -> Keys:
    keys = np.arange(start, start + count, dtype=np.uint64)
    keys += chance.seed_keys([seed])
    return chance.mix(keys)


def _scatter(settings: ForestSettings, radius: float) -> Floats:
    """Throws darts in a fixed order, keeping each that is clear of those kept: if N were found, N fit."""
    inner, spacing = settings.clearing, settings.spacing
    squares = np.pi * (radius**2 - inner**2) / max(spacing, radius * 1e-7) ** 2
    tries = min(int(squares * _TRIES_PER_SQUARE) + 2000, max(_MOST_TRIES, 3 * settings.trees))
    kept, thrown = np.zeros((0, 2)), 0
    while len(kept) < settings.trees and thrown < tries:
        count = min(int(min(squares, 1.5 * settings.trees)) + 64, tries - thrown)
        reach, bearing = chance.uniform(_keys(settings.seed, thrown, count), _PLACE_SALTS)
        reach, bearing = np.sqrt(chance.between((inner**2, radius**2), reach)), bearing * 2 * np.pi
        darts = np.column_stack([reach * np.cos(bearing), reach * np.sin(bearing)])
        if spacing:
            cell = max(spacing, radius * 1e-7)
            darts = np.delete(darts, _too_close(darts, kept, spacing, cell)[0], axis=0)
            darts = darts[_first_come(len(darts), *_too_close(darts, darts, spacing, cell))]
        kept, thrown = np.concatenate([kept, darts]), thrown + count
    return kept[: settings.trees]


def _too_close(points: Floats, others: Floats, spacing: float, cell: float) -> tuple[Ints, Ints]:
    own, other = Grid(others, cell).neighbors(points)
    gap = points.take(own, axis=0) - others.take(other, axis=0)
    close = gap[:, 0] ** 2 + gap[:, 1] ** 2 < spacing**2
    return own[close], other[close]


def _first_come(count: int, later: Ints, earlier: Ints) -> Mask:
    """Which darts stay, if each yields to the earlier ones that stay."""
    later, earlier = later[earlier < later], earlier[earlier < later]
    stays = np.ones(count, bool)
    while True:
        settled = np.ones(count, bool)
        settled[later[stays[earlier]]] = False
        if (settled == stays).all():
            return stays
        stays = settled
