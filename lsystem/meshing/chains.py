"""Joins segments into chains, each of which becomes one continuous tube.

A segment's widest child continues it, and the other children start chains of their own (a heavy-path
decomposition). A chain is kept as its rings: one at its base, and one at the end of each segment.

    segment   0    1    2    3    4
    parent    -1   0    0    1    2
    width     9    7    4    5    3
    head      0    0    2    0    2       so the chains are 0 1 3 and 2 4
    rings     9 7 5 tip, and 4 3 tip      each as wide as the segment that leaves it
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints, Mask, dot, roots, run_starts, select, spans, where
from ..settings.look import Bark
from ..skeleton import Segments

RADIUS, DISTANCE, FLARE = 3, 4, 5
"""Rows of `Chains.rings`, after x, y and z."""
_SHARPEST = -0.35
"""The cosine of the sharpest bend that one tube takes; a miter would be a spike beyond it."""
_WIDTH_GRADES = np.array([0.06, 0.14, 0.35], np.float32)
_SIDE_SHARES = (0.3, 0.4, 0.6, 1.0)
"""A chain's share of `bark.sides`, by the grade of its width against that of the foot."""
_ANGULAR = 6
"""With no more sides than this, a plant is meant to look faceted."""
_ROOTED, ROOT_SIDES = 0.15, 16
"""A flared trunk of so many meters across gets at least so many sides, to shape its roots from."""


@dataclass(frozen=True)
class Chains:
    """Chains of equal `sides` are together, the roundest first."""

    segments: Segments
    rings: Floats
    """(6, rings) chain after chain: the center, the radius, the distance along the wood from the foot, and
    the share of the radius that is root flare."""
    segment: Ints
    """(rings,) the segment that leaves each ring, or that ends in it at a tip."""
    fine: Mask
    """(rings,) those that only the full level of detail has."""
    counts: Ints
    """(chains,) of rings."""
    sides: Ints
    open_base: Mask
    """(chains,) whether its base would show, and so needs a cap like its tip."""
    fork: Ints
    """(chains,) the ring of another chain that it starts from, or -1."""

    def __len__(self) -> int:
        return len(self.counts)

    @cached_property
    def bases(self) -> Ints:
        """(chains,) the first ring of each."""
        return run_starts(self.counts)

    @property
    def triangles_each(self) -> Ints:
        return 2 * self.sides * (self.counts - 1) + (self.sides - 2) * (1 + self.open_base)

    @property
    def fine_triangles(self) -> int:
        """Those that the fine rings add."""
        return 2 * int(self.sides.repeat(self.counts)[self.fine].sum())

    def with_rings(self, rings: Ints, counts: Ints) -> "Chains":
        """Some of the rings, `counts` of them in each chain. Forks are forgotten."""
        table, no_fork = self.rings.take(rings, axis=1), np.full(len(counts), -1)
        return replace(
            self, rings=table, segment=self.segment[rings], fine=self.fine[rings], counts=counts, fork=no_fork
        )

    def subset(self, chains: Ints) -> "Chains":
        counts = self.counts[chains]
        some = self.with_rings(spans(self.bases[chains], counts), counts)
        return replace(some, sides=self.sides[chains], open_base=self.open_base[chains])


