"""Expressions, as trees of NumPy calls over all the modules that a rule matches."""

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from .. import chance
from ..arrays import Floats, Ints, Keys, Mask, where

Value = Any
"""One float for all modules, or an array with one for each."""
SHAPE = "the prune shape"
"""The name, which no rule can spell, of a function that says which of (n, 3) points are inside."""
KEYS = "the keys of chance"
"""Likewise, of the modules' keys in this step, which are the same for every rule."""


class Scope(Protocol):
    """The modules that an expression is evaluated for."""

    def __len__(self) -> int: ...
    def value(self, name: str) -> Value: ...
    def draw(self, index: int) -> Floats: ...
    def subset(self, rows: Ints) -> "Scope": ...


def _truth(compare: np.ufunc) -> Callable[[Value, Value], Value]:
    return lambda a, b: compare(a, b) * 1.0


def _degrees(function: np.ufunc) -> Callable[[Value], Value]:
    return lambda angle: function(np.radians(angle))


def _in_degrees(function: np.ufunc) -> Callable[..., Value]:
    return lambda *values: np.degrees(function(*values))


def _inside(x: Value, y: Value, z: Value, contains: Callable[[Floats], Mask]) -> Value:
    points = np.stack(np.broadcast_arrays(x, y, z), axis=-1)
    with np.errstate(all="ignore"):
        return contains(points.reshape(-1, 3)).reshape(points.shape[:-1]) * 1.0


def _dice(number: Value, keys: Keys) -> Floats:
    salt = chance.mix(np.atleast_1d(number + 0.0).view(np.uint64) ^ chance.salts("dice"))
    return chance.uniform(keys ^ salt, chance.salts("dice"))[0]


def _gauss(mean: Value, deviation: Value, first: Floats, second: Floats) -> Floats:
    """The Box-Muller transform of two uniform draws."""
    return mean + deviation * np.sqrt(-2 * np.log1p(-first)) * np.cos(2 * np.pi * second)


OPERATORS: dict[str, Callable[..., Value]] = {
    # Operators, since on single numbers they cost a tenth of NumPy's functions.
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "%": np.mod,
    "^": np.power,
    "<": _truth(np.less),
    "<=": _truth(np.less_equal),
    ">": _truth(np.greater),
    ">=": _truth(np.greater_equal),
    "==": _truth(np.equal),
    "!=": _truth(np.not_equal),
    "negate": operator.neg,
    "not": lambda a: np.equal(a, 0) * 1.0,
}


@dataclass(frozen=True)
class Function:
    call: Callable[..., Value] | None
    """None for one that evaluates only some of its arguments."""
    arguments: int = 1
    draws: int = 0
    names: tuple[str, ...] = ()
    """Values that it is handed after its arguments and draws."""


FUNCTIONS = {
    "sin": Function(_degrees(np.sin)),
    "cos": Function(_degrees(np.cos)),
    "tan": Function(_degrees(np.tan)),
    "asin": Function(_in_degrees(np.arcsin)),
    "acos": Function(_in_degrees(np.arccos)),
    "atan": Function(_in_degrees(np.arctan)),
    "atan2": Function(_in_degrees(np.arctan2), 2),
    "sqrt": Function(np.sqrt),
    "abs": Function(np.abs),
    "floor": Function(np.floor),
    "ceil": Function(np.ceil),
    "round": Function(lambda x: np.trunc(x + np.copysign(0.5, x))),
    "trunc": Function(np.trunc),
    "sign": Function(np.sign),
    "fmod": Function(np.fmod, 2),
    "exp": Function(np.exp),
    "log": Function(np.log),
    "min": Function(np.minimum, 2),
    "max": Function(np.maximum, 2),
    "rand": Function(lambda low, high, share: low + (high - low) * share, 2, draws=1),
    "gauss": Function(_gauss, 2, draws=2),
    "dice": Function(_dice, names=(KEYS,)),
    "if": Function(None, 3),
    "inside": Function(_inside, 3, names=(SHAPE,)),
}
_CALLS = OPERATORS | {name: function.call for name, function in FUNCTIONS.items() if function.call}


@dataclass(frozen=True)
class Number:
    value: float

    @cached_property
    def _scalar(self) -> np.float64:
        return np.float64(self.value)  # so that 1/0 is reported as it is for an array

    def evaluate(self, scope: Scope) -> Value:
        return self._scalar


@dataclass(frozen=True)
class Name:
    name: str

    def evaluate(self, scope: Scope) -> Value:
        return scope.value(self.name)


@dataclass(frozen=True)
class Draw:
    """A number in [0, 1): the rule's draw at this index."""

    index: int

    def evaluate(self, scope: Scope) -> Value:
        return scope.draw(self.index)


@dataclass(frozen=True)
class Call:
    operation: str
    operands: tuple["Expression", ...]
    height: int

    def evaluate(self, scope: Scope) -> Value:
        if call := _CALLS.get(self.operation):
            if len(operands := self.operands) == 2:  # most are, and this spares a list
                return call(operands[0].evaluate(scope), operands[1].evaluate(scope))
            return call(*[operand.evaluate(scope) for operand in operands])
        # &&, || and if() evaluate an operand only where it is needed, so `x > 0 && 1/x < 2` is safe.
        test, *others = self.operands
        result = np.zeros(len(scope))
        result[:] = test.evaluate(scope) != 0
        if self.operation == "if":
            for rows, operand in zip((where(result == 1), where(result == 0)), others, strict=True):
                if len(rows):
                    result[rows] = operand.evaluate(scope.subset(rows))
        elif len(undecided := where(result == (self.operation == "&&"))):
            result[undecided] = others[0].evaluate(scope.subset(undecided)) != 0
        return result


Expression = Number | Name | Draw | Call


def parts(expression: Expression) -> Iterator[Expression]:
    """The expression and everything in it."""
    yield expression
    if isinstance(expression, Call):
        for operand in expression.operands:
            yield from parts(operand)


def strict_arithmetic() -> np.errstate:
    """Makes arithmetic with no finite answer raise FloatingPointError."""
    return np.errstate(all="raise", under="ignore")


def explain(error: FloatingPointError) -> str:
    """A FloatingPointError in a user's words."""
    text = str(error)
    if "overflow" in text:
        return "a number grows too large; use smaller numbers or fewer iterations"
    if "sqrt" in text or "log" in text:
        return "sqrt needs a number of 0 or more, and log one above 0; guard it with max() or a condition"
    if "arcsin" in text or "arccos" in text:
        return "asin and acos need a number from -1 to 1; guard it with min() and max()"
    if "power" in text:
        return "a power has no value, as with (-1)^0.5 or 0^-1; guard it with abs() or a condition"
    return "division by zero; guard it with a condition, or change the divisor"
