"""The words of one or more trees, joined, as a structure of arrays. With codes F = 5 and A = 6:

    module    begin  F(2)  [  A(1,3)  ]  end
    kinds       0     5    2    6     3   1
    slots       .     0    .    1     .   .
    values    2  1  3

`begin` and `end` act as brackets, so no search and no turtle passes from one tree to the next.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Array, Floats, Ints, Keys, Mask, run_starts, spans, where, with_first, with_last
from ..grammar.parse import BEGIN
from .branches import Branches


@dataclass(frozen=True)
class Word:
    kinds: Ints
    """(modules,) codes from `Grammar.codes`."""
    keys: Keys | None
    """(modules,) each module's source of chance; None when nothing will draw on it."""
    slots: Ints | None
    """(modules,) where each module's parameters start in `values`; None when no module has any."""
    values: Floats
    """A pool that only grows, so that a module which stays is not copied."""
    sources: Ints | None = None
    """(modules,) where each module's ancestor stood in an earlier word; None when nobody asks."""
    fresh: Mask | None = None
    """(modules,) the modules that the last pass made, when only those may be rewritten."""

    def __len__(self) -> int:
        return len(self.kinds)

    @cached_property
    def branches(self) -> Branches:
        return Branches(self.kinds)

    @cached_property
    def begins(self) -> Ints:
        """(trees,) where each tree starts."""
        return where(self.kinds == BEGIN)

    def tree_of(self, at: Ints) -> Ints:
        return self.begins.searchsorted(at, side="right") - 1

    def parameter(self, at: Ints, index: int = 0) -> Floats:
        assert self.slots is not None
        return self.values[index:].take(self.slots.take(at))

    def keys_at(self, at: Ints) -> Keys:
        assert self.keys is not None
        return self.keys.take(at)

    def changed(self, **columns: Any) -> "Word":
        """The same modules with other columns. What is known of their brackets is kept."""
        word = object.__new__(Word)
        vars(word).update(vars(self), **columns)
        return word

    def compacted(self, arity: Ints) -> "Word":
        """Without the values of modules that are gone. `arity` is by code."""
        assert self.slots is not None
        counts = arity[self.kinds]
        return self.changed(slots=run_starts(counts), values=self.values[spans(self.slots, counts)])

    def after_cuts(self, cuts: Mask) -> "Word":
        """Without each cut and the rest of its branch. `cuts` is by code."""
        if not np.count_nonzero(cuts) or not len(at := where(cuts.take(self.kinds))):
            return self
        # What stays runs from the furthest end of the cuts so far to the next cut, if that lies beyond it.
        starts = with_first(0, np.maximum.accumulate(self.branches.branch_end(at)))
        return self.only(spans(starts, np.maximum(with_last(at, len(self)) - starts, 0)))

    def only(self, rows: Ints | slice) -> "Word":
        def some(column: Array | None) -> Array | None:
            return None if column is None else column[rows]

        return Word(self.kinds[rows], some(self.keys), some(self.slots), self.values, some(self.sources))
