"""A skeleton in the form that the stages work on: one table of wood, and one of all that hangs on it.

Row 0 of the wood is the foot, of no length, and every other row hangs from an earlier one. So a twig,
its leaves and its polygons can be cut off, moved or copied together.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from ..arrays import Array, Floats, Ints, Mask, run_lengths, select, spans, where, with_first
from ..skeleton import Bearers, Corners, Organs, Segments, Skeleton
from .branching import bearings, directions, from_root, lengths, to_tips, trunk_of, turned

POLYGON = -1
"""The `kind` of a leaf that is a filled polygon."""

_Table = TypeVar("_Table", bound=Any)


@dataclass(frozen=True, eq=False)
class Wood:
    """As `Segments`, but `parent` holds across a move that drew nothing; `is_joined` is then false."""

    start: Floats
    end: Floats
    left: Floats
    width: Floats
    parent: Ints
    is_joined: Mask
    style: Ints
    color: Ints
    depth: Ints

    def __len__(self) -> int:
        return len(self.parent)

    def at(self, rows: Ints, share: Floats) -> Floats:
        """(n, 3) the points a share of the way along these rows."""
        return self.start[rows] + (self.end[rows] - self.start[rows]) * share[:, None]


@dataclass(frozen=True, eq=False)
class Leaves:
    """Organs of every kind, and polygons, whose corners follow their position, frame and size."""

    position: Floats
    frame: Floats
    size: Floats
    color: Floats
    rank: Floats
    kind: Ints
    """A place in the plant's `variants`, or POLYGON."""
    first_corner: Ints
    corner_count: Ints
    host: Ints
    """The row of wood that bears it."""

    def __len__(self) -> int:
        return len(self.host)

    def along(self, share: float) -> Floats:
        """(n, 3) the points a share of the way from stalk to tip."""
        return self.position + self.frame[:, 2] * (self.size * share)[:, None]


@dataclass(frozen=True, eq=False)
class Plant:
    wood: Wood
    leaves: Leaves
    variants: dict[str, int]
    """By organ symbol, as `Organs.variant`."""
    corners: Corners
    """Each polygon about its first corner, at size 1."""
    scale: float

    @cached_property
    def length(self) -> Floats:
        return lengths(self.wood.end - self.wood.start)

    @cached_property
    def is_trunk(self) -> Mask:
        return trunk_of(self.wood.parent, self.load)

    @cached_property
    def load(self) -> Floats:
        """The length of each row of wood and of all that it bears."""
        return to_tips(self.wood.parent, self.length)

    @cached_property
    def height(self) -> float:
        """To the top of the wood, or of the leaves where they are most of the plant, as in a fern."""
        ends = np.concatenate([self.wood.end, self.leaves.position[self.leaves.kind == POLYGON]])
        top, leaf_top = ends[:, 2].max(), self.leaves.along(1)[:, 2].max(initial=0)
        if leaf_top > 2 * top:
            return float(leaf_top)
        # A drawing may hang below its foot, or lie on the ground.
        upright = top if top > -ends[:, 2].min() else np.ptp(ends[:, 2])
        return float(upright if upright > 1e-3 * np.abs(ends).max() else np.ptp(ends, axis=0).max())

    @property
    def outer_points(self) -> Floats:
        """(n, 3) where the crown is: at the leaves, or else at the wood."""
        return self.leaves.position if len(self.leaves) else self.wood.end

    def share_along(self) -> Floats:
        """How far along its host each leaf stands, from 0 to 1."""
        host, wood = self.leaves.host, self.wood
        ahead = np.einsum("ij,ij->i", self.leaves.position - wood.start[host], (wood.end - wood.start)[host])
        return (ahead / np.maximum(self.length[host] ** 2, 1e-24)).clip(0, 1)

    def with_wood(self, **columns: Array) -> "Plant":
        return replace(self, wood=replace(self.wood, **columns))

    def with_leaves(self, **columns: Array) -> "Plant":
        return replace(self, leaves=replace(self.leaves, **columns))

    def warped(self, move: Callable[[Floats], Floats]) -> "Plant":
        """With every point moved. Widths and leaves keep their size."""
        moved = self.with_wood(start=move(self.wood.start), end=move(self.wood.end))
        return moved.with_leaves(position=move(self.leaves.position))

    def with_ends(self, end: Floats) -> "Plant":
        """Each row from its parent's new end to its own, so that no gap is left. Leaves follow their rows."""
        wood, host = self.wood, self.leaves.host
        start = end[np.maximum(wood.parent, 0)]
        laid = self.with_wood(start=start, end=end, is_joined=wood.parent > 0)
        if not len(host):
            return laid
        turn = bearings(end[host] - start[host]) - bearings(wood.end[host] - wood.start[host])
        position = laid.wood.at(host, self.share_along())
        return laid.with_leaves(position=position, frame=turned(self.leaves.frame, turn))

    def scaled(self, factor: float) -> "Plant":
        plant = self.warped(lambda points: points * factor).with_wood(width=self.wood.width * factor)
        return replace(plant.with_leaves(size=self.leaves.size * factor), scale=self.scale * factor)

    def only(self, kept: Mask) -> "Plant":
        """These rows of wood, which must include all their ancestors, and their leaves."""
        number = np.append(kept.cumsum() - 1, -1)
        wood, leaves = select(self.wood, where(kept)), select(self.leaves, where(kept[self.leaves.host]))
        wood, leaves = replace(wood, parent=number[wood.parent]), replace(leaves, host=number[leaves.host])
        return replace(self, wood=wood, leaves=leaves)

    def with_more(self, wood: Wood | None = None, leaves: Leaves | None = None) -> "Plant":
        """New rows come last, and `parent` and `host` already count that way."""
        return replace(self, wood=joined(self.wood, wood), leaves=joined(self.leaves, leaves))


