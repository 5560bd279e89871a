"""Opens the default forest, or with `empty` a bare ShowBase, and prints when each stage is first drawn."""

import builtins
import os
import sys
import time
from collections.abc import Callable
from typing import cast

import panda3d.core as p3d
from direct.showbase.ShowBase import ShowBase

_AFTER_DRAWING = 60
Stage = Callable[[ShowBase], bool]


def _watch(stages: list[Stage]) -> None:
    def report(task: p3d.PythonTask) -> int:
        base = cast(ShowBase, vars(builtins)["base"])
        while stages[0](base):
            base.graphicsEngine.sync_frame()
            base.win.get_screenshot()  # waits until the driver has drawn
            print(time.time(), flush=True)
            del stages[0]
            if not stages:
                os._exit(0)
        return p3d.AsyncTask.DS_cont

    task = p3d.PythonTask(report, "report")
    task.set_sort(_AFTER_DRAWING)
    p3d.AsyncTaskManager.get_global_ptr().add(task)


def _shows(path: str) -> Stage:
    return lambda base: not base.render.find(path).is_empty()


if __name__ == "__main__":
    if sys.argv[1:] == ["empty"]:
        p3d.load_prc_file_data("", "win-size 1280 720")
        _watch([lambda base: True])
        ShowBase().run()
    else:
        from scene.cli import main

        _watch([_shows("**/sky"), _shows("**/meshes/tree"), _shows("**/cover/*"), _shows("**/impostors/*")])
        main([])
