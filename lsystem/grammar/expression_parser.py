"""Parses the text of expressions, by precedence climbing. Nothing is ever passed to `eval`."""

import difflib
import math
import re
from collections.abc import Collection

from ..errors import InputError, Place
from ..limits import NESTING
from .expressions import FUNCTIONS, Call, Draw, Expression, Name, Number

_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
NAME = r"[^\W\d]\w*"
_TOKEN = re.compile(rf"{_NUMBER}|{NAME}|\*\*|&&|\|\||[<>=!]=|\S")
_SPELLINGS = {"**": "^", "=": "=="}
_COMPARISON, _SIGN, _POWER = 3, 6, 7
_BINDING = {"||": 1, "&&": 2, "+": 4, "-": 4, "*": 5, "/": 5, "%": 5, "^": _POWER}
_BINDING |= dict.fromkeys(("<", "<=", ">", ">=", "==", "!="), _COMPARISON)


class ExpressionParser:
    """Parses the expressions of one rule, and numbers their random draws in reading order."""

    def __init__(self, names: Collection[str], place: Place) -> None:
        self.draws = 0
        self._names = names
        self._place = place
        self._text = ""
        self._ahead: list[str] = []  # last token first
        self._max_nesting = NESTING.value

    def one(self, text: str) -> Expression:
        first, *others = self.several(text)
        if others:
            raise self._error("a comma stands where one value belongs", "write decimals with a point")
        return first

    def several(self, text: str) -> tuple[Expression, ...]:
        """Expressions with commas between them."""
        self._text = text.strip()
        self._ahead = ["", *(_SPELLINGS.get(token, token) for token in reversed(_TOKEN.findall(text)))]
        return self._list(0, closer="")

    def _list(self, nesting: int, closer: str) -> tuple[Expression, ...]:
        items = [self._binary(0, nesting)]
        while (token := self._ahead.pop()) == ",":
            items.append(self._binary(0, nesting))
        if token != closer:
            if not token:
                raise self._error("a ( is never closed", "add )")
            raise self._error(f"{token!r} is not expected", "put an operator such as * between values")
        return tuple(items)

    def _binary(self, weakest: int, nesting: int) -> Expression:
        self._check_nesting(nesting)
        left = self._operand(nesting + 1)
        previous = 0
        while (binding := _BINDING.get(self._ahead[-1], 0)) > weakest:
            if binding == previous == _COMPARISON:
                raise self._error("comparisons are chained", "write a < b && b < c")
            operator, previous = self._ahead.pop(), binding
            left = self._call(operator, left, self._binary(binding - (binding == _POWER), nesting + 1))
        return left

    def _operand(self, nesting: int) -> Expression:
        token = self._ahead.pop()
        if token in ("+", "-", "!"):
            operand = self._binary(_SIGN, nesting)
            if token == "-" and isinstance(operand, Number):
                return Number(-operand.value)
            return operand if token == "+" else self._call("negate" if token == "-" else "not", operand)
        if token == "(":
            inner, *others = self._list(nesting, ")")
            if others:
                raise self._error("a comma stands inside plain parentheses", "write decimals with a point")
            return inner
        if re.fullmatch(_NUMBER, token):
            if math.isinf(float(token)):
                raise self._error(f"{token} is too large", "use a smaller number")
            return Number(float(token))
        if not re.fullmatch(NAME, token):
            raise self._error(
                f"a value is missing {f'before {token!r}' if token else 'at the end'}", "add one"
            )
        if self._ahead[-1] == "(":
            return self._function(token, nesting)
        if token not in self._names:
            raise self._unknown("name", token, self._names, "define it under constants")
        return Name(token)

    def _function(self, name: str, nesting: int) -> Expression:
        if name not in FUNCTIONS:
            raise self._unknown("function", name, FUNCTIONS, f"use one of {', '.join(FUNCTIONS)}")
        self._ahead.pop()
        function, arguments = FUNCTIONS[name], self._list(nesting, ")")
        if len(arguments) != function.arguments:
            raise self._error(f"{name} is given {len(arguments)} values", f"give it {function.arguments}")
        draws = [Draw(self.draws + index) for index in range(function.draws)]
        self.draws += function.draws
        return self._call(name, *arguments, *draws, *map(Name, function.names))

    def _call(self, operation: str, *operands: Expression) -> Call:
        height = 1 + max(operand.height if isinstance(operand, Call) else 0 for operand in operands)
        self._check_nesting(height)
        return Call(operation, operands, height)

    def _check_nesting(self, nesting: int) -> None:
        if nesting > self._max_nesting:
            NESTING.check(nesting, self._place, "move parts of the expression into constants")

    def _unknown(self, noun: str, name: str, known: Collection[str], advice: str) -> InputError:
        close = difflib.get_close_matches(name, list(known), n=1)
        return self._error(
            f"the {noun} {name} is unknown", f"use {close[0]}, or {advice}" if close else advice
        )

    def _error(self, wrong: str, advice: str) -> InputError:
        return InputError(self._place, f"in {self._text[:80]!r}, {wrong}; {advice}")
