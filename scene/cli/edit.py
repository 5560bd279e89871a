"""`lindenwood edit`"""

import sys
from argparse import Namespace
from importlib.util import find_spec

from lsystem.reading.overrides import split_overrides
from lsystem.settings.forest import SceneSettings

from ..app.window import NoDisplayError, open_window
from ..panda.display import DisplayError
from ..render.stage import stage_document
from .sources import source_path


def run(arguments: Namespace) -> int:
    of_scene, of_species = split_overrides(arguments.overrides, SceneSettings)
    scene = stage_document(of_scene)
    quality = scene.validate(SceneSettings).quality
    path = source_path(arguments)
    if not all(map(find_spec, ("p3dimgui", "ruamel"))):
        advice = 'in the folder of Lindenwood\'s source, run: pip install ".[editor]"'
        print(f"lindenwood: the editor needs panda3d-imgui and ruamel.yaml; {advice}", file=sys.stderr)
        return 1

    from ..app.editor.draft import Draft  # these need the extra
    from ..app.editor.editor import Editor

    draft = Draft(path, of_species, arguments.seed or 0)
    if draft.reading.mistake:
        raise draft.reading.mistake
    try:
        base = open_window("Lindenwood", arguments.size, quality, arguments.full_resolution)
    except NoDisplayError as error:
        advice = "run the editor on a desktop, or change the file by hand and look at it with `render`"
        raise DisplayError(f"{error}; {advice}") from None

    editor = Editor(base, draft, scene)
    try:
        base.run()
    finally:
        editor.bench.close()
    return 0
