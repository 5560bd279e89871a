"""The strict parser of words and rules. `lsystem.reading` brings other spellings to this one."""

import re
from collections.abc import Collection, Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from ..errors import InputError, Place
from .expression_parser import NAME, ExpressionParser
from .rules import Module, Pattern, Rule
from .symbols import QUERIES

OPENS = {"[": 1, "]": -1}
AXIOM = Pattern("the axiom")  # no symbol can be spelled like this
_PUNCTUATION = "(),:"
_QUERY_ARITY = dict(QUERIES)


class _Scanned(NamedTuple):
    symbol: str
    inside: str | None
    """The text in its parentheses."""
    spaced: bool
    """Whether a space or a ) parts it from the next module."""


class RuleText(NamedTuple):
    """`patterns : condition -> successor : weight`"""

    patterns: str
    condition: str | None
    successor: str
    weight: str | None


def split_rule(text: str, place: Place) -> RuleText:
    head, *tails = _split(text, "->")
    if len(tails) != 1:
        wrong = "more than one arrow" if tails else "no arrow"
        raise InputError(place, f"{text.strip()[:80]!r} has {wrong}; write one rule a line, as F -> F[+F]")
    return RuleText(*_optional_part(head, "condition", place), *_optional_part(tails[0], "weight", place))


class Notation:
    """Parses text given a species' names of several letters and the values that expressions may use."""

    def __init__(
        self, long_names: Collection[str], values: Collection[str], queries: Collection[str] = ()
    ) -> None:
        """Each of `queries`, such as ?P, is one module wherever it has a query's number of parameters."""
        self._queries = set(queries) - set(long_names)
        longest_first = sorted({*long_names, *queries}, key=len, reverse=True)
        self._symbol = re.compile(rf"\s*({'|'.join([*map(re.escape, longest_first), '[^ ]'])})\s*")
        self._values = list(values)
        self._declared = set(long_names)

    def symbols(self, text: str) -> list[str]:
        """The symbols of a plain list such as `+-F` or `+, -, F`."""
        found = self._symbol.findall(text)
        return [symbol for symbol in found if symbol in self._declared or symbol.strip(_PUNCTUATION).strip()]

    def axiom(self, text: str, place: Place) -> Rule:
        """The axiom, as a rule that rewrites a seed."""
        if "->" in text:
            raise InputError(place, "the axiom holds an arrow; put rules under `rules`")
        parser = ExpressionParser(self._values, place)
        word = self._modules(text, parser, place)
        if not word:
            raise InputError(place, "the axiom is empty; give the word that growth starts from, such as F")
        _check_brackets((AXIOM,), word, place)
        return Rule(place, AXIOM, word, draws=parser.draws)

    def rule(self, text: str, place: Place) -> Rule:
        patterns, condition, successor, weight = split_rule(text, place)
        left, replaced, right = self._patterns(patterns, place)

        names = [name for pattern in (*left, *replaced, *right) for name in pattern.names]
        if len(set(names)) < len(names):
            raise InputError(place, "two parameters of the rule have one name; give each its own")
        parser = ExpressionParser([*names, *self._values], place)
        test = parser.one(condition) if condition not in (None, "*") else None
        word = self._modules(successor, parser, place)
        share = parser.one(weight) if weight is not None else None
        _check_brackets(replaced, word, place)
        return Rule(place, replaced[0], word, left, right, test, share, parser.draws, replaced[1:])

    def _scan(self, text: str, place: Place) -> Iterator[_Scanned]:
        text, at = text.strip(), 0
        while match := self._symbol.match(text, at):
            symbol, at, inside = match[1], match.end(), None
            if symbol in self._queries and _arity(text, at, place) != _QUERY_ARITY[symbol]:
                symbol, at = "?", match.start(1) + 1
            if (symbol in _PUNCTUATION and symbol not in self._declared) or not symbol.isprintable():
                raise InputError(
                    place, f"{symbol!r} cannot be a symbol; remove it, or write parameters as in F(1,2)"
                )
            marks_organ = symbol == "~" and symbol not in self._declared
            if text.startswith("(", at):
                end = _closing(text, at, place)
                inside, at = text[at + 1 : end], end + 1
                if symbol in OPENS or marks_organ:
                    raise InputError(place, f"{symbol} takes no parameters; remove ({inside[:40]})")
            if not marks_organ:
                yield _Scanned(symbol, inside if inside and inside.strip() else None, at > match.end(1))

    def _modules(self, text: str, parser: ExpressionParser, place: Place) -> tuple[Module, ...]:
        scanned = self._scan(text, place)
        return tuple(
            Module(symbol, parser.several(inside) if inside else ()) for symbol, inside, _ in scanned
        )

    def _patterns(self, text: str, place: Place) -> tuple[tuple[Pattern, ...], ...]:
        """The left context, the predecessor and the right context."""
        scanned = list(self._scan(text, place))
        middle = tuple(_pattern(symbol, inside, place) for symbol, inside, _ in scanned)
        left: tuple[Pattern, ...] = ()
        right: tuple[Pattern, ...] = ()
        if Pattern("<") in middle[1:]:
            at = middle.index(Pattern("<"), 1)
            left, middle, scanned = middle[:at], middle[at + 1 :], scanned[at + 1 :]
        if Pattern(">") in middle[1:-1]:
            at = middle.index(Pattern(">"), 1)
            middle, right = middle[:at], middle[at + 1 :]
        if not middle:
            raise InputError(place, "the rule has no symbol to rewrite; put one before the arrow")
        _check_spacing(scanned[: len(middle)], place)
        if any(pattern.symbol in OPENS for pattern in left):
            raise InputError(place, "left context climbs past brackets by itself; leave them out of it")
        anything = (Pattern("*"),)
        return left * (left != anything), middle, right * (right != anything)


