"""Takes seeds through the axiom, the iterations and the draw rules."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from .. import chance
from ..arrays import Floats, Keys, Mask, with_first
from ..errors import Place
from ..grammar.expressions import Value, strict_arithmetic
from ..grammar.parse import BEGIN, END, SEED, Grammar
from ..limits import ITERATIONS, MODULES, WORK
from ..settings.growth import GrowthSettings
from .scope import Step
from .table import RuleTable
from .word import Word

_DRAW_SALT = chance.salts("draw")[0]

Answer = Callable[[Word, Word], Floats]
"""Takes a word and its drawn form, and gives the word's `values` with those of its queries filled in."""


@dataclass(frozen=True)
class Derivation:
    word: Word
    remainder: Word
    """What the cuts in `word` leave of it."""
    sizes: list[int]
    """The word's length after the axiom and after each iteration."""


class Rewriter:
    def __init__(self, grammar: Grammar, settings: GrowthSettings, cuts: Mask, place: Place) -> None:
        """`cuts` marks the codes that cut a branch; `place` is where `iterations` was set."""
        self._kinds = list(grammar.codes)
        self._settings = settings
        self._cuts = cuts
        self._place = place
        table = partial(RuleTable, grammar=grammar, context_first=settings.priority == "context")
        self._axiom, self._rules = table((grammar.axiom,)), table(grammar.rules)
        self._decomposition = table(grammar.decomposition) if grammar.decomposition else None
        self._draw = table(grammar.draw) if grammar.draw else None

    def derive(
        self,
        keys: Keys,
        constants: dict[str, Value],
        with_chance: bool,
        answer: Answer | None = None,
        answer_last: bool = True,
    ) -> Derivation:
        """The joined words of the trees with these keys, before draw rules.

        Without `answer_last`, the finished word's queries are left unanswered, which saves the longest pass.
        """
        word = remainder = Word(
            np.tile(np.array([BEGIN, SEED, END], np.uint8), len(keys)),
            keys.repeat(3) if with_chance else None,
            np.zeros(3 * len(keys), np.intp) if any(kind.arity for kind in self._kinds) else None,
            np.zeros(0),
        )
        sizes, work, last = [], 0, self._settings.iterations
        for number, salt in enumerate(chance.salts("step", last + 1)):
            advice = f"iterations: {number - 1} is the last that fits" if number else "shorten the axiom"
            step = Step(remainder, constants, number, salt)
            word, work = self._pass(self._rules if number else self._axiom, step, work, advice)
            if number and self._decomposition:
                step = Step(word, constants, number, chance.salts(f"decomposition {number}")[0])
                depth = self._settings.decomposition_depth
                word, work = self._passes(self._decomposition, step, depth, work, advice)
            remainder = word.after_cuts(self._cuts)
            if answer and (number < last or answer_last):
                traced = remainder.changed(sources=np.arange(len(remainder)))
                drawn, work = self._drawn(traced, constants, number, work)
                values = answer(remainder, drawn)
                word, remainder = word.changed(values=values), traced.changed(values=values, sources=None)
            sizes.append(len(word))
        return Derivation(word, remainder, sizes)

    def drawn(self, derivation: Derivation, constants: dict[str, Value]) -> Word:
        """The word that the turtle reads."""
        return self._drawn(derivation.remainder, constants, self._settings.iterations, 0)[0]

    def _drawn(self, word: Word, constants: dict[str, Value], number: int, work: int) -> tuple[Word, int]:
        if self._draw is None:
            return word, work
        # One salt whatever the step, so that one more iteration draws the old parts as before.
        step = Step(word, constants, number, _DRAW_SALT)
        advice = f"the draw rules make it so; try iterations: {max(number - 1, 0)} or fewer"
        word, work = self._passes(self._draw, step, self._settings.draw_depth, work, advice)
        return (word if word is step.word else word.after_cuts(self._cuts)), work

    def _passes(self, table: RuleTable, step: Step, depth: int, work: int, advice: str) -> tuple[Word, int]:
        """Apply the rules, and then again to what they made, `depth` times at most."""
        if depth == 1:
            return self._pass(table, step, work, advice)
        word = step.word.changed(fresh=np.ones(len(step.word), bool))
        salts = step.salt ^ with_first(0, chance.salts("pass", min(depth - 1, ITERATIONS.value)))
        for salt in salts:
            word, work = self._pass(table, replace(step, word=word, salt=salt), work, advice)
            if not np.any(word.fresh):
                break
        else:
            ITERATIONS.check(len(salts), table.place, "give these rules a condition that ends them")
        return word.changed(fresh=None), work

    def _pass(self, table: RuleTable, step: Step, work: int, advice: str) -> tuple[Word, int]:
        def check(modules: int, values: int) -> None:
            MODULES.check(max(modules - 2, values // 4), self._place, advice)

        census = np.bincount(step.word.kinds, minlength=len(self._kinds))
        work += table.effort(census)
        WORK.check(work, self._place, advice)
        with strict_arithmetic():
            return table.apply(step, census, check), work

    def spell(self, word: Word, most: int | None = None) -> str:
        """One tree's word, or the first `most` modules of it, as text with numbers as %g."""
        rows = slice(1, -1 if most is None else min(most + 1, len(word) - 1))
        word = word.only(rows)
        forms = [
            symbol.replace("%", "%%") + (f"({','.join(['%g'] * arity)})" if arity else "")
            for symbol, arity in self._kinds
        ]
        if word.slots is not None:
            word = word.compacted(np.array([kind.arity for kind in self._kinds]))
        template = "".join(np.array(forms, dtype=object)[word.kinds])
        return template % tuple((word.values + 0.0).tolist())  # + 0.0 turns -0 into 0
