"""One tree as one file."""

from pathlib import Path

from lsystem import Tree
from lsystem.files import write_whole

from ..plants.nodes import level_meshes
from ..plants.plant import GrownPlant
from ..plants.recipe import Recipe
from .bam import bam_bytes, plant_parts, state_maker
from .glb import Glb
from .options import Options, is_glb


def write_tree(tree: Tree, path: Path, options: Options) -> None:
    plant, name, tags = (
        GrownPlant(tree),
        tree.species.name,
        Recipe.of(tree, options.season, options.linear).tags(),
    )
    if is_glb(path):
        glb = Glb(path.parent if options.shared_textures else None)
        mesh = glb.add_mesh(name, level_meshes(plant, options.level or 0, options.season))
        write_whole(path, glb.encoded(glb.add_node(name, mesh=mesh, extras=tags)))
    else:
        parts = plant_parts(plant, options, state_maker(options, path.parent))
        write_whole(path, bam_bytes(name, parts, tags, options.linear))
