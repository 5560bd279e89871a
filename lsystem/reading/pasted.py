"""Guesses what each line of a pasted grammar is: a title, a setting such as `angle = 30`, or a rule."""

import re
from collections import Counter
from difflib import get_close_matches
from functools import cached_property

from ..errors import InputError
from ..settings.spelling import is_number
from .keys import NOTATION_KEYS, RULE_KEYS, WORD_KEYS, AnyFile, fields, proper_key
from .rules import LABEL, has_arrow, separator
from .sections import DIRECTIVE, KEY, Section
from .symbols import ascii_expression, ascii_operators, has_prose, is_remark, mask
from .tree import Line

_DECORATION = re.compile(r"(?i)(?:---+|\.\.\.|===+|%YAML.*|endlsystem|lsystem ?: ?[0-9]+)(?: +#.*)?")
_WORDS_AND_NUMBER = re.compile(r"(?:[-•*] )?([^\W\d][^\d:=]{1,30}?)() +(?=[-−]?\.?[0-9])")
_BARE_KEY = re.compile(
    r"(?i)(axiom(?= *(?:->|→)))() *(?:->|→) *|(\w+ (?:string|symbol)|[^\W\d]{2,}|[nδω])() +(?=\S)"
)
_ALPHABET = re.compile(r"(?i)variables?|alphabet|symbols|terminals")
_SYMBOLS = re.compile(r"[A-Z]{2,3}|[A-Za-z](?:_\w|[lr₀-ₜᵢ-ᵥ])")
_NAMED_PREDECESSOR = re.compile(
    r"(?m)(?:^|[0-9] ?:) *+([A-Za-z][a-z]{2,}+) ?(?:\([^()\n]{0,80}\))? *+(?::[^:\n]{0,80})?(?:-{1,3}>|→)"
)
_WHOLE_RULE = re.compile(r"(?:.*(?:->|→)|[^:=]*=)[^:=]*[^\s:=]")
_NUMBER_KEYS = ("angle", "iterations", "length", "width", "scale")
_DRAWING_KEYS = (*_NUMBER_KEYS, "length_coefficient", "width_coefficient", "pipe", "lift", "tropism")


