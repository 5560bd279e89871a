"""Changes one value in a species' text, and leaves comments, order and layout as they are.

ruamel.yaml does that for YAML, but our files need not be YAML. So it is given only the lines of the one
top-level setting that changes, and its result counts only if our reader understands it as intended.
Failing that, the setting is written afresh, and at worst the whole file.
"""

import io
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError

from lsystem import InputError
from lsystem.reading import Document, parse_document
from lsystem.reading.writing import Keys, entry, spelled

_COMMENT = re.compile(
    r"(?m)(?:^|(?<=\s))(?:#(?!define|ignore|[0-9a-fA-F]{3,8}\b)|(?://|;)(?= [A-Za-z][a-z]+ ))(.*)"
    r"|/\*((?s:.*?))\*/"
)
_SETTING = re.compile(r".*(?:(?:\n[ \t]*(?:#.*)?)*\n(?:[ \t]+[^\s#]|- |[}\]]).*)*\n?")
"""A line and those that are indented, listed or closed under it, with the comments between them."""


def with_value(document: Document, keys: Keys, value: Any) -> str:
    """The text with `value` at the nested `keys`. None takes the setting out."""
    data = document.data
    _put(data, keys, value)
    return first_reading_as(data, _proposals(document, keys, value, data), document)


def with_overrides(document: Document, overrides: list[str]) -> str:
    """The text with `--set` values written into it."""
    for keys, value in list(_differences(document.data, document.with_overrides(overrides).data, ())):
        document = parse_document(with_value(document, keys, value), document.file, document.folder)
    return document.text


def first_reading_as(data: dict[str, Any], texts: Iterator[str], document: Document) -> str:
    """The first of `texts` that holds `data`, or else the document written anew, under its comments."""
    anew = "\n".join([*_comments(document.text), *(entry(key, data[key], top=True) for key in data)]) + "\n"
    wanted = parse_document(anew, document.file).data
    for text in texts:
        try:
            if parse_document(text, document.file).data == wanted:
                return text
        except InputError:
            continue
    return anew


def restated(document: Document, key: str, value: Any) -> str:
    """The text with one setting written afresh, under the comments that it had. None takes it out."""
    before, old, after = _around(document, key)
    lines = [] if value is None else [*_comments(old), entry(key, value, top=True)]
    return before + "".join(f"{line}\n" for line in lines) + after


def _proposals(document: Document, keys: Keys, value: Any, data: dict[str, Any]) -> Iterator[str]:
    key, misfit = str(keys[0]), (YAMLError, ValueError, TypeError, LookupError, AttributeError)
    with suppress(*misfit):
        settings = json.loads(document.text)
        _put(settings, keys, value)
        yield json.dumps(settings, indent=2, ensure_ascii=False) + "\n"
    before, old, after = _around(document, key)
    if old and key in data:
        with suppress(*misfit):
            new = _round_trip(old, keys, value)
            if value is None or len(_comments(new)) == len(_comments(old)):
                yield before + new + after
    yield restated(document, key, data.get(key))


def _round_trip(setting: str, keys: Keys, value: Any) -> str:
    margin = len(found[1]) if (found := re.search(r"\n( *)[^\s#]", setting)) else 2
    yaml, written = YAML(), io.StringIO()
    yaml.preserve_quotes, yaml.width = True, 2**20
    yaml.indent(mapping=margin or 2, sequence=margin + 2, offset=margin)
    loaded = yaml.load(setting)
    (own_spelling,) = loaded
    _put(loaded, (own_spelling, *keys[1:]), yaml.load(spelled(value)))
    yaml.dump(loaded, written)
    return written.getvalue()


def _around(document: Document, key: str) -> tuple[str, str, str]:
    """The text before a top-level setting, its own lines, and the rest. A new one goes at the end."""
    text, line = document.text, document.place(key).line
    if key not in document.data or line is None:
        return f"{text.rstrip()}\n", "", ""
    start = sum(len(each) + 1 for each in text.split("\n")[: line - 1])
    found = _SETTING.match(text, start)
    assert found is not None  # it matches an empty line too
    return text[:start], found[0], text[found.end() :]


def _comments(text: str) -> list[str]:
    """The comments in some text, as lines of YAML."""
    found = (match[1] or match[2] or "" for match in _COMMENT.finditer(text))
    return [f"# {line.strip()}" for comment in found for line in comment.splitlines() if line.strip()]


def _get(data: Any, keys: Keys) -> Any:
    for key in keys:
        try:
            data = data[key]
        except (LookupError, TypeError):
            return None
    return data


def _put(data: Any, keys: Keys, value: Any) -> None:
    for key, inner in pairwise(keys):
        if _get(data, (key,)) is None:
            data[key] = [] if isinstance(inner, int) else {}
        data = data[key]
    if value is None and isinstance(data, dict):
        data.pop(keys[-1], None)
    elif isinstance(data, list) and isinstance(index := keys[-1], int):
        data[index : index + 1] = [] if value is None else [value]
    else:
        data[keys[-1]] = value


def _differences(old: Any, new: Any, keys: Keys) -> Iterator[tuple[Keys, Any]]:
    if isinstance(old, dict) and isinstance(new, dict):
        for key in new | old:
            yield from _differences(old.get(key), new.get(key), (*keys, key))
    elif old != new:
        yield keys, new
