"""The plain part of Python, as our expressions: numbers, variables, operators, `if`, math and random.

Python's own parser builds the syntax tree, and nothing is run. An assignment only notes the formula that
its name stands for, and each way through a rule's `if`s becomes a rule of its own:

    A(x):                                  A(x) : x/2 > 1 -> F(x/2) B
        y = x/2                            A(x) : !(x/2 > 1) -> F(x/2)
        nproduce F(y)
        if y > 1: produce B
"""

import ast
import math
from collections.abc import Callable, Iterator
from functools import partial, reduce
from itertools import pairwise
from typing import NamedTuple, NoReturn

from ...errors import InputError, Place
from ...settings.spelling import shown
from ..tree import Line
from .formulas import COMPARISON, GAUSS, Formula, Variables, binary, choice, filled, signed
from .translation import Module, Translation

_RADIAN = repr(math.degrees(1))
_OPERATORS = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Mod: "%", ast.Pow: "^",
    ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!=",
    ast.USub: "-", ast.UAdd: "+", ast.Not: "!", ast.And: "&&", ast.Or: "||",
}  # fmt: skip
_FUNCTIONS = {
    **{(name, 1): name + "({0})" for name in ("sqrt", "exp", "log", "floor", "ceil", "trunc", "abs")},
    **{(name, 1): f"{name}({{0}}*{_RADIAN})" for name in ("sin", "cos", "tan")},
    **{(name, 1): f"({name}({{0}})/{_RADIAN})" for name in ("asin", "acos", "atan")},
    **{(name, 2): name + "({0},{1})" for name in ("min", "max", "fmod")},
    ("atan2", 2): f"(atan2({{0}},{{1}})/{_RADIAN})",
    ("degrees", 1): f"({{0}}*{_RADIAN})",
    ("radians", 1): f"({{0}}/{_RADIAN})",
    ("fabs", 1): "abs({0})",
    ("int", 1): "trunc({0})",
    ("float", 1): "({0})",
    ("round", 1): "if({0}%1 == 0.5,2*round({0}/2),round({0}))",  # Python rounds halves to even.
    ("round", 2): "(round({0}*10^{1})/10^{1})",
    ("pow", 2): "({0}^{1})",
    ("log", 2): "(log({0})/log({1}))",
    ("log2", 1): "(log({0})/log(2))",
    ("log10", 1): "(log({0})/log(10))",
    ("hypot", 2): "sqrt({0}^2+{1}^2)",
    ("sinh", 1): "((exp({0})-exp(-{0}))/2)",
    ("cosh", 1): "((exp({0})+exp(-{0}))/2)",
    ("tanh", 1): "(1-2/(exp(2*{0})+1))",
    ("random", 0): "RANDOM",
    ("uniform", 2): "({0}+({1}-{0})*RANDOM)",
    ("randint", 2): "floor({0}+({1}+1-{0})*RANDOM)",
    ("randrange", 1): "floor({0}*RANDOM)",
    ("randrange", 2): "floor({0}+({1}-{0})*RANDOM)",
    ("gauss", 2): GAUSS,
    ("normalvariate", 2): GAUSS,
    ("expovariate", 1): "(-log(1-RANDOM)/{0})",
    ("getIterationNb", 0): "(step-1)",
}
NUMBERS = {"pi": Formula(repr(math.pi)), "e": Formula(repr(math.e)), "tau": Formula(repr(math.tau))}
_MOST_WAYS = 256


def refuse_python(place: Place, what: str) -> NoReturn:
    raise InputError(
        place,
        f"{what} needs Python, which Lindenwood does not run; use only numbers, assignments, "
        "if, produce, and the functions of math and random",
    )


def parsed(line: Line) -> ast.expr:
    try:
        return ast.parse(line.text.strip(), mode="eval").body
    except (SyntaxError, ValueError):
        refuse_python(line.place, shown(line.text.strip()))


def called(node: ast.AST) -> str:
    """The name of the function that a node calls, if it is a call."""
    name = ast.unparse(node.func) if isinstance(node, ast.Call) and not node.keywords else ""
    return name.removeprefix("math.").removeprefix("random.")


