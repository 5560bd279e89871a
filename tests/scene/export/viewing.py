"""Looks at plain nodes as a game would: the fixed-function pipeline, on a key color."""

import os
import subprocess
import sys
from contextlib import contextmanager

import numpy as np
import panda3d.core as p3d
from PIL import Image

from lsystem.scene.panda.display import Offscreen, set_lens
from lsystem.scene.world.quality import QUALITIES

KEY = (255, 0, 255)
PIXELS_PER_RADIAN = 1100
"""As in ShowBase's default window."""
GAME = """
import sys, panda3d.core as p3d
sys.modules["lsystem"] = None
p3d.load_prc_file_data("", "win-size 300 300\\naudio-library-name null\\nmodel-cache-dir\\nmodel-path .")
p3d.load_prc_file_data("", sys.argv[3])
from direct.showbase.ShowBase import ShowBase

base = ShowBase()
base.disable_mouse()
base.set_background_color(1, 1, 1)
model = base.loader.load_model(sys.argv[1])
model.reparent_to(base.render)
low, high = model.get_tight_bounds()
base.camera.set_pos(0, -2 * high.z, high.z / 2)


def add_lights():
    for light, shade in ((p3d.DirectionalLight("sun"), 0.8), (p3d.AmbientLight("sky"), 0.4)):
        light.color = (shade, shade, shade, 1)
        base.render.set_light(base.render.attach_new_node(light))


exec(sys.argv[2])
for _ in range(3):
    base.task_mgr.step()
base.win.save_screenshot("game.png")
"""
PBR = "import simplepbr; simplepbr.init(enable_shadows=False, msaa_samples=0); add_lights()"
"""With shadows on, simplepbr crashes Mesa's software renderer, whatever the model."""


@contextmanager
def game_screen(side=200):
    with Offscreen((side, side), QUALITIES["low"].multisamples) as screen:
        screen.output.set_clear_color((1, 0, 1, 1))
        yield screen


def aim(screen, node, distance=None, heading=0, fov=None):
    low, high = node.get_tight_bounds(screen.root)
    distance = distance or 2 * max(high - low)
    set_lens(screen.camera, fov or 34, 1, distance / 10, distance * 3)
    turn = np.radians(heading)
    screen.camera.set_pos((low + high) / 2 + p3d.Vec3(np.sin(turn), -np.cos(turn), 0) * distance)
    screen.camera.look_at(p3d.Point3((low + high) / 2))


def seen(screen):
    """The picture, and which of its pixels are covered."""
    pixels = np.asarray(screen.picture()).astype(int)
    return pixels, (pixels != KEY).any(axis=2)


def coverage_of_levels(root, headings=(0, 50, 115)):
    """For each coarser level at the distance where it takes over, its pixels against those of full detail."""
    levels, side, shares = root.find("**/+LODNode"), 560, []
    with game_screen(side) as screen:
        root.reparent_to(screen.root)
        for level in range(1, levels.get_num_children()):
            covered = {0: 0, level: 0}
            for heading in headings:
                fov = np.degrees(side / PIXELS_PER_RADIAN)
                aim(screen, levels.get_child(0), levels.node().get_out(level), heading, fov)
                for shown in covered:
                    levels.node().force_switch(shown)
                    covered[shown] += seen(screen)[1].sum()
            shares.append(covered[level] / covered[0])
    return shares


def triangles_under(root):
    nodes = [path.node() for path in (root, *root.find_all_matches("**/+GeomNode"))]
    geoms = [geom for node in nodes if isinstance(node, p3d.GeomNode) for geom in node.get_geoms()]
    return sum(primitive.get_num_faces() for geom in geoms for primitive in geom.get_primitives())


def play(folder, display, model, setup="", settings=""):
    """A picture of a model from a ShowBase that has never heard of us, and what that logged."""
    variables = os.environ | {"DISPLAY": display}
    command = [sys.executable, "-c", GAME, model, setup, settings]
    result = subprocess.run(command, cwd=folder, env=variables, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    log = [
        line for line in result.stderr.splitlines() if line.startswith(":") and not line.startswith(":device")
    ]
    return np.asarray(Image.open(folder / "game.png").convert("RGB")).astype(int), log
