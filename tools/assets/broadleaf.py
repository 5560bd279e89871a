"""Sprays of broadleaved trees, with leaves of their real size on a card of about 1 m."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.random import Generator

from . import blades
from .blades import Blade, cherry_flower, leaf
from .canvas import Canvas, Painter, Path, along, arc, heading, turn
from .fields import Color, Field, mix, shade, vary
from .twigs import Layout, nodes, twigs

ROUND = (0.1, 0.7, 1, 1, 1, 0.9, 0.4)
FAN = (0.1, 0.75, 1, 1, 0.9, 0.6, 0.15)
UNDERSIDE = (138, 152, 116)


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
        clumps = twigs(canvas, rng, self.layout, self.bark)
        for index in rng.permutation(len(clumps)):
            self.clothe(canvas, rng, clumps[index])
        return canvas.sprite()

    def clothe(self, canvas: Canvas, rng: Generator, paths: list[Path]) -> None:
        """One clump, in a tone of its own, which still shows when single leaves no longer do."""
        places, tone = nodes(paths, self.pitch, self.depth), rng.uniform(-0.1, 0.5)
        for drawn, index in enumerate(rng.permutation(len(places))):
            point, tangent, rank = places[index]
            direction = tangent * turn((-1) ** rank * rng.uniform(*self.splay) * (1 if rank else 0.3))
            color = vary(rng, mix(*self.greens, tone + 0.6 * drawn / len(places)), 0.08)
            color = mix(color, UNDERSIDE, 0.5 * self.roll * (rng.random() < 0.08))
            reach = direction * self.length * rng.uniform(0.65, 1.15)
            if (point + 1.6 * reach).imag < 0.4 * self.length:  # the picture's edge would cut it
                continue
            stalk = arc(point, reach * self.stalk, steps=2)
            canvas.stroke(stalk, 1.1, self.bark, shade(color, 1.1))
            reach *= turn(rng.normal(0, 14))
            leaf(canvas, rng, self.blade, stalk[-1] - 0.04 * reach, reach, color, self.roll, shadow=0.22)


OAK = Spray(
    Layout(ROUND, 104, (74, 40), 30, 50, 5),
    blades.OAK,
    length=40,
    pitch=5.2,
    depth=27,
    greens=((66, 88, 46), (114, 134, 70)),
    splay=(25, 120),
)
BEECH = Spray(
    Layout(FAN, 108, (125, 38), 26, 44),
    blades.BEECH,
    length=31,
    pitch=10,
    depth=46,
    greens=((66, 92, 48), (110, 134, 66)),
    roll=0.55,
)
BIRCH = Spray(
    Layout(ROUND, 90, (130, 22), 26, 22, 2.4),
    blades.BIRCH,
    length=19,
    pitch=5.6,
    depth=48,
    greens=((82, 104, 58), (128, 144, 82)),
    splay=(15, 120),
    stalk=0.5,
    bark=(72, 54, 46),
)
CHERRY = Spray(
    Layout(ROUND, 104, (84, 30), 31),
    blades.CHERRY,
    length=44,
    pitch=7,
    depth=36,
    greens=((60, 86, 46), (104, 128, 64)),
    splay=(20, 95),
    bark=(84, 62, 52),
)
HAZEL = Spray(
    Layout(FAN, 112, (120, 38), 37, 48),
    blades.HAZEL,
    length=42,
    pitch=17,
    depth=62,
    greens=((64, 90, 48), (106, 130, 66)),
    stalk=0.15,
    roll=0.7,
)
MAGNOLIA = Spray(
    Layout(ROUND, 125, (60, 26), 38, width=6),
    blades.OBOVATE,
    length=62,
    pitch=7,
    depth=36,
    greens=((66, 90, 50), (112, 132, 70)),
    splay=(25, 100),
)
BOX = Spray(
    Layout(ROUND, 40, (40, 16), 14, 32, 3),
    blades.BOX,
    length=19,
    pitch=5.5,
    depth=40,
    greens=((38, 62, 36), (84, 112, 54)),
    bark=(84, 92, 52),
    size=(256, 256),
)
SPRIG = Spray(
    Layout(ROUND, 54, (56, 18), 19, 40, 2.6),
    blades.OBOVATE,
    length=25,
    pitch=6,
    depth=30,
    greens=((160, 160, 160), (216, 216, 216)),
    roll=0.5,
    bark=(150, 130, 120),
    size=(256, 256),
)
"""Grey, to be tinted."""


def cherry_blossom(rng: Generator, size: float = 1) -> Field:
    """Garlands of small bunches of flowers, with dark wood and sky between them."""
    canvas = Canvas(512, 512)
    clumps = twigs(canvas, rng, Layout(ROUND, 96, (100, 34), 44, 38, 5), (58, 44, 42))
    for point, tangent, _ in nodes([path for clump in clumps for path in clump], 21, 84):
        spur = point + tangent * 1j * rng.uniform(-15, 15)
        if spur.imag < 40:
            continue
        if rng.random() < 0.14:
            reach = tangent * turn(rng.uniform(-90, 90)) * rng.uniform(18, 30)
            leaf(canvas, rng, blades.CHERRY, point, reach, vary(rng, (132, 116, 66)))
        pink, radius = rng.uniform(-0.3, 0.3), size * rng.uniform(8, 19)
        for rank in np.linspace(1, 0.1, round(radius / size / 2)):
            center = spur + heading(rng.uniform(0, 360)) * radius * np.sqrt(rank)
            cherry_flower(canvas, rng, center, size * rng.uniform(7, 9.5), 0.15 + 0.5 * rank + pink)
    return canvas.sprite()


def magnolia_buds(rng: Generator) -> Field:
    """Twigs with young leaves and a few furled buds, to go between the open flowers."""
    canvas = Canvas(512, 512)
    for clump in twigs(canvas, rng, Layout(ROUND, 140, (90, 44), 90, 44, 6), (92, 82, 74)):
        for path in clump:
            tip, tangent = along(path, 1)
            if rng.random() < 0.7:
                for angle in (-55, 5, 60):
                    reach = tangent * turn(angle + rng.normal(0, 14)) * rng.uniform(48, 84)
                    leaf(canvas, rng, blades.OBOVATE, tip, reach, vary(rng, (104, 132, 68)))
                continue
            size, pale = rng.uniform(66, 118), mix((255, 244, 250), (238, 182, 208), rng.random() ** 2)
            for angle, light in ((-22, 0.92), (22, 0.96), (0, 1)):
                petal = arc(tip, tangent * turn(angle) * size, -1.1 * angle, steps=8)
                colors = (shade(color, light) for color in ((196, 106, 146), (236, 182, 206), pale, pale))
                canvas.stroke(petal, size * np.array([0.08, 0.27, 0.31, 0.25, 0.04]), *colors)
    return canvas.sprite()


def willow(rng: Generator) -> Field:
    """Separate strands of unequal length, which make a fringe and not a slab."""
    canvas = Canvas(256, 1024)
    for lean, start, length, green in (
        (-100, 0, 700, (96, 120, 66)),
        (100, 60, 760, (102, 126, 68)),
        (-36, 20, 980, (112, 136, 76)),
        (34, 180, 700, (124, 146, 86)),
    ):
        run = np.linspace(0, 1, 40)
        sway = 7 * np.sin(run * rng.uniform(5, 9)) + lean * (1 - np.exp(-6 * run))
        strand = sway + 1j * (start + length * run - 2)
        canvas.stroke(np.array([-2j, strand[0] + 1j]), 2.4, (132, 122, 58))
        canvas.stroke(strand, (2.4, 1.2), (132, 122, 58), (146, 152, 70))
        for i, share in enumerate(np.linspace(0.05, 1, length // 8)):
            point, tangent = along(strand, share)
            reach = tangent * turn((-1) ** i * rng.uniform(10, 42)) * rng.uniform(42, 68)
            color = mix(vary(rng, green, 0.1), (166, 184, 144), 0.6 * rng.random() ** 4)
            leaf(canvas, rng, blades.LANCE, point, reach, color, shadow=0.25)
    return canvas.sprite()


def bunch(rng: Generator) -> Field:
    canvas = Canvas(256, 256)
    for angle, length, grey in (
        (-46, 74, 180),
        (41, 92, 188),
        (-22, 158, 196),
        (15, 178, 204),
        (-3, 104, 218),
    ):
        stalk = arc(-1j, heading(0.6 * angle) * length, 0.9 * angle)
        canvas.stroke(stalk, (3, 2), (150, 150, 150), (190, 190, 190))
        hub, tangent = along(stalk, 1)
        for fan in (-112, 112, -72, 72, -35, 35, 0):
            reach = tangent * turn(fan + rng.uniform(-6, 6)) * (76 - 0.28 * abs(fan))
            leaf(canvas, rng, blades.LEAFLET, hub, reach, np.full(3, grey + rng.uniform(-9, 9)), roll=0.4)
    return canvas.sprite()


def plain(rng: Generator) -> Field:
    canvas = Canvas(256, 256)
    canvas.stroke(arc(-1j, 34j), (6, 4.5), (112, 120, 58), (130, 160, 76))
    leaf(canvas, rng, blades.OVATE, 22j, 250j, (86, 128, 50), roll=0.1, shadow=0)
    return canvas.sprite(stretch=False)


SPRITES: dict[str, Painter] = {
    "leaf-oak": replace(OAK, layout=Layout(ROUND, 125, (56, 30), 34, 50, 6), length=62, pitch=5, depth=24),
    "leaf-beech": BEECH,
    "leaf-birch": replace(BIRCH, length=29, pitch=8, size=(256, 512)),
    "leaf-box": BOX,
    "leaf-cherry": replace(CHERRY, length=62, pitch=10),
    "leaf-magnolia": MAGNOLIA,
    "blossom-cherry": partial(cherry_blossom, size=1.3),
    "buds-magnolia": magnolia_buds,
    "leaf-willow": willow,
    "leaf-bunch": bunch,
    "leaf-plain": plain,
    "leaf-sprig": SPRIG,
}
SHEETS: dict[str, Painter] = {
    "sprays-oak-2x2": OAK,
    "sprays-beech-2x2": BEECH,
    "sprays-birch-2x2": BIRCH,
    "sprays-cherry-2x2": CHERRY,
    "sprays-hazel-2x2": HAZEL,
    "blossoms-cherry-2x2": cherry_blossom,
}
