"""Textures as PNG files: inside a .glb, or shared in a folder beside the bakes."""

import hashlib
import io
from functools import lru_cache
from pathlib import Path

from PIL import Image

from lsystem.files import safe_name, write_whole
from lsystem.meshing.bitmaps import Bitmap
from lsystem.meshing.cards import IMPOSTOR
from lsystem.meshing.mesh import Material

_SHARED_FOLDER = "textures"


@lru_cache(maxsize=64)
def png_bytes(bitmap: Bitmap, with_alpha: bool) -> bytes:
    encoded = io.BytesIO()
    Image.fromarray(bitmap.pixels[::-1, :, : 3 + with_alpha]).save(encoded, "PNG")
    return encoded.getvalue()


def share_texture(material: Material, folder: Path) -> str | None:
    """Put its picture under `folder`, and return the path from there. None if there is none to share."""
    if material.bitmap is None or material.bitmap.name == IMPOSTOR:  # each tree has its own
        return None
    data = png_bytes(material.bitmap, material.cutout)
    # Named by content too, so that two species with a leaf.png each can fill one folder.
    name = f"{_SHARED_FOLDER}/{safe_name(material.name)}-{hashlib.sha256(data).hexdigest()[:8]}.png"
    if not (folder / name).is_file():
        write_whole(folder / name, data)
    return name
