"""The public call that bakes, which the command uses too."""

import os
from pathlib import Path
from typing import Any

from lsystem import InputError, Tree
from lsystem.errors import Place

from ..forest.forest import Forest
from ..plants.arguments import checked
from ..plants.plant import GrownPlant
from .forest import write_forest
from .layout import Layout
from .options import Options, check_folder
from .tree import write_plant


def bake(what: Tree | Forest, path: str | os.PathLike[str], **flags: Any) -> Path:
    """Write a tree or a forest as `lindenwood bake` does: a .bam, a .bam.pz or a .glb. Returns the path.

    The flags are the command's: `season`, `lod`, `level`, `collision`, `linear`, `shared_textures`,
    `texture_size`, and for a forest `split` and `format`. Raises InputError for anything else.
    """
    if not isinstance(what, Tree | Forest):
        advice = 'use load_species("oak").grow() or Forest.load("default")'
        raise InputError(Place("bake"), f"it needs a Tree or a Forest, not a {type(what).__name__}; {advice}")
    if not isinstance(path, str | os.PathLike):
        raise InputError(Place("bake"), f"{path!r} is not a path; name a file such as oak.bam")
    for key in ("lod", "collision"):  # as the command spells them
        if f"no_{key}" in flags:
            flags[key] = not flags.pop(f"no_{key}")
    own = {"season": what.settings.season} if isinstance(what, Forest) else {}
    given = {key: each for key, each in flags.items() if each is not None or key not in Options.model_fields}
    options = checked("bake", Options, **own | given)
    # Panda3D's own Filename gives its path in the system's spelling here too.
    check_output(output := Path(os.fspath(path)), options, isinstance(what, Forest))
    if isinstance(what, Forest):
        write_forest(Layout(what.plan, options), output)
    else:
        write_plant(GrownPlant(what), output, options)
    return output


def check_output(path: Path, options: Options, is_forest: bool) -> None:
    """Before the wait."""
    if not options.split:
        options.check_file(path)
    elif is_forest:
        check_folder(path, "--split")
    else:
        raise InputError(Place("--split"), "only a forest is split; name one, or leave the flag out")
