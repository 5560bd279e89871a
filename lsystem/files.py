"""Writes files whole or not at all."""

import io
import os
import re
import uuid
from pathlib import Path

from PIL import Image

from .errors import InputError, Place

_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)


def write_whole(path: Path, data: bytes) -> None:
    """An older file stays as it was until the new one is complete. Missing folders are made."""
    target = Path(os.path.realpath(path))
    partial = target.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        if target.exists() and not target.is_file():
            raise InputError(Place(str(path)), "this is a folder or a device; name a file")
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with partial.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            Place(str(path)), f"cannot be written ({error.strerror}); make room, or choose another place"
        ) from None


def write_png(path: Path, image: Image.Image) -> None:
    encoded = io.BytesIO()
    image.save(encoded, "PNG")
    write_whole(path, encoded.getvalue())


def safe_name(name: str) -> str:
    """A species' name as part of a file name. It comes from a stranger's file, so it must not be a path."""
    plain = re.sub(r"[^\w-]+", "_", name).strip("_-")[:50]
    return plain if plain and not _RESERVED.fullmatch(plain) else "tree"


def unused_path(stem: str, suffix: str) -> Path:
    """In the working folder: `STEM.SUFFIX`, or `STEM-2.SUFFIX` and so on if that is taken."""
    path, number = Path(stem + suffix), 1
    while path.exists():
        number += 1
        path = Path(f"{stem}-{number}{suffix}")
    return path
