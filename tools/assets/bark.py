"""Tiling bark. Each painter returns the color and the height in texels of about 0.8 m of trunk."""

import numpy as np
from numpy.random import Generator

from .fields import Field, blur, cells, mix, noise, ramp, shade, step, warp

SIZE = 512
Bark = tuple[Field, Field]


def _weathered(rng: Generator, color: Field, height: Field, lichen: float) -> Bark:
    """Darken hollows, add grit, and grow lichen on what stands out."""
    relief = height - blur(height, 2.5)
    crust = step(0.9, 2.2, noise(rng, SIZE, 7, 5, 0.9) + 0.5 * noise(rng, SIZE, 90))
    color = mix(color, (146, 152, 126), lichen * crust * step(-1, 1, height - blur(height, 9)))
    grit = 0.045 * noise(rng, SIZE, 150, rough=1) + 0.03 * noise(rng, SIZE, 6, 3)
    return shade(color, 1 + 0.17 * np.tanh(relief / relief.std() / 1.5) + grit), height


def _jitter(rng: Generator, sway: float, crumble: float) -> tuple[Field, Field]:
    """Offsets that bend borders broadly and break them into angular chips."""
    still = np.zeros((SIZE, SIZE))
    chips = [blur(cells(rng, *counts, still, still).value, 0.8) for counts in ((40, 22), (44, 30))]
    return (
        sway * noise(rng, SIZE, 6, 3, 0.1) + crumble * (1.3 * chips[0] + 0.4 * noise(rng, SIZE, 24, 16)),
        sway * noise(rng, SIZE, 7, 4, 0.1) + crumble * (2 * chips[1] + 0.5 * noise(rng, SIZE, 30, 16)),
    )


def _dashes(rng: Generator, across: int, down: int, rarity: Field | float) -> Field:
    """Short level marks, like lenticels."""
    return step(rarity, rarity + 0.55, noise(rng, SIZE, across, down, 0) + 0.2 * noise(rng, SIZE, 110))


def _moss(tone: Field) -> Field:
    return ramp(tone, (40, 52, 32), (74, 90, 48), (116, 126, 68))


def oak(rng: Generator) -> Bark:
    sway = _jitter(rng, 3, 1.6)
    ridges = cells(rng, 17, 3, *sway)
    splits = cells(rng, 33, 7, *sway)
    blocks = cells(rng, 13, 24, *_jitter(rng, 2, 1.8))
    flakes = cells(rng, 64, 30, *_jitter(rng, 1, 1.1))
    crest = np.tanh(ridges.gap / (6.5 * np.exp(0.35 * noise(rng, SIZE, 14, 5))))
    cracks = step(2, 0, blocks.gap) * step(-0.5, 1.2, noise(rng, SIZE, 24))
    form = crest * (1 - 0.36 * step(3.5, 0, splits.gap) * step(-1.5, 1, noise(rng, SIZE, 14, 6)))
    form *= 1 - 0.35 * cracks
    fibre = warp(noise(rng, SIZE, 90, 16, 0.8), *sway)
    height = 8 * form + crest * (0.7 * blocks.value + 0.55 * flakes.value) + 0.3 * fibre
    tone = 0.9 * form + 0.05 * fibre + 0.09 * crest * (flakes.value + blocks.value)
    color = ramp(tone, (46, 38, 32), (84, 69, 56), (110, 97, 83), (137, 127, 115))
    return _weathered(rng, color, height, 0.5)


def willow(rng: Generator) -> Bark:
    """Two sets of long ridges that lean opposite ways, so they braid."""
    sway, lift = _jitter(rng, 2.5, 1)
    lean = 16 * np.sin(np.arange(SIZE)[:, None] * 4 * np.pi / SIZE + 1.2 * noise(rng, SIZE, 1.5, 1, 0))
    ropes = [np.tanh(cells(rng, 15, 2, sway + side * lean, lift).gap / 7) for side in (-0.6, 0.6)]
    form = np.maximum(ropes[0] * (0.55 + 0.45 * ropes[1]), 0.55 * ropes[1] ** 2)
    fibre = warp(noise(rng, SIZE, 80, 6, 0.7), sway - 0.6 * lean, lift)
    flakes = cells(rng, 56, 14, sway, lift)
    tone = 0.92 * form + 0.075 * fibre + 0.06 * flakes.value
    color = ramp(tone, (50, 42, 34), (90, 77, 62), (118, 106, 89), (142, 133, 117))
    return _weathered(rng, color, 8 * form + 0.45 * fibre + 0.5 * flakes.value, 0.3)


