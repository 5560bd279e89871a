"""Tiling ground seen from above, about 2.5 m a tile (rock: 8 m), and the other opaque tiles."""

import numpy as np
from numpy.random import Generator

from . import blades
from .canvas import Path, arc
from .fields import Color, Field, blur, cells, mix, noise, ramp, shade, step, vary, warp
from .relief import Relief

SIZE = 1024
FALLEN = ((68, 56, 44), (96, 77, 56), (116, 94, 66), (128, 111, 82), (150, 135, 106))
"""The browns of dead leaves, from sodden to dry."""


def _directions(rng: Generator, count: int) -> Path:
    return np.exp(2j * np.pi * rng.random(count))


def _at(field: Field, places: Path) -> Field:
    return field[places.imag.astype(int) % len(field), places.real.astype(int) % len(field)]


def _evened(color: Field) -> Field:
    """Remove the broad patches that would give the repeat away."""
    broad = np.dstack([blur(channel, len(color) / 16) for channel in color.transpose(2, 0, 1)])
    return color * color.mean((0, 1)) / broad


def _soil(rng: Generator, color: Color, size: int = SIZE) -> Relief:
    grit = noise(rng, size, size / 5, rough=1)
    return Relief(shade(color, 1 + 0.12 * grit), 0.4 * grit)


def _strew_leaves(ground: Relief, rng: Generator, count: int, level: float, light: float) -> None:
    places = ground.places(rng, count)
    for place, direction in zip(places, _directions(rng, count), strict=True):
        blade = (blades.OAK, blades.BEECH, blades.BEECH, blades.BIRCH, blades.CHERRY)[rng.integers(5)]
        brown = vary(rng, shade(ramp(rng.beta(1.6, 2), *FALLEN), light), 0.04)
        reach = direction * rng.uniform(24, 46) * (0.7 if blade is blades.BIRCH else 1)
        ground.leaf(rng, place, reach, blades.leaf_shader(rng, blade, brown), level + rng.uniform(0, 4))


def _strew_sticks(ground: Relief, rng: Generator, count: int, level: float, length: float) -> None:
    for place, direction in zip(ground.places(rng, count), _directions(rng, count), strict=True):
        size, color = rng.uniform(0.3, 1), vary(rng, (98, 86, 72), 0.16)
        stick = arc(place, direction * length * size, rng.normal(0, 30), steps=6) + rng.normal(0, 1.5, 7)
        ground.stick(stick, 0.9 + length / 80 * size, color, level)
        fork = arc(stick[3], direction * np.exp(0.7j * rng.choice([-1, 1])) * 0.35 * length * size, 20, 3)
        ground.stick(fork, 1.3, color, level)


def litter(rng: Generator) -> tuple[Field, Field]:
    ground = _soil(rng, (52, 44, 35))
    needles = ground.places(rng, 9000)
    browns = ramp(rng.random(len(needles)), *FALLEN) * 0.7
    ground.strands(rng, needles, 14 * _directions(rng, len(needles)), browns, 1.5)
    for count, level, light in ((2300, 2, 0.82), (1700, 6, 1), (900, 10, 1.2)):
        _strew_leaves(ground, rng, count, level, light)
        _strew_sticks(ground, rng, 22, level + 5, 170)
    color, height = ground.occluded(7, 0.48)
    return _evened(color), 0.55 * height


def path(rng: Generator) -> tuple[Field, Field]:
    lumps, grit = noise(rng, SIZE, 12, rough=0.6), noise(rng, SIZE, 260, rough=1)
    damp = noise(rng, SIZE, 9, rough=0.95)
    earth = ramp(0.5 + 0.11 * damp + 0.06 * lumps, (84, 68, 53), (122, 102, 80), (150, 132, 108))
    ground = Relief(shade(earth, 1 + 0.04 * grit), 1.5 * lumps + 0.16 * grit)
    gravel = step(-0.8, 1.6, noise(rng, SIZE, 7, rough=0.6))
    for count, radii, dust in ((9000, (1.2, 3), 0.5), (1300, (3, 6.5), 0.4), (90, (7, 16), 0.3)):
        for place in ground.places(rng, count, 0.1 + 0.9 * gravel):
            color = mix(vary(rng, (138, 131, 120), 0.16), (124, 104, 82), dust + rng.uniform(-0.3, 0.3))
            ground.stone(rng, place, rng.uniform(*radii), color)
    _strew_sticks(ground, rng, 26, 2, 60)
    _strew_leaves(ground, rng, 55, 1, 0.9)
    color, height = ground.occluded(5, 0.32)
    return _evened(color), height


def rock(rng: Generator) -> tuple[Field, Field]:
    """Weathered granite: tilted facets at three sizes, a few open joints, and crusts of lichen."""
    height, tone, joints = np.zeros((3, SIZE, SIZE))
    for across, down, depth, open_above in ((4, 6, 26, -0.3), (11, 17, 10, 0.6), (34, 46, 3, 1.3)):
        facets = cells(rng, across, down, *(40 / across * noise(rng, SIZE, across, rough=0.5) for _ in "xy"))
        slope = facets.drop * np.sin(9 * facets.value) + 0.4 * facets.value
        height += depth * blur(slope, 1.3)
        tone += facets.value * depth**0.3
        gaping = step(open_above, open_above + 1.2, noise(rng, SIZE, 2 * across))
        joints = np.maximum(joints, step(1 + depth / 11, 0, facets.gap) * gaping)
    grain = noise(rng, SIZE, 240, rough=1)
    height += 1.6 * noise(rng, SIZE, 22, rough=0.7) + 0.16 * grain - 3 * joints
    tone = 0.5 + 0.03 * tone + 0.08 * noise(rng, SIZE, 12, rough=1) + 0.05 * noise(rng, SIZE, 30, 5, 0.8)
    color = ramp(tone + 0.055 * grain, (84, 83, 79), (134, 132, 124), (176, 172, 162))
    color = mix(color, (130, 112, 88), 0.35 * step(0.3, 2, noise(rng, SIZE, 8, rough=0.9)))
    for lichen, count, rarity in (
        ((164, 168, 148), 30, 1.3),
        ((104, 104, 94), 70, 1.5),
        ((138, 142, 92), 20, 1.7),
    ):
        crust = noise(rng, SIZE, count, rough=0.8) + 0.45 * noise(rng, SIZE, 6) + 0.25 * grain
        color = mix(color, lichen, 0.6 * step(rarity, rarity + 0.35, crust))
    color, height = Relief(mix(color, (44, 44, 36), 0.7 * joints), height).occluded(9, 0.28)
    return _evened(color), height


