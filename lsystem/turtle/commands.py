"""A word, read as turtle commands."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints, Mask, run_lengths, where
from ..grammar.parse import Grammar
from ..grammar.symbols import COMMANDS, QUERIES, Action, meaning
from ..rewriting.traits import Traits
from ..rewriting.word import Word
from ..settings.species import SpeciesSettings


class Alphabet:
    """What each code of a grammar means to the turtle. Every array has one entry for each code."""

    def __init__(self, grammar: Grammar, settings: SpeciesSettings) -> None:
        symbols = [kind.symbol for kind in grammar.codes]
        meanings = [meaning(symbol, settings) for symbol in symbols]
        self.action = np.array([each.action for each in meanings], np.uint8)
        self.axis = np.array([each.axis for each in meanings], np.float64).T
        self.has_parameter = np.array([kind.arity > 0 for kind in grammar.codes])
        self.turns_around = np.array([each == COMMANDS["around"] for each in meanings])
        self.follows_second = np.array([each.second for each in meanings])
        self.is_corner = (
            np.array([symbol in grammar.corners for symbol in symbols]) if grammar.corners else None
        )
        self.used = frozenset(each.action for each in meanings)
        self.queries = {kind: grammar.codes[kind] for kind in QUERIES if kind in grammar.codes}
        self.style = _places(symbols, list(settings.steps))
        self.organ = _places(symbols, list(settings.organs))


def _places(symbols: list[str], listed: list[str]) -> Ints:
    place = {symbol: index for index, symbol in enumerate(listed)}
    return np.array([place.get(symbol, -1) for symbol in symbols])


@dataclass
class Commands:
    """The joined word of some trees. Its methods take `at`, the positions of modules in that word."""

    word: Word
    alphabet: Alphabet
    traits: Traits

    def __post_init__(self) -> None:
        self.action = self.alphabet.action.take(self.word.kinds)
        begins = self.word.begins
        self._tree = (
            np.arange(len(begins)).repeat(run_lengths(begins, len(self.word))) if begins[1:].size else None
        )

    def uses(self, *actions: Action) -> bool:
        """Whether the grammar has any of these, so that work for the others can be skipped."""
        return not self.alphabet.used.isdisjoint(actions)

    def doing(self, first: Action, *others: Action) -> Mask:
        """(modules,) those with any of these actions."""
        mask = self.action == int(first)
        for action in self.alphabet.used.intersection(others):
            mask |= self.action == int(action)
        return mask

    def tree_of(self, at: Ints) -> Ints:
        return np.zeros(len(at), np.intp) if self._tree is None else self._tree.take(at)

    def trait(self, name: str, at: Ints) -> Floats:
        """A setting as drawn by the trees of these modules."""
        drawn = self.traits.settings[name]
        return drawn.repeat(len(at)) if self._tree is None else drawn.take(self._tree.take(at))

    def given(self, at: Ints) -> Mask:
        """Which of these modules have a parameter."""
        return self.alphabet.has_parameter.take(self.word.kinds.take(at))

    def parameter(self, at: Ints, default: Floats) -> Floats:
        """The first parameter of these modules. `default` is for those without, and may be overwritten."""
        rows = where(self.given(at))
        if len(rows) == len(at) > 0:
            return self.word.parameter(at)
        if len(rows):
            default[rows] = self.word.parameter(at[rows])
        return default
