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
from .usual_way import UsualWay

ROUNDS, ALONE, TOGETHER = 9, 60, 200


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


def _buffers(root: p3d.NodePath) -> list[bytes]:
    arrays = [array for geom in _geoms(root) for array in geom.get_vertex_data().get_arrays()]
    arrays += [each.get_vertices() for geom in _geoms(root) for each in geom.get_primitives()]
    return [array.get_handle().get_data() for array in arrays]


def _peer() -> dict[str, float]:
    script = Path(__file__).parent / "peer" / "oak.mjs"
    return json.loads(subprocess.run(["node", script], capture_output=True, check=True).stdout)


def _against_the_usual_way() -> Figure:
    blossom = load_species("blossom", overrides=["iterations=7"])
    usual = UsualWay(blossom.grow(0))
    theirs, ours = seconds(usual.build, partial(_one, blossom, 0))
    detail = (
        f"{ms(ours)} for {_triangles(_one(blossom, 0)):,} triangles; "
        f"{ms(theirs)} for {_triangles(usual.build()):,}"
    )
    return Figure("`blossom` at 7 iterations, against copy and flatten", theirs / ours, detail, at_least=20)


def _against_the_peer() -> Iterator[Figure]:
    oak = load_species("oak")
    counts = [_triangles(_one(oak, seed)) for seed in range(TOGETHER)]
    rounds = []
    for _ in range(ROUNDS):
        peer, kept = _peer(), list[p3d.NodePath]()
        alone = statistics.median(seconds_once(partial(_one, oak, seed)) for seed in range(ALONE))
        rounds.append((peer["seconds"], alone, seconds_once(partial(_many, oak, kept)) / TOGETHER))
    theirs, alone, together = (statistics.median(each) for each in zip(*rounds, strict=True))
    buffers = [buffer for node in kept for buffer in _buffers(node)]
    copying = seconds(lambda: [bytearray(buffer) for buffer in buffers])[0] / TOGETHER

    rate, triangles = peer["triangles"] / theirs, statistics.mean(counts)
    detail = f"{ms(alone)} for {triangles:,.0f} triangles; EZ-Tree {ms(theirs)} for {peer['triangles']:,}"
    yield Figure(
        "one `oak`, triangles a second, against EZ-Tree", triangles / alone / rate, detail, at_least=3
    )
    name = f"the same, through `grow_many` of {TOGETHER}"
    skeletons = seconds(partial(oak.grow_many, range(TOGETHER)), rounds=3)[0] / TOGETHER
    detail = f"{ms(together)} a tree, {ms(skeletons)} of it before any mesh"
    yield Figure(name, triangles / together / rate, detail, at_least=8)
    detail = f"{ms(copying)} for a tree's {sum(map(len, buffers)) / TOGETHER / 1e6:.1f} MB"
    yield Figure("the limit: only copying those nodes' bytes", triangles / copying / rate, detail)


def figures() -> Iterator[Figure]:
    if hasattr(os, "sched_setaffinity"):  # Node inherits it
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    yield _against_the_usual_way()
    yield from _against_the_peer()
