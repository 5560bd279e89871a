"""What a tree draws once."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from lsystem import Species
from lsystem.grammar.expressions import KEYS, SHAPE

from . import chance
from .expressions import evaluate

PARAMETERS = ("angle", "length", "width", "length_coefficient", "width_coefficient")


@dataclass
class Traits:
    key: int
    names: dict[str, Any]
    """All that expressions may read: the parameters, `iterations` and the constants."""

    def drawn(self, purpose: str, span: tuple[float, float]) -> float:
        return chance.between(span, chance.uniform(self.key, chance.salt(purpose)))


def draw_traits(species: Species, seed: int) -> Traits:
    traits = Traits(chance.seed_key(seed), {"iterations": species.settings.iterations})

    traits.names |= {SHAPE: species.engine.inside, KEYS: traits.key}

    def draw(name: str, index: int) -> float:
        return traits.drawn(f"constant {name} {index}", (0, 1))

    for name in PARAMETERS:
        traits.names[name] = traits.drawn(name, getattr(species.settings, name))
    for name, constant in species.engine.grammar.constants.items():
        if isinstance(constant, tuple):
            traits.names[name] = traits.drawn(f"constant {name}", constant)
        else:
            traits.names[name] = evaluate(constant, traits.names, partial(draw, name))
    return traits
