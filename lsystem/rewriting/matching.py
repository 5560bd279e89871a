"""Which rule rewrites each module: context, condition, priority, and then a weighted draw.

A rule is tried on all modules of its kind at once, and each test narrows down their positions.
For `B < A(x) : x > 1` on the word B A(2) A(3) B A(0):

    modules of that kind     1  2  4
    with B to their left     1     4
    with x > 1               1

The modules that it does not claim are left for the next rule.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from .. import chance
from ..arrays import Floats, Ints, Keys, Mask, on_chain, spans, where
from ..errors import InputError
from ..grammar.expressions import KEYS, Expression, Value, explain
from ..grammar.parse import CLOSE, OPEN
from ..grammar.rules import Kind, Pattern, Rule
from .word import Word

_CHOICE = chance.salts("choice of rule")


@dataclass(frozen=True)
class Step:
    """One step of rewriting one word."""

    word: Word
    constants: dict[str, Value]
    """Each is one number, or an array with one for each tree."""
    number: int
    salt: np.uint64


@dataclass
class Match:
    """The modules that one rule applies to: the scope that gives its names and draws their values."""

    step: Step
    at: Ints
    bound: list[tuple[Pattern, Ints]]
    """The rule's patterns that have parameters, and where their modules stand."""
    salts: Keys
    _known: dict[str, Value] = field(default_factory=dict)
    _draws: Floats | None = None

    def __len__(self) -> int:
        return len(self.at)

    def subset(self, rows: Ints) -> "Match":
        if len(rows) == len(self.at):
            return self
        bound = [(pattern, positions[rows]) for pattern, positions in self.bound]
        return Match(self.step, self.at[rows], bound, self.salts)

    def draw(self, index: int) -> Floats:
        if self._draws is None:
            self._draws = chance.uniform(self.step.word.keys_at(self.at), self.salts ^ self.step.salt)
        return self._draws[index]

    def value(self, name: str) -> Value:
        if name not in self._known:
            self._known[name] = self._look_up(name)
        return self._known[name]

    def _look_up(self, name: str) -> Value:
        word = self.step.word
        for pattern, positions in self.bound:
            if name in pattern.names:
                return word.parameter(positions, pattern.names.index(name))
        if name == "step":
            return np.float64(self.step.number)
        if name == KEYS:
            return word.keys_at(self.at) ^ self.step.salt
        if name == "depth":
            return word.branches.depth(self.at).astype(np.float64)
        constant = self.step.constants[name]
        return constant[word.tree_of(self.at)] if isinstance(constant, np.ndarray) else constant


class Context:
    """Who stands beside whom in one word. Where nobody does, the answer is the word's last bracket."""

    def __init__(self, word: Word, codes: dict[Kind, int], ignored: Mask) -> None:
        self._word = word
        self._codes = codes
        self._ignored = ignored

    @cached_property
    def _counts(self) -> Mask:
        """(modules,) those that can be somebody's context."""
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
        """Where those modules and the brackets stand."""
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


@dataclass(frozen=True)
class Option:
    """A rule, as one of those for its kind of module."""

    rule: Rule
    row: int
    """Of its successor in the table."""
    salts: Keys
    tier: int
    """Rules of a lower tier are tried first, and only rules of one tier share a weighted draw."""

    def evaluate(self, expression: Expression, match: Match) -> Value:
        try:
            return expression.evaluate(match)
        except FloatingPointError as error:
            raise InputError(self.rule.place, explain(error)) from None


def choose(options: list[Option], at: Ints, step: Step, context: Context) -> Iterator[tuple[Option, Match]]:
    """Share the modules `at` among the rules for their kind, by tier and then in file order."""
    if len(options) == 1 and options[0].rule.weight is None:
        rows, match = _matching(options[0], at, np.arange(len(at)), step, context)
        if len(rows):
            yield options[0], match
        return
    unclaimed = np.ones(len(at), dtype=bool)
    for tier in sorted({option.tier for option in options}):
        candidates: list[tuple[Option, Match, Ints, Floats]] = []
        in_draw = np.zeros(len(at), dtype=bool)
        for option in options:
            rule = option.rule
            if option.tier != tier:
                continue
            rows = where(unclaimed if rule.weight is None else unclaimed | in_draw)
            if not len(rows):
                continue
            rows, match = _matching(option, at, rows, step, context)
            if not len(rows):
                continue
            if rule.weight is None:
                yield option, match
            else:
                weight = np.broadcast_to(option.evaluate(rule.weight, match), len(rows))
                if weight.min() < 0:
                    raise InputError(rule.place, f"the weight is {weight.min():g}; make it 0 or more")
                candidates.append((option, match, rows, weight))
                rows = rows[weight > 0]
                in_draw[rows] = True
            unclaimed[rows] = False
        if candidates:
            yield from _weighted_draw(candidates, at, step)


def _matching(option: Option, at: Ints, rows: Ints, step: Step, context: Context) -> tuple[Ints, Match]:
    """Those of these rows of `at` that fit the rule's context and condition, and if any do, their match."""
    rule = option.rule
    bound: list[tuple[Pattern, Ints]] = []
    if rule.has_context or rule.rest:
        fitting, bound = context.match(rule, at[rows])
        rows = rows[fitting]
    positions = at[rows]
    match = Match(step, positions, [(rule.predecessor, positions), *bound], option.salts)
    if rule.condition is None or not len(rows):
        return rows, match
    holds = option.evaluate(rule.condition, match)
    passing = where(holds != 0) if np.ndim(holds) else np.arange(len(rows) if holds else 0)
    return rows[passing], match.subset(passing) if len(passing) else match


def _weighted_draw(
    candidates: list[tuple[Option, Match, Ints, Floats]], at: Ints, step: Step
) -> Iterator[tuple[Option, Match]]:
    """Roulette-wheel selection: each module's draw falls in one rule's share of its total weight."""
    total = np.zeros(len(at))
    for _, _, rows, weight in candidates:
        total[rows] += np.minimum(weight, 1e300)
    pick = chance.uniform(step.word.keys_at(at), _CHOICE ^ step.salt)[0] * total
    passed = np.zeros(len(at))
    for option, match, rows, weight in candidates:
        low = passed[rows]
        passed[rows] = high = low + np.minimum(weight, 1e300)
        won = where((low <= pick[rows]) & (pick[rows] < high))
        if len(won):
            yield option, match.subset(won)


def without_overlaps(
    chosen: list[tuple[Option, Match]], size: int
) -> tuple[list[tuple[Option, Match]], Mask]:
    """Where predecessors of several modules overlap, the leftmost wins, as in a scan from left to right.

    Returns the matches that stand, and (size,) the modules that they take besides their first.
    """
    reach = np.zeros(size, np.intp)
    for option, match in chosen:
        if option.rule.rest:
            reach[match.at] = len(option.rule.rest)
    starts = where(reach > 0)
    ends = starts + reach[starts]
    if (ends[:-1] >= starts[1:]).any():
        starts = starts[on_chain(starts.searchsorted(ends, side="right"))]
    taken = np.zeros(size, bool)
    taken[spans(starts + 1, reach[starts])] = True
    standing = ((option, match.subset(where(~taken[match.at]))) for option, match in chosen)
    return [(option, match) for option, match in standing if len(match)], taken
