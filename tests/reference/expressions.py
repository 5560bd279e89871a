"""The value of an expression for one module."""

import math
import operator
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from lsystem.grammar.expressions import Draw, Expression, Name, Number

from . import chance

OPERATIONS: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "%": operator.mod,
    "^": math.pow,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "negate": operator.neg,
    "not": operator.not_,
    "sin": lambda degrees: math.sin(math.radians(degrees)),
    "cos": lambda degrees: math.cos(math.radians(degrees)),
    "tan": lambda degrees: math.tan(math.radians(degrees)),
    "asin": lambda x: math.degrees(math.asin(x)),
    "acos": lambda x: math.degrees(math.acos(x)),
    "atan": lambda x: math.degrees(math.atan(x)),
    "atan2": lambda y, x: math.degrees(math.atan2(y, x)),
    "sqrt": math.sqrt,
    "abs": abs,
    "floor": math.floor,
    "ceil": math.ceil,
    "round": lambda x: math.copysign(math.floor(abs(x) + 0.5), x),
    "trunc": math.trunc,
    "sign": lambda x: (x > 0) - (x < 0),
    "fmod": math.fmod,
    "exp": math.exp,
    "log": math.log,
    "min": min,
    "max": max,
    # The parser hands these their draws as further operands.
    "rand": lambda low, high, u: low + (high - low) * u,
    "gauss": lambda mean, sd, u, v: mean + sd * math.sqrt(-2 * math.log1p(-u)) * math.cos(math.tau * v),
    # And these the shape, and the module's key in this step.
    "inside": lambda x, y, z, contains: contains(np.array([[x, y, z]]))[0],
    "dice": chance.dice,
}


def evaluate(expression: Expression, names: Mapping[str, Any], draw: Callable[[int], float]) -> float:
    """`draw(n)` is the n-th random number of the rule or constant."""
    if isinstance(expression, Number):
        return expression.value
    if isinstance(expression, Name):
        return names[expression.name]
    if isinstance(expression, Draw):
        return draw(expression.index)
    if expression.operation == "if":
        test, then, otherwise = expression.operands
        return evaluate(then if evaluate(test, names, draw) else otherwise, names, draw)
    operands = (evaluate(operand, names, draw) for operand in expression.operands)
    if expression.operation == "&&":
        return float(all(operands))
    if expression.operation == "||":
        return float(any(operands))
    return float(OPERATIONS[expression.operation](*operands))
