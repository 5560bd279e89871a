"""Walks the joined word of many trees once, and hands each its skeleton."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

import numpy as np

from ..arrays import Ints, select, where
from ..errors import InputError, Place
from ..grammar.symbols import Action
from ..limits import BRANCH_DEPTH
from ..settings.species import SpeciesSettings
from ..skeleton import Bearers, Corners, Organs, Segments, Skeleton
from .commands import Commands
from .organs import place_organs
from .path import Path
from .polygons import polygon_corners

LARGEST = 1e9
"""Meters. Beyond this, squares of lengths leave single precision."""

_Part = TypeVar("_Part", Segments, Organs, Corners)


def walk(commands: Commands, settings: SpeciesSettings, place: Place) -> list[Skeleton]:
    """One skeleton for each tree. `place` is blamed for a word that cannot be drawn."""
    BRANCH_DEPTH.check(commands.word.branches.level.max() - 1, place, "use fewer iterations")
    count = len(commands.word.begins)

    def by_tree(part: _Part, at: Ints, hung_at: Ints) -> Iterator[tuple[_Part, Ints]]:
        """Each tree's rows of a part made by the modules `at`, and their bearers."""
        _check_size(part, place)
        bearers = path.bearers(hung_at)
        for start, end in pairwise(commands.tree_of(at).searchsorted(np.arange(count + 1)).tolist()):
            yield select(part, slice(start, end)), bearers[start:end]

    with np.errstate(all="ignore"):  # what overflows is refused by _check_size
        path = Path(commands, settings.tropism, place)
        segments, drawn_at = path.segments(settings)
        corners, marked_at = polygon_corners(commands, path, len(settings.colors))
        skeletons = [
            Skeleton(wood, {}, outlines, scale, Bearers(wood_on, {}, outlines_on))
            for (wood, wood_on), (outlines, outlines_on), scale in zip(
                by_tree(segments, drawn_at, drawn_at - 1),
                by_tree(corners, marked_at, marked_at),
                commands.traits.settings["scale"].tolist(),
                strict=True,
            )
        ]
        placing = where(commands.doing(Action.ORGAN))
        which = commands.alphabet.organ.take(commands.word.kinds[placing])
        for index, (symbol, organ) in enumerate(settings.organs.items()):
            organs, at = place_organs(symbol, organ, placing[which == index], commands, path)
            variants = commands.traits.drawn(f"look of {symbol}", (0, len(organ.sprite or organ.model)))
            for skeleton, (part, on), variant in zip(
                skeletons, by_tree(organs, at, at), variants, strict=True
            ):
                assert skeleton.bearers is not None
                skeleton.organs[symbol] = replace(part, variant=int(variant))
                skeleton.bearers.organs[symbol] = on
    return skeletons


def _check_size(part: Segments | Organs | Corners, place: Place) -> None:
    for name in ("distance", "width", "size", "end", "position", "frame"):
        values = getattr(part, name, ())
        if len(values) and not np.abs(values).max() <= LARGEST:
            raise InputError(
                place,
                f"the plant's {name} grows past {LARGEST:g} meters; "
                "use smaller numbers, coefficients below 1 or fewer iterations",
            )