def pine(rng: Generator) -> Bark:
    plates = cells(rng, 11, 4, *_jitter(rng, 2.5, 2.6))
    splits = cells(rng, 15, 11, *_jitter(rng, 2, 1.6))
    flakes = cells(rng, 30, 20, *_jitter(rng, 3, 2.4))
    form = step(-1.5, 6.5 * np.exp(0.4 * noise(rng, SIZE, 9, 5, 0.2)), plates.gap)
    form *= 1 - 0.5 * step(2.2, 0, splits.gap) * step(-0.4, 1, noise(rng, SIZE, 12))
    layers = np.floor(noise(rng, SIZE, 16, 8, 0.35) + 0.6 * flakes.value + plates.gap / 5)
    tone = 0.5 + 0.17 * flakes.value + 0.16 * plates.value + 0.13 * np.sin(2.4 * layers)
    color = ramp(tone, (90, 67, 55), (128, 94, 74), (158, 124, 99))
    color = mix(color, (116, 105, 97), 0.85 * step(-1.2, 1.2, noise(rng, SIZE, 14, 7, 0.8) + plates.value))
    height = form * (5 + 0.5 * layers + 0.5 * flakes.value + 0.6 * splits.value)
    return _weathered(rng, mix((52, 38, 31), color, form), height + 0.15 * noise(rng, SIZE, 90, 50), 0.1)


def fir(rng: Generator) -> Bark:
    scales = cells(rng, 25, 16, *_jitter(rng, 2.5, 1.7))
    chips = cells(rng, 58, 44, *_jitter(rng, 1, 1.2))
    seams = step(2.4, 0, scales.gap) * step(-1.4, 1, noise(rng, SIZE, 26, 14))
    fissures = step(0.22, 0, np.abs(noise(rng, SIZE, 12, 2, 0.55))) * step(-1, 1, noise(rng, SIZE, 8))
    tone = 0.5 + 0.17 * scales.value + 0.2 * scales.drop + 0.11 * chips.value + 0.07 * noise(rng, SIZE, 20, 5)
    color = mix(ramp(tone, (80, 61, 49), (109, 94, 81), (136, 128, 118)), (50, 39, 32), 0.6 * seams)
    height = 2 * scales.drop + 0.9 * scales.value + 0.5 * chips.value - 1.5 * seams - 2 * fissures
    return _weathered(rng, shade(color, 1 - 0.3 * fissures), height, 0.4)


def birch(rng: Generator) -> Bark:
    paper = noise(rng, SIZE, 3, 22, 0.9)
    peels = cells(rng, 3, 15, *_jitter(rng, 1.5, 0.7))
    color = ramp(0.62 + 0.13 * paper + 0.14 * peels.value, (164, 157, 145), (204, 200, 191), (226, 224, 217))
    color = mix(color, (204, 176, 146), 0.5 * step(1, 2.2, noise(rng, SIZE, 3, 12, 0.8)))
    curls = step(1.3, 0, peels.gap) * step(0, 1.2, noise(rng, SIZE, 8))
    lenticels = _dashes(rng, 11, 100, 1.65 + 0.3 * noise(rng, SIZE, 2, 9))
    damage = noise(rng, SIZE, 3, 9, 0.35) + 0.24 * noise(rng, SIZE, 8, 60) + 0.2 * noise(rng, SIZE, 70, 25)
    scars = step(1.45, 1.85, damage)
    crust = noise(rng, SIZE, 70, 30, 0.8)
    color = mix(color, (132, 127, 118), 0.55 * step(0.5, 1.9, damage) + 0.4 * curls)
    color = mix(color, (84, 72, 63), 0.85 * lenticels)
    color = mix(color, shade((56, 52, 48), 1 + 0.3 * crust), scars)
    height = 0.2 * paper + 0.5 * peels.value + 0.8 * lenticels + scars * (0.7 * crust - 1)
    return shade(color, 1 + 0.018 * noise(rng, SIZE, 130, rough=1)), height