def _check_spacing(predecessor: list[_Scanned], place: Place) -> None:
    """`FG -> F` is most often a name that was not declared, so several modules must stand apart."""
    symbols = [module.symbol for module in predecessor]
    if len(symbols) > 1 and {"<", ">"} & set(symbols):
        raise InputError(place, "a < or > has no module on one side; write context as in A < B > C -> ...")
    if not all(one.spaced or other.symbol in _QUERY_ARITY for one, other in pairwise(predecessor)):
        spelled = "".join(symbols)[:40]
        raise InputError(
            place,
            f"{spelled} is {len(symbols)} symbols; list {spelled} under `names` if it is one module, "
            f"or put spaces between them ({' '.join(symbols)[:40]} -> ...) to rewrite them together",
        )


def _pattern(symbol: str, inside: str | None, place: Place) -> Pattern:
    names = tuple(name.strip() for name in inside.split(",")) if inside else ()
    if not all(re.fullmatch(NAME, name) for name in names):
        raise InputError(
            place,
            f"{symbol}({inside}) left of the arrow needs names for its parameters; "
            f"write {symbol}(x) and test x in a condition",
        )
    return Pattern(symbol, names)


def _arity(text: str, opening: int, place: Place) -> int:
    """How many parameters start here."""
    if not text.startswith("(", opening):
        return 0
    inside = text[opening + 1 : _closing(text, opening, place)]
    levels = accumulate((letter == "(") - (letter == ")") for letter in inside)
    commas = sum(letter == "," and level == 0 for letter, level in zip(inside, levels, strict=True))
    return commas + bool(inside.strip())


def _closing(text: str, opening: int, place: Place) -> int:
    level = 0
    for at in range(opening, len(text)):
        level += (text[at] == "(") - (text[at] == ")")
        if level == 0:
            return at
    raise InputError(place, f"the ( in {text[max(opening - 1, 0) :][:40]!r} is never closed; add )")


def _split(text: str, separator: str) -> list[str]:
    return [part.strip() for part in text.split(separator)]


def _optional_part(text: str, noun: str, place: Place) -> tuple[str, str | None]:
    first, *rest = _split(text, ":")
    if len(rest) > 1 or rest == [""]:
        raise InputError(place, f"{text[:80]!r} has a stray colon; use just one, before the {noun}")
    return first, rest[0] if rest else None


def _check_brackets(predecessor: tuple[Pattern, ...], word: tuple[Module, ...], place: Place) -> None:
    wanted, levels = (
        [0, *accumulate(OPENS.get(module.symbol, 0) for module in side)] for side in (predecessor, word)
    )
    if min(levels) < min(wanted) or levels[-1] < wanted[-1] == 0:
        raise InputError(place, "a ] closes no branch; remove it, or add the [ before it")
    if wanted[-1] and levels[-1] != wanted[-1]:
        symbol, count = "[" if wanted[-1] > 0 else "]", abs(wanted[-1])
        raise InputError(
            place,
            f"a rule for {symbol} must keep {'one' if count == 1 else count} unmatched {symbol}; "
            "add or remove brackets",
        )
    if levels[-1] > wanted[-1]:
        raise InputError(place, "a [ is never closed; add the ] that ends the branch")
