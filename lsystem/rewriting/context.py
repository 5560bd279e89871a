"""Matches a rule's left and right context."""

from functools import cached_property

import numpy as np

from ..arrays import Ints, Mask, where
from ..grammar.parse import CLOSE, OPEN
from ..grammar.rules import Kind, Pattern, Rule
from .word import Word


class Neighbors:
    """Who stands beside whom in one word. Where nobody does, the answer is the word's last bracket."""

    def __init__(self, word: Word, codes: dict[Kind, int], ignored: Mask) -> None:
        self._word = word
        self._codes = codes
        self._ignored = ignored

    @cached_property
    def _counts(self) -> Mask:
        return ~self._ignored[self._word.kinds] & (self._word.kinds > CLOSE)

    @cached_property
    def _positions(self) -> Ints:
        return np.append(where(self._counts), len(self._word) - 1)

    @cached_property
    def _latest(self) -> Ints:
        return self._word.branches.latest(self._counts)

    @cached_property
    def _following(self) -> Ints:
        return self._word.branches.following(self._counts)

    @cached_property
    def _stops(self) -> Ints:
        return where(~self._ignored[self._word.kinds])

    def match(self, rule: Rule, at: Ints) -> tuple[Ints, list[tuple[Pattern, Ints]]]:
        """The rows of `at` where the rule's other patterns fit, and for those, where each one stands."""
        rows = np.arange(len(at))
        found: list[tuple[Pattern, Ints]] = []
        for patterns, advance, start in (
            (rule.rest, self._next_to, 0),
            (rule.left[::-1], self._left_of, 0),
            (rule.right, self._right_of, len(rule.rest)),
        ):
            cursor = at[rows] + start
            for pattern in patterns:
                code = self._codes[pattern.kind]
                cursor = advance(cursor, code)
                fits = where(self._word.kinds[cursor] == code)
                rows, cursor = rows[fits], cursor[fits]
                found = [(earlier, positions[fits]) for earlier, positions in found]
                if pattern.names:
                    found.append((pattern, cursor))
        return rows, found

    def _next_to(self, at: Ints, code: int) -> Ints:
        return at + 1

    def _left_of(self, at: Ints, code: int) -> Ints:
        return self._positions[self._latest[at - 1]]

    def _right_of(self, at: Ints, code: int) -> Ints:
        if code == OPEN:
            return self._stops[self._stops.searchsorted(at, side="right")]
        if code == CLOSE:
            return self._word.branches.branch_end(at)
        return self._positions[self._following[at]]
