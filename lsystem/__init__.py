"""Lindenwood: trees from L-systems, as arrays. `lsystem.scene` turns them into Panda3D nodes."""

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import InputError, InputWarning
from .library import ROOT

# Imported on first use (PEP 562), so that `lindenwood --help` waits for neither NumPy nor pydantic.
if TYPE_CHECKING:  # type checkers and build_apps follow these
    from .shaping.site import Site
    from .species import Species, Tree, load_species
else:
    _HOMES = {"Site": ".shaping.site", **dict.fromkeys(("Species", "Tree", "load_species"), ".species")}

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_HOMES[name], __name__), name)


__all__ = ["InputError", "InputWarning", "Site", "Species", "Tree", "load_species"]
__version__ = "1.1.0"

# In a checkout `scene` lies beside this package; in a wheel, inside it.
if str(ROOT) not in __path__:
    __path__.append(str(ROOT))
