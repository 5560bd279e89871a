"""Words for what pydantic finds wrong."""

from difflib import get_close_matches
from typing import Any, get_args

from ..settings.forest import ForestSettings
from ..settings.species import SpeciesSettings
from ..settings.spelling import shown
from .keys import child_type, fields

_BOUNDS = {
    "greater_than": "more than {gt:g}",
    "greater_than_equal": "{ge:g} or more",
    "less_than_equal": "{le:g} or less",
}
_EXAMPLES = {"axiom": "axiom: F", "species": "species: {oak: 1}", "model": "model: pot"}


def urgency(error: Any) -> int:
    """A newer format explains unknown keys, and a misspelled key explains a missing one."""
    return 0 if error["loc"] == ("format",) else 2 if error["type"] == "missing" else 1


def describe(error: Any, model: Any) -> str:
    """`what is wrong; what to do`, for one of a ValidationError's errors."""
    keys, cause, value = error["loc"], error["type"], error["input"]
    path = ".".join(map(str, keys))
    parent = model
    for key in keys[:-1]:
        parent = child_type(parent, key)
    kind = child_type(parent, keys[-1]) if keys else model
    if cause == "extra_forbidden":
        return f"there is no setting {shown(path)}; {_key_advice(str(keys[-1]), parent)}"
    if cause == "missing":
        return f"{path} is missing; add a line such as {_EXAMPLES.get(keys[-1], f'{keys[-1]}: ...')}"
    if value is None:
        return f"{path} has no value; give it one, or remove it"
    if cause == "value_error":
        return f"{path}: {error['ctx']['error']}"
    if cause in _BOUNDS:
        return f"{path}: {shown(value)} is out of range; use {_BOUNDS[cause].format(**error['ctx'])}"
    if cause == "literal_error":
        return f"{path} cannot be {shown(value)}; {suggestion(str(value), list(map(str, get_args(kind))))}"
    if cause == "too_short":
        return f"{path} is empty; give it at least one entry"
    if fields(kind):
        first = next(iter(fields(kind)))
        return (
            f"{path} cannot be {shown(value)}; write {{{first}: ...}}, with any of: {', '.join(fields(kind))}"
        )
    advice = (
        "write plain text, in quotes if it has brackets or a colon"
        if cause == "string_type"
        else error["msg"].lower()
    )
    return f"{path} cannot be {shown(value)}; {advice}"


def suggestion(word: str, known: list[str]) -> str:
    close = get_close_matches(word[:40].lower(), known, n=1)
    return f"did you mean {close[0]}?" if close else f"use one of: {', '.join(known)}"


def _key_advice(key: str, parent: Any) -> str:
    if key.isdigit():
        return "if this follows a decimal comma, use a point"
    if "format" in fields(parent) or "wind" in fields(parent):
        for noun, model in (("species", SpeciesSettings), ("forest", ForestSettings)):
            if key in fields(model):
                return f"it belongs in a {noun} file" + ("; use --seed" if key == "seed" else "")
    groups = [name for name, kind in fields(parent).items() if key.lower() in fields(kind)]
    if groups:
        return f"did you mean to indent it under {' or '.join(groups)}?"
    return suggestion(key, list(fields(parent)))
