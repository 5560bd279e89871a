"""What a tree is made of, counted and measured before any vertex is written."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Mask, select, unit, where
from ..settings.look import Prop
from ..skeleton import Corners, Segments, Skeleton
from .chains import RADIUS, Chains, chain_up
from .foliage import Foliage, flowers_first, in_season
from .joints import sculpted
from .look import Look, Model
from .polygons import fillable
from .shapes import model_triangles


@dataclass(frozen=True)
class Parts:
    chains: Chains
    """The steps that are drawn as tubes."""
    stretched: list[tuple[Segments, Model]]
    """The steps that a model draws, with that model."""
    foliage: list[Foliage]
    corners: Corners
    props: list[tuple[Prop, Model]]

    @property
    def model_triangles(self) -> int:
        """Of stretched models and props."""
        stretched = sum(len(steps) * model_triangles(model) for steps, model in self.stretched)
        return stretched + sum(model_triangles(model) for _, model in self.props)

    @property
    def leaf_triangles(self) -> int:
        """Of organs and polygons."""
        return sum(part.triangles for part in self.foliage) + len(self.corners)

    @cached_property
    def triangles(self) -> int:
        return int(self.chains.triangles_each.sum()) + self.model_triangles + self.leaf_triangles


def parts_of(skeleton: Skeleton, look: Look, season: float) -> Parts:
    """Every part of the tree, at full detail."""
    settings = look.settings
    foliage = [
        Foliage(settings.organs[symbol], organs, look.organs[symbol][organs.variant])
        for symbol, organs in skeleton.organs.items()
    ]
    late = flowers_first(foliage)
    foliage = [in_season(part, season, late) for part in foliage]
    return Parts(
        *wood_of(skeleton.segments, look, has_model(skeleton.segments, look)),
        [part for part in foliage if len(part.organs)],
        fillable(skeleton.corners),
        list(zip(settings.props, look.props, strict=True)),
    )


def has_model(segments: Segments, look: Look) -> Mask:
    return np.array([model is not None for model in (*look.steps, None)])[segments.style]


def wood_of(segments: Segments, look: Look, as_model: Mask) -> tuple[Chains, list[tuple[Segments, Model]]]:
    """`Parts.chains` and `Parts.stretched`, when these steps show their models and the rest are tubes."""
    stretched = [
        (select(segments, own), model)
        for style, model in enumerate(look.steps)
        if model and (own := as_model & (segments.style == style)).any()
    ]
    bark = look.settings.bark
    return sculpted(chain_up(segments, ~as_model, bark), bark.flare, bool(look.settings.pipe)), stretched


def bounds_of(parts: Parts, scale: float) -> tuple[Floats, Floats]:
    """The corners of a box that fits closely around the parts, or the origin twice for none."""
    points = [parts.corners.position.T]  # each (3, n)
    rings, walls = (
        parts.chains.rings,
        where(np.diff(np.arange(len(parts.chains)).repeat(parts.chains.counts)) == 0),
    )
    low, high = rings.take(walls, axis=1), rings.take(walls + 1, axis=1)
    cylinders = [(low[:3], high[:3], np.maximum(low[RADIUS], high[RADIUS]))]
    cylinders += [(steps.start.T, steps.end.T, steps.width / 2) for steps, _ in parts.stretched]
    for start, end, radius in cylinders:
        # How far a disc across the cylinder reaches along each axis.
        reach = np.sqrt(np.maximum(1 - unit(end - start) ** 2, 0)) * radius
        points += [np.minimum(start, end) - reach, np.maximum(start, end) + reach]
    for part in parts.foliage:
        own = np.concatenate([shape.positions for shape in part.shapes])
        middle, half = (own.max(axis=0) + own.min(axis=0)) / 2, np.ptp(own, axis=0) / 2
        axes = (part.organs.frame.transpose(1, 2, 0) * part.organs.size).reshape(3, -1)
        center = part.organs.position.T + (middle @ axes).reshape(3, -1)
        reach = (half @ np.abs(axes)).reshape(3, -1)
        points += [center - reach, center + reach]
    for prop, model in parts.props:
        points += [((shape.positions * prop.size + prop.position) * scale).T for shape in model]
    points = [each for each in points if each.size] or [np.zeros((3, 1))]
    lows, highs = [each.min(axis=1) for each in points], [each.max(axis=1) for each in points]
    return np.min(lows, axis=0).astype(np.float32), np.max(highs, axis=0).astype(np.float32)
