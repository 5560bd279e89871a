"""Our own files, as YAML, JSON or plain text, to one tree of settings in the strict notation."""

import re
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

from ..errors import InputError, Place
from .decoding import numbered_lines
from .keys import NOTATION_KEYS, RULE_KEYS, WORD_KEYS, AnyFile, normalize, proper_key
from .mending import mend, quote
from .notation import is_yaml, notation_from_lines, notation_from_tree, with_commas_kept
from .pasted import PastedText
from .sections import Section, yaml_sections
from .symbols import Names, ascii_symbols
from .tree import Line, Node, add_key, parse_yaml

_MOST_NAMES = 200
_C_COMMENT = re.compile(r"(?m)(?:^| )#(?!define|ignore).*|(/[*∗](?s:[^/]|/(?![*∗]))*?[*∗]/)")


def is_yaml_file(file: str) -> bool:
    return PurePath(file).suffix.lower() in (".yaml", ".yml", ".json")


def is_plain_text(lines: list[Line]) -> bool:
    text = "\n".join(line.text for line in lines)
    return (
        not is_yaml_file(lines[0].place.file)
        or not re.search(r"""(?im)(?:^|^\{(?:.*,)?)[ "']*(axiom|species|trees)["' ]*:""", text)
        or bool(re.search(r"(?im)^ *variables ?:", text))
    )


def read_contents(lines: list[Line], symbols: Names = ()) -> Node:
    """`symbols` are declared elsewhere, as by `--set organs.Leaf.sprite=leaf-oak`."""
    top = Place(lines[0].place.file, 1)
    text = "\n".join(line.text for line in lines)
    text = _C_COMMENT.sub(lambda match: "\n" * match[0].count("\n") if match[1] else match[0], text)
    text = re.sub(r"(?m)^ *```\w*$", "", text)  # Copied with its Markdown fence.
    lines = [Line(text, line.place) for text, line in zip(text.split("\n"), lines, strict=True)]
    if re.match(r"(?:\s++|(?:#|//|---).*+)*+\{", text):
        return normalize(Node(_from_tree(_parse_braces(lines), symbols), top), AnyFile)
    is_plain = is_plain_text(lines)
    if is_plain or (sections := yaml_sections(lines)) is None:
        pasted = PastedText(lines, is_plain=is_plain)
        return _from_sections(pasted.sections(), pasted.names, symbols, top)
    return _from_sections(sections, (), symbols, top)


def read_values(values: Mapping[str, Any], place: Place) -> Node:
    """Python data, as if a JSON file had held it."""
    return normalize(Node(_from_tree(Node.of(values, place), ()), place), AnyFile)


def read_setting(key: str, text: str, place: Place, symbols: Names) -> Node:
    """One top-level setting, from the text that would follow its key."""
    lines = [Line(line.text, place) for line in numbered_lines(text, place.file)]
    return Node(_from_sections([Section(key, -1, lines)], (), symbols, place).entries()[key].value, place)


def declared_symbols(settings: dict[str, Node]) -> Names:
    """Those under `names`, and those that are an organ, a step or a command."""
    listed = settings["names"].plain() if "names" in settings else []
    given: dict[str, Node] = {key: settings[key] for key in ("organs", "steps", "turtle") if key in settings}
    groups = normalize(Node(given, Place("")), AnyFile).entries().values()
    names = [
        *(listed if isinstance(listed, list) else []),
        *(key for group in groups for key in group.entries()),
    ]
    return tuple(name for name in names if isinstance(name, str) and name)


def _parse_braces(lines: list[Line]) -> Node:
    """JSON, or YAML in its flow style."""
    lines = [line for line in lines if not re.match(r" *// [A-Za-z]", line.text)]
    try:
        return parse_yaml(lines)
    except InputError:
        return parse_yaml([mend(line) for line in lines])


def _from_tree(root: Node, symbols: Names) -> dict[str, Node]:
    settings: dict[str, Node] = {}
    for key, node in root.entries().items():
        add_key(settings, proper_key(AnyFile, key), node)
    return _with_strict_notation(settings, symbols)[0]


def _from_sections(sections: list[Section], words: Names, symbols: Names, top: Place) -> Node:
    """`words` become the `names` if there are none."""
    ordinary = [Line("", top)]
    own: dict[str, list[Section]] = {}
    for section in sections:
        if section.key in NOTATION_KEYS and not is_yaml(section):
            own.setdefault(section.key, []).append(section)
        else:
            ordinary += _yaml_lines(section)
    settings = parse_yaml(ordinary).entries()
    if words and "names" not in settings:
        settings["names"] = Node.of(words, top)
    settings, names = _with_strict_notation(settings, symbols)
    for key, parts in own.items():
        _refuse_repeats(key, parts, settings)
        node = notation_from_lines(key, parts, names)
        settings[key] = _joined(settings[key], node) if key in settings else node
    return normalize(Node(settings, top), AnyFile)


def _yaml_lines(section: Section) -> list[Line]:
    (value, place), *rest = section.lines
    rest = [Line(" " + line.text, line.place) for line in rest]
    if section.key == "name" and value[:1] not in "\"'|>[{&*" and value not in ("null", "~"):
        value, rest = quote(" ".join([value, *(line.text.strip() for line in rest)]).strip()), []
    lines = [Line(f"{quote(section.key)}: {value}", place), *rest]
    if section.key == "constants":
        lines = [with_commas_kept(line) for line in lines]
    is_verbatim = section.key in (*RULE_KEYS, *WORD_KEYS) or value[:1] in ("'", '"', "|", ">")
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


def _with_strict_notation(settings: dict[str, Node], symbols: Names) -> tuple[dict[str, Node], Names]:
    """Also turns `names: stem leaf` into a list, and returns the names that respelling must leave alone."""
    if "names" in settings:
        value, place = settings["names"]
        value = Node.of(re.findall(r"[^\s,]+", value), place).value if isinstance(value, str) else value
        if isinstance(value, list):
            value = [Node(ascii_symbols(name) if isinstance(name, str) else name, at) for name, at in value]
            if len(value) > _MOST_NAMES:
                raise InputError(place, f"there are {len(value):,} names; use at most {_MOST_NAMES}")
        settings = settings | {"names": Node(value, place)}
    commands = settings["turtle"].entries() if "turtle" in settings else {}
    names = tuple(name for name in (*declared_symbols(settings), *symbols) if len(name) > 1)
    names += tuple(sign for sign in ",;#" if sign in (*commands, *symbols))
    strict = {key: notation_from_tree(key, settings[key], names) for key in NOTATION_KEYS if key in settings}
    return settings | strict, names
