import os
import random
import subprocess
import sys

import pytest

from lsystem.library import ROOT
from lsystem.scene.app.resolution import Governor

WINDOW = """
import time, numpy as np, panda3d.core as p3d
p3d.load_prc_file_data("", "audio-library-name null")
from lsystem.scene.app.resolution import resolution_of
from lsystem.scene.app.window import open_window
from lsystem.scene.panda.textures import texture_pixels

base = open_window("stripes", (128, 128), "low")
resolution, clock = resolution_of(base), p3d.ClockObject.get_global_clock()
clock.set_mode(clock.M_slave)
stripes = p3d.Texture()
stripes.setup_2d_texture(32, 1, stripes.T_unsigned_byte, stripes.F_luminance)
stripes.set_ram_image(bytes([0, 255] * 16))
stripes.magfilter = stripes.minfilter = p3d.SamplerState.FT_nearest
lens = p3d.OrthographicLens()
lens.set_film_size(2, 2)
base.cam.node().set_lens(lens)
for parent, bottom in ((base.render, 0), (base.render2d, -1)):
    card = p3d.CardMaker("stripes")
    card.set_frame(-1, 1, bottom, bottom + 1)
    parent.attach_new_node(card.generate()).set_texture(stripes)
base.camera.set_y(-5)

def report():
    for _ in range(2):
        base.graphicsEngine.render_frame()
    pixels = texture_pixels(base.win.get_screenshot())[..., 0].astype(int)
    print(resolution.scale, *(np.count_nonzero(np.abs(np.diff(pixels[row])) > 200) for row in (96, 32)))

for full_frame in (0.4, 0.01):
    for _ in range(36):
        clock.set_dt(full_frame * resolution.scale**2)
        base.task_mgr.step()
    with resolution.full():
        report()
    report()
"""


def scales(governor, seconds, fixed, fill, lowest=0, noise=0):
    """Of each frame, where one takes `fixed` seconds and `fill` more at full resolution."""
    shown, chance = [governor.observe(fixed, lowest)], random.Random(1)
    while seconds > 0:
        frame = (fixed + fill * shown[-1] ** 2) * chance.uniform(1, 1 + noise)
        shown.append(governor.observe(frame, lowest))
        seconds -= frame
    return shown


@pytest.mark.parametrize(
    ("fixed", "fill", "lowest", "usual"),
    [(0.016, 0, 0, 1), (0.005, 0.1, 0, 0.5), (0.04, 0.2, 0, 0.25), (0.04, 0.2, 0.5, 0.5), (0.2, 0.01, 0, 1)],
    ids=["fast", "slow", "very-slow", "held-up", "slow-but-not-for-its-pixels"],
)
def test_it_settles_on_the_finest_scale_that_pays(fixed, fill, lowest, usual):
    shown = scales(Governor(), 200, fixed, fill, lowest)
    assert shown.count(usual) > 0.94 * len(shown)


def test_it_returns_to_full_at_once_when_frames_are_fast_again():
    governor = Governor()
    scales(governor, 100, 0.04, 0.2)
    assert scales(governor, 1, 0.016, 0)[-1] == 1


def test_a_busy_machine_does_not_drive_it_back_up():
    shown = scales(Governor(), 200, 0.04, 0.2, noise=0.5)
    assert sum(scale <= 0.35 for scale in shown) > 0.9 * len(shown)


def test_one_stall_changes_nothing():
    governor = Governor()
    assert {governor.observe(frame) for frame in [0.016] * 4 + [2] + [0.016] * 9} == {1}


def test_the_scene_gets_coarse_and_neither_the_text_nor_a_screenshot_does(xvfb):
    env = os.environ | {"DISPLAY": xvfb}
    result = subprocess.run([sys.executable, "-c", WINDOW], cwd=ROOT, env=env, capture_output=True, text=True)
    rows = [tuple(map(float, line.split())) for line in result.stdout.splitlines() if line[0].isdigit()]
    screenshot, slow, _, fast = rows
    assert screenshot == fast == (1, 31, 31)  # the scale, and sharp edges in the scene and in the text
    assert slow[0] <= 0.35 and slow[1:] == (0, 31)
