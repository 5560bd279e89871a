"""Needle sprays and fronds: many narrow things along an axis."""

from functools import partial

import numpy as np
from numpy.random import Generator

from .canvas import Canvas, Painter, Path, along, arc, heading, length_of, turn
from .fields import Color, Field, mix, shade, vary
from .twigs import Layout, nodes, twigs


def _needle(
    canvas: Canvas, rng: Generator, foot: complex, shoot: complex, angle: float, width: float, color: Color
) -> None:
    """A needle as long as `shoot`, somewhere on a cone around it, seen from the side."""
    cone, around = np.radians(angle), rng.uniform(0, 2 * np.pi)
    reach = shoot * complex(np.cos(cone), np.sin(cone) * np.sin(around))
    ink = vary(rng, color, 0.07)
    canvas.stroke(foot + reach * np.array([0, 0.6, 1]), (width, width, 0.4 * width), ink * 0.76, ink * 1.24)


def pine(rng: Generator, apart: float = 112) -> Field:
    """Twigs that end in open tufts of long needles. Dense brushes would read as leaves from afar."""
    canvas = Canvas(512, 512)
    layout = Layout((0.1, 0.6, 1, 1, 1, 0.8, 0.3), apart, (80, 40), 62, 38, 6)
    for clump in twigs(canvas, rng, layout, (92, 70, 52)):
        for path in clump:
            green = vary(rng, mix((60, 74, 52), (104, 116, 76), rng.random()), 0.04)
            for point, tangent, rank in nodes([path], 0.8, rng.uniform(30, 58))[::-1]:
                shoot, angle = tangent * rng.uniform(52, 96), rng.uniform(6, 56) + 0.45 * rank
                if point.imag > 56:  # or the picture's edge would cut it
                    _needle(canvas, rng, point, shoot, angle, 2.3, shade(green, 1.2 - 0.004 * rank))
    return canvas.sprite()


def _shoots(rng: Generator, axis: Path, reach: float, pitch: float) -> list[Path]:
    """Shoots of uneven length, up to `reach`, swept forward on both sides of an axis."""
    whole, shoots = length_of(axis), []
    for i, distance in enumerate(np.arange(1.2 * pitch, whole - pitch, pitch)):
        point, tangent = along(axis, (distance + rng.uniform(-0.4, 0.4) * pitch) / whole)
        angle = (-1) ** i * rng.uniform(34, 54)
        length = min(reach, 8 + 0.55 * (whole - distance), 0.5 * reach + distance) * rng.uniform(0.5, 1.1)
        shoots.append(arc(point, tangent * turn(angle) * length, -angle * rng.uniform(-0.1, 0.7), steps=6))
    return shoots


def fir(rng: Generator) -> Field:
    """A pointed, ragged bough of slim shoots, furred with short needles and paler at the tips."""
    canvas = Canvas(256, 512)
    leader = arc(-2j, 500j, rng.uniform(-12, 12))
    canvas.stroke(leader, (4.5, 1.5), (74, 60, 44))
    sides = _shoots(rng, leader, 200, 37)
    for side in [leader[2:], *(sides[index] for index in rng.permutation(len(sides)))]:
        light = rng.uniform(0.78, 1.2)
        for shoot in [*_shoots(rng, side, 32, 8), side]:
            canvas.stroke(shoot, (3.4, 2.4), shade((62, 70, 50), light))
            fresh = rng.uniform(6, 30)
            for point, tangent, rank in nodes([shoot], 0.8, 500)[::-1]:
                green = mix((70, 88, 60), (112, 128, 80), max(0, 1 - 0.8 * rank / fresh)) * light
                _needle(canvas, rng, point, tangent * rng.uniform(7, 10), rng.uniform(35, 70), 1.3, green)
    return canvas.sprite()


