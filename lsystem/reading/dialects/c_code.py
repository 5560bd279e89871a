"""cpfg's expressions and assignments, which are C's but for a few operators, as our expressions.

Nothing is run. An assignment only notes the formula that its name stands for from then on, so that
`{x = t/2;} --> F(x+1)` becomes `F(t/2+1)`.
"""

import re

from ...errors import InputError
from ...settings.spelling import shown
from ..tree import Line
from .formulas import GAUSS, Formula, Variables, binary, choice, filled, signed
from .translation import Translation

_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_TOKEN = re.compile(rf'{_NUMBER}|\w+|"[^"]*"|&&|\|\||<>|[<>=!]=|\S')
_LEVELS = ("||", "&&", "== != <>", "< > <= >=", "+ -", "* / %", "^")
_BINDING = {operator: level for level, operators in enumerate(_LEVELS, 1) for operator in operators.split()}
_SAME = ("sin", "cos", "tan", "asin", "acos", "atan", "exp", "log", "sqrt", "floor", "ceil", "sign")
_FUNCTIONS = {(name, 1): name + "({0})" for name in _SAME} | {
    ("atan2", 2): "atan2({0},{1})",
    ("fabs", 1): "abs({0})",
    ("trunc", 1): "round({0})",
    ("ran", 1): "({0}*RANDOM)",
    ("nran", 2): GAUSS,
}
_WITHOUT_EFFECT = ("printf", "fprintf", "fflush", "fclose", "srand", "Display")


class Code:
    """A parser by precedence climbing. Assignments change `variables`."""

    def __init__(self, line: Line, variables: Variables, into: Translation) -> None:
        self._line, self._variables, self._into = line, variables, into
        self._ahead = ["", *reversed(_TOKEN.findall(line.text))]  # last token first
        self._is_assigning = False

    def value(self) -> Formula:
        """The whole text, as one expression."""
        formula = self.expression()
        self.end()
        return formula

    def end(self) -> None:
        self._expect("")

    def comes(self, token: str) -> bool:
        return self._ahead[-1] == token

    def block(self) -> None:
        """The statements between braces, if a brace comes next."""
        if self._takes("{"):
            while not self._takes("}"):
                self._statement()

    def _statement(self) -> None:
        if self.comes("{"):
            self.block()
        elif self._takes("if"):
            self._branches()
        elif self._ahead[-1] in _WITHOUT_EFFECT:
            while self._ahead[-1] not in (";", "}", ""):
                self._ahead.pop()
        elif not self._takes(";"):
            if self._ahead[-2:-1] != ["="]:
                self._refuse(f"{shown(self._ahead[-1])} starts C code that is no plain assignment")
            name, _ = self._ahead.pop(), self._ahead.pop()
            self._variables[name] = self._kept()

    def _kept(self) -> Formula:
        self._is_assigning = True
        formula = self.expression()
        self._is_assigning = False
        return formula

    def _branches(self) -> None:
        self._expect("(")
        test = self._kept()
        self._expect(")")
        before = dict(self._variables)
        self._statement()
        self._takes(";")
        then = dict(self._variables)
        self._variables.clear()
        self._variables |= before
        if self._takes("else"):
            self._statement()
        for name in then.keys() | self._variables.keys():
            if name not in then or name not in self._variables:  # It might keep another module's value.
                self._variables.pop(name, None)
            elif then[name] != self._variables[name]:
                self._variables[name] = choice(test, then[name], self._variables[name])

    def expression(self) -> Formula:
        test = self._binary(0)
        if not self._takes("?"):
            return test
        then = self.expression()
        self._expect(":")
        return choice(test, then, self.expression())

    def _binary(self, weakest: int) -> Formula:
        left = self._operand()
        while (binding := _BINDING.get(self._ahead[-1], 0)) > weakest:
            operator, right = self._ahead.pop().replace("<>", "!="), self._binary(binding)
            is_remainder = operator == "%"
            left = (
                filled("fmod(trunc({0}),trunc({1}))", left, right)
                if is_remainder
                else binary(operator, left, right)
            )
        return left

    def _operand(self) -> Formula:
        token = self._ahead[-1] and self._ahead.pop()
        if token in ("+", "-", "!"):
            return signed(token, self._operand())
        if token == "(":
            inner = self.expression()
            self._expect(")")
            return inner
        if re.fullmatch(_NUMBER, token):
            return Formula(token)
        if not token.isidentifier():
            raise InputError(self._line.place, f"a value is missing in {shown(self._line.text)}; add one")
        if self._takes("("):
            return self._call(token)
        if self.comes("["):
            self._refuse(f"{token}[...] is an array of C")
        if token not in self._variables:
            self._refuse(f"variable {token} has no value of this rule's own: it is global C state, or a slip")
        return self._variables[token]

    def _call(self, name: str) -> Formula:
        if name == "func" or name.startswith("curve"):
            self._refuse(f"{name}(...) reads another file")
        arguments = [self.expression()]
        while self._takes(","):
            arguments.append(self.expression())
        self._expect(")")
        if (name, len(arguments)) not in _FUNCTIONS:
            self._refuse(f"function {name} with {len(arguments)} values has no counterpart")
        return self._into.call(_FUNCTIONS[name, len(arguments)], arguments, is_kept=self._is_assigning)

    def _takes(self, token: str) -> bool:
        return self.comes(token) and bool(self._ahead.pop())

    def _expect(self, token: str) -> None:
        if not (self.comes(token) and (not token or self._ahead.pop())):
            found = shown(self._ahead[-1]) if self._ahead[-1] else "the end"
            advice = f"put {token} before it" if token else "remove it"
            raise InputError(
                self._line.place, f"in {shown(self._line.text)}, {found} is not expected; {advice}"
            )

    def _refuse(self, what: str) -> None:
        self._into.refuse(self._line.place, what, "write a number or a formula in its place")
