"""`lindenwood forest`"""

import sys
from argparse import Namespace

from lsystem.files import safe_name, unused_path, write_png

from ..app.viewer import Viewer
from ..app.window import NoDisplayError, open_window
from ..render.shots import forest_shot
from .hints import suggest_like
from .sources import load_forest


def run(arguments: Namespace) -> None:
    forest = load_forest(arguments)
    suggest_like(forest.sources)
    try:
        base = open_window(
            f"Lindenwood: {forest.name}", arguments.size, forest.settings.quality, arguments.full_resolution
        )
    except NoDisplayError as error:
        path = unused_path(safe_name(forest.name), ".png")
        print(f"lindenwood: {error}; drawing the view into a file instead", file=sys.stderr)
        with forest_shot(forest, arguments.size or (1280, 720)) as shot:
            write_png(path, shot.picture())
        print(f"wrote {path}")
        return
    Viewer(base, forest, lambda: load_forest(arguments), base.userExit)
    base.run()
