"""The words of one or more trees, joined, as arrays."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Floats, Ints, Keys, Mask, run_starts, spans, where, with_first, with_last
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
        return self.values[self.slots[at] + index if index else self.slots[at]]

    def keys_at(self, at: Ints) -> Keys:
        assert self.keys is not None
        return self.keys[at]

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
        if not cuts.any() or not len(at := where(cuts.take(self.kinds))):
            return self
        # What stays runs from the furthest end of the cuts so far to the next cut, if that lies beyond it.
        starts = with_first(0, np.maximum.accumulate(self.branches.branch_end(at)))
        return self.only(spans(starts, np.maximum(with_last(at, len(self)) - starts, 0)))

    def only(self, rows: Ints | slice) -> "Word":
        keys, slots, sources = (
            None if column is None else column[rows] for column in (self.keys, self.slots, self.sources)
        )
        return Word(self.kinds[rows], keys, slots, self.values, sources)
