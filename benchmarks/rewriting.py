"""Rewriting alone: from the axiom to a word of a million modules or more."""

from collections.abc import Iterator
from functools import partial

from tests import reference
from tests.reference.making import make

from .figures import Figure, ms, seconds, seconds_once

PLANT = {"X": "F+[[X]-X]-F[-FX]+X", "F": "FF"}
PARAMETRIC = ("A(1)", "A(l) : l > 0 -> F(l) [+(30*l) A(l*0.8)] [-(25) A(l*0.7)]")
CONTEXT = ("BA", "B < A -> B[+BA]A", "A > A -> B", "B > A -> FB", "A -> AB")


def _translated(steps: int) -> str:
    word, table = "X", str.maketrans(PLANT)
    for _ in range(steps):
        word = word.translate(table)
    return word


def figures() -> Iterator[Figure]:
    plant = make("X", *(f"{symbol} -> {successor}" for symbol, successor in PLANT.items()), iterations=9)
    word = _translated(9)
    assert plant.derive() == word
    theirs, ours = seconds(partial(_translated, 9), partial(plant.engine.derivation, 0), rounds=9)
    detail = f"{len(word):,} symbols: {ms(ours)} and {ms(theirs)}"
    yield Figure("plain rules, against `str.translate`", theirs / ours, detail, at_least=2)

    for name, grammar, steps in (("parametric", PARAMETRIC, 17), ("context", CONTEXT, 18)):
        species = make(*grammar, iterations=steps, ignore="+F")
        size = species.engine.derivation(0).sizes[-1] - 2
        (ours,) = seconds(partial(species.engine.derivation, 0))
        theirs = seconds_once(partial(reference.derive, species))
        detail = f"{size:,} modules: {ms(ours)} and {ms(theirs)}"
        yield Figure(f"{name} rules, against the plain loop", theirs / ours, detail, at_least=10)
