"""Rewriting, one module at a time."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import accumulate, repeat
from typing import NamedTuple

from lsystem import Species
from lsystem.grammar.expressions import KEYS, Expression
from lsystem.grammar.rules import Pattern, Rule
from lsystem.grammar.symbols import QUERIES

from . import chance
from .commands import commands
from .expressions import evaluate


class Module(NamedTuple):
    symbol: str
    values: tuple[float, ...]
    key: int
    source: int = 0
    """Where its ancestor stood before the draw rules."""
    fresh: bool = True
    """Whether the last pass made it, when rules apply again to what they make."""


Word = list[Module]
Evaluator = Callable[[Expression], float]
OPENS = {"[": 1, "]": -1}


def spell(word: Word) -> str:
    return "".join(
        f"{symbol}({','.join(f'{value + 0.0:g}' for value in values)})" if values else symbol
        for symbol, values, *_ in word
    )


def cut(species: Species, word: Word) -> Word:
    """Without each % and the rest of its branch."""
    cuts = {symbol for symbol, command in commands(species).items() if command == "cut"}
    kept, unclosed = [], 0
    for module in word:
        if unclosed:
            unclosed += OPENS.get(module.symbol, 0)
        elif module.symbol in cuts:
            unclosed = 1
        if not unclosed:
            kept.append(module)
    return kept


class Step:
    """One pass of some rules over a word."""

    def __init__(
        self, species: Species, word: Word, rules: Iterable[Rule], names: dict[str, float], salt: int
    ) -> None:
        grammar = species.engine.grammar
        self.word, self.names, self.salt = word, names, salt
        self.ignore = set(grammar.ignore)
        if grammar.consider:
            self.ignore |= {module.symbol for module in word} - grammar.consider - OPENS.keys()
        self.context_first = species.settings.priority == "context"
        # Keys are not hashed when nothing reads them, so that timing against this loop is fair.
        self.uses_chance = bool(species.settings.organs) or any(
            rule.uses_chance for rule in grammar.all_rules
        )
        self.rules: dict[tuple[str, int], list[tuple[int, Rule]]] = defaultdict(list)
        for rule in rules:
            siblings = self.rules[rule.predecessor.kind]
            siblings.append((len(siblings), rule))
        for siblings in self.rules.values():
            siblings.sort(key=lambda numbered: self.tier(numbered[1]))

    def tier(self, rule: Rule) -> int:
        return self.context_first and not rule.has_context

    def rewritten(self, tracks_fresh: bool = False) -> Word:
        """A scan from left to right. A predecessor of several modules takes them all."""
        result, depth, taken = [], 0, 0
        for at, module in enumerate(self.word):
            if taken:
                taken -= 1
            elif module.fresh and (chosen := self.choose(at, depth)):
                rule, value = chosen
                taken = len(rule.rest)
                for new, key in zip(rule.successor, self.keys(module.key, rule), strict=False):
                    result.append(Module(new.symbol, tuple(map(value, new.arguments)), key, module.source))
            else:
                result.append(module._replace(fresh=False) if tracks_fresh else module)
            depth += OPENS.get(module.symbol, 0)
        return result

    def keys(self, key: int, rule: Rule) -> Iterable[int]:
        """A lone successor is still the same module, and keeps its draws. A query takes two places."""
        if not self.uses_chance:
            return repeat(key)
        *places, count = accumulate((1 + (new.kind in QUERIES) for new in rule.successor), initial=0)
        children = chance.child_keys(key, count) if count > 1 else [key]
        return [children[place] for place in places]

    def choose(self, at: int, depth: int) -> tuple[Rule, Evaluator] | None:
        """The first matching rule, by tier; if it has a weight, a draw among those of its tier."""
        module = self.word[at]
        lottery: list[tuple[float, Rule, Evaluator]] = []
        for number, rule in self.rules.get((module.symbol, len(module.values)), ()):
            if lottery and (rule.weight is None or self.tier(rule) != self.tier(lottery[0][1])):
                continue
            bound = self.bind(rule, at)
            if bound is None:
                continue
            value = self.evaluator(
                {**self.names, "depth": depth, KEYS: module.key ^ self.salt, **bound}, module.key, number
            )
            if rule.condition is not None and not value(rule.condition):
                continue
            if rule.weight is None:
                return rule, value
            if weight := value(rule.weight):
                lottery.append((weight, rule, value))
        if not lottery:
            return None
        ticket = chance.uniform(module.key, chance.salt("choice of rule") ^ self.salt)
        ticket *= sum(weight for weight, _, _ in lottery)
        for weight, rule, value in lottery:
            ticket -= weight
            if ticket < 0:
                return rule, value
        return None

    def evaluator(self, names: dict[str, float], key: int, number: int) -> Evaluator:
        def draw(index: int) -> float:
            return chance.uniform(key, chance.salt(f"rule {number}", index) ^ self.salt)

        return lambda expression: evaluate(expression, names, draw)

    def bind(self, rule: Rule, at: int) -> dict[str, float] | None:
        """The parameters of a module and its context, or None if the context does not fit."""
        bound = dict(zip(rule.predecessor.names, self.word[at].values, strict=True))
        for patterns, neighbor, start in (
            (rule.rest, self.next_to, at),
            (rule.left[::-1], self.left_of, at),
            (rule.right, self.right_of, at + len(rule.rest)),
        ):
            cursor = start
            for pattern in patterns:
                cursor = neighbor(cursor, pattern)
                if not 0 <= cursor < len(self.word):
                    return None
                symbol, values, *_ = self.word[cursor]
                if symbol != pattern.symbol or len(values) != len(pattern.names):
                    return None
                bound.update(zip(pattern.names, values, strict=True))
        return bound

    def next_to(self, at: int, wanted: Pattern) -> int:
        return at + 1

    def left_of(self, at: int, wanted: Pattern) -> int:
        """Toward the root: out of open branches, and over finished ones."""
        at -= 1
        while at >= 0 and ((symbol := self.word[at].symbol) in OPENS or symbol in self.ignore):
            at = (self.partner[at] if symbol == "]" else at) - 1
        return at

    def right_of(self, at: int, wanted: Pattern) -> int:
        """Along the axis, over side branches unless a [ is wanted. A ] skips the rest of the branch."""
        at += 1
        while at < len(self.word):
            symbol = self.word[at].symbol
            if symbol == "[" and wanted.symbol != "[":
                at = self.partner[at]
            elif symbol == "]" or (symbol not in self.ignore and wanted.symbol != "]"):
                break
            at += 1
        return at

    @cached_property
    def partner(self) -> dict[int, int]:
        """Where each bracket's other half stands."""
        partner, unclosed = {}, []
        for at, module in enumerate(self.word):
            if module.symbol == "[":
                unclosed.append(at)
            elif module.symbol == "]":
                opening = unclosed.pop()
                partner[at], partner[opening] = opening, at
        return partner
