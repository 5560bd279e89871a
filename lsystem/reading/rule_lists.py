"""Finds the single rules in a block, a list or a mapping. One may span lines, and several share one."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ..errors import InputError
from .mending import QUOTED, unquoted
from .rules import ARROW, EQUALS, LABEL, QUOTE_AS_PREDECESSOR, has_arrow, separator, strict_rules
from .symbols import Names, ascii_operators, has_prose, is_remark, mask, without_comment
from .tree import Line, Node

_MODULE = r"(?:[A-Za-z]\w++|[^\s(),:])(?:\(\0*+\))?"
_NEXT_RULE = re.compile(r" (?=[^\s(),:](?:_\w|[₀-ₜᵢ-ᵥ])?(?:\(\0*+\))? ?(?:-{1,2}>|=>))")
_MAPPING_ENTRY = re.compile(rf". ?{_MODULE}(?:: | ?: ?[^0-9. ])")
_SAID_WEIGHT = re.compile(r"\b(?:p|prob\w*|weight) ?= ?[0-9.]+$")
_STARTS_RULE = re.compile(rf"(?:- )?(?:{QUOTED}|{_MODULE}) ?[:<>]")
_ENDS_IN_WEIGHT = re.compile(r"(?: : ?[0-9.]+|: ?0?\.[0-9]+)$")
_OPENS_BLOCK = re.compile(r"(?:^|(?<=: ))[|>][-+1-9]{0,2}$")
_DASH_AS_PREDECESSOR = re.compile(
    r"[-*] (?::|-+>|=(?! ?-+>)|\([^()]*\) ?(?:[:=<>]|-+>)|[<>] ?(?!-+>|[=:-]|$| ))"
)
_PARTS = {
    "head": ("predecessor", "from", "symbol", "lhs"),
    "successor": ("successor", "to", "replacement", "rhs"),
    "condition": ("condition", "if", "when"),
    "weight": ("weight", "probability", "prob", "chance", "p"),
}
NAMED_PART = re.compile(rf"(?im)^ *+- +\{{? *(?:{'|'.join(_PARTS['head'] + _PARTS['successor'])}) *:")


def rules_from_lines(lines: list[Line], names: Names, *, is_block: bool) -> list[Node]:
    """In a block a leading `-` may be a symbol of the left context; elsewhere it marks a list item."""
    groups: list[list[Line]] = []
    letters = {found[1] for line in lines if (found := re.match(r"\W*([a-z])(?: ?[(:=>→]| ?-+>)", line.text))}
    for line in _joined_quotes(lines):
        text = " ".join(ascii_operators(_uncommented(line, names, letters)).split())
        margin = " " * line.indent
        if text and groups and _continues(groups[-1], Line(margin + text, line.place), names):
            groups[-1].append(Line(text, line.place))
        elif text:
            groups.append([Line(margin + _without_mark(text, is_block), line.place)])
    whole = [line for group in groups for line in _whole_lines(group)]
    return strict_rules([rule for line in whole for rule in _single_rules(line, names)], names)


def _uncommented(line: Line, names: Names, letters: set[str]) -> str:
    if is_remark(line.text.strip(), names):
        return ""
    quoted = re.fullmatch(rf"( *+(?:- |[^\s:#]++ ?: )? *+(?:{QUOTED}))(?: +#.*)?", line.text)
    return quoted[1] if quoted else without_comment(line, names, letters)


def _joined_quotes(lines: list[Line]) -> Iterator[Line]:
    """Joins the lines of a quoted item that a YAML writer has folded."""
    start = 0
    while start < len(lines):
        first, end = lines[start], start + 1
        if opening := re.match(rf""" *+(?:- |(?:{QUOTED}|[^:]++): )(?=['"])""", first.text):
            while end < len(lines) and lines[end].indent > first.indent:
                end += 1
            item = "\n".join(line.text.strip() for line in lines[start:end])[len(opening[0].lstrip()) :]
            item = re.sub(r"\\\n(\\(?= ))?", "", item) if item[0] == '"' else item
            if re.fullmatch(QUOTED, item, re.DOTALL):
                first = Line(opening[0] + item.replace("\n", " "), first.place)
            else:
                end = start + 1
        yield first
        start = end


def _without_mark(text: str, is_block: bool) -> str:
    if text[:2] not in ("- ", "* ") or _DASH_AS_PREDECESSOR.match(text):
        return text
    span = separator(text)
    has_context = span and "<" in text[: span[0]].partition(":")[0]
    return text if has_context and (is_block or text[0] == "*") else text[2:]


def _continues(group: list[Line], line: Line, names: Names) -> bool:
    first, last, text = group[0].text.strip(), group[-1].text, line.text.strip()
    masked, deeper = mask(text), line.indent > group[0].indent
    if deeper and (first[-1:] == ":" or _OPENS_BLOCK.search(first[-5:])) and not LABEL.fullmatch(first):
        return True
    if ARROW.search(masked):
        return text[:2] in ("->", "=>") and not any(ARROW.search(part.text) for part in group[-2:])
    if last.count("(") > last.count(")"):
        return deeper or not EQUALS.search(masked)
    if EQUALS.search(masked) or (
        _STARTS_RULE.match(masked) and not (deeper and _ENDS_IN_WEIGHT.search(text))
    ):
        return False
    is_prose = has_prose(text, names) and not (deeper and re.search(r"[][+&^]", text))
    if (text.startswith("- ") and not deeper) or is_prose or LABEL.match(text):
        return False
    if last.endswith(" \\"):
        raise InputError(
            group[-1].place, "this \\ may be a roll or join two lines; remove it, or the space before it"
        )
    # Text copied from a PDF has lost its indentation.
    is_unfinished = last.count("[") > last.count("]") or last.endswith("->")
    return deeper or is_unfinished or text[0] in "[]{}/\\&^+-!:"


def _whole_lines(group: list[Line]) -> list[Line]:
    """One line, or one for each of the successors listed under a predecessor."""
    first, rest = group[0].text.strip(), group[1:]
    if rest and first.endswith(":"):
        if rest[0].text.startswith("- "):
            if stray := [line for line in rest if not line.text.startswith("- ")]:
                raise InputError(
                    stray[0].place, "this is not an item of the list above; start it with a dash"
                )
            return [Line(f"{first} {line.text[2:]}", line.place) for line in rest]
        if all(":" in line.text for line in rest):
            return [Line(f"{first} {line.text}", line.place) for line in rest]
    if rest and first[0] in "|>" and _OPENS_BLOCK.fullmatch(first):
        return [Line(" ".join(line.text for line in rest), rest[0].place)]
    first = _OPENS_BLOCK.sub("", first) if rest else first
    return [Line(" ".join([first, *(line.text for line in rest)]), group[0].place)]


def _single_rules(line: Line, names: Names) -> list[Line]:
    """As in `p1: A -> AB`, `(A -> AB), (B -> A)`, `A=AB; B=A` or `A -> AB  B -> A`."""
    text = _without_label(" ".join(ascii_operators(line.text).split()), names)
    masked = mask(text)
    if re.fullmatch(r"(?:\(\0*+\)[,;. ]*+)++", masked):
        pieces = [text[pair.start() + 1 : pair.end() - 1].strip() for pair in re.finditer(r"\(\0*\)", masked)]
    else:
        masked = "".join("\0" if sign in names else sign for sign in masked)
        pieces = _split_at_commas(text, masked.rstrip(",; "))
    pieces = [_without_label(_unquoted_rule(Line(piece, line.place)), names) for piece in pieces]
    return [Line(rule, line.place) for piece in pieces for rule in _split_at_spaces(Line(piece, line.place))]


def _unquoted_rule(line: Line) -> str:
    return line.text if QUOTE_AS_PREDECESSOR.match(line.text) else unquoted(*line).strip()


def _without_label(text: str, names: Names) -> str:
    label = LABEL.match(text)
    if not label or label[0].strip(" :") in names:
        return text
    rest = text[label.end() :]
    return rest if not rest or separator(rest) or rest[0] == "(" else text


def _split_at_commas(text: str, masked: str) -> list[str]:
    """A `;` or `,` that no rule follows stays, as a symbol or a decimal comma."""
    starts = [-1]
    for piece in re.finditer(r"(?<=.)[,;][^,;]*", masked):
        has_sign = ARROW.search(piece[0], 2) or (
            EQUALS.search(piece[0]) and not _SAID_WEIGHT.search(piece[0])
        )
        is_context = masked[max(0, piece.start() - 2) : piece.start()].strip()[-1:] in ("<", ">")
        if (has_sign or _MAPPING_ENTRY.match(piece[0])) and not (is_context and piece[0][0] == ";"):
            starts.append(piece.start())
    return [text[start + 1 : end].strip() for start, end in pairwise([*starts, len(masked)])]


def _split_at_spaces(line: Line) -> list[str]:
    text, place = line
    masked = mask(text)
    arrows = list(ARROW.finditer(masked))
    if not arrows and masked.partition(":")[0].count("=") > 1 and not _SAID_WEIGHT.search(masked):
        raise InputError(place, "there is more than one = here; give each rule a line of its own")
    if len(arrows) < 2:
        return [text] if text else []
    cuts = [0, *(cut.start() for cut in _NEXT_RULE.finditer(masked, arrows[0].end())), len(masked)]
    rules = [text[start:end].strip() for start, end in pairwise(cuts)]
    # With a context or no successor, it is not plain where one rule ends.
    if len(rules) != len(arrows) or any(re.search(r"[:>]$|>.*[<>]", mask(rule)) for rule in rules[:-1]):
        raise InputError(place, "there is more than one arrow here; give each rule a line of its own")
    return rules


def tree_lines(node: Node, head: str = "") -> Iterator[Line]:
    """Rules that YAML has read as lists and mappings. `head` is the key above `node`: their predecessor."""
    value, place = node
    if isinstance(value, list):
        for item in value:
            yield from tree_lines(item, head)
    elif not isinstance(value, dict):
        texts = [f"{head} -> {' '.join((value or '').split())}"] if head else (value or "").splitlines()
        yield from (Line(text, place) for text in texts)
    elif parts := _named_parts(value):
        condition, weight = (f" : {parts[key]}" if parts.get(key) else "" for key in ("condition", "weight"))
        yield Line(f"{parts.get('head', head)}{condition} -> {parts['successor']}{weight}", place)
    else:
        for key, child in value.items():
            is_text = isinstance(child.value, str | None)
            if head and not is_text:
                raise InputError(child.place, "these rules are nested too deeply; write each as A -> B")
            # YAML cuts `A -> B : 0.3` and `A(x) : x > 1 -> B` at their colons.
            if head or (is_text and has_arrow(f"{key} {child.value}")):
                whole = f"{key} : {child.value}" if child.value else key
                yield from tree_lines(Node(whole, child.place), head)
            else:
                yield from tree_lines(child, key)


def _named_parts(mapping: dict[str, Node]) -> dict[str, str] | None:
    """The parts of a rule written as {from: A, to: AB}."""
    parts = {
        part: node.value or ""
        for key, node in mapping.items()
        for part, spellings in _PARTS.items()
        if key.lower() in spellings and isinstance(node.value, str | None)
    }
    return parts if "successor" in parts and len(parts) == len(mapping) else None
