import json
import resource

import numpy as np
import pytest
from PIL import Image

import lsystem
from lsystem import library
from lsystem.files import safe_name, write_whole
from lsystem.scene.cli import main


@pytest.fixture
def call(capsys, tmp_path, monkeypatch):
    """Runs a command in this process: its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def call(*words):
        try:
            status = main(list(map(str, words)))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return call


def test_list_version_and_help(call):
    listed = call("list")[1].split()
    assert {*library.SPECIES.bundled(), *library.FORESTS.bundled()} <= set(listed)
    assert call("--version")[1] == f"lindenwood {lsystem.__version__}\n"
    assert "lindenwood bake oak" in call("--help")[1]
    assert "lindenwood render oak" in call("render", "--help")[1]


def test_derive_and_inspect(call):
    assert call("derive", "koch", "--iterations", 1) == (0, "F+F-F-F+F\n", "")
    figures = json.loads(
        call("inspect", "blossom", "--set", "angle=41", "--set", "iterations=3", "--json")[1]
    )
    assert figures.keys() >= {
        "modules",
        "segments",
        "length",
        "min",
        "max",
        "organs",
        "triangles",
        "parameters",
    }
    assert figures["parameters"]["angle"] == 41
    node = lsystem.scene.tree_node(
        lsystem.load_species("blossom", overrides=["angle=41", "iterations=3"]).grow()
    )
    geoms = [
        geom for path in [node, *node.find_all_matches("**/+GeomNode")] for geom in path.node().get_geoms()
    ]
    assert figures["triangles"] == sum(geom.get_primitive(0).get_num_faces() for geom in geoms)


@pytest.mark.parametrize(
    ("words", "says"),
    [
        (["derive", "oka"], "did you mean oak"),
        (["derive", "default"], "this is a forest"),
        (["inspect", "oak", "--set", "angel=3"], "did you mean angle"),
        (["inspect", "oak", "--set", "length=-1"], "--set length"),
        (["inspect", "oak", "--iterations", "many"], "'many' is not a"),
        (["inspect", "oak", "--set", "bark.texture=gone.png"], "gone.png"),
        (["render", "oak", "-o", "oak.jpg"], "change the ending"),
        (["render", "oak", "-o", "a.png", "--size", "big"], "1280x720"),
        (["render", "oak", "-o", "a.png", "--camera", "1,2"], "0,-20,1.7"),
        (["grow"], "invalid choice"),
    ],
)
def test_bad_input_is_one_line_and_status_2(call, tmp_path, words, says):
    status, out, errors = call(*words)
    assert (status, out, errors.count("\n")) == (2, "", 1)
    assert says in errors
    assert not list(tmp_path.iterdir())


def test_warnings_go_to_standard_error_with_their_line(call, tmp_path):
    (tmp_path / "a.yaml").write_text("angle: 9\naxiom: FQ")
    status, out, errors = call("derive", "a.yaml")
    assert (status, out) == (0, "FQ\n")
    assert errors.startswith("a.yaml:2: warning: the symbol Q")


def test_render_writes_a_picture_and_its_figures(call):
    status, out, _ = call("render", "fern", "-o", "new/a.png", "--size", "90x60", "--frames", 2, "--json")
    figures, picture = json.loads(out), Image.open("new/a.png")
    assert (status, picture.size, picture.mode) == (0, (90, 60), "RGB")
    assert figures["frame_ms"] > 0
    assert figures["triangles"] > figures["draw_calls"] > 2
    shadows = figures["other_passes"]["shadows"]
    assert 0 < shadows["triangles"] < figures["triangles"]
    assert figures["all_draw_calls"] == figures["draw_calls"] + shadows["draw_calls"]


def test_render_places_the_camera(call):
    def blue_over_green(target):
        call("render", "fern", "-o", "a.png", "--size", "32x32", "--camera", "-5,0,2", "--look-at", target)
        _, green, blue = np.asarray(Image.open("a.png")).mean(axis=(0, 1))
        return blue - green

    assert blue_over_green("-4,0,9") > 0 > blue_over_green("-4,0,-9")


@pytest.mark.parametrize("kind", ["turntable", "growth", "wind"])
def test_render_animates(call, kind):
    call("render", "bush", "-o", "a.gif", "--size", "64x64", "--frames", 4, "--animate", kind)
    assert Image.open("a.gif").n_frames == 4  # equal frames would have been merged


def test_with_no_display_the_view_goes_to_a_file(run, tmp_path):
    result = run("--trees", 8, "--size", "160x90", "--set", "quality=low")
    assert result.returncode == 0
    assert "no display" in result.stderr
    assert np.asarray(Image.open(tmp_path / "default.png")).std() > 20


def test_with_no_opengl_it_names_what_to_install(run, tmp_path):
    result = run("--trees", 1, env={"__EGL_VENDOR_LIBRARY_FILENAMES": str(tmp_path / "none.json")})
    assert result.returncode == 1
    assert "libgl1-mesa-dri" in result.stderr
    assert "Traceback" not in result.stderr


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (3 * 2**30, 3 * 2**30))


@pytest.mark.parametrize(
    ("text", "says", "variable"),
    [
        ("axiom: F\niterations: 60\nrules: F -> FF", "iterations: 22 is the last that fits", "MODULES"),
        (
            "axiom: A(1)\niterations: 60\nrules: A(x) -> A(rand(0,x))A(x)",
            "22 is the last that fits",
            "MODULES",
        ),
        ("axiom: F\niterations: 1000000000", "at most 1000", "ITERATIONS"),
        ("axiom: F\niterations: 21\nrules: F -> FF", "try iterations: 20", "TRIANGLES"),
        (
            "axiom: K\niterations: 17\nrules: K -> KK\norgans: {K: {model: pot}}",
            "try iterations: 1",
            "TRIANGLES",
        ),
        ("axiom: F\niterations: 15\nrules: F -> [F]F\ndraw: F -> " + "F" * 900, "draw rules", "MODULES"),
        ("axiom: F\niterations: 17\nrules: F -> FF\ntropism: {strength: 0.1}", "fewer iterations", "BENDS"),
        ("species: oak\ntrees: 1000000000", "at most 1,000,000", "TREES"),
    ],
    ids=["modules", "work", "iterations", "triangles", "models", "draw", "bends", "trees"],
)
def test_limits_refuse_before_allocating(run, tmp_path, text, says, variable):
    (tmp_path / "big.yaml").write_text(text)
    result = run("bake", "big.yaml", "-o", "big.bam", preexec_fn=cap_memory)
    assert result.returncode == 2
    assert says in result.stderr
    assert f"LINDENWOOD_MAX_{variable}" in result.stderr


def test_a_limit_can_be_moved(call, monkeypatch):
    monkeypatch.setenv("LINDENWOOD_MAX_MODULES", "100")
    assert "iterations: 2 is the last that fits" in call("derive", "koch", "--iterations", 3)[2]
    assert call("derive", "koch", "--iterations", 2)[0] == 0
    monkeypatch.setenv("LINDENWOOD_MAX_MODULES", "1000")
    assert call("derive", "koch", "--iterations", 3)[0] == 0


@pytest.mark.parametrize(
    ("name", "safe"),
    [
        ("../../etc/x", "etc_x"),
        ("C:\\a\\b", "C_a_b"),
        ("..", "tree"),
        ("NUL", "tree"),
        ("Érable doré", "Érable_doré"),
    ],
)
def test_a_name_cannot_steer_a_file(name, safe):
    assert safe_name(name) == safe


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "a.png").write_bytes(b"old")
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(lsystem.InputError, match="No space left"):
        write_whole(tmp_path / "a.png", b"new")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"a.png": b"old"}
