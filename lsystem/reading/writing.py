"""Values, and whole species, as YAML text that our reader reads back."""

import os
import re
from collections.abc import Iterator
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

from .. import library
from ..errors import InputError
from ..settings.schema import Schema, json_schema
from ..settings.species import SpeciesSettings
from .document import Document, parse_document
from .keys import NOTATION_KEYS, RULE_KEYS, WORD_KEYS
from .mending import quote

Keys = tuple[str | int, ...]

_BARE_VALUE = re.compile(r"(?!(?i:null)$)-?\w[\w./+-]*")
_BARE_WORD = re.compile(r"\w(?!.*(?:: | #))(?:.*[^\s:])?")
_CATALOGS = {"texture": library.TEXTURES, "species": library.SPECIES}
_NO_FILE = ("none", "ball", "cone", "cylinder", "box")


def spelled(value: Any) -> str:
    """On one line."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{spelled(key)}: {spelled(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(spelled, value)) + "]"
    if isinstance(value, str):
        return value if _BARE_VALUE.fullmatch(value) else quote(value)
    return "null" if value is None else f"{value:.10g}"


def spelled_word(word: str) -> str:
    """Notation, in quotes only where another YAML reader would need them."""
    return word if _BARE_WORD.fullmatch(word) else quote(word)


def indented(text: str, spaces: int = 2) -> str:
    """Each line on a line of its own below what came before."""
    return "".join("\n" + (" " * spaces + line if line.strip() else "") for line in text.splitlines())


def entry(key: str, value: Any, *, top: bool) -> str:
    """`key: value`. At the top of a file, rules and named things get a line each."""
    if top and key in RULE_KEYS and isinstance(value, list):
        if any(re.search(r"(?:^| )#| //|/\*", rule) for rule in value):  # In a block these start comments.
            return f"{key}:" + indented("\n".join(f"- {quote(_parted(rule))}" for rule in value))
        return f"{key}: |" + indented("\n".join(value))
    if top and key in WORD_KEYS and isinstance(value, str):
        return f"{key}: {spelled_word(_parted(value))}"
    if top and key in ("constants", "organs", "steps") and isinstance(value, dict) and value:
        return f"{key}:" + indented("\n".join(entry(name, item, top=False) for name, item in value.items()))
    return f"{spelled(key)}: {spelled(value)}"


def _parted(notation: str) -> str:
    """A /* starts a comment even in quotes."""
    return notation.replace("/*", "/ *")


def species_yaml(document: Document, folder: Path | None = None) -> str:
    """A file in our own dialect that grows the same trees, also if it is saved in another `folder`."""
    data = document.data
    for key in ("iterations", "width") if data.get("like") else ():
        if not document.states(key):  # A dialect's default gives way to `like`, and a stated key would not.
            data.pop(key, None)
    for path, value in moved_paths(document, folder or document.folder):
        reduce(getitem, path[:-1], data)[path[-1]] = value  # type: ignore[arg-type, index]
    order = list(SpeciesSettings.model_fields)
    keys = sorted(data, key=lambda key: order.index(key) if key in order else len(order))
    text = "".join(entry(key, data[key], top=True) + "\n" for key in keys)
    try:
        again = parse_document(text, "a.yaml").data
    except InputError as error:
        raise InputError(document.place(), f"this cannot be written as YAML: {error.message}") from None
    for key in keys:
        if _comparable(again.get(key), key) != _comparable(data[key], key):
            raise InputError(document.place(key), f"{key} would not read back the same; use other symbols")
    return text


def _comparable(value: Any, key: str) -> Any:
    return repr(value).replace(" ", "") if key in NOTATION_KEYS else value


def asset_name(path: Path, folder: Path) -> str:
    """How a file in `folder` names a texture or a model."""
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # On another drive.
        return path.resolve().as_posix()


def moved_paths(document: Document, folder: Path) -> Iterator[tuple[Keys, str | list[str]]]:
    """The settings that name files and need another value in a file in `folder`."""
    for keys, pick, names in _named_files(json_schema(SpeciesSettings), document.data, ()):
        bundled = _CATALOGS.get(pick, library.MODELS).bundled()
        is_flag = document.place(*keys).file.startswith("--set")  # Its paths may start in the current folder.
        moved = []
        for name in names:
            path = Path(name.replace("\\", "/"))
            start = Path() if is_flag and library.is_file(path) else document.folder
            stays = name in bundled or name.lower() in _NO_FILE or path.is_absolute()
            moved.append(
                name if stays or start.resolve() == folder.resolve() else asset_name(start / path, folder)
            )
        if moved != names:
            yield keys, moved if len(moved) > 1 else moved[0]


def _named_files(schema: Schema, value: Any, keys: Keys) -> Iterator[tuple[Keys, str, list[str]]]:
    if "x-pick" in schema:
        names = value if isinstance(value, list) else [value]
        if all(isinstance(name, str) for name in names):
            yield keys, schema["x-pick"], names
    elif isinstance(value, dict):
        for key, item in value.items():
            inner = schema.get("properties", {}).get(key) or schema.get("additionalProperties") or {}
            yield from _named_files(inner, item, (*keys, key))
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from _named_files(schema.get("items", {}), item, (*keys, index))
