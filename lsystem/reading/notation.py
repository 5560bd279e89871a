"""The settings in L-system notation, which YAML would mangle: words, rules and constants."""

import re
from typing import Any

from ..errors import InputError, Place
from ..grammar.notation import split_rule
from ..settings.look import Step
from ..settings.species import SpeciesSettings
from ..settings.spelling import shown
from .keys import RULE_KEYS, normalize
from .mending import QUOTED, mend, unquoted
from .rule_lists import NAMED_PART, rules_from_lines, tree_lines
from .rules import has_arrow
from .sections import Section
from .symbols import (
    Names,
    ascii_expression,
    ascii_operators,
    ascii_symbols,
    has_prose,
    mask,
    refuse_sentence,
    without_comment,
    without_names,
)
from .tree import Line, Node, add_key, parse_yaml

_BLOCK = re.compile(r"[|>][-+0-9]{0,2}(?: +#.*)?")
_WHOLLY_QUOTED = re.compile(rf" *({QUOTED})(?: +#.*)?", re.DOTALL)
_FLOW_IN_RULES = re.compile(r"""(?m)^ *+[^\s:]++: +(?:\[ *["'][^"']+["'] *[],]|\{[^{}\n]*: )|^ *+- \{.*: """)


def is_yaml(section: Section) -> bool:
    """Whether a section is written so that YAML reads it rightly, and only YAML does."""
    if section.is_loose:
        return False
    first = section.lines[0].text
    whole = "\n".join(line.text for line in section.lines if not line.text.lstrip().startswith("#")).strip()
    if re.match(r"null$|!![a-z]{3}", first):
        return True
    if _WHOLLY_QUOTED.fullmatch(whole):
        return "\n" in whole or (section.key in RULE_KEYS and "\\n" in whole)
    if section.key == "constants":
        has_equals = re.search(r"(?m)^[ {-]*+\w+ *=", whole)
        return not (has_equals or _BLOCK.fullmatch(first) or re.match(r"\w", first))
    if section.key not in RULE_KEYS or _BLOCK.fullmatch(first):
        return False
    if whole[:1] in ("[", "{"):
        return _is_sound_flow(section.lines)
    return bool(
        re.fullmatch(r"&\w+(?: \|)?|\*\w+|~", first)
        or NAMED_PART.search(whole)
        or _FLOW_IN_RULES.search(whole)
    )


def _is_sound_flow(lines: list[Line]) -> bool:
    """Whether YAML reads rules between brackets without cutting any at the comma in `A(x, y)`."""
    try:
        rules = list(tree_lines(parse_yaml(lines)))
    except InputError:
        return False
    return all(rule.text.count("(") == rule.text.count(")") for rule in rules)


def notation_from_tree(key: str, node: Node, names: Names) -> Node:
    value, place = node
    if key in RULE_KEYS:
        return Node(rules_from_lines(list(tree_lines(node)), names, is_block=True), place)
    if key == "constants":
        return _strict_constants(node)
    if isinstance(value, list) and all(isinstance(item.value, str) for item in value):
        value = " ".join(node.plain())
    if not isinstance(value, str):
        return Node("" if key != "axiom" and value is None else value, place)
    word = " ".join(ascii_symbols(value).split())
    if key != "axiom":
        return Node(word if "," in names else word.replace(",", ""), place)
    word = re.sub(r" \{[^{}]*\}$", lambda remark: "" if has_prose(remark[0], names) else remark[0], word)
    refuse_sentence(Line(word, place), names)
    return Node(word, place)


def notation_from_lines(key: str, sections: list[Section], names: Names) -> Node:
    first = sections[0]
    place = first.lines[0].place
    lines = [line for section in sections for line in _body(section)]
    if key in RULE_KEYS:
        is_block = first.is_loose or bool(_BLOCK.fullmatch(first.lines[0].text))
        rules = rules_from_lines(lines if is_block else _unbracketed(lines), names, is_block=is_block)
        return Node(rules, place)
    node = _constants(lines, place) if key == "constants" else Node(_word(key, lines, names), place)
    return notation_from_tree(key, node, names)


def _body(section: Section) -> list[Line]:
    first, *rest = section.lines
    if section.is_loose:
        return section.lines
    if _BLOCK.fullmatch(first.text) and (section.key != "axiom" or any(line.text for line in rest)):
        return rest
    indent = min((line.indent for line in rest if has_arrow(line.text)), default=section.indent)
    return [Line(" " * indent + first.text, first.place), *rest]


