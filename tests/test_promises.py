"""What a release has promised. Add to the lists here and to tests/stored; never change or remove."""

import inspect
import json
import math
from pathlib import Path

import numpy as np
import panda3d.core as p3d
import pytest

import lsystem
import lsystem.scene
from lsystem import library
from lsystem.scene.cli.arguments import parse_arguments
from lsystem.scene.panda.models import read_scene

STORED = Path(__file__).parent / "stored" / "format-1"
EXPECTED = json.loads((STORED / "expected.json").read_text(encoding="utf-8"))
STORED_1_1 = STORED.with_name("release-1.1")
EXPECTED_1_1 = json.loads((STORED_1_1 / "expected.json").read_text(encoding="utf-8"))

SIGNATURES = {
    "load_species": "source, *, overrides=()",
    "Species.grow": "self, seed=0",
    "Species.grow_many": "self, seeds",
    "Species.derive": "self, seed=0",
    "Tree.figures": "self",
    "scene.tree_node": "tree, *, season=0.3, lod=False, collision=False",
    "scene.add_wind": "node, direction=30, strength=0.35, gusts=0.5",
    "scene.Forest.load": "source='default', *, overrides=()",
    "scene.Forest.attach": "self, parent, camera, *, wait=True",
    "scene.Forest.detach": "self",
    "scene.Forest.height_at": "self, x, y",
    "scene.Forest.trees": "self",
}
SIGNATURES_1_1 = {
    "Site": "age=None, crowding=None, open_toward=None, neighbors=()",
    "Species.grow_many": "self, seeds, *, sites=None",
    "scene.bake": "what, path, **flags",
    "scene.Forest.load": "source='default', *, overrides=(), ground=None",
    "scene.Forest.attach": "self, parent, camera, *, wait=True, sky=True, collision=False, linear=False",
    "scene.Forest.light": "self, node",
    "scene.Forest.set": "self, **keys",
    "scene.Forest.trees_near": "self, x, y, radius",
    "scene.Forest.remove_tree": "self, id",
}
COMMON_FLAGS = "--seed 1 --set a=1 --iterations 1 --trees 1 --trees endless --like a --dialect cpfg --entry a"
COMMANDS = {
    "forest": "--size 9x9 --full-resolution",
    "edit": "--size 9x9 --full-resolution",
    "convert": "-o a",
    "bake": "-o a --output a --count 1 --jobs 1 --format glb --season 1 --no-lod --no-collision --level 3 "
    "--shared-textures --linear --split --texture-size 64 --format bam.pz",
    "render": "-o a --output a --size 9x9 --frames 1 --json --camera 0,0,0 --look-at 0,0,0 "
    "--animate turntable --animate growth --animate wind",
    "derive": "",
    "inspect": "--json --species",
}


def contains(found, expected):
    """Later releases may say more, but not otherwise."""
    if isinstance(expected, dict):
        return all(key in found and contains(found[key], value) for key, value in expected.items())
    if isinstance(expected, list):
        return len(found) == len(expected) and all(map(contains, found, expected))
    return found == (pytest.approx(expected, rel=1e-4, abs=1e-4) if isinstance(expected, float) else expected)


def fingerprint(tree):
    """The figures, and sums in which every segment and organ has its own weight."""

    def weighed(rows):
        return (np.linspace(1, 2, len(rows)) @ rows.reshape(len(rows), math.prod(rows.shape[1:]))).tolist()

    skeleton = tree.skeleton
    sums = {name: weighed(getattr(skeleton.segments, name)) for name in ("start", "end", "width")}
    for symbol, organs in skeleton.organs.items():
        sums[symbol] = {
            name: weighed(getattr(organs, name)) for name in ("position", "frame", "size", "color")
        }
        sums[symbol]["variant"] = organs.variant
    return tree.figures() | {"sums": sums, "corners": weighed(skeleton.corners.position)}


