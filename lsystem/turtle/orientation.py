"""Which way the turtle faces at every module: a prefix product of quaternions along the branches.

A turn's parent is the last turn on the way from the root, and its orientation is the product of all its
ancestors, found by pointer jumping. In a plane, a product is a sum of angles:

    word      +(10)  [  +(20)  +(5)  ]  +(30)
    parent     -1        0      1        0
    heading    10        30     35       40
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Complexes, Ints, Mask, accumulate, roots, where, with_last
from ..errors import Place
from ..grammar.symbols import Action
from ..limits import BENDS
from ..settings.growth import Tropism
from . import pen, quaternions
from .commands import Commands


@dataclass(frozen=True)
class Orientations:
    _after_turn: Complexes
    _latest_turn: Ints

    def before(self, at: Ints) -> Complexes:
        """The orientation with which the turtle arrives at each of these modules."""
        return self._after_turn.take(self._latest_turn.take(at - 1), axis=1)


def orient(commands: Commands, tropism: Tropism, place: Place) -> Orientations:
    pulled = [Action.DRAW] if any(tropism.strength) else []
    return _scan(commands, commands.doing(Action.TURN, Action.LEVEL, *pulled), tropism, place)


def second_heading(commands: Commands, place: Place) -> Orientations:
    """An orientation of its own, which only the second turns change."""
    return _scan(commands, commands.doing(Action.SECOND_TURN), Tropism(), place)


def _scan(commands: Commands, turning: Mask, tropism: Tropism, place: Place) -> Orientations:
    at = where(turning)
    latest = commands.word.branches.latest(turning)
    parent = latest.take(at - 1)

    kinds = commands.word.kinds.take(at)
    is_anchor = (~commands.alphabet.axis.any(axis=0)).take(kinds)
    radians = np.radians(pen.turn_angles(commands, at)) * ~is_anchor
    turn = quaternions.about(commands.alphabet.axis.take(kinds, axis=1), radians)
    if not is_anchor.any():
        return Orientations(accumulate(parent, turn, quaternions.IDENTITY, quaternions.multiply), latest)

    # `$` and tropism read the world frame, so they do not compose. They are *anchors*: every plain turn
    # is scanned only as far back as its anchor, and then the anchors advance a generation at a time.
    stops = with_last(is_anchor, True)
    plain_parent = np.where(is_anchor | stops.take(parent), -1, parent)
    since_anchor = accumulate(plain_parent, turn, quaternions.IDENTITY, quaternions.multiply)
    nearest = roots(np.where(stops, np.arange(len(stops)), with_last(parent, -1)))
    anchor_of = (stops.cumsum() - 1).take(nearest)
    anchors = where(is_anchor)
    above = parent[anchors]
    anchored = _advance(
        commands, at[anchors], anchor_of[above], since_anchor.take(above, axis=1), tropism, place
    )
    return Orientations(quaternions.multiply(anchored.take(anchor_of, axis=1), since_anchor), latest)


def _advance(
    commands: Commands, at: Ints, parent: Ints, turn: Complexes, tropism: Tropism, place: Place
) -> Complexes:
    """(2, anchors + 1) the orientation after each anchor, then the identity, which is the roots' `parent`."""
    count = len(at)
    generation = accumulate(np.where(parent == count, -1, parent), np.ones(count, np.int32), 0, np.add)[:-1]
    deepest = int(generation.max())
    BENDS.check(deepest, place, "use fewer iterations")
    order = generation.astype(np.min_scalar_type(deepest)).argsort(kind="stable")
    rank = np.full(count + 1, count)
    rank[order] = np.arange(count)

    parent, turn = rank[parent[order]], turn.take(order, axis=1)
    levels: Mask = commands.action[at[order]] == Action.LEVEL
    strength = commands.trait("tropism", at[order])
    toward = quaternions.crossing(tropism.direction)
    any_level, any_bend = levels.any(), not levels.all()
    result = np.empty((2, count + 1), np.complex128)
    result[:, count] = quaternions.IDENTITY
    start = 0
    for end in np.bincount(generation)[1:].cumsum().tolist():
        now = slice(start, end)
        arriving = quaternions.multiply(result.take(parent[now], axis=1), turn[:, now])
        result[:, now] = quaternions.bent(arriving, toward, strength[now]) if any_bend else arriving
        if any_level and len(rows := where(levels[now])):
            result[:, start + rows] = quaternions.levelled(arriving.take(rows, axis=1))
        start = end
    return result.take(rank, axis=1)
