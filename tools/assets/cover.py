"""Ground cover, mostly seen from the side and rooted along the bottom edge."""

import numpy as np
from numpy.random import Generator

from . import blades
from .blades import flower, leaf
from .canvas import Canvas, Path, along, arc, heading, turn
from .feathered import fern_frond
from .fields import Field, mix, ramp, shade, vary
from .ground import FALLEN

ROOT, GRASS, TIP, STRAW = (66, 82, 48), (94, 120, 68), (124, 144, 88), (170, 158, 110)


def _blades(canvas: Canvas, rng: Generator, count: int, spread: float, height: float, width: float) -> None:
    """Blades that fan out from a few crowns. Gaps between the crowns hide the card's straight foot."""
    crowns = np.array([-0.85, -0.4, 0, 0.5, 0.9]) + rng.uniform(-0.07, 0.07, 5)
    vigor = np.array([0.58, 0.85, 1, 0.8, 0.5])
    for i in range(count):
        crown, front = rng.choice(5, p=vigor**2 / (vigor**2).sum()), i / count
        lean = rng.normal(9 * crowns[crown], 15)
        length = height * vigor[crown] * (0.3 + 0.8 * rng.random()) * (1.05 - 0.25 * front)
        root = 0.8 * spread * (crowns[crown] + 0.002 * lean + rng.normal(0, 0.015)) - 2j
        blade = arc(root, heading(lean) * length, 1.8 * lean + rng.normal(0, 30), steps=10)
        if np.abs(blade.real).max() > 1.2 * spread + 20:  # one stray blade would shrink the whole tuft
            continue
        dry = 0.75 if rng.random() < 0.08 else 0
        tone = vary(rng, (1, 1, 1), 0.1) * (0.76 + 0.36 * front)
        colors = [
            mix(green, STRAW, dry * share) * tone for green, share in ((ROOT, 0.4), (GRASS, 1), (TIP, 1))
        ]
        canvas.stroke(blade, np.array([0.6, 1, 0.8, 0.15]) * width * rng.uniform(0.6, 1.25), *colors)


def _stem(canvas: Canvas, rng: Generator, root: float, height: float, bend: float, width: float) -> Path:
    stem = arc(root - 2j, heading(36 * root / canvas.width + rng.normal(0, 4)) * height, bend, steps=16)
    canvas.stroke(stem, (width, 0.7 * width), ROOT, GRASS, TIP)
    return stem


def grass(rng: Generator) -> Field:
    canvas = Canvas(512, 256)
    _blades(canvas, rng, 230, 205, 290, 3.6)
    return canvas.sprite()


def meadow(rng: Generator) -> Field:
    canvas = Canvas(512, 256)
    for root in rng.uniform(-175, 175, 16):
        stem = _stem(canvas, rng, root, rng.uniform(160, 260) - 0.2 * abs(root), rng.normal(0, 22), 1.7)
        color, spread = vary(rng, mix(STRAW, TIP, 0.6 * rng.random()), 0.07), rng.choice([6, 8, 15])
        for share in np.linspace(0, 1, 26):
            point, tangent = along(stem, 0.8 + 0.2 * share)
            spikelet = arc(
                point, tangent * turn(rng.uniform(-42, 42)) * spread * (1.2 - 0.6 * share), steps=4
            )
            canvas.stroke(spikelet, (0.7, 0.9, 2.3, 0.7), shade(color, 0.85), shade(color, 1.12))
    _blades(canvas, rng, 180, 200, 230, 3.3)
    return canvas.sprite()


