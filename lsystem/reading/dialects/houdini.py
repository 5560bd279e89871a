"""The L-System node of Houdini, whose fields people copy as `label: value`.

Its layout is that of any pasted text, so our own reader sorts the lines, and only the meanings change here.
"""

import re

from ...errors import InputError
from ...grammar.notation import split_rule
from ...settings.spelling import is_number, number, shown
from ..keys import RULE_KEYS, squashed
from ..symbols import mask
from ..tree import Line, Node
from .formulas import Formula, Variables, binary
from .translation import Module, Program, Rule, Translation, draw_rule, scan

PROGRAM = Program(
    "Houdini",
    defaults={"iterations": 7, "angle": 28, "priority": "first"},
    # Its turtle is the mirror image of ours.
    commands={"+": "right", "-": "left", "/": "roll_left", "\\": "roll_right", ";": "scale_angle"}
    | {"!": "scale_width", "Width": "width", "T": "nothing"},
    looks=r"[JKMga'#]",
)

_SCALES = {"stepsizescale": 0.5, "anglescale": 0.7, "thicknessscale": 0.707}
_UNUSED = """type randomseed startposition continuousangles continuouslength continuouswidth applycolor
    imagefile uvincrement pointattributes rows cols tension branchblend verticalincrement"""
_FIELD = re.compile(r"[-*• ]*([A-Za-z][A-Za-z ]*?) *[:=] *(.*?)(?: +#.*)?")
_VARIABLE = re.compile(r"variable(\w)")
# Our reader takes these for comments and quotes, so it is given stand-ins from the private use area.
_SYMBOLS, _STAND_INS = ";\"'", "\ue000\ue001\ue002"
_SYMBOL = re.compile(r"""["']|(?<![0-9]);(?! *[A-Za-z][a-z ]{3,}\w* ?[:=])""")


def recognizes(lines: list[Line]) -> bool:
    return any(re.match(r"(?i)[-*• ]*premise ?:", line.text) for line in lines)


def take_fields(lines: list[Line]) -> tuple[list[Line], dict[str, Line]]:
    """The lines for our own reader, and the fields that only Houdini has."""
    rest, fields = [], {}
    for text, place in lines:
        field = _FIELD.fullmatch(text)
        label = squashed(field[1]) if field else ""
        if field and (
            label in (*_SCALES, *_UNUSED.split(), "gravity", "randomscale") or _VARIABLE.fullmatch(label)
        ):
            if label in fields:
                raise InputError(place, f"{field[1]} is given twice; keep one of them")
            fields[label], text = Line(field[2], place), ""
        rest.append(Line(text, place))
    return rest, fields


def guarded(line: Line) -> Line:
    """A line of plain text, such that our reader leaves Houdini's symbols and conditions as they are."""
    text = line.text
    if re.match(r" *#| *[a-z_]{4,} ?:(?<!premise:)(?<!axiom:)(?<!rules:)(?<!rule:)|.*\{.*: ", text):
        return line
    # In `A : in(x,y,z) = F` and `A : t=1 = F`, the last = is the arrow.
    head = re.match(r"(?i)(?: *rule ?[0-9]* ?:)?[^:=]{1,40}:(?!.*->).*(?<![<>=!])=(?!=)", mask(text))
    if head and not re.match(r"(?i)[-* ]*(?:[a-z ]{4,}[0-9]*|p?[0-9]+) ?:[^:]*$", text[: head.end()]):
        text = f"{text[: head.end() - 1]} -> {text[head.end() :]}"
    return Line(_SYMBOL.sub(lambda found: _STAND_INS[_SYMBOLS.index(found[0])], text), line.place)


def translate(fields: dict[str, Line], notation: dict[str, Node], into: Translation) -> None:
    """`notation` holds the axiom and the rules, as our reader has split them."""
    variables = {"a": Formula("angle"), "t": Formula("step")} | into.globals
    for label, (text, place) in fields.items():
        if variable := _VARIABLE.fullmatch(label):
            is_count = re.fullmatch(r"""ch\(["']generations["']\)""", text)
            value = "iterations" if is_count else f"{_amount(fields, label):.15g}"
            variables[variable[1]] = into.define(variable[1], Formula(value), place)
    variables["T"] = Formula(f"({_amount(fields, 'gravity'):.15g})")
    if _amount(fields, "randomscale"):
        into.refuse(fields["randomscale"].place, "Random Scale varies the steps by a formula of its own")
    if axiom := notation.get("axiom"):
        into.axiom = Rule(axiom.place, [], _word(Line(str(axiom.value or ""), axiom.place), variables, into))
    for key in RULE_KEYS:
        rules = notation.get(key, Node([], into.top)).value
        for text, place in rules if isinstance(rules, list) else []:
            into.rules[key].append(_rule(Line(str(text), place), variables, into))
    for key in ("ignore", "consider"):
        if key in notation:
            into.set(key, _restored(str(notation[key].value)), notation[key].place)
    step = str(into.own.get("length", ("",))[0])
    if re.fullmatch(r"[0-9]*\.?[0-9]+", step):  # Thin lines, whatever the step.
        into.defaults["width"] = Node(f"{abs(float(step)) / 10 or 0.1:.6g}", into.top)
    _spell_out_commands(fields, into)


