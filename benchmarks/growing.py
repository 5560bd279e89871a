"""From species to full-detail node, against the usual Panda3D way and against EZ-Tree."""

import json
import os
import statistics
import subprocess
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import panda3d.core as p3d

from lsystem import Species, load_species
from scene import tree_node
from scene.panda.geoms import geom_paths

from .figures import Figure, in_new_process, ms, seconds, seconds_once
from .release import release_folder
from .usual_way import UsualWay

ROUNDS, ALONE, TOGETHER = 5, 60, 200


def _one(species: Species, seed: int) -> p3d.NodePath:
    return tree_node(species.grow(seed))


def _geoms(root: p3d.NodePath) -> list[p3d.Geom]:
    return [geom for path in geom_paths(root) for geom in path.node().get_geoms()]


def _triangles(root: p3d.NodePath) -> int:
    return sum(each.get_num_faces() for geom in _geoms(root) for each in geom.get_primitives())


def _bytes(roots: list[p3d.NodePath]) -> int:
    """An array that several Geoms share counts once."""
    geoms = [geom for root in roots for geom in _geoms(root)]
    arrays = [array for geom in geoms for array in geom.get_vertex_data().get_arrays()]
    arrays += [each.get_vertices() for geom in geoms for each in geom.get_primitives()]
    return sum(array.get_data_size_bytes() for array in set(arrays))


def _peer() -> dict[str, float]:
    script = Path(__file__).parent / "peer" / "oak.mjs"
    return json.loads(subprocess.run(["node", script], capture_output=True, check=True).stdout)


def _both_ways(
    name: str, rival: str, ours: tuple[float, float], theirs: tuple[float, float], target: float | None
) -> Iterator[Figure]:
    """From the seconds and the triangles of one tree. Trees differ in size, so one ratio would mislead."""
    detail = f"{ms(ours[0])} for {ours[1]:,.0f} triangles; {rival} {ms(theirs[0])} for {theirs[1]:,.0f}"
    by_tree = theirs[0] / ours[0]
    yield Figure(f"{name}, against {rival}, by the triangle", by_tree * ours[1] / theirs[1], detail, target)
    yield Figure("the same, by the tree", by_tree, "")


def _against_the_usual_way() -> Iterator[Figure]:
    blossom = load_species("blossom", overrides=["iterations=7"])
    usual = UsualWay(blossom.grow(0))
    theirs, ours = seconds(usual.build, partial(_one, blossom, 0))
    yield from _both_ways(
        "`blossom` at 7 iterations",
        "copy and flatten",
        (ours, _triangles(_one(blossom, 0))),
        (theirs, _triangles(usual.build())),
        None,
    )


def _oaks(file: Path) -> tuple[float, ...]:
    """For one oak: seconds and triangles alone, then seconds, triangles and bytes through `grow_many`.

    Run it in a new process, so that the trees which are kept pay for fresh memory, as a game's do.
    """
    oak = load_species(file)
    triangles = statistics.mean(_triangles(_one(oak, seed)) for seed in range(ALONE))
    alone = statistics.median(seconds_once(partial(_one, oak, seed)) for seed in range(ALONE))
    kept: list[p3d.NodePath] = []
    together = seconds_once(lambda: kept.extend(map(tree_node, oak.grow_many(range(TOGETHER)))))
    totals = together, sum(map(_triangles, kept)), _bytes(kept)
    return alone, triangles, *(total / TOGETHER for total in totals)


def _against_the_peer() -> Iterator[Figure]:
    file, rounds = release_folder() / "config" / "species" / "oak.yaml", []
    for _ in range(ROUNDS):
        peer = _peer()
        rounds.append((peer["seconds"], peer["triangles"], *in_new_process(_oaks, file)))
    medians = [statistics.median(each) for each in zip(*rounds, strict=True)]
    rival, alone, together = ((medians[first], medians[first + 1]) for first in (0, 2, 4))
    yield from _both_ways("one oak without levels", "EZ-Tree", alone, rival, 4)
    yield from _both_ways(f"`grow_many` of {TOGETHER} oaks", "EZ-Tree", together, rival, 5)
    size, triangles = medians[-1], together[1]
    yield Figure("an oak's memory for each triangle", size / triangles, f"{size / 1e6:.1f} MB", unit=" bytes")


def figures() -> Iterator[Figure]:
    if hasattr(os, "sched_setaffinity"):  # Node inherits it
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    yield from _against_the_usual_way()
    yield from _against_the_peer()
