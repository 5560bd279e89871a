"""Each organ's own random draws: its size, its scatter and its color."""

import colorsys
import math
from collections.abc import Iterator
from typing import NamedTuple

from lsystem.settings.look import Organ

from . import chance
from .vectors import Frame, Vector, moved, scaled


class Placed(NamedTuple):
    position: Vector
    frame: Frame
    size: float
    color: Vector
    rank: float


def place(organ: Organ, key: int, size: float, at: Vector, stride: Vector, frame: Frame) -> Iterator[Placed]:
    """The organs of one module, for a turtle that came to `at` by `stride`."""
    for own_key in chance.child_keys(key, organ.count):
        rank, stretch, back, tilt, toward, roll, *tint = _draws(own_key)
        facing = Frame().rolled_right(360 * roll) if organ.facing == "upright" else frame
        yield Placed(
            moved(at, stride, -back * organ.trail),
            _scattered(facing, organ.scatter, tilt, toward, roll),
            size * (1 + organ.vary * (2 * stretch - 1)),
            _color(organ, tint),
            rank,
        )


def _draws(key: int) -> list[float]:
    """Nine numbers of 21 bits, three from each hash."""
    hashes = [chance.mix(key ^ chance.salt("organ", index)) for index in range(3)]
    return [(bits >> 21 * third) % 2**21 / 2**21 for bits in hashes for third in range(3)]


def _scattered(frame: Frame, degrees: float, tilt: float, toward: float, roll: float) -> Frame:
    """Tilted within a cone, then rolled."""
    rolled = degrees * (2 * roll - 1)
    bearing = math.tau * toward - math.radians(rolled) / 2
    axis = moved(scaled(frame.left, -math.sin(bearing)), frame.up, -math.cos(bearing))
    return frame.about(axis, math.radians(degrees) * math.sqrt(tilt)).rolled_right(rolled)


def _color(organ: Organ, draws: list[float]) -> Vector:
    red, green, blue = organ.color or (1, 1, 1)
    if organ.tint is None:
        return red, green, blue
    spans = (organ.tint.hue, organ.tint.saturation, organ.tint.value)
    hue, saturation, value = map(chance.between, spans, draws)
    tint = colorsys.hsv_to_rgb(hue % 1, saturation, value)
    return red * tint[0], green * tint[1], blue * tint[2]
