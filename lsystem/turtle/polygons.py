"""Collects the corners of filled polygons, which may be nested.

A prefix sum of the braces gives each corner's level. It belongs to the last { before it of that level:

    word      {  .  {  .  }  .  }
    level     1  1  2  2  1  1  0
    its {        0     2     0
"""

import numpy as np

from ..arrays import Ints, where
from ..grammar.parse import BEGIN
from ..grammar.symbols import Action
from ..skeleton import Corners
from . import pen
from .commands import Commands
from .path import Path, rows


def polygon_corners(commands: Commands, path: Path, color_count: int) -> tuple[Corners, Ints]:
    """All trees' corners, and the module of each."""
    if not commands.uses(Action.OPEN_POLYGON):
        none = np.zeros(0, np.intp)
        return Corners(np.zeros((0, 3), np.float32), none, np.zeros(0, np.float32), none), none
    at, opener = _corners(commands)
    order = opener.argsort(kind="stable")
    at, opener = at[order], opener[order]
    point, tree = path.standing(at), commands.tree_of(at)
    color = pen.colors(commands, opener, color_count)
    polygon = opener - commands.word.begins[tree]
    return Corners(rows(point[:3]), polygon, point[3].astype(np.float32), color), at


def _corners(commands: Commands) -> tuple[Ints, Ints]:
    """The species' `corners`; or else a polygon's `.` marks; or else its `{` and the end of each step."""
    if commands.alphabet.is_corner is not None:
        return _enclosed(commands, where(commands.alphabet.is_corner[commands.word.kinds]))
    at = where(commands.doing(Action.OPEN_POLYGON, Action.VERTEX, Action.DRAW, Action.MOVE))
    at, opener = _enclosed(commands, at)
    is_mark = commands.action[at] == Action.VERTEX
    is_corner = is_mark | ~np.isin(opener, opener[is_mark])
    return at[is_corner], opener[is_corner]


def _enclosed(commands: Commands, at: Ints) -> tuple[Ints, Ints]:
    """Those of these modules that are in a polygon, and the `{` of the innermost one."""
    opens = commands.doing(Action.OPEN_POLYGON)
    change = opens.astype(np.int64) - commands.doing(Action.CLOSE_POLYGON)
    # Falling far at each tree's start, and measuring from the lowest point yet, forgives stray braces.
    size = len(change)
    change[commands.word.kinds == BEGIN] = -size
    height = change.cumsum()
    level = height - np.minimum.accumulate(height)
    at = at[level[at] > 0]
    by_level = np.sort(level[opens] * size + where(opens))
    return at, by_level[by_level.searchsorted(level[at] * size + at, side="right") - 1] % size
