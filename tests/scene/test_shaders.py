"""Every variant compiles and links in both profiles. Each profile needs a process of its own."""

import itertools
import re
import subprocess
import sys

import pytest

from lsystem.library import ROOT
from lsystem.scene.world.quality import QUALITIES

COMPILER = """
import sys, panda3d.core as p3d
p3d.load_prc_file_data("", sys.argv[1] + "\\nnotify-level-egldisplay fatal")
from lsystem.scene.panda.display import Offscreen
from lsystem.scene.panda.programs import program
from lsystem.scene.world.quality import QUALITIES

with Offscreen((8, 8), QUALITIES["low"].multisamples) as screen:
    screen.draw()
    gsg = screen.output.get_gsg()
    print("Core" in gsg.get_driver_version())
    for line in sys.stdin:
        name, *defines = line.rstrip().split(",")
        shader = program(name, name, *defines)
        shader.prepare(gsg.get_prepared_objects())
        screen.draw()
        if shader.get_error_flag() or not shader.is_prepared(gsg.get_prepared_objects()):
            print(line.rstrip())
"""
TAPS = ["SHADOW_TAPS 0", f"SHADOW_TAPS {QUALITIES['high'].shadow_taps},MULTISAMPLE"]
SURFACES = ["", "NORMAL_MAP", "TWO_SIDED", "TWO_SIDED,CUTOUT,FOLIAGE"]
VARIANTS = [
    ",".join(filter(None, parts))
    for choices in [
        (["plant"], TAPS, SURFACES),
        (["plant"], [TAPS[1], "SHADOW_TAPS 0,CASTING,CUTOUT"], ["PLACED", "BATCHED"]),
        (["plant", "impostor", "model"], ["SHADOW_TAPS 0,CASTING,CUTOUT"]),
        (["impostor", "cover", "model", "water", "ground"], TAPS),
        (["ground", "impostor", "sky"], ["SHADOW_TAPS 0,MIRRORED"]),
        (["ground"], [TAPS[1]], ["FINE_GROUND"]),
        (["water"], [TAPS[1]], ["REFLECTION"]),
        (["sky", "shafts"], ["", "LINEAR", "FILMIC"]),
        (["sky"], ["BACKDROP"]),
        (["game"], ["", "CUTOUT"]),
        (["interface", "outline", "stretch"],),
    ]
    for parts in itertools.product(*choices)
]
BROKEN = "sky,ray 1"


def test_the_list_has_every_shader_and_every_switch():
    files = [
        path for path in (ROOT / "scene" / "shaders").iterdir() if path.suffix in (".vert", ".frag", ".glsl")
    ]
    lines = [
        line for path in files for line in path.read_text().splitlines() if line.startswith(("#if", "#elif"))
    ]
    switches = {
        word for line in lines for word in line.replace("(", " ").replace(")", " ").split() if word.isupper()
    }
    listed = {part.split()[0] for variant in VARIANTS for part in variant.split(",")}
    assert listed == switches | {path.stem for path in files if path.suffix != ".glsl"}


@pytest.mark.parametrize(("setting", "is_core"), [("", "False"), ("gl-version 3 2", "True")])
def test_all_variants_compile(setting, is_core):
    command = [sys.executable, "-c", COMPILER, setting]
    text = "\n".join([*VARIANTS, BROKEN])
    result = subprocess.run(command, input=text, cwd=ROOT, capture_output=True, text=True, check=True)
    assert result.stdout.splitlines() == [is_core, BROKEN], result.stderr


@pytest.mark.parametrize("path", sorted(ROOT.glob("scene/shaders/*.frag")), ids=lambda path: path.stem)
def test_no_derivative_or_mipmap_is_taken_after_a_discard(path):
    """GLSL leaves them undefined there, and a software renderer does not show it."""
    after = path.read_text().partition("discard;")[2]
    assert not re.search(r"dFd[xy]|fwidth|texture2D|face_normal|mapped_normal|cutout_coverage", after)
