"""What each picture shows."""

import json
import math
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

import panda3d.core as p3d
from PIL import Image, ImageDraw, ImageFont

from lsystem import Species, library
from lsystem.reading import parse_document
from scene import Forest
from scene.plants.sources import SpeciesSource, load_source
from scene.render.shots import forest_shot, tree_shot
from scene.render.stage import stage_document

SYMBOL_FOLDER = library.ROOT / "docs" / "pictures" / "symbols"
_WIDE, _SMALLER = (1920, 1080), (1440, 810)
_SYMBOL_ROW = re.compile(r"`([^`]+)` \| !\[[^\]]*\]\(pictures/symbols/([\w-]+)\.png\)")
_AXES = "[-(90)!(0.03)X(1.2)][&(90)!(0.03)Y(1.2)]"
_DIAGRAM = {
    "iterations": 0,
    "angle": 45,
    "width": 0.12,
    "bark": {"texture": "none", "color": "#b07a45", "tip": 1},
    "colors": ["#4f9d3a", "#e8c53a"],
    "steps": {"X": {"color": "#d43c3c"}, "Y": {"color": "#3c64d4"}},
    "organs": {"K": {"model": "tulip", "size": 0.8, "color": "#e0457b"}},
    "backdrop": {"top": "#ffffff", "bottom": "#ffffff"},
}


def _forest(name: str, *overrides: str, size: tuple[int, int] = _SMALLER) -> Image.Image:
    with forest_shot(Forest.load(name, overrides=overrides), size) as shot:
        return shot.picture()


def _tree(
    name: str,
    size: tuple[int, int],
    *scene: str,
    label: str | None = None,
    shaping: Sequence[str] = (),
    wall: bool = False,
) -> Image.Image:
    tree_source = load_source(library.find(name, library.SPECIES), shaping)
    with tree_shot(tree_source, 1, stage_document(list(scene)), size) as shot:
        if wall:
            box = p3d.NodePath(
                p3d.Loader.get_global_ptr().load_sync(
                    "models/box",
                    p3d.LoaderOptions(p3d.LoaderOptions.LF_search | p3d.LoaderOptions.LF_no_cache),
                )
            )
            box.reparent_to(shot.screen.root)
            box.set_pos_hpr_scale((2.5, -9, 0), (0, 0, 0), (1, 18, 14))
            box.set_texture_off(1)
            box.set_color((0.62, 0.5, 0.42, 1), 1)
            shot.scene.environment.light(box.node())
        picture = shot.picture()
    font, corner = ImageFont.load_default(15), (8, size[1] - 24)
    ImageDraw.Draw(picture).text(corner, label or name, font=font, stroke_width=2, stroke_fill="#203018")
    return picture


def _shaped(name: str, height: float, shapings: dict[str, list[str]]) -> Image.Image:
    """All from the same place, so that their sizes can be compared."""
    view = f"camera.position=[0, {-1.5 * height}, 3]", f"camera.look_at=[0, 0, {0.5 * height}]"
    pictures = (
        _tree(name, (400, 440), *view, label=label, shaping=shaping, wall="wall" in label)
        for label, shaping in shapings.items()
    )
    return _grid(pictures, len(shapings))


def _twigs() -> Image.Image:
    """The README's grammar, by the README's command."""
    readme = (library.ROOT / "README.md").read_text(encoding="utf-8")
    [grammar], [command] = (
        re.findall(r"```text\n(.*?)```", readme, re.S),
        re.findall(r"render twigs.*", readme),
    )
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "twigs.txt").write_text(grammar, encoding="utf-8")
        subprocess.run([sys.executable, library.ROOT / "main.py", *command.split()], check=True, cwd=folder)
        return Image.open(Path(folder, "twigs.png")).convert("RGB")


