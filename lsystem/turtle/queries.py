"""Fills in query modules, as in Prusinkiewicz, James and Měch (1994): a turtle pass after every step.

The turtle reads the drawn word, whose `sources` lead back to the word that holds the queries.
With the draw rule A -> FF:

    word      A  ?P  +  A  ?P
    drawn     F  F  ?P  +  F  F  ?P
    sources   0  0  1   2  3  3  4

A query is answered where the first module with its source, or a later one, stands. So it has an answer
even if a draw rule replaces or erases it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..arrays import Floats, Ints, where, with_first
from ..errors import Place
from ..grammar.symbols import BRANCH, HEADING, LEFT, LIGHT, POSITION, UP, Action
from ..rewriting.traits import Traits
from ..rewriting.word import Word
from ..settings.growth import GrowthSettings
from . import quaternions
from .commands import Alphabet, Commands
from .light import Site, light_among_neighbors, own_light
from .path import Path

_AXES = {HEADING: (2, 1), LEFT: (0, -1), UP: (1, -1)}
"""The axis of the turtle's frame that each query reads, and its sign."""
_NONE = np.zeros(0, np.intp)
_DECIMALS = 9
"""Answers are rounded, so that a quarter turn gives 0, and `z <= 3` holds after three steps of 1."""


@dataclass(frozen=True)
class Surroundings:
    """Answers the queries of one batch of trees."""

    alphabet: Alphabet
    traits: Traits
    sites: Sequence[Site | None]
    settings: GrowthSettings
    place: Place

    def answer(self, word: Word, drawn: Word) -> Floats:
        """The word's `values`, with those of its queries filled in."""
        asking = {kind: where(word.kinds == code) for kind, code in self.alphabet.queries.items()}
        asking = {kind: at for kind, at in asking.items() if len(at)}
        if not asking:
            return word.values
        assert word.slots is not None and drawn.sources is not None
        commands, values = Commands(drawn, self.alphabet, self.traits), word.values.copy()
        # For each query, the last drawn module before it.
        after = {kind: drawn.sources.searchsorted(at) - 1 for kind, at in asking.items()}
        with np.errstate(all="ignore"):  # a plant that overflows is refused when it is drawn
            path = Path(commands, self.settings.tropism, self.place)
            buds = after.get(LIGHT, _NONE)
            light = self._light(commands, path, buds) if len(buds) else np.zeros(0)
            for kind, at in asking.items():
                if kind == POSITION:
                    found = path.standing(after[kind])[:3]
                elif kind == LIGHT:
                    found = light
                elif kind == BRANCH:
                    first_bud = asking.get(LIGHT, _NONE).searchsorted(at)
                    found = _branch_totals(commands, after[kind], first_bud, buds, light)
                else:
                    axis, sign = _AXES[kind]
                    found = sign * quaternions.frames(path.orientations.before(after[kind] + 1))[axis]
                values[word.slots[at] + np.arange(kind.arity)[:, None]] = found.round(_DECIMALS)
        return values

    def _light(self, commands: Commands, path: Path, buds: Ints) -> Floats:
        """At these modules. Organs and buds cast the shade; all those at the end of one step count once."""
        casting = np.concatenate([buds, where(commands.doing(Action.ORGAN))])
        # Numbered so that they sort by tree, and the feet of different trees stay apart.
        node = commands.tree_of(casting) * len(commands.word) + path.last_move(casting) + 1
        _, first, number = np.unique(node, return_index=True, return_inverse=True)
        casting, asking = casting[first], number[: len(buds)]
        points = path.standing(casting)[:3]

        shade, drawn = self.settings.shade, self.traits.settings
        voxels = (drawn["length"] if shade.voxel is None else shade.voxel) * drawn["scale"]
        trees = np.arange(len(self.sites) + 1)
        point_spans = pairwise(commands.tree_of(casting).searchsorted(trees).tolist())
        bud_spans = pairwise(commands.tree_of(buds).searchsorted(trees).tolist())
        light = np.empty(len(buds))
        for (low, high), (start, end), voxel, site in zip(
            point_spans, bud_spans, voxels, self.sites, strict=True
        ):
            if start == end:
                continue
            own, rows = points[:, low:high], asking[start:end] - low
            light[start:end] = own_light(own, rows, voxel, shade, self.place)
            if site is not None:
                light[start:end] *= light_among_neighbors(own[:, rows], own[2].max(), voxel, site)
        return light


def _branch_totals(commands: Commands, after: Ints, first_bud: Ints, buds: Ints, light: Floats) -> Floats:
    """(2, n) the light that the rest of each branch gathers, and its steps: differences of prefix sums."""
    end = commands.word.branches.branch_end(after)
    # Whole numbers add up exactly, so the other trees of a batch leave no trace.
    gathered = with_first(0, (light * 10**_DECIMALS).round().astype(np.int64).cumsum())
    steps = commands.doing(Action.DRAW).cumsum()
    in_branch = gathered[buds.searchsorted(end)] - gathered[first_bud]
    return np.array([in_branch / 10**_DECIMALS, steps[end] - steps[after]])
