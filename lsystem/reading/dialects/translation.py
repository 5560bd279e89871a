"""Collects what a translator finds in a file, and turns it into our own settings."""

import contextlib
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count, groupby, pairwise
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from ...errors import InputError, InputWarning, Place
from ...grammar.expression_parser import NAME, ExpressionParser
from ...grammar.expressions import explain, strict_arithmetic
from ...grammar.notation import RuleText
from ...grammar.parse import MODULE_NAMES, TREE_NAMES
from ...grammar.symbols import SYMBOLS
from ...settings.spelling import LARGEST, is_number, shown
from ..keys import RULE_KEYS
from ..rules import joined
from ..symbols import mask
from ..tree import Line, Node
from .formulas import Formula, Variables, filled, signed

_PLACING = ("@M", "@R")
"""In cpfg and L-Py, these set the turtle's position and its heading."""


@dataclass(frozen=True)
class Program:
    """Where a program's symbols and defaults differ from ours."""

    name: str
    defaults: Mapping[str, Any]
    commands: Mapping[str, str]
    """As under our `turtle` key."""
    looks: str
    """A pattern for the symbols that leave the shape alone."""
    refused: Mapping[str, str] = field(default_factory=dict)
    """Patterns for symbols, each with what they do there."""
    axes: str = "xyz"
    """Its names for our X, Y and Z; a capital runs the other way."""
    reverses_up: bool = False
    """Whether its turtle's up is our turtle's down."""


class Module(NamedTuple):
    symbol: str
    arguments: tuple[str, ...] = ()

    @property
    def kind(self) -> tuple[str, int]:
        return self.symbol, len(self.arguments)

    def __str__(self) -> str:
        return self.symbol + (f"({','.join(self.arguments)})" if self.arguments else "")


class Rule(NamedTuple):
    place: Place
    head: list[Module]
    """All that stands left of the condition, with its `<` and `>`. The axiom has none."""
    successor: list[Module]
    condition: str = ""
    weight: str = ""

    @property
    def replaced(self) -> list[Module]:
        symbols = [module.symbol for module in self.head]
        start = symbols.index("<") + 1 if "<" in symbols[1:] else 0
        return self.head[start : symbols.index(">") if ">" in symbols[1:] else None]


def scan(line: Line, long_symbols: str = "") -> Iterator[Module]:
    """The modules of a word, each with its arguments as typed. `long_symbols` is a pattern."""
    text, masked = line.text, mask(line.text)
    for found in re.finditer(rf"({long_symbols or '(?!)'}|\S) *(\(\0*\))?", masked):
        if found[1] in "()":
            raise InputError(
                line.place, f"a parenthesis in {shown(text.strip())} has no partner or no symbol"
            )
        inside = text[found.start(2) + 1 : found.end(2) - 1] if found[2] else ""
        commas = [-1, *(comma.start() for comma in re.finditer(",", mask(inside))), len(inside)]
        arguments = (inside[start + 1 : end].strip() for start, end in pairwise(commas))
        yield Module(found[1], tuple(arguments) if inside.strip() else ())


class _Known(dict[str, Any]):
    """The constants that no chance goes into, as the scope of an expression for one module."""

    def __len__(self) -> int:
        return 1

    def value(self, name: str) -> Any:
        return self[name]

    def draw(self, index: int) -> NoReturn:
        raise KeyError(index)

    def subset(self, rows: Any) -> "_Known":
        return self


