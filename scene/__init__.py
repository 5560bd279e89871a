"""Lindenwood in Panda3D. Import it as `lsystem.scene`."""

from .forest.forest import Forest
from .plants.nodes import tree_node
from .plants.wind import add_wind

__all__ = ["Forest", "add_wind", "tree_node"]