def birch_tall(rng: Generator) -> Bark:
    """Four times as tall as wide, so that one view of a trunk seldom holds the same mark twice."""
    size = (4 * SIZE, SIZE)
    rows, columns = np.indices(size)
    paper, zones = noise(rng, size, 2.5, 70, 0.95), noise(rng, size, 0.8, 5, 0.4)
    crust = noise(rng, size, 50, 60, 0.8)
    color = ramp(0.6 + 0.15 * paper - 0.09 * zones, (150, 145, 134), (194, 191, 181), (220, 218, 210))
    color = mix(color, (192, 164, 134), 0.5 * step(1.2, 2.2, noise(rng, size, 2, 44, 0.8)))
    color = mix(color, (132, 142, 108), 0.35 * step(0.4, 2.2, noise(rng, size, 3, 5, 0.95)))
    lenticels = step(1.5, 2.1, noise(rng, size, 8, 380, 0) + 0.35 * zones)
    damage = (
        noise(rng, size, 2.5, 34, 0.4) + 0.5 * zones + 0.3 * noise(rng, size, 7, 240) + 0.16 * crust - 0.5
    )
    for index in range(11):  # a black diamond under a brow, where a branch once was
        row, column, radius = (index + rng.random()) * size[0] / 11, 0.618 * index * SIZE, rng.uniform(16, 52)
        down = ((rows - row + 2 * SIZE) % size[0] - 2 * SIZE) / radius
        aside = np.abs((columns - column + SIZE / 2) % SIZE - SIZE / 2) / radius
        diamond = aside + np.abs(down) * np.where(down > 0, rng.uniform(0.35, 1), 1.3)
        brow = 5 * np.abs(down + 0.8 - 0.55 * aside) + 0.3 * aside
        damage = np.maximum(damage, 2.7 - 1.2 * np.minimum(diamond, brow + 0.3) + 0.22 * (crust + paper))
    scars = step(1.4, 1.75, damage)
    color = mix(color, (120, 116, 108), 0.6 * step(0.4, 1.8, damage))
    color = mix(color, (80, 70, 62), 0.8 * lenticels)
    color = mix(color, shade((52, 49, 46), 1 + 0.3 * crust), scars)
    return color, 0.25 * paper + 0.8 * lenticels + scars * (0.9 * crust - 1)


def oak_old(rng: Generator) -> Bark:
    """Twice as tall as wide, greyer, with moss running down it and crusts of lichen."""
    color, height = oak(rng)
    color, height = np.tile(color, (2, 1, 1)), np.tile(height, (2, 1))
    size = (2 * SIZE, SIZE)
    grain, ridge = noise(rng, size, 150, 300, 1), (height - height.mean()) / height.std()
    color = shade(mix(color, color.mean(-1, keepdims=True), 0.3), 0.94 + 0.06 * noise(rng, size, 3, 3))
    lichen = step(1.4, 2, noise(rng, size, 7, 11, 0.8) + 0.4 * ridge + 0.2 * grain)
    grown = step(0.2, 1.5, noise(rng, size, 2.5, 2, 0.85) + 0.3 * ridge + 0.25 * grain)
    color = mix(mix(color, (146, 154, 134), 0.6 * lichen), _moss(0.35 + 0.13 * (ridge + grain)), 0.8 * grown)
    return color, height * (1 - 0.35 * grown) + grown * (2.5 + 0.25 * grain)


def beech(rng: Generator) -> Bark:
    """Smooth and grey, with fine level wrinkles, streaks of algae and round crusts of lichen."""
    wrinkles, grain = noise(rng, SIZE, 9, 70, 0.7), noise(rng, SIZE, 140, rough=1)
    tone = 0.5 + 0.1 * noise(rng, SIZE, 5, 4, 0.95) + 0.04 * wrinkles + 0.04 * grain
    color = ramp(tone, (84, 82, 76), (124, 122, 114), (160, 158, 148))
    color = mix(color, (92, 104, 74), 0.45 * step(-0.3, 1.9, noise(rng, SIZE, 7, 1.2, 0.85)))
    for lichen, count, rarity in (
        ((166, 170, 156), 7, 1.25),
        ((150, 158, 134), 17, 1.7),
        ((78, 80, 70), 12, 1.8),
    ):
        crust = noise(rng, SIZE, count, 1.2 * count, 0.5) + 0.22 * grain
        color = mix(color, lichen, 0.5 * step(rarity, rarity + 0.25, crust))
    marks = _dashes(rng, 16, 90, 1.95 + 0.4 * noise(rng, SIZE, 2, 6))
    splits = _dashes(rng, 90, 9, 2.3 + 0.4 * noise(rng, SIZE, 4, 2))
    height = 2.2 * noise(rng, SIZE, 5, 2, 0.15) + 0.2 * wrinkles + 0.08 * grain + 0.7 * marks - splits
    return mix(color, (66, 62, 55), 0.5 * np.maximum(marks, splits)), height


