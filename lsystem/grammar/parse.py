"""A species' settings, parsed into one grammar."""

import re
from dataclasses import dataclass
from functools import cached_property

from ..errors import InputError, Origin
from ..settings.species import SpeciesSettings
from ..settings.values import Range
from .expression_parser import NAME, ExpressionParser
from .expressions import Expression
from .notation import AXIOM, OPENS, Notation
from .rules import Kind, Rule
from .symbols import QUERIES

TREE_NAMES = ("angle", "length", "width", "length_coefficient", "width_coefficient", "iterations")
MODULE_NAMES = ("step", "depth")

# Every tree's word lies between these two, which act as brackets: so words can be joined into one.
BEGIN, END, OPEN, CLOSE, SEED = range(5)
_FIXED_KINDS = (Kind("the beginning"), Kind("the end"), Kind("["), Kind("]"), AXIOM.kind)


@dataclass(frozen=True)
class Grammar:
    axiom: Rule
    rules: tuple[Rule, ...]
    decomposition: tuple[Rule, ...]
    draw: tuple[Rule, ...]
    ignore: frozenset[str]
    consider: frozenset[str]
    corners: frozenset[str]
    constants: dict[str, Range | Expression]

    @property
    def all_rules(self) -> tuple[Rule, ...]:
        return (self.axiom, *self.rules, *self.decomposition, *self.draw)

    def passes_over(self, symbol: str) -> bool:
        """Whether the search for context skips this symbol."""
        return symbol in self.ignore or bool(self.consider and symbol not in self.consider | OPENS.keys())

    @cached_property
    def codes(self) -> dict[Kind, int]:
        """The number that stands for each kind of module in a word's arrays."""
        used = (kind for rule in self.all_rules for kind in rule.kinds)
        return {kind: code for code, kind in enumerate(dict.fromkeys((*_FIXED_KINDS, *used)))}


def parse_grammar(settings: SpeciesSettings, origin: Origin) -> Grammar:
    constants = _constants(settings, origin)
    names = _long_names(settings, origin)
    texts = (settings.axiom, *settings.rules, *settings.decomposition, *settings.draw)
    candidates = {symbol for symbol, _ in QUERIES if any(symbol in text for text in texts)}
    grammar = _parsed(settings, origin, names, candidates, constants)
    if candidates and (queries := _queries(grammar, names)) != candidates:
        return _parsed(settings, origin, names, queries, constants)
    return grammar


def _parsed(
    settings: SpeciesSettings,
    origin: Origin,
    names: set[str],
    queries: set[str],
    constants: dict[str, Range | Expression],
) -> Grammar:
    notation = Notation(names, [*TREE_NAMES, *MODULE_NAMES, *constants], queries)

    def rules(key: str) -> tuple[Rule, ...]:
        texts = enumerate(getattr(settings, key))
        return tuple(notation.rule(text, origin.place(key, index)) for index, text in texts)

    def symbols(key: str) -> frozenset[str]:
        return frozenset(notation.symbols(getattr(settings, key)))

    if symbols("ignore") & OPENS.keys():
        raise InputError(origin.place("ignore"), "context already steps over branches; leave [ and ] out")
    return Grammar(
        notation.axiom(settings.axiom, origin.place("axiom")),
        *(rules("rules"), rules("decomposition"), rules("draw")),
        *(symbols("ignore"), symbols("consider"), symbols("corners")),
        constants,
    )


def _queries(grammar: Grammar, names: set[str]) -> set[str]:
    """Which of ?P ?H ?L ?U ?E ?B are queries here. The others are two symbols, a ? and a letter.

    A query has the right number of parameters. Where ? or the letter has a use of its own, the query must
    also stand in some predecessor, since `?E(1)` beside a rule for `E(x)` may well mean that E.
    """
    replaced = {pattern.kind for rule in grammar.all_rules for pattern in rule.replaced}
    read = {pattern.kind for rule in grammar.all_rules for pattern in rule.patterns}
    return {
        symbol
        for symbol, arity in set(QUERIES) & grammar.codes.keys()
        if Kind(symbol, arity) in replaced
        or not (
            "?" in grammar.ignore or {"?", symbol[1]} & names or {Kind("?"), Kind(symbol[1], arity)} & read
        )
    }


def _long_names(settings: SpeciesSettings, origin: Origin) -> set[str]:
    """Those under `names`, and the symbols of organs, steps and turtle commands."""
    for key in ("names", "organs", "steps", "turtle"):
        for name in getattr(settings, key):
            if not re.fullmatch(r"[@~?]?\w+|[^\s\[\]():]", name):
                raise InputError(
                    origin.place(key, name), f"{name!r} cannot be a symbol; use letters, digits and _"
                )
    for key, others, noun in (
        ("steps", settings.organs, "an organ"),
        ("turtle", settings.organs, "an organ"),
        ("turtle", settings.steps, "a step"),
    ):
        if both := sorted(others.keys() & getattr(settings, key).keys()):
            raise InputError(origin.place(key, both[0]), f"{both[0]} is {noun} too; keep one of the two")
    return {*settings.names, *settings.organs, *settings.steps, *settings.turtle}


def _constants(settings: SpeciesSettings, origin: Origin) -> dict[str, Range | Expression]:
    constants: dict[str, Range | Expression] = {}
    for name, value in settings.constants.items():
        place = origin.place("constants", name)
        if name in (*TREE_NAMES, *MODULE_NAMES):
            raise InputError(place, f"{name} already has a meaning; give the constant another name")
        if not re.fullmatch(NAME, name):
            raise InputError(place, f"{name!r} cannot be a name; start with a letter, and use no spaces")
        parser = ExpressionParser([*TREE_NAMES, *constants], place)
        constants[name] = parser.one(value) if isinstance(value, str) else value
    return constants