def chain_up(segments: Segments, is_tube: Mask, bark: Bark) -> Chains:
    segments, heading, length = _solid(segments, is_tube)
    count, parent, width = len(segments), segments.parent, segments.width
    index = np.arange(count)
    head = roots(np.where(_continues(segments, heading), parent, index))
    heads = where(head == index)
    sides = _sides(segments, head, heads, bark)

    # Two radix sorts: of chains by their sides, and of segments by their chains.
    by_sides = (-sides).astype(np.int8).argsort(kind="stable")
    heads, sides = heads.take(by_sides), sides.take(by_sides)
    number = np.empty(count, np.min_scalar_type(len(heads)))
    number[heads] = index[: len(heads)]
    chain = number.take(head)
    order = chain.argsort(kind="stable")
    counts = np.bincount(chain, minlength=len(heads)) + 1
    bases, ends = run_starts(counts), index + 1 + chain.take(order)
    end_ring = np.full(count + 1, -1)
    end_ring[order] = ends
    arriving = np.empty(count + len(heads), np.intp)
    arriving[ends], arriving[bases] = order, heads
    leaving = arriving.copy()
    leaving[ends - 1] = order

    widest_child = np.zeros(count + 1, np.float32)
    np.maximum.at(widest_child, parent, width)
    end_width = np.where(widest_child[:-1] > 0, widest_child[:-1], width * bark.tip)
    base_width, above = width.take(heads), parent.take(heads)
    # The rings at the ends of segments, then those at the bases of chains.
    table = np.zeros((6, len(arriving)), np.float32)
    table[:3, :count], table[:3, count:] = segments.end.T, segments.start.T.take(heads, axis=1)
    table[RADIUS, :count], table[RADIUS, count:] = end_width / 2, base_width / 2
    table[DISTANCE, :count] = segments.distance
    table[DISTANCE, count:] = np.maximum((segments.distance - length).take(heads), 0)
    arriving[bases] = np.arange(count, len(arriving))
    rings = table.take(arriving, axis=1)
    open_base = (above < 0) | (base_width > 0.9 * end_width.take(above))
    fine = np.zeros(len(arriving), bool)
    return Chains(segments, rings, leaving, fine, counts, sides, open_base, end_ring.take(above))


def _continues(segments: Segments, heading: Floats) -> Mask:
    """Which segments are their parent's widest child, and like it enough to share a tube."""
    parent, depth, color, style = segments.parent, segments.depth, segments.color, segments.style
    straightness = dot(heading, heading.take(parent, axis=1))
    # Among children of about one width, the one outside the brackets wins, and then the straightest.
    claim = segments.width * (1.03 + np.float32(0.02) * (depth == depth.take(parent)) + 0.01 * straightness)
    alike = (color == color.take(parent)) & (style == style.take(parent))
    eligible = (parent >= 0) & (straightness > _SHARPEST) & alike
    # Positive floats sort as their bits do, so one maximum finds the best claim and whose it is.
    bid = claim.astype(np.float32).view(np.int32).astype(np.int64) << 32 | np.arange(len(parent))
    best = np.zeros(len(parent) + 1, np.int64)
    np.maximum.at(best, parent, bid * eligible)
    return np.asarray(best.take(parent) == bid)


def _sides(segments: Segments, head: Ints, heads: Ints, bark: Bark) -> Ints:
    """(chains,) from the first segment of each segment's chain, and the list of those."""
    widest, width = np.zeros(len(head), np.float32), segments.width.take(heads)
    np.maximum.at(widest, head, segments.width)
    most = widest.max(initial=0)
    grade = (_WIDTH_GRADES * (most * (1 + bark.flare))).searchsorted(widest.take(heads))
    sides = np.array([max(round(share * bark.sides), 3) for share in _SIDE_SHARES]).take(grade)
    if bark.flare and bark.sides > _ANGULAR:
        is_trunk = (segments.parent.take(heads) < 0) & (width >= _ROOTED) & (width > most / 2)
        sides[is_trunk] = max(bark.sides, ROOT_SIDES)
    return sides


def _solid(segments: Segments, is_tube: Mask) -> tuple[Segments, Floats, Floats]:
    """The tubes that have a length and a width, their (3, n) headings and their lengths.

    Children pass over steps of no length.
    """
    stride = (segments.end - segments.start).T
    length = np.sqrt(dot(stride, stride))
    has_length = length > 1e-10
    kept = is_tube & has_length & (segments.width > 1e-12)
    if kept.all():
        return segments, stride / length, length
    standing_for = roots(np.append(np.where(has_length, np.arange(len(kept)), segments.parent), -1))
    number = np.append(np.where(kept, kept.cumsum() - 1, -1), -1)
    segments = replace(segments, parent=number[standing_for[segments.parent]])
    return select(segments, kept), stride[:, kept] / length[kept], length[kept]
