"""Values, and whole species, as YAML text."""

import re
from typing import Any

from lsystem.reading.keys import RULE_KEYS
from lsystem.reading.mending import quote

_BARE_VALUE = re.compile(r"(?!(?i:null)$)-?\w[\w./+-]*")
_BARE_WORD = re.compile(r"\w(?!.*(?:: | #))(?:.*[^\s:])?")
_COMMENT = re.compile(
    r"(?m)(?:^|(?<=\s))(?:#(?!define|ignore|[0-9a-fA-F]{3,8}\b)|(?://|;)(?= [A-Za-z][a-z]+ ))(.*)"
    r"|/\*((?s:.*?))\*/"
)


def spelled(value: Any) -> str:
    """On one line."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{spelled(key)}: {spelled(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(spelled, value)) + "]"
    if isinstance(value, str):
        return value if _BARE_VALUE.fullmatch(value) else quote(value)
    return "null" if value is None else f"{value:.10g}"


def spelled_word(word: str) -> str:
    """Notation, in quotes only where another YAML reader would need them."""
    return word if _BARE_WORD.fullmatch(word) else quote(word)


def indented(text: str, spaces: int = 2) -> str:
    """Each line on a line of its own below what came before."""
    return "".join("\n" + (" " * spaces + line if line.strip() else "") for line in text.splitlines())


def entry(key: str, value: Any, *, top: bool) -> str:
    """`key: value`. At the top of a file, rules and named things get a line each."""
    if top and key in RULE_KEYS and isinstance(value, list):
        return f"{key}: |" + indented("\n".join(value))
    if top and key in ("axiom", "ignore") and isinstance(value, str):
        return f"{key}: {spelled_word(value)}"
    if top and key in ("constants", "organs", "steps") and isinstance(value, dict) and value:
        return f"{key}:" + indented("\n".join(entry(name, item, top=False) for name, item in value.items()))
    return f"{spelled(key)}: {spelled(value)}"


def comments(text: str) -> list[str]:
    """The comments in some text, as lines of YAML."""
    found = (match[1] or match[2] or "" for match in _COMMENT.finditer(text))
    return [f"# {line.strip()}" for comment in found for line in comment.splitlines() if line.strip()]


def species_text(data: dict[str, Any], old_text: str = "") -> str:
    """A whole file, under the comments of the text that it replaces."""
    return "\n".join([*comments(old_text), *(entry(key, data[key], top=True) for key in data)]) + "\n"