def palm(rng: Generator) -> Field:
    canvas = Canvas(512, 1024)
    for rank in np.linspace(0, 1, 46):
        for side in (-1, 1):
            length = np.interp(rank, (0, 0.12, 0.4, 0.8, 1), (190, 265, 290, 235, 90)) * rng.uniform(
                0.9, 1.05
            )
            angle = side * (np.interp(rank, (0, 0.5, 0.85, 1), (66, 60, 46, 8)) + rng.normal(0, 2.6))
            base = 1j * (135 + 805 * rank + rng.uniform(-3, 3))
            leaflet = arc(base, 1j * turn(angle) * length, side * rng.uniform(-12, 6))
            green = vary(rng, (82, 112, 52), 0.07)
            tip = mix(green, (164, 146, 76), rng.random() ** 2)
            widths = np.array([6, 12, 13, 11, 7, 0.8]) * rng.uniform(0.75, 1.1) * (1 - 0.2 * rank)
            canvas.stroke(leaflet, widths, *(shade(color, 0.84) for color in (green, green, green, tip)))
            half = (
                leaflet
                + np.interp(np.linspace(0, 5, len(leaflet)), range(6), widths) / 4 * turn(angle) * side
            )
            canvas.stroke(half, widths / 2, *(shade(color, 1.1) for color in (green, green, green, tip)))
            canvas.stroke(leaflet, (1.1, 0.4), (150, 164, 72), shade(tip, 1.2))
    rachis = arc(-2j, 950j, steps=48)
    canvas.stroke(rachis, (15, 9, 7.5, 6, 4.5, 3, 1.5), (122, 112, 56), (122, 138, 56), (112, 138, 54))
    canvas.stroke(rachis, (7, 4, 3, 2.5, 2, 1, 0.5), (152, 142, 74), (162, 170, 78), (146, 166, 72))
    return canvas.sprite()


def fern_frond(canvas: Canvas, rng: Generator, rachis: Path, span: float, green: Color, pairs: int) -> None:
    """A twice-pinnate frond whose longest pinnae are `span` long."""
    pitch = 0.86 * length_of(rachis) / pairs
    for i, rank in enumerate(np.linspace(0, 1, 2 * pairs)):
        side = (-1) ** i
        point, tangent = along(rachis, 0.14 + 0.85 * (1.35 * rank - 0.35 * rank**2))
        length = span * np.interp(rank, (0, 0.2, 0.45, 0.75, 1), (0.6, 1, 0.86, 0.42, 0.04))
        length *= rng.uniform(0.8, 1.08)
        pinna = arc(
            point,
            tangent * turn(side * (rng.normal(84, 3.5) - 24 * rank)) * length,
            -side * rng.uniform(2, 38),
        )
        color = vary(rng, shade(green, 0.92 + 0.22 * rank), 0.055)
        color = mix(color, (132, 112, 62), 0.7 * rng.random() ** 14)  # here and there one has withered
        size = min(pitch * (0.76 - 0.4 * rank), 0.4 * length)
        for share in np.linspace(0.04, 0.97, max(3, int(length / (0.42 * size)))):
            foot, direction = along(pinna, share)
            for angle in (-66, 66):
                pinnule = arc(
                    foot, direction * turn(angle) * size * (1.03 - share**1.8 * 0.85), -angle / 4, 4
                )
                ink = vary(rng, color, 0.035)
                canvas.stroke(pinnule, size * np.array([0.36, 0.36, 0.3, 0.1]), ink * 0.84, ink * 1.14)
        canvas.stroke(pinna, (span / 90, 0.5), shade(color, 1.25))
    canvas.stroke(rachis, (span / 28, span / 45, 0.7), (96, 78, 42), shade(green, 1.15), shade(green, 1.3))


def fern(rng: Generator, pairs: tuple[int, int] = (17, 22)) -> Field:
    canvas = Canvas(256, 512)
    lean = rng.uniform(-7, 7)
    rachis = arc(-1j, heading(lean) * 508, -4.5 * lean, steps=24)
    fern_frond(canvas, rng, rachis, 116, vary(rng, (108, 128, 76), 0.05), int(rng.integers(*pairs)))
    return canvas.sprite()


SPRITES: dict[str, Painter] = {
    "needles-pine": partial(pine, apart=88),
    "needles-fir": fir,
    "frond-palm": palm,
    "frond-fern": partial(fern, pairs=(25, 26)),
}
SHEETS: dict[str, Painter] = {"sprays-pine-2x2": pine, "sprays-fir-2x2": fir, "fronds-fern-2x2": fern}
