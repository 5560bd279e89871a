"""Random species that use the whole rule language, and stay small."""

import random
from typing import Any

_LETTERS = ["A", "A", "B", "B", "F", "F", "A(#)", "A(#)", "B(#,#)", "F(#)"]
_COMMANDS = [
    *"FFGfSKL+-&^\\/|$!\"'.",
    *(f"{symbol}(#)" for symbol in "FfK!\"'"),
    *(f"{symbol}(37*#)" for symbol in "+-&^\\/|"),
]
_PATTERNS = ["A", "A", "B", "F", "A(#)", "B(#,#)", "F(#)"]
_VALUES = [
    *("@ + @", "@ * 0.7", "abs(@ - @)", "min(@, @)", "max(@, 0.4)", "sqrt(abs(@))", "1 + sin(50*@)"),
    *("rand(0.2, @)", "gauss(1, 0.2)", "-@", "2^-abs(@)", "@ > @", "@", "@", "@"),
]
_TESTS = ["@ > 0.83", "@ <= 1.21 && step != 2", "depth < 2 || @ > 1.13", "!(depth = 1)", "rand(0, 1) < 0.6"]
# What only an extended species uses.
_QUERIES = ["A ?P(#,#,#)", "?H(#,#,#)", "?L(#,#,#)", "?U(#,#,#)", "?E(#)", "?E(#)", "?B(#,#)"]
_SEVERAL = ["A A", "A B", "F F", "A(#) F", "B A B"]
_TURTLE = {
    "D": "second_draw", "M": "second_move", "l": "second_left", "r": "second_right", "x": "mirror",
    "_": "radius", "w": "scale_width", "a": "scale_angle", "@D": "set_scale", "@Di": "multiply_scale",
    "@Dd": "divide_scale", "G": "move", "/": "roll_left",
}  # fmt: skip
_MORE_COMMANDS = [
    *"DMlrxx_wa",
    "@D",
    "@Di",
    "@Dd",
    "l(37*#)",
    *(f"{s}(#)" for s in ("_", "w", "a", "@D", "D")),
]
_MORE_VALUES = [
    *("if(@ > 0.9, @, 1)", "@ % 0.77", "fmod(@, 0.77)", "round(@*3.1)", "trunc(@*3.1)", "ceil(@*3.1)"),
    *(
        "sign(@)",
        "atan2(@, 1)/50",
        "atan(@)/50",
        "asin(dice(1))/50",
        "acos(dice(@ > 1))/50",
        "inside(@, @, @)",
    ),
]


class _Writer:
    def __init__(self, seed: int, extended: bool) -> None:
        self.dice = random.Random(seed)
        self.names: list[str] = []
        # Whole features are left out by turns, since the engine has shorter paths for grammars without them.
        self.parametric, self.stochastic, self.contextual, self.cutting = (self.chance(0.7) for _ in range(4))
        self.letters = _LETTERS + _QUERIES * extended
        self.commands = _COMMANDS + _MORE_COMMANDS * extended
        self.patterns = _PATTERNS + (_QUERIES + _SEVERAL) * extended
        self.values = _VALUES + _MORE_VALUES * extended

    def chance(self, share: float) -> bool:
        return self.dice.random() < share

    def pick(self, forms: list[str]) -> str:
        usable = [
            form
            for form in forms
            if (self.parametric or "#" not in form)
            and (self.stochastic or not ("rand" in form or "gauss" in form))
        ]
        return self.dice.choice(usable)

    def expression(self, forms: list[str]) -> str:
        text = self.pick(forms)
        atoms = [*self.names, *self.names, "k", "m", "0.6", "1.5", "length", "(depth/3)", "(step/4)"]
        while "@" in text:
            text = text.replace("@", self.dice.choice(atoms), 1)
        return text

    def word(self, size: int, nesting: int = 0) -> str:
        parts = []
        for _ in range(size):
            roll = self.dice.random()
            if roll < 0.2 and nesting < 3:
                parts.append(f"[{self.word(self.dice.randint(0, 4), nesting + 1)}]")
            elif roll < 0.24:
                parts.append(self.dice.choice(["{", "}", "{f+f+F}", "{.f[+f.]&f.}"]))
            elif roll < 0.28 and nesting and self.cutting:
                parts.append("%")
            else:
                parts.append(self.pick(self.letters if roll < 0.65 else self.commands))
        text = " ".join(parts)
        while "#" in text:
            text = text.replace("#", f"({self.expression(self.values)})", 1)
        return text

    def pattern(self) -> str:
        text = self.pick(self.patterns)
        while "#" in text:
            self.names.append(f"p{len(self.names)}")
            text = text.replace("#", self.names[-1], 1)
        return text

    def head(self) -> str:
        self.names = []
        head = self.pattern()
        if self.contextual and self.chance(0.35):
            head = f"{' '.join(self.pattern() for _ in range(self.dice.choice([1, 1, 2])))} < {head}"
        if self.contextual and self.chance(0.35):
            form = self.dice.choice(["*", "*", "* *", "[*]", "[*] *", "[*", "[] *", "]", "[[*]] *"])
            head += " > " + "".join(self.pattern() if letter == "*" else letter for letter in form)
        return head

    def rules(self, count: int) -> list[str]:
        rules, sites = [], set()
        for _ in range(count):
            head = self.head()
            # A second rule for the same site is ambiguous unless it has a condition.
            if head in sites or (self.parametric and self.chance(0.3)):
                head += f" : {self.expression(_TESTS)}"
            sites.add(head)
            weights = [""]
            if self.stochastic and self.chance(0.4):
                weights = [
                    f" : {self.pick(['0.3', '1', '2', 'depth'])}" for _ in range(self.dice.randint(1, 3))
                ]
            rules += [f"{head} -> {self.word(self.dice.randint(0, 5))}{weight}" for weight in weights]
        return rules


