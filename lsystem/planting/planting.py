"""A planting: the source of a forest's trees, cell by cell. It is finite, or it has no edge."""

import math
import warnings
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product

import numpy as np

from ..arrays import Floats, select, where
from ..errors import InputError, InputWarning, Origin
from ..limits import TREES
from ..settings.forest import ForestSettings
from .grid import Grid
from .habitat import Habitat, Keys
from .land import Land
from .plants import NO_PLANTS, SHARED, Plants, Stature, Variant
from .scatter import (
    accepted,
    darts_needed,
    numbered_keys,
    ring_darts,
    scatter_in_box,
    scatter_in_ring,
    too_close,
)
from .spawner import PATH_CLEARANCE, Spawner

Cell = tuple[int, int]
"""A column and a row of a square grid."""

_PACKING = 2.5
"""Squares of `spacing` that a tree needs for random planting to come easily."""
_TREES_PER_CELL = 300
_STAND_INS = 3
"""Of a species whose trees are each their own, the variants that stand in for them far away."""
_PROBES, _WIDENINGS = 3000, 30
_SCANNED_AT_ONCE = 10_000
_CELL_BITS, _DART_BITS = 20, 12
"""An endless forest's ids hold a cell and a dart's number, in few enough bits for JSON."""


def cells_in(side: float, low: Sequence[float] | Floats, high: Sequence[float] | Floats) -> Iterator[Cell]:
    """Those of this side that a box touches."""
    columns, rows = (
        range(math.floor(low[axis] / side), math.floor(high[axis] / side) + 1) for axis in (0, 1)
    )
    return product(columns, rows)


class Planting(ABC):
    radius: float
    gap: float
    """The usual distance between trees."""
    side: float
    """Meters across a cell."""
    habitat: Habitat
    variants: list[Variant]
    """Those that trees share."""

    @abstractmethod
    def cell(self, cell: Cell) -> Plants:
        """The trees in it, by rising id."""

    @abstractmethod
    def find(self, tree: int) -> Plants:
        """The tree with this id, or none."""

    def parts_in(self, low: Floats, high: Floats) -> Iterator[Plants]:
        """The trees in a box, and maybe some around it, a part at a time."""
        return map(self.cell, cells_in(self.side, low, high))

    def in_box(self, low: Floats, high: Floats) -> Plants:
        return Plants.joined(list(self.parts_in(low, high)))

    def near(self, point: Floats, reach: float) -> Plants:
        """The trees within `reach` of an (x, y), nearest first."""
        return self.in_box(point - reach, point + reach).near(point, reach)

    def own(self, trees: Plants, row: int) -> tuple[Variant, float]:
        """The variant that a tree is from close by, and its turn."""
        shared = self.variants[trees.variant[row]]
        if trees.seed[row] == SHARED:
            return shared, float(trees.turn[row])
        site = trees.site(row)
        # One that is shaped by its neighbors was grown the right way round.
        turn = float(trees.turn[row]) if site.crowding is None else 0.0
        return Variant(shared.species, int(trees.seed[row]), site), turn


