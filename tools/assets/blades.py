"""Single leaves and flowers, painted onto a canvas."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import ndimage
from scipy.interpolate import PchipInterpolator

from .canvas import Canvas, Shader, heading
from .fields import Color, Field, mix, ramp, shade, step


@dataclass(frozen=True)
class Blade:
    """A leaf's shape, in lengths of the leaf."""

    outline: tuple[float, ...]  # half widths, evenly spaced from base to tip
    veins: float = 7  # pairs of side veins
    sweep: float = 0.9  # how far veins, lobes and teeth lean toward the tip
    lobes: float = 0  # share of the width cut away between veins
    teeth: float = 0  # depth of the serration

    @property
    def spread(self) -> float:
        """How far a curled leaf can reach to each side."""
        return max(self.outline) * 1.1 + 0.08


OAK = Blade((0.03, 0.15, 0.22, 0.29, 0.35, 0.36, 0.31, 0.2, 0), veins=4.7, sweep=0.5, lobes=0.55)
BIRCH = Blade((0, 0.33, 0.39, 0.33, 0.24, 0.14, 0.06, 0), veins=7, teeth=0.05)
CHERRY = Blade((0, 0.17, 0.245, 0.27, 0.255, 0.19, 0.07, 0), veins=9, teeth=0.016)
LANCE = Blade((0, 0.065, 0.088, 0.08, 0.06, 0.03, 0), veins=13, sweep=1.6)
OVATE = Blade((0, 0.25, 0.35, 0.375, 0.35, 0.29, 0.2, 0.085, 0), veins=7, teeth=0.008)
BEECH = Blade((0, 0.19, 0.29, 0.325, 0.31, 0.24, 0.12, 0), veins=8, teeth=0.008)
HAZEL = Blade((0.06, 0.3, 0.39, 0.42, 0.41, 0.34, 0.17, 0), veins=7, teeth=0.035)
OBOVATE = Blade((0, 0.1, 0.18, 0.245, 0.27, 0.25, 0.16, 0), veins=8)
BOX = Blade((0, 0.22, 0.29, 0.3, 0.28, 0.21, 0), veins=0.1)
LEAFLET = Blade((0, 0.06, 0.13, 0.19, 0.2, 0.13, 0), veins=9, teeth=0.016)


def leaf(
    canvas: Canvas,
    rng: Generator,
    blade: Blade,
    base: complex,
    reach: complex,
    color: Color,
    roll: float = 1,
    shadow: float = 0.3,
) -> None:
    canvas.stamp(base, reach, blade.spread, leaf_shader(rng, blade, color, roll), shadow)


def leaf_shader(rng: Generator, blade: Blade, color: Color, roll: float = 1) -> Shader:
    """One veined leaf. `roll` from 0 to 1 is how far it may twist and curl out of the card's plane."""
    facing = 1 - 0.6 * roll * rng.random() ** 2
    widths = facing * (1 + roll * rng.uniform(-0.15, 0.1, 2))
    curl, fold = roll * rng.uniform(-0.2, 0.2), rng.choice([-1, 1]) * rng.uniform(0.03, 0.09)
    stagger, gloss = rng.random(2), rng.uniform(0, 0.2) * roll
    blotches = rng.standard_normal((32, 32))
    outline = PchipInterpolator(np.linspace(0, 1, len(blade.outline)), blade.outline)
    # Veins are paler and yellower, but a grey leaf must stay neutral for tinting.
    vein_color = shade(color, 1.12) + np.ptp(color) * np.array([0.22, 0.15, 0.1])

    def shader(u: Field, across: Field) -> tuple[NDArray[np.bool_], Field]:
        across = across - curl * u * (u - 0.4)
        side = (across > 0).astype(int)
        v = np.abs(across) / widths[side]
        rank = (u - blade.sweep * v * (1 + 0.5 * v)) * blade.veins + stagger[side]
        off_vein = np.abs(np.sin(np.pi * rank))
        edge = outline(u.clip(0, 1))
        if blade.lobes:
            # A lobe's length is set where its vein ends, which keeps its tip round.
            vein_end = (np.round(rank) - stagger[side]) / blade.veins + 0.3 * blade.sweep
            edge = np.minimum(outline(vein_end.clip(0, 0.94)), 0.62 * np.sqrt((1 - u).clip(0, 1)))
            edge *= step(-0.05, 0.12, u)
        edge *= 1 - blade.lobes * (1 - np.abs(np.cos(np.pi * rank)) ** 0.6) * step(1.05, 0.85, u)
        edge -= blade.teeth * (-2.5 * rank % 1) * step(0, 0.08, edge)
        mottle = sum(
            ndimage.map_coordinates(blotches, [u * scale, across * scale], order=1, mode="grid-wrap") * gain
            for scale, gain in ((3, 0.07), (14, 0.025), (70, 0.025))
        )
        crease = fold * np.sign(across) * (1.3 - v / max(blade.outline))
        paint = shade(color, 0.9 + 0.1 * u + crease + mottle + 0.07 * np.sqrt(off_vein))
        paint = mix(paint, vein_color, 0.5 * step(0.15, 0.02, off_vein) * (1 - v))
        paint = mix(paint, vein_color, 0.85 * step(0.019 - 0.012 * u.clip(0, 1), 0.003, v))
        waxy = gloss * step(0, 0.08, crease + mottle)
        return (v < edge) & (u > 0) & (u < 1), mix(paint, (1.35 * np.max(color),) * 3, waxy)

    return shader


def flower(
    canvas: Canvas,
    rng: Generator,
    center: complex,
    radius: float,
    colors: tuple[Color, ...],
    petals: int = 5,
    eye: float = 0.1,
    notch: float = 0,
    axis: complex = 1j,
    facing: float = 1,
) -> None:
    """An open flower, foreshortened by `facing` along `axis`. Colors run from its heart to its rim."""
    spin, tones = rng.random(), rng.uniform(0.94, 1.02, petals)

    def shader(u: Field, v: Field) -> tuple[NDArray[np.bool_], Field]:
        place = 2 * ((u - 0.5) / facing + 1j * v)
        distance = np.abs(place)
        rank = np.angle(place) / (2 * np.pi) * petals + spin
        off_middle = np.abs(rank % 1 * 2 - 1)
        rim = 0.42 + 0.58 * np.sqrt(1 - off_middle**2.4) - notch * step(0.2, 0, off_middle)
        tone = tones[np.floor(rank).astype(int) % petals] - 0.1 * off_middle**6
        paint = shade(ramp(distance, *colors), tone)
        pollen = ramp(distance / eye, (244, 204, 60), (232, 180, 36), (196, 140, 26))
        return distance < rim, mix(paint, pollen, 1.0 * (distance < eye))

    canvas.stamp(center - axis * radius, 2 * axis * radius, 0.52, shader, 0.14)


def cherry_flower(canvas: Canvas, rng: Generator, center: complex, radius: float, flush: float) -> None:
    """`flush` runs from 0, nearly white, to 1, pink."""
    petal = mix((252, 242, 242), (240, 198, 210), flush)
    colors = (
        (196, 104, 126),
        mix(petal, (226, 128, 160), 0.6),
        mix(petal, (240, 180, 200), 0.3),
        petal,
        petal,
    )
    axis, facing = heading(rng.uniform(0, 360)), 1 - 0.5 * rng.random() ** 2
    flower(canvas, rng, center, radius, colors, eye=0.07, notch=0.13, axis=axis, facing=facing)
