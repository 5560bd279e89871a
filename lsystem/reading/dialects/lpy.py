"""L-Py, whose files are Python with rules among it.

L-Py's own lines are first rewritten as Python, so that Python's parser can find the structure: a rule
becomes a `def`, a word a call, and a line such as `derivation length: 5` a `pass`.
"""

import ast
import re
import textwrap

from ...errors import InputError, Place
from ...settings.spelling import is_number, shown
from ..symbols import mask
from ..tree import Line
from .formulas import Formula, Variables, binary
from .python_code import (
    NUMBERS,
    Body,
    Expressions,
    Way,
    assignments,
    called,
    does_nothing,
    first_words,
    parsed,
    refuse_python,
)
from .translation import Module, Program, Rule, Translation, draw_rule, scan

_ALIASES = dict(
    re.findall(
        r"(\w+)=(\S+)",
        r"""SB=[ EB=] BP={ EP=} PP=. Cut=% Left=+ Right=- Down=& Up=^ RollL=/ RollR=\ iRollL=/ iRollR=\
        TurnAround=| RollToVert=@v Sphere=@O Circle=@o Label=@L StartGC=@Gc EndGC=@Ge IncWidth=_ DecWidth=!
        IncColor=; DecColor=, SetScale=@D MultScale=@Di DivScale=@Dd GetPos=?P GetHead=?H GetLeft=?L GetUp=?U
        MoveTo=@M SetHead=@R PglShape=@g Elasticity=@Ts Tropism=@Tp MouseIns=X""",
    )
)
_LOOKS = """; , ~ ~l @O @o @L @Gc @Ge @g @Tp SetColor InterpolateColors Frame surface SetContour
    SectionResolution TextureScale TextureUScale TextureVScale TextureVCoeff TextureTranslation
    TextureRotation TextureTransformation TextureBaseColor"""
_REFUSED = {
    "@M @R @2D MoveRel LineTo OLineTo LineRel OLineRel Pinpoint PinpointRel EulerAngles": (
        "places the turtle by coordinates"
    ),
    "SetGuide EndGuide Sweep PositionOnGuide": "follows a curve that Python makes",
    "@Ts": "bends the branches by a tropism of its own",
    "@B @b @h Box Quad RollToHorizontal StartScreenProjection": "is a command that we lack",
    "LeftReflexion UpReflexion HeadingReflexion": "mirrors the turtle",
    "LeftReflection UpReflection HeadingReflection": "mirrors the turtle",
    "?R ?F ?I GetRight GetFrame GetIterator GetModule": "is a query that we lack",
    "<< >> =] any repexp new newmodule": "matches or makes modules in a way that we lack",
}


def _any_of(symbols: str) -> str:
    return "|".join(map(re.escape, sorted(symbols.split(), key=len, reverse=True)))


PROGRAM = Program(
    "L-Py",
    defaults={"iterations": 1, "angle": 60, "width": 0.2, "priority": "first"},
    commands=dict.fromkeys(("_", "!", "SetWidth"), "radius")
    | {"@v": "level", "@D": "set_scale", "@Di": "multiply_scale", "@Dd": "divide_scale"}
    | dict.fromkeys("G\"'$", "nothing"),
    looks=_any_of(_LOOKS),
    refused={_any_of(symbols): what for symbols, what in _REFUSED.items()},
    axes="yXz",
)
OWN_WORDS = ("axiom", "ignore", "consider", "decomposition")

_BUILT_IN = " ".join([*_ALIASES, *_ALIASES.values(), _LOOKS, *_REFUSED, "nF SetWidth"])
_CLOSING_BLOCK = re.compile(r"#{3,} INITIALISATION #{3,}")
_BLOCKS = {
    "production": "rules",
    "decomposition": "decomposition",
    "interpretation": "draw",
    "homomorphism": "draw",
}
_KEYWORD = re.compile(
    rf"(?i:(axiom|derivation length|maximum depth|ignore|consider|{'|'.join(_BLOCKS)}) ?:"
    r"|(endlsystem)\b) *(.*)|(module) +(.*)"
)
_PYTHON = re.compile(r"(?:def|class|import|from|for|while|if|elif|else|print|group)\b|[\w, ]+[-+*/]?=(?!\])")
_ARROW = re.compile(r"-->|(?<![-\w])->(?!.*-->)")
_PRODUCE = re.compile(r"\b(n?produce)\b(.*)")


