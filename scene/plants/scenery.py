"""A model as it stands in its file, such as a forest's ground."""

import panda3d.core as p3d

from lsystem.meshing.instances import prop_mesh
from lsystem.meshing.mesh import Mesh
from lsystem.meshing.models import Model
from lsystem.settings.look import Prop

from .nodes import meshes_node


def scenery_meshes(model: Model) -> list[Mesh]:
    """One for each texture. They neither grow nor sway."""
    return [prop_mesh(shape, Prop(model=""), 1) for shape in model]


def scenery_node(name: str, model: Model) -> p3d.GeomNode:
    """With its textures and colors, for any renderer."""
    return meshes_node(name, scenery_meshes(model))
