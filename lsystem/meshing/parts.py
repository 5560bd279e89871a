"""What a tree is made of, counted before any vertex is written."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Ints, where
from ..skeleton import Corners, Skeleton
from .chains import Chains, chain_up
from .foliage import Foliage, flowers_first, in_season
from .look import Look, Model, organ_shapes
from .polygons import fillable


@dataclass(frozen=True)
class Parts:
    chains: Chains
    stretched: list[tuple[Ints, Model]]
    """Segments of the skeleton that a model draws, with that model."""
    foliage: list[Foliage]
    corners: Corners
    props: list[Model]

    @property
    def prop_triangles(self) -> int:
        return sum(len(shape.triangles) for model in self.props for shape in model)

    @property
    def triangles(self) -> int:
        stretched = sum(len(rows) * len(shape.triangles) for rows, model in self.stretched for shape in model)
        organs = sum(part.triangles for part in self.foliage)
        return (
            int(self.chains.triangles_each.sum())
            + stretched
            + organs
            + len(self.corners)
            + self.prop_triangles
        )


def parts_of(skeleton: Skeleton, look: Look, season: float, level: int = 0) -> Parts:
    """Every part of the tree. Above level 0 the shapes are simpler, and all steps are tubes."""
    settings = look.settings
    style = skeleton.segments.style
    models = [None] * len(look.steps) if level else look.steps
    is_tube = np.array([model is None for model in (*models, None)])[style]
    foliage = []
    for symbol, organs in skeleton.organs.items():
        organ = settings.organs[symbol]
        shapes = organ_shapes(look.organs[symbol][organs.variant], organ, level)
        foliage.append(Foliage(organ, organs, shapes))
    late = flowers_first(foliage)
    foliage = [in_season(part, season, late) for part in foliage]
    return Parts(
        chain_up(skeleton.segments, is_tube, settings.bark),
        [(where(style == index), model) for index, model in enumerate(models) if model],
        [part for part in foliage if len(part.organs)],
        fillable(skeleton.corners),
        look.props,
    )
