"""Plays the island game until its forest has grown, and writes a screenshot to the path that it is given."""

import runpy
import sys
import time
from unittest.mock import patch

import panda3d.core as p3d
from direct.showbase.ShowBase import ShowBase

from lsystem import library

if __name__ == "__main__":
    p3d.load_prc_file_data(
        "", "audio-library-name null\nwin-size 1280 720\nframebuffer-multisample 1\nmultisamples 4"
    )
    with patch.object(ShowBase, "run"):
        game = runpy.run_path(str(library.ROOT / "examples" / "island.py"))
    base, forest = game["base"], game["forest"]
    base.clock.mode = p3d.ClockObject.M_slave
    base.clock.frame_time = 0.4 * game["DAY_SECONDS"]
    game["player"].set_h(60)
    forest.set(quality="high")
    base.win.set_active(False)
    while forest.progress < 1:
        base.task_mgr.step()
        time.sleep(0.02)
    base.win.set_active(True)
    for _ in range(3):
        base.task_mgr.step()
    base.win.save_screenshot(p3d.Filename.from_os_specific(sys.argv[1]))
