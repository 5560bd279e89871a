"""A plant's solid parts as a few capsules, for collisions.

Each stout chain of steps starts as one capsule from its base to its tip. The capsule that fits worst is
split where it strays most, until all fit (the polyline simplification of Ramer, Douglas and Peucker):

    joints of a stem, (x, z)     (0, 0)  (0, 1)  (0, 2)  (1, 3)  (2, 4)
    one capsule, 0 to 4          misses joint 2 by 0.9, so it is split there
    two, 0 to 2 and 2 to 4       miss nothing
"""

import heapq
from dataclasses import replace

import numpy as np

from ..arrays import Floats, where
from ..settings.look import Bark
from ..skeleton import Segments
from .chains import RADIUS, chain_up
from .look import Look, Model

_THINNEST = 0.06
"""Meters across. Thinner wood is solid only in a plant that has nothing thicker."""
_ALWAYS_SOLID = 0.3
"""Meters across. Between the two, wood is solid if it is a stem or a third as wide as the widest."""
_MOST_STEMS, _MOST_CAPSULES = 12, 24
_SLACK = 0.02
"""Meters that a capsule may miss the surface by, beside a share of its radius, which grows with height."""


def capsules_of(segments: Segments, look: Look) -> Floats:
    """(capsules, 7) the two ends and the radius of each, in meters from the foot."""
    girth = np.array([_girth(model) if model else 1 for model in (*look.steps, None)], np.float32)
    # A change of color would end a chain.
    segments = replace(segments, width=segments.width * girth[segments.style], color=0 * segments.color)
    widest = float(segments.width.max(initial=0))
    chains = chain_up(segments, segments.width >= min(_THINNEST, widest / 3), Bark())
    rings: Floats = chains.rings.astype(np.float64)
    bases = chains.bases
    width = 2 * rings[RADIUS, bases]
    stout = where((width >= min(widest / 3, _ALWAYS_SOLID)) | (chains.fork < 0))
    # What one walks into comes first: low and wide.
    stout = stout[((np.abs(rings[2, bases[stout]]) + 1) / width[stout]).argsort(kind="stable")]

    pieces = []
    for chain in stout[:_MOST_STEMS].tolist():
        own = rings[:, bases[chain] : bases[chain] + chains.counts[chain]]
        joints, radii = own[:3].T, own[RADIUS, :-1]
        style = chains.segments.style[chains.segment[bases[chain]]]
        if style >= 0 and look.steps[style] and len(radii) == 1:
            joints = _inset(joints, float(radii[0]))
        pieces.append(_Piece(joints, radii))
    heapq.heapify(pieces)
    while pieces and pieces[0].urgency and len(pieces) < _MOST_CAPSULES:
        for half in heapq.heappop(pieces).halves():
            heapq.heappush(pieces, half)
    rows = sorted((piece.row for piece in pieces), key=lambda row: row[2])
    return np.array(rows, np.float32).reshape(-1, 7)


class _Piece:
    """One capsule over n steps, from their (n + 1, 3) joints and (n,) radii.

    Its `urgency` is 0 if it fits. A miss near the ground counts most.
    """

    def __init__(self, joints: Floats, radii: Floats) -> None:
        self._joints, self._radii = joints, radii
        radius = float(radii.mean())
        self.row = [*joints[0], *joints[-1], radius]
        self.urgency, self._split = 0.0, 0
        if len(radii) > 1:
            axis, inner = joints[-1] - joints[0], joints[1:-1] - joints[0]
            along = (inner @ axis / (axis @ axis + 1e-30)).clip(0, 1)
            stray = np.sqrt(((inner - along[:, None] * axis) ** 2).sum(axis=1))
            swell = np.abs(radii - radius)
            miss, height = stray + np.maximum(swell[:-1], swell[1:]), np.abs(joints[1:-1, 2])
            allowed = _SLACK + radius * (0.03 + 0.05 * height)
            self.urgency = float((miss * (miss > allowed) / (1 + height) ** 2).max())
            # A straight stem that tapers is split where its two halves differ most.
            taper = np.abs((radii - radius).cumsum()[:-1]) * (4 / len(radii))
            self._split = int((stray + taper).argmax()) + 1

    def __lt__(self, other: "_Piece") -> bool:
        return self.urgency > other.urgency

    def halves(self) -> tuple["_Piece", "_Piece"]:
        joints, radii, at = self._joints, self._radii, self._split
        return _Piece(joints[: at + 1], radii[:at]), _Piece(joints[at:], radii[at:])


def _girth(model: Model) -> float:
    """How wide most of a step's model is, against the step: a stump's roots reach far beyond its trunk."""
    centers = np.concatenate([shape.positions[shape.triangles, :2].mean(axis=1) for shape in model])
    radii, areas = np.hypot(*centers.T), np.concatenate([shape.areas for shape in model]) + 1e-12
    return min(2 * float(np.quantile(radii, 0.75, weights=areas, method="inverted_cdf")), 1)


def _inset(ends: Floats, radius: float) -> Floats:
    """So that the round ends stay within a log. A squat boulder becomes a ball with its top in place."""
    length = float(np.linalg.norm(ends[1] - ends[0]))
    heading = (ends[1] - ends[0]) / length
    tip = ends[1] - heading * radius
    return np.array([tip - heading * max(length - 2 * radius, 0.01 * radius), tip])
