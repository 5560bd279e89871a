"""Finds rules that contradict each other, and what a grammar's author probably did not mean."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from ..errors import InputError, InputWarning
from ..settings.species import SpeciesSettings
from .expressions import Number
from .parse import Grammar
from .rules import Kind, Rule
from .symbols import QUERIES, Action, meaning


def check_grammar(grammar: Grammar, settings: SpeciesSettings) -> list[InputWarning]:
    """Raise for an ambiguous grammar; return the warnings about a usable one."""
    grown = _reachable(_made_by([grammar.axiom]), (*grammar.rules, *grammar.decomposition))
    drawn = _reachable(grown, grammar.draw, settings.draw_depth)
    seen_by_draw = _reachable(grown, grammar.draw, settings.draw_depth - 1)
    warnings = [
        *_shadowed(grammar.rules, settings),
        *_shadowed(grammar.decomposition, settings),
        *_shadowed(grammar.draw, settings),
        *_never_matched(grammar, (*grammar.rules, *grammar.decomposition), grown),
        *_never_matched(grammar, grammar.draw, seen_by_draw),
        *_meaningless(grammar, settings),
    ]
    warnings += _corners_without_polygon(grammar, settings)
    visible = {Action.DRAW, Action.ORGAN, Action.OPEN_POLYGON}
    if not any(meaning(kind.symbol, settings).action in visible for kind in drawn):
        warnings.append(draws_nothing(grammar))
    return warnings


def draws_nothing(grammar: Grammar) -> InputWarning:
    return InputWarning(
        grammar.axiom.place,
        "the plant draws nothing; use F or an organ, add a draw rule such as A -> F, or raise iterations",
    )


def _made_by(rules: Iterable[Rule]) -> set[Kind]:
    return {module.kind for rule in rules for module in rule.successor}


def _reachable(start: set[Kind], rules: Iterable[Rule], passes: float = math.inf) -> set[Kind]:
    rules_for = defaultdict(list)
    for rule in rules:
        rules_for[rule.predecessor.kind].append(rule)
    found, new = set(start), start
    while new and passes > 0:
        new = _made_by(rule for kind in new for rule in rules_for[kind]) - found
        found |= new
        passes -= 1
    return found


def _shadowed(rules: tuple[Rule, ...], settings: SpeciesSettings) -> Iterator[InputWarning]:
    in_order = settings.priority == "first"
    always_wins: dict[object, Rule] = {}
    for rule in rules:
        replaced, *context = (tuple(p.kind for p in part) for part in (rule.replaced, rule.left, rule.right))
        site = (replaced, *context)
        # A rule for A also takes the A of `A B`.
        rivals = [(replaced[:count], *context) for count in range(len(replaced), 0, -1)]
        earlier = next((always_wins[rival] for rival in rivals if rival in always_wins), None)
        if earlier is None:
            if rule.condition is None:
                always_wins[site] = rule
        elif earlier.weight is None or rule.weight is None:
            if rule.condition is None and site in always_wins and not in_order:
                raise InputError(
                    rule.place,
                    f"{rule.predecessor.kind} already has a rule ({earlier.place}); give both a weight to "
                    "choose by chance (F -> FF : 0.5), or give the first a condition",
                )
            yield InputWarning(
                rule.place,
                f"this rule can never fire, as {earlier.place} always wins; move it above that one",
            )


def _never_matched(grammar: Grammar, rules: Iterable[Rule], grown: set[Kind]) -> Iterator[InputWarning]:
    for rule in rules:
        context = [pattern.kind for pattern in (*rule.left, *rule.right)]
        missing = [
            pattern.kind for pattern in (*rule.replaced, *rule.left, *rule.right) if pattern.kind not in grown
        ]
        ignored = [kind.symbol for kind in context if grammar.passes_over(kind.symbol)]
        if ignored:
            advice = "take it out of `ignore`" if ignored[0] in grammar.ignore else "add it to `consider`"
            cause = f"its context {ignored[0]} is ignored; {advice}"
        elif Number(0) in (rule.condition, rule.weight):
            cause = "its condition or weight is 0; change it, or remove the rule"
        elif not missing:
            continue
        elif near := sorted(kind for kind in grown if kind.symbol == missing[0].symbol):
            cause = f"it needs {missing[0]}, but the word has {near[0]}; match the number of parameters"
        elif missing[0].symbol in grammar.ignore:
            continue
        else:
            cause = (
                f"{missing[0].symbol} is never in the word; put it in the axiom or a rule, or check its case"
            )
        yield InputWarning(rule.place, f"this rule can never fire: {cause}")


def _corners_without_polygon(grammar: Grammar, settings: SpeciesSettings) -> Iterator[InputWarning]:
    """Most likely a full stop that was pasted with a sentence."""
    first_use = {
        meaning(module.symbol, settings).action: rule.place
        for rule in reversed(grammar.all_rules)
        for module in rule.successor
    }
    rewritten = any(rule.predecessor.symbol == "." for rule in grammar.all_rules)
    if Action.VERTEX in first_use and not (
        Action.OPEN_POLYGON in first_use or rewritten or "." in grammar.ignore
    ):
        yield InputWarning(
            first_use[Action.VERTEX],
            "a . marks a polygon's corner, but no { starts one; remove the full stop",
        )


def _meaningless(grammar: Grammar, settings: SpeciesSettings) -> Iterator[InputWarning]:
    known = {*grammar.ignore, *grammar.consider, *grammar.corners, *settings.turtle}
    known.update(kind.symbol for kind in QUERIES)
    known.update(pattern.symbol for rule in grammar.all_rules for pattern in rule.patterns)
    for rule in grammar.all_rules:
        for module in rule.successor:
            if module.symbol not in known and meaning(module.symbol, settings).action == Action.NOTHING:
                known.add(module.symbol)
                yield InputWarning(
                    rule.place,
                    f"the symbol {module.symbol} has no rule and no meaning; "
                    "give it a rule or an organ, or list it under `ignore` if that is meant",
                )
