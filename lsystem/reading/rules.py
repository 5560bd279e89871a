"""Respells a rule for the parser in `grammar`: the arrow as `->`, the weight last, the signs in ASCII."""

import re
from collections import Counter

from ..errors import InputError
from ..grammar.notation import RuleText, split_rule
from ..settings.spelling import shown
from .mending import QUOTED, unquoted
from .symbols import Names, ascii_expression, ascii_operators, ascii_symbols, mask, refuse_sentence
from .tree import Line, Node

ARROW = re.compile(r"-{1,3}>|={1,2}>|::=|:=")
EQUALS = re.compile(r"(?<![<>=!])=(?!=)|(?<=^[<>!])=")
QUOTE_AS_PREDECESSOR = re.compile(r"""['"] ?(?:\([^()]*\))? ?(?:->|[<>:=] )(?!['"]:)""")
LABEL = re.compile(
    r"""(?: (?i:rule|production(?:\ rule)?)\ ?\#?[0-9]*\ ?[:.)=]                  # Rule 1:
          | (?i:(?:production\ )?rule)\ ?[0-9]*\                                 # Rule 1
          | [pPrR]\ ?_?[0-9₀-₉]+[a-z]?\ ?[:.)]  |  \([pP]?[0-9]+\)\               # p1:  (1)
          | [0-9]+[.)]\   |  [•▪]\                                                # 1.
          | (?:[0-9]+|P)\ ?:(?=\ ?[A-Z](?:\([^()]*\))?\ ?(?:-+>|→|=(?!\ ?[0-9])))  # 1: unless 1 is a symbol
        )\ ?""",
    re.VERBOSE,
)

_PERCENT = r"[0-9]{1,3}(?:[.,][0-9]{1,9})? ?%"
_NUMBER = rf"(?:{_PERCENT}|[0-9]{{0,9}}[.,][0-9]{{1,20}}|[0-9]{{1,9}}(?:/[0-9]{{1,9}})?)"
# Digits are symbols too, so only these are weights wherever they stand.
_SHARE = rf"(?:{_PERCENT}|0?\.[0-9]{{1,20}}|0,[0-9]{{1,20}}|1\.0{{1,9}})"
_SAID = r"(?:p|prob|probability|weight) ?[=: ] ?"
_ON_ARROW = re.compile(rf"-{{1,2}} ?(?:[(\[]({_NUMBER})[)\]]|({_SHARE})) ?-{{0,2}}>")
_BEFORE_RULE = re.compile(rf"^(?:\(({_NUMBER})\)|({_SHARE})(?: ?:| )) ?")
_BEFORE_ARROW = re.compile(rf"(?: ?\({_SAID}({_NUMBER})\)| ?\(({_SHARE}|1/[0-9])\)| ({_SHARE}))$")
_AS_CONDITION = re.compile(rf"^({_SHARE})$")
_AFTER_ARROW = re.compile(rf"^(?:\(([^()]+)\)|({_SHARE})(?= \S|(?<!%)[A-Z]))")
_AT_END = re.compile(
    rf"(?:[,;] ?({_SHARE})|(?<![,(*/^]) ({_SHARE})| ?\(({_PERCENT})(?: probability| chance)?\)"
    rf"|[,;]? \(?{_SAID}({_NUMBER})\)?)$"
)
_WEIGHT_OR_PARAMETER = re.compile(rf"(?: |(?<=[\])]))\(({_NUMBER})\)$")
_NOTHING = ("ε", "ϵ", "λ", "∅", '""', "(empty)")


def has_arrow(text: str) -> bool:
    return bool(ARROW.search(ascii_operators(text)))


def separator(text: str) -> tuple[int, int] | None:
    """The span of the arrow, or else of the `=` or `:` that stands for it."""
    masked = mask(text)
    if arrow := ARROW.search(masked):
        head = masked[: arrow.start()].strip()
        # In `-->+` and `A < --> B` the first dash is a symbol.
        needs_symbol = not head or (len(head) > 1 and head[-1] in "<>")
        return arrow.start() + (needs_symbol and len(arrow[0]) > 2), arrow.end()
    colons = [colon.start() for colon in re.finditer(":", masked)]

    def ends_condition(end: int) -> bool:
        return bool(re.search(r"[<>=]|^ ?\* ?$", text[colons[0] + 1 : end]))

    if signs := list(EQUALS.finditer(masked)):
        if not colons or signs[0].start() < colons[0]:
            return signs[0].span()
        if ends_condition(signs[-1].start()):
            return signs[-1].span()
    if not colons:
        return None
    colon = colons[1] if len(colons) > 1 and ends_condition(colons[1]) else colons[0]
    return colon, colon + 1


