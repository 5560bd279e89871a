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

TREE_NAMES = ("angle", "length", "width", "length_coefficient", "width_coefficient", "iterations")
MODULE_NAMES = ("step", "depth")

# Every tree's word lies between these two, which act as brackets: so words can be joined into one.
BEGIN, END, OPEN, CLOSE, SEED = range(5)
_FIXED_KINDS = (Kind("the beginning"), Kind("the end"), Kind("["), Kind("]"), AXIOM.kind)


@dataclass(frozen=True)
class Grammar:
    axiom: Rule
    rules: tuple[Rule, ...]
    draw: tuple[Rule, ...]
    ignore: frozenset[str]
    constants: dict[str, Range | Expression]

    @property
    def all_rules(self) -> tuple[Rule, ...]:
        return (self.axiom, *self.rules, *self.draw)

    @cached_property
    def codes(self) -> dict[Kind, int]:
        """The number that stands for each kind of module in a word's arrays."""
        used = (
            module.kind
            for rule in self.all_rules
            for modules in (rule.left, [rule.predecessor], rule.right, rule.successor)
            for module in modules
        )
        return {kind: code for code, kind in enumerate(dict.fromkeys((*_FIXED_KINDS, *used)))}


def parse_grammar(settings: SpeciesSettings, origin: Origin) -> Grammar:
    constants = _constants(settings, origin)
    notation = Notation(_long_names(settings, origin), [*TREE_NAMES, *MODULE_NAMES, *constants])
    ignore = frozenset(notation.symbols(settings.ignore))
    if ignore & OPENS.keys():
        raise InputError(origin.place("ignore"), "context already steps over branches; leave [ and ] out")

    def rules(key: str, texts: list[str]) -> tuple[Rule, ...]:
        return tuple(notation.rule(text, origin.place(key, index)) for index, text in enumerate(texts))

    axiom = notation.axiom(settings.axiom, origin.place("axiom"))
    return Grammar(axiom, rules("rules", settings.rules), rules("draw", settings.draw), ignore, constants)


def _long_names(settings: SpeciesSettings, origin: Origin) -> set[str]:
    """Those under `names`, and organs and steps of several letters."""
    for key in ("names", "organs", "steps"):
        for name in getattr(settings, key):
            if not re.fullmatch(r"\w+|[^\s\[\](),:~]", name):
                raise InputError(
                    origin.place(key, name), f"{name!r} cannot be a symbol; use letters, digits and _"
                )
    if both := sorted(settings.organs.keys() & settings.steps.keys()):
        raise InputError(origin.place("steps", both[0]), f"{both[0]} is an organ too; keep one of the two")
    return {*settings.names, *settings.organs, *settings.steps}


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
