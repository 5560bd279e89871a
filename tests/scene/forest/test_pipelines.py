"""The forest in other people's pipelines and engines, in a real window."""

import os
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

from lsystem.library import ROOT
from tests.scene.forest.helpers import POST, differs, pixels
from tests.test_docs import blocks

GUIDE = [text for _, text in blocks(ROOT / "docs" / "game.md")]
WINDOW = """
import panda3d.core as p3d
p3d.load_prc_file_data("", "win-size 200 120\\naudio-library-name null")
from direct.showbase.ShowBase import ShowBase
ShowBase.run = lambda self: None
"""
SCENE = """
from lsystem.scene import Forest
base.disable_mouse()
base.camLens.set_fov(70)
base.camera.set_pos(0, -30, 4)
forest = Forest.load("post.yaml", overrides=["trees=20", "wind=0", "clouds=0", "quality=medium"])
forest.attach(base.render, base.camera, linear=LINEAR)
ball = base.loader.load_model("models/smiley")
ball.reparent_to(base.render)
ball.set_pos(0, -24, 4)
forest.light(ball)
"""
SHOT = """
for _ in range(4):
    base.task_mgr.step()
base.win.save_screenshot("shot.png")
"""


@pytest.fixture
def play(tmp_path, xvfb):
    (tmp_path / "post.yaml").write_text(POST)

    def play(code):
        (tmp_path / "game.py").write_text(WINDOW + code)
        variables = os.environ | {"DISPLAY": xvfb, "PYTHONPATH": str(ROOT)}
        result = subprocess.run(
            [sys.executable, "game.py"],
            cwd=tmp_path,
            env=variables,
            capture_output=True,
            text=True,
            check=False,
        )
        assert result.returncode == 0, result.stderr
        return pixels(Image.open(tmp_path / "shot.png").convert("RGB")) if SHOT in code else None

    return play


def test_it_looks_the_same_under_simplepbr_and_an_srgb_framebuffer(play):
    plain = play("base, LINEAR = ShowBase(), False" + SCENE + SHOT)
    srgb = 'p3d.load_prc_file_data("", "framebuffer-srgb 1")\nbase, LINEAR = ShowBase(), False\n'
    srgb += "assert base.win.get_fb_properties().srgb_color"
    pbr = "import simplepbr\nbase, LINEAR = ShowBase(), True\n"
    pbr += "simplepbr.init(enable_shadows=False, msaa_samples=0)"  # the other two have no multisampling
    assert plain.std() > 25
    for start in (srgb, pbr):
        assert np.abs(play(start + SCENE + SHOT) - plain).mean() < 2.5


def test_a_lit_actor_keeps_its_texture_and_its_shadow_follows_its_pose(play):
    checks = """
import numpy as np
from direct.actor.Actor import Actor
from lsystem.scene import Forest
base = ShowBase()
base.disable_mouse()
base.camera.set_pos_hpr((0, -9, 9), (0, -45, 0))
scene = ["trees=0", "terrain.height=0", "wind=0", "clouds=0", "time=8", "cover={grass: 0, flowers: 0}"]
forest = Forest.load("post.yaml", overrides=scene)
forest.attach(base.render, base.camera)
actor = Actor("models/panda", {"walk": "models/panda-walk"})
actor.reparent_to(base.render)
actor.set_pos_hpr_scale((2, 0, 0), (0, 0, 0), (0.2, 0.2, 0.2))
forest.light(actor)

def picture(frame):
    actor.pose("walk", frame)
    for _ in range(3):
        base.task_mgr.step()
    data = bytes(base.win.get_screenshot().get_ram_image_as("RGB"))
    return np.frombuffer(data, np.uint8).reshape(120, 200, 3).astype(int)

first, later = picture(0), picture(12)
assert first[:, 120:].min(axis=2).max() > 150 and first[:, 120:].max(axis=2).min() < 40
assert (np.abs(first - later)[:, :100].sum(axis=2) > 40).sum() > 20
"""
    play(checks)


def test_the_guides_first_game_fells_a_tree_and_brings_the_evening(play):
    checks = """
base.messenger.send("space")
base.messenger.send("e")
assert len(forest.trees()) == 39 and forest.sun.get_quat().get_forward().x > 0.9
"""
    play(GUIDE[0] + checks)


def test_the_guides_bullet_lines_make_trunks_solid(play):
    checks = """
tree = forest.trees_near(0, 0, 60)[0]
middle = Vec3(*tree["position"]) + Vec3(0, 0, 1)
assert world.ray_test_closest(middle - Vec3(1, 0, 0), middle).node.name == str(tree["id"])
"""
    play(next(text for text in GUIDE if "Bullet" in text) + checks)


def test_the_guides_ursina_lines_show_what_panda3d_shows(play):
    view = "\nforest.set(wind=0, clouds=0)\nbase.cam.node().get_lens().set_fov(60, 38)\nbase.render2d.hide()"
    lines = next(text for text in GUIDE if "Ursina" in text).replace('"default"', '"post.yaml"')
    ursina = play(
        lines.replace("Ursina()", "Ursina(size=(200, 120), development_mode=False, fullscreen=False)")
        + view
        + SHOT
    )
    own = """
from lsystem.scene import Forest
base = ShowBase()
base.disable_mouse()
forest = Forest.load("post.yaml", overrides=["trees=40"])
base.camera.set_z(forest.height_at(0, 0) + 1.7)
forest.attach(base.render, base.camera)"""
    assert differs(ursina, play(own + view + SHOT), 60).mean() < 0.05
