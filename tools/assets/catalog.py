"""Every asset by name, and the files it makes."""

import zlib
from pathlib import Path

import numpy as np

from . import broadleaf, cover, feathered, organs, png, props, rocks
from .bark import BARKS
from .fields import blur, normal_map
from .ground import RELIEFS, TILES
from .mesh import mtl_text, obj_text

MODELS = organs.MODELS | props.MODELS | rocks.MODELS
SPRITES = broadleaf.SPRITES | feathered.SPRITES | cover.SPRITES
SHEETS = broadleaf.SHEETS | feathered.SHEETS
"""Four sprays in one picture, two by two."""
BUMPY = BARKS | RELIEFS
"""Tiles with a normal map."""
NAMES = [*MODELS, *BUMPY, *SPRITES, *SHEETS, *TILES]


def make(name: str, root: Path) -> list[Path]:
    """Write one asset under `root` and return its files. Its name is its seed."""
    folder = root / ("models" if name in MODELS else "textures")
    folder.mkdir(parents=True, exist_ok=True)
    if name in MODELS:
        model, library = folder / f"{name}.obj", folder / "palette.mtl"
        model.write_text(obj_text(name, MODELS[name]()), newline="\n")
        library.write_text(mtl_text(), newline="\n")
        return [model, library]

    rng = np.random.default_rng(zlib.crc32(name.encode()))
    path = folder / f"{name}.png"
    if name in BUMPY:
        color, height = BUMPY[name](rng)
        if height.size > 512**2:  # half as fine, for a quarter of the bytes
            height = blur(height, 0.6)[::2, ::2] / 2
        normals = folder / f"{name}-normal.png"
        png.save_opaque(color, path)
        png.save_opaque(normal_map(blur(height, 0.5)), normals, colors=128)
        return [path, normals]
    if name in SPRITES:
        png.save_sprite(SPRITES[name](rng), path)
    elif name in SHEETS:
        rows = [np.hstack([SHEETS[name](rng) for _ in range(2)]) for _ in range(2)]
        png.save_sprite(np.vstack(rows), path)
    elif name == "noise":  # data, which a palette would band
        png.save_exact(TILES[name](rng), path)
    else:
        png.save_opaque(TILES[name](rng), path)
    return [path]
