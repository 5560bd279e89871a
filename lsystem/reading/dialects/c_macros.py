"""As much of the C preprocessor as cpfg's files use: comments, macros and conditional lines."""

import re
from collections import Counter
from dataclasses import dataclass

from ... import limits
from ...errors import InputError
from ...settings.spelling import is_number
from ..symbols import has_prose, mask
from ..tree import Line
from .c_code import Code
from .formulas import Formula
from .translation import Translation, scan

_DIRECTIVE = re.compile(
    r" *# *(define|undef|include|ifdef|ifndef|if|elif|else|endif|pragma|error|line)\b *(.*)"
)
_DEFINITION = re.compile(r"([A-Za-z_]\w*)(?:\(([^()]*)\))? *(.*)")
_TOKEN = re.compile(r"\.?[0-9](?:[eE][-+]|[\w.])*|([A-Za-z_]\w*)")


@dataclass(frozen=True)
class _Macro:
    parameters: tuple[str, ...] | None
    body: str


class Preprocessor:
    """A macro that is a plain number becomes a constant, so that it keeps its name and `--set` reaches it."""

    def __init__(self, into: Translation, *, keeps_numbers: bool) -> None:
        self._into, self._keeps_numbers = into, keeps_numbers
        self._macros: dict[str, _Macro] = {}
        self.numbers: dict[str, str] = {}
        self._budget = limits.FILE_BYTES.value

    def run(self, lines: list[Line]) -> list[Line]:
        lines = _without_comments(lines)
        changes = Counter(re.findall(r"# *(?:define|undef) +(\w+)", "\n".join(line.text for line in lines)))
        taken: list[list[bool]] = []  # For each open #if, which of its branches so far were taken.
        kept = []
        for line in lines:
            directive = _DIRECTIVE.match(line.text)
            word, rest = (directive[1], Line(directive[2], line.place)) if directive else ("", line)
            if word in ("elif", "else", "endif") and not taken:
                raise InputError(line.place, f"this #{word} has no #if; remove it")
            if word.startswith("if"):
                taken.append([])
            if word == "endif":
                taken.pop()
            elif word.startswith(("if", "el")):
                is_due = all(outer[-1] for outer in taken[:-1]) and not any(taken[-1])
                taken[-1].append(is_due and self._holds(word, rest))
            elif not all(branches[-1] for branches in taken):
                continue
            elif word:
                self._obey(word, rest, changes)
            else:
                kept.append(Line(self._expanded(line, frozenset()), line.place))
        if taken:
            raise InputError(lines[-1].place, "an #if is still open here; add its #endif")
        return kept

    def _holds(self, word: str, rest: Line) -> bool:
        defined = self._macros.keys() | self.numbers.keys()
        if word not in ("if", "elif"):
            return word == "else" or (rest.text.strip() in defined) == (word == "ifdef")
        text = re.sub(
            r"defined *(?:\( *(\w+) *\)|(\w+))", lambda m: str(int((m[1] or m[2]) in defined)), rest.text
        )
        text = self._expanded(Line(text, rest.place), frozenset())
        text = _TOKEN.sub(lambda token: self.numbers.get(token[1], "0") if token[1] else token[0], text)
        return bool(self._into.number(Code(Line(text, rest.place), {}, self._into).value(), rest.place))

    def _obey(self, word: str, rest: Line, changes: Counter[str]) -> None:
        definition = _DEFINITION.fullmatch(rest.text.strip())
        if word == "include":
            self._into.refuse(rest.place, "#include reads another file", "paste its text here")
        if word not in ("define", "undef") or not definition:
            raise InputError(
                rest.place, f"this #{word} cannot be used; write #define NAME VALUE, or remove it"
            )
        name, parameters, body = definition.groups()
        is_plain = re.fullmatch(r"-?[0-9.]+(?:[eE][-+]?[0-9]+)?", body) and is_number(body)
        if word == "undef":
            self._macros.pop(name, None)
        elif is_plain and parameters is None and changes[name] == 1 and self._keeps_numbers:
            self.numbers[name] = body
            self._into.globals[name] = self._into.define(name, Formula(body), rest.place)
        else:
            names = None if parameters is None else tuple(re.findall(r"\w+", parameters))
            self._macros[name] = _Macro(names, body)

    def _expanded(self, line: Line, active: frozenset[str]) -> str:
        """A macro is not expanded within itself: `active` are those that are being expanded."""
        text, pieces, at = line.text, [], 0
        while token := _TOKEN.search(text, at):
            pieces.append(text[at : token.start()])
            name, at = token[0], token.end()
            macro = None if name in active else self._macros.get(name)
            call = re.match(r" *\(\0*\)", mask(text[at:])) if macro and macro.parameters is not None else None
            if macro and (call or macro.parameters is None):
                inside, at = (text[at : at + call.end()], at + call.end()) if call else ("", at)
                body = self._filled(name, macro, Line(inside, line.place), active)
                self._budget -= len(body) + 50
                if self._budget < 0:
                    raise InputError(line.place, f"the macro {name} grows too long; write it with constants")
                name = self._expanded(Line(body, line.place), active | {name})
            pieces.append(name)
        return "".join(pieces) + text[at:]

    def _filled(self, name: str, macro: _Macro, call: Line, active: frozenset[str]) -> str:
        arguments = next(scan(Line("M" + call.text, call.place))).arguments
        if len(arguments) != len(macro.parameters or ()):
            raise InputError(
                call.place, f"the macro {name} takes {len(macro.parameters or ())} values; mend it"
            )
        expanded = (self._expanded(Line(argument, call.place), active) for argument in arguments)
        given = dict(zip(macro.parameters or (), expanded, strict=True))
        return _TOKEN.sub(lambda token: given.get(token[0], token[0]), macro.body)

    def spelled_out(self, word: str) -> str:
        """Outside parentheses a constant is text like any macro: its digits are modules."""
        masked = mask(word)
        return _TOKEN.sub(lambda t: t[0] if masked[t.start()] == "\0" else self.numbers.get(t[0], t[0]), word)