def strict_rules(lines: list[Line], names: Names) -> list[Node]:
    """One rule a line. Some spellings can only be settled by looking at all of them together."""
    rules = [_weight_last(line) for line in lines]
    rivals = Counter((rule.patterns.replace(" ", ""), rule.condition) for rule in rules)
    heads = {rule.patterns for rule in rules}
    nodes = []
    for (head, condition, successor, weight), (_, place) in zip(rules, lines, strict=True):
        refuse_sentence(Line(successor, place), names, heads)
        # The 0.3 in `A -> F (0.3)` is a weight if other rules compete for A, and else may be F's parameter.
        if not weight and (last := _WEIGHT_OR_PARAMETER.search(successor)):
            rest = successor[: last.start()]
            if rivals[head.replace(" ", ""), condition] > 1 or rest.endswith(("]", ")")):
                successor, weight = rest, _strict_weight(last[1])
            elif re.fullmatch(_SHARE, last[1]) and " (" not in rest:
                advice = f"write : {last[1]} for a weight, or remove the space before a parameter"
                raise InputError(place, f"({last[1]}) may be a weight or a parameter; {advice}")
        successor = "" if successor in _NOTHING and successor not in heads else successor
        nodes.append(Node(joined(RuleText(head, condition, successor, weight)), place))
    return nodes


def joined(rule: RuleText) -> str:
    condition, weight = (f" : {part}" if part else "" for part in (rule.condition, rule.weight))
    return f"{rule.patterns}{condition} -> {rule.successor}".rstrip() + weight


def _weight_last(line: Line) -> RuleText:
    text, place = line
    weights: list[str] = []

    def take_weight(pattern: re.Pattern[str], part: str, instead: str = "") -> str:
        if match := pattern.search(part):
            weights.append(next(group for group in match.groups() if group))
            return (part[: match.start()] + instead + part[match.end() :]).strip()
        return part

    if (on_arrow := _ON_ARROW.search(text)) and not ARROW.search(text, 0, on_arrow.start()):
        text = take_weight(_ON_ARROW, text, " -> ")
    head, condition, successor, weight = split_rule(
        _with_arrow(Line(take_weight(_BEFORE_RULE, text), place)), place
    )
    head, condition = take_weight(_BEFORE_ARROW, head), take_weight(_AS_CONDITION, condition or "")
    if successor not in _NOTHING:
        successor = take_weight(_AT_END, take_weight(_AFTER_ARROW, successor))
    weights += [weight] if weight else []
    if len(weights) > 1:
        raise InputError(place, "this rule needs just one weight; write it last, as in A -> B : 0.3")
    weight = _strict_weight(weights[0]) if weights else None
    return RuleText(ascii_symbols(head), ascii_expression(condition), ascii_symbols(successor), weight)


def _with_arrow(line: Line) -> str:
    text, place = line
    key = None if QUOTE_AS_PREDECESSOR.match(text) else re.match(rf"({QUOTED}) ?(?::|->|=)", text)
    span = (key.end(1), key.end()) if key else separator(text)
    if not span:
        raise InputError(
            place, f"{shown(text)} is not a rule; write one as A -> B, or start a comment with #"
        )
    left, sign, right = text[: span[0]].strip(), text[span[0] : span[1]].strip(), text[span[1] :].strip()
    if sign == ":" and right in ("null", "~"):
        right = ""
    elif key or sign in (":", "="):  # After an arrow, quotes are turtle commands.
        successor = re.fullmatch(rf"({QUOTED})( ?:.*)?", right)
        right = unquoted(successor[1], place).strip() + (successor[2] or "") if successor else right
    return f"{(unquoted(left, place) if key else left).removesuffix(':')} -> {right}"


def _strict_weight(text: str) -> str:
    text = re.sub(rf"^{_SAID}(?=[0-9.]+ ?%?$)", "", text.strip())
    if not re.fullmatch(_NUMBER, text):
        return ascii_expression(text)
    text = text.replace(",", ".")
    return f"{float(text[:-1]) / 100:.12g}" if text.endswith("%") else text
