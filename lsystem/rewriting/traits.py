"""The numbers that each tree draws once: its angle, length, width, coefficients and constants."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .. import chance
from ..arrays import Floats, Ints, Keys, Mask
from ..errors import InputError, Origin
from ..grammar.expressions import KEYS, SHAPE, Value, explain, strict_arithmetic
from ..grammar.parse import Grammar
from ..settings.species import SpeciesSettings
from ..settings.values import Range

PARAMETERS = ("angle", "length", "width", "length_coefficient", "width_coefficient")

Inside = Callable[[Floats], Mask]
"""Says which of (n, 3) points, in meters, are inside a shape."""


@dataclass(frozen=True)
class Traits:
    keys: Keys
    """(trees,)"""
    settings: dict[str, Floats]
    """(trees,) for each setting that may be a range."""
    constants: dict[str, Value]
    """The names that expressions use: one number where all trees agree, else (trees,)."""

    def drawn(self, purpose: str, span: Range) -> Floats:
        """(trees,) a further number from a range."""
        return _drawn(self.keys, purpose, span)


@dataclass(frozen=True)
class _ConstantScope:
    name: str
    keys: Keys
    constants: dict[str, Value]

    def __len__(self) -> int:
        return len(self.keys)

    def value(self, name: str) -> Value:
        return self.constants[name]

    def draw(self, index: int) -> Floats:
        return _drawn(self.keys, f"constant {self.name} {index}", (0, 1))

    def subset(self, rows: Ints) -> "_ConstantScope":
        constants = {name: value[rows] if np.ndim(value) else value for name, value in self.constants.items()}
        return _ConstantScope(self.name, self.keys[rows], constants)


def _drawn(keys: Keys, purpose: str, span: Range) -> Floats:
    # Each draw is named, so that adding a constant or widening a range changes no other.
    if span[0] == span[1]:
        return np.full(len(keys), float(span[0]))
    return chance.between(span, chance.uniform(keys, chance.salts(purpose))[0])


def draw_traits(
    keys: Keys, settings: SpeciesSettings, grammar: Grammar, origin: Origin, inside: Inside
) -> Traits:
    spans = {name: getattr(settings, name) for name in (*PARAMETERS, "scale", "lift")}
    spans["tropism"] = settings.tropism.strength
    drawn = {name: _drawn(keys, name, span) for name, span in spans.items()}

    def shared(values: Floats, span: Range) -> Value:
        return values[0] if span[0] == span[1] or len(keys) == 1 else values

    constants = {name: shared(drawn[name], spans[name]) for name in PARAMETERS}
    constants["iterations"] = np.float64(settings.iterations)
    constants[SHAPE], constants[KEYS] = inside, keys
    for name, constant in grammar.constants.items():
        if isinstance(constant, tuple):
            constants[name] = shared(_drawn(keys, f"constant {name}", constant), constant)
            continue
        try:
            with strict_arithmetic():
                constants[name] = constant.evaluate(_ConstantScope(name, keys, constants))
        except FloatingPointError as error:
            raise InputError(origin.place("constants", name), explain(error)) from None
    return Traits(keys, drawn, constants)
