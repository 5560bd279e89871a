"""Finds species, forests, textures and models, by bundled name or by path."""

import difflib
import sys
from dataclasses import dataclass
from itertools import product
from pathlib import Path

from .errors import InputError, Origin, Place


def _root() -> Path:
    """The folder that holds config, models, textures and scene/shaders."""
    package = Path(__file__).resolve().parent
    if getattr(sys, "frozen", False) and not (package / "scene" / "shaders" / "game.vert").is_file():
        # build_apps puts them beside the program, or among the resources of a macOS bundle.
        beside = Path(sys.executable).resolve().parent
        for folder in (beside / "lindenwood", beside.parent / "Resources" / "lindenwood"):
            if folder.is_dir():
                return folder
        raise ImportError(f"Lindenwood's data is not in {beside}; build as its docs/shipping.md says")
    return package if (package / "config").is_dir() else package.parent


ROOT = _root()


@dataclass(frozen=True)
class Catalog:
    """One kind of file, and the folder of the bundled ones."""

    noun: str
    folder: Path
    suffix: str

    def bundled(self) -> dict[str, Path]:
        """Normal maps have no name of their own: they come with their textures."""
        paths = sorted(self.folder.glob(f"*{self.suffix}"))
        return {path.stem: path for path in paths if not path.stem.endswith("-normal")}


SPECIES = Catalog("species", ROOT / "config" / "species", ".yaml")
FORESTS = Catalog("forest", ROOT / "config" / "forests", ".yaml")
TEXTURES = Catalog("texture", ROOT / "textures", ".png")
MODELS = Catalog("model", ROOT / "models", ".obj")


def find(name: str, *catalogs: Catalog, folder: Path = Path(), place: Place | None = None) -> Path:
    """The bundled file called `name`, or else the file at that path from `folder`.

    A path in `--set` counts from the current folder first, as on any command line.
    """
    bundled = {stem: path for catalog in catalogs for stem, path in catalog.bundled().items()}
    if name in bundled:
        return bundled[name]
    folders = [Path().absolute(), folder] if place and place.file.startswith("--set") else [folder]
    spellings = [name, name.replace("\\", "/")]
    if MODELS in catalogs:  # as Panda3D does, find leaf.egg.pz for leaf.egg
        spellings.append(f"{spellings[-1]}.pz")
    for start, spelling in product(folders, spellings):
        if is_file(start / spelling):
            return start / spelling
    noun = " or ".join(catalog.noun for catalog in catalogs)
    close = difflib.get_close_matches(name.lower(), bundled, n=1)
    advice = f"did you mean {close[0]}?" if close else f"check the path, or use one of: {', '.join(bundled)}"
    raise InputError(place or Place(name), f"there is no {noun} file or bundled name {name!r}; {advice}")


def find_setting(name: str, catalog: Catalog, origin: Origin, *keys: str | int) -> Path:
    """The file that the setting at `keys` names."""
    return find(name, catalog, folder=origin.folder, place=origin.place(*keys))


def is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except (OSError, ValueError):  # too long, or not a possible file name
        return False


def is_bake(path: Path) -> bool:
    """Whether its name is that of a bake that can be read back: a .bam, plain or compressed."""
    return path.name.lower().endswith((".bam", ".bam.pz"))
