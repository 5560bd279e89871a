"""Splits a YAML file at its top-level keys, so that notation can be kept from the YAML parser."""

import re
from dataclasses import dataclass

from ..settings.spelling import is_number
from .keys import NOTATION_KEYS, RULE_KEYS, WORD_KEYS, AnyFile, fields, proper_key
from .mending import is_open, mend, open_brackets
from .rules import LABEL, has_arrow
from .symbols import mask
from .tree import Line

KEY = re.compile(
    r"""(?:[-•*] )?["']?([^\W\d][\w -]{0,40}?)["']?"""
    r"(?: ?\([^\W\d]\)|(?<=gle) ?[(\[](?:(?:in )?deg(?:rees)?|°)[)\]])?"  # Axiom (ω), Angle (degrees)
    r" *([:=：](?![>=])|$) *"
)
DIRECTIVE = re.compile(r"#(define|ignore|include|consider)\b ?:? *")
_HEADING = re.compile(r"([a-z_]+):(?: +|$)((?:[\[{].*|[^:=]*)(?<![,;]))")


@dataclass
class Section:
    """A setting and its lines, of which the first holds what follows the key."""

    key: str
    indent: int
    lines: list[Line]
    is_loose: bool = False
    """These are rules or constants that stand under no heading."""
    is_open: bool = False
    """The value goes on in the lines below."""
    open_brackets: int = 0

    @classmethod
    def headed(cls, key: str, indent: int, first: Line) -> "Section":
        if key not in NOTATION_KEYS and not first.text.startswith(("'", '"')):
            start = f"{key if key.isidentifier() else 'key'}: "
            first = Line(mend(Line(start + first.text, first.place)).text[len(start) :].strip(), first.place)
        value = re.sub(r"(?:^| )#.*", "", first.text).strip()
        is_rule = key in RULE_KEYS and re.match(r". ?(?:[:=<>→]|-+>)", value)
        is_flow = value[:1] in ("[", "{") and key not in (*WORD_KEYS, "") and not is_rule
        return cls(key, indent, [first], False, is_open(value), open_brackets(value) if is_flow else 0)

    def take(self, line: Line, *, is_plain: bool) -> bool:
        """Adds the next line of the file, if it belongs here."""
        if self.is_loose or not self._continues(line, is_plain):
            return False
        self.lines.append(line)
        self.open_brackets += open_brackets(line.text.strip()) if self.open_brackets > 0 else 0
        return True

    def _continues(self, line: Line, is_plain: bool) -> bool:
        bare = line.text.strip()
        if not bare or (bare[0] == "#" and self.is_open):
            return True
        deeper = line.indent > self.indent
        is_below = deeper or bare.startswith("- ") or bare == "-"
        if self.open_brackets > 0:
            return deeper or not _names_setting(bare)
        if self.key in RULE_KEYS:
            may_be_setting = is_plain or is_number(bare.partition(":")[2])
            return is_below and not (may_be_setting and _names_setting(bare) and not LABEL.match(bare))
        if self.is_open:
            return is_below and not (is_plain and has_arrow(bare))
        # A long value, folded.
        starts_anew = re.search(r"[:=]|^[A-Za-z]{4,} [0-9]|^#", mask(bare)) or has_arrow(bare)
        return deeper and self.key in ("axiom", "name") and not starts_anew


def yaml_sections(lines: list[Line]) -> list[Section] | None:
    """None if some line is not laid out as YAML, and so has to be guessed at."""
    sections: list[Section] = []
    for line in lines:
        bare = line.text.strip()
        if DIRECTIVE.match(bare):
            return None
        if (sections and sections[-1].take(line, is_plain=False)) or bare[:1] in "#" or bare == "---":
            continue
        heading = _HEADING.fullmatch(line.text)
        if not heading or heading[1] not in fields(AnyFile):
            return None
        sections.append(Section.headed(heading[1], 0, Line(heading[2], line.place)))
    return sections


def _names_setting(text: str) -> bool:
    key = KEY.match(text)
    return bool(key and key[2] and len(key[1]) > 1 and proper_key(AnyFile, key[1]) in fields(AnyFile))
