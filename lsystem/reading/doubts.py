"""Warnings for text that has one reading here, but that its writer may have meant otherwise."""

import re
from collections.abc import Iterator

from ..errors import InputWarning
from ..settings.spelling import shown
from .contents import declared_symbols
from .keys import RULE_KEYS
from .pasted import PastedText
from .rules import has_arrow
from .symbols import ascii_operators, mask
from .tree import Line, Node

_COMMENT = re.compile(r"(?<=\S) +(?://|;) *(?=[A-Z])")
_MENTIONS = {
    "angle": r"(?i)angle\W{1,3}(?:(?:of|is) )?[0-9]|[0-9] ?(?:°|deg)",
    "iterations": r"(?i)(?:iteration|generation)s\W{1,3}[0-9]|[0-9] (?:iteration|generation)s",
}


def doubts(lines: list[Line], root: Node, *, is_plain: bool) -> tuple[InputWarning, ...]:
    """`root` is what was read from these lines."""
    settings = root.entries()
    words = [settings["axiom"]] if "axiom" in settings else []
    for key in settings.keys() & RULE_KEYS:
        words += rules if isinstance(rules := settings[key].value, list) else []
    lines = [Line(re.split("(?:^| )#", text[:2000])[0].strip(), place) for text, place in lines]
    notation = " ".join(str(word.value) for word in words)
    found = list(_modules_in_comments(lines, notation, declared_symbols(settings)))
    if is_plain:
        found += [*_settings_in_titles(lines, settings), *_fractint_angle(lines, settings)]
        if notation.count("[") == notation.count("\\[") == notation.count("\\]") > 0:
            place = next(word.place for word in words if "[" in str(word.value))
            text = "each \\ before a bracket is read as a roll; remove them if they are Markdown's escapes"
            found.append(InputWarning(place, text))
    return tuple(found)


def _modules_in_comments(lines: list[Line], notation: str, names: tuple[str, ...]) -> Iterator[InputWarning]:
    """As in `A -> F Leaf // Leaf`, if nothing declares Leaf."""
    known, kept = {*names, *re.findall(r"[A-Z][a-z]+", notation)}, notation.replace(" ", "")
    for text, place in lines:
        if (mark := _COMMENT.search(text)) and (has_arrow(text) or re.match(r"(?i)axiom|\W*\w ?[:=]", text)):
            comment = text[mark.start() :].strip()
            words = re.findall(r"[^\W\d]+", mask(comment))
            looks_like_modules = all(word[0].isupper() for word in words) and known.intersection(words)
            if looks_like_modules and ascii_operators(comment).replace(" ", "") not in kept:
                advice = "if these are modules, list them under names, and if not, start it with #"
                yield InputWarning(place, f"{shown(comment)} is read as a comment; {advice}")


def _settings_in_titles(lines: list[Line], settings: dict[str, Node]) -> Iterator[InputWarning]:
    text, place = next((line for line in lines if line.text), lines[0])
    for key, pattern in _MENTIONS.items():
        if (
            key not in settings
            and re.search(pattern, text)
            and PastedText(lines, is_plain=True).is_title(text)
        ):
            yield InputWarning(
                place, f"this line is read as a title; to set the {key}, add a line {key}: ..."
            )


def _fractint_angle(lines: list[Line], settings: dict[str, Node]) -> Iterator[InputWarning]:
    """Pages list Fractint's entries without their braces, and few plants turn by so little."""
    if "angle" in settings and re.fullmatch("[3-8]", count := str(settings["angle"].value)):
        has_equals = any(re.match(r"(?i)\W*(?:rules? ?\d*: *)?\w ?= ?\D", line.text) for line in lines)
        if has_equals and not any(has_arrow(line.text) for line in lines):
            advice = (
                f"in Fractint it means {360 / int(count):.4g}, so add --dialect fractint if it is from there"
            )
            yield InputWarning(settings["angle"].place, f"this angle is read as {count} degrees; {advice}")
