"""The turtle's step, angle, width and color at every module: segmented scans along the branches.

A command that changes a value combines with the one before it. One that sets it starts a new scan:

    word      !(4)  !   [  !(1)  !   ]  !         a bare ! multiplies by 0.7
    parent     -1   0       -1   2      1
    width       4  2.8       1  0.7    1.96
"""

from collections.abc import Callable

import numpy as np

from ..arrays import Array, Floats, Ints, Mask, accumulate, where
from ..grammar.symbols import Action
from .commands import Commands

NARROWING = 0.7
"""What a bare `!` multiplies the width by, in a species whose width coefficient is 1."""
BARE_FACTOR = 0.5
"""What the commands that scale multiply or divide by, when they have no parameter."""
_SCALING = (Action.SET_SCALE, Action.MULTIPLY_SCALE, Action.DIVIDE_SCALE)


def step_lengths(commands: Commands, at: Ints) -> Floats:
    if commands.given(at).all():
        return commands.parameter(at, np.empty(len(at))) * _scales(commands, at)
    changing = _changing(commands, "length_coefficient", Action.STRETCH)
    changes = where(changing)
    factor = commands.parameter(changes, commands.trait("length_coefficient", changes))
    stretch = _state(commands, changing, factor, np.zeros(len(changes), bool), np.multiply, at)
    return commands.parameter(at, commands.trait("length", at) * stretch) * _scales(commands, at)


def widths(commands: Commands, at: Ints) -> Floats:
    changing = _changing(commands, "width_coefficient", Action.WIDTH, Action.RADIUS, Action.SCALE_WIDTH)
    changes = where(changing)
    action = commands.action[changes]
    factor = commands.trait("width_coefficient", changes)
    factor[(factor == 1) & (action == Action.WIDTH)] = NARROWING
    factor[action == Action.RADIUS], factor[action == Action.SCALE_WIDTH] = 1, BARE_FACTOR
    factor = commands.parameter(changes, factor)
    sets = commands.given(changes) & (action != Action.SCALE_WIDTH)
    factor[sets] *= 1 + (action[sets] == Action.RADIUS)
    factor[sets] /= commands.trait("width", changes[sets])
    width = commands.trait("width", at) * _state(commands, changing, factor, sets, np.multiply, at)
    return np.abs(width * _scales(commands, at))


def turn_angles(commands: Commands, at: Ints) -> Floats:
    """In degrees, about each turn's own axis."""
    kinds = commands.word.kinds.take(at)
    around = commands.alphabet.turns_around.take(kinds)
    default = commands.trait("angle", at)
    if commands.uses(Action.SCALE_ANGLE):
        changing = commands.doing(Action.SCALE_ANGLE)
        factor = commands.parameter(where(changing), np.full(changing.sum(), BARE_FACTOR))
        default *= _state(commands, changing, factor, np.zeros(len(factor), bool), np.multiply, at)
    degrees = commands.parameter(at, np.where(around, 180.0, default))
    if commands.uses(Action.MIRROR):
        changing = commands.doing(Action.MIRROR)
        flips = np.full(changing.sum(), -1.0)
        sign = _state(commands, changing, flips, np.zeros(len(flips), bool), np.multiply, at)
        is_pitch = commands.alphabet.axis[0, kinds] != 0
        degrees *= np.where(around | is_pitch, 1, sign)
    return degrees


def _scales(commands: Commands, at: Ints) -> Floats:
    """The species' `scale`, times the one that commands have set."""
    scale = commands.trait("scale", at)
    if not commands.uses(*_SCALING):
        return scale
    changing = commands.doing(*_SCALING)
    changes = where(changing)
    sets = commands.action[changes] == Action.SET_SCALE
    factor = commands.parameter(changes, np.where(sets, 1, BARE_FACTOR))
    factor[commands.action[changes] == Action.DIVIDE_SCALE] **= -1
    return scale * _state(commands, changing, factor, sets, np.multiply, at)


def colors(commands: Commands, at: Ints, count: int) -> Ints:
    """0 before any `'`, then from 1 to `count` and round again."""
    if not commands.uses(Action.COLOR):
        return np.zeros(len(at), np.intp)
    changing = commands.doing(Action.COLOR)
    changes = where(changing)
    amount = np.floor(commands.parameter(changes, np.ones(len(changes)))).clip(0, 1e9)
    index = _state(commands, changing, amount, commands.given(changes), np.add, at).astype(np.intp)
    return np.where(index > 0, (index - 1) % count + 1, 0)


def _changing(commands: Commands, coefficient: str, *actions: Action) -> Mask:
    if (commands.traits.settings[coefficient] == 1).all():
        return commands.doing(*actions)
    return commands.doing(Action.SAVE, *actions)


def _state(
    commands: Commands, changing: Mask, amount: Floats, sets: Mask, combine: np.ufunc, at: Ints
) -> Floats:
    """At these modules, all changes combined since the last one that `sets` the state outright."""
    if not len(amount):
        return np.full(len(at), float(combine.identity))
    latest = commands.word.branches.latest(changing)
    parent = np.where(sets, -1, latest[where(changing) - 1])
    fold: Callable[[Array, Array], Array] = combine
    return accumulate(parent, amount, combine.identity, fold)[latest[at]]
