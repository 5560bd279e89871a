"""A tree's organs together with their shapes, as they are in a season.

Each organ has a turn between 0 and 1, taken from the low digits of its rank, so they change one by one:

    turn                                 0.1    0.8    0.4    0.6
    halfway through the fall of leaves   gone   stays  gone   stays
"""

import re
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import PurePath

import numpy as np

from ..arrays import Floats, fraction, select, smoothstep
from ..settings.look import Organ
from ..skeleton import Organs
from .bitmaps import LUMA, Bitmap
from .look import Model, organ_shapes
from .shapes import Shape, model_triangles

# Each organ passes through a stage at a time of its own, between these two points of the year.
_LEAVES_OPEN, _LEAVES_TURN, _LEAVES_FALL = (-0.1, 0.24), (0.58, 0.78), (0.76, 0.98)
_FLOWERS_OPEN, _FLOWERS_FALL = (0.0, 0.16), (0.4, 0.54)
_LEAVES_FOLLOW = (0.36, 0.54)
_BUD_SIZE = 0.18
_SHEET_NAME = re.compile(r"-([2-8])x\1$")


@dataclass(frozen=True)
class Foliage:
    settings: Organ
    organs: Organs
    drawn: Bitmap | Model
    """The sprite or the model that this tree has."""
    level: int = 0
    bleached: bool = False
    """Whether its textures are in greys, and `organs.color` has all the color."""

    @cached_property
    def shapes(self) -> Model:
        shapes = organ_shapes(self.drawn, self.settings, self.level)
        return tuple(map(_bleached, shapes)) if self.bleached else shapes

    @property
    def sheet(self) -> int:
        """How many sprites lie along each side of its image."""
        if not self.settings.sprite:
            return 1
        return self.settings.sheet or _sheet_in_name(self.settings.sprite[self.organs.variant])

    @cached_property
    def centers(self) -> Floats:
        """(3, n) roughly the middle of each organ."""
        organs = self.organs
        return organs.position.T + organs.frame[:, 2].T * (organs.size * 0.5)

    @property
    def triangles(self) -> int:
        return len(self.organs) * model_triangles(self.shapes)

    @property
    def areas(self) -> Floats:
        """Of each organ, in square meters."""
        return self.organs.size**2 * sum(shape.shown_area for shape in self.shapes)

    @property
    def faces_camera(self) -> bool:
        return (
            bool(self.settings.sprite) and self.settings.facing in (None, "camera") and not self.settings.bend
        )


@lru_cache(maxsize=256)
def _sheet_in_name(file: str) -> int:
    named = _SHEET_NAME.search(PurePath(file).stem)
    return int(named[1]) if named else 1


def flowers_first(foliage: list[Foliage]) -> bool:
    """Whether most of a plant's sprites are blossom. Its leaves then come late, as a cherry's do."""
    sprites = [part for part in foliage if part.settings.sprite]
    blossom = sum(len(part.organs) for part in sprites if part.settings.season == "flower")
    return 2 * blossom > sum(len(part.organs) for part in sprites)


def in_season(foliage: Foliage, season: float, late: bool = False) -> Foliage:
    habit = foliage.settings.season or ("deciduous" if foliage.settings.sprite else "flower")
    opening, falling = (
        (_LEAVES_OPEN, _LEAVES_FALL) if habit == "deciduous" else (_FLOWERS_OPEN, _FLOWERS_FALL)
    )
    if late and habit == "deciduous":
        opening = _LEAVES_FOLLOW
        if season < opening[0]:
            return replace(foliage, organs=select(foliage.organs, np.zeros(len(foliage.organs), bool)))
    turning = habit == "deciduous" and season > _LEAVES_TURN[0]
    if habit == "evergreen" or (opening[1] <= season <= falling[0] and not turning):
        return foliage

    def progress(stage: tuple[float, float], organs: Organs) -> np.ndarray:
        # Lowest rank survives at a distance, so the order in time must not follow it.
        start = stage[0] + (stage[1] - stage[0]) * 0.4 * fraction(organs.rank * 61)
        return smoothstep(start, start + (stage[1] - stage[0]) * 0.6, season)

    organs = foliage.organs
    organs = select(organs, fraction(organs.rank * 61) >= (season - falling[0]) / (falling[1] - falling[0]))
    organs = replace(organs, size=organs.size * (_BUD_SIZE + (1 - _BUD_SIZE) * progress(opening, organs)))
    if not turning:
        return replace(foliage, organs=organs)

    main = max(foliage.shapes, key=lambda shape: shape.shown_area).material.bitmap
    green = organs.color * (main.mean_color if main else 1)
    # Some leaves stay yellower and some go redder.
    ripeness = (fraction(organs.rank * 977) - 0.5)[:, None] * np.array([0.1, 0.55, 0.3], np.float32)
    ripe = np.array(foliage.settings.autumn, np.float32) * (1 + ripeness) * 0.85
    color = green + (ripe - green) * progress(_LEAVES_TURN, organs)[:, None]
    color /= max(float(main.bleached.mean_color @ LUMA), 0.05) if main else 1
    color /= np.maximum(color.max(axis=1, keepdims=True), 1)
    return replace(foliage, organs=replace(organs, color=color), bleached=True)


@lru_cache(maxsize=256)
def _bleached(shape: Shape) -> Shape:
    bitmap = shape.material.bitmap
    return replace(shape, material=replace(shape.material, bitmap=bitmap.bleached)) if bitmap else shape
