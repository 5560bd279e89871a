"""The species being edited: its text, the history of that text, and its file."""

from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from lsystem import InputError, InputWarning, Species
from lsystem.files import safe_name, unused_path, write_whole
from lsystem.reading import Document, parse_document, read_text, species_yaml
from lsystem.reading.dialects.choice import CHOSEN_KEYS
from lsystem.reading.overrides import top_key
from lsystem.reading.writing import Keys
from lsystem.settings.species import SpeciesSettings

from ..watch import Watch
from .edits import with_overrides, with_value
from .passages import PASSAGES, Passage, find_passage
from .saving import moved_text, refusal

_UNDO_STEPS = 200
_OURS = "lindenwood"


class Reading:
    """What one text says, as far as it can be read."""

    def __init__(self, text: str, path: Path) -> None:
        self.text = text
        self.document: Document | None = None
        self.settings: SpeciesSettings | None = None
        self.species: Species | None = None
        self.mistake: InputError | None = None
        try:
            document = parse_document(text, str(path), path.absolute().parent)
            _ = document.data  # A text that cannot be read raises here, not when it is parsed.
            self.document = document
            self.species = Species(document)
            self.settings = self.species.settings
        except InputError as error:
            self.mistake = error.with_traceback(None)
            with suppress(InputError):  # A mistake in a rule leaves the sliders in use.
                self.settings = self.document.validate(SpeciesSettings) if self.document else None

    @cached_property
    def passages(self) -> dict[str, Passage | None]:
        return {key: find_passage(key, self.text, self.document) for key in PASSAGES}


class _Step(NamedTuple):
    text: str
    seed: int


