"""Small PNG files from arrays of levels from 0 to 255."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from .fields import Field

# Palette entries for each of a sprite's alpha levels, from clear to opaque.
ENTRIES_BY_ALPHA = (8, 6, 8, 10, 12, 64)


def _bytes(levels: Field) -> NDArray[np.uint8]:
    return levels.round().clip(0, 255).astype(np.uint8)


def save_exact(levels: Field, path: Path) -> None:
    Image.fromarray(_bytes(levels)).save(path, optimize=True)


def save_opaque(rgb: Field, path: Path, colors: int = 64) -> None:
    Image.fromarray(_bytes(rgb)).quantize(colors, Image.Quantize.MAXCOVERAGE, kmeans=1000).save(
        path, optimize=True
    )


def save_sprite(rgba: Field, path: Path) -> None:
    """Quantize each alpha level apart, since Pillow's own RGBA quantizer drops the color of clear texels."""
    top = len(ENTRIES_BY_ALPHA) - 1
    levels = np.rint(rgba[..., 3] / 255 * top)
    indices = np.zeros(levels.shape, np.uint8)
    palette: list[int] = []
    for level, entries in enumerate(ENTRIES_BY_ALPHA):
        chosen = levels == level
        row = Image.fromarray(_bytes(rgba[chosen, :3][None]))
        reduced = row.quantize(entries, Image.Quantize.MAXCOVERAGE, kmeans=2000)
        indices[chosen] = np.asarray(reduced)[0] + len(palette) // 4
        for color in np.reshape(reduced.getpalette() or [], (-1, 3))[:entries].tolist():
            palette += [*color, round(255 * level / top)]
    image = Image.fromarray(indices)
    image.putpalette(palette, "RGBA")
    image.save(path, optimize=True)
