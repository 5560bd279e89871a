"""Finds which program a text was written for, and hands it to that translator or to our own reader."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError, InputWarning, Place
from ...settings.species import SpeciesSettings
from ...settings.spelling import shown
from ..contents import declared_symbols, is_plain_text, is_yaml_file, read_contents
from ..decoding import numbered_lines
from ..doubts import doubts
from ..keys import RULE_KEYS, WORD_KEYS, fields
from ..markup import without_markup
from ..messages import suggestion
from ..overrides import merged
from ..symbols import Names, ascii_operators
from ..tree import Line, Node
from . import cpfg, former, fractint, houdini, lpy
from .translation import Translation

OURS = "lindenwood"
CHOSEN_KEYS = ("dialect", "entry")
_TRANSLATORS = {"fractint": fractint, "cpfg": cpfg, "lpy": lpy, "houdini": houdini}
_HEADINGS = {"rules": "production:", "decomposition": "decomposition:", "draw": "homomorphism:"}


class Choices(NamedTuple):
    """What the overrides say that has to be known before the text is read."""

    dialect: Line | None = None
    entry: Line | None = None
    symbols: Names = ()
    """Those that they make an organ or a step."""


class Reading(NamedTuple):
    root: Node
    dialect: str = OURS
    entry: str | None = None
    defaults: tuple[tuple[str, Node], ...] = ()
    """The settings that come from the dialect, and not from the file."""
    warnings: tuple[InputWarning, ...] = ()


def entry_names(text: str, file: str) -> list[str]:
    """Those of a Fractint file; none for any other."""
    lines = numbered_lines(_before_end_mark(text), file)
    return [entry.name for entry in fractint.entries(lines)] if fractint.recognizes(lines) else []


def read(text: str, file: str, folder: Path, choices: Choices) -> Reading:
    has_entries = "\x1a" in text and entry_names(text, file)
    lines = numbered_lines(_before_end_mark(text) if has_entries else text, file)
    lines = without_markup(lines) if is_plain_text(lines) else lines
    named, entry = _take_choice(lines, "dialect"), _take_choice(lines, "entry")
    named, entry = choices.dialect or named, choices.entry or entry
    dialect = _known(named) if named else OURS if is_yaml_file(file) else _detect(lines)
    if entry and dialect != "fractint":
        raise InputError(
            entry.place, f"only a Fractint file has entries, and this is read as {dialect}; remove it"
        )
    if dialect == OURS:
        root = read_contents(former.as_plain_text(lines), choices.symbols)
        reading = Reading(root, warnings=() if named else doubts(lines, root, is_plain=is_plain_text(lines)))
    else:
        try:
            reading = _translated(dialect, lines, folder, entry, choices.symbols)
        except (RecursionError, MemoryError):
            raise InputError(lines[0].place, "an expression is too long to translate; shorten it") from None
    for key in reading.root.entries().keys() & CHOSEN_KEYS:
        raise InputError(reading.root.entries()[key].place, f"write {key}: NAME on a line of its own")
    return reading


def _before_end_mark(text: str) -> str:
    """Byte 26 ends a file of DOS."""
    return text.partition("\x1a")[0]


def _take_choice(lines: list[Line], key: str) -> Line | None:
    """The value of `dialect` or `entry`, which is taken out of the lines."""
    value = r"""["']?([^\s"',;}]+)["']? *(?:,|#.*|$|(?=\}))"""
    pattern = rf"""(?i)(?:^[-* ]*|(?<=[{{,]) *)["']?{key}["']? *[:=] *{value}"""
    chosen = None
    for index, (text, place) in enumerate(lines):
        is_nested = text.startswith(" ") and not text.lstrip().startswith('"') and key == "entry"
        if not is_nested and (found := re.search(pattern, text)):
            if chosen:
                raise InputError(
                    place, f"{key} is given twice, first on line {chosen.place.line}; keep one of them"
                )
            chosen, lines[index] = Line(found[1], place), Line(text.replace(found[0], "", 1).rstrip(), place)
    return chosen


def _known(name: Line) -> str:
    dialect = re.sub(r"[-_ ]", "", name.text.lower())
    if dialect not in (*_TRANSLATORS, OURS):
        advice = suggestion(dialect, [*_TRANSLATORS, OURS])
        raise InputError(name.place, f"there is no dialect {shown(name.text)}; {advice}")
    return dialect


def _detect(lines: list[Line]) -> str:
    """Programs that we do not translate are refused here, by name."""
    for text, place in lines:
        if re.match(r" *# *include.*lpfgall\.h", text):
            raise InputError(
                place, "this file is for lpfg and is C++, which Lindenwood does not run; rewrite its rules"
            )
    for dialect, translator in _TRANSLATORS.items():
        if translator.recognizes(lines):
            return dialect
    # Lparser's files open with three lines of one number each; later ones have `recursion 5`.
    bare = (Line(re.sub(r"(?:#|/\*).*", "", line.text).strip(), line.place) for line in lines)
    filled = [line for line in bare if line.text]
    text = "\n".join(line.text for line in filled)
    is_later_form = re.search(r"(?m)^recursion +[0-9]+$", text) and re.search(
        r"(?m)^(?:rule|thickness) ", text
    )
    if is_later_form or re.match(r"(?:-?[0-9.]+\n){3}", text):
        raise InputError(
            filled[0].place,
            "this file is for Lparser, whose commands are not translated; "
            "write it with axiom:, angle: and rules in our symbols",
        )
    return OURS


def _translated(dialect: str, lines: list[Line], folder: Path, entry: Line | None, symbols: Names) -> Reading:
    translator, top, name = _TRANSLATORS[dialect], lines[0].place, None
    # In its layout, if not in its symbols:
    is_ours = not is_plain_text(lines) or lines[0].text.startswith("{")
    if dialect == "houdini":
        lines, node_fields = houdini.take_fields(lines)
        own = read_contents(lines if is_ours else list(map(houdini.guarded, lines)), symbols).entries()
    elif is_ours:
        own = read_contents(lines, symbols).entries()
    else:
        lines, own = _own_settings(lines, translator.OWN_WORDS)
    notation = {key: own.pop(key) for key in (*WORD_KEYS[:3], *RULE_KEYS) if key in own}
    if dialect == "fractint" and not is_ours:
        name, top, lines = fractint.chosen(lines, entry)
    elif is_ours:
        lines = list(_restated(notation, own, dialect))

    into = Translation(translator.PROGRAM, top, folder, own, (*declared_symbols(own), *symbols))
    if dialect == "houdini":
        houdini.translate(node_fields, notation, into)
    else:
        translator.translate([Line(ascii_operators(text), place) for text, place in lines], into)
    settings, warnings = into.finished()
    if "names" in own and "names" in settings:
        own["names"] = Node.of(own["names"].plain() + settings["names"].plain(), own["names"].place)
    settings = merged(Node(settings, top), Node(own, top)).entries()
    defaults = {key: node for key, node in into.defaults.items() if key not in settings}
    return Reading(Node(settings | defaults, top), dialect, name or None, tuple(defaults.items()), warnings)


def _own_settings(lines: list[Line], own_words: tuple[str, ...]) -> tuple[list[Line], dict[str, Node]]:
    """Parts another program's text from lines of ours in it, such as `like: oak`."""
    theirs, ours = [], []
    is_ours = False
    for line in lines:
        if line.text and not line.indent:
            key = re.match(r"([a-z_]+):(?!.*(?:-->|produce))", line.text)
            is_ours = key is not None and key[1] in fields(SpeciesSettings).keys() - {*own_words, *RULE_KEYS}
        ours += [line] * is_ours
        theirs.append(Line("", line.place) if is_ours else line)
    return [line for line in theirs if line.text != "rules:"], read_contents(ours).entries() if ours else {}


def _restated(notation: dict[str, Node], own: dict[str, Node], dialect: str) -> Iterator[Line]:
    """The notation of a YAML file that names a dialect, laid out as that program lays it out."""
    if dialect == "fractint" and "angle" in own:
        yield Line(f"Angle {own['angle'].value}", own.pop("angle").place)
    for key, (value, place) in notation.items():
        yield Line(_HEADINGS[key] if key in RULE_KEYS else f"{key}: {value}", place)
        rules = value if isinstance(value, list) else []
        if (
            dialect == "cpfg"
            and key == "rules"
            and any(re.search("->.*:", str(rule.value)) for rule in rules)
        ):
            yield Line("seed: 0", Place(place.file))  # Weights are there to count.
        yield from (Line(str(text).replace(" ->", " -->", 1), at) for text, at in rules)
