"""Applies `--set key=value` to a tree of settings."""

from collections.abc import Iterable
from typing import Any, get_origin

from ..errors import InputError, Place
from ..settings.look import Organ, Step
from ..settings.values import Settings
from .contents import declared_symbols, read_setting
from .decoding import numbered_lines
from .keys import (
    NOTATION_KEYS,
    RULE_KEYS,
    AnyFile,
    child_type,
    entry_key,
    fields,
    main_key,
    normalize,
    proper_key,
)
from .mending import mend, quote
from .tree import Line, Node, parse_yaml

_RIVALS = {"sprite": "model", "model": "sprite"}


def top_key(override: str) -> str:
    return proper_key(AnyFile, override.partition("=")[0].partition(".")[0])


def overridden(root: Node, override: str) -> Node:
    path, equals, text = (part.strip() for part in override.partition("="))
    place = Place(f"--set {path}")
    keys = path.split(".")
    if not equals or "" in keys[:1] + keys[-1:] or len(keys) > 16:
        raise InputError(place, "this is not key=value; write it as in --set angle=30")
    settings = root.entries()
    names, top = declared_symbols(settings), top_key(override)
    if len(keys) == 1 and top in (*NOTATION_KEYS, "names", "name"):
        return Node(settings | {top: read_setting(top, text, place, names)}, root.place)
    if len(keys) == 2 and top == "constants":
        constants = read_setting(top, f"{keys[1]} = {text}", place, names).entries()
        earlier = settings.get(top, Node({}, place))
        return Node(settings | {top: Node(earlier.entries() | constants, earlier.place)}, root.place)
    if len(keys) == 2 and top in RULE_KEYS:
        rules = read_setting(top, text, place, names).value
        if not isinstance(rules, list) or len(rules) != 1:
            raise InputError(place, f"this is not one rule; write it as in --set '{top}.0=A -> B'")
        return _replaced(root, AnyFile, keys, rules[0])
    return _replaced(root, AnyFile, keys, _value(text, place))


def _value(text: str, place: Place) -> Node:
    text = " ".join(line.text for line in numbered_lines(text, place.file))
    # The shell has marked where the value ends, so a # in it starts no comment.
    text = text if text[:1] in "[{'\"" or text in ("null", "~") else quote(text)
    return parse_yaml([mend(Line(f"value: {text}", place))]).entries()["value"]


def _replaced(node: Node, kind: Any, keys: list[str], new: Node) -> Node:
    if not keys:
        return normalize(new, kind)
    key, rest = keys[0], keys[1:]
    if isinstance(node.value, list) or get_origin(kind) is list:
        items = list(node.value) if isinstance(node.value, list) else []
        if not (key.isascii() and key.isdigit() and len(key) < 9 and int(key) <= len(items)):
            raise InputError(new.place, f"the list has no item {key}; use a number from 0 to {len(items)}")
        index = int(key)
        old = items[index] if index < len(items) else Node(None, new.place)
        items[index : index + 1] = [_replaced(old, child_type(kind, index), rest, new)]
        return Node(items, node.place)
    if get_origin(kind) is dict and child_type(kind, key) not in (Organ, Step):
        key, rest = _entry_and_part(keys, child_type(kind, key), new)
    elif kind is not None and not fields(kind) and get_origin(kind) is not dict:
        raise InputError(new.place, f"this setting has no part {key}; set it as a whole")
    key = entry_key(kind, key)
    mapping = dict(node.entries())
    if kind is Organ and key in _RIVALS and new.value:
        mapping.pop(_RIVALS[key], None)
    mapping[key] = _replaced(mapping.get(key, Node(None, new.place)), child_type(kind, key), rest, new)
    return Node(mapping, node.place)


def _entry_and_part(keys: list[str], kind: Any, new: Node) -> tuple[str, list[str]]:
    """A species' path has dots of its own: `my/fir.yaml.slope` is the entry `my/fir.yaml` and its slope."""
    if len(keys) > 1 and proper_key(kind, keys[-1]) in fields(kind):
        return ".".join(keys[:-1]), keys[-1:]
    main = main_key(kind)
    return ".".join(keys), [main] if main and isinstance(new.value, str) else []


def merged(under: Node, over: Node, kind: Any = AnyFile) -> Node:
    """Mappings merge key by key; anything else in `over` replaces what is under it."""
    if not (isinstance(under.value, dict) and isinstance(over.value, dict)):
        return over
    mapping = dict(under.value)
    for key, node in over.value.items():
        if kind is Organ and key in _RIVALS and node.value and _RIVALS[key] not in over.value:
            mapping.pop(_RIVALS[key], None)
        mapping[key] = merged(mapping[key], node, child_type(kind, key)) if key in mapping else node
    return Node(mapping, under.place if under.place.line else over.place)


def split_overrides(overrides: Iterable[str], model: type[Settings]) -> tuple[list[str], list[str]]:
    """Those whose key belongs to `model`, and the rest."""
    own: list[str] = []
    rest: list[str] = []
    for override in overrides:
        key = top_key(override)
        (own if key in model.model_fields and key not in ("name", "format") else rest).append(override)
    return own, rest
