"""Takes seeds through the axiom and the iterations to a word, and through the draw rules to the turtle.

An iteration applies the rules, then the decomposition, then the cuts, and then has the queries answered.
The draw rules are what cpfg calls a homomorphism: what they make is drawn, and never grows on.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

import numpy as np

from .. import chance
from ..arrays import Floats, Ints, Keys, Mask, with_first
from ..errors import Place
from ..grammar.expressions import Value, strict_arithmetic
from ..grammar.parse import BEGIN, END, SEED, Grammar
from ..limits import ITERATIONS, MODULES, WORK
from ..settings.growth import GrowthSettings
from .matching import Step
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


class _Budget:
    """What one derivation has spent, against limits that are read once."""

    def __init__(self, place: Place) -> None:
        self.advice = "shorten the axiom"
        """What to tell the user if the pass at hand goes over a limit."""
        self._place = place
        self._visits, self._most_visits, self._most_modules = 0, WORK.value, MODULES.value

    def start_iteration(self, number: int) -> None:
        self.advice = f"iterations: {number - 1} is the last that fits"

    def spend(self, visits: int) -> None:
        self._visits += visits
        if self._visits > self._most_visits:
            WORK.check(self._visits, self._place, self.advice)

    def check_size(self, modules: int, values: int) -> None:
        if (size := max(modules - 2, values // 4)) > self._most_modules:
            MODULES.check(size, self._place, self.advice)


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
        self._is_plain = self._rules.is_plain and not (grammar.decomposition or cuts.any())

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
        sizes, budget, last = [], _Budget(self._place), self._settings.iterations
        for number, salt in enumerate(chance.salts("step", last + 1)):
            if number:
                if self._is_plain and word.keys is None and word.slots is None:
                    return self._plain_derivation(word, budget)
                budget.start_iteration(number)
            step = Step(remainder, constants, number, salt)
            word = self._pass(self._rules if number else self._axiom, step, budget)
            if number and self._decomposition:
                step = Step(word, constants, number, chance.salts(f"decomposition {number}")[0])
                word = self._passes(self._decomposition, step, self._settings.decomposition_depth, budget)
            remainder = word.after_cuts(self._cuts)
            if answer and (number < last or answer_last):
                traced = remainder.changed(sources=np.arange(len(remainder)))
                values = answer(remainder, self._drawn(traced, constants, number, budget))
                word, remainder = word.changed(values=values), traced.changed(values=values, sources=None)
            sizes.append(len(word))
        return Derivation(word, remainder, sizes)

    def drawn(self, derivation: Derivation, constants: dict[str, Value]) -> Word:
        """The word that the turtle reads."""
        return self._drawn(derivation.remainder, constants, self._settings.iterations, _Budget(self._place))

    def _plain_derivation(self, axiom: Word, budget: _Budget) -> Derivation:
        """All iterations at once. Every word's size is known, and checked, before any is built."""
        censuses = [self._census(axiom)]
        for number, census in enumerate(
            islice(self._rules.censuses(censuses[0]), self._settings.iterations), 1
        ):
            budget.start_iteration(number)
            budget.spend(self._rules.effort(censuses[-1]))
            budget.check_size(int(census.sum()), 0)
            censuses.append(census)
        word = self._rules.expanded(axiom, censuses[:-1])
        return Derivation(word, word, [int(census.sum()) for census in censuses])

    def _drawn(self, word: Word, constants: dict[str, Value], number: int, budget: _Budget) -> Word:
        if self._draw is None:
            return word
        # One salt whatever the step, so that one more iteration draws the old parts as before.
        step = Step(word, constants, number, _DRAW_SALT)
        budget.advice = f"the draw rules make it so; try iterations: {max(number - 1, 0)} or fewer"
        drawn = self._passes(self._draw, step, self._settings.draw_depth, budget)
        return word if drawn is word else drawn.after_cuts(self._cuts)

    def _passes(self, table: RuleTable, step: Step, depth: int, budget: _Budget) -> Word:
        """Apply the rules, and then again to what they made, `depth` times at most."""
        if depth == 1:
            return self._pass(table, step, budget)
        word = step.word.changed(fresh=np.ones(len(step.word), bool))
        salts = step.salt ^ with_first(0, chance.salts("pass", min(depth - 1, ITERATIONS.value)))
        for salt in salts:
            word = self._pass(table, replace(step, word=word, salt=salt), budget)
            if word.fresh is None or not word.fresh.any():
                break
        else:
            ITERATIONS.check(len(salts), table.place, "give these rules a condition that ends them")
        return word.changed(fresh=None)

    def _pass(self, table: RuleTable, step: Step, budget: _Budget) -> Word:
        census = self._census(step.word)
        budget.spend(table.effort(census))
        with strict_arithmetic():
            return table.apply(step, census, budget.check_size)

    def _census(self, word: Word) -> Ints:
        """(kinds,) how many modules the word has of each."""
        return np.bincount(word.kinds, minlength=len(self._kinds))

    def spell(self, word: Word, most: int | None = None) -> str:
        """One tree's word, or the first `most` modules of it, as text with numbers as %g."""
        rows = slice(1, -1 if most is None else min(most + 1, len(word) - 1))
        word = word.only(rows)
        letters = "".join(symbol for symbol, _ in self._kinds[SEED + 1 :])
        if word.slots is None and letters.isascii() and len(letters) == len(self._kinds) - SEED - 1:
            # One byte for each module, as in most of the book's grammars.
            return word.kinds.tobytes().translate(f"  [] {letters}".encode().ljust(256)).decode()
        forms = [
            symbol.replace("%", "%%") + (f"({','.join(['%g'] * arity)})" if arity else "")
            for symbol, arity in self._kinds
        ]
        if word.slots is not None:
            word = word.compacted(np.array([kind.arity for kind in self._kinds]))
        template = "".join(np.array(forms, dtype=object)[word.kinds])
        return template % tuple((word.values + 0.0).tolist())  # + 0.0 turns -0 into 0
