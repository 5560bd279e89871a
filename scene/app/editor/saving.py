"""Where a species may be saved, and what must change in its text when it moves."""

import json
import os
from dataclasses import replace
from pathlib import Path

from lsystem import InputError, library
from lsystem.errors import Place
from lsystem.reading import Document, parse_document
from lsystem.reading.writing import moved_paths

from .edits import first_reading_as, with_value

FOREIGN_SUFFIXES = (".l", ".lpy")


def refusal(path: Path, text: str) -> InputError | None:
    """Why `text` may not be written to `path`."""
    folder = Path(os.path.realpath(path)).parent
    if folder in (library.SPECIES.folder.resolve(), library.FORESTS.folder.resolve()):
        return InputError(Place(str(path)), "bundled files are never overwritten; save in a folder of yours")
    if path.suffix.lower() in FOREIGN_SUFFIXES:
        return InputError(
            Place(str(path)), "this ending is for another program's files; end the name in .yaml"
        )
    if path.suffix.lower() == ".json":
        try:
            json.loads(text)
        except ValueError:
            return InputError(Place(str(path)), "this text is not JSON; end the name in .yaml")
    return None


def moved_text(document: Document, path: Path) -> str:
    """Text that grows the same tree from `path`, whose folder and suffix may differ."""
    text, folder = document.text, path.absolute().parent
    if path.suffix.lower() != Path(document.file).suffix.lower():
        renamed = replace(document, file=str(path))
        text = first_reading_as(document.data, iter([text]), renamed)
    for keys, value in moved_paths(document, folder):
        text = with_value(parse_document(text, str(path)), keys, value)
    return text
