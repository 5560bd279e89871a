"""The installed package, in a new environment and in a game's folder that has files named like ours."""

import os
import shutil
import subprocess
import sys
import tomllib
import venv

import pytest
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

from lsystem.library import ROOT
from lsystem.scene.panda.display import Offscreen

SHIPPED = ["lsystem", "scene", "config", "models", "textures", "pyproject.toml", "README.md", "LICENSE"]
GAME = """
import config, scene, importlib.resources, lsystem
from lsystem.scene import Forest, add_wind, tree_node

node = add_wind(tree_node(lsystem.load_species("blossom").grow(seed=7)))
print(scene.OWNER, config.OWNER, node.get_tight_bounds()[1].z > 1, len(Forest.load("default").trees()) > 50)
typed = importlib.resources.files("lsystem").joinpath("py.typed").is_file()
print(typed, "site-packages" in lsystem.__file__)
"""


def check(*command, cwd):
    env = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "DISPLAY")}
    result = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    return result


def as_wheel(source):
    check(sys.executable, "-m", "build", "--wheel", "--no-isolation", cwd=source)
    return str(next(source.glob("dist/*.whl")))


def as_git_url(source):
    check("git", "init", "-q", cwd=source)
    check("git", "add", ".", cwd=source)
    check(
        "git",
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.invalid",
        "commit",
        "-qm",
        "all",
        cwd=source,
    )
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("package", [as_wheel, as_git_url])
def test_the_command_and_the_library_work_when_installed(tmp_path, package):
    source, game, scripts = tmp_path / "source", tmp_path / "my game", tmp_path / "env" / "bin"
    (game / "models").mkdir(parents=True)
    source.mkdir()
    for name in SHIPPED:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(ROOT / name, source)
    for name in ("scene.py", "config.py"):
        (game / name).write_text("OWNER = 'game'")
    (game / "game.py").write_text(GAME)

    venv.create(scripts.parent, symlinks=True)
    pip = [sys.executable, "-m", "pip", "--python", scripts / "python", "install", "-q", "--no-compile"]
    check(*pip, package(source), cwd=tmp_path)
    shutil.rmtree(source)

    assert check(scripts / "python", "game.py", cwd=game).stdout == "game game True True\nTrue True\n"
    check(scripts / "lindenwood", "bake", "bush", "-o", "trees", "--count", "2", "--jobs", "2", cwd=game)
    check(scripts / "lindenwood", "--trees", "3", "--size", "64x64", "--set", "quality=low", cwd=game)
    assert sorted(path.name for path in game.glob("trees/*")) == ["bush-0.bam", "bush-1.bam"]
    assert (game / "default.png").exists()
    without_extra = subprocess.run([scripts / "lindenwood", "edit"], cwd=game, capture_output=True, text=True)
    assert "[editor]" in without_extra.stderr
    shutil.rmtree(scripts.parent)  # hundreds of megabytes


@pytest.mark.parametrize(("refused", "runs"), [("nothing", True), ("editor", True), ("install", False)])
def test_make_run_goes_on_without_the_editor_but_not_without_the_rest(tmp_path, refused, runs):
    python = tmp_path / ".venv" / "bin" / "python"
    python.parent.mkdir(parents=True)
    python.write_text(f'#!/bin/sh\ncase "$*" in *{refused}*) exit 1;; main.py) echo a forest;; esac\n')
    python.chmod(0o755)
    (tmp_path / "pyproject.toml").touch()
    command = ["make", "--silent", "-f", ROOT / "Makefile", "run"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (result.returncode == 0, result.stdout == "a forest\n") == (runs, runs)
    assert ("without the editor" in result.stderr) == (refused == "editor")


def test_it_claims_only_what_has_wheels_and_requires_what_it_uses():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pythons = list(SpecifierSet(project["requires-python"]).filter(f"3.{minor}" for minor in range(8, 20)))
    named = [line.rpartition(" ")[2] for line in project["classifiers"] if "Python ::" in line]
    assert pythons == named == ["3.11", "3.12", "3.13", "3.14"]
    panda = next(each for each in map(Requirement, project["dependencies"]) if each.name == "panda3d")
    assert list(panda.specifier.filter(["1.10.15", "1.10.16"])) == ["1.10.16"]
    with Offscreen((8, 8), 0) as screen:
        screen.draw()
        assert screen.output.get_fb_properties().alpha_bits == 8