class FinitePlanting(Planting):
    """N trees around a point."""

    def __init__(
        self, settings: ForestSettings, species: Sequence[Stature], land: Land, origin: Origin
    ) -> None:
        count, center = int(settings.trees), np.array(settings.center)
        TREES.check(count, origin.place("trees"), f"plant at most {TREES.value:,}")
        self.radius, self.habitat = _room_for(count, settings, land, origin)
        if count and settings.clearing >= self.radius:
            advice = f"keep it under {self.radius:g}"
            raise InputError(origin.place("clearing"), f"the clearing fills the forest; {advice}")
        area = np.pi * (self.radius**2 - settings.clearing**2) / count if count else settings.area
        self.gap = float(np.sqrt(area if settings.radius else _area_each(settings)))
        self.side = _cell_side(self.gap)
        own = count <= settings.unique
        spawner = Spawner(settings, species, self.habitat, self.gap, _STAND_INS if own else settings.variants)
        placed, placed_variants = spawner.placed(origin, 0)
        ring, taken = (settings.clearing, self.radius), placed.foot[:, :2] - center
        points = scatter_in_ring(
            settings.seed,
            count,
            ring,
            settings.spacing,
            taken,
            lambda darts: spawner.acceptance(darts + center),
        )
        if len(points) < count:
            self._report_shortage(len(points), settings, origin)
        trees = spawner.trees(
            points + center, numbered_keys(settings.seed, 0, len(points)), placed, own, not own
        )
        # A shared variant takes the seed of the first tree that has it.
        codes, first, variant = np.unique(trees.variant, return_index=True, return_inverse=True)
        self.variants = list(map(spawner.variant_of, codes.tolist(), trees.seed[first].tolist()))
        varies = np.array([each.varies for each in species])[trees.variant >> 32]
        trees = replace(trees, variant=variant, seed=np.where(varies & own, trees.seed, SHARED))
        trees = Plants.joined([trees, replace(placed, variant=placed.variant + len(codes))])
        self.variants += placed_variants
        self.trees = replace(trees, id=np.arange(len(trees)))
        self._grid = Grid(self.trees.foot[:, :2], self.side)

    def __len__(self) -> int:
        return len(self.trees)

    def cell(self, cell: Cell) -> Plants:
        rows = self._grid.in_cell(*cell)
        return select(self.trees, rows) if len(rows) else NO_PLANTS

    def find(self, tree: int) -> Plants:
        return select(self.trees, slice(tree, tree + 1)) if 0 <= tree < len(self) else NO_PLANTS

    def parts_in(self, low: Floats, high: Floats) -> Iterator[Plants]:
        if np.prod(np.minimum((high - low) / self.side, 1e9) + 1) <= 25:
            yield from super().parts_in(low, high)
            return
        for start in range(0, len(self), _SCANNED_AT_ONCE):  # so many cells would be slower than a scan
            trees = select(self.trees, slice(start, start + _SCANNED_AT_ONCE))
            x, y, _ = trees.foot.T
            yield select(trees, where((x >= low[0]) & (x <= high[0]) & (y >= low[1]) & (y <= high[1])))

    def _report_shortage(self, found: int, settings: ForestSettings, origin: Origin) -> None:
        """An error, unless it is only the lie of the land that leaves no room for some."""
        probes = _probes(settings, self.radius)
        causes, reasons = _shortages(self.habitat, probes)
        message = f"only {found} of {settings.trees} trees fit {settings.spacing:g} m apart"
        message += f" in a radius of {self.radius:g} m"
        advice = "plant fewer, lower the spacing, or widen the radius"
        if (
            not causes
            or self.habitat.suitability(*probes, "species", PATH_CLEARANCE).max(axis=0).mean() > 0.95
        ):
            raise InputError(origin.place("trees"), f"{message}; {advice}")
        if causes[0] == ("terrain",) and not found:
            advice = "set `center` and `radius` to lie on the ground"
        elif not found:
            advice = "loosen these limits, or set `center` and `radius` to lie within them"
        place, message = origin.place(*causes[0]), f"{message}, as {reasons}; {advice}"
        if not found or any(keys[0] in ("mask", "species") for keys in causes):
            raise InputError(place, message)
        warnings.warn(InputWarning(place, message), stacklevel=5)


