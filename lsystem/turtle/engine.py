"""Runs an L-system from end to end: settings to words, and words to skeletons, many trees at a time."""

import warnings
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from .. import chance
from ..arrays import run_lengths
from ..errors import InputError, InputWarning, Origin
from ..grammar.checks import check_grammar, draws_nothing
from ..grammar.parse import parse_grammar
from ..grammar.symbols import Action
from ..limits import ITERATIONS, TRIANGLES
from ..rewriting.rewriter import Derivation, Rewriter
from ..rewriting.traits import PARAMETERS, Traits, draw_traits
from ..rewriting.word import Word
from ..settings.species import SpeciesSettings
from ..skeleton import Skeleton
from .commands import Alphabet, Commands
from .walk import walk

_BATCH_MODULES = 120_000
"""Enough to hide NumPy's cost per call, and few enough to stay in the processor's cache."""
_FEWEST_STEP_TRIANGLES = 6


class Growth(NamedTuple):
    """What one seed grew."""

    seed: int
    parameters: dict[str, float]
    modules: int
    skeleton: Skeleton


class Engine:
    def __init__(self, settings: SpeciesSettings, origin: Origin) -> None:
        self.settings, self._origin = settings, origin
        self.grammar = grammar = parse_grammar(settings, origin)
        self.warnings = check_grammar(grammar, settings)
        self._place = origin.place("iterations")
        ITERATIONS.check(settings.iterations, self._place, f"use at most {ITERATIONS.value}")
        self._alphabet = Alphabet(grammar, settings)
        self._rewriter = Rewriter(
            grammar, settings.iterations, self._alphabet.action == Action.CUT, self._place
        )
        self._rules_use_chance = any(
            rule.draws or rule.weight is not None for rule in (grammar.axiom, *grammar.rules)
        )

    def grow(self, waiting: list[int]) -> list[Growth]:
        """In batches, each joined into one word."""
        trees: list[Growth] = []
        batch = 1
        while together := waiting[len(trees) : len(trees) + batch]:
            try:
                grown, modules = self._grow_together(together)
            except InputError:
                if len(together) == 1:
                    raise
                batch = 1  # limits hold for each tree, not for a batch
                continue
            trees += grown
            batch = max(1, min(_BATCH_MODULES * len(together) // modules, 64 * len(together)))
        return trees

    def spell(self, seed: int, most: int | None) -> str:
        """The word before draw rules, without spaces; with `most`, only that many modules from its start."""
        return self._rewriter.spell(self.derivation(seed).word, most)

    def derivation(self, seed: int) -> Derivation:
        traits = self.traits([seed])
        return self._rewriter.derive(traits.keys, traits.constants, self._rules_use_chance)

    def traits(self, seeds: Iterable[int]) -> Traits:
        return draw_traits(chance.seed_keys(seeds), self.settings, self.grammar, self._origin)

    def check_triangles(self, triangles: int, seed: int) -> None:
        """Refuse a mesh over the limit, and say how many iterations would fit."""
        if triangles > TRIANGLES.value:
            self._check_triangles(triangles, self.derivation(seed).sizes)

    def _check_triangles(self, triangles: int, sizes: list[int]) -> None:
        limit = TRIANGLES.value
        fitting = [step for step, size in enumerate(sizes) if triangles * size <= limit * sizes[-1]]
        advice = f"try iterations: {fitting[-1]} or fewer" if fitting else "use fewer or simpler organs"
        TRIANGLES.check(triangles, self._place, advice)

    def _warn_once(self, warning: InputWarning) -> None:
        if str(warning) not in map(str, self.warnings):
            self.warnings.append(warning)
            warnings.warn(warning, stacklevel=4)

    def _fewest_triangles(self, word: Word) -> int:
        census = np.bincount(word.kinds, minlength=len(self._alphabet.action))
        of_organ = np.array([2 * organ.count for organ in self.settings.organs.values()] + [0])
        is_step = self._alphabet.action == Action.DRAW
        return int(census @ (of_organ[self._alphabet.organ] + _FEWEST_STEP_TRIANGLES * is_step))

    def _grow_together(self, seeds: list[int]) -> tuple[list[Growth], int]:
        """The trees, and the modules that it took to draw them."""
        traits = self.traits(seeds)
        with_chance = self._rules_use_chance or bool(self.settings.organs)
        with_chance |= any(rule.draws or rule.weight is not None for rule in self.grammar.draw)
        derivation = self._rewriter.derive(traits.keys, traits.constants, with_chance)
        word = self._rewriter.drawn(derivation.word, traits.constants)
        self._check_triangles(fewest := self._fewest_triangles(word), derivation.sizes)
        if not fewest and Action.OPEN_POLYGON not in self._alphabet.action[word.kinds]:
            self._warn_once(draws_nothing(self.grammar))
        skeletons = walk(Commands(word, self._alphabet, traits), self.settings, self._place)

        modules = (run_lengths(derivation.word.begins, len(derivation.word)) - 2).tolist()
        drawn = zip(*(traits.settings[name].tolist() for name in PARAMETERS), strict=True)
        trees = [
            Growth(seed, dict(zip(PARAMETERS, values, strict=True)), size, skeleton)
            for seed, values, size, skeleton in zip(seeds, drawn, modules, skeletons, strict=True)
        ]
        return trees, max(len(word), *derivation.sizes)
