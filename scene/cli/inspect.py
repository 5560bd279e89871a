"""`lindenwood inspect`"""

import json
import re
import sys
from argparse import Namespace
from collections import Counter
from pathlib import PurePath
from typing import Any

from lsystem import library
from lsystem.errors import InputError, Place
from lsystem.files import safe_name
from lsystem.meshing.mesh import triangle_count
from lsystem.meshing.parts import parts_of
from lsystem.reading import read_text
from lsystem.settings.forest import SceneSettings

from ..plants.baked import BakedPlant
from ..plants.plant import look_of
from ..plants.recipe import Recipe
from ..plants.sources import BakedSource, SpeciesSource
from .console import command_line
from .sources import load_forest, load_tree, names_forest


def run(arguments: Namespace) -> None:
    if arguments.species:
        _print_species(arguments)
        return
    figures = (
        {"trees": load_forest(arguments).trees()} if names_forest(arguments) else _tree_figures(arguments)
    )
    if arguments.json:
        print(json.dumps(figures))
        return
    if "trees" in figures:
        figures = {"trees": len(figures["trees"]), **Counter(tree["species"] for tree in figures["trees"])}
    figures.pop("species", None)  # a whole file: --species prints it
    for name, value in figures.items():
        print(_printable(f"{name}: {_readable(value)}"))


def _print_species(arguments: Namespace) -> None:
    tree_source = None if names_forest(arguments) else load_tree(arguments)[0]
    if not isinstance(tree_source, BakedSource):
        raise InputError(Place(arguments.source), "--species is for a baked tree; name a .bam")
    # The reader takes UTF-8, whatever the terminal's own encoding is.
    sys.stdout.buffer.write(_printable(tree_source.plant.recipe.species).encode())


def _tree_figures(arguments: Namespace) -> dict[str, Any]:
    tree_source, seed, scene = load_tree(arguments)
    if isinstance(tree_source, BakedSource):
        return _bake_figures(tree_source.plant, arguments.source)
    assert isinstance(tree_source, SpeciesSource)
    species = tree_source.species
    tree = species.grow(seed)
    triangles = parts_of(tree.skeleton, look_of(species), scene.validate(SceneSettings).season).triangles
    tree.check_triangles(triangles)
    document = species.document
    origin = {"dialect": document.dialect} | ({"entry": document.entry} if document.entry else {})
    return origin | tree.figures() | {"triangles": triangles}


def _bake_figures(plant: BakedPlant, source: str) -> dict[str, Any]:
    recipe = plant.recipe
    levels = {str(level): triangle_count(meshes) for level, meshes in plant.levels.items()}
    return {
        **recipe.figures,
        "triangles": levels[min(levels)],
        "levels": levels,
        **recipe.model_dump(exclude={"figures", "backdrop"}),
        "grow_again": _commands_to_grow(recipe, source),
    }


def _commands_to_grow(recipe: Recipe, source: str) -> str:
    file = PurePath(recipe.file)
    bundled = library.SPECIES.bundled().get(file.stem)
    if bundled and bundled.name == file.name and read_text(bundled) == recipe.species:
        species, saving = file.stem, ""
    else:
        # In a new folder, so that it keeps its name and replaces no file of the user's.
        species = f"regrown/{file.name}"
        printing = command_line(["lindenwood", "inspect", source, "--species"])
        saving = f"mkdir regrown && {printing} > {command_line([species])} && "
    words = ["lindenwood", "bake", species, "--seed", str(recipe.seed), "--season", str(recipe.season)]
    words += ["--linear"] * recipe.linear
    words += [word for override in recipe.overrides for word in ("--set", override)]
    return saving + command_line([*words, "-o", f"{safe_name(recipe.name)}-{recipe.seed}.bam"])


def _printable(text: str) -> str:
    """A bake may be a stranger's, and control characters would steer the terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]", " ", text)


def _readable(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{name} {_readable(item)}" for name, item in value.items()) or "none"
    if isinstance(value, list):
        return ", ".join(map(_readable, value)) or "none"
    return f"{value:.5g}" if isinstance(value, float) else str(value)