class PastedText:
    """A line's meaning may depend on the rest of the text: `a = 45` is a constant if a rule uses a."""

    def __init__(self, lines: list[Line], *, is_plain: bool) -> None:
        """Text that is not plain is YAML but for some lines, and has no bare axiom and no legend."""
        self._lines, self._is_plain = lines, is_plain
        self._text = "\n".join(line.text for line in lines)
        self._has_axiom = bool(re.search(r"(?im)^[-* ]*(axiom|start|premise|initia|omega|ω)", self._text))
        words = dict.fromkeys(_NAMED_PREDECESSOR.findall(self._text) if is_plain else [])
        self.names = tuple(word for word in words if proper_key(AnyFile, word) not in NOTATION_KEYS)
        """Plain text declares nothing, so a word with a rule of its own is taken as a name."""

    def sections(self) -> list[Section]:
        sections: list[Section] = []
        last: Section | None = None
        for line in self._lines:
            if directive := DIRECTIVE.match(bare := line.text.strip()):
                in_rules = last is not None and last.key in RULE_KEYS and line.indent > last.indent
                rest = Line(bare[directive.end() :], line.place)
                sections += self._directive(directive[1], rest, is_meant=self._is_plain or in_rules)
            elif not (last and last.take(line, is_plain=self._is_plain)):
                for piece in _pieces(line, self._is_plain, self._word_counts):
                    if section := self._sort(piece, last, sections):
                        sections.append(last := section)
        return [section for section in sections if section.key]

    def _sort(self, line: Line, last: Section | None, above: list[Section]) -> Section | None:
        """The section that a line starts, if it starts one."""
        bare = line.text.strip()
        loose = last.lines if last and last.is_loose and last.key in RULE_KEYS else None
        if bare[:1] in "#" or _DECORATION.fullmatch(bare) or (not last and self.is_title(bare)):
            return None
        if not is_remark(bare, ()):  # One among rules is judged again when the names are known.
            if setting := self._setting(line):
                return setting
            if self._is_bare_axiom(bare, above):
                return Section("axiom", line.indent, [line])
            if loose is None:
                return Section(_loose_key(last, line), line.indent, [line], is_loose=True)
        (loose or []).append(line)
        return None

    def _is_bare_axiom(self, text: str, above: list[Section]) -> bool:
        """The book's first figures give the axiom no key: it is the word above the rules."""
        if self._has_axiom or not self._is_plain or any(one.key in ("axiom", *RULE_KEYS) for one in above):
            return False
        return not (separator(ascii_operators(text)) or has_prose(text, self.names))

    def is_title(self, text: str) -> bool:
        """Whether a line, such as `Example 7: Fractal plant`, can be no rule, no axiom and no setting."""
        if has_arrow(text) or LABEL.match(text) or "[" in text or not re.search(r"[^\W\d]{2}", text):
            return False
        names = () if self._has_axiom else self.names
        if not has_prose(text, names) and set(re.findall("[A-Za-z]", text)) <= self._alphabet:
            return False
        if (key := KEY.match(text)) and key[2]:
            is_known, value = _is_key(key[1]) or len(key[1]) == 1, text[key.end() :]
            return (
                self._is_plain
                and key[2] == ":"
                and not (is_known or is_number(value))
                and has_prose(value, ())
            )
        if _may_set_a_number(text):
            return False
        words = text.split()
        keys = {proper_key(AnyFile, "".join(words[:count])) for count in (1, 2)}
        is_setting = bool(keys & {*RULE_KEYS, *WORD_KEYS}) or words[0] == "module"
        return not is_setting and "=" not in text.strip("= ") and not re.match(r"\S{1,9} ?:", text)

    @cached_property
    def _alphabet(self) -> set[str]:
        rules = (line.text for line in self._lines if has_arrow(line.text) or re.match(r" *. ?=", line.text))
        return {*"FGf", *"".join(rules)}

    @cached_property
    def _operands(self) -> set[str]:
        pattern = r"(?m)\([^\n]*|:[^\n=]{0,80}?[<>].{0,80}|(?<=-> ).{0,999}?:.*|^.{0,40}= ?\w+ ?[*/].*"
        return set(re.findall(r"[^\W\d]\w*", " ".join(re.findall(pattern, self._text))))

    @cached_property
    def _word_counts(self) -> Counter[str]:
        return Counter(re.findall(r"[A-Za-z][a-z]+|[A-Za-z]", self._text))

    @cached_property
    def _letter_counts(self) -> Counter[str]:
        return Counter(re.sub(r"(?m)^ *[A-Za-z][a-z]{3,}|#.*", "", self._text))

    def _setting(self, line: Line) -> Section | None:
        """None if the line is a rule. A setting that is of no use to us has an empty key."""
        bare, place = line.text.strip(), line.place
        if re.match(r"module +[A-Za-z]", bare):
            names = re.sub(r"[\0();]", "", mask(bare.removeprefix("module"))).strip()
            return Section("names", line.indent, [Line(names, place)])
        if not (parts := _split_key(bare)):
            return None
        word, sign, value = parts
        is_numeric = is_number(re.split(r" #| //", value)[0].rstrip(",; "))
        is_drawing_key = proper_key(AnyFile, word) in _DRAWING_KEYS and word.lower() != "rotation"
        if is_numeric and sign == "=" and not is_drawing_key and word in self._operands:
            return Section("constants", line.indent, [Line(f"{word} = {value}", place)], is_loose=True)
        key = self._key(word, sign, value, is_numeric, line)
        is_bare_count = word.lower() == "angle" and not sign and re.fullmatch(r"[3-9]|1[0-9]|20", value)
        if is_bare_count and not has_arrow(self._text):
            raise InputError(
                place,
                f"in Fractint this means 360/{value} degrees; "
                f"write angle = {360 / int(value):g} or angle = {value}, or add --dialect fractint",
            )
        if is_numeric and key not in NOTATION_KEYS:
            value = value.partition(" #")[0].rstrip(",; ")
        return None if key is None else Section.headed(key, line.indent, Line(value, place))

    def _key(self, word: str, sign: str, value: str, is_numeric: bool, line: Line) -> str | None:
        """The key that `word` stands for, known or mistyped; None if it is a rule's predecessor or label."""
        key = proper_key(AnyFile, word)
        has_parameter = "(" in line.text.partition(sign or " ")[0]
        if len(word) == 1 and word.isascii():
            return None if has_parameter else self._key_of_letter(word, sign, value, is_numeric, line)
        # Wikipedia's "constants" are the symbols that have no rule.
        lists_symbols = key == "constants" and value and not re.search(r"\w ?[:=] ?\S|^[#|]", value)
        if self._is_plain and (lists_symbols or _ALPHABET.fullmatch(word)):
            return ""
        if key in fields(AnyFile):
            return key
        is_symbol = (
            len(word) == 1 or _SYMBOLS.fullmatch(word) or (sign == "=" and self._word_counts[word] > 1)
        )
        is_rule = LABEL.match(line.text.strip()) or has_arrow(value) or has_parameter
        return None if is_rule or (is_symbol and not is_numeric) else key

    def _key_of_letter(self, letter: str, sign: str, value: str, is_numeric: bool, line: Line) -> str | None:
        if letter in "wW" and not self._has_axiom and not has_arrow(value):
            return "axiom"
        if letter == "V" and re.fullmatch(r"\{.*,.*\}", value):
            return ""
        if (
            letter == "P"
            and value[:1] in ("{", "")
            and (has_arrow(value) or (self._is_plain and sign == ":"))
        ):
            return "rules"
        if letter in "nN" and is_numeric:
            return "iterations"
        if is_numeric and (not value.isdigit() or self._letter_counts[letter] < 2):
            raise InputError(
                line.place,
                f"{letter} is no setting, and nothing uses it; name a setting in full, such as angle, "
                f"or write a rule as {letter} -> ...",
            )
        return None

    def _directive(self, word: str, rest: Line, *, is_meant: bool) -> list[Section]:
        """A line for the book's preprocessor. In YAML it may be a comment instead."""
        if word == "define" and (match := re.match(r"(\w+)(?: *= *| +)(?=\S)", ascii_expression(rest.text))):
            value = match.string[match.end() :]
            if is_meant or is_number(value.partition(" #")[0]):
                return [Section("constants", 0, [Line(f"{match[1]} = {value}", rest.place)], is_loose=True)]
        if word in WORD_KEYS and not has_prose(rest.text, ()):
            if is_meant and (word == "ignore" or self._is_plain):
                return [Section(word, 0, [rest])]
            if (
                word == "ignore"
                and re.search(" [<>] ", self._text)
                and not re.search(r"(?im)^ *ignore ?:", self._text)
            ):
                raise InputError(
                    rest.place,
                    "#ignore is a setting in the book and a comment in YAML; remove the #, or add a space",
                )
        if not self._is_plain:
            return []
        advice = "write #define NAME VALUE" if word == "define" else "put a space after the #"
        raise InputError(rest.place, f"this #{word} cannot be used; {advice}")


