"""Runs an L-system from end to end: settings to words, and words to skeletons, many trees at a time."""

import warnings
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from .. import chance
from ..arrays import Floats, Mask, run_lengths
from ..errors import InputError, InputWarning, Origin
from ..grammar.checks import check_grammar, draws_nothing
from ..grammar.expressions import SHAPE, Name
from ..grammar.parse import parse_grammar
from ..grammar.symbols import LIGHT, Action
from ..limits import ITERATIONS, TRIANGLES
from ..rewriting.rewriter import Derivation, Rewriter
from ..rewriting.traits import PARAMETERS, Inside, Traits, draw_traits
from ..rewriting.word import Word
from ..settings.species import SpeciesSettings
from ..skeleton import Skeleton
from .commands import Alphabet, Commands
from .light import Site
from .queries import Surroundings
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


def _everywhere(points: Floats) -> Mask:
    return np.ones(len(points), bool)


@cache
def _keep_freed_memory() -> None:
    """Spares a fifth of the time on Linux, where each tree's arrays would be paged in afresh.

    glibc hands freed memory back to the system above twice the largest block freed so far (see mallopt(3)).
    """
    np.empty(16 << 20, np.uint8)


class Engine:
    def __init__(self, settings: SpeciesSettings, origin: Origin, inside: Inside | None = None) -> None:
        """`inside` is the shape that rules ask with inside(); without one, all points are inside."""
        self.settings, self._origin = settings, origin
        self.inside = inside or _everywhere
        self.grammar = grammar = parse_grammar(settings, origin)
        self.warnings = check_grammar(grammar, settings)
        self._place = origin.place("iterations")
        ITERATIONS.check(settings.iterations, self._place, f"use at most {ITERATIONS.value}")
        self._alphabet = Alphabet(grammar, settings)
        self._rewriter = Rewriter(grammar, settings, self._alphabet.action == Action.CUT, self._place)
        self._rules_use_chance = any(rule.uses_chance for rule in grammar.all_rules)
        read_by_draw = {pattern.kind for rule in grammar.draw for pattern in rule.patterns}
        self._drawing_reads_queries = any(
            kind in read_by_draw or self._alphabet.action[code]
            for kind, code in self._alphabet.queries.items()
        )
        self.senses_light = LIGHT in grammar.codes
        self.asks_inside = any(Name(SHAPE) in rule.expression_parts() for rule in grammar.all_rules)

    def grow(self, seeds: list[int], sites: Sequence[Site | None] | None = None) -> list[Growth]:
        """In batches, each joined into one word. With no site, a tree stands alone."""
        sites = sites or [None] * len(seeds)
        trees: list[Growth] = []
        batch = 1
        while together := seeds[len(trees) : len(trees) + batch]:
            try:
                grown, modules = self._grow_together(together, sites[len(trees) : len(trees) + batch])
            except InputError:
                if len(together) == 1:
                    raise
                batch = 1  # limits hold for each tree, not for a batch
                continue
            trees += grown
            batch = max(1, min(_BATCH_MODULES * len(together) // modules, 64 * len(together)))
        return trees

    def spell(self, seed: int, most: int | None, site: Site | None = None) -> str:
        """The word before draw rules, without spaces; with `most`, only that many modules from its start."""
        return self._rewriter.spell(self.derivation(seed, site).word, most)

    def derivation(self, seed: int, site: Site | None = None) -> Derivation:
        return self._derive(self.traits([seed]), [site], to_draw=False)

    def traits(self, seeds: Iterable[int]) -> Traits:
        return draw_traits(chance.seed_keys(seeds), self.settings, self.grammar, self._origin, self.inside)

    def check_triangles(self, triangles: int, seed: int, site: Site | None = None) -> None:
        """Refuse a mesh over the limit, and say how many iterations would fit."""
        if triangles > TRIANGLES.value:
            self._check_triangles(triangles, self.derivation(seed, site).sizes)

    def _derive(self, traits: Traits, sites: Sequence[Site | None], to_draw: bool) -> Derivation:
        _keep_freed_memory()
        surroundings = Surroundings(self._alphabet, traits, sites, self.settings, self._place)
        answer = surroundings.answer if self._alphabet.queries else None
        with_chance = self._rules_use_chance or (to_draw and bool(self.settings.organs))
        answer_last = self._drawing_reads_queries or not to_draw
        return self._rewriter.derive(traits.keys, traits.constants, with_chance, answer, answer_last)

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

    def _grow_together(self, seeds: list[int], sites: Sequence[Site | None]) -> tuple[list[Growth], int]:
        """The trees, and the modules that it took to draw them."""
        traits = self.traits(seeds)
        derivation = self._derive(traits, sites, to_draw=True)
        word = self._rewriter.drawn(derivation, traits.constants)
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