def _restored(text: str) -> str:
    return text.translate(str.maketrans(_STAND_INS, _SYMBOLS))


def _amount(fields: dict[str, Line], label: str) -> float:
    try:
        return number(fields[label].text.rstrip(",; ")) if label in fields else _SCALES.get(label, 0)
    except ValueError as error:
        raise InputError(fields[label].place, str(error)) from None


def _rule(line: Line, variables: Variables, into: Translation) -> Rule:
    place = line.place
    left, condition, right, chance = split_rule(_restored(line.text), place)
    variables = dict(variables)
    head = [into.pattern(module, variables) for module in _scan(Line(left, place), into)]
    tests = (
        []
        if condition in (None, "*")
        else [Formula(_expression(Line(str(condition), place), variables, into), 0)]
    )
    if chance and chance != "1":  # The chance that this rule fires, and no weight among others.
        share = _expression(Line(chance, place), variables, into)
        is_percent = is_number(share) and float(share) > 1
        tests.append(binary("<", Formula("rand(0,100)" if is_percent else "rand(0,1)"), Formula(share, 4)))
    test = binary("&&", *tests) if len(tests) == 2 else tests[0] if tests else Formula("")
    rule = Rule(place, head, _word(Line(right, place), variables, into), test.text)
    if len(rule.replaced) > 1:
        raise InputError(
            place, f"{shown(left)} is neither one symbol nor a field of Houdini; check its spelling"
        )
    return rule


def _scan(line: Line, into: Translation) -> list[Module]:
    names = sorted((name for name in into.declared if len(name) > 1), key=len, reverse=True)
    return list(scan(Line(_restored(line.text), line.place), "|".join(map(re.escape, names))))


def _word(line: Line, variables: Variables, into: Translation) -> list[Module]:
    def argument(text: str) -> str:
        is_value = text and '"' not in text  # as in J(,,4) and a("Cd",1,0,0)
        return _expression(Line(text, line.place), variables, into) if is_value else "0"

    return [Module(symbol, tuple(map(argument, arguments))) for symbol, arguments in _scan(line, into)]


def _expression(line: Line, variables: Variables, into: Translation) -> str:
    def meaning(found: re.Match[str]) -> str:
        name, is_call = found[1], bool(found[2])
        if name in ("in", "pic", "chan", "ch", "stamp") and is_call:
            into.refuse(line.place, f"{name}(...) reads another part of the scene")
        if name in variables and not is_call:
            return variables[name].text
        if name in tuple("bcd"):
            raise InputError(line.place, f"{name} has no value; add a line such as Variable {name}: 0.5")
        if name in tuple("gixyzALUVW"):
            into.refuse(line.place, f"variable {name} in {shown(line.text)} is a part of its own state")
        return found[0]

    text = re.sub(r"(?<![&|])([&|])(?![&|])", r"\1\1", line.text)
    return re.sub(r"(?<![\w.])([^\W\d]\w*)( *\()?", meaning, text)


def _spell_out_commands(fields: dict[str, Line], into: Translation) -> None:
    """As draw rules, so that the word keeps Houdini's own symbols."""
    step, angle, width = (f"{_amount(fields, label):.15g}" for label in _SCALES)
    shake = "+(rand(-a,a)) &(rand(-a,a)) /(rand(-a,a))"
    successors = {
        '"': f'"({step})', "_": f'"(1/{step})', "_(a)": '"(1/a)',
        ";": f";({angle})", "@": f";(1/{angle})", "@(a)": ";(1/a)",
        "!": f"!({width})", "?": f"!(1/{width})", "?(a)": "!(1/a)",
        "H": '"(0.5)F"(2)', "h": '"(0.5)f"(2)', "*": "/(180)",
        "~": shake.replace("-a,a", "-180,180"), "~(a)": shake,
    }  # fmt: skip
    rules = {}
    for module, place in list(into.modules()):
        symbol, count = module.kind
        head = Module(symbol, tuple("abcdefghij"[:count]))
        if symbol in into.declared:
            continue
        if symbol == "T" and (
            module.arguments not in ((), ("0",)) or (not count and _amount(fields, "gravity"))
        ):
            into.refuse(
                place, "T bends toward the ground by a formula of its own", "remove it, and set tropism"
            )
        if count and symbol in ("H", "h", "$"):
            into.refuse(
                place, f"{symbol} with parameters is not documented closely enough", "use F or a bare one"
            )
        successor = "Width(b) F(a)" if symbol in ("F", "G") and count > 1 else successors.get(str(head))
        if successor:
            rules[head] = draw_rule(into.top, str(head), successor)
    if not into.add_draw_rules(rules.values()):
        into.refuse(into.top, "commands clash with draw rules that rewrite their own output")
