"""Decides which rule rewrites each module."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .. import chance
from ..arrays import Floats, Ints, Keys, Mask, on_chain, spans, where
from ..errors import InputError
from ..grammar.expressions import Expression, Value, explain
from ..grammar.rules import Pattern, Rule
from .context import Neighbors
from .scope import Match, Step

_CHOICE = chance.salts("choice of rule")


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


def choose(
    options: list[Option], at: Ints, step: Step, neighbors: Neighbors
) -> Iterator[tuple[Option, Match]]:
    """Share the modules `at` among the rules for their kind, by tier and then in file order."""
    if len(options) == 1 and options[0].rule.weight is None:
        rows, match = _matching(options[0], at, np.arange(len(at)), step, neighbors)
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
            rows, match = _matching(option, at, rows, step, neighbors)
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


def _matching(option: Option, at: Ints, rows: Ints, step: Step, neighbors: Neighbors) -> tuple[Ints, Match]:
    """Those of these rows of `at` that fit the rule's context and condition."""
    rule = option.rule
    bound: list[tuple[Pattern, Ints]] = []
    if rule.has_context or rule.rest:
        fitting, bound = neighbors.match(rule, at[rows])
        rows = rows[fitting]
    positions = at[rows]
    match = Match(step, positions, [(rule.predecessor, positions), *bound], option.salts)
    if rule.condition is None or not len(rows):
        return rows, match
    holds = option.evaluate(rule.condition, match)
    passing = where(holds != 0) if np.ndim(holds) else np.arange(len(rows) if holds else 0)
    return rows[passing], match.subset(passing)


def _weighted_draw(
    candidates: list[tuple[Option, Match, Ints, Floats]], at: Ints, step: Step
) -> Iterator[tuple[Option, Match]]:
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
