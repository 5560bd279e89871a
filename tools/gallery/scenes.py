"""What each picture shows."""

import json
import math
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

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


def _tree(name: str, size: tuple[int, int], *scene: str, label: str | None = None) -> Image.Image:
    tree_source = load_source(library.find(name, library.SPECIES))
    with tree_shot(tree_source, 1, stage_document(list(scene)), size) as shot:
        picture = shot.picture()
    font, corner = ImageFont.load_default(15), (8, size[1] - 24)
    ImageDraw.Draw(picture).text(corner, label or name, font=font, stroke_width=2, stroke_fill="#203018")
    return picture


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


def _editor() -> Image.Image:
    with tempfile.TemporaryDirectory() as folder:
        path, screen = Path(folder, "editor.png"), ["--server-args", "-screen 0 1500x1000x24"]
        command = [
            "xvfb-run",
            "--auto-servernum",
            *screen,
            sys.executable,
            "-m",
            "tools.gallery.editor",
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


_BOOK = " ".join(name for name in library.SPECIES.bundled() if name.startswith("abop"))
PICTURES: dict[str, Callable[[], Image.Image]] = {
    "default": partial(_forest, "default", size=_WIDE),
    "blossoms": partial(_forest, "blossoms"),
    "highland": partial(_forest, "highland"),
    "palms": partial(_forest, "palms"),
    "above": partial(
        _forest, "default", "trees=100000", "camera.position=[0, -60, 55]", "camera.look_at=[40, 200, 10]"
    ),
    "species": partial(_species, "oak birch pine willow cherry palm fern fir", (400, 440), 4),
    "founders": partial(_species, "blossom fir koch potted bush", (320, 380), 5),
    "book": partial(_species, _BOOK, (210, 250), 7),
    "close": _close,
    "seasons": partial(_stages, "cherry", "season", "spring", "summer", "autumn", "winter"),
    "growth": partial(_stages, "oak", "growth", 0.3, 0.55, 0.8, 1),
    "editor": _editor,
}
