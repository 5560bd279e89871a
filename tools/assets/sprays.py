"""Sprays of broadleaved trees, with leaves of their real size."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from . import blades
from .blades import Blade, leaf
from .canvas import Canvas, arc, turn
from .fields import Color, Field, mix, shade, vary
from .twigs import Layout, nodes, twigs

ROUND = (0.1, 0.6, 0.92, 1, 0.92, 0.7, 0.25)
FAN = (0.1, 0.7, 1, 0.95, 0.75, 0.48, 0.12)


@dataclass(frozen=True)
class Spray:
    """Lengths are in texels."""

    layout: Layout
    blade: Blade
    length: float  # of a leaf
    pitch: float  # between leaves along a twig
    depth: float  # how much of each twig's end bears leaves
    greens: tuple[Color, Color]  # of old leaves at the back, and of young ones in front
    splay: tuple[float, float] = (30, 65)  # degrees between a leaf and its twig
    stalk: float = 0.1  # as a share of the leaf
    roll: float = 1  # how far leaves turn out of the spray's plane
    bark: Color = (78, 68, 54)
    size: tuple[int, int] = (512, 512)

    def __call__(self, rng: Generator) -> Field:
        canvas = Canvas(*self.size)
        places = nodes(twigs(canvas, rng, self.layout, self.bark), self.pitch, self.depth)
        for drawn, index in enumerate(rng.permutation(len(places))):
            point, tangent, rank = places[index]
            direction = tangent * turn((-1) ** rank * rng.uniform(*self.splay) * (1 if rank else 0.3))
            color = vary(rng, mix(*self.greens, 0.6 * drawn / len(places) + 0.4 * rng.random()), 0.06)
            color = mix(color, (138, 152, 116), 0.5 * self.roll * (rng.random() < 0.08))  # an underside
            reach = direction * self.length * rng.uniform(0.65, 1.15)
            if (point + 1.6 * reach).imag < 0.4 * self.length:  # the picture's edge would cut it
                continue
            stalk = arc(point, reach * self.stalk, steps=2)
            canvas.stroke(stalk, 1.1, self.bark, shade(color, 1.1))
            reach *= turn(rng.normal(0, 14))
            leaf(canvas, rng, self.blade, stalk[-1] - 0.04 * reach, reach, color, self.roll, shadow=0.22)
        return canvas.sprite()


OAK = Spray(Layout(ROUND, 43, 50), blades.OAK, 37, 4, 22, ((60, 82, 42), (104, 124, 62)), (25, 125))
BEECH = Spray(Layout(FAN, 27, 44, 0.15), blades.BEECH, 36, 13, 90, ((68, 96, 46), (108, 134, 62)), roll=0.55)
BIRCH = Spray(
    Layout(ROUND, 33, 24, 0.2, 2.6),
    blades.BIRCH,
    21,
    12,
    110,
    ((78, 104, 52), (124, 146, 76)),
    (15, 110),
    stalk=0.4,
    bark=(72, 54, 46),
)
CHERRY = Spray(
    Layout(ROUND, 52), blades.CHERRY, 46, 9, 50, ((62, 88, 46), (102, 126, 62)), (20, 95), bark=(84, 62, 52)
)
HAZEL = Spray(
    Layout(FAN, 43, 48, 0.15), blades.HAZEL, 50, 22, 120, ((70, 98, 50), (106, 134, 66)), stalk=0.15, roll=0.7
)
MAGNOLIA = Spray(Layout(ROUND, 72, width=6), blades.OBOVATE, 84, 11, 56, ((68, 96, 48), (112, 136, 66)))
BOX = Spray(
    Layout(ROUND, 17, 32, 0.08, 3),
    blades.BOX,
    19,
    5.5,
    70,
    ((38, 62, 36), (84, 112, 54)),
    bark=(84, 92, 52),
    size=(256, 256),
)

SPRITES = {"leaf-beech": BEECH, "leaf-box": BOX}
SHEETS = {
    "sprays-oak-2x2": OAK,
    "sprays-beech-2x2": BEECH,
    "sprays-birch-2x2": BIRCH,
    "sprays-cherry-2x2": CHERRY,
    "sprays-hazel-2x2": HAZEL,
}
SPRITES |= {"leaf-hazel": HAZEL, "leaf-magnolia": MAGNOLIA}
