"""A file that has been read, with the place of everything in it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import reduce
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from ..errors import InputError, InputWarning, Place
from ..settings.forest import ForestSettings
from ..settings.species import SpeciesSettings
from ..settings.values import Settings
from . import messages
from .contents import declared_symbols, is_yaml_file, read_values
from .decoding import read_text
from .dialects.choice import CHOSEN_KEYS, Choices, Reading, read
from .keys import fields
from .notation import declare_subscripts
from .overrides import merged, overridden, top_key
from .tree import NOT_YAML, Line, Node

Model = TypeVar("Model", bound=Settings)


@dataclass(frozen=True)
class Document:
    text: str = field(repr=False)
    file: str
    """As messages show it."""
    folder: Path
    """Where the paths in the file start from."""
    overrides: tuple[str, ...]
    _outcome: Reading | InputError = field(repr=False, compare=False)
    """A fault waits for the first use, since `dialect=` or `entry=` among later overrides may mend it."""
    _values: str = field(default="", repr=False)
    """Tells apart documents of one text with different data merged in."""

    @property
    def _reading(self) -> Reading:
        if isinstance(self._outcome, InputError):
            raise InputError(self._outcome.place, self._outcome.message)
        return self._outcome

    @property
    def data(self) -> dict[str, Any]:
        """A new copy of the contents in our own dialect: dicts, lists, text, and None for an empty value."""
        data: dict[str, Any] = self._reading.root.plain()
        return data

    @property
    def dialect(self) -> str:
        """The one that the text was read in."""
        return self._reading.dialect

    @property
    def entry(self) -> str | None:
        """The entry that was read, in a Fractint file."""
        return self._reading.entry

    @property
    def warnings(self) -> tuple[InputWarning, ...]:
        return self._reading.warnings

    @property
    def is_forest(self) -> bool:
        keys = set() if isinstance(self._outcome, InputError) else self._outcome.root.entries().keys()
        forest_keys = fields(ForestSettings).keys() - fields(SpeciesSettings).keys() - {"seed"}
        return not keys & {"axiom", "rules"} and bool(keys & forest_keys)

    def states(self, key: str) -> bool:
        """Whether a top-level key is given by the file or an override, and not just by its dialect."""
        node = self._reading.root.entries().get(key)
        return node is not None and (key, node) not in self._reading.defaults

    def place(self, *keys: str | int) -> Place:
        """The place of the deepest of the nested `keys` that is there."""
        node = self._reading.root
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
        added = tuple(overrides)
        every = self.overrides + added
        if self._values or not self._needs_reading_again(_choices(added)):
            reading = self._reading
        else:
            reading = _read(self.text, self.file, self.folder, _choices(every))
            added = tuple(override for override in every if top_key(override) not in CHOSEN_KEYS)
        root = reduce(overridden, added, reading.root)
        return replace(self, overrides=every, _outcome=reading._replace(root=root))

    def _needs_reading_again(self, choices: Choices) -> bool:
        if choices.dialect or choices.entry or isinstance(self._outcome, InputError):
            return True
        looks = {key: node for key, node in self._outcome.root.entries().items() if key != "turtle"}
        return not set(choices.symbols) <= set(declared_symbols(looks))

    def with_values(self, values: Mapping[str, Any], source: str | None = None) -> "Document":
        """A copy with Python data merged over its keys. `source` names that data in messages."""
        return self._with_root(merged(self._reading.root, read_values(values, Place(source or self.file))))

    def with_defaults(self, values: Mapping[str, Any], source: str | None = None) -> "Document":
        """As `with_values`, but its own keys win."""
        return self._with_root(merged(read_values(values, Place(source or self.file)), self._reading.root))

    def _with_root(self, root: Node) -> "Document":
        return replace(self, _outcome=self._reading._replace(root=root), _values=repr(root.plain()))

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
            return settings.model_copy(update=declare_subscripts(settings, self.place("rules")))
        return settings


def _choices(overrides: tuple[str, ...]) -> Choices:
    said: dict[str, Line] = {}
    root = Node({}, Place("--set"))
    for override in overrides:
        key = top_key(override)
        if key in CHOSEN_KEYS:
            said[key] = Line(override.partition("=")[2].strip(), Place(f"--set {key}"))
        elif key in ("organs", "steps"):
            group, _, path = override.partition("=")[0].partition(".")
            root = overridden(root, f"{group}.{path.partition('.')[0]}={{}}" if path else override)
    return Choices(said.get("dialect"), said.get("entry"), declared_symbols(root.entries()))


def _read(text: str, file: str, folder: Path, choices: Choices) -> Reading:
    try:
        return read(text, file, folder, choices)
    except InputError as error:
        starts = [line[:1] for line in text.split("\n")]
        if not (error.message.startswith(NOT_YAML) and "\t" in starts and " " in starts):
            raise
        odd = starts.index(min("\t", " ", key=starts.count)) + 1
        raise InputError(Place(file, odd), "tabs and spaces are both used to indent; use only one") from None


def parse_document(text: str, file: str, folder: Path = Path()) -> Document:
    """Reads YAML, JSON, plain text or another program's file. `file` names it in messages.

    A fault in YAML or JSON is raised at once, and any other when the document is first used.
    """
    try:
        return Document(text, file, folder, (), _read(text, file, folder, Choices()))
    except InputError as error:
        if is_yaml_file(file):
            raise
        return Document(text, file, folder, (), error.with_traceback(None))


def read_document(path: Path) -> Document:
    return parse_document(read_text(path), str(path), path.absolute().parent)


def data_document(data: Mapping[str, Any], file: str, folder: Path = Path()) -> Document:
    """Settings that a program built. `file` names them in messages."""
    return Document("", file, folder, (), Reading(Node({}, Place(file)))).with_values(data)