def ferns(rng: Generator) -> Field:
    canvas = Canvas(512, 256)
    fronds = [
        (-8, 265),
        (14, 260),
        (-29, 275),
        (33, 270),
        (-48, 245),
        (50, 235),
        (3, 205),
        (-22, 185),
        (27, 170),
    ]
    for i, (lean, length) in enumerate(fronds):
        rachis = arc(0.5 * lean - 2j, heading(0.8 * lean) * length, 1.3 * lean + 22 * np.sign(lean), steps=20)
        green = vary(rng, mix((74, 94, 56), (112, 134, 76), i / len(fronds)), 0.04)
        fern_frond(canvas, rng, rachis, length * rng.uniform(0.14, 0.18), green, 20)
    return canvas.sprite()


def herbs(rng: Generator) -> Field:
    """Arching stems of seedlings and brambles, with shade between them and some grass at their feet."""
    canvas = Canvas(512, 256)
    count = 17
    for i in range(count):
        root = 170 * (2 * (0.618 * i % 1) - 1)
        height = (250 - 170 * i / count) * rng.uniform(0.65, 1) * (1 - 0.35 * (root / 170) ** 2)
        stem = _stem(canvas, rng, root, height, rng.normal(0.2 * root, 32), 2)
        blade = (blades.BEECH, blades.CHERRY, blades.HAZEL, blades.OAK)[rng.integers(4)]
        green = vary(rng, mix((68, 88, 54), (110, 132, 76), i / count), 0.11)
        size = rng.uniform(26, 46)
        for rank, share in enumerate(np.linspace(1, 0.25, int(height / 17))):
            point, _ = along(stem, share)
            reach = heading((-1) ** rank * rng.normal(min(35 + 22 * rank, 98), 20)) * size
            color = mix(vary(rng, green, 0.09), STRAW, 0.7 * rng.random() ** 12)
            if (point + reach).imag > 10:
                leaf(canvas, rng, blade, point, reach * rng.uniform(0.7, 1.15), color)
    _blades(canvas, rng, 46, 185, 105, 2.6)
    return canvas.sprite()


def reeds(rng: Generator) -> Field:
    canvas = Canvas(256, 256)
    for i, root in enumerate(rng.triangular(-85, 0, 85, 34)):
        green = vary(rng, mix((62, 80, 50), (96, 118, 76), i / 34), 0.08)
        green = mix(green, STRAW, 0.7 * (rng.random() < 0.22))
        stem = arc(
            root - 2j, heading(0.1 * root + rng.normal(0, 3)) * rng.uniform(140, 250), rng.normal(4, 6)
        )
        canvas.stroke(stem, (2.2, 1.1), mix(green, STRAW, 0.4) * 0.7, green, green)
        for share in rng.uniform(0.15, 0.85, 5):
            point, tangent = along(stem, share)
            angle = rng.choice([-1, 1]) * rng.uniform(12, 35)
            blade = arc(point, tangent * turn(angle) * rng.uniform(35, 62), angle * rng.uniform(0.1, 1.8))
            canvas.stroke(blade, (1.3, 2.3, 1.7, 0.4), green, shade(green, 1.15))
        tip, tangent = along(stem, 1)
        for _ in range(12 * (tip.imag > 200)):
            plume = arc(
                tip - tangent * rng.uniform(0, 18), tangent * turn(rng.normal(8, 14)) * 15, 40, steps=4
            )
            canvas.stroke(plume, (0.7, 1.5, 0.5), vary(rng, (112, 98, 76)))
    return canvas.sprite()


def fallen_leaves(rng: Generator) -> Field:
    """Seen from above, to lie on the ground."""
    canvas = Canvas(256, 256)
    for i in range(26):
        if i == 16:
            twig = arc(-70 + 60j, heading(50) * 180, -25, steps=7) + rng.normal(0, 2, 8)
            canvas.stroke(twig, (4.5, 2), (72, 60, 50), (104, 90, 74))
            canvas.stroke(arc(twig[3], heading(95) * 60, -20), (2.6, 1.4), (88, 74, 60))
        center = 128j + heading(137.5 * i) * 104 * np.sqrt(1 - i / 26) * rng.uniform(0.75, 1)
        reach = heading(rng.uniform(0, 360)) * rng.uniform(30, 46)
        blade = (blades.OAK, blades.BEECH, blades.BEECH, blades.CHERRY)[rng.integers(4)]
        leaf(canvas, rng, blade, center - reach / 2, reach, vary(rng, ramp(rng.beta(1.6, 2), *FALLEN), 0.03))
    return canvas.sprite()


