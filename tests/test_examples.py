"""Runs each example in a real window, with a script in place of its endless loop."""

import os
import re
import subprocess
import sys

import pytest

from lsystem.library import ROOT

RUNNER = """
import sys, numpy as np, panda3d.core as p3d
p3d.load_prc_file_data("", "win-size 200 150\\naudio-library-name null")
from direct.showbase.ShowBase import ShowBase

def frames(count):
    for _ in range(count):
        base.task_mgr.step()
    picture = base.win.get_screenshot().get_ram_image_as("RGB")
    return np.frombuffer(bytes(picture), np.uint8).reshape(-1, 3).astype(int)

def greenery(pixels):
    return ((pixels[:, 1] > pixels[:, 0]) & (pixels[:, 1] > pixels[:, 2] + 10)).mean()

ShowBase.run = lambda self: None
__file__ = sys.argv[1]
exec(open(sys.argv[1], encoding="utf-8").read())
base.clock.mode = p3d.ClockObject.M_non_real_time
base.clock.dt = 0.05
exec(sys.argv[2])
print("done")
"""
SCRIPTS = {
    "baked_forest": """
assert "lsystem" not in sys.modules and greenery(frames(3)) > 0.3
base.win.set_active(False)
trunk = wood.find("**/trunk")
capsule = trunk.node().get_solid(0)
middle = base.render.get_relative_point(trunk, (capsule.point_a + capsule.point_b) / 2)
player.set_pos(middle - (0, 1.5, 0))
base.messenger.send("arrow_up")
gaps = [base.task_mgr.step() or (player.get_pos() - middle).xy.length() for _ in range(12)]
assert 0.45 < min(gaps) < 0.75, gaps
assert abs(player.get_z() - trunk.get_z(base.render)) < 0.5
""",
    "wind": """
early, late = frames(3), frames(12)
assert greenery(early) > 0.05 and (np.abs(early - late).sum(axis=1) > 60).mean() > 0.02
""",
    "grow_trees": """
first = frames(3)
base.messenger.send("space")
assert row.get_num_children() == 4 and (first != frames(3)).any(axis=1).mean() > 0.03
""",
    "island": """
import subprocess, time

def keys(*words):
    subprocess.run(["xdotool", "mousemove", "--window", str(window), "90", "90", *words], check=True)
    time.sleep(0.1)

def gap():
    return (player.get_pos() - foot).xy.length()

window = base.win.get_window_handle().get_int_handle()
base.win.set_active(False)
while forest.progress < 1:
    base.task_mgr.step()
    time.sleep(0.01)
base.win.set_active(True)
DAY_SECONDS = 1e6
noon = frames(3)
assert greenery(noon) > 0.3
figure.set_z(3)  # so that only its shadow is in the lower part of the picture
shaded = frames(2)[: 200 * 60]
player.hide()
assert ((frames(2)[: 200 * 60] - shaded).sum(axis=1) > 60).sum() > 30
player.show()
figure.set_z(0)

tree = next(tree for tree in forest.trees_near(0, 0, 40) if tree["species"] in ("oak", "pine"))
foot = p3d.Point3(*tree["position"])
player.set_pos(foot - (0, 1.6, 0))
keys("keydown", "Up")
gaps = [base.task_mgr.step() or gap() for _ in range(9)]
assert 0.5 < min(gaps) < 1.3, gaps
keys("keyup", "Up")
frames(1)
player.set_pos(foot - (0, 1.2, 0))
keys("key", "space", "keydown", "Up")
gaps = [base.task_mgr.step() or gap() for _ in range(9)]
keys("keyup", "Up")
assert felled == [tree["species"]] and min(gaps) < 0.2, gaps

DAY_SECONDS = 1
evening = frames(3)
assert evening[:, 1].mean() < 0.8 * noon[:, 1].mean() and forest.sun.get_quat().get_forward().z > -0.2
""",
    "live_forest": """
assert greenery(frames(3)) > 0.3
base.messenger.send("escape")
assert greenery(frames(3)) == 0
""",
}


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.py")), ids=lambda path: path.stem)
def test_example(path, run, tmp_path, xvfb):
    for line in path.read_text(encoding="utf-8").splitlines():
        if line.startswith("lindenwood "):
            assert run(*line.split()[1:]).returncode == 0
    variables = os.environ | {"DISPLAY": xvfb, "PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-c", RUNNER, path, SCRIPTS[path.stem]]
    result = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True, check=False)
    assert result.stdout.endswith("done\n"), result.stderr
    assert "warning" not in result.stderr


def test_the_game_is_short_and_uses_only_public_names():
    text = (ROOT / "examples" / "island.py").read_text(encoding="utf-8")
    public = {"load", "attach", "light", "set", "trees_near", "remove_tree", "height_at", "progress"}
    assert len(text.splitlines()) <= 150
    assert set(re.findall(r"[Ff]orest\.(\w+)", text)) == public
