"""Opens the editor on `oak`, and writes a screenshot to the path that it is given."""

import sys

import panda3d.core as p3d

from lsystem import library
from scene.app.editor.draft import Draft
from scene.app.editor.editor import Editor
from scene.app.window import open_window
from scene.render.stage import stage_document

_SETTLING_FRAMES = 12

if __name__ == "__main__":
    base = open_window("Lindenwood", (1440, 860), "high", full_resolution=True)
    draft = Draft(library.find("oak", library.SPECIES), seed=1)
    editor = Editor(base, draft, stage_document(["quality=high"]))
    while editor.bench.grown is None:
        base.task_mgr.step()
    for _ in range(_SETTLING_FRAMES):
        editor.view.stage.settle()
        base.task_mgr.step()
    base.win.save_screenshot(p3d.Filename.from_os_specific(sys.argv[1]))
    editor.bench.close()