def _is_key(word: str) -> bool:
    return proper_key(AnyFile, word) in fields(AnyFile)


def _split_key(text: str) -> tuple[str, str, str] | None:
    """The word, the `:` or `=` if there is one, and the value."""
    if (match := KEY.match(text)) and (match[2] or proper_key(AnyFile, match[1]) in RULE_KEYS):
        return match[1], match[2], text[match.end() :]
    for match in filter(None, (_WORDS_AND_NUMBER.match(text), _BARE_KEY.match(text))):
        word, value = match[1] or match[3], text[match.end() :]
        takes_word = proper_key(AnyFile, word) in WORD_KEYS and not has_arrow(value)
        if takes_word or (_is_key(word) and is_number(re.split(r"[ ;]|, |,$", value)[0])):
            return None if LABEL.match(text) else (word, "", value)
    return None


def _may_set_a_number(text: str) -> bool:
    """`Turn angle 60` does, `Branching angle 60` and `5 iterations` may, and `Plant 3` does not."""
    found = re.fullmatch(
        r"(?:[-•*] )?((?:[^\W\d]+ ){1,3})(?:of |is )?(.+)|(\S+)( [^\W\d]+)", text.rstrip(",;. ")
    )
    if not found or not is_number(found[2] or found[3]):
        return False
    words = [word.lower() for word in (found[1] or found[4]).split() if word not in ("of", "is")] or [""]
    if _is_key("".join(words)) or (
        len(words) == 1 and get_close_matches(words[0], _NUMBER_KEYS, cutoff=0.75)
    ):
        return True
    return words[-1] in (*_NUMBER_KEYS, "generations", "depth")