def recognizes(lines: list[Line]) -> bool:
    text = "\n".join(line.text for line in lines)
    is_laid_out = re.search(r"(?m)^ *production ?:", text) and re.search(
        r"(?m)^ *(?:Axiom ?:|endlsystem)", text
    )
    # A list of rules such as `F = FF` under that heading is plain text.
    has_marks = re.search(r"-->|produce\b|endlsystem|derivation length", text)
    return lines[0].place.file.lower().endswith(".lpy") or bool(is_laid_out and has_marks)


def translate(lines: list[Line], into: Translation) -> None:
    end = next((index for index, line in enumerate(lines) if _CLOSING_BLOCK.search(line.text)), len(lines))
    _Translator(into).read(lines[:end])
    for text, place in lines[end:]:
        if option := re.search(r"(?i)setSelection\(.([^'\"]*(?:matching|axiom)[^'\"]*)", text):
            into.refuse(place, f"option {option[1]!r} changes how rules apply")
    _spell_out_commands(into)


class _Translator:
    def __init__(self, into: Translation) -> None:
        self.into = into
        self.python: list[Line] = []
        # By line of that Python:
        self.keywords: dict[int, tuple[str, str]] = {}
        self.heads: dict[int, tuple[str, str]] = {}
        self.words: dict[int, str] = {}
        self.names = [*into.declared]
        self.rules: list[ast.FunctionDef] = []
        self.lists: list[tuple[str, Line]] = []

    def read(self, lines: list[Line]) -> None:
        block = ""
        for line in _logical_lines(lines):
            block = self._rewrite(line, block)
        places = [line.place for line in self.python] or [self.into.top]
        try:
            tree = ast.parse("\n".join(line.text for line in self.python))
        except (SyntaxError, ValueError) as error:
            refuse_python(
                places[min(getattr(error, "lineno", 0) or 1, len(places)) - 1], "this line is faulty, or it"
            )
        self.symbols = _any_of(" ".join([_BUILT_IN, *self.names]))
        self.body = Body(places, self._word, self.into)
        self._top_level(tree.body)
        for rule in self.rules:  # They run last, so they see each variable's last value.
            self._rule(rule)
        for index, (key, line) in enumerate(self.lists):
            if index or (
                self.rules and (line.place.line or 0) > (places[self.rules[0].lineno - 1].line or 0)
            ):
                self.into.refuse(
                    line.place, f"{key}: applies to some rules only", "keep one, above the rules"
                )
            self.into.set(key, " ".join(module.symbol for module in self._scan(line)), line.place)

    def _rewrite(self, line: Line, block: str) -> str:
        """Adds the Python for one line, and returns the block that the next is in."""
        text, place = line
        keyword = _KEYWORD.fullmatch(text)
        word, rest = (
            (keyword[1] or keyword[2] or keyword[4], keyword[3] or keyword[5] or "") if keyword else ("", "")
        )
        word = word.lower()
        if word == "axiom":
            self._define("axiom", "", Line(rest and f"produce {rest}", place))
        elif word == "module":
            if re.search("[:=]", rest):
                refuse_python(place, "a module with a scale or a parent")
            self.names += re.findall(r"[^\s,()\0]+", mask(rest))
        elif word in (*_BLOCKS, "endlsystem"):
            return _BLOCKS.get(word, "")
        elif word:
            self._add(Line("pass", place))
            self.keywords[len(self.python)] = (f"{block}_depth" if word == "maximum depth" else word, rest)
        elif (
            not block
            or (line.indent and "-->" not in text)
            or (_PYTHON.match(text) and not _ARROW.search(text))
        ):
            self._add(line)
        elif (arrow := _ARROW.search(text)) and not _PRODUCE.search(text):
            head, _, condition = text[: arrow.start()].partition(":")
            test = f"if {condition}: " * bool(condition.strip())
            self._define(block, head, Line(f"{test}produce {text[arrow.end() :]}", place))
        elif ":" in mask(text):
            colon = mask(text).index(":")
            self._define(block, text[:colon], Line(text[colon + 1 :].strip(), place))
        else:
            self._add(line)
        return block

    def _define(self, block: str, head: str, body: Line) -> None:
        self._add(Line("def rule():", body.place))
        self.heads[len(self.python)] = block, head
        if body.text:
            self._add(Line(f" {body.text}", body.place))

    def _add(self, line: Line) -> None:
        if produce := _PRODUCE.search(line.text):
            self.words[len(self.python) + 1] = produce[2]
            line = Line(f"{line.text[: produce.start()]}{produce[1]}()", line.place)
        self.python.append(line)

    def _top_level(self, statements: list[ast.stmt]) -> None:
        into = self.into
        for statement in statements:
            place = self.body.places[statement.lineno - 1]
            formula = Expressions(into.globals, place, into, is_kept=False).formula
            call = statement.value if isinstance(statement, ast.Expr) else None
            if statement.lineno in self.heads and isinstance(statement, ast.FunctionDef):
                is_axiom = self.heads[statement.lineno][0] == "axiom"
                (self._axiom if is_axiom else self.rules.append)(statement)
            elif statement.lineno in self.keywords:
                self._keyword(*self.keywords[statement.lineno], place)
            elif isinstance(statement, ast.If):
                self._top_level(
                    statement.body if into.number(formula(statement.test), place) else statement.orelse
                )
            elif (
                isinstance(call, ast.Call)
                and called(call).endswith("ontext().turtle.setAngleIncrement")
                and call.args
            ):
                into.set("angle", into.number(formula(call.args[0]), place), place)
            elif pairs := assignments(statement):
                values = [(name, formula(value)) for name, value in pairs if not name.startswith("__")]
                into.globals |= {name: into.define(name, value, place) for name, value in values}
            elif not (self._imports(statement) or does_nothing(statement)):
                refuse_python(place, first_words(statement))

    def _imports(self, statement: ast.stmt) -> bool:
        if not isinstance(statement, ast.Import | ast.ImportFrom) or any(
            each.asname for each in statement.names
        ):
            return False
        names = {each.name for each in statement.names}
        modules = {statement.module} if isinstance(statement, ast.ImportFrom) else names
        if modules == {"math"}:
            self.into.globals |= {name: value for name, value in NUMBERS.items() if names & {name, "*"}}
        return modules <= {"math", "random"}

    def _keyword(self, word: str, rest: str, place: Place) -> None:
        if word in ("ignore", "consider"):
            self.lists.append((word, Line(rest, place)))
            return
        formula = Expressions(self.into.globals, place, self.into, is_kept=False).formula
        value = int(self.into.number(formula(parsed(Line(rest, place))), place))
        if word not in ("_depth", "rules_depth"):  # L-Py has no use for a depth there.
            self.into.set("iterations" if word == "derivation length" else word, value, place)

    def _axiom(self, definition: ast.FunctionDef) -> None:
        place = self.body.places[definition.lineno - 1]
        for way in self.body.ways(definition.body, Way(self.into.globals)):
            if not way.tests or self.into.number(way.condition, place):
                self.into.axiom = Rule(place, [], way.word or [])

    def _rule(self, definition: ast.FunctionDef) -> None:
        (block, text), place = self.heads[definition.lineno], self.body.places[definition.lineno - 1]
        variables, tests = dict(self.into.globals), []
        head: list[Module] = []
        for symbol, arguments in self._scan(Line(text, place)):
            names = [
                f"value{len(head)}{at}" if is_number(name) else name for at, name in enumerate(arguments)
            ]
            if symbol in ("*", "$") or not all(name.isidentifier() for name in names):
                refuse_python(place, f"the pattern {shown(text.strip())}")
            head.append(self.into.pattern(Module(symbol, tuple(names)), variables))
            pairs = zip(names, arguments, strict=True)  # A number matches only itself.
            tests += [binary("==", variables[name], Formula(typed)) for name, typed in pairs if name != typed]
        for way in self.body.ways(definition.body, Way(variables, tuple(tests))):
            if way.word is not None:  # or else the next rule is tried
                self.into.rules[block].append(Rule(place, head, way.word, way.condition.text))

    def _scan(self, line: Line) -> list[Module]:
        modules = [Module(_ALIASES.get(symbol, symbol), rest) for symbol, rest in scan(line, self.symbols)]
        for module in modules:
            if module.symbol in ("?P", "?H", "?L", "?U") and len(module.arguments) == 1:
                refuse_python(line.place, f"the vector in {module}")
        return modules

    def _word(self, number: int, variables: Variables) -> list[Module]:
        place, text = self.body.places[number - 1], self.words[number].strip()
        if re.fullmatch(r"\(\0*\)", mask(text)):  # A word of several lines stands in parentheses.
            text = text[1:-1]
        if ":" in mask(text):
            raise InputError(place, "L-Py's rules have no weights; choose with `if random() < 0.3:`")
        formula = Expressions(variables, place, self.into, is_kept=False).formula
        return [
            Module(symbol, tuple(formula(parsed(Line(argument, place))).text for argument in arguments))
            for symbol, arguments in self._scan(Line(text, place))
            if symbol != "*"
        ]


