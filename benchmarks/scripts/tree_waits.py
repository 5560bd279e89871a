"""Prints the median seconds that an oak takes as a node with its levels, and as an impostor.

Every tree is new, and is grown beforehand. The first also pays for whatever a species needs once.
"""

import json
import statistics
import sys
import time
from collections.abc import Callable
from importlib import import_module

from lsystem import Tree, load_species
from lsystem.scene import tree_node

TREES, PIXELS, SEASON = 21, 128, 0.3


def impostor(tree: Tree) -> object:
    """As the live forest makes it."""
    if is_release:
        meshes = import_module("lsystem.scene.plants").GrownPlant(tree).meshes(0, SEASON)
        return import_module("lsystem.meshing.impostor").paint_impostor(meshes, PIXELS)
    return import_module("lsystem.scene.plants.plant").GrownPlant(tree).impostor(SEASON, PIXELS)


def times(work: Callable[[Tree], object]) -> list[float]:
    found = []
    for tree in trees:
        start = time.perf_counter()
        work(tree)
        found.append(time.perf_counter() - start)
    return found


is_release = not hasattr(import_module("lsystem"), "Site")
trees = load_species(sys.argv[1]).grow_many(range(1, TREES + 1))
first, *levels = times(lambda tree: tree_node(tree, lod=True))
medians = {"levels": levels, "plain": times(tree_node), "impostor": times(impostor)}
print(json.dumps({"first": first} | {name: statistics.median(each) for name, each in medians.items()}))
