"""What the names and random draws of an expression mean for the modules that a rule matches."""

from dataclasses import dataclass, field

import numpy as np

from .. import chance
from ..arrays import Floats, Ints, Keys
from ..grammar.expressions import KEYS, Value
from ..grammar.rules import Pattern
from .word import Word


@dataclass(frozen=True)
class Step:
    """One step of rewriting one word."""

    word: Word
    constants: dict[str, Value]
    """Each is one number, or an array with one for each tree."""
    number: int
    salt: np.uint64


@dataclass
class Match:
    """The modules that one rule applies to."""

    step: Step
    at: Ints
    bound: list[tuple[Pattern, Ints]]
    """The rule's patterns that have parameters, and where their modules stand."""
    salts: Keys
    _known: dict[str, Value] = field(default_factory=dict)
    _draws: Floats | None = None

    def __len__(self) -> int:
        return len(self.at)

    def subset(self, rows: Ints) -> "Match":
        if len(rows) == len(self.at):
            return self
        bound = [(pattern, positions[rows]) for pattern, positions in self.bound]
        return Match(self.step, self.at[rows], bound, self.salts)

    def draw(self, index: int) -> Floats:
        if self._draws is None:
            self._draws = chance.uniform(self.step.word.keys_at(self.at), self.salts ^ self.step.salt)
        return self._draws[index]

    def value(self, name: str) -> Value:
        if name not in self._known:
            self._known[name] = self._look_up(name)
        return self._known[name]

    def _look_up(self, name: str) -> Value:
        word = self.step.word
        for pattern, positions in self.bound:
            if name in pattern.names:
                return word.parameter(positions, pattern.names.index(name))
        if name == "step":
            return np.float64(self.step.number)
        if name == KEYS:
            return word.keys_at(self.at) ^ self.step.salt
        if name == "depth":
            return word.branches.depth(self.at).astype(np.float64)
        constant = self.step.constants[name]
        return constant[word.tree_of(self.at)] if isinstance(constant, np.ndarray) else constant
