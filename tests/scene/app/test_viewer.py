import subprocess

import numpy as np
import pytest
from PIL import Image

from tests.scene.app.driving import Window

# One stout post at the origin, and the camera facing it.
POST = "axiom: F(6)\nwidth: 2\nbark: {tip: 1}\n"
WOOD = """species: post.yaml
trees: 1
radius: 0.001
terrain: {height: 2}
camera: {position: [0, -7, 3], look_at: [0, 0, 3]}
"""


@pytest.fixture
def layout():
    return "us"


@pytest.fixture
def window(tmp_path, xvfb, layout):
    subprocess.run(["setxkbmap", "-display", xvfb, *layout.split()], check=True)
    (tmp_path / "post.yaml").write_text(POST)
    (tmp_path / "wood.yaml").write_text(WOOD)
    window = Window(tmp_path, xvfb, "forest", "wood.yaml", "--size", "400x300")
    try:
        window.until(lambda state: state.progress == 1)
        window.point(200, 150)
        yield window
        window.do("key", "Escape")
        assert window.process.wait(30) == 0
        assert "Traceback" not in window.log
    finally:
        window.process.kill()
        subprocess.run(["setxkbmap", "-display", xvfb, "us", "-variant", ""], check=True)


def test_walking_and_flying(window):
    start = window.after_frames()
    assert (start.help, start.quality) == (True, "low")

    window.do("key", "f")
    window.until(lambda state: state.above == pytest.approx(1.7, abs=1e-3))
    window.do("keydown", "w")
    window.until(lambda state: np.hypot(*state.eye[:2]) < 1.5)
    pressing = [window.after_frames(1).eye for _ in range(20)]
    window.do("keyup", "w")
    closest = min(np.hypot(x, y) for x, y, _ in pressing)
    assert closest == pytest.approx(1.35, abs=0.05)  # the post's radius and the body's
    window.hold("space", lambda state: state.above > 2)
    window.until(lambda state: state.above == pytest.approx(1.7, abs=1e-3))

    window.do("key", "f")
    high = window.hold("e", lambda state: state.above > 8)
    assert window.after_frames(10).eye == high.eye
    window.hold("d", lambda state: state.eye[0] > high.eye[0] + 2)
    window.hold("q", lambda state: state.above < 5)
    window.do("click", 4)
    window.until(lambda state: state.speed > start.speed)

    window.do("mousedown", 1)
    window.after_frames()
    window.do("mousemove_relative", "--", -100, 0)
    window.until(lambda state: state.heading == pytest.approx(18, abs=0.5))
    window.do("mouseup", 1)


def test_keys_and_reloading(window):
    folder = window.folder
    window.do("key", "h", "key", "p", "key", "b")
    window.until(lambda state: not state.help and list(folder.glob("post-*.bam")))
    picture = np.asarray(Image.open(folder / "lindenwood.png")).astype(int)
    assert picture.shape == (300, 400, 3)
    sky, bark = picture[20, 20], picture[130:170, 190:210].mean(axis=(0, 1))
    assert sky[2] > sky[0] + 30
    assert bark[0] > bark[2]

    window.do("key", "g")
    young = window.until(lambda state: state.growth < 0.9)
    window.until(lambda state: state.growth > young.growth)
    window.do("key", "t", "key", "l", "key", "v", "key", "y")
    window.until(lambda state: state.season > young.season and state.growth == 1)
    window.do("key", "n")
    window.until(lambda state: state.seed != young.seed and state.progress == 1)

    (folder / "post.yaml").write_text("axiom: F[")
    window.until(lambda state: "post.yaml:1" in window.log)
    (folder / "post.yaml").write_text(POST)
    (folder / "wood.yaml").write_text("species: post.yaml\ntrees: 4")
    window.until(lambda state: state.trees == 4 and state.progress == 1)


@pytest.mark.parametrize(("layout", "moves"), [("us -variant colemak", "W A R S"), ("ru", "W A S D")])
def test_keys_go_by_their_place_on_any_layout(window, moves):
    back, help_key = 39, 43  # X11's codes for the places of S and H
    start = window.after_frames()
    assert start.help_text.startswith(f"{moves}\tmove")
    window.do("keydown", "Shift_L")
    window.hold(back, lambda state: state.eye[1] < start.eye[1] - 1)
    window.do("key", help_key, "keyup", "Shift_L")
    window.until(lambda state: not state.help)