def _unbracketed(lines: list[Line]) -> list[Line]:
    """Rules between the brackets of a YAML list or mapping, which their own brackets would break."""
    if next((line.text.strip() for line in lines if line.text.strip()[:1] not in "#"), "").startswith("- "):
        return lines
    filled = [Line(text, line.place) for line in lines if (text := without_comment(line, ()))]
    if not filled or filled[0].text[0] + filled[-1].text[-1] not in ("[]", "{}"):
        return lines
    if re.match(r". ?(?:[:=<>→]|-+>)", filled[0].text):
        return lines
    filled[0] = Line(filled[0].text[1:], filled[0].place)
    filled[-1] = Line(filled[-1].text[:-1], filled[-1].place)
    return filled


def _word(key: str, lines: list[Line], names: Names) -> str:
    parts = [(_word_part(line, names), line.place) for line in lines]
    is_list = len(parts) > 1 and not parts[0][0] and lines[0].place != lines[1].place
    parts = [(text, place) for text, place in parts if text]
    if is_list and all(text.startswith("- ") for text, _ in parts):
        parts = [(text[2:].strip(), place) for text, place in parts]
    elif key != "axiom" and parts and (inside := re.fullmatch(r"\[(.*)\]", " ".join(t for t, _ in parts))):
        parts = [(item.strip(), parts[0][1]) for item in inside[1].split(",")]
    return " ".join(unquoted(text, place) for text, place in parts).rstrip("".join({*",; "} - {*names}))


def _word_part(line: Line, names: Names) -> str:
    quoted = _WHOLLY_QUOTED.fullmatch(line.text)
    return quoted[1] if quoted else ascii_operators(without_comment(line, names))


def _constants(lines: list[Line], place: Place) -> Node:
    """Lines such as `r = 0.9, a = max(r, 1)`."""
    constants: dict[str, Node] = {}
    for line in lines:
        text = re.sub(r"(?:^| )(?:#|//).*", "", line.text).strip().removeprefix("- ").strip(",;{} ")
        cuts = [cut.span() for cut in re.finditer(r"[,;] *+(?=[^\W\d]\w*+ *+[:=])", mask(text))]
        for (_, start), (end, _) in zip([(0, 0), *cuts], [*cuts, (len(text), 0)], strict=True):
            if match := re.fullmatch(r"""['"]?(\w++)['"]? *[:=](?!=) *(.*)""", text[start:end]):
                name, value = match.groups()
                is_flow = value[:1] in ("[", "'", '"')
                node = (
                    parse_yaml([mend(Line(value, line.place))])
                    if is_flow
                    else Node(value or None, line.place)
                )
                add_key(constants, name, node)
            elif text:
                raise InputError(line.place, f"{shown(text)} is not a constant; write name: value")
    return Node(constants, place)


def with_commas_kept(line: Line) -> Line:
    """Between braces YAML would cut max(a, b) in two. A wide comma gets past it, and is narrowed later."""
    pairs = zip(line.text, mask(line.text), strict=True)
    return Line("".join("，" if pair == (",", "\0") else pair[0] for pair in pairs), line.place)


def _strict_constants(node: Node) -> Node:
    constants: dict[str, Node] = {}
    for name, (value, place) in normalize(node, dict[str, str]).entries().items():
        strict = ascii_expression(value) if isinstance(value, str) else value
        add_key(constants, ascii_expression(name), Node(strict, place))
    return Node(constants, node.place)


def declare_subscripts(species: SpeciesSettings, place: Place) -> dict[str, Any]:
    """The `names` and `steps` for the book's F_l and F_r: each is a name, and a subscripted F draws."""
    rules = [split_rule(rule, place) for key in RULE_KEYS for rule in getattr(species, key)]
    heads = [rule.patterns for rule in rules]
    found = ["Fl", "Fr"] if "Fl" in heads and "Fr" in heads else []  # Copying from a PDF flattens subscripts.
    if "_" not in {*heads, *species.organs, *species.steps, *species.turtle}:
        words = (word for word in (species.axiom, *heads, *(rule.successor for rule in rules)) if "_" in word)
        rests = " ".join(without_names(word, tuple(filter(None, species.names))) for word in words)
        found = re.findall(r"[A-Za-z]_(?:[0-9]+|[a-z])", rests) + found
    names = [name for name in dict.fromkeys(found) if name not in species.names]
    steps = {name: Step() for name in names if name[0] == "F" and name not in species.organs}
    return {"names": species.names + names, "steps": steps | species.steps} if names else {}
