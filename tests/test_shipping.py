"""A game that is frozen with the setup.py of docs/shipping.md, and run with no Python and no checkout."""

import os
import re
import shutil
import subprocess
import sys
import textwrap

import numpy as np
from PIL import Image

from lsystem import load_species
from lsystem.library import ROOT

PLATFORM = "manylinux2014_x86_64"
ONE_INDEX = "[build_apps]\nuse_optimized_wheels=\npypi_extra_indexes=\n"
ELM = "axiom: F[+FL][-FL]\nbark: {texture: bark.webp}\norgans: {L: {sprite: leaf.tga}}\n"
WOOD = "species: [elm.yaml, bush]\ntrees: 4\nquality: low\nterrain: {heightmap: hills.tif}\n"
GAME = """
from pathlib import Path
import panda3d.core as p3d
from direct.showbase.ShowBase import ShowBase
import lsystem
from lsystem.scene import Forest, add_wind, bake, tree_node

p3d.load_prc_file_data("", "win-size 96 64\\naudio-library-name null")
base = ShowBase()
base.disable_mouse()
tree = lsystem.load_species("blossom").grow(seed=7)
add_wind(tree_node(tree)).reparent_to(base.render)
forest = Forest.load(Path(base.main_dir) / "assets/wood.yaml")
forest.attach(base.render, base.camera)
base.camera.set_pos(0, -25, forest.height_at(0, -25) + 2)
for _ in range(3):
    base.task_mgr.step()
base.win.save_screenshot("seen.png")
bake(lsystem.load_species(Path(base.main_dir) / "assets/elm.yaml").grow(), "elm.glb")
print(tree.figures()["segments"], len(forest.trees()))
"""


def write_game(folder):
    page = (ROOT / "docs" / "shipping.md").read_text(encoding="utf-8")
    setup = textwrap.dedent(re.search(r"```python\n( *# setup.py\n.*?) *```", page, re.S)[1])
    (folder / "assets").mkdir(parents=True)
    texts = {"setup.py": setup, "setup.cfg": ONE_INDEX, "game.py": GAME}
    for name, text in (texts | {"assets/elm.yaml": ELM, "assets/wood.yaml": WOOD}).items():
        (folder / name).write_text(text, encoding="utf-8")
    for name in ("bark.webp", "leaf.tga"):
        Image.new("RGBA", (8, 8), (60, 120, 40, 255)).save(folder / "assets" / name)
    Image.fromarray(np.eye(8, dtype=np.float32)).save(folder / "assets" / "hills.tif")


def test_a_frozen_game_grows_and_draws_a_forest(tmp_path, xvfb):
    source, elsewhere = tmp_path / "game", tmp_path / "elsewhere"
    write_game(source)
    elsewhere.mkdir()
    env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    env["PIP_PLATFORM"] = "manylinux_2_28_x86_64"  # the newest NumPy, which Windows gets too

    def run(*command, cwd, env=env):
        return subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)

    wheel = run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", source / "wheels", cwd=ROOT)
    assert wheel.returncode == 0, wheel.stderr
    (source / "requirements.txt").write_text(f"wheels/{next(source.glob('wheels/*.whl')).name}")
    try:
        built = run(sys.executable, "setup.py", "build_apps", "-p", PLATFORM, cwd=source)
        assert built.returncode == 0, built.stderr
        game = (source / "build" / PLATFORM).rename(tmp_path / "my game")
        (game / "config").mkdir()  # a game's own, which must not be taken for ours
        played = run(game / "game", cwd=elsewhere, env={"DISPLAY": xvfb})
        segments = load_species("blossom").grow(seed=7).figures()["segments"]
        assert played.stdout.endswith(f"{segments} 4\n"), played.stderr
        assert "glgsg" not in played.stderr  # as a shader that failed would make it
        red, green, blue = np.asarray(Image.open(elsewhere / "seen.png").convert("RGB"), int).T
        assert (green > np.maximum(red, blue)).mean() > 0.2 and (blue > green).mean() > 0.1
        assert (elsewhere / "elm.glb").read_bytes().startswith(b"glTF")

        shutil.rmtree(game / "lindenwood")
        assert "docs/shipping.md" in run(game / "game", cwd=elsewhere, env={"DISPLAY": xvfb}).stderr
    finally:
        shutil.rmtree(tmp_path)  # hundreds of megabytes