def grass(rng: Generator) -> Field:
    """Tufts of live blades over a thatch of dead ones."""
    ground = _soil(rng, (50, 48, 34))
    lush, dry = noise(rng, SIZE, 16), noise(rng, SIZE, 11, rough=0.7)
    comb = noise(rng, SIZE, 12, rough=0.2) + 1j * noise(rng, SIZE, 12, rough=0.2)
    for light, tufts, straw in ((0.7, 3000, 0.6), (0.85, 4200, 0.08), (1, 3400, 0.04), (1.12, 1800, 0.05)):
        crowns = ground.places(rng, tufts, step(-2.4, 0.6, lush)).repeat(12)
        count = len(crowns)
        lean = _directions(rng, count) + 0.45 * (_at(comb.real, crowns) + 1j * _at(comb.imag, crowns))
        reaches = lean * rng.uniform(8, 22, count)
        age = 0.45 + 0.1 * _at(dry, crowns) + rng.normal(0, 0.14, count // 12).repeat(12)
        colors = ramp(age + rng.normal(0, 0.12, count), (66, 94, 52), (98, 122, 62), (136, 146, 80))
        colors[rng.random(count) < straw] = (156, 144, 100)
        for side in (0, 0.8j):  # twice, side by side, for a blade that is wider near its root
            roots = crowns + 0.15 * reaches + side * lean / np.abs(lean)
            ground.strands(rng, roots, reaches * (1 - 0.3 * abs(side)), colors * light, 6 * light)
    return _evened(ground.occluded(6, 0.4)[0])


def moss(rng: Generator) -> Field:
    """Cushions of tiny shoots, yellower on top."""
    size = 512
    ground = _soil(rng, (46, 46, 30), size)
    cushions = noise(rng, size, 20, rough=0.45)
    patches = noise(rng, size, 9, rough=0.8)
    shoots = ground.places(rng, 60000, step(-2.4, -0.4, cushions)).repeat(3)
    tone = 0.48 + 0.1 * _at(cushions + patches, shoots) + rng.normal(0, 0.13, len(shoots) // 3).repeat(3)
    colors = ramp(tone, (46, 64, 36), (80, 102, 46), (128, 138, 64))
    ground.strands(rng, shoots, 2.2 * _directions(rng, len(shoots)), colors, 1.5)
    needles = ground.places(rng, 420)
    ground.strands(rng, needles, 8 * _directions(rng, 420), ramp(rng.random(420), *FALLEN), 1.5)
    ground.height += 1.2 * cushions
    return _evened(ground.occluded(7, 0.35)[0])


def sand(rng: Generator) -> Field:
    size = 256
    ripples = np.sin(2 * np.pi * np.add.outer(np.arange(size) * 13, np.arange(size) * 4) / size)
    ripples = warp(ripples, 0, 5 * noise(rng, size, 5, rough=0.1)) * step(-2, 1.5, noise(rng, size, 7))
    grains = rng.standard_normal((size, size))
    color = ramp(
        0.5 + 0.09 * ripples + 0.07 * noise(rng, size, 18, rough=1), (176, 154, 116), (222, 206, 170)
    )
    return shade(color, 1 + 0.026 * grains - 0.16 * (grains < -2.6))


def clouds(rng: Generator) -> Field:
    """Three independent noises, each remapped by rank to a bell that spans the range around a mean of 0.5."""
    fields = np.stack([noise(rng, 256, 3, rough=0.45).ravel() for _ in range(3)], axis=-1)
    rank = fields.argsort(0).argsort(0) / (len(fields) - 1)
    return 255 * (0.5 + np.arcsin(2 * rank - 1) / np.pi).reshape(256, 256, 3)


def wood(rng: Generator) -> Field:
    """Noise warped by noise, through a cosine palette."""
    size = 512
    drift = warp(
        noise(rng, size, 1.5, 1, 0), 14 * noise(rng, size, 2, rough=0), 14 * noise(rng, size, 2, rough=0)
    )
    shift = 26 * drift
    rings = 4 * np.arange(size) / size + shift / 128 + 0.2 * warp(noise(rng, size, 9, 0.3, 0.5), shift, 0)
    pores = warp(noise(rng, size, 120, 6, 0.7), shift, 0)
    phases = 2 * np.pi * (rings[..., None] + np.array([0, 0.025, 0.05]))
    color = np.array([178, 134, 102]) + np.array([36, 44, 44]) * np.cos(phases) + 11 * np.cos(5 * phases)
    return shade(color, 1 + 0.035 * pores)


RELIEFS = {"ground-litter": litter, "ground-path": path, "ground-rock": rock}
TILES = {"ground-grass": grass, "ground-moss": moss, "ground-sand": sand, "noise": clouds, "wood": wood}