def _flower_stems(canvas: Canvas, rng: Generator, count: int, nod: float) -> list[Path]:
    """Leafy stems among grass. Neighbors differ in height, so their flowers do not hide each other."""
    stems = []
    for i, root in enumerate(np.linspace(-66, 66, count)):
        height = 235 - 110 * ((0.6 + 0.618 * i) % 1)
        stems.append(_stem(canvas, rng, root, height, rng.normal(0, 6) + nod * np.cos(2.4 * i), 2.4))
        for side in (-1, 1):
            point, tangent = along(stems[-1], rng.uniform(0.1, 0.5))
            reach = tangent * turn(side * rng.uniform(25, 50)) * rng.uniform(28, 46)
            leaf(canvas, rng, blades.LANCE, point, reach, vary(rng, GRASS))
    _blades(canvas, rng, 60, 80, 145, 2.6)
    return stems


def daisies(rng: Generator) -> Field:
    canvas = Canvas(256, 256)
    whites = ((214, 216, 196), (246, 246, 238), (255, 255, 252))
    for stem in _flower_stems(canvas, rng, 8, 0):
        head, axis = along(stem, 1)
        axis *= turn(rng.uniform(-25, 25))
        flower(
            canvas, rng, head, rng.uniform(11, 15), whites, 15, 0.3, axis=axis, facing=rng.uniform(0.5, 0.95)
        )
    return canvas.sprite()


def buttercups(rng: Generator) -> Field:
    canvas = Canvas(256, 256)
    yellows = ((170, 150, 30), (232, 182, 22), (250, 212, 36), (253, 226, 72))
    for stem in _flower_stems(canvas, rng, 7, 0):
        point, tangent = along(stem, 0.6)
        fork = arc(point, tangent * turn(rng.choice([-30, 30])) * rng.uniform(36, 62))
        canvas.stroke(fork, 1.6, GRASS, TIP)
        for head, axis in (along(fork, 1), along(stem, 1)):
            flower(canvas, rng, head, rng.uniform(7, 10), yellows, axis=axis, facing=rng.uniform(0.55, 1))
    return canvas.sprite()


def bluebells(rng: Generator) -> Field:
    canvas = Canvas(256, 256)
    for stem in _flower_stems(canvas, rng, 7, 36):
        for i, share in enumerate(np.linspace(0.64, 1, 7)):
            point, _ = along(stem, share)
            hang = heading((-1) ** i * rng.uniform(118, 160))
            bell = arc(point + 3 * hang, hang * (26 - 9 * share), steps=8)
            violet = vary(rng, (112, 120, 178), 0.07)
            canvas.stroke(np.array([point, bell[0]]), 1.2, (86, 88, 120))
            canvas.stroke(bell, (3, 7.5, 8, 8, 10.5), shade(violet, 0.7), violet)
            canvas.stroke(bell, (1, 2.5, 2), violet, shade(violet, 1.25))
            for angle in (-65, 0, 65):
                lip = arc(bell[-2], hang * turn(angle) * 8, angle, steps=3)
                canvas.stroke(lip, (4.5, 3.5, 1), violet, shade(violet, 1.3))
    return canvas.sprite()


SPRITES = {
    "cover-grass": grass,
    "cover-meadow": meadow,
    "cover-fern": ferns,
    "cover-herb": herbs,
    "cover-reed": reeds,
    "cover-leaves": fallen_leaves,
    "cover-daisy": daisies,
    "cover-buttercup": buttercups,
    "cover-bluebell": bluebells,
}
