"""Rewriting alone: from the axiom to a word of a million modules or more."""

from collections.abc import Iterator
from functools import partial

from tests import reference
from tests.reference.making import make

from .figures import Figure, ms, seconds, seconds_once

PLANT = {"X": "F+[[X]-X]-F[-FX]+X", "F": "FF"}
PARAMETRIC = ("A(1)", "A(l) : l > 0 -> F(l) [+(30*l) A(l*0.8)] [-(25) A(l*0.7)]")
CONTEXT = ("BA", "B < A -> B[+BA]A", "A > A -> B", "B > A -> FB", "A -> AB")


def _replaced(steps: int) -> str:
    """The fastest of the usual ways. F goes first, so no placeholder has to shield what X makes."""
    word = "X"
    for _ in range(steps):
        word = word.replace("F", PLANT["F"]).replace("X", PLANT["X"])
    return word


def figures() -> Iterator[Figure]:
    plant = make("X", *(f"{symbol} -> {successor}" for symbol, successor in PLANT.items()), iterations=9)
    word = _replaced(9)
    assert plant.derive() == word
    theirs, *both = seconds(
        partial(_replaced, 9), partial(plant.engine.derivation, 0), plant.derive, rounds=9
    )
    for form, ours, target in zip(("for the turtle", "as text"), both, (2, None), strict=True):
        detail = f"{len(word):,} symbols: {ms(ours)} and {ms(theirs)}"
        yield Figure(f"plain rules {form}, against chained `str.replace`", theirs / ours, detail, target)

    for name, grammar, steps in (("parametric", PARAMETRIC, 17), ("context", CONTEXT, 18)):
        species = make(*grammar, iterations=steps, ignore="+F")
        size = species.engine.derivation(0).sizes[-1] - 2
        (ours,) = seconds(partial(species.engine.derivation, 0))
        theirs = seconds_once(partial(reference.derive, species))
        detail = f"{size:,} modules: {ms(ours)} and {ms(theirs)}"
        yield Figure(f"{name} rules, against the plain loop", theirs / ours, detail, at_least=10)