def dead(rng: Generator) -> Bark:
    """Wood that has lost most of its bark, and weathered to silver."""
    sway = _jitter(rng, 3, 0.3)
    fibre = warp(noise(rng, SIZE, 70, 2.5, 0.9), *sway)
    checks = step(1.3, 2.1, warp(noise(rng, SIZE, 50, 1.5, 0.4), *sway))
    wood = ramp(
        0.55 + 0.11 * fibre + 0.12 * noise(rng, SIZE, 6, 2), (72, 65, 58), (114, 108, 99), (150, 146, 138)
    )
    color, height = oak(rng)
    left = step(0.55, 0.65, noise(rng, SIZE, 3, 1.2, 0.55) + 0.06 * height - 0.3)
    wood = shade(mix(wood, (48, 41, 35), 0.8 * checks), 1 - 0.9 * blur(left, 4))
    return mix(wood, shade(color, 0.85), left), (0.45 * fibre - 2.5 * checks) * (1 - left) + left * (
        3 + height
    )


def mossy(rng: Generator) -> Bark:
    """Once around a fallen trunk: moss down the middle, its top, and bare, rotten wood at the edges."""
    color, height = oak(rng)
    grain, cushions = noise(rng, SIZE, 170, rough=1), noise(rng, SIZE, 22, rough=0.6)
    aside = np.abs(np.linspace(-1, 1, SIZE))
    fibre = noise(rng, SIZE, 80, 5, 0.9)
    bare = step(0.74, 0.78, aside + 0.012 * fibre)
    color = mix(shade(color, 0.8), ramp(0.5 + 0.2 * fibre, (52, 42, 34), (98, 80, 60), (134, 118, 94)), bare)
    grown = step(-0.25, 0.3, 1.7 - 5 * aside + 0.7 * noise(rng, SIZE, 7, 5, 0.8) + 0.2 * grain) * (1 - bare)
    tone = 0.5 + 0.12 * cushions + 0.13 * grain + 0.1 * noise(rng, SIZE, 5) + 0.02 * (height - height.mean())
    color = mix(color, _moss(tone), grown)
    height = (
        height * (1 - bare) * (1 - 0.7 * grown) + bare * fibre + grown * (6 + 1.3 * cushions + 0.4 * grain)
    )
    return color, height


def cherry(rng: Generator) -> Bark:
    sheen = noise(rng, SIZE, 3, 16, 0.9)
    color = ramp(0.5 + 0.17 * sheen, (70, 49, 42), (101, 70, 58), (122, 96, 83))
    color = mix(color, (118, 108, 103), 0.55 * step(-0.3, 2, noise(rng, SIZE, 3, 7, 0.95)))
    lenticels = _dashes(rng, 9, 62, 1.5 + 0.45 * noise(rng, SIZE, 1, 9))
    bands = step(1.3, 1.7, noise(rng, SIZE, 1.5, 12, 0.7))
    cork = noise(rng, SIZE, 110, 50, 0.8)
    color = mix(color, shade((70, 56, 49), 1 + 0.2 * cork), 0.8 * bands)
    color = mix(color, shade((150, 120, 92), 1 + 0.12 * cork), 0.85 * lenticels)
    height = 0.25 * sheen + lenticels * (1.5 + 0.3 * cork) + bands * (0.6 + 0.5 * cork) + 0.06 * cork
    return _weathered(rng, color, height, 0.2)


def palm(rng: Generator) -> Bark:
    rings = 9
    wander = 0.1 * noise(rng, SIZE, 0.45, 4, 0) + 0.012 * noise(rng, SIZE, 40, 14)
    phase = (np.arange(SIZE)[:, None] / SIZE * rings + 0.5 + wander) % 1
    groove = step(0.13, 0, np.minimum(phase, 1 - phase))
    scar = step(0.45, 0.25, phase) * step(0, 0.1, phase)
    fibre = noise(rng, SIZE, 100, 12, 0.8)
    cracks = step(1.4, 2.2, noise(rng, SIZE, 60, 7, 0.3))
    tone = 0.4 + 0.3 * scar + 0.08 * fibre * (1 - 0.6 * scar) + 0.11 * noise(rng, SIZE, 4, 9, 0.8)
    color = mix(ramp(tone, (98, 83, 66), (135, 123, 106), (166, 158, 143)), (66, 54, 44), 0.65 * groove)
    height = 1.6 * scar - 2.5 * groove + 0.28 * fibre - 1.4 * cracks
    return _weathered(rng, shade(color, 1 - 0.3 * cracks), height, 0.3)


def plain(rng: Generator) -> Bark:
    streaks = noise(rng, 256, 24, 3, 0.85) + 0.3 * noise(rng, 256, 60, rough=1)
    return shade((232, 232, 232), 1 + 0.036 * streaks), 0.35 * streaks


BARKS = {
    f"bark-{paint.__name__}".replace("_", "-"): paint
    for paint in (oak, oak_old, birch, birch_tall, beech, pine, fir, willow, cherry, palm, plain, dead, mossy)
}