class EndlessPlanting(Planting):
    """A cell's trees depend on the seed and the cell alone."""

    def __init__(
        self, settings: ForestSettings, species: Sequence[Stature], land: Land, origin: Origin
    ) -> None:
        self._settings, self._origin, self.radius = settings, origin, math.inf
        self.habitat = Habitat(settings, land, settings.radius or math.inf, origin)
        self.gap = math.sqrt(_area_each(settings))
        self.side = _cell_side(self.gap)
        self._darts = round(darts_needed(self.gap**2, settings.spacing) * self.side**2)
        self._spawner = Spawner(settings, species, self.habitat, self.gap, settings.variants)
        self._varies = np.array([each.varies for each in species])
        self._codes = self._spawner.codes()
        placed, placed_variants = self._spawner.placed(origin, len(self._codes))
        self._placed = replace(placed, id=np.arange(len(placed)))
        self.variants = [*map(self._spawner.variant_of, self._codes.tolist()), *placed_variants]
        self._cell = lru_cache(maxsize=700)(self._plant)
        probes = _probes(settings, radius := settings.clearing + self.side)
        if not self._spawner.acceptance(np.column_stack(probes)).any():
            causes, reasons = _shortages(self.habitat, probes)
            message = f"no tree stands within {radius:.0f} m of the center, as {reasons}"
            warnings.warn(InputWarning(origin.place(*causes[0]), message), stacklevel=5)

    def cell(self, cell: Cell) -> Plants:
        return self._cell(cell)

    def find(self, tree: int) -> Plants:
        if tree < len(self._placed):
            return select(self._placed, self._placed.id == tree)
        half = 2 ** (_CELL_BITS - 1)
        column, row = divmod(tree >> _DART_BITS, 2**_CELL_BITS)
        trees = self.cell((column - half, row - half)) if column < 2 * half else NO_PLANTS
        return select(trees, trees.id == tree) if len(trees) else trees

    def parts_in(self, low: Floats, high: Floats) -> Iterator[Plants]:
        count = float(np.prod(np.minimum(high - low, 1e9))) / self.gap**2
        TREES.check(count, self._origin.place("trees"), "ask for a smaller part of an endless forest")
        return super().parts_in(low, high)

    def _plant(self, cell: Cell) -> Plants:
        """With a margin of its neighbors' trees, which press on its own."""
        settings, spawner, placed = self._settings, self._spawner, self._placed
        low = np.array(cell) * self.side
        box = low - spawner.reach, low + self.side + spawner.reach
        points, keys, address = scatter_in_box(settings.seed, self.side, self._darts, settings.spacing, *box)
        kept = accepted(keys, spawner.acceptance(points))
        kept &= np.hypot(*(points - settings.center).T) >= settings.clearing
        if settings.spacing and len(placed):
            kept[too_close(points, placed.foot[:, :2], settings.spacing, settings.spacing)[0]] = False
        trees = spawner.trees(points[kept], keys[kept], placed, own=True, resized=True)
        column, row, dart = address[:, kept]
        half = 2 ** (_CELL_BITS - 1)
        trees = replace(
            trees,
            id=((column + half) << _CELL_BITS | row + half) << _DART_BITS | dart,
            variant=self._codes.searchsorted(trees.variant),
            seed=np.where(self._varies[trees.variant >> 32], trees.seed, SHARED),
        )
        placed = select(placed, (placed.foot[:, :2] // self.side == cell).all(axis=1))
        return Plants.joined([placed, select(trees, (column == cell[0]) & (row == cell[1]))])


def plant(settings: ForestSettings, species: Sequence[Stature], land: Land, origin: Origin) -> Planting:
    """`species` are those of the forest's `roster`."""
    return (EndlessPlanting if settings.is_endless else FinitePlanting)(settings, species, land, origin)


def _area_each(settings: ForestSettings) -> float:
    return max(settings.area, _PACKING * settings.spacing**2)


def _cell_side(gap: float) -> float:
    return float(np.ceil(gap * _TREES_PER_CELL**0.5 * 4) / 4)


def _probes(settings: ForestSettings, radius: float) -> tuple[Floats, Floats]:
    x, y = (ring_darts(numbered_keys(0, 0, _PROBES), settings.clearing, radius) + settings.center).T
    return x, y


def _room_for(count: int, settings: ForestSettings, land: Land, origin: Origin) -> tuple[float, Habitat]:
    """The radius, which widens if it is left out and part of the circle is no place for trees."""
    needed = count * _area_each(settings)
    radius = first = settings.radius or float(np.sqrt(needed / np.pi + settings.clearing**2))
    habitat = Habitat(settings, land, radius, origin)
    if settings.radius or not count or (habitat.masks and not land.heightmap):  # such a mask would stretch
        return radius, habitat
    best, found_at = 0.0, math.inf
    for wider in first * 1.15 ** np.arange(_WIDENINGS):
        share = habitat.suitability(*_probes(settings, wider), "species", PATH_CLEARANCE).max(axis=0).mean()
        room = share * np.pi * (wider**2 - settings.clearing**2)
        if room > 1.08 * best:
            radius, best, found_at = float(wider), room, min(found_at, wider)
        # With no room at all, as in the middle of a lake, it looks on for the shore.
        if room > 0.88 * needed or wider > 4 * (found_at if land.water is not None else first):
            break
    return radius, habitat


def _shortages(habitat: Habitat, probes: tuple[Floats, Floats]) -> tuple[list[Keys], str]:
    """The settings that leave less than all the room, the worst first, and the same in words."""
    limits = habitat.limits(*probes, "species", PATH_CLEARANCE)
    shares = {keys: float(allowed.mean()) for keys, allowed in limits.items() if allowed.min() < 1}
    causes = sorted(shares, key=shares.__getitem__)
    return causes, ", and ".join(f"{_named(keys)} leaves {shares[keys]:.0%} of it" for keys in causes[:3])


def _named(keys: Keys) -> str:
    if keys == ("terrain",):
        return "the ground"
    return f"the {keys[2]} of {keys[1]}" if keys[1:] else f"the {keys[0]}".replace("paths", "path")
