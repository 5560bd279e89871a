"""Lindenwood in Panda3D. Import it as `lsystem.scene`."""

from importlib import import_module
from typing import TYPE_CHECKING

# Imported on first use (PEP 562), so that `lindenwood --help` does not wait for Panda3D.
if TYPE_CHECKING:  # type checkers and build_apps follow these
    from .export.bake import bake
    from .forest.forest import Forest
    from .plants.nodes import tree_node
    from .plants.wind import add_wind
else:
    _HOMES = {
        "Forest": ".forest.forest",
        "add_wind": ".plants.wind",
        "bake": ".export.bake",
        "tree_node": ".plants.nodes",
    }

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_HOMES[name], __name__), name)


__all__ = ["Forest", "add_wind", "bake", "tree_node"]