def _logical_lines(lines: list[Line]) -> list[Line]:
    """Without comments and blank lines, and joined while a parenthesis is open."""
    texts = textwrap.dedent("\n".join(line.text.partition("#")[0].rstrip() for line in lines)).split("\n")
    result: list[Line] = []
    for text, (_, place) in zip(texts, lines, strict=False):
        if result and result[-1].text.count("(") > result[-1].text.count(")"):
            result[-1] = Line(f"{result[-1].text} {text.strip()}", result[-1].place)
        elif text:
            result.append(Line(text, place))
    return result


def _spell_out_commands(into: Translation) -> None:
    """F(0) draws nothing, F(l, r) ends at radius r, and nF(l, d) is halved until its steps are d long."""
    top = into.top
    used = {module.kind: place for module, place in into.modules()}
    lengths = [module.arguments[0] for module, _ in into.modules() if module.kind == ("F", 1)]
    rules = []
    if any(not is_number(length) or not float(length) for length in lengths):
        rules += [draw_rule(top, "F(l)", "", "l == 0")]
    if ("F", 2) in used:
        rules += [
            draw_rule(top, "F(l,r)", "SetWidth(r)", "l == 0"),
            draw_rule(top, "F(l,r)", "F(l) SetWidth(r)"),
        ]
    if ("nF", 3) in used:
        rules += [draw_rule(top, "nF(l,d,r)", "nF(l,d) SetWidth(r)")]
    if place := used.get(("nF", 2)) or used.get(("nF", 3)):
        half = "d*floor(ceil(l/d-1e-5)/2)"
        rules += [draw_rule(top, "nF(l,d)", f"nF({half},d) nF(l-{half},d)", "l/d > 1.00001")]
        rules += [draw_rule(top, "nF(l,d)", "F(l)", "l > 0")]
    if not into.add_draw_rules(rules, 24 if place else 1):
        if place:
            into.refuse(place, "nF clashes with rules of the interpretation that rewrite their own output")
        if ("F", 2) in used:
            into.skip("F's radius", used["F", 2])
    for symbol in "_!":
        if (symbol, 0) in used:
            into.skip(symbol, used[symbol, 0])
    if ("{", 0) in used:
        into.set("corners", "{F.", top)
