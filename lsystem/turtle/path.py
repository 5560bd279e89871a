"""Where the turtle stands at every module: a prefix sum of its steps along the branches.

A step's parent is the last step on the way from the root. Pointer jumping adds up the ancestors:

    word      F(2)  [  F(1)  F(1)  ]  f(3)  F(1)
    parent     -1       0     1        0     3
    z           2       3     4        5     6
"""

from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints, Mask, accumulate, roots, where, with_first, with_last
from ..errors import Place
from ..grammar.symbols import Action
from ..settings.growth import Tropism
from ..settings.species import SpeciesSettings
from ..skeleton import Segments
from . import pen, quaternions
from .commands import Commands
from .orientation import orient, second_heading

_LENGTH_UNITS = 2.0**20
"""Lengths are summed as whole numbers of these to a tree's longest step, which is exact in any batch."""


class Path:
    """The moves of a word: every step, drawn or not."""

    def __init__(self, commands: Commands, tropism: Tropism, place: Place) -> None:
        self._commands = commands
        self.orientations = orient(commands, tropism, place)
        moving = commands.doing(Action.DRAW, Action.MOVE)
        self._at = at = where(moving)
        self._latest = commands.word.branches.latest(moving)
        self._parent = self._latest.take(at - 1)
        facing = self.orientations.before(at)
        if commands.alphabet.follows_second.any():
            follows_second = commands.alphabet.follows_second[commands.word.kinds[at]]
            facing = np.where(follows_second, second_heading(commands, place).before(at), facing)
        self._frames = quaternions.frames(facing)
        self._length = pen.step_lengths(commands, at)
        # Rows: x, y, z and the distance walked.
        self._stride = np.zeros((4, len(at) + 1))
        self._stride[:3, :-1], self._stride[3, :-1] = self._frames[2] * self._length, np.abs(self._length)
        self._reached = accumulate(self._parent, self._stride[:, :-1], 0, np.add)

    @cached_property
    def _is_drawn(self) -> Mask:
        return self._commands.action[self._at] == Action.DRAW

    @cached_property
    def _number(self) -> Ints:
        """(moves + 1,) the segment that each move draws, counted within its tree, or -1; then -1."""
        before = with_first(0, self._is_drawn.cumsum())
        in_earlier_trees = before[self._at.searchsorted(self._commands.word.begins)]
        number = before[:-1] - in_earlier_trees[self._commands.tree_of(self._at)]
        return with_last(np.where(self._is_drawn, number, -1), -1)

    @cached_property
    def _bearer(self) -> Ints:
        """As `_number`, but a move that draws nothing takes the last segment before it."""
        if self._is_drawn.all():
            return self._number
        pointer = np.where(self._is_drawn, np.arange(len(self._at)), self._parent)
        return self._number[roots(with_last(pointer, -1))]

    def bearers(self, at: Ints) -> Ints:
        """The last segment drawn up to and including each of these modules, or -1."""
        return self._bearer.take(self._latest.take(at))

    def last_move(self, at: Ints) -> Ints:
        """The number of the step that brought the turtle to each of these modules, or -1."""
        return self._latest[at]

    def standing(self, at: Ints, back: Floats | None = None) -> Floats:
        """(4, n) x, y, z and distance after these modules, or a share of the last step `back` from there."""
        latest = self._latest.take(at)
        point = self._reached.take(latest, axis=1)
        if back is not None:
            stride = self._stride.take(latest, axis=1)
            stride *= back
            point -= stride
        if self._commands.traits.settings["lift"].any():
            point[2] += self._commands.trait("lift", at) * self._commands.trait("scale", at)
        return point

    def segments(self, settings: SpeciesSettings) -> tuple[Segments, Ints]:
        """All trees' segments with parents counted within each tree, and the module of each."""
        commands, word = self._commands, self._commands.word
        drawn = where(self._is_drawn)
        at = self._at[drawn]
        tree = commands.tree_of(at)
        length = np.abs(self._length[drawn])

        # A segment carries the word up to its branch's end, which is a difference of prefix sums.
        longest = np.full(len(word.begins), 1e-300)
        np.maximum.at(longest, tree, length)
        grain = longest[tree] / _LENGTH_UNITS
        laid = np.zeros(len(word), np.int64)
        laid[at] = np.ceil(length / grain)
        laid.cumsum(out=laid)
        carried = laid.take(word.branches.branch_end(at)) - laid.take(at - 1)
        width = pen.widths(commands, at)
        if settings.pipe:  # the pipe model of Shinozaki and others (1964)
            whole = (laid.take(word.branches.branch_end(word.begins)) - laid.take(word.begins)).take(tree)
            width *= (carried / np.maximum(whole, 1)) ** (1 / settings.pipe)

        end = self.standing(at)
        segments = Segments(
            start=rows(self.standing(at - 1)[:3]),
            end=rows(end[:3]),
            left=rows(-self._frames[0].take(drawn, axis=1)),
            width=width.astype(np.float32),
            parent=self._number.take(self._parent.take(drawn)),
            distance=end[3].astype(np.float32),
            carried=(carried * grain).astype(np.float32),
            depth=word.branches.depth(at),
            style=commands.alphabet.style.take(word.kinds[at]),
            color=pen.colors(commands, at, len(settings.colors)),
        )
        return segments, at


def rows(columns: Floats) -> Floats:
    """(..., n) as (n, ...) in single precision. Memory keeps its order, which suits the mesher."""
    return columns.astype(np.float32).transpose(-1, *range(columns.ndim - 1))
