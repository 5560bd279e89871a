"""Draws many seeds of a species in a grid: `python -m tools.sheet oak -o sheet.png`."""

import argparse
import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from PIL import Image

from lsystem import InputError, library
from lsystem.meshing.mesh import bounds
from lsystem.reading.overrides import split_overrides
from lsystem.settings.forest import SceneSettings
from scene.plants.sources import load_source
from scene.render.shots import tree_shot
from scene.render.stage import Stage, stage_document


def sheet(
    source: str,
    seeds: Sequence[int] = range(12),
    cell: tuple[int, int] = (360, 360),
    columns: int = 4,
    overrides: Sequence[str] = (),
) -> Image.Image:
    """One camera, which frames the largest tree, sees them all, so that their sizes compare."""
    of_scene, of_species = split_overrides(list(overrides), SceneSettings)
    tree_source = load_source(library.find(source, library.SPECIES), of_species)
    scene = stage_document(of_scene)
    trees = [plant.meshes(0, scene.validate(SceneSettings).season) for plant in tree_source.plants(seeds)]
    largest = int(np.argmax([np.ptp(bounds(meshes), axis=0).max() for meshes in trees]))
    grid = Image.new("RGB", (cell[0] * columns, cell[1] * math.ceil(len(trees) / columns)))
    with tree_shot(tree_source, seeds[largest], scene, cell) as shot:
        assert isinstance(shot.scene, Stage)
        shot.eye[0] = shot.target[0] = 0
        for index, meshes in enumerate(trees):
            shot.scene.show(meshes, shot.scene.pose)
            row, column = divmod(index, columns)
            grid.paste(shot.picture(), (column * cell[0], row * cell[1]))
    return grid


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", help="a bundled species, or the path of a species file")
    parser.add_argument("-o", "--output", type=Path, required=True)
    parser.add_argument("--cell", type=int, default=360, help="pixels across each tree's picture")
    parser.add_argument("--set", action="append", default=[], dest="overrides", metavar="KEY=VALUE")
    arguments = parser.parse_args()
    try:
        grid = sheet(arguments.source, cell=(arguments.cell, arguments.cell), overrides=arguments.overrides)
    except InputError as error:
        parser.exit(2, f"{error}\n")
    grid.save(arguments.output)


if __name__ == "__main__":
    main()
