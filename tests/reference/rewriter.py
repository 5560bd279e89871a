"""Rewriting, one module at a time."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import NamedTuple

from lsystem import Species
from lsystem.grammar.expressions import Expression
from lsystem.grammar.rules import Pattern, Rule

from . import chance
from .expressions import evaluate
from .traits import draw_traits


class Module(NamedTuple):
    symbol: str
    values: tuple[float, ...]
    key: int


Word = list[Module]
Evaluator = Callable[[Expression], float]
OPENS = {"[": 1, "]": -1}


def derive(species: Species, seed: int = 0) -> Word:
    """The word before draw rules. The axiom is step 0: a rule that rewrites the seed."""
    grammar, traits = species.engine.grammar, draw_traits(species, seed)
    word = [Module(grammar.axiom.predecessor.symbol, (), traits.key)]
    for step in range(species.settings.iterations + 1):
        rules = grammar.rules if step else [grammar.axiom]
        names = traits.names | {"step": step}
        word = Step(species, cut(species, word), rules, names, chance.salt("step", step)).rewritten()
    return word


def drawn(species: Species, seed: int = 0) -> Word:
    """The word that the turtle reads."""
    names = draw_traits(species, seed).names | {"step": species.settings.iterations}
    word = cut(species, derive(species, seed))
    return cut(
        species, Step(species, word, species.engine.grammar.draw, names, chance.salt("draw")).rewritten()
    )


def spell(word: Word) -> str:
    return "".join(
        f"{symbol}({','.join(f'{value + 0.0:g}' for value in values)})" if values else symbol
        for symbol, values, _ in word
    )


def cut(species: Species, word: Word) -> Word:
    """Without each % and the rest of its branch."""
    if "%" in species.settings.organs or "%" in species.settings.steps:
        return word
    kept, unclosed = [], 0
    for module in word:
        if unclosed:
            unclosed += OPENS.get(module.symbol, 0)
        elif module.symbol == "%":
            unclosed = 1
        if not unclosed:
            kept.append(module)
    return kept


class Step:
    """One pass of some rules over a word."""

    def __init__(
        self, species: Species, word: Word, rules: Iterable[Rule], names: dict[str, float], salt: int
    ) -> None:
        self.word, self.names, self.salt, self.ignore = word, names, salt, species.engine.grammar.ignore
        # Keys are not hashed when nothing reads them, so that timing against this loop is fair.
        self.lucky = bool(species.settings.organs) or any(
            rule.draws or rule.weight is not None for rule in species.engine.grammar.all_rules
        )
        self.rules: dict[tuple[str, int], list[tuple[int, Rule]]] = defaultdict(list)
        for rule in rules:
            siblings = self.rules[rule.predecessor.kind]
            siblings.append((len(siblings), rule))
        for siblings in self.rules.values():
            siblings.sort(key=lambda numbered: not numbered[1].has_context)

    def rewritten(self) -> Word:
        result, depth = [], 0
        for at, module in enumerate(self.word):
            if chosen := self.choose(at, depth):
                rule, value = chosen
                count = len(rule.successor)
                # A lone successor is still the same module, and keeps its random draws.
                keys = (
                    chance.child_keys(module.key, count) if self.lucky and count > 1 else [module.key] * count
                )
                for new, key in zip(rule.successor, keys, strict=True):
                    result.append(Module(new.symbol, tuple(map(value, new.arguments)), key))
            else:
                result.append(module)
            depth += OPENS.get(module.symbol, 0)
        return result

    def choose(self, at: int, depth: int) -> tuple[Rule, Evaluator] | None:
        """The first matching rule, context first; if it has a weight, a draw among those of its kind."""
        module = self.word[at]
        lottery: list[tuple[float, Rule, Evaluator]] = []
        for number, rule in self.rules.get((module.symbol, len(module.values)), ()):
            if lottery and (rule.weight is None or rule.has_context != lottery[0][1].has_context):
                continue
            bound = self.bind(rule, at)
            if bound is None:
                continue
            value = self.evaluator({**self.names, "depth": depth, **bound}, module.key, number)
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
        for patterns, neighbor in ((rule.left[::-1], self.left_of), (rule.right, self.right_of)):
            cursor = at
            for pattern in patterns:
                cursor = neighbor(cursor, pattern)
                if not 0 <= cursor < len(self.word):
                    return None
                symbol, values, _ = self.word[cursor]
                if symbol != pattern.symbol or len(values) != len(pattern.names):
                    return None
                bound.update(zip(pattern.names, values, strict=True))
        return bound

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
