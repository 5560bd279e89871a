"""Coarser levels of detail: fewer parts, made larger so that the tree covers as much of the view.

Organs follow the stochastic simplification of Cook, Halstead, Planck and Ryu (2007): a share s is kept, and
each grows by 1 / sqrt(s), so their area stays.

    rank     0.7  0.1  0.9  0.4  0.6  0.2  0.8  0.5
    s = 1/2       kept      kept      kept      kept      each 1.41 times as long
    s = 1/4       kept                kept                each twice as long

Tubes lose sides and rings, and the branches that carry least are dropped. Models are simplified.
"""

from dataclasses import replace

import numpy as np

from ..arrays import Mask, dot, run_starts, select, smoothstep, where
from ..skeleton import Corners, Segments
from .chains import RADIUS, Chains
from .clustering import simplified
from .foliage import Foliage
from .look import Look
from .parts import Parts, has_model, wood_of
from .polygons import corner_counts
from .shapes import model_triangles

TRIANGLE_SHARES = (1.0, 0.4, 0.1)
"""The most that each level has of the triangles at full detail, unless the plant has very few."""
MESH_LEVELS = len(TRIANGLE_SHARES)
_FEWEST_TRIANGLES = (0, 200, 100)
"""No level's budget is less: a sapling or a stone would lose its shape, and save next to nothing."""
_FEWEST_IN_MODEL = (0, 48, 24)
_MOST_SIDES = (32, 6, 4)
_SEGMENTS_MERGED = (1, 2, 3)
_LEAF_SHARE = 0.72
"""Of a level's triangles, what leaves may take when the wood wants more than the rest."""
_ENOUGH_ORGANS = (1.0, 0.55, 0.3)
_FEW_ORGANS = 64
"""Beyond that share of the organs, or this many if that is more, triangles do more good in the wood."""
_MOST_ENLARGEMENT = 2.3
_MOST_THICKENING = 2.5
_SWELLING = 0.35
"""Enlarged organs reach out of the crown, and a small crown most. They grow that much less."""
_STOUT = 0.02
"""A step keeps its model if it is this wide, against the plant's length. A thinner one becomes a tube."""


def triangle_budget(full: Parts, level: int) -> int:
    count = full.triangles
    if not level:
        return count
    share = int((count - full.chains.fine_triangles) * TRIANGLE_SHARES[level])
    models = sum(int(_is_stout(steps).sum()) for steps, _ in full.stretched) * _FEWEST_IN_MODEL[level]
    return min(max(share, models, _FEWEST_TRIANGLES[level]), count)


def reduced(full: Parts, segments: Segments, look: Look, level: int, gain: float) -> Parts:
    """The parts cut down to a level's budget. What is left grows by an estimate that `gain` multiplies."""
    budget = triangle_budget(full, level)
    parts = _with_simpler_models(full, segments, look, budget, _FEWEST_IN_MODEL[level])
    budget = max(budget - parts.model_triangles, 0)
    parts = replace(parts, foliage=[replace(part, level=level) for part in full.foliage])
    chains = _straightened(parts.chains, _SEGMENTS_MERGED[level])
    chains = _angular(chains, _MOST_SIDES[level], look.settings.bark.sides)
    leafy = parts.leaf_triangles
    room = max(budget * _LEAF_SHARE, budget - chains.triangles_each.sum())
    enough = max(
        _ENOUGH_ORGANS[level], _FEW_ORGANS / (sum(len(part.organs) for part in full.foliage) or np.inf)
    )
    share = min(room / max(leafy, 1), enough if leafy > budget else 1, 1)

    # Enlarged flowers look like balloons, so models get all the room that the sprites leave.
    sprites = sum(part.triangles for part in parts.foliage if part.settings.sprite) + len(parts.corners)
    model_share = min(max((room - share * sprites) / max(leafy - sprites, 1), share), 1)
    foliage = [
        _thinned(part, share if part.settings.sprite else model_share, original, gain)
        for part, original in zip(parts.foliage, full.foliage, strict=True)
    ]
    parts = replace(
        parts,
        foliage=[part for part in foliage if len(part.organs)],
        corners=_fewer_polygons(parts.corners, share, gain),
    )
    kept = _pruned(chains, budget - parts.leaf_triangles)
    if len(kept):
        wood_area, leaf_area = (
            _silhouette(parts.chains)[0],
            sum(float(part.areas.sum()) for part in full.foliage),
        )
        bareness = smoothstep(0.15, 0.7, wood_area / (wood_area + leaf_area))  # leaves hide the lost twigs
        kept = _thickened(kept, wood_area, float(bareness) * gain)
    return replace(parts, chains=kept)


