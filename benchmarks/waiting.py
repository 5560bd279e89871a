"""What people wait for in one tree, against release 1.0.0 on its own oak."""

import statistics
from collections.abc import Iterator

from .figures import Figure, ms
from .release import on_both, release_folder

ROUNDS = 3


def figures() -> Iterator[Figure]:
    oak = release_folder() / "config" / "species" / "oak.yaml"
    rounds = [on_both("tree_waits", oak) for _ in range(ROUNDS)]
    then, now = (
        {name: statistics.median(each[name] for each in side) for name in side[0]}
        for side in zip(*rounds, strict=True)
    )
    for name, title, target in (
        ("levels", "`tree_node(lod=True)`", 2),
        ("first", "the same for a species' first tree, which loads textures and fits the levels", None),
        ("impostor", "an impostor for the live forest", None),
    ):
        detail = f"{ms(now[name])}; 1.0.0 {ms(then[name])}"
        yield Figure(f"{title}, against 1.0.0", then[name] / now[name], detail, at_least=target)
    detail = f"{ms(now['levels'])} and {ms(now['plain'])}, from a grown tree"
    yield Figure("an oak's node with levels, against one without", now["levels"] / now["plain"], detail)