def generated_species(seed: int, extended: bool = False) -> dict[str, Any]:
    """The contents of a species file. An `extended` one also senses, and has commands of its own."""
    writer = _Writer(seed, extended)
    chance, choice = writer.chance, writer.dice.choice
    species: dict[str, Any] = {
        "axiom": f"F {writer.word(14)}",
        "iterations": choice([1, 2, 3, 3, 4]),
        "rules": writer.rules(choice([2, 4, 7])),
        "draw": writer.rules(choice([0, 0, 2])),
        "ignore": choice(["", "+-&^/\\|", "+-&^/\\|$!fGSKL."]),
        "constants": {"k": [0.5, 1.5], "m": choice(["k * 1.1", "rand(k, 2)"])},
        "angle": choice([23.7, [20, 70]]),
        "length": choice([1, [0.5, 2]]),
        "width": choice([0.1, [0.05, 0.4]]),
        "length_coefficient": choice([1, [0.5, 0.9]]),
        "width_coefficient": choice([1, [0.5, 0.9]]),
        "scale": choice([1, [0.2, 3]]),
        "lift": choice([0, 0, [0.5, 1]]),
        "pipe": choice([0, 0, 2.5]),
        "bark": {"flare": choice([0, 0.5]), "sides": choice([3, 10])},
        "steps": {"S": choice([{"color": "red"}, {"model": "cylinder"}])},
    }
    if chance(0.4):
        species["draw"].append(choice(["] -> K ]", "[ -> [ /(40)", "F < ] -> F ]", "[ > A -> [ + F"]))
    if chance(0.4):
        species["tropism"] = {"direction": choice([[0, 0, -1], [0.4, -0.3, 0.7]]), "strength": [-0.1, 0.3]}
    if chance(0.7):
        tint = {"hue": [-0.2, 0.9], "saturation": [0.3, 1], "value": [0.5, 1]}
        species["organs"] = {
            "K": {"model": "lily", "size": [0.2, 0.5], "tint": tint, "facing": choice(["turtle", "upright"])},
            "L": {
                "sprite": "leaf-plain",
                "count": 2,
                "vary": 0.3,
                "scatter": 70,
                "trail": 0.8,
                "color": "tan",
            }
            | choice([{}, {"facing": "cross"}, {"facing": "turtle", "bend": 60}]),
        }
    if extended:
        species |= {
            "turtle": _TURTLE,
            "priority": choice(["context", "first"]),
            "decomposition": writer.rules(choice([0, 2])),
            "decomposition_depth": choice([1, 3]),
            "draw_depth": choice([1, 1, 2]),
            "consider": choice(["", "", "ABF", "A?P?E"]),
            "corners": choice(["", "Ff."]),
            "shade": choice([{}, {"voxel": 0.7, "strength": 0.3, "falloff": 2, "depth": 3}]),
            "prune": {"shape": "ball", "size": 3.1},
        }
        species["rules"] += choice([[], ["[ ] ->"], ["F [ -> [ F"]])
    return species