@pytest.mark.parametrize("seed", EXPECTED["species"])
def test_a_stored_species_grows_the_same_skeleton(seed):
    tree = lsystem.load_species(STORED / "keepsake.yaml").grow(int(seed))
    assert contains(fingerprint(tree), EXPECTED["species"][seed])
    assert not contains(fingerprint(tree.species.grow(int(seed) + 1)), EXPECTED["species"][seed])


def test_a_stored_forest_has_the_same_trees():
    assert contains(lsystem.scene.Forest.load(STORED / "grove.yaml").trees(), EXPECTED["forest"])


def test_a_stored_bake_opens_whole(run):
    assert contains(json.loads(run("inspect", STORED / "keepsake.bam", "--json").stdout), EXPECTED["bake"])
    tree = lsystem.scene.add_wind(read_scene(STORED / "keepsake.bam"))
    full = tree.find("**/+LODNode").get_child(0).node()
    assert [state.has_attrib(p3d.ShaderAttrib) for state in full.get_geom_states()] == [True] * 3


def as_stored_1_1():
    """What the files of release 1.1.0 give."""

    def forest(*overrides):
        return lsystem.scene.Forest.load(STORED_1_1 / "woodland.yaml", overrides=overrides)

    species = {"seeker.yaml": [], "dressed.yaml": [], "curves.l": ["entry=Sprig", "iterations=3"]}
    return {
        **{
            name: fingerprint(lsystem.load_species(STORED_1_1 / name, overrides=overrides).grow(3))
            for name, overrides in species.items()
        },
        "woodland": forest().trees(),
        "shared": forest("unique=0").trees()[:4],
        "endless": forest("trees=endless").trees_near(-4000, 90_000, 14),
    }


def test_the_files_of_release_1_1_give_the_same_trees():
    found = as_stored_1_1()
    assert [name for name in found if not contains(found[name], EXPECTED_1_1[name])] == []
    assert len(found["endless"]) > 3


def test_a_compressed_bake_of_release_1_1_opens_whole(run):
    printed = run("inspect", STORED_1_1 / "seeker.bam.pz", "--json").stdout
    assert contains(json.loads(printed), EXPECTED_1_1["bake"])


def test_the_public_names():
    assert "Site" in lsystem.__all__ and "bake" in lsystem.scene.__all__
    assert isinstance(lsystem.scene.Forest.load("blossoms").sun.node(), p3d.DirectionalLight)
    assert parse_arguments(["list", "curves.l"]).command == "list"
    assert {"InputError", "InputWarning", "Species", "Tree", "load_species"} <= set(lsystem.__all__)
    assert {"Forest", "add_wind", "tree_node"} <= set(lsystem.scene.__all__)
    tree = lsystem.load_species("koch").grow(5)
    assert (tree.species.name, tree.seed, tree.modules, tree.parameters["angle"]) == ("koch", 5, 249, 90)
    assert lsystem.scene.Forest.load("blossoms").progress == 0


@pytest.mark.parametrize(("name", "signature"), [*SIGNATURES.items(), *SIGNATURES_1_1.items()])
def test_a_public_function_takes_what_it_took(name, signature):
    function = lsystem
    for part in name.split("."):
        function = getattr(function, part)
    now = inspect.signature(function).parameters
    promised = inspect.signature(eval(f"lambda {signature}: None")).parameters
    assert list(now)[: len(promised)] == list(promised)
    assert all((now[key].kind, now[key].default) == (old.kind, old.default) for key, old in promised.items())
    assert all(new.default is not new.empty for key, new in now.items() if key not in promised)


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_takes_its_flags(command):
    assert parse_arguments(f"{command} oak {COMMON_FLAGS} {COMMANDS[command]}".split()).command == command


def test_bundled_names_that_files_may_use_are_still_there():
    for catalog in (library.SPECIES, library.FORESTS, library.TEXTURES, library.MODELS):
        for expected in (EXPECTED, EXPECTED_1_1):
            assert set(expected["bundled"][catalog.noun].split()) <= set(catalog.bundled())
