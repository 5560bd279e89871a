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
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..arrays import Floats, Ints, where
from ..errors import Place
from ..grammar.symbols import HEADING, LEFT, LIGHT, POSITION, UP, Action
from ..rewriting.traits import Traits
from ..rewriting.word import Word
from ..settings.growth import GrowthSettings
from . import quaternions
from .commands import Alphabet, Commands
from .light import Site, light_among_neighbors, own_light
from .path import Path

_AXES = {HEADING: (2, 1), LEFT: (0, -1), UP: (1, -1)}
"""The axis of the turtle's frame that each query reads, and its sign."""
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

    def answer(self, word: Word, drawn: Word) -> Word:
        asking = {kind: where(word.kinds == code) for kind, code in self.alphabet.queries.items()}
        asking = {kind: at for kind, at in asking.items() if len(at)}
        if not asking:
            return word
        assert word.slots is not None and drawn.sources is not None
        commands, values = Commands(drawn, self.alphabet, self.traits), word.values.copy()
        with np.errstate(all="ignore"):  # a plant that overflows is refused when it is drawn
            path = Path(commands, self.settings.tropism, self.place)
            for kind, at in asking.items():
                there = drawn.sources.searchsorted(at)
                if kind == POSITION:
                    found = path.standing(there - 1)[:3]
                elif kind == LIGHT:
                    found = self._light(commands, path, there - 1)
                else:
                    axis, sign = _AXES[kind]
                    found = sign * quaternions.frames(path.orientations.before(there))[axis]
                values[word.slots[at] + np.arange(kind.arity)[:, None]] = found.round(_DECIMALS)
        return replace(word, values=values)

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
            if site is not None and site.crowding:
                light[start:end] *= light_among_neighbors(own[:, rows], own[2].max(), site)
        return light
