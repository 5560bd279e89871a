"""The axiom, the rules and the draw rules as stretches of a species' text that can be typed into.

They are found without reading the file, so they stay editable while it has a mistake.
"""

import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass

from lsystem import InputError
from lsystem.errors import Place
from lsystem.reading import Document
from lsystem.reading.mending import QUOTED, unquoted
from lsystem.reading.writing import indented, spelled_word

from .edits import first_reading_as, restated

PASSAGES = ("axiom", "rules", "decomposition", "draw")

_AXIOM = re.compile(rf"(?m)^axiom: +(?![|>])({QUOTED}|\S.*?)(?: +#.*| *)$(?!\n[ \t]+[^\s#])")
_BLOCK = r"(?m)^{}: *\|[-+]?(?: +#.*| *)$((?:(?:\n[ \t]*|\n#.*)*\n[ \t]+\S.*)*)"


@dataclass(frozen=True)
class Passage:
    key: str
    text: str
    first_line: int | None
    """Its line in the file; None if the file will be laid out anew to hold it."""
    before: str
    after: str

    def replaced(self, text: str) -> str:
        """The whole file, with `text` in this passage's place."""
        if self.key == "axiom":
            return self.before + spelled_word(text.strip()) + self.after
        return self.before + indented(text.rstrip()) + self.after


def find_passage(key: str, text: str, document: Document | None) -> Passage | None:
    """`document` is `text` as read, if it can be. None if an unusual layout has a mistake too."""
    if passage := _in_place(key, text, has_lines=True):
        return passage
    if document is None:
        return None
    data = document.data
    if not data.get(key):
        data[key] = "" if key == "axiom" else []
    try:
        return _in_place(key, first_reading_as(data, _layouts(document, key), document), has_lines=False)
    except InputError:
        return None


def _in_place(key: str, text: str, has_lines: bool) -> Passage | None:
    match = _AXIOM.search(text) if key == "axiom" else re.search(_BLOCK.format(key), text)
    if not match:
        return None
    line = text.count("\n", 0, match.start()) + 1
    if key == "axiom":
        try:
            shown = unquoted(match[1], Place(key))
        except InputError:
            shown = match[1]
    else:
        shown, line = textwrap.dedent(match[1][1:]), line + 1
    return Passage(key, shown, line if has_lines else None, text[: match.start(1)], text[match.end(1) :])


def _layouts(document: Document, key: str) -> Iterator[str]:
    """Texts that may say the same as the document, with this passage in its usual form."""
    value, lines = document.data.get(key), document.text.split("\n")
    if key != "axiom" and not value:
        yield f"{document.text.rstrip()}\n{key}: |\n"
        return
    if key != "axiom" and isinstance(value, list):  # Loose rules only need a heading.
        first, last = (document.place(key, index).line or 1 for index in (0, len(value) - 1))
        while last < len(lines) and lines[last].startswith((" ", "\t")):
            last += 1
        block = f"{key}: |" + indented("\n".join(lines[first - 1 : last]))
        yield "\n".join([*lines[: first - 1], block, *lines[last:]])
    yield restated(document, key, value)
