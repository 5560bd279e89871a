"""Bracket matching by sorting, and searches that follow a word's branches, with no stack.

A *run* is a bracket and the modules up to the next one: only between runs does the turtle's path jump.
A prefix sum gives each run's level, and a stable sort by level brings matching brackets side by side.

    word       begin F   [ F   [ F   ] F   ] F   end
    run           0       1     2     3     4     5
    level         1       2     3     2     1     0
    goes on from  -       0     1     1     0

A search looks within its own run by a prefix sum, and follows those links by pointer jumping.
"""

from functools import cached_property

import numpy as np

from ..arrays import Ints, Mask, roots, run_lengths, where, with_first, with_last
from ..grammar.parse import BEGIN, CLOSE


class Branches:
    """The bracket structure of one word. Each part is worked out when it is first needed."""

    def __init__(self, kinds: Ints) -> None:
        is_bracket = kinds <= CLOSE
        self.bracket = where(is_bracket)
        """(runs,) where each run starts."""
        self._lengths = run_lengths(self.bracket, len(kinds))
        self._last = self.bracket + self._lengths - 1
        self._kind = kinds.take(self.bracket)
        self._opens = (self._kind & 1) == 0
        self.level = np.where(self._opens, 1, -1).cumsum()
        """(runs,) brackets open in each run, its tree's own included."""

    @cached_property
    def run(self) -> Ints:
        """(modules,) the run that each module is in."""
        return np.arange(len(self.bracket)).repeat(self._lengths)

    @cached_property
    def _partner(self) -> Ints:
        """(runs,) the run of the matching bracket. Sorted by level, brackets fall into pairs."""
        inner = self.level + ~self._opens
        order = inner.astype(np.min_scalar_type(inner.max())).argsort(kind="stable")
        partner = np.empty_like(order)
        partner[order[0::2]], partner[order[1::2]] = order[1::2], order[0::2]
        return partner

    @cached_property
    def _before(self) -> Ints:
        """(runs,) the run whose end each one continues from; -1 for a tree's first."""
        before = np.where(self._opens, np.arange(len(self._opens)), self._partner) - 1
        before[self._kind == BEGIN] = -1
        return before

    @cached_property
    def _after(self) -> Ints:
        """(runs,) the run that continues each one's axis past the next side branch; -1 at the axis' end."""
        return with_last(np.where(self._opens, self._partner, -1)[1:], -1)

    @cached_property
    def _closer(self) -> Ints:
        """(runs,) where the bracket that ends each one's branch stands."""
        last = roots(np.where(self._after < 0, np.arange(len(self._after)), self._after))
        return self.bracket.take(last + 1, mode="clip")

    def depth(self, at: Ints) -> Ints:
        """Brackets open just before each of these modules."""
        return self.level.take(self.run.take(at - 1)) - 1

    def branch_end(self, at: Ints) -> Ints:
        """The bracket that closes the branch which each module is in, or opens."""
        return self._closer.take(self.run.take(at))

    def latest(self, marked: Mask) -> Ints:
        """For every module, the last marked one on the path from the root up to and including it.

        It is given by its number among the marked modules, or -1 for none.
        """
        seen = marked.astype(np.intp)  # a sum that must convert as it goes is several times slower
        seen[0] -= 1
        seen.cumsum(out=seen)
        at_end = seen.take(self._last)
        before_start = with_first(-1, at_end[:-1])
        inherited = self._nearest(at_end, at_end > before_start, self._before).take(self._before)
        return np.where(seen > before_start.take(self.run), seen, inherited.take(self.run))

    def following(self, marked: Mask) -> Ints:
        """For every module, the first marked one after it on its axis, side branches skipped; as `latest`."""
        upcoming = marked.cumsum()
        past_end = upcoming.take(self._last)
        first = with_first(0, past_end[:-1])
        inherited = self._nearest(first, past_end > first, self._after)[self._after]
        return np.where(upcoming < past_end[self.run], upcoming, inherited[self.run])

    @staticmethod
    def _nearest(own: Ints, has_own: Mask, link: Ints) -> Ints:
        """(runs + 1,) each run's own answer, or that of the first linked run with one; -1 at the end."""
        pointer = with_last(np.where(has_own, np.arange(len(link)), link), -1)
        return with_last(own, -1).take(roots(pointer))
