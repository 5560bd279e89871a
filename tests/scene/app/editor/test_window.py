"""The editor through its real window."""

import subprocess

import pytest

from lsystem import load_species
from lsystem.scene.plants.baked import read_bake
from tests.scene.app.driving import Window

SAPLING = "# my first tree\naxiom: A\niterations: 3\nrules: |\n  A -> F\nbackdrop: {}\n"
RULES, ANGLE, STAGE, NINE_SEEDS, MIDDLE_SEED = (250, 170), (1110, 143), (700, 400), (1210, 58), (680, 380)
LIKE = (670, 668)


@pytest.fixture
def window(tmp_path, xvfb):
    (tmp_path / "sapling.yaml").write_text(SAPLING)
    window = Window(tmp_path, xvfb, "edit", "sapling.yaml", "--size", "1280x720")
    try:
        window.until(lambda state: state.tree)
        yield window
        assert window.process.wait(30) == 0
        assert "Traceback" not in window.log
    finally:
        window.process.kill()


def drag(window, start, end=None):
    window.point(*start)
    window.do("mousedown", 1)
    window.until(lambda state: state.mouse_down)  # it queues behind earlier keys; the pointer does not
    window.after_frames(2)
    window.point(*(end or start))
    window.do("mouseup", 1)
    window.until(lambda state: not state.mouse_down)
    return window.after_frames(2)


def press(window, key):
    window.do("key", key)
    window.after_frames(5)


def test_typing_dragging_mending_saving_and_baking(window):
    drag(window, RULES)
    window.do("type", "[+A][")
    broken = window.until(lambda state: "[+A][" in state.text and state.tree)
    assert broken.mistake.startswith("sapling.yaml:5: a [ is never closed")
    window.do("type", "--", "-A]")
    mended = window.until(lambda state: state.tree and state.tree["segments"] == 7)
    assert mended.mistake is None

    drag(window, ANGLE, (ANGLE[0] + 30, ANGLE[1]))
    wider = window.until(lambda state: state.tree and state.tree["parameters"]["angle"] > 50)
    assert wider.tree["max"][0] > mended.tree["max"][0]
    window.do("keydown", "ctrl")
    window.after_frames(2)
    window.do("keydown", "--delay", 0, "z", "keyup", "--delay", 0, "ctrl", "z")  # as a quick hand does
    window.until(lambda state: state.text == mended.text)
    press(window, "ctrl+y")
    assert drag(window, STAGE, (STAGE[0] - 100, STAGE[1])).heading == pytest.approx(35, abs=1)

    press(window, "ctrl+s")
    window.until(lambda state: state.notice.startswith("Saved"))
    saved = window.folder / "sapling.yaml"
    assert saved.read_text().startswith("# my first tree\n")
    assert load_species(saved).grow().figures() == wider.tree

    press(window, "ctrl+b")
    window.until(lambda state: state.dialog == "Bake the tree")
    press(window, "Return")
    window.until(lambda state: state.notice == "Baked sapling-0.bam")
    assert read_bake(window.folder / "sapling-0.bam").recipe.figures == wider.tree
    window.do("key", "ctrl+q")


def test_pasting_dressing_and_foreign_keyboards(window):
    def run(*command, text=None):
        subprocess.run(command, input=text, env=window.env, text=True, check=True)

    copy = ["xclip", "-selection", "clipboard"]  # it ends when the screen does
    drag(window, RULES)
    run(*copy, text="Bush {\n  Angle 12\n  Axiom F\n  F=F[+F][-F]\n}\n")
    press(window, "ctrl+v")
    pasted = window.until(lambda state: state.tree and state.tree["parameters"]["angle"] == 30)
    assert "Bush {" not in pasted.text

    drag(window, RULES)
    run(*copy, text="F+F")
    press(window, "ctrl+v")
    window.until(lambda state: "[-F]F+F" in state.text and "axiom: F" in state.text)
    try:  # keys by their X11 codes
        run("setxkbmap", "de")
        window.do("key", 49, 65)  # a dead ^, then space
        window.until(lambda state: "F+F^" in state.text)
        run("setxkbmap", "ru")
        window.do("keydown", 37, "key", 39, "keyup", 37)  # Ctrl and the place of S
        saved = window.until(lambda state: state.notice.startswith("Saved"))
    finally:
        run("setxkbmap", "us")
    assert window.after_frames().text == saved.text and saved.text.isascii()

    drag(window, LIKE)
    drag(window, (LIKE[0], LIKE[1] - 60))
    window.until(lambda state: "like: " in state.text and state.tree)
    press(window, "ctrl+s")
    window.do("key", "ctrl+q")


def test_seeds_the_forest_and_closing_with_unsaved_work(window):
    drag(window, NINE_SEEDS)
    window.until(lambda state: state.thumbnails == 9)
    assert drag(window, MIDDLE_SEED).seed == 4

    press(window, "ctrl+p")
    window.until(lambda state: state.walking)
    press(window, "Escape")
    window.until(lambda state: not state.walking)

    drag(window, ANGLE, (ANGLE[0] + 30, ANGLE[1]))
    press(window, "ctrl+q")
    window.until(lambda state: state.dialog == "Unsaved work")
    press(window, "Escape")
    window.until(lambda state: state.dialog is None)
    assert (window.folder / "sapling.yaml").read_text() == SAPLING
    press(window, "ctrl+q")
    window.do("key", "Return")
    window.process.wait(30)
    assert "angle:" in (window.folder / "sapling.yaml").read_text()
