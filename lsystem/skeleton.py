"""What the turtle leaves: a tree as lines and points. All chance has been spent by now.

Meters, Z up, the foot at the origin. Every array has one row an item.
"""

from dataclasses import dataclass

from .arrays import Floats, Ints


@dataclass(frozen=True)
class Segments:
    """Drawn steps. A parent comes before its children."""

    start: Floats
    """(n, 3)"""
    end: Floats
    """(n, 3)"""
    left: Floats
    """(n, 3) the turtle's left, which says how a stretched model is rolled."""
    width: Floats
    parent: Ints
    """The segment that ends where this one starts, or -1."""
    distance: Floats
    """Along the turtle's path from the foot to `end`."""
    carried: Floats
    """The length of this segment and all that follows it in its branch."""
    depth: Ints
    """Brackets around it."""
    style: Ints
    """Its place in the species' `steps`, or -1."""
    color: Ints
    """0 is the bark's; from 1, a place in the species' `colors`."""

    def __len__(self) -> int:
        return len(self.width)


@dataclass(frozen=True)
class Organs:
    """The leaves, flowers or fruit that one symbol placed."""

    variant: int
    """Which of the organ's sprites or models this tree has."""
    position: Floats
    """(n, 3)"""
    frame: Floats
    """(n, 3, 3) the organ's X, Y and Z (its heading), one a row."""
    size: Floats
    color: Floats
    """(n, 3) sRGB."""
    distance: Floats
    rank: Floats
    """In [0, 1): which organs bud first, fall first, and are left out at a distance."""

    def __len__(self) -> int:
        return len(self.size)


@dataclass(frozen=True)
class Corners:
    """The corners of filled polygons, polygon after polygon."""

    position: Floats
    """(n, 3)"""
    polygon: Ints
    distance: Floats
    color: Ints

    def __len__(self) -> int:
        return len(self.polygon)


@dataclass(frozen=True)
class Bearers:
    """For each item, the last segment drawn on the turtle's way to it, or -1. Gaps are passed over."""

    segments: Ints
    organs: dict[str, Ints]
    corners: Ints


@dataclass(frozen=True)
class Skeleton:
    segments: Segments
    organs: dict[str, Organs]
    corners: Corners
    scale: float
    """The species' `scale` as drawn. Everything above already has it; props do not."""
    bearers: Bearers | None = None
    """What hangs on what, for the stages that cut or move branches. None once they have."""
