"""cpfg, the plant modeller of L-studio and vlab: one character to a module, C's macros and expressions."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ...errors import InputError, Place
from ...settings.spelling import shown
from ..symbols import has_prose, mask
from ..tree import Line
from .c_code import Code
from .c_macros import Preprocessor
from .cpfg_view import read_view_file
from .formulas import Formula, Variables, binary
from .translation import Module, Program, Rule, Translation, scan

PROGRAM = Program(
    "cpfg",
    defaults={"angle": 45, "priority": "first"},
    commands={"/": "roll_left", "\\": "roll_right", "g": "move", "#": "width", "@v": "level"}
    | {"@D": "set_scale", "@Di": "multiply_scale", "@Dd": "divide_scale"}
    | dict.fromkeys((*"\"'_", "@Ts"), "nothing"),
    looks=r"[;,]|~.?|@(?:[OocCL]|G[scert]|Tx|P[SCD]|contour|sides)",
    refused={
        r"[?$]": "switches to another L-system",
        r"\?[^PHLUE]": "is a query that we lack",
        r"@[MR]": "places the turtle by coordinates",
        r"@T.?": "changes a tropism of the view file",
        r"@.*": "is a command that we lack",
    },
    axes="xZy",
    reverses_up=True,
)
OWN_WORDS = ("axiom", "ignore", "consider", "decomposition")

_HEADER = re.compile(r"(?i) *lsystem ?: ?\w* *(?:/[*/].*)?")
_KEYWORD = re.compile(
    r"(?i) *(?:(lsystem|derivation ?length|maximum depth|seed|ignore|consider|axiom|define"
    r"|(?:start|end)(?: ?each)?) ?:"
    r"|(homomorphism|decomposition|production|endlsystem|ring lsystem)\b ?:?) *(.*)"
)
_ARROW = re.compile(r"-->|-o>|(?<!-)->(?!.*-->)")
_COMMANDS = r"@(?:G[scert]|D[id]?|T[a-z]|P[SCD]|[^(])|~[^(]|\?[A-Z]"
_RENAMED = {"@#": "@contour", "@!": "@sides"}
_BLOCKS = {"production": "rules", "decomposition": "decomposition", "homomorphism": "draw"}
_BARE = {"!": "Thinner", "#": "Thicker"}
_REST, _CLOSE = Module("="), Module("]")


def recognizes(lines: list[Line]) -> bool:
    text = "\n".join(line.text for line in lines)
    has_header = any(_HEADER.fullmatch(line.text) for line in lines)
    return has_header and bool(re.search(r"(?i)-->|endlsystem|derivation ?length", text))


def translate(lines: list[Line], into: Translation) -> None:
    _Translator(into).read(lines)
    _check_commands(into)
    view = read_view_file(into)
    _spell_widths(into)
    _spell_cuts(into, draws_past=view.draws_past_cut)
    if view.has_pixel_widths:
        into.commands |= dict.fromkeys(_BARE, "nothing")
    made = {module.symbol for module, _ in into.modules()}
    if "{" in made:
        into.set("corners", "Ff.", into.top)
    elif made & {"@Gc", "@Ge"} and not made & {"F", "G"}:  # The tubes along its moves are the whole plant.
        into.commands |= dict.fromkeys("fg", "draw")


class _Translator:
    def __init__(self, into: Translation) -> None:
        self.into = into
        self.macros = Preprocessor(into, keeps_numbers=True)
        self.headings: dict[str, Line] = {}
        self.rules: list[tuple[str, Line]] = []
        self.heads = ""

    def read(self, lines: list[Line]) -> None:
        self._sort(_statements(self.macros.run(lines)))
        into, headings = self.into, self.headings
        self.heads = "".join(_ARROW.split(line.text)[0] for _, line in self.rules)
        if "define" in headings:
            into.refuse(headings["define"].place, "Define: declares arrays of C")
        start = _assigned(headings.get("start"), into.globals, into)
        for name, key in (
            ("derivationlength", "iterations"),
            *((f"{b}_depth",) * 2 for b in _BLOCKS.values()),
        ):
            if line := headings.get(name):
                into.set(key, int(into.number(Code(line, start, into).value(), line.place)), line.place)
        if axiom := headings.get("axiom"):
            into.axiom = Rule(axiom.place, [], self._word(axiom, start))
        growing, grown = _state_by_step({"Q": Formula("step")} | start, headings, into)  # Q counts steps.
        for block, line in self.rules:
            into.rules[block].append(self._rule(line, grown if block == "draw" else growing, block))
        for key in ("ignore", "consider"):
            if line := headings.get(key):
                if key == "ignore" and re.search(r"[][]", line.text):
                    into.refuse(line.place, "ignore: with a bracket lets context run into the branches")
                into.set(key, " ".join(_listed(line.text, key, into)), line.place)

    def _sort(self, statements: Iterator[Line]) -> None:
        block, has_ended = "rules", False
        for text, place in statements:
            keyword = _KEYWORD.fullmatch(text)
            word = (keyword[1] or keyword[2]).lower().replace(" ", "") if keyword else ""
            if word == "ringlsystem":
                self.into.refuse(place, "ring L-system joins the two ends of the word")
            if has_ended:
                self.into.refuse(place, "text after endlsystem belongs to another L-system")
            if not keyword:
                if self.headings or _ARROW.search(text) or not has_prose(text, ()):  # or else it is a title
                    self.rules.append((block, Line(text, place)))
            elif word in (*_BLOCKS, "endlsystem"):
                block, has_ended = _BLOCKS.get(word, block), word == "endlsystem"
            elif not (word == "seed" and block != "rules"):
                word = f"{block}_depth" if word == "maximumdepth" else word
                if word in self.headings or word == "rules_depth":
                    raise InputError(place, f"{keyword[1]} is given twice or in the wrong place; remove it")
                self.headings[word] = Line(keyword[3], place)

    def _rule(self, line: Line, state: Variables, block: str) -> Rule:
        text, place = line
        arrow = _ARROW.search(text)
        if not arrow:
            raise InputError(place, f"{shown(text.strip())} is not a rule of cpfg; write one as A --> B")
        left, _, middle = text[: arrow.start()].partition(":")
        right = text[arrow.end() :]
        own: Variables = {}
        colon = mask(right + ":").find(":")
        head = [self.into.pattern(module, own) for module in self._scan(Line(left, place))]
        # In a right context, `=]` skips to the end of the branch, as our `]` does.
        head = [one for one, other in pairwise([*head, None]) if one and (one, other) != (_REST, _CLOSE)]
        variables = state | own
        code = Code(Line(re.sub(r"(^|\}) *\* *(?=\{|$)", r"\1", middle.strip()), place), variables, self.into)
        code.block()
        condition = "" if code.comes("{") or code.comes("") else code.expression().text
        weight = Code(Line(right[colon + 1 :].strip() or "1", place), variables, self.into).value().text
        code.block()
        code.end()
        for name in re.findall(r"(\w+) *=(?!=)", middle):
            if name in state and name not in own:
                self.into.refuse(place, f"global variable {name} changes from module to module")
        is_drawn = block == "rules" and "seed" in self.headings  # With no seed, the first match wins.
        successor = self._word(Line(right[:colon] if colon >= 0 else right, place), variables)
        return Rule(place, head, successor, "" if condition == "1" else condition, weight * is_drawn)

    def _scan(self, line: Line) -> Iterator[Module]:
        text = self.macros.spelled_out(line.text)
        text = "".join(char for char, mark in zip(text, mask(text), strict=True) if mark != " ")
        for symbol, arguments in scan(Line(text, line.place), _COMMANDS):
            yield Module(_RENAMED.get(symbol, "~" if re.fullmatch(r"~\W", symbol) else symbol), arguments)

    def _word(self, line: Line, variables: Variables) -> list[Module]:
        def argument(text: str, symbol: str) -> str:
            try:
                return Code(Line(text, line.place), variables, self.into).value().text
            except InputError:
                if re.fullmatch(PROGRAM.looks, symbol) and symbol[-1] + "(" not in self.heads:
                    return "0"  # Neither the turtle nor a rule will read it.
                raise

        return [
            Module(symbol, tuple(argument(text, symbol) for text in arguments if symbol != "|"))
            for symbol, arguments in self._scan(line)
            if symbol != "*"
        ]


def _statements(lines: list[Line]) -> Iterator[Line]:
    """An indented line continues the one above, unless both are whole."""
    whole = None
    for line in lines:
        if not line.text.strip():
            continue
        above = whole.text[:2000] if whole else ""
        may_be_title = ":" not in above and has_prose(above, ())
        is_head = not (_ARROW.search(above) or _KEYWORD.fullmatch(above) or may_be_title)
        in_braces = bool(re.match(r"(?i) *(start|end|define)", above)) and above.count("{") > above.count("}")
        starts_anew = _KEYWORD.fullmatch(line.text) or (_ARROW.search(line.text) and not is_head)
        if whole and not starts_anew and (line.indent or in_braces or (is_head and "{" in above)):
            whole = Line(f"{whole.text} {line.text.strip()}", whole.place)
        else:
            yield from [whole] if whole else []
            whole = line
    yield from [whole] if whole else []


def _assigned(block: Line | None, variables: Variables, into: Translation) -> Variables:
    """The variables after a block such as `Start: {n = 1;}`."""
    after = dict(variables)
    if block:
        code = Code(block, after, into)
        code.block()
        code.end()
        if any("dice(" in formula.text for formula in after.values()):
            into.refuse(block.place, "random global variables are C state")
    return after


def _state_by_step(
    start: Variables, headings: dict[str, Line], into: Translation
) -> tuple[Variables, Variables]:
    """The global variables during a step and after it, as formulas of `step`.

    Those that StartEach and EndEach change must count steps, as in `n = n + 1`, or follow from such counters.
    """
    first, last = headings.get("starteach"), headings.get("endeach")
    changed = re.findall(r"(\w+) *=(?!=)", " ".join(block.text for block in (first, last) if block))
    fixed = {name: formula for name, formula in start.items() if name not in changed}
    before = dict(fixed)
    for text, place in filter(None, (first, last)):
        for found in re.finditer(r"(\w+) *= *\1 *([-+][^;<>=?&|{}]*);", text):
            is_plain = not re.search(r"\bif\b", text) and changed.count(found[1]) == 1
            if found[1] not in start or not is_plain:
                into.refuse(place, f"StartEach and EndEach hold global C state in {found[1]}")
            stride = Code(Line(found[2], place), fixed, into).value()
            steps = binary("*", stride, binary("-", Formula("step"), Formula("1")))
            before[found[1]] = binary("+", start[found[1]], steps)
    during = _assigned(first, before, into)
    return during, _assigned(last, during, into)


def _listed(characters: str, key: str, into: Translation) -> list[str]:
    """To cpfg each character of `@Gc` is a module, so context passes over it only if it passes over all."""
    heads = (module for block in into.rules.values() for rule in block for module in rule.head)
    used = dict.fromkeys(module.symbol for module in (*heads, *(module for module, _ in into.modules())))
    typed = {ours: theirs for theirs, ours in _RENAMED.items()}
    test = all if key == "ignore" else any
    found = [symbol for symbol in used if test(char in characters for char in typed.get(symbol, symbol))]
    return found or ["["] * (key == "consider")


def _check_commands(into: Translation) -> None:
    rules = [rule for block in into.rules.values() for rule in block if len(rule.replaced) == 1]
    changing = {
        rule.replaced[0].kind for rule in rules if [m.kind for m in rule.successor] != [rule.replaced[0].kind]
    }
    for (symbol, arguments), place in into.modules():
        if symbol == "?E" and (len(arguments) != 1 or "shade" not in into.own):
            advice = "if ?E(x) asks for light from 0 to 1, add the line shade: {strength: 0.5} to use ours"
            into.refuse(place, "?E talks to another program", advice)
        if symbol in "{}%" and arguments and (symbol == "%" or arguments != ("0",)):
            into.refuse(place, f"{symbol} with a parameter has another meaning there")
        if symbol in ("_", "@Ts") and arguments and not _is_zero(arguments[-1], place, into):
            advice = "remove it, and set tropism"
            into.refuse(place, f"{symbol} bends the branches by a tropism of its own", advice)
        letters = [*((char, 0) for char in symbol[:-1]), (symbol[-1], len(arguments))]
        if len(symbol) in (2, 3) and (hit := changing.intersection(letters)):
            into.refuse(
                place, f"rule for {min(hit)[0]} also rewrites a part of {symbol}", "use another letter"
            )


def _is_zero(argument: str, place: Place, into: Translation) -> bool:
    try:
        return into.number(Formula(argument), place) == 0
    except InputError:  # It differs from module to module.
        return False


def _spell_widths(into: Translation) -> None:
    """Without a parameter, `!` and `#` change the width by an increment, which is 0 unless it is set."""
    kinds = {(module.symbol, bool(module.arguments)) for module, _ in into.modules()}
    for symbol, name in _BARE.items():
        if (symbol, True) not in kinds:
            into.commands[symbol] = "nothing"
        elif (symbol, False) in kinds:
            for rule in into.all_rules():
                for word in (rule.head, rule.successor):
                    word[:] = [Module(name) if module == Module(symbol) else module for module in word]
            for key, (listed, place) in list(into.settings.items()):
                if key in ("ignore", "consider") and symbol in str(listed).split():
                    into.set(key, f"{listed} {name}", place)


def _spell_cuts(into: Translation, *, draws_past: bool) -> None:
    """A `%` cuts during the next step, and its branch is drawn until then. In a homomorphism it is idle."""
    for rule in into.rules["draw"]:
        rule.successor[:] = [module for module in rule.successor if module.symbol != "%"]
    place = next((place for module, place in into.modules() if module.symbol == "%"), None)
    if place and draws_past:
        into.commands |= {"%": "nothing", "@Cut": "cut"}
        into.rules["rules"].append(Rule(place, [Module("%")], [Module("@Cut")]))