def _without_comments(lines: list[Line]) -> list[Line]:
    """Also joins a #define that runs over several lines."""
    text = "\n".join(line.text for line in lines)
    pattern = r"(?m)/\*(?s:.*?)(?:\*/|(\Z))|^//.*"
    if unclosed := next((found for found in re.finditer(pattern, text) if found[1] is not None), None):
        raise InputError(
            lines[text.count("\n", 0, unclosed.start())].place, "this /* is never closed; add */"
        )
    text = re.sub(pattern, lambda comment: " " + "\n" * comment[0].count("\n"), text)
    result: list[Line] = []
    for bare, (_, place) in zip(text.split("\n"), lines, strict=True):
        bare = _before_slashes(Line(bare, place)).rstrip()
        if result and result[-1].text.endswith("\\") and _DIRECTIVE.match(result[-1].text):
            result[-1] = Line(f"{result[-1].text[:-1]} {bare}", result[-1].place)
        else:
            result.append(Line(bare, place))
    return result


def _before_slashes(line: Line) -> str:
    """`//` starts a comment for some of cpfg's preprocessors, and is two rolls for others."""
    for slashes in re.finditer(r"(?<!/)//(?!/)", line.text):
        before, after = line.text[: slashes.start()], line.text[slashes.end() :]
        words = re.match(r"[\w ,.'-]*", after)
        if (
            (words and has_prose(words[0], ()))
            or "-->" in after
            or re.search(r"(?:[0-9;}]|: \S+) +$", before)
        ):
            return before
        if before.endswith(" ") and after.startswith(" ") and before.count("[") == before.count("]"):
            raise InputError(
                line.place, "this // may be two rolls or start a comment; write / / or use /* */"
            )
    return line.text
