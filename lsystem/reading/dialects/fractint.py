"""Fractint's .l files: many named entries, each a flat curve whose commands take their numbers bare."""

import re
from difflib import get_close_matches
from typing import NamedTuple

from ...errors import InputError, Place
from ...settings.spelling import shown
from ..symbols import has_prose
from ..tree import Line
from .translation import Module, Program, Rule, Translation

PROGRAM = Program(
    "Fractint",
    defaults={"iterations": 2},
    commands={
        "D": "second_draw",
        "M": "second_move",
        "\\": "second_left",
        "/": "second_right",
        "!": "mirror",
    },
    looks="(?!)",
)
OWN_WORDS = ("angle", "axiom", "rules")

_OPENING = re.compile(r"([^\s(\[{:=]*+)(?:\([^(){]*+\)|[^{:=])*+\{(.*)")
_STARTS_STATEMENT = re.compile(r"(?i)(?:angle|axiom) |\{=")
_STATEMENT = re.compile(r"(ANGLE|AXIOM)\b[ =:]*(.*)|(\S)(?: *(?:=|-{1,2}>)| +|$)(.*)")
_TOKEN = re.compile(r"([@\\/C<>])(QI|IQ|Q|I|)([0-9]*\.?[0-9]*)[0-9.]*|.")
_RESERVED = "+-/\\@|!C<>[]"
_SPARE_SYMBOLS = "abcdeghijklmnopqrstuvwxyz"  # Fractint has capitals only, and f is our move.


class Entry(NamedTuple):
    name: str
    place: Place
    lines: list[Line]

    def has(self, word: str) -> bool:
        return any(re.match(rf"(?i){word}\b *(?![ :])", line.text) for line in self.lines)


def entries(lines: list[Line]) -> list[Entry]:
    """Text between the entries is skipped, as Fractint skips it."""
    found: list[Entry] = []
    is_inside = False
    for text, place in lines:
        text = text.partition(";")[0].strip()
        if (opening := _OPENING.fullmatch(text)) and not (is_inside and _STARTS_STATEMENT.match(text)):
            found.append(Entry(opening[1], place, []))
            text, is_inside = opening[2].strip(), True
        if is_inside and text.removesuffix("}"):
            found[-1].lines.append(Line(text.removesuffix("}").strip(), place))
        is_inside = is_inside and not text.endswith("}")
    return [entry for entry in found if entry.name.lower() not in ("", "comment")]


def recognizes(lines: list[Line]) -> bool:
    return any(entry.has("angle") and entry.has("axiom") for entry in entries(lines))


def chosen(lines: list[Line], name: Line | None) -> Entry:
    """The entry of that name, or else the first. Text without braces is one entry."""
    found = {entry.name.lower(): entry for entry in reversed(entries(lines))}
    if not name:
        bare = [Line(text, line.place) for line in lines if (text := line.text.partition(";")[0].strip())]
        return next(iter(entries(lines)), Entry("", lines[0].place, bare))
    if name.text.lower() not in found:
        close = get_close_matches(name.text.lower()[:40], found, n=1)
        advice = f"did you mean {found[close[0]].name}?" if close else "`lindenwood list FILE` names them"
        raise InputError(name.place, f"{lines[0].place.file} has no entry {shown(name.text)}; {advice}")
    return found[name.text.lower()]


def translate(lines: list[Line], into: Translation) -> None:
    """`lines` are those of one entry."""
    words: dict[str, Line] = {}
    for text, place in lines:
        statement = _STATEMENT.fullmatch(text.upper())
        if text.lower() in ("production:", "rules:"):
            continue
        if not statement or has_prose(re.sub(r"^.\w*[ =:>-]*\S*", "", text), ()):
            raise InputError(place, "this is not a line of a Fractint entry; write Angle 6, Axiom F or F=FF")
        key, word = statement[1] or statement[3], (statement[2] or statement[4] or "").replace(" ", "")
        if key in _RESERVED:
            raise InputError(place, f"Fractint allows no rule for {key}; use another symbol")
        earlier = words.get(key) if len(key) == 1 else None  # The rules for one symbol are joined.
        words[key] = Line(earlier.text + word, earlier.place) if earlier else Line(word, place)
    for key in ("ANGLE", "AXIOM"):
        if key not in words:
            raise InputError(into.top, f"this Fractint entry has no {key.title()} line; add one")
    directions = _directions(words.pop("ANGLE"), into)
    odd = [symbol for symbol in words if not re.fullmatch("[A-Z0-9]+", symbol)]
    symbols = {"G": "f"} | dict(zip(odd, _SPARE_SYMBOLS, strict=False))
    if len(odd) > len(_SPARE_SYMBOLS):
        raise InputError(into.top, "too many signs have rules here; use letters and digits for some")
    for key, word in words.items():
        modules = _modules(word, symbols, directions, into)
        if key == "AXIOM":
            into.axiom = Rule(word.place, [], modules)
        else:
            into.rules["rules"].append(Rule(word.place, [Module(symbols.get(key, key))], modules))


def _directions(angle: Line, into: Translation) -> int:
    digits = re.fullmatch(r"([0-9]{1,4})(?:\.0*|\{)?", angle.text)
    if not digits or not 3 <= int(digits[1]) <= 50:
        raise InputError(
            angle.place, "Fractint's Angle counts directions, from 3 to 50; for turns of 60 degrees write 6"
        )
    into.set("angle", 360 / int(digits[1]), angle.place)
    return int(digits[1])


def _modules(word: Line, symbols: dict[str, str], directions: int, into: Translation) -> list[Module]:
    modules: list[Module] = []
    depth = 0
    for token in _TOKEN.finditer(word.text):
        command, symbol = token[1], token[0]
        depth += (symbol == "[") - (symbol == "]")
        if depth < 0:  # A stray ] ends the word.
            return modules
        if command in ("C", "<", ">"):
            into.skip("colors", word.place)
        elif command:
            modules.append(Module('"' if command == "@" else command, (_amount(token[2], token[3]),)))
        elif symbol == "|" and directions % 2:
            modules.append(Module("|", (f"-360*{directions // 2}/{directions}",)))
        elif symbol in symbols or re.fullmatch(r"[][A-Z0-9+|!-]", symbol):
            modules.append(Module(symbols.get(symbol, symbol)))
    if depth:
        raise InputError(word.place, "a [ is never closed, which Fractint leaves undefined; add its ]")
    return modules


def _amount(marks: str, digits: str) -> str:
    """Q takes the root and I the inverse. A missing number is 0."""
    if not digits.strip("0."):
        return "0"
    amount = f"sqrt({digits})" if "Q" in marks else digits
    return f"1/{amount}" if "I" in marks else amount