def _with_simpler_models(full: Parts, segments: Segments, look: Look, budget: int, fewest: int) -> Parts:
    """Stretched models and props, each with its share of the budget."""
    share, chains, stretched = budget / full.triangles, full.chains, full.stretched
    if stretched:
        as_model = has_model(segments, look) & _is_stout(segments)
        chains, stretched = wood_of(segments, look, as_model)
    stretched = [
        (steps, simplified(model, max(int(model_triangles(model) * share), fewest)))
        for steps, model in stretched
    ]
    # A pot stays as it is, unless it would crowd out the plant. Powers of two keep the cache small.
    each = max(2 ** (budget // (2 * len(full.props) or 1)).bit_length() // 2, fewest)
    props = [(prop, simplified(model, each)) for prop, model in full.props]
    return replace(full, chains=chains, stretched=stretched, props=props)


def _is_stout(steps: Segments) -> Mask:
    return steps.width >= _STOUT * steps.distance.max()


def _thinned(part: Foliage, share: float, original: Foliage, gain: float) -> Foliage:
    organs = part.organs
    count = int(len(organs) * share)
    kept = where(organs.rank < (np.partition(organs.rank, count)[count] if count < len(organs) else 1))
    crossed = part.settings.facing == "cross"
    cards = original.shapes[0].shown_area / part.shapes[0].shown_area if crossed else 1
    # Crossed cards hide each other, so losing one loses less than its area.
    growth = min(np.sqrt(len(organs) / max(len(kept), 1) * cards**0.7), _MOST_ENLARGEMENT)
    organs = select(organs, kept)
    if growth > 1 and len(organs):
        size = float(organs.size.mean())
        spread = float(np.sqrt(organs.position.var(axis=0).sum())) + size + 1e-30
        growth /= 1 + _SWELLING * (growth - 1) * size / spread
    growth *= gain
    # Each grows about its middle, or the whole crown would swell.
    shift = organs.frame[:, 2] * (organs.size * np.float32((growth - 1) / 2))[:, None]
    position = organs.position - shift * (not part.settings.bend)
    return replace(part, organs=replace(organs, size=organs.size * np.float32(growth), position=position))


def _fewer_polygons(corners: Corners, share: float, gain: float) -> Corners:
    if not len(corners) or share >= 1:
        return corners
    counts = corner_counts(corners)
    order = (np.arange(len(counts)) * 0.618034 % 1).argsort(kind="stable")
    kept = np.zeros(len(counts), bool)
    kept[order[counts[order].cumsum() <= share * len(corners)]] = True
    centers = (np.add.reduceat(corners.position, run_starts(counts)) / counts[:, None]).repeat(counts, axis=0)
    growth = min(max(share, 1e-3) ** -0.5, _MOST_ENLARGEMENT) * gain
    position = (centers + (corners.position - centers) * growth).astype(np.float32)
    return select(replace(corners, position=position), kept.repeat(counts))


def _angular(chains: Chains, most_sides: int, roundest: int) -> Chains:
    """With `most_sides` where there were `roundest`, and no caps at the bases."""
    sides = np.maximum(
        np.minimum(chains.sides * most_sides // roundest, np.minimum(chains.sides, most_sides)), 3
    )
    return replace(chains, sides=sides, open_base=np.zeros_like(chains.open_base))


def _straightened(chains: Chains, merged: int, keep_foot: bool = True) -> Chains:
    """With one ring left for every so many segments, and both ends. The foot is the first chain's."""
    if not len(chains):
        return chains
    bases, passed = chains.bases, (~chains.fine).cumsum()
    remaining = passed[bases + chains.counts - 1].repeat(chains.counts) - passed
    kept = (remaining % merged == 0) & ~chains.fine
    kept[bases] = True
    kept[where(~chains.fine[: chains.counts[0]])[: 3 * keep_foot]] = True
    return chains.with_rings(where(kept), np.add.reduceat(kept, bases, dtype=np.intp))


def _pruned(chains: Chains, budget: int) -> Chains:
    """The chains that carry most, as many as fit."""
    if not len(chains):
        return chains
    ranking = (-chains.segments.carried[chains.segment[chains.bases]]).argsort(kind="stable")
    main = ranking[0]
    while chains.triangles_each[main] > budget and chains.counts[main] > 2:
        chains = (
            _angular(chains, 3, 3) if chains.sides[main] > 3 else _straightened(chains, 2, keep_foot=False)
        )
    fitting = max(int(chains.triangles_each[ranking].cumsum().searchsorted(budget, "right")), 1)
    return chains.subset(np.sort(ranking[:fitting]))


def _silhouette(chains: Chains) -> tuple[float, float]:
    """Square meters if each tube were seen from its side, and what each meter of radius adds."""
    radius, stride = chains.rings[RADIUS], np.diff(chains.rings[:3])
    # A polygon's mean width is its perimeter over pi (Cauchy).
    length = np.sqrt(dot(stride, stride)) * np.sinc(1 / chains.sides).repeat(chains.counts)[1:]
    length[chains.bases[1:] - 1] = 0
    return float(length @ (radius[1:] + radius[:-1])) + 1e-30, 2 * float(length.sum()) + 1e-30


def _thickened(chains: Chains, full_area: float, share: float) -> Chains:
    """Making up for a share of the area that was lost. All gain the same radius, so twigs grow the most."""
    area, rate = _silhouette(chains)
    rings = chains.rings.copy()
    rings[RADIUS] += np.clip(share * (full_area - area), 0, _MOST_THICKENING * area) / rate
    return replace(chains, rings=rings)
