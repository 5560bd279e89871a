"""What ten times the work costs."""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

from lsystem import Species, load_species
from scene import tree_node
from tests.reference.making import make

from .figures import Figure, ms, seconds

BUSH = "A(l) -> F(l) [&(rand(20, 40)) A(l*0.8) L] /(137) [^(25) A(l*0.7)]"


def _bushes(count: int, iterations: int) -> Species:
    """The word has `count` equal parts, so its length is in proportion."""
    organs = {"L": {"sprite": "leaf-oak", "size": 0.1}}
    return make("[/(rand(0, 360)) A(1)]" * count, BUSH, iterations=iterations, organs=organs)


def _grow(species: Species, count: int) -> object:
    return [tree_node(tree) for tree in species.grow_many(range(count))]


def _megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def _compare(name: str, sizes: str, *works: Callable[[], object]) -> Iterator[Figure]:
    few, many = seconds(*works)
    yield Figure(f"{name}: time", many / few, f"{sizes}: {ms(few)} and {ms(many)}", at_most=12)
    few, many = map(_megabytes, works)
    yield Figure(f"{name}: memory", many / few, f"{few:.1f} MB and {many:.1f} MB of arrays", at_most=12)


def figures() -> Iterator[Figure]:
    bushes = _bushes(2, 12), _bushes(20, 12)
    sizes = " and ".join(f"{bush.grow().modules:,}" for bush in bushes) + " modules"
    yield from _compare(
        "ten times the modules, rewriting", sizes, *(partial(b.engine.derivation, 0) for b in bushes)
    )
    yield from _compare("ten times the modules, to a node", sizes, *(partial(_grow, b, 1) for b in bushes))
    oak = load_species("oak")
    works = partial(_grow, oak, 20), partial(_grow, oak, 200)
    yield from _compare("ten times the trees, to nodes", "20 and 200 oaks", *works)
