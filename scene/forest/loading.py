"""From a name or a file to a forest's settings and its species."""

import os
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from lsystem import library
from lsystem.meshing.mesh import bounds
from lsystem.planting.plants import roster
from lsystem.reading import Document, data_document, read_document
from lsystem.reading.overrides import split_overrides
from lsystem.settings.forest import ForestSettings
from lsystem.settings.species import SpeciesSettings
from lsystem.settings.values import DEFAULT_SEASON

from ..plants.sources import SpeciesSource, TreeSource, load_source

_WOODLAND: dict[str, Any] = {
    "trees": 240,
    "competition": 0.6,
    "ages": [0.55, 1],
    "understory": {"fern": 2, "hazel": 0.2},
    "deadwood": 0.3,
    "rocks": 0.2,
    "paths": 1,
}
"""What surrounds a grammar that is dressed as a tree with `like`."""
_LOWEST_WOODLAND = 6.0


class Loaded(NamedTuple):
    document: Document
    sources: list[TreeSource]
    """Those of its `roster`."""
    files: list[Path]


def load_forest(source: str | os.PathLike[str], overrides: Iterable[str]) -> Loaded:
    path = library.find(os.fspath(source), library.FORESTS, library.SPECIES)
    document = None if library.is_bake(path) else read_document(path)
    if document and document.is_forest:
        of_species, of_forest = split_overrides(overrides, SpeciesSettings)
        loaded = _with_species(document.with_overrides(of_forest), of_species, {})
    else:
        of_forest, of_species = split_overrides(overrides, ForestSettings)
        loaded = glade_of(load_source(path, of_species), str(path), of_forest)
    for warning in dict.fromkeys(each for tree_source in loaded.sources for each in tree_source.warnings):
        warnings.warn(warning, stacklevel=3)
    return loaded._replace(files=[path, *loaded.files])


def glade_of(tree_source: TreeSource, file: str, overrides: Iterable[str]) -> Loaded:
    """A glade in a wood of one kind, spaced to suit its size."""
    low, high = bounds(tree_source.typical.meshes(0, DEFAULT_SEASON))
    width, height = float(np.clip(max((high - low)[:2].mean(), high[2] / 2.5), 0.2, 90)), float(high[2])
    grass = min(height / 4, 1) if height > 1.5 else 0
    data: dict[str, Any] = {
        "species": {tree_source.name: 1},
        "trees": 60,
        "spacing": round(0.55 * width, 3),
        "area": round(0.9 * width**2, 3),
        "clearing": round(max(1.1 * width, 0.9 * min(height, 200)), 3),
        "cover": {"grass": round(grass, 2), "ferns": round(grass / 3, 2)},
    }
    if (
        isinstance(tree_source, SpeciesSource)
        and tree_source.species.settings.like
        and height > _LOWEST_WOODLAND
    ):
        data |= _WOODLAND | {"spacing": round(0.4 * width, 3), "area": round(0.55 * width**2, 3)}
    overrides = list(overrides)
    if "radius" in data_document({}, file).with_overrides(overrides).data:
        del data["clearing"]
    return _with_species(
        data_document(data, file).with_overrides(overrides), (), {tree_source.name: tree_source}
    )


def _with_species(document: Document, overrides: Sequence[str], known: dict[str, TreeSource]) -> Loaded:
    """`overrides` reach the trees and spare the undergrowth. `known` are trees that are loaded already."""
    loaded: dict[tuple[Path, tuple[str, ...]], TreeSource] = {}
    sources = []
    for name, keys, own in roster(document.validate(ForestSettings)):
        is_tree = keys[0] in ("species", "place")
        if is_tree and name in known and not own:
            sources.append(known[name])
            continue
        key = library.find_setting(name, library.SPECIES, document, *keys), (*overrides, *own) * is_tree
        if key not in loaded:
            loaded[key] = load_source(*key)
        sources.append(loaded[key])
    return Loaded(document, sources, list(dict.fromkeys(path for path, _ in loaded)))
