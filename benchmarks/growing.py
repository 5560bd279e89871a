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

from .figures import Figure, ms, seconds, seconds_once
from .release import release_folder
from .usual_way import UsualWay

ROUNDS, ALONE, TOGETHER = 5, 60, 200


def _one(species: Species, seed: int) -> p3d.NodePath:
    return tree_node(species.grow(seed))


def _many(species: Species, kept: list[p3d.NodePath]) -> None:
    kept += [tree_node(tree) for tree in species.grow_many(range(TOGETHER))]


def _geoms(root: p3d.NodePath) -> list[p3d.Geom]:
    holder = p3d.NodePath("holder")
    root.instance_to(holder)
    return [geom for path in geom_paths(holder) for geom in path.node().get_geoms()]


def _triangles(root: p3d.NodePath) -> int:
    return sum(each.get_num_faces() for geom in _geoms(root) for each in geom.get_primitives())


def _bytes(root: p3d.NodePath) -> int:
    arrays = [array for geom in _geoms(root) for array in geom.get_vertex_data().get_arrays()]
    arrays += [each.get_vertices() for geom in _geoms(root) for each in geom.get_primitives()]
    return sum(array.get_data_size_bytes() for array in arrays)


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


def _against_the_peer() -> Iterator[Figure]:
    oak = load_species(release_folder() / "config" / "species" / "oak.yaml")
    triangles = statistics.mean(_triangles(_one(oak, seed)) for seed in range(ALONE))
    rounds = []
    for _ in range(ROUNDS):
        peer, kept = _peer(), list[p3d.NodePath]()
        alone = statistics.median(seconds_once(partial(_one, oak, seed)) for seed in range(ALONE))
        rounds.append((peer["seconds"], alone, seconds_once(partial(_many, oak, kept)) / TOGETHER))
    theirs, alone, together = (statistics.median(each) for each in zip(*rounds, strict=True))
    rival = theirs, peer["triangles"]
    yield from _both_ways("one oak without levels", "EZ-Tree", (alone, triangles), rival, 4)
    triangles = statistics.mean(map(_triangles, kept))
    yield from _both_ways(f"`grow_many` of {TOGETHER} oaks", "EZ-Tree", (together, triangles), rival, 5)
    size = statistics.mean(map(_bytes, kept))
    yield Figure("an oak's memory for each triangle", size / triangles, f"{size / 1e6:.1f} MB", unit=" bytes")


def figures() -> Iterator[Figure]:
    if hasattr(os, "sched_setaffinity"):  # Node inherits it
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    yield from _against_the_usual_way()
    yield from _against_the_peer()
