"""What it costs a tree to respond to shears, neighbors and light, from species to full-detail node."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from lsystem import Site, Species, load_species
from scene import tree_node

from .figures import Figure, ms, seconds
from .release import on_both, release_folder

_SEEDS = range(8)
_RING = tuple((8 * np.cos(bearing), 8 * np.sin(bearing), 0.5) for bearing in np.arange(6) * np.pi / 3)
_CASES: tuple[tuple[str, str, list[str], Site, float | None], ...] = (
    ("`oak` pruned to a ball", "oak", ["prune={shape: ball, size: 9, center: [0, 0, 8]}"], Site(), 2),
    ("`oak` beside a wall", "oak", ["avoid=[{shape: box, size: [1, 30, 14], center: [3, 0, 7]}]"], Site(), 2),
    ("`oak`, crowded", "oak", [], Site(crowding=0.8), 2),
    ("`oak` at an edge", "oak", [], Site(crowding=0.8, open_toward=0), 2),
    ("`oak`, crowded, among six neighbors", "oak", [], Site(crowding=0.8, neighbors=_RING), 2),
    ("`beech`", "beech", [], Site(), 10),
    ("`abop-1-24f` like `oak`", "abop-1-24f", ["like=oak"], Site(), None),
)
"""Name, species, overrides, site, and the most plain oaks that it may cost."""


def _nodes(species: Species, site: Site) -> None:
    for seed in _SEEDS:
        tree_node(species.grow_many([seed], sites=[site])[0])


def figures() -> Iterator[Figure]:
    runs = [on_both("plain_growth", release_folder() / "config/species/oak.yaml") for _ in range(3)]
    then, now = np.median([[took for took, _ in run] for run in runs], axis=0)
    bits = "the same" if len({digest for run in runs for _, digest in run}) == 1 else "**other**"
    detail = f"{ms(now)} against {ms(then)} for the release's oak, with {bits} bits"
    yield Figure("a skeleton that responds to nothing, against 1.0.0", now / then, detail, at_most=1.1)

    plain = partial(_nodes, load_species("oak"), Site())
    for name, source, overrides, site, most in _CASES:
        alone, shaped = seconds(plain, partial(_nodes, load_species(source, overrides=overrides), site))
        detail = f"{ms(shaped / len(_SEEDS))} against {ms(alone / len(_SEEDS))}"
        yield Figure(f"{name}, against a plain `oak`", shaped / alone, detail, at_most=most)
