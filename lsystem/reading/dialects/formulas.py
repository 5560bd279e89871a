"""Expressions in our notation, built up from another language's, with only the parentheses they need."""

import re
from typing import NamedTuple

_BINDING = {"||": 1, "&&": 2, "+": 4, "-": 4, "*": 5, "/": 5, "%": 5, "^": 7}
COMPARISON, _SIGN, _ATOM = 3, 6, 8
_LONGEST = 4000


class Formula(NamedTuple):
    text: str
    binding: int = _ATOM
    """How tightly its outermost operator binds."""

    def within(self, binding: int) -> str:
        """Its text, as the operand of an operator that needs at least this binding."""
        if len(self.text) > _LONGEST:  # Each use of a variable copies its formula, so x = x*x doubles it.
            raise RecursionError
        return self.text if self.binding >= binding else f"({self.text})"


Variables = dict[str, Formula]
"""What each name of the other language stands for."""


def binary(operator: str, left: Formula, right: Formula) -> Formula:
    binding = _BINDING.get(operator, COMPARISON)
    groups_left = binding not in (COMPARISON, _BINDING["^"])
    space = " " * (binding <= COMPARISON)
    second = right.within(_ATOM if right.binding == _SIGN and not space else binding + 1)
    return Formula(f"{left.within(binding + (not groups_left))}{space}{operator}{space}{second}", binding)


def signed(sign: str, operand: Formula) -> Formula:
    """With `-` or `!` before it."""
    return operand if sign == "+" else Formula(sign + operand.within(_ATOM), _SIGN)


def filled(template: str, *arguments: Formula) -> Formula:
    """A call such as `sin({0}*57.3)`, or anything else in parentheses, with its arguments put in."""

    def argument(slot: re.Match[str]) -> str:
        stands_alone = template[slot.start() - 1] in "(," and template[slot.end()] in ",)"
        return arguments[int(slot[1])].within(0 if stands_alone else _ATOM)

    return Formula(re.sub(r"\{([0-9])\}", argument, template))


def choice(test: Formula, then: Formula, otherwise: Formula) -> Formula:
    return filled("if({0},{1},{2})", test, then, otherwise)


GAUSS = "({0}+{1}*sqrt(-2*log(1-RANDOM))*cos(360*RANDOM))"
"""The Box-Muller transform. `Translation.call` puts a draw in the place of each RANDOM."""
