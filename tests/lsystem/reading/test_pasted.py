"""Whole files as people type and paste them, from the text to the derived word."""

import pytest

from lsystem import InputError
from lsystem.reading import parse_document
from lsystem.species import Species

TWIG = "F[+F[+X][-X]][-F[+X][-X]]"


def species(text, file):
    return Species(parse_document(text, file).with_overrides(["iterations=2"]))


@pytest.mark.parametrize("file", ["a.yaml", "a.txt"])
@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("axiom: X\nrules:\n  - X -> F[+X][-X]", TWIG),
        ("axiom: X\nrules:\n  X: F[+X][-X]", TWIG),
        ("Axiom: X\nRules:\n  - X = F[+X][-X]", TWIG),
        ("axiom: A(0)\nrules:\n  - A(n) : n < 1 -> FA(n+1)\n  - A(n) : n >= 1 -> B", "FB"),
        ("axiom: 010\nrules:\n  0: 01", "0111011"),
        ("axiom: NO\nrules:\n  N: ON", "OONO"),
        ("axiom: [+X][-X]\nrules:\n  - X -> FX", "[+FFX][-FFX]"),
        (
            "variables : X F\nconstants : + − [ ]\nstart  : X\n"
            "rules  : (X → F[+X][−X]), (F → F)\nangle  : 30°",
            TWIG,
        ),
        ("My first tree\n\naxiom = X\nX -> F[+X][-X]\nangle = 22,5", TWIG),
        ("Premise: X\nRule 1: X=F [+X] [-X]", TWIG),
        ("Premise: A(0)\nA(n) : n < 1 = F(.5)A(n+1)\nA(n) = B", "F(0.5)B"),
        ("n=5, δ=22.5°\nω : A\np1 : A → [∧F’A]", "[^F'[^F'A]]"),
        ("axiom: A+\nA --> AB\nB => C\n+ -> -\n- -> +", "ABC+"),
        ("axiom: A\nA -> (.5) AB\nA -> (.5) AB", "ABB"),
        ('{\n\t"Axiom": "X",\n\t"rules": {"X": "F[+X][-X]"},\n\t"angle": 2.5e1\n}', TWIG),
        ('```json\n{"axiom": "X", "rules": "X -> F[+X][-X]"}\n```', TWIG),
        ("---\n  axiom: X\n  rules: X -> F[+X][-X]\n...", TWIG),
        ("```\nMY TREE\n=======\nAxiom X\nangle 25.7\nX → F[+X][-X]\n```", TWIG),
        (
            "- variables: 0, 1\n- constants: “[”, “]”\n- axiom: 0\n- rules: (1 → 11), (0 → 1[0]0)",
            "11[1[0]0]1[0]0",
        ),
        (
            "Example 3: Cantor set\nvariables : A B\nconstants : none\n"
            "start  : A {starting character string}\nrules  : (A → ABA), (B → BBB)",
            "ABABBBABA",
        ),
        ("V = {A, B}\nω = A\nP = {A → AB, B → A}", "ABA"),
        ("axiom -> A\nrule: A -> AB\nrule: B -> A", "ABA"),
        ("w: A\na = 45\nratio = 0,5\nA -> +(a)F(ratio)", "+(45)F(0.5)"),
        ("n=7,δ=20°\nX\nX →F[+X][-X]", TWIG),
        ("axiom = 0\n0 = 01\n1 = 0", "010"),
        (
            "n = 10\n#define r₁ 0.5 /* contraction\n ratio */\n#define d r₁∗4\nω : A(1)\n"
            "p₁ : A(l) : ∗ → F(l)/(d)\n[&A(l∗r₁)]",
            "F(1)/(2)[&F(0.5)/(2)[&A(0.25)]]",
        ),
        ("n=30, δ=22.5◦\n#ignore: +−F\nω : 1F0+0\n1 < 0 > * → 1", "1F1+1"),
        (
            "ω : plant\np1 : plant → stem // leaf plant\np2 : stem → F\np3 : leaf → {f}",
            "F//{f}stem//leafplant",
        ),
        (
            "module Apex(age)\nAxiom: Apex(0)\nderivation length: 5\nproduction:\nApex(t) --> F Apex(t+1)\n"
            "interpretation:\nApex(t) --> G\nendlsystem",
            "FFApex(2)",
        ),
        ("FX\nX -> F[+X]", "FF[+F[+X]]"),
        ("plant\nplant -> F plant", "FFplant"),
        ("KOCH\nF\nF -> F+F", "F+F+F+F"),
        ("Dust { ; a comment\n  Angle 6\n  Axiom f\n  f=FG\n  f=@.5F\n  }", 'Ff"(0.5)Ff"(0.5)Ff"(0.5)F'),
    ],
)
def test_the_word(text, word, file):
    assert species(text, file).derive() == word


@pytest.mark.parametrize(
    "text",
    [
        "* **Axiom**: X\n* **Production rule**: X -&gt; F[+X][-X]",
        "**Axiom:**X\n**Rules:** `X=F[+X][-X]` and `F=F`.",
        "1. Axiom: `X`\n2. Rules:\n   - `X` → `F[+X][-X]`",
        "-   **Axiom**: `X`\n-   **Rules**:\n  - `X → F[+X][-X]` (100% chance)\n-   **Angle (δ)**: 25°",
        "Axiom: X\n- $X \\xrightarrow{1.0} F[+X][-X]$",
        "+ Axiom: X\n+ X -> F[+X][-X]",
        "> _Axiom:_ X\n> __X -> F[+X][-X]__",
        "## Twig\nHere it is:\n\n~~~ lsystem\naxiom: X\nX -> F[+X][-X]\n~~~\nLook how it grows.",
        "| Part | Value |\n|---|:---|\n| Axiom | `X` |\n| Rule | `X -> F[+X][-X]` |",
        "<b>Axiom:</b> <code>X</code><br>\nX &rarr; F[+X][&minus;X]",
        "Axiom: $X$\nX \\rightarrow F[+X][-X]",
        "Axiom: X\n\\(X \\to F[+X][-X]\\)",
    ],
)
def test_markup_from_the_web(text):
    assert species(text, "a.txt").derive() == TWIG


