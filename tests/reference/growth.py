"""From a seed to a drawing: the order of the passes."""

from collections.abc import Iterable

from lsystem import Site, Species
from lsystem.grammar.rules import Rule
from lsystem.grammar.symbols import QUERIES

from . import chance
from .queries import answered, is_query
from .rewriter import Module, Step, Word, cut
from .traits import draw_traits
from .turtle import Drawing, walk

ALONE = Site()


def grow(species: Species, seed: int = 0, site: Site = ALONE) -> Drawing:
    return walk(species, drawn(species, seed, site), seed)


def derive(species: Species, seed: int = 0, site: Site = ALONE) -> Word:
    """The word before draw rules. The axiom is step 0: a rule that rewrites the seed."""
    grammar, settings, traits = species.engine.grammar, species.settings, draw_traits(species, seed)
    word = [Module(grammar.axiom.predecessor.symbol, (), traits.key)]
    for step in range(settings.iterations + 1):
        rules = grammar.rules if step else [grammar.axiom]
        names = traits.names | {"step": step}
        word = Step(species, cut(species, word), rules, names, chance.salt("step", step)).rewritten()
        if step and grammar.decomposition:
            salt = chance.salt(f"decomposition {step}")
            word = _passes(species, word, grammar.decomposition, names, salt, settings.decomposition_depth)
        if any(kind in grammar.codes for kind in QUERIES):
            word = [module._replace(source=at) for at, module in enumerate(word)]
            asking = [module for module in cut(species, word) if is_query(module)]
            for module in answered(species, seed, site, asking, _drawn(species, word, names)):
                word[module.source] = module
    return word


def drawn(species: Species, seed: int = 0, site: Site = ALONE) -> Word:
    """The word that the turtle reads."""
    names = draw_traits(species, seed).names | {"step": species.settings.iterations}
    return _drawn(species, derive(species, seed, site), names)


def _drawn(species: Species, word: Word, names: dict[str, float]) -> Word:
    rules, depth = species.engine.grammar.draw, species.settings.draw_depth
    return cut(species, _passes(species, cut(species, word), rules, names, chance.salt("draw"), depth))


def _passes(
    species: Species, word: Word, rules: Iterable[Rule], names: dict[str, float], salt: int, depth: int
) -> Word:
    """The rules apply, and then again to what they made."""
    if depth == 1:
        return Step(species, word, rules, names, salt).rewritten()
    for number in range(depth):
        salted = salt ^ chance.salt("pass", number - 1) if number else salt
        word = Step(species, word, rules, names, salted).rewritten(tracks_fresh=True)
        if not any(module.fresh for module in word):
            break
    return [module._replace(fresh=True) for module in word]
