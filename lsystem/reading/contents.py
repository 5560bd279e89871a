"""Text to one tree of settings, with its rules, words and constants in the strict notation."""

import re
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

from ..errors import InputError, Place
from .decoding import clean_lines
from .fractint import from_fractint
from .headings import NOTATION_KEYS, RULE_KEYS, Section
from .keys import AnyFile, normalize, proper_key
from .mending import mend, quote
from .notation import is_yaml, notation_from_lines, notation_from_tree, with_commas_kept
from .outline import outline
from .symbols import Names, ascii_symbols
from .tree import Line, Node, add_key, parse_yaml

_MOST_NAMES = 200
_C_COMMENT = re.compile(r"(?m)(?:^| )#(?!define|ignore).*|(/[*∗](?s:[^/]|/(?![*∗]))*?[*∗]/)")
_NAMED_PREDECESSOR = re.compile(
    r"(?m)(?:^|[0-9] ?:) *+([A-Za-z][a-z]{2,}+) ?(?:\([^()\n]{0,80}\))? *+(?::[^:\n]{0,80})?(?:-{1,3}>|→)"
)


def read_contents(text: str, file: str) -> Node:
    text = "\n".join(clean_lines(text, file))
    text = _C_COMMENT.sub(lambda match: "\n" * match[0].count("\n") if match[1] else match[0], text)
    text = re.sub(r"(?m)^ *```\w*$", "", text)  # Copied with its Markdown fence.
    lines = [Line(line, Place(file, number)) for number, line in enumerate(text.split("\n"), 1)]
    top = Place(file, 1)
    if re.match(r"(?:\s++|(?:#|//|---).*+)*+\{", text):
        return normalize(Node(_from_braces(lines), top), AnyFile)
    is_plain = (
        PurePath(file).suffix.lower() not in (".yaml", ".yml", ".json")
        or not re.search(r"""(?im)^[ "']*(axiom|species|trees)["' ]*:""", text)
        or bool(re.search(r"(?im)^ *variables ?:", text))
    )
    sections = outline(from_fractint(lines), is_plain=is_plain)
    # Plain text declares nothing, so a word with a rule of its own is taken as a name.
    words = _NAMED_PREDECESSOR.findall(text) if is_plain else []
    words = [word for word in dict.fromkeys(words) if proper_key(AnyFile, word) not in NOTATION_KEYS]
    return normalize(Node(_from_sections(sections, words, top), top), AnyFile)


def read_values(values: Mapping[str, Any], place: Place) -> Node:
    """Python data, as if a JSON file had held it."""
    return normalize(Node(_from_tree(Node.of(values, place)), place), AnyFile)


def read_setting(key: str, text: str, place: Place, names: list[str]) -> Node:
    """One top-level setting, from the text that would follow its key."""
    lines = [Line(line, place) for line in clean_lines(text, place.file)]
    settings = _from_sections([Section(key, -1, lines)], names, place)
    return Node(normalize(Node({key: settings[key]}, place), AnyFile).entries()[key].value, place)


def _from_braces(lines: list[Line]) -> dict[str, Node]:
    """JSON, or YAML in its flow style."""
    lines = [line for line in lines if not re.match(r" *// [A-Za-z]", line.text)]
    try:
        root = parse_yaml(lines)
    except InputError:
        root = parse_yaml([mend(line) for line in lines])
    return _from_tree(root)


def _from_tree(root: Node) -> dict[str, Node]:
    settings: dict[str, Node] = {}
    for key, node in root.entries().items():
        add_key(settings, proper_key(AnyFile, key), node)
    return _with_strict_notation(settings)[0]


def _from_sections(sections: list[Section], words: list[str], top: Place) -> dict[str, Node]:
    ordinary = [Line("", top)]
    own: dict[str, list[Section]] = {}
    for section in sections:
        if section.key in NOTATION_KEYS and not is_yaml(section):
            own.setdefault(section.key, []).append(section)
        else:
            ordinary += _yaml_lines(section)
    settings = parse_yaml(ordinary).entries()
    if words and "names" not in settings:
        settings["names"] = Node([Node(word, top) for word in words], top)
    settings, names = _with_strict_notation(settings)
    for key, parts in own.items():
        _refuse_repeats(key, parts, settings)
        node = notation_from_lines(key, parts, names)
        settings[key] = _joined(settings[key], node) if key in settings else node
    return settings


def _yaml_lines(section: Section) -> list[Line]:
    (value, place), *rest = section.lines
    rest = [Line(" " + line.text, line.place) for line in rest]
    if section.key == "name" and value[:1] not in "\"'|>[{&*" and value not in ("null", "~"):
        value, rest = quote(" ".join([value, *(line.text.strip() for line in rest)]).strip()), []
    lines = [Line(f"{quote(section.key)}: {value}", place), *rest]
    if section.key == "constants":
        lines = [with_commas_kept(line) for line in lines]
    is_verbatim = section.key in (*RULE_KEYS, "axiom", "ignore") or value[:1] in ("'", '"', "|", ">")
    return lines if is_verbatim else [mend(line) for line in lines]


def _refuse_repeats(key: str, sections: list[Section], settings: dict[str, Node]) -> None:
    """Loose rules and constants add up, and so do lines such as `rule: A -> B` in a row."""
    headed = [section for section in sections if not section.is_loose]
    is_row = all(re.match(r"[^#|>]", section.lines[0].text) for section in headed)
    if key in settings or not (key in RULE_KEYS and is_row):
        seen = {key: settings[key]} if key in settings else {}
        for section in headed:
            add_key(seen, key, Node(None, section.lines[0].place))


def _joined(first: Node, second: Node) -> Node:
    if isinstance(first.value, list) and isinstance(second.value, list):
        return Node(sorted(first.value + second.value, key=lambda rule: rule.place.line or 0), first.place)
    entries: dict[str, Node] = {}
    both = [*first.entries().items(), *second.entries().items()]
    for name, node in sorted(both, key=lambda entry: entry[1].place.line or 0):
        add_key(entries, name, node)
    return Node(entries, first.place)


def _with_strict_notation(settings: dict[str, Node]) -> tuple[dict[str, Node], Names]:
    """Also turns `names: stem leaf` into a list, and returns the names."""
    names: Names = ()
    if "names" in settings:
        value, place = settings["names"]
        if isinstance(value, str):
            value = [Node(name, place) for name in re.findall(r"[^\s,]+", value)]
        if isinstance(value, list):
            value = [Node(ascii_symbols(name) if isinstance(name, str) else name, at) for name, at in value]
            names = tuple(name for name, _ in value if isinstance(name, str) and name)
        if len(names) > _MOST_NAMES:
            raise InputError(place, f"there are {len(names):,} names; use at most {_MOST_NAMES}")
        settings = settings | {"names": Node(value, place)}
    strict = {key: notation_from_tree(key, settings[key], names) for key in NOTATION_KEYS if key in settings}
    return settings | strict, names
