"""What a game's own ground and competition add to a forest."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import panda3d.core as p3d

from scene import Forest
from scene.panda.geoms import make_geom
from scene.world.ground import grid_triangles

from .figures import Figure, ms, seconds
from .release import TODAY, run_on

_CELLS, _REACH = 316, 1500


def _level() -> p3d.NodePath:
    x, y = np.dstack(np.meshgrid(*[np.linspace(-_REACH, _REACH, _CELLS + 1)] * 2)).reshape(-1, 2).T
    points = np.column_stack([x, y, 20 * np.sin(x / 70) * np.cos(y / 90)]).astype(np.float32)
    node = p3d.GeomNode("level")
    node.add_geom(make_geom(grid_triangles(_CELLS), vertex=points))
    return p3d.NodePath(node)


def _attached(*overrides: str) -> float:
    script = TODAY / "benchmarks" / "scripts" / "attach.py"
    return float(np.median([float(run_on(TODAY, script, "default", *overrides)) for _ in range(3)]))


def figures() -> Iterator[Figure]:
    def plan(trees: int, ground: p3d.NodePath | None = None) -> Forest:
        return Forest.load("default", overrides=[f"trees={trees}"], ground=ground)

    tenth, ours, theirs = seconds(
        partial(plan, 10_000), partial(plan, 100_000), partial(plan, 100_000, _level()), rounds=3
    )
    name = "planning 100,000 trees on 200,000 triangles, against on our terrain"
    yield Figure(name, theirs / ours, f"{ms(theirs)} and {ms(ours)}", at_most=1.5)
    yield Figure(
        "planning ten times the competing trees", ours / tenth, f"{ms(ours)} and {ms(tenth)}", at_most=12
    )
    competing, alone = _attached("competition=1"), _attached("competition=0")
    detail = f"{competing:.1f} s and {alone:.1f} s"
    yield Figure(
        "loading `default` with competition, against without", competing / alone, detail, at_most=1.5
    )