def _grid(pictures: Iterable[Image.Image], columns: int) -> Image.Image:
    cells = list(pictures)
    width, height = cells[0].size
    grid = Image.new("RGB", (width * columns, height * math.ceil(len(cells) / columns)), "white")
    for index, cell in enumerate(cells):
        grid.paste(cell, (index % columns * width, index // columns * height))
    return grid


def _species(names: str, size: tuple[int, int], columns: int) -> Image.Image:
    return _grid((_tree(name, size) for name in names.split()), columns)


def _stages(name: str, key: str, *values: object) -> Image.Image:
    return _grid((_tree(name, (360, 360), f"{key}={each}", label=f"{key}: {each}") for each in values), 4)


def _close() -> Image.Image:
    views = {
        "from below": ("oak", "[2.2, -3.2, 1.6]", "[0, 0, 6]"),
        "close up": ("cherry", "[1.5, -6.5, 1.9]", "[0, 0, 3]"),
    }
    return _grid(
        (
            _tree(
                name,
                (720, 540),
                f"camera.position={eye}",
                f"camera.look_at={target}",
                label=f"{name}, {label}",
            )
            for label, (name, eye, target) in views.items()
        ),
        2,
    )


def _window(module: str) -> Image.Image:
    with tempfile.TemporaryDirectory() as folder:
        path, screen = Path(folder, "window.png"), ["--server-args", "-screen 0 1500x1000x24"]
        command = [
            "xvfb-run",
            "--auto-servernum",
            *screen,
            sys.executable,
            "-m",
            f"tools.gallery.{module}",
            str(path),
        ]
        subprocess.run(command, check=True, cwd=library.ROOT)
        return Image.open(path).convert("RGB")


def symbol_pictures() -> Iterator[tuple[str, Image.Image]]:
    """One for each example in the table of turtle symbols."""
    scene = stage_document(["camera.position=[3.4, -8, 4.2]", "camera.look_at=[0, 0, 1.05]", "camera.fov=19"])
    for word, name in _SYMBOL_ROW.findall((library.ROOT / "docs" / "rules.md").read_text(encoding="utf-8")):
        text = json.dumps(_DIAGRAM | {"axiom": _AXES + word.replace("\\|", "|")})
        with tree_shot(
            SpeciesSource(Species(parse_document(text, "word.json"))), 0, scene, (130, 130)
        ) as shot:
            yield name, shot.picture()


_PLACES = {
    "alone": [],
    "at an edge": ["crowding=0.8", "open_toward=0"],
    "in a wood": ["crowding=1"],
    "beside a wall": ["avoid=[{shape: box, size: [1, 18, 14], center: [3, 0, 7]}]"],
}
_BOOK = " ".join(name for name in library.SPECIES.bundled() if name.startswith("abop"))
PICTURES: dict[str, Callable[[], Image.Image]] = {
    "oldwood": partial(_forest, "oldwood", size=_WIDE),
    "lakeside": partial(_forest, "lakeside"),
    "default": partial(_forest, "default"),
    "garden": partial(_forest, "garden"),
    "blossoms": partial(_forest, "blossoms"),
    "highland": partial(_forest, "highland"),
    "palms": partial(_forest, "palms"),
    "above": partial(
        _forest, "default", "trees=endless", "camera.position=[0, -60, 55]", "camera.look_at=[40, 200, 10]"
    ),
    "species": partial(
        _species, "oak beech birch pine fir willow cherry magnolia palm hazel fern topiary", (400, 440), 4
    ),
    "systems": partial(_species, "blossom fir koch potted bush", (320, 380), 5),
    "book": partial(_species, _BOOK, (210, 250), 7),
    "close": _close,
    "seasons": partial(_stages, "cherry", "season", "spring", "summer", "autumn", "winter"),
    "growth": partial(_stages, "oak", "growth", 0.3, 0.55, 0.8, 1),
    "editor": partial(_window, "editor"),
    "island": partial(_window, "island"),
    "twigs": _twigs,
    "responding": partial(_shaped, "oak", 22, _PLACES),
    "beech": partial(_shaped, "beech", 28, {f"iterations: {n}": [f"iterations={n}"] for n in (4, 6, 8, 11)}),
}