class Draft:
    """A `gesture` names the drag or the typing that a change is part of: each is one step to undo."""

    def __init__(self, path: Path, overrides: Sequence[str] = (), seed: int = 0) -> None:
        self.path, self.seed = path, seed
        self._watch = Watch([path])
        self._source, self._overrides = path, overrides
        self.skipped: Sequence[InputWarning] = ()
        """What was left out when another program's text was last translated."""
        self._saved = text = read_text(path)
        if (translated := self._translated(text)) is not None:
            self._saved = text = translated
            self.path = path = unused_path(str(path.with_suffix("")), ".yaml")
        elif overrides:
            document = parse_document(text, str(path), path.absolute().parent)
            Species(document.with_overrides(overrides))  # So that a mistake is blamed on its flag.
            text = with_overrides(document, list(overrides))
        self._opened = text
        self.reading = Reading(text, path)
        self.conflict: str | None = None
        """What another program has saved while there was unsaved work here."""
        self._undo: deque[_Step] = deque(maxlen=_UNDO_STEPS)
        self._redo: list[_Step] = []
        self._gesture: object = None

    @property
    def text(self) -> str:
        return self.reading.text

    @property
    def unsaved(self) -> bool:
        return self.text != self._saved

    @property
    def can_undo(self) -> bool:
        return bool(self._undo)

    @property
    def can_redo(self) -> bool:
        return bool(self._redo)

    @property
    def save_path(self) -> Path:
        """Its own file, or a free name if that must be left alone."""
        if refusal(self.path, self.text):
            return unused_path(f"my-{safe_name(self.path.stem)}", ".yaml")
        return self.path

    def set_text(self, text: str, gesture: object = None) -> None:
        if text != self.text:
            self._remember(gesture)
            self.reading = Reading(text, self.path)

    def set_seed(self, seed: int, gesture: object = None) -> None:
        if seed != self.seed:
            self._remember(gesture)
            self.seed = seed

    def set_values(self, values: dict[Keys, Any], gesture: object = None) -> None:
        """None takes a setting out. Raises InputError, and changes nothing, if a value is not allowed."""
        reading = self.reading
        for keys, value in values.items():
            if reading.document is not None:
                reading = Reading(with_value(reading.document, keys, value), self.path)
        if reading.settings is None and reading.mistake:
            raise InputError(reading.mistake.place, reading.mistake.message)
        if reading.text != self.text:
            self._remember(gesture)
            self.reading = reading

    def paste(self, text: str) -> None:
        """A whole grammar in any dialect takes the place of this one, and keeps its `like`.

        Raises InputError, and changes nothing, if the text is no whole grammar.
        """
        document = parse_document(text, "pasted.txt", self.path.absolute().parent)
        if like := self.reading.settings and self.reading.settings.like:
            document = document.with_defaults({"like": like})
        if not Species(document).settings.rules:  # Any word would pass as an axiom.
            raise InputError(document.place(), "there is no rule in this text; copy a whole grammar")
        as_it_is = Reading(text, self.path).document
        is_ours = (
            as_it_is and as_it_is.dialect == document.dialect == _OURS and as_it_is.data == document.data
        )
        self.set_text(text if is_ours else species_yaml(document))
        self.skipped = document.warnings

    def set_passage(self, key: str, text: str, gesture: object = None) -> None:
        if passage := self.reading.passages[key]:
            self.set_text(passage.replaced(text), gesture)

    def add_rule(self, predecessor: str, successor: str) -> None:
        if passage := self.reading.passages["rules"]:
            self.set_passage("rules", f"{passage.text}\n{predecessor} -> {successor}".lstrip("\n"))

    def next_generation(self) -> None:
        """One more step of rewriting, at half the length and width."""
        if settings := self.reading.settings:
            low, high = (end / 2 for end in settings.scale)
            scale = low if low == high else [low, high]
            self.set_values({("iterations",): settings.iterations + 1, ("scale",): scale})

    def reset(self) -> None:
        """Back to the text as it was opened or last saved."""
        self.set_text(self._opened)

    def end_gesture(self) -> None:
        self._gesture = None

    def undo(self) -> None:
        if self._undo:
            self._redo.append(_Step(self.text, self.seed))
            self._restore(self._undo.pop())

    def redo(self) -> None:
        if self._redo:
            self._undo.append(_Step(self.text, self.seed))
            self._restore(self._redo.pop())

    def save(self, path: Path) -> None:
        document = self.reading.document
        text = moved_text(document, path) if document else self.text
        if error := refusal(path, text):
            raise error
        write_whole(path, text.encode())
        if text != self.text:  # Older texts name their files from the old folder.
            self._undo.clear()
            self._redo.clear()
        self.path, self.conflict, self._watch = path, None, Watch([path])
        self._source, self._overrides = path, ()
        self._saved = self._opened = text
        self.reading = Reading(text, path)
        self.end_gesture()

    def follow_file(self) -> bool:
        """Take what another program has saved, and say so. Over unsaved work it becomes the `conflict`."""
        if not self._watch.changed():
            return False
        with suppress(InputError):  # Caught halfway through its save: the rest will be another change.
            text = read_text(self._source)
            text = self._translated(text) or text
            if text.strip() and text != self._saved:
                at_risk = self.unsaved and text != self.text
                self.conflict = text
                if not at_risk:
                    self.settle_conflict(take=True)
                    return True
        return False

    def settle_conflict(self, take: bool) -> None:
        if self.conflict is not None:
            self._saved = self._opened = self.conflict
            if take:
                self.set_text(self.conflict)
            self.conflict = None

    def _translated(self, text: str) -> str | None:
        """The source as a species of ours, if it is another program's: only ours is changed key by key."""
        document = parse_document(text, str(self._source), self._source.absolute().parent)
        if not any(top_key(override) in CHOSEN_KEYS for override in self._overrides):
            try:
                if document.dialect == _OURS:
                    return None
            except InputError:  # It opens as it is, with the mistake on its line.
                return None
        document = document.with_overrides(self._overrides)
        Species(document)  # So that a mistake has its line in the source.
        self.skipped = document.warnings
        return species_yaml(document)

    def _remember(self, gesture: object) -> None:
        if gesture is None or gesture != self._gesture:
            self._undo.append(_Step(self.text, self.seed))
        self._gesture = gesture
        self._redo.clear()

    def _restore(self, step: _Step) -> None:
        self.seed = step.seed
        if step.text != self.text:
            self.reading = Reading(step.text, self.path)
        self.end_gesture()
