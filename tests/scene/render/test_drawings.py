"""Curves and other line drawings: whole, face on and visible, in a picture and as SVG."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from lsystem import library, load_species
from lsystem.scene.app.editor.draft import Draft
from lsystem.scene.app.editor.workbench import Workbench
from lsystem.scene.cli import main
from lsystem.scene.render.drawings import pose_of
from lsystem.settings.forest import SceneSettings

SQUARE = "angle: 90\niterations: 0\nlength: {length}\naxiom: {start}F+F+F+F\n"
DRAGON = "axiom: FX\nangle: 90\niterations: 10\nrules: |\n  X -> X+YF+\n  Y -> -FX-Y\n"
SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def render(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def render(text, output, *flags):
        (tmp_path / "a.yaml").write_text(text)
        return main(["render", "a.yaml", "-o", output, "--size", "120x100", *flags])

    return render


def ink(picture):
    """Whether each pixel differs from the left end of its row."""
    pixels = np.asarray(picture.convert("RGB"), int)
    return np.abs(pixels - pixels[:, :1]).max(axis=2) > 50


@pytest.mark.parametrize(
    ("start", "length", "more"),
    [
        ("+(180)", 1, ""),
        ("&(90)", 5000, ""),
        ("/(90)", 0.001, ""),
        ("/(35)&(20)+(180)", 300, "bark: {color: white}"),
        ("+(180)", 80, "bark: bark-oak\nwidth: 0.001"),
    ],
    ids=["underground", "huge-on-the-floor", "tiny-and-edge-on", "tilted-and-white", "hairline-with-bark"],
)
def test_a_square_comes_out_as_a_whole_square(render, start, length, more):
    assert render(SQUARE.format(start=start, length=length) + more, "a.png", "--set", "quality=low") == 0
    drawn = ink(Image.open("a.png"))
    rows, columns = np.flatnonzero(drawn.any(axis=1)), np.flatnonzero(drawn.any(axis=0))
    assert 0 < rows[0] < 16 and 84 < rows[-1] < 99
    assert np.ptp(columns) == pytest.approx(np.ptp(rows), abs=4)
    inner_rows, inner_columns = slice(rows[0] + 3, rows[-1] - 3), slice(columns[0] + 3, columns[-1] - 3)
    for side in (drawn[inner_rows, :60], drawn[inner_rows, 60:]):
        assert side.any(axis=1).all()
    for side in (drawn[:50, inner_columns], drawn[50:, inner_columns]):
        assert side.any(axis=0).all()
    assert not drawn[45:55, 55:65].any()


def test_a_turntable_never_crops_a_drawing(render):
    render(SQUARE.format(start="", length=9), "a.gif", "--frames", "6", "--set", "quality=low")
    animation = Image.open("a.gif")
    for frame in range(animation.n_frames):
        animation.seek(frame)
        assert ink(animation).any() and not ink(animation)[[0, -1]].any()


def test_the_editor_shows_a_drawing_whole_and_leaves_its_skeleton_alone(tmp_path):
    (tmp_path / "a.yaml").write_text(DRAGON + "width: 0.0001\n")
    bench = Workbench(Draft(tmp_path / "a.yaml"), SceneSettings(), most_triangles=100)
    while bench.update() or bench.busy:
        bench.grower.wait()
    grown = bench.grown
    assert (grown.level, grown.pose.is_drawing) == (0, True)
    assert np.ptp(grown.meshes[0].positions[:, 1]) > 0.05
    assert grown.tree.skeleton.segments.width.max() == pytest.approx(0.0001)


@pytest.mark.parametrize("name", ["oak", "willow", "fern", "log", "stump", "snag", "boulder", "potted"])
def test_plants_keep_their_ground(name):
    species = load_species(name)
    pose = pose_of(species.grow(1))
    assert (pose.is_drawing, pose.backdrop) == (False, species.settings.backdrop)


def test_an_svg_has_every_step_the_right_way_up(render):
    assert render("angle: 90\nlength: 2\nname: a<b\naxiom: FF[+F]f'F{.f.+f.}", "a.svg") == 0
    picture = ElementTree.parse("a.svg").getroot()
    bark, colored = picture.findall(f"{SVG}path")
    foot, _, fork, tip = np.array(re.findall(r"([\d.]+),([\d.]+)", bark.get("d")), float)
    step = (foot[1] - fork[1]) / 2
    assert step == pytest.approx(18.2, abs=0.3)  # five steps fill 92% of the height
    assert (fork[0], *tip) == pytest.approx((foot[0], fork[0] - step, fork[1]), abs=0.02)
    assert (bark.get("d").count("M"), colored.get("stroke")) == (1, "#3d7a24")
    assert len(picture.find(f"{SVG}polygon").get("points").split()) == 3
    assert picture.find(f"{SVG}title").text == "a<b"


@pytest.mark.parametrize(
    ("text", "flags", "says"),
    [
        (DRAGON, ["--trees", "3"], "one species"),
        (DRAGON, ["--camera", "0,0,1"], "no camera"),
        ("axiom: f", [], "no stroke"),
    ],
)
def test_what_an_svg_cannot_show_is_refused(render, capsys, tmp_path, text, flags, says):
    assert render(text, "a.svg", *flags) == 2
    assert says in capsys.readouterr().err
    assert not (tmp_path / "a.svg").exists()


def test_a_bare_grammar_gets_one_line_about_like(render, capsys):
    render(DRAGON, "a.png", "--iterations", "2", "--set", "quality=low")
    assert re.fullmatch(r"lindenwood: a is a bare grammar; .*--like oak.*\n", capsys.readouterr().err)
    render(library.SPECIES.bundled()["koch"].read_text(), "a.png", "--set", "quality=low")
    assert capsys.readouterr().err == ""
