"""Turns a command's SOURCE, `--seed` and `--set` into a tree or a forest."""

import warnings
from argparse import Namespace
from pathlib import Path

from lsystem import library
from lsystem.errors import InputError, Place
from lsystem.reading import Document, read_document
from lsystem.reading.overrides import split_overrides
from lsystem.settings.forest import SceneSettings

from ..forest.forest import Forest
from ..plants.baked import read_bake
from ..plants.sources import TreeSource, load_source
from ..render.stage import stage_document
from .console import command_line


def source_path(arguments: Namespace) -> Path:
    """For a command that needs the rules, which a baked tree does not offer."""
    path = _find(arguments)
    if library.is_bake(path):
        read_bake(path)  # what is no tree of ours has its own message
        raise already_baked(arguments)
    return path


def already_baked(arguments: Namespace) -> InputError:
    return InputError(
        Place(arguments.source),
        f"this is a baked tree, and `{arguments.command}` needs its species; "
        f"get that with `lindenwood inspect {command_line([arguments.source])} --species`",
    )


def _find(arguments: Namespace) -> Path:
    path = library.find(arguments.source, library.FORESTS, library.SPECIES)
    if path.suffix.lower() in (".glb", ".gltf"):
        raise InputError(Place(str(path)), "a glTF file cannot be read back; use a .bam or the species")
    return path


def names_forest(arguments: Namespace) -> bool:
    """Whether SOURCE is a forest file, or a species that `--trees` makes a forest of."""
    if any(override.replace(" ", "").lower().startswith("trees=") for override in arguments.overrides):
        return True
    path = _find(arguments)
    return not library.is_bake(path) and read_document(path).is_forest


def forest_overrides(arguments: Namespace) -> list[str]:
    return arguments.overrides + ([] if arguments.seed is None else [f"seed={arguments.seed}"])


def load_forest(arguments: Namespace) -> Forest:
    _find(arguments)
    return Forest.load(arguments.source, overrides=forest_overrides(arguments))


def load_tree(arguments: Namespace) -> tuple[TreeSource, int, Document]:
    """The species or bake, the seed, and the settings of the scene around the tree, such as its season."""
    of_scene, of_species = split_overrides(arguments.overrides, SceneSettings)
    tree_source = load_source(_find(arguments), of_species)
    for warning in tree_source.warnings:
        warnings.warn(warning, stacklevel=1)
    return tree_source, arguments.seed or 0, stage_document(of_scene)