def test_symbols_that_look_like_markup_stay():
    assert species("axiom: A\nA -> $F$ \\to **F", "a.txt").derive() == "$F$\\to**F"


@pytest.mark.parametrize(
    ("text", "angle", "iterations"),
    [
        ("n=5, δ=22.5°\nω : F", 22.5, 5),
        ("n = 5 δ = 22,5\nω : F", 22.5, 5),
        ("Premise: F\nAngle: 28\nGenerations: 7", 28, 7),
        ("axiom = F\n    F -> FF\n    angle = 90;\n    order 3", 90, 3),
        ("Turn angle 60\nDepth 3\nAxiom: F", 60, 3),
        ("Recursion depth 2\nAxiom: F\nRotation: 30°", 30, 2),
        ("- Number of iterations 6\n- Rotation angle 15 degrees\n- Initial string: F", 15, 6),
        ("Plant 3\nAxiom: F", 25, 4),
        ("Koch curve, order 5\nAxiom: F\nIterations: 2", 25, 2),
        ("Angle 60 Iterations 3 Axiom F", 60, 3),
        ("Axiom: F, Rule: F -> FF, Turning angle: 30; Generations: 2", 30, 2),
        ("Axiom: F | Angle: 30 | Iterations: 5", 30, 5),
        ("axiom = F\nF -> FF; angle = 12,5, iterations = 1", 12.5, 1),
        ("Koch curve, angle: 60\nAxiom: F", 60, 4),
        ("rotation = 30\nheight = 2\naxiom = +(rotation)F(height)", 25, 4),
        ("$\\omega$: F\n$\\delta = 22.5^\\circ$\n$F \\to FF$", 22.5, 4),
    ],
)
def test_the_numbers(text, angle, iterations):
    settings = Species(parse_document(text, "a.txt")).settings
    assert (settings.angle, settings.iterations) == ((angle, angle), iterations)


@pytest.mark.parametrize(
    ("file", "text", "line", "cause"),
    [
        ("a.yaml", "axiom: F\nangel: 20", 2, "did you mean angle"),
        ("a.yaml", "axiom: F\nangle: 20\nangle: 30", 3, "angle is given twice"),
        ("a.yaml", "axiom: F\nrules: |\n  F -> FF\n  F -> F[+F]", 4, "give both a weight"),
        ("a.yaml", "axiom: FG\nrules: |\n  FG -> F", 3, "FG is 2 symbols"),
        ("a.yaml", "axiom: F\nrules: |\n  F -> F[+F", 3, "a [ is never closed"),
        ("a.yaml", "axiom: A(1)\nrules: |\n  A(x) -> F(x*ratio)", 3, "the name ratio is unknown"),
        ("a.yaml", "axiom: A(0)\nrules: |\n  A(x) -> F(1/x)", 3, "division by zero"),
        ("a.yaml", "axiom: F\nrules:\n  F: FF\n  F: F", 4, "give both a weight"),
        ("a.yaml", "axiom: F\nrules:\n  F: FF\nrules:\n  G: F", 4, "rules is given twice"),
        ("a.yaml", "axiom: F\n#ignore: +-\nrules: A < F -> G", 2, "comment in YAML"),
        ("a.yaml", "axiom: F\ndraw: |\n  F -> G\nA -> B", 4, "draw or to rules"),
        ("a.txt", "angel = 20\naxiom = F", 1, "did you mean angle"),
        ("a.txt", "angel 20\naxiom = F", 1, "not a rule"),
        ("a.txt", "axiom = F\nd = 25", 2, "nothing uses"),
        ("a.txt", "axiom = F\nstart = G", 2, "axiom is given twice"),
        ("a.txt", "axiom = F\nsteps = 5", 2, "write iterations: N"),
        ("a.txt", "Angle 6\nAxiom F\nF=F+F", 1, "360/6"),
        ("a.yaml", "A {\n Angle 6\n Axiom F!F\n}", 3, "add --dialect fractint"),
        ("a.txt", "#include <a.h>\naxiom: F", 1, "#include cannot be used"),
        ("a.txt", "Tilting angle 30\naxiom: F", 1, "not a rule"),
        ("a.txt", "5 iterations\naxiom: F", 1, "not a rule"),
        ("a.txt", "Turn: 60 degrees\naxiom: F", 1, "no setting 'Turn'"),
        ("a.txt", "F FF+F\naxiom: F", 1, "not a rule"),
        ("a.txt", "```\naxiom: F\n```\nUse turns of 30 degrees.", 4, "not a rule"),
        ("a.txt", "F\nG\nF -> FF", 2, "not a rule"),
        ("a.txt", "F -> FF\nangle = 5\nF+F", 3, "not a rule"),
        ("a.txt", "", 1, "axiom is missing"),
        ("a.txt", "Empty {\n}", 1, "axiom is missing"),
    ],
)
def test_the_refusal(file, text, line, cause):
    with pytest.raises(InputError) as refusal:
        species(text, file).derive()
    assert str(refusal.value).startswith(f"{file}:{line}: ")
    assert cause in str(refusal.value)