class Translation:
    def __init__(
        self, program: Program, top: Place, folder: Path, own: dict[str, Node], declared: Collection[str]
    ) -> None:
        """`own` are settings in our words, such as `like: oak`; `declared` are the symbols that they name."""
        self.declared = declared
        self.program, self.top, self.folder, self.own = program, top, folder, own
        self.settings: dict[str, Node] = {}
        self.defaults = Node.of(program.defaults, top).entries()
        self.rules: dict[str, list[Rule]] = {key: [] for key in RULE_KEYS}
        self.axiom: Rule | None = None
        self.commands = dict(program.commands)
        self.globals: Variables = {}
        self._constants: dict[str, Node] = {}
        self._known = _Known()
        self._dice = count(1)
        self._skipped: dict[str, Place] = {}
        for name, (value, place) in own.get("constants", Node(None, top)).entries().items():
            self.globals[name] = Formula(name)
            self._learn(name, str(value), place)

    def refuse(self, place: Place, what: str, advice: str = "remove it") -> NoReturn:
        raise InputError(place, f"{self.program.name}'s {what}, and cannot be translated; {advice}")

    def skip(self, what: str, place: Place) -> None:
        """Note something that only affects looks."""
        self._skipped.setdefault(what, place)

    def set(self, key: str, value: Any, place: Place) -> None:
        self.settings[key] = Node.of(f"{value:.15g}" if isinstance(value, float) else value, place)

    def define(self, name: str, formula: Formula, place: Place) -> Formula:
        """A new constant. One that is set again gets a name of its own each time."""
        ours = f"{name}_{len(self._constants)}" if _free(name) in self._constants else _free(name)
        is_huge = is_number(formula.text) and abs(float(formula.text)) > LARGEST
        self._constants[ours] = Node(f"({formula.text})" if is_huge else formula.text, place)
        self._learn(ours, formula.text, place)
        return Formula(ours)

    def _learn(self, name: str, text: str, place: Place) -> None:
        with contextlib.suppress(InputError):
            self._known[name] = self._evaluate(text, place)

    def number(self, formula: Formula, place: Place) -> float:
        """The value of an expression that has to be known before anything grows."""
        return float(self._evaluate(formula.text, place).item())

    def _evaluate(self, text: str, place: Place) -> Any:
        try:
            with strict_arithmetic():
                names = [*self._known, *self._constants, *MODULE_NAMES]
                return ExpressionParser(names, place).one(text).evaluate(self._known)
        except FloatingPointError as error:
            raise InputError(place, explain(error)) from None
        except KeyError:
            raise InputError(place, f"{shown(text)} has no fixed value here; write a number") from None

    def call(self, template: str, arguments: Sequence[Formula], *, is_kept: bool) -> Formula:
        """A function's formula. A random number that `is_kept` is the same wherever a module reads it."""
        template = re.sub(
            "RANDOM", lambda _: f"dice({next(self._dice)})" if is_kept else "rand(0,1)", template
        )
        return filled(template, *arguments)

    def pattern(self, module: Module, variables: Variables) -> Module:
        """A module on the left of a rule. Its parameters are added to `variables`."""
        names = [_free(name) for name in module.arguments]
        variables |= {name: Formula(ours) for name, ours in zip(module.arguments, names, strict=True)}
        if not (_is_query(module) and names):
            return Module(module.symbol, tuple(names))
        names += [f"unused{len(variables)}{axis}" for axis in "xyz"[len(names) :]]
        for axis, name in zip("XYZ", module.arguments, strict=False):
            if (axis in self.program.axes) != (module.symbol == "?U" and self.program.reverses_up):
                variables[name] = signed("-", variables[name])
        return Module(module.symbol, tuple(names["xyz".index(axis)] for axis in self.program.axes.lower()))

    def modules(self, *keys: str) -> Iterator[tuple[Module, Place]]:
        """All that the axiom and the rules make, or only the rules under `keys`."""
        for rule in self.all_rules(*keys):
            yield from ((module, rule.place) for module in rule.successor)

    def all_rules(self, *keys: str) -> list[Rule]:
        axioms = [self.axiom] if self.axiom and not keys else []
        return axioms + [rule for key in keys or RULE_KEYS for rule in self.rules[key]]

    def add_draw_rules(self, rules: Iterable[Rule], passes: int = 1) -> bool:
        """Rules that spell out the program's commands in ours, to act after the file's own draw rules.

        They share one block with those, so they are left out if more passes would change what those make.
        """
        own, added = self.rules["draw"], list(rules)
        depth = int(str(self.settings.get("draw_depth", Node("1", self.top)).value))
        rewritten = {rule.replaced[0].kind for rule in own if rule.replaced}
        made = {module.kind for module, _ in self.modules("draw")}
        needed = max(depth, passes + depth * any(rule.head[0].kind in made for rule in added))
        for _ in range(min(depth - 1, len(own))):
            made = {new.kind for rule in own if rule.head[0].kind in made for new in rule.successor}
        feeds_back = any(module.kind in rewritten for rule in added for module in rule.successor)
        if (needed > 1 and feeds_back) or (needed > depth and made & rewritten):
            return False
        own += added
        if needed > depth:
            self.set("draw_depth", needed, self.top)
        return True

    def finished(self) -> tuple[dict[str, Node], tuple[InputWarning, ...]]:
        """The settings, and the one warning."""
        rules = self.all_rules()
        rewritten = {module.symbol for rule in rules for module in rule.replaced}
        self._skip_idle_placing({*rewritten, *self.declared})
        used: dict[str, Place] = {}
        for rule in sorted(rules, key=lambda rule: rule.place.line or 0):
            for symbol, _ in (*rule.head, *rule.successor):
                used.setdefault(symbol, rule.place)
        # Symbols of ours that the program uses otherwise keep its meaning in rules that are added later.
        used |= {s: self.top for s, to in self.commands.items() if s in SYMBOLS and to != "nothing"}
        turtle, names = {}, []
        for symbol, place in used.items():
            if symbol in self.declared:
                continue
            if command := self._command(symbol, place, symbol in rewritten):
                turtle[symbol] = command
            elif len(symbol) > 1:
                names.append(symbol)
        spaced = any(len(symbol) > 1 and symbol[0].isalnum() for symbol in used)
        words = (
            {"axiom": Node(_spelled(self.axiom.successor, spaced), self.axiom.place)} if self.axiom else {}
        )
        words |= {
            key: Node([Node(_rule_text(rule, spaced), rule.place) for rule in block], block[0].place)
            for key, block in self.rules.items()
            if block
        }
        more = Node.of({"names": names, "turtle": turtle}, self.top).entries()
        more = {"constants": Node(self._constants, self.top)} | more
        return words | self.settings | {
            key: node for key, node in more.items() if node.value
        }, self._warnings()

    def _skip_idle_placing(self, live: Collection[str]) -> None:
        """Placing the turtle changes no shape at the very start, or in a branch that holds only looks.

        `live` are the symbols that may yet draw: those that have a rule or an organ.
        """

        def is_idle(module: Module) -> bool:
            symbol = module.symbol
            is_quiet = symbol in (*_PLACING, *"f+-&^\\/|!#") or re.fullmatch(self.program.looks, symbol)
            return bool(is_quiet) and symbol not in live and not symbol.startswith("@G")

        asks = any(module.symbol == "?P" for module, _ in self.modules())
        for rule in self.all_rules():
            if not any(module.symbol in _PLACING for module in rule.successor):
                continue
            runs = [list(run) for _, run in groupby(rule.successor, is_idle)]
            rule.successor.clear()
            for at, run in enumerate(runs):
                is_aside = 0 < at < len(runs) - 1 and runs[at - 1][-1].symbol + runs[at + 1][0].symbol == "[]"
                is_start = rule is self.axiom and not at and not asks
                idle = (_PLACING if is_aside else ("@M",) * is_start) if is_idle(run[0]) else ()
                for symbol in (module.symbol for module in run if module.symbol in idle):
                    self.skip(symbol, rule.place)
                rule.successor.extend(module for module in run if module.symbol not in idle)

    def _command(self, symbol: str, place: Place, has_rule: bool) -> str | None:
        """The symbol's entry under `turtle`, if it needs one."""
        if symbol in self.commands:
            return self.commands[symbol]
        if re.fullmatch(self.program.looks, symbol):
            if not (has_rule and symbol.isalnum()):
                self.skip(symbol, place)
            return "nothing"
        for pattern, what in self.program.refused.items():
            if re.fullmatch(pattern, symbol):
                self.refuse(place, f"{symbol} {what}")
        is_ours = symbol in SYMBOLS or symbol in ("<", ">", "*", "?E") or _is_query(Module(symbol))
        return None if is_ours or (has_rule and re.fullmatch(NAME, symbol)) else "nothing"

    def _warnings(self) -> tuple[InputWarning, ...]:
        if not self._skipped:
            return ()
        text = f"these only affect looks in {self.program.name}, and are skipped: {' '.join(self._skipped)}"
        return (InputWarning(min(self._skipped.values(), key=lambda place: place.line or 0), text),)


def _free(name: str) -> str:
    return f"{name}_" if name in (*TREE_NAMES, *MODULE_NAMES) else name


def _is_query(module: Module) -> bool:
    return module.symbol in ("?P", "?H", "?L", "?U")


def _spelled(word: list[Module], spaced: bool) -> str:
    """Without spaces where no name of several letters can be mistaken."""
    word = [Module(module.symbol, ("0",) * 3) if _is_query(module) else module for module in word]
    return "".join(f"{module}{' ' * (spaced or len(module.symbol) > 1)}" for module in word).strip()


def _rule_text(rule: Rule, spaced: bool) -> str:
    head = " ".join(map(str, rule.head))
    return joined(RuleText(head, rule.condition, _spelled(rule.successor, spaced), rule.weight))


def draw_rule(place: Place, head: str, successor: str, condition: str = "") -> Rule:
    """One of a translator's own rules, in which a run of letters before a ( is one symbol."""
    left, right = (list(scan(Line(side, place), r"[A-Za-z]{2,}(?=\()")) for side in (head, successor))
    return Rule(place, left, right, condition)
