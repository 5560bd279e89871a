"""Gives keys their proper names and spells out shorthands, guided by the settings' types."""

import re
from functools import cache, lru_cache
from typing import Any, get_args, get_origin

from ..errors import InputError
from ..settings.forest import ForestSettings
from ..settings.growth import Tropism
from ..settings.look import Organ, Step
from ..settings.species import SpeciesSettings
from ..settings.spelling import is_number, shown
from ..settings.values import MAIN_KEYS, Settings, plain_type
from .symbols import ascii_symbols
from .tree import Node, add_key

RULE_KEYS = ("rules", "decomposition", "draw")
WORD_KEYS = ("axiom", "ignore", "consider", "corners")
NOTATION_KEYS = (*RULE_KEYS, *WORD_KEYS, "constants")


class AnyFile:
    """Stands for the top level of a file that may be a species or a forest."""


_SYNONYMS = {
    "axiom": "start premise initiator omega ω startsymbol initialstring startstring startingstring axioms",
    "rules": "rule production productions productionrule productionrules",
    "draw": "interpretation homomorphism",
    "iterations": "iteration generations derivationlength order n depth recursiondepth numberofiterations",
    "angle": "delta δ θ ø turnangle turningangle rotation rotationangle branchangle branchingangle "
    "angleincrement",
    "length": "step stepsize steplength",
    "width": "thickness",
    "ignore": "contextignore",
    "name": "title",
    "color": "colour",
    "colors": "colours",
    "center": "centre",
}


def squashed(key: str) -> str:
    return re.sub(r"[\s_-]", "", key).lower()


@cache
def fields(kind: Any) -> dict[str, Any]:
    """The keys of a group of settings, with their types; none for any other type."""
    if kind is AnyFile:
        return fields(ForestSettings) | fields(SpeciesSettings)
    if isinstance(kind, type) and not get_origin(kind) and issubclass(kind, Settings):
        return {name: plain_type(field.annotation) for name, field in kind.model_fields.items()}
    return {}


@cache
def _spellings(kind: Any) -> dict[str, str]:
    return {
        spelling: name
        for name in fields(kind)
        for spelling in (squashed(name), *_SYNONYMS.get(name, "").split())
    }


def proper_key(kind: Any, key: str) -> str:
    """The name of the setting that `key` spells, or else `key` itself."""
    return _spellings(kind).get(squashed(key), key)


@lru_cache(maxsize=512)
def child_type(kind: Any, key: str | int) -> Any:
    if get_origin(kind) in (dict, list):
        return plain_type(get_args(kind)[-1])
    return fields(kind).get(str(key))


def normalize(node: Node, kind: Any) -> Node:
    """`node`, which should be of type `kind`, with proper keys and no shorthands."""
    value, place = _spelled_out(node, kind), node.place
    if isinstance(value, list) and get_origin(kind) is list:
        return Node([normalize(item, child_type(kind, 0)) for item in value], place)
    if isinstance(value, dict) and (fields(kind) or get_origin(kind) is dict):
        mapping: dict[str, Node] = {}
        for spelling, child in value.items():
            key = entry_key(kind, spelling)
            add_key(mapping, key, normalize(child, child_type(kind, key)))
        return Node(mapping, place)
    return Node(value, place)


def entry_key(kind: Any, key: str) -> str:
    """The proper key of a setting, or the plain spelling of a symbol that has settings."""
    if fields(kind):
        return proper_key(kind, key)
    return re.sub(r"^~(?=.)", "", ascii_symbols(key)) if child_type(kind, key) in (Organ, Step) else key


def main_key(kind: Any) -> str | None:
    """The key of a group that a lone value stands for."""
    return MAIN_KEYS.get(getattr(kind, "__name__", ""))


def _spelled_out(node: Node, kind: Any) -> str | list[Node] | dict[str, Node] | None:
    value, place = node
    if kind is Tropism and (isinstance(value, list) and len(value) == 3):
        raise InputError(
            place, "tropism needs a strength too; write tropism: {direction: [x, y, z], strength: 0.2}"
        )
    main = main_key(kind)
    if main and (isinstance(value, str) or (kind is Tropism and isinstance(value, list))):
        is_off = child_type(kind, main) is float and str(value).lower() == "none"
        return None if is_off else {main: node}
    if get_origin(kind) is list and not isinstance(value, list):
        return [] if value is None else [node]
    if get_origin(kind) is dict:
        return _entries(node, child_type(kind, ""))
    return value


def _entries(node: Node, kind: Any) -> dict[str, Node]:
    """A mapping, from one name or from a list of names and mappings too."""
    entries: dict[str, Node] = {}
    if isinstance(node.value, str) and is_number(node.value):
        advice = "write iterations: N for steps of rewriting" if kind is Step else "write name: value"
        raise InputError(node.place, f"{shown(node.value)} is a number, where names belong; {advice}")
    for value, place in node.value if isinstance(node.value, list) else [node]:
        if isinstance(value, list):
            raise InputError(place, "a list cannot stand here; write name: value")
        names = re.split(", *| +" if kind is Step else ", *", value) if isinstance(value, str) else []
        pairs = value.items() if isinstance(value, dict) else [(name, Node(None, place)) for name in names]
        for name, entry in pairs:
            if entry.value is None:
                entry = Node("1" if kind is float else {} if fields(kind) else None, entry.place)
            add_key(entries, name, entry)
    return entries
