"""Lindenwood: trees from L-systems, as arrays. `lsystem.scene` turns them into Panda3D nodes."""

from .errors import InputError, InputWarning
from .library import ROOT
from .shaping.site import Site
from .species import Species, Tree, load_species

__all__ = ["InputError", "InputWarning", "Site", "Species", "Tree", "load_species"]
__version__ = "1.0.0"

# In a checkout `scene` lies beside this package; in a wheel, inside it.
if str(ROOT) not in __path__:
    __path__.append(str(ROOT))
