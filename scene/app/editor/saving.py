"""Where a species may be saved, and what must change in its text when it moves."""

import json
import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from lsystem import InputError, library
from lsystem.errors import Place
from lsystem.reading import Document, parse_document
from lsystem.settings.schema import Schema, json_schema
from lsystem.settings.species import SpeciesSettings

from .edits import Keys, first_reading_as, with_value

SHELVES = {"texture": library.TEXTURES, "model": library.MODELS}
"""By a setting's `x-pick`."""


def refusal(path: Path, text: str) -> InputError | None:
    """Why `text` may not be written to `path`."""
    folder = Path(os.path.realpath(path)).parent
    if folder in (library.SPECIES.folder.resolve(), library.FORESTS.folder.resolve()):
        return InputError(Place(str(path)), "bundled files are never overwritten; save in a folder of yours")
    if path.suffix.lower() == ".json":
        try:
            json.loads(text)
        except ValueError:
            return InputError(Place(str(path)), "this text is not JSON; end the name in .yaml")
    return None


def asset_name(path: Path, folder: Path) -> str:
    """How a file in `folder` names a texture or a model."""
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # On another drive.
        return path.resolve().as_posix()


def moved_text(document: Document, path: Path) -> str:
    """Text that grows the same tree from `path`, whose folder and suffix may differ."""
    text, folder = document.text, path.absolute().parent
    if path.suffix.lower() != Path(document.file).suffix.lower():
        renamed = replace(document, file=str(path))
        text = first_reading_as(document.data, iter([text]), renamed)
    if folder.resolve() == document.folder.resolve():
        return text
    for keys, catalog, names in _assets(json_schema(SpeciesSettings), document.data, ()):
        moved = [
            name
            if name in catalog.bundled() or name.lower() == "none" or Path(name).is_absolute()
            else asset_name(document.folder / name.replace("\\", "/"), folder)
            for name in names
        ]
        if moved != names:
            text = with_value(parse_document(text, str(path)), keys, moved if len(moved) > 1 else moved[0])
    return text


def _assets(schema: Schema, value: Any, keys: Keys) -> Iterator[tuple[Keys, library.Catalog, list[str]]]:
    if "x-pick" in schema:
        names = value if isinstance(value, list) else [value]
        if all(isinstance(name, str) for name in names):
            yield keys, SHELVES[schema["x-pick"]], names
    elif isinstance(value, dict):
        for key, item in value.items():
            inner = schema.get("properties", {}).get(key) or schema.get("additionalProperties") or {}
            yield from _assets(inner, item, (*keys, key))
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from _assets(schema.get("items", {}), item, (*keys, index))
