"""A file that has been read, with the place of everything in it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from ..errors import InputError, Place
from ..settings.forest import ForestSettings
from ..settings.species import SpeciesSettings
from ..settings.values import Settings
from . import messages
from .contents import read_contents, read_values
from .decoding import read_text
from .keys import fields
from .overrides import merged, overridden
from .subscripts import declare_subscripts
from .tree import NOT_YAML, Node

Model = TypeVar("Model", bound=Settings)


@dataclass(frozen=True)
class Document:
    text: str = field(repr=False)
    file: str
    """As messages show it."""
    folder: Path
    """Where the paths in the file start from."""
    overrides: tuple[str, ...]
    _root: Node = field(repr=False, compare=False)

    @property
    def data(self) -> dict[str, Any]:
        """A new copy of the contents: dicts, lists, text, and None for an empty value."""
        return self._root.plain()

    @property
    def is_forest(self) -> bool:
        keys = self.data.keys()
        forest_keys = fields(ForestSettings).keys() - fields(SpeciesSettings).keys() - {"seed"}
        return not keys & {"axiom", "rules"} and bool(keys & forest_keys)

    def place(self, *keys: str | int) -> Place:
        """The place of the deepest of the nested `keys` that is there."""
        node = self._root
        for key in keys:
            if isinstance(node.value, dict) and key in node.value:
                node = node.value[str(key)]
            elif isinstance(node.value, list) and isinstance(key, int) and 0 <= key < len(node.value):
                node = node.value[key]
            else:
                break
        return node.place

    def with_overrides(self, overrides: Iterable[str]) -> "Document":
        """A copy with each `dotted.key=value` applied in turn."""
        added, root = tuple(overrides), self._root
        for override in added:
            root = overridden(root, override)
        return replace(self, overrides=self.overrides + added, _root=root)

    def with_values(self, values: Mapping[str, Any], source: str | None = None) -> "Document":
        """A copy with Python data merged over its keys. `source` names that data in messages."""
        return replace(self, _root=merged(self._root, read_values(values, Place(source or self.file))))

    def with_defaults(self, values: Mapping[str, Any], source: str | None = None) -> "Document":
        """As `with_values`, but its own keys win."""
        return replace(self, _root=merged(read_values(values, Place(source or self.file)), self._root))

    def validate(self, model: type[Model]) -> Model:
        """The settings, or an InputError for the first thing wrong with them."""
        kinds = fields(model)
        data = {
            key: value for key, value in self.data.items() if value is not None or not fields(kinds.get(key))
        }
        try:
            settings = model.model_validate(data)
        except ValidationError as failure:
            error = min(
                failure.errors(), key=lambda e: (messages.urgency(e), self.place(*e["loc"]).line or 0)
            )
            raise InputError(self.place(*error["loc"]), messages.describe(error, model)) from None
        if isinstance(settings, SpeciesSettings):
            return settings.model_copy(update=declare_subscripts(settings))
        return settings


def parse_document(text: str, file: str, folder: Path = Path()) -> Document:
    """Reads YAML, JSON or plain text. `file` names it in messages."""
    try:
        return Document(text, file, folder, (), read_contents(text, file))
    except InputError as error:
        starts = [line[:1] for line in text.split("\n")]
        if not (error.message.startswith(NOT_YAML) and "\t" in starts and " " in starts):
            raise
        odd = starts.index(min("\t", " ", key=starts.count)) + 1
        raise InputError(Place(file, odd), "tabs and spaces are both used to indent; use only one") from None


def read_document(path: Path) -> Document:
    return parse_document(read_text(path), str(path), path.absolute().parent)


def data_document(data: Mapping[str, Any], file: str, folder: Path = Path()) -> Document:
    """Settings that a program built. `file` names them in messages."""
    return Document("", file, folder, (), read_values(data, Place(file)))