def joined(table: _Table, more: _Table | None) -> _Table:
    if more is None:
        return table
    return type(table)(*map(np.concatenate, zip(vars(table).values(), vars(more).values(), strict=True)))


def plant_of(skeleton: Skeleton) -> Plant:
    segments, corners, bearers = skeleton.segments, skeleton.corners, skeleton.bearers
    assert bearers is not None
    foot = segments.start[:1] * (0, 0, 1) if len(segments) else np.zeros((1, 3))
    wood = Wood(
        np.concatenate([foot, segments.start]),
        np.concatenate([foot, segments.end]),
        np.concatenate([foot, segments.left]),
        with_first(0, segments.width),
        with_first(-1, bearers.segments + 1),
        with_first(False, segments.parent >= 0),
        *(with_first(0, column) for column in (segments.style, segments.color, segments.depth)),
    )
    first = where(np.diff(corners.polygon, prepend=-1) != 0)
    counts, origin = run_lengths(first, len(corners)), corners.position[first]
    offsets = corners.position - origin.repeat(counts, axis=0)
    size = np.full(len(first), 1e-9, np.float32)
    np.maximum.at(size, np.arange(len(first)).repeat(counts), lengths(offsets))
    upright = np.tile(np.eye(3, dtype=np.float32), (len(first), 1, 1))
    kind, host = np.full(len(first), POLYGON), bearers.corners[first] + 1
    leaves = Leaves(origin, upright, size, np.ones_like(origin), 0 * size, kind, first, counts, host)
    for index, (symbol, organs) in enumerate(skeleton.organs.items()):
        none, host = np.zeros(len(organs), np.intp), bearers.organs[symbol] + 1
        looks = organs.position, organs.frame, organs.size, organs.color, organs.rank
        leaves = joined(leaves, Leaves(*looks, none + index, none, none, host))
    variants = {symbol: organs.variant for symbol, organs in skeleton.organs.items()}
    unit_corners = replace(corners, position=offsets / size.repeat(counts)[:, None])
    return Plant(wood, leaves, variants, unit_corners, skeleton.scale)


def skeleton_of(plant: Plant) -> Skeleton:
    wood, leaves = plant.wood, plant.leaves
    gap = lengths(wood.start - wood.end[np.maximum(wood.parent, 0)])
    distance = from_root(wood.parent, plant.length + gap)
    heading = directions(wood.end - wood.start)
    left = directions(wood.left - heading * np.einsum("ij,ij->i", wood.left, heading)[:, None])
    segments = Segments(
        _single(wood.start[1:]),
        _single(wood.end[1:]),
        _single(left[1:]),
        _single(wood.width[1:]),
        np.where(wood.is_joined, wood.parent - 1, -1)[1:],
        _single(distance[1:]),
        _single(plant.load[1:]),
        *(column[1:] for column in (wood.depth, wood.style, wood.color)),
    )
    reached = distance[leaves.host] - plant.length[leaves.host] * (1 - plant.share_along())
    organs, hosts = {}, {}
    for index, (symbol, variant) in enumerate(plant.variants.items()):
        rows = where(leaves.kind == index)
        columns = leaves.position, leaves.frame, leaves.size, leaves.color, reached, leaves.rank
        organs[symbol] = Organs(variant, *(_single(column[rows]) for column in columns))
        hosts[symbol] = leaves.host[rows] - 1
    owner = np.arange(len(leaves)).repeat(leaves.corner_count)
    corners = select(plant.corners, spans(leaves.first_corner, leaves.corner_count))
    offsets = np.einsum("ni,nij->nj", corners.position, leaves.frame[owner]) * leaves.size[owner, None]
    corners = Corners(
        _single(leaves.position[owner] + offsets), owner, _single(reached[owner]), corners.color
    )
    bearers = Bearers(wood.parent[1:] - 1, hosts, leaves.host[owner] - 1)
    return Skeleton(segments, organs, corners, plant.scale, bearers)


def _single(column: Floats) -> Floats:
    """In single precision, and in the order in memory that the turtle gives and the mesher likes."""
    return np.asfortranarray(column, np.float32)
