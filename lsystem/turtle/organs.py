"""Places leaves, flowers and fruit.

A module with `count: 3` is repeated three times, and each copy gets a key of its own, from which it draws
its size, tilt, place along the last step, and color. So no organ's look depends on any other's.
"""

import numpy as np

from .. import chance
from ..arrays import Complexes, Floats, Ints, Keys
from ..settings.look import Organ
from ..skeleton import Organs
from . import quaternions
from .commands import Commands
from .path import Path, rows

_SALTS = chance.salts("organ", 3)


def place_organs(symbol: str, organ: Organ, at: Ints, commands: Commands, path: Path) -> tuple[Organs, Ints]:
    """All trees' organs for the modules `at`, and the module of each."""
    size = commands.parameter(at, np.ones(len(at))) * commands.trait("scale", at)
    size *= commands.traits.drawn(f"size of {symbol}", organ.size)[commands.tree_of(at)]
    shown = size > 0
    at, size = at[shown], size[shown].repeat(organ.count)
    keys = (chance.mix(commands.word.keys_at(at))[:, None] + chance.places(organ.count)).ravel()
    rank, stretch, back, tilt, tilt_toward, roll, *tint = _draws(keys)

    orientation = path.orientations.before(at).repeat(organ.count, axis=1).astype(np.complex64)
    if organ.facing == "upright":
        spin = np.exp(1j * np.pi * roll)
        orientation = np.array([spin, np.zeros_like(spin)])
    if organ.scatter:
        orientation = quaternions.multiply(orientation, _scattered(organ.scatter, tilt, tilt_toward, roll))
    at = at.repeat(organ.count)
    point = path.standing(at, back * organ.trail if organ.trail else None)
    organs = Organs(
        variant=0,
        position=rows(point[:3]),
        frame=rows(quaternions.frames(orientation)),
        size=(size * (1 + organ.vary * (2 * stretch - 1))).astype(np.float32),
        color=rows(_colors(organ, tint)),
        distance=point[3].astype(np.float32),
        rank=rank,
    )
    return organs, at


def _draws(keys: Keys) -> Floats:
    """(9, n) numbers in [0, 1). An organ needs no more than 21 bits for each, so one hash gives three."""
    bits = chance.mix(_SALTS[:, None] ^ keys).view(np.int64)
    thirds = np.empty((3, 3, len(keys)), np.int32)
    for third in range(3):
        thirds[:, third] = bits >> (21 * third)
    thirds &= 2**21 - 1
    draws = thirds.reshape(9, -1).astype(np.float32)
    draws *= np.float32(2**-21)
    return draws


def _scattered(degrees: float, tilt: Floats, toward: Floats, roll: Floats) -> Complexes:
    """Tilts spread evenly over a cone, each with a roll, both of at most `degrees`."""
    most = degrees * np.pi / 360
    half_tilt, half_roll, bearing = most * np.sqrt(tilt), most * (2 * roll - 1), 2 * np.pi * toward
    cosine, sine = np.cos(half_tilt), np.sin(half_tilt)
    rotation = np.empty((2, len(tilt)), np.complex64)
    rotation.real[0], rotation.imag[0] = cosine * np.cos(half_roll), cosine * np.sin(half_roll)
    rotation.real[1], rotation.imag[1] = sine * np.cos(bearing), sine * np.sin(bearing)
    return rotation


def _colors(organ: Organ, draws: list[Floats]) -> Floats:
    """(3, n) sRGB: the organ's color, times a tint drawn in HSV."""
    color = np.array(organ.color or (1, 1, 1), np.float32)[:, None]
    if organ.tint is None:
        return color.repeat(len(draws[0]), axis=1)
    spans = (organ.tint.hue, organ.tint.saturation, organ.tint.value)
    hue, saturation, value = map(chance.between, spans, draws)
    sector = np.array([[5], [3], [1]], np.float32) + 6 * hue
    sector -= 6 * np.floor(sector / 6)
    return color * value * (1 - saturation * np.minimum(sector, 4 - sector).clip(0, 1))