class Expressions(NamedTuple):
    variables: Variables
    place: Place
    into: Translation
    is_kept: bool
    """Whether a random number in them may be read in several places."""

    def formula(self, node: ast.expr) -> Formula:
        match node:
            case ast.Constant(value=bool() | int() | float() as value) if abs(value) < 1e300:
                return Formula(repr(value + 0))
            case ast.Name(id=name) if name in self.variables:
                return self.variables[name]
            case ast.Attribute(value=ast.Name(id="math"), attr=name) if name in NUMBERS:
                return NUMBERS[name]
            case ast.UnaryOp(op=op) if type(op) in _OPERATORS:
                return signed(_OPERATORS[type(op)], self.formula(node.operand))
            case ast.BinOp(op=ast.FloorDiv()):
                return filled("floor({0}/{1})", self.formula(node.left), self.formula(node.right))
            case ast.BinOp(op=op) if type(op) in _OPERATORS:
                return binary(_OPERATORS[type(op)], self.formula(node.left), self.formula(node.right))
            case ast.Compare(ops=ops) if all(type(op) in _OPERATORS for op in ops):
                sides = pairwise(map(self.formula, [node.left, *node.comparators]))
                tests = [binary(_OPERATORS[type(op)], *pair) for op, pair in zip(ops, sides, strict=True)]
                return reduce(partial(binary, "&&"), tests)
            case ast.BoolOp(op=op):
                return reduce(partial(_either, _OPERATORS[type(op)]), map(self.formula, node.values))
            case ast.IfExp():
                return choice(*map(self.formula, (node.test, node.body, node.orelse)))
            case ast.Call(args=[_, _, _, *_]) if called(node) in ("min", "max"):
                return reduce(partial(filled, _FUNCTIONS[called(node), 2]), map(self.formula, node.args))
            case ast.Call(args=args) if (called(node), len(args)) in _FUNCTIONS:
                template = _FUNCTIONS[called(node), len(args)]
                return self.into.call(template, list(map(self.formula, args)), is_kept=self.is_kept)
            case ast.Name(id=name):
                refuse_python(self.place, f"the name {name}, which the text never sets to a number,")
        refuse_python(self.place, shown(ast.unparse(node)))


def _either(operator: str, left: Formula, right: Formula) -> Formula:
    """Python's `and` and `or` give one of their operands, where ours give 0 or 1."""
    if max(left.binding, right.binding) <= COMPARISON:
        return binary(operator, left, right)
    return choice(left, right, left) if operator == "&&" else choice(left, left, right)


def assignments(statement: ast.stmt) -> list[tuple[str, ast.expr]] | None:
    """The names that a statement sets, with their values; None if it is no plain assignment."""
    match statement:
        case ast.AugAssign(target=ast.Name(id=name) as target):
            return [(name, ast.BinOp(target, statement.op, statement.value))]
        case ast.Assign(targets=[ast.Tuple(elts=targets)], value=ast.Tuple(elts=values)):
            pairs = list(zip(targets, values, strict=True)) if len(targets) == len(values) else []
        case ast.Assign(targets=targets):
            pairs = [(target, statement.value) for target in targets]
        case _:
            return None
    named = [(target.id, value) for target, value in pairs if isinstance(target, ast.Name)]
    return named if named and len(named) == len(pairs) else None


def does_nothing(statement: ast.stmt) -> bool:
    """`pass`, a docstring, the seeding of Python's generator, or one of L-Py's hooks that holds no more."""
    if isinstance(statement, ast.FunctionDef) and statement.name in ("Start", "End", "StartEach", "EndEach"):
        return not statement.decorator_list and all(map(does_nothing, statement.body))
    value = statement.value if isinstance(statement, ast.Expr) else statement
    return isinstance(value, ast.Pass | ast.Constant) or called(value) == "seed"


class Way(NamedTuple):
    """One way through a rule's body, so far."""

    variables: Variables
    tests: tuple[Formula, ...] = ()
    word: list[Module] | None = None
    has_returned: bool = False

    @property
    def condition(self) -> Formula:
        return reduce(partial(binary, "&&"), self.tests) if self.tests else Formula("")


class Body(NamedTuple):
    """Follows the statements of rules, in which a call of `produce` or `nproduce` stands for a word."""

    places: list[Place]
    """Of each line of that Python."""
    word: Callable[[int, Variables], list[Module]]
    """The word on a line."""
    into: Translation

    def ways(self, statements: list[ast.stmt], start: Way) -> list[Way]:
        ways = [start]
        for statement in statements:
            ways = [
                new for way in ways for new in ([way] if way.has_returned else self._after(statement, way))
            ]
            if len(ways) > _MOST_WAYS:
                refuse_python(self.places[statement.lineno - 1], "a rule with so many ifs in a row")
        return ways

    def _after(self, statement: ast.stmt, way: Way) -> Iterator[Way]:
        place = self.places[statement.lineno - 1]
        formula = Expressions(way.variables, place, self.into, is_kept=True).formula
        verb = called(statement.value) if isinstance(statement, ast.Expr) else ""
        if verb in ("produce", "nproduce"):
            word = [*(way.word or []), *self.word(statement.lineno, way.variables)]
            yield way._replace(word=word, has_returned=verb == "produce")
        elif isinstance(statement, ast.If):
            test = formula(statement.test)
            yield from self.ways(statement.body, way._replace(tests=(*way.tests, test)))
            yield from self.ways(statement.orelse, way._replace(tests=(*way.tests, signed("!", test))))
        elif pairs := assignments(statement):
            values = {value: formula(value) for _, value in pairs}  # `a = b = random()` draws once.
            yield way._replace(variables=way.variables | {name: values[value] for name, value in pairs})
        elif does_nothing(statement):
            yield way
        else:
            refuse_python(place, first_words(statement))


def first_words(statement: ast.stmt) -> str:
    return shown(ast.unparse(statement).partition("\n")[0])