def _pieces(line: Line, is_plain: bool, counts: Counter[str], most: int = 12) -> list[Line]:
    """Cuts a line such as `Axiom: F, Rule: F -> FF, n=5 δ=20°` before each further setting.

    `counts` says how often each word stands in the whole text.
    """
    text = re.split(r" #| // ", mask(line.text))[0][:2000]
    first = _split_key(line.text.strip())
    key = proper_key(AnyFile, first[0]) if first else ""
    is_setting = key in (*_NUMBER_KEYS, *WORD_KEYS) or key == "w"
    if most == 1 or (key in fields(AnyFile) and not is_setting and key not in RULE_KEYS):
        return [line]
    start = len(line.text) - len(first[2]) + 1 if first else line.indent + 1
    for gap in re.compile(r" *[,;|] *| +" if is_setting else r" *[,;] *| +").finditer(text, start):
        word, sign, value = _split_key(line.text[gap.end() :]) or ("", "", "")
        if not value:
            continue
        following, before = proper_key(AnyFile, word), text[: gap.start()]
        may_be_symbol = len(word) == 1 and word.isascii() and not (sign and is_setting and word == "n")
        is_value = following in (*WORD_KEYS, "rules") or (
            following in _NUMBER_KEYS and re.match(r"[-−\[.0-9]", value)
        )
        # After a rule, spaces alone part a setting too, unless its key may be a module or in a condition.
        rule = LABEL.sub("", before[start - 1 :] if key in RULE_KEYS else before.strip(), count=1)
        is_parted = (is_setting or gap[0].strip()) or (
            _WHOLE_RULE.fullmatch(rule) and (following == "rules" or counts[word] <= 1)
        )
        if (
            is_value
            and is_parted
            and (sign or is_setting)
            and not may_be_symbol
            and before.count("{") == before.count("}")
        ):
            is_symbol = "|" in gap[0] and key in WORD_KEYS and not (is_plain and gap[0].startswith(" "))
            end = gap.end() if is_symbol else gap.start()
            rest = Line(" " * line.indent + line.text[gap.end() :], line.place)
            return [Line(line.text[:end].rstrip(), line.place), *_pieces(rest, is_plain, counts, most - 1)]
    return [line]


def _loose_key(last: Section | None, line: Line) -> str:
    if not last or last.key not in RULE_KEYS[1:]:
        return "rules"
    if any(below.text.strip() for below in last.lines[1:]):
        raise InputError(
            line.place, f"this line may belong to {last.key} or to rules; indent it under one of them"
        )
    return last.key
