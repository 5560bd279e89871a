"""Joins segments into chains, each of which becomes one continuous tube."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Ints, Mask, dot, roots, run_lengths, run_starts, select, spans, where
from ..settings.look import Bark
from ..skeleton import Segments

_SHARPEST = -0.35
"""The cosine of the sharpest bend that one tube takes; a mitre would be a spike beyond it."""
_SIDES = ((0.06, 0.3), (0.14, 0.4), (0.35, 0.6), (2.0, 1.0))
"""Chains under this share of the greatest width get this share of `bark.sides`."""
_FLARE_RINGS = np.array([(-1.2, 0, 1.5), (0, 0.3, 1), (0.3, 0.8, 0.45), (0.8, 1.6, 0.14)], np.float32).T
"""Where each piece of a foot starts and ends, in trunk widths, and its share of `bark.flare`."""


@dataclass(frozen=True)
class Chains:
    """Chains of equal `sides` are together, the roundest first."""

    segments: Segments
    order: Ints
    """The segments, chain after chain, each from its base to its tip."""
    lengths: Ints
    """(chains,) in segments."""
    sides: Ints
    open_base: Mask
    """(chains,) whether its base would show, and so needs a cap like its tip."""
    end_width: Floats
    """(segments,) the width that each tapers to."""

    @property
    def triangles_each(self) -> Ints:
        return 2 * self.sides * self.lengths + (self.sides - 2) * (1 + self.open_base)

    @property
    def heads(self) -> Ints:
        return self.order[run_starts(self.lengths)]

    def subset(self, chains: Ints) -> "Chains":
        order = self.order[spans(run_starts(self.lengths)[chains], self.lengths[chains])]
        return Chains(
            self.segments,
            order,
            self.lengths[chains],
            self.sides[chains],
            self.open_base[chains],
            self.end_width,
        )


def chain_up(segments: Segments, is_tube: Mask, bark: Bark) -> Chains:
    """A segment's widest child continues it; the others start inside its end, which hides the joint."""
    segments = _solid(segments, is_tube)
    if bark.flare and len(segments):
        segments = _flared(segments, bark.flare)
    count, parent, width = len(segments), segments.parent, segments.width
    index = np.arange(count)
    stride = (segments.end - segments.start).T
    heading = stride / np.sqrt(dot(stride, stride))

    straightness = dot(heading, heading.take(parent, axis=1))
    claim = width * (1.03 + 0.02 * (segments.depth == segments.depth[parent]) + 0.01 * straightness)
    alike = (segments.color == segments.color[parent]) & (segments.style == segments.style[parent])
    eligible = where((parent >= 0) & (straightness > _SHARPEST) & alike)
    # Positive floats sort as their bits do, so one maximum finds the best claim and whose it is.
    bid = claim.astype(np.float32).view(np.int32).astype(np.int64) << 32 | index
    best = np.full(count + 1, -1)
    np.maximum.at(best, parent[eligible], bid[eligible])
    head = roots(np.where(best[parent] == bid, parent, index))

    widest_child = np.zeros(count + 1, np.float32)
    np.maximum.at(widest_child, parent, width)
    end_width = np.where(widest_child[:-1] > 0, widest_child[:-1], width * np.float32(bark.tip))

    widest = np.zeros(count, np.float32)
    np.maximum.at(widest, head, width)
    limits, shares = np.array(_SIDES).T
    grade = limits.searchsorted(widest / widest.max(initial=1e-30))
    sides = np.maximum(np.rint(shares * bark.sides), 3).astype(np.intp)[grade]
    order = np.sort(((32 - sides[head]) << 56) | head << 28 | index) & (2**28 - 1)
    firsts = where(head[order] == order)
    heads = order[firsts]
    open_base = (parent[heads] < 0) | (width[heads] > 0.9 * end_width[parent[heads]])
    return Chains(segments, order, run_lengths(firsts, count), sides[heads], open_base, end_width)


def _solid(segments: Segments, is_tube: Mask) -> Segments:
    """Without steps that have no length, no width or a model; children pass over those of no length."""
    stride = (segments.end - segments.start).T
    has_length = dot(stride, stride) > 1e-20
    kept = is_tube & has_length & (segments.width > 1e-12)
    if kept.all():
        return segments
    standing_for = roots(np.append(np.where(has_length, np.arange(len(kept)), segments.parent), -1))
    number = np.append(np.where(kept, kept.cumsum() - 1, -1), -1)
    return select(replace(segments, parent=number[standing_for[segments.parent]]), kept)


def _flared(segments: Segments, flare: float) -> Segments:
    """With each stem that rises from the foot split into rings that widen down into the ground."""
    at_foot = (segments.parent < 0) & (segments.start == segments.start[0]).T.all(axis=0)
    stems = where(at_foot & (segments.end[:, 2] > segments.start[:, 2]))
    rings = _FLARE_RINGS.shape[1]
    ring = np.arange(len(stems) * rings) % rings
    height, next_height, swell = _FLARE_RINGS.take(ring, axis=1)
    foot = select(segments, stems.repeat(rings))
    stride = foot.end - foot.start
    length = np.sqrt(dot(stride.T, stride.T))
    stoutness = foot.width / length
    above_ground = np.minimum(stoutness, 0.5)  # a short first step keeps all the rings within it
    share, next_share = height * np.where(height > 0, above_ground, stoutness), next_height * above_ground
    foot = replace(
        foot,
        start=foot.start + stride * share[:, None],
        end=foot.start + stride * next_share[:, None],
        width=foot.width * (1 + flare * swell),
        parent=np.where(ring == 0, -1, np.arange(len(ring)) - 1),
        distance=np.maximum(foot.distance - length * (1 - next_share), 0),
    )
    columns = zip(vars(foot).values(), vars(segments).values(), strict=True)
    joined = Segments(*(np.concatenate([new.T, old.T], axis=-1, dtype=old.dtype).T for new, old in columns))
    joined.parent[len(foot) :] += len(foot) * (segments.parent >= 0)
    tops = where(ring == rings - 1)
    joined.start[stems + len(foot)], joined.parent[stems + len(foot)] = foot.end[tops], tops
    return joined
