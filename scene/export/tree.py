"""One plant as one file."""

from pathlib import Path

from lsystem.files import write_whole

from ..plants.baked import BakedPlant
from ..plants.nodes import level_meshes
from ..plants.plant import GrownPlant, Plant
from ..plants.recipe import Recipe
from .bam import Bam
from .glb import Glb
from .options import Options, format_of


def write_plant(plant: Plant, path: Path, options: Options) -> None:
    recipe = _recipe(plant, options)
    if format_of(path) == "glb":
        glb = Glb(options, path.parent)
        mesh = glb.add_mesh(recipe.name, level_meshes(plant, options.level or 0, options.season))
        write_whole(path, glb.encoded(glb.add_node(recipe.name, mesh=mesh, extras=recipe.tags())))
    else:
        bam = Bam(path, options)
        parts = [bam.plant_node(plant), *bam.solid_parts(plant.trunk())]
        bam.write(recipe.name, parts, recipe.tags())


def _recipe(plant: Plant, options: Options) -> Recipe:
    if isinstance(plant, BakedPlant):  # planted in a forest that is baked in turn
        return plant.recipe.model_copy(update={"linear": options.linear})
    assert isinstance(plant, GrownPlant)
    return Recipe.of(plant.tree, options.season, options.linear)
