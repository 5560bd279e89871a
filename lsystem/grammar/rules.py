"""Rules as data."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..errors import Place
from .expressions import KEYS, Expression, Name, parts


class Kind(NamedTuple):
    """What a module matches on."""

    symbol: str
    arity: int = 0

    def __str__(self) -> str:
        return self.symbol + (f" with {self.arity} parameter{'s' * (self.arity > 1)}" if self.arity else "")


@dataclass(frozen=True)
class Pattern:
    """A module on the left of a rule, such as `A(x,y)`."""

    symbol: str
    names: tuple[str, ...] = ()

    @property
    def kind(self) -> Kind:
        return Kind(self.symbol, len(self.names))


@dataclass(frozen=True)
class Module:
    """A module on the right of a rule, such as `A(x*2,1)`."""

    symbol: str
    arguments: tuple[Expression, ...] = ()

    @property
    def kind(self) -> Kind:
        return Kind(self.symbol, len(self.arguments))


@dataclass(frozen=True)
class Rule:
    """`left < predecessor > right : condition -> successor : weight`"""

    place: Place
    predecessor: Pattern
    successor: tuple[Module, ...]
    left: tuple[Pattern, ...] = ()
    right: tuple[Pattern, ...] = ()
    condition: Expression | None = None
    weight: Expression | None = None
    draws: int = 0
    rest: tuple[Pattern, ...] = ()
    """A predecessor of several modules has its first in `predecessor`, and the others here."""

    @property
    def replaced(self) -> tuple[Pattern, ...]:
        return (self.predecessor, *self.rest)

    @property
    def patterns(self) -> tuple[Pattern, ...]:
        """All that stands left of the arrow."""
        return (*self.left, *self.replaced, *self.right)

    @property
    def kinds(self) -> list[Kind]:
        """Of the modules on both sides of the arrow."""
        return [pattern.kind for pattern in self.patterns] + [module.kind for module in self.successor]

    @property
    def uses_chance(self) -> bool:
        return self.draws > 0 or self.weight is not None or Name(KEYS) in self.expression_parts()

    @property
    def has_context(self) -> bool:
        return bool(self.left or self.right)

    @cached_property
    def arguments(self) -> tuple[Expression, ...]:
        """Those of the whole successor, in order."""
        return tuple(argument for module in self.successor for argument in module.arguments)

    def expression_parts(self) -> Iterator[Expression]:
        for expression in (self.condition, self.weight, *self.arguments):
            if expression is not None:
                yield from parts(expression)
