"""Every spelling of a rule, a word or a constant comes out in the strict notation, or is refused."""

import json
import random

import pytest
import yaml

from lsystem import InputError
from lsystem.reading import parse_document
from lsystem.settings.species import SpeciesSettings


def read(text, file="a.yaml"):
    return parse_document(text, file).validate(SpeciesSettings)


def tight(rules):
    return [rule.replace(" ", "") for rule in rules]


SPELLINGS = {
    "A->F[+A]": [
        *(
            f"A {arrow} F[+A]"
            for arrow in ("->", "-->", "=>", "==>", "→", "⟶", "⇒", "=", "::=", ":=", "−>", ":")
        ),
        *(
            f"{label} A → F[+A]"
            for label in ("p1:", "p1 :", "p₁ :", "P2a:", "Rule 1:", "rule:", "1.", "1)", "1:", "(1)", "•")
        ),
        *(
            f"A -> F[+A]{end}"
            for end in (";", ",", " # grows", " #grows", " // grows", " /* grows */", " ; grows")
        ),
        "A=F[+A]",
        "(A → F[+A])",
        'A = "F[+A]"',
        "Ａ -> Ｆ［＋Ａ］",
        "A\t->\tF\xa0[+A]\u200b",
    ],
    "A->B:0.25": [
        *(
            f"A -> B{end}"
            for end in (
                " : 0.25",
                ":0,25",
                " : 25%",
                " 25%",
                " (25 %)",
                ", 0.25",
                " 0.25",
                " (p=0.25)",
                ", p = 0.25",
            )
        ),
        *(
            f"A {arrow} B"
            for arrow in (
                "-(0.25)->",
                "-0.25->",
                "--[0.25]-->",
                "(0.25) →",
                "-> (0.25)",
                "→0.25",
                "-> 25%",
                ": 0.25 ->",
            )
        ),
        "0.25: A -> B",
        "(25%) A -> B",
        "A = B : 0.25",
        "A: B : 0.25",
    ],
    "A(x):x=1->B": ["A(x) : x=1 -> B", "A(x) : x=1 = B", "A(x) : x = 1 : B"],
    "A(x):x<=r1->+(30)^F(x*w_r)'": ["A(x) : x ≤ r₁ → +(30°)∧F(x∗wᵣ)′"],
    "A(x):x>=1->B:x/2": ["A(x) : x >= 1 = B : x/2", "A(x) : x ≥ 1 -> (x/2) B"],
    "A->": ["A ->", "A → ε", "A =", "A:", 'A = ""', "A: ~"],
    "-->+": ["- -> +", "-->+", "− → +", "-: +", "- = +", "'-': +"],
    "A<-->+": ["A < - -> +", "A<-->+"],
    "*<+>*->-": ["* < + > * → −"],
    "->A->B": ["- > A -> B"],
    ">->F": ["> -> F"],
    "1:step>2->0": ["1 : step > 2 -> 0"],
    "-(a)->+(a)": ["-(a) -> +(a)", "- (a) -> +(a)"],
}
UNCHANGED = [
    "A -> F // F",
    "A -> F // [+A] // A",
    "A -> [// && L] //// ff",
    "A -> F[#F]",
    "A -> 'F'",
    "' -> F'",
    '" -> "',
    'A -> "(0.9)F"',
    "A -> F;F",
    "; -> F",
    "= -> F",
    "0 -> 1%",
    "A -> F (2)",
    "A -> + (0.5) F (0.5)",
    "A -> {.F.F.}",
    "A -> F(1, 0.5)",
    "a -> aba bab",
    "] -> K ]",
    "n -> 5",
]


@pytest.mark.parametrize(
    ("typed", "strict"),
    [(typed, strict) for strict, all_typed in SPELLINGS.items() for typed in all_typed]
    + [(rule, rule.replace(" ", "")) for rule in UNCHANGED],
)
def test_a_rule_reads_the_same_wherever_it_stands(typed, strict):
    for text, file in [
        (f"axiom: A\nrules: |\n  {typed}\n  b -> b", "a.yaml"),
        (f"axiom: A\nrules:\n  b -> b\n  {typed}", "a.yaml"),
        (f"axiom: A\nrules:\n- {typed}\n- b -> b", "a.yaml"),
        (f"axiom = A\nb -> b\n{typed}", "a.txt"),
    ]:
        assert sorted(tight(read(text, file).rules)) == sorted([strict, "b->b"]), text


@pytest.mark.parametrize(
    "rules",
    [
        "(A → A[B]), (B → A)",
        "A -> A[B], B -> A",
        "A=A[B]; B=A",
        "A -> A[B]  B -> A",
        "[A -> A[B], B -> A]",
        "{A: A[B], B: A}",
        "{A: 'A[B]', B: A}",
        "[\n  A -> A[B],\n  B -> A,\n]",
        "['A -> A[B]', 'B -> A']",
        '"A -> A[B]\\nB -> A"',
        ">\n  A -> A[B]\n  B -> A",
        "A -> A[B]\n       B -> A",
        "\nA -> A[B]\nB -> A",
        "|\n  A -> A\n       [B]\n\n  # the second\n  B ->\n  A",
        "|\n  A\n    -> A[B]\n  B -> A",
        "\n  A: |\n    A[B]\n  B:\n    A",
        "\n  - A: A[B]\n  - B: A",
        "\n  - from: A\n    to: A[B]\n  - {predecessor: B, successor: A}",
        "\n  - >-\n    A ->\n    A[B]\n  - 'B -> A'  # the second",
        "\n\tA -> A[B]\n\tB -> A",
    ],
)
def test_layouts_of_two_rules(rules):
    assert tight(read(f"axiom: A\nrules: {rules}\nangle: 20").rules) == ["A->A[B]", "B->A"]


@pytest.mark.parametrize(
    "rules",
    [
        "A -> F (0.4)\n  A -> G (0.6)",
        "A:\n    - F : 0.4\n    - G : 0.6",
        "A:\n    F: 0.4\n    G: 0.6",
        "A: {F: 0.4, G: 0.6}",
        "A: ['F : 0.4', 'G : 60%']",
        "- A -> F : 0.4\n  - A -> G : 0.6",
        "- {from: A, to: F, probability: 0.4}\n  - {from: A, to: G, probability: 0.6}",
    ],
)
def test_layouts_of_a_choice(rules):
    assert tight(read(f"axiom: A\nrules:\n  {rules}").rules) == ["A->F:0.4", "A->G:0.6"]


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("A -> F (0.3)", "weight or a parameter"),
        ("A -> (0.5) B : 0.5", "one weight"),
        ("A -> B :", "stray colon"),
        ("A -> B -> C", "more than one arrow"),
        ("A -> B C < D -> E", "more than one arrow"),
        ("A=B B=A", "more than one ="),
        ("A -> F #F[+F]", "symbol or start a comment"),
        ("A -> F \\\n    [+F]", "roll or join"),
        ("A AB", "not a rule"),
        ("F: draw forward", "reads as words"),
        ("A -> FA grows longer", "reads as words"),
        ("Here, F means a step.", "not a rule"),
    ],
)
def test_an_ambiguous_rule_is_refused_with_its_line(rule, cause):
    with pytest.raises(InputError, match=f"^a.yaml:4: .*{cause}"):
        read(f"axiom: A\nrules: |\n  X -> X\n  {rule}")


@pytest.mark.parametrize(
    "axiom",
    [
        "010",
        "NO",
        "1e3",
        "[1X][2X]",
        "[X]",
        "!(1)F",
        "&F",
        "*F",
        "%F",
        "|",
        "- F",
        "{.F.}",
        '"(2)F',
        "'F",
        "~K",
    ],
)
def test_an_axiom_that_yaml_would_mangle(axiom):
    assert read(f"axiom: {axiom}  # the start\nangle: 5").axiom == axiom


@pytest.mark.parametrize(
    "ignore", ["+-F", "+ − F", "'+-F'", "[+, -, F]", "['+', '-', F]", "[+-F]", "\n- +\n- '-'\n- F"]
)
def test_spellings_of_ignore(ignore):
    assert read(f"axiom: F\nignore: {ignore}").ignore.replace(" ", "") == "+-F"


@pytest.mark.parametrize(
    "constants",
    [
        "constants: {r1: 0.9, R: [1, 2], m: max(r1, R)}",
        "constants:\n  r₁: 0,9\n  R: [1, 2]\n  m: max(r₁, R)  # the larger",
        "constants:\n  r1: 0.9\n  R:\n  - 1\n  - 2\n  m: max(r1, R)",
        "constants:\n  - r1 = 0.9\n  - R = [1, 2]\n  - m = max(r1, R)",
        "constants: r1 = 0.9, R = [1, 2], m = max(r1, R)",
        "#define r1 0.9\nconstants:\n  R: [1, 2]\n  m: 'max(r1, R)'",
    ],
)
def test_spellings_of_constants(constants):
    found = read(f"axiom: F\n{constants}").constants
    assert list(found.items()) == [("r1", (0.9, 0.9)), ("R", (1, 2)), ("m", "max(r1, R)")]


@pytest.mark.parametrize(("left", "right"), [("F_l", "F_r"), ("Fₗ", "Fᵣ"), ("F_{l}", "F_{r}"), ("Fl", "Fr")])
def test_a_subscripted_f_is_a_name_that_draws(left, right):
    species = read(f"ω : {left}\n{left} → {left}+{right}+\n{right} → −{left}−{right}", "a.txt")
    first, second = species.names
    assert tight(species.rules) == [f"{first}->{first}+{second}+", f"{second}->-{first}-{second}"]
    assert list(species.steps) == [first, second]


def test_a_name_after_two_rolls_is_no_comment():
    species = read("axiom: stem\nrules: |\n  stem -> F // leaf stem // the tip\nnames: leaf stem")
    assert species.rules == ["stem -> F // leaf stem"]


@pytest.mark.parametrize("file", ["a.yaml", "a.txt"])
@pytest.mark.parametrize("rule", ["A -> F Leaf // Leaf", "A -> F Leaf ; Leaf", "A -> F Leaf\n    // Leaf"])
@pytest.mark.parametrize(
    "declared", ["organs: {Leaf: {sprite: a}}", "steps: Leaf", "turtle: {Leaf: move}", ""]
)
def test_a_declared_symbol_is_no_comment(declared, rule, file):
    rules = f"rules: |\n  {rule}" if file == "a.yaml" else rule
    document = parse_document(f"axiom: A\n{rules} // the tip\n{declared}", file)
    document = document.with_overrides([] if declared else ["organs.Leaf.sprite=a"])
    assert document.data["rules"] == [" ".join(rule.split())]


@pytest.mark.parametrize(
    ("rule", "cause"),
    [("A -> F #Leaf", "this # may be a symbol"), ("A -> F // aba", "'// aba' may be symbols or a comment")],
)
def test_a_comment_that_could_be_modules_is_refused(rule, cause):
    with pytest.raises(InputError, match=f"^a.yaml:3: {cause}"):
        read(f"axiom: A\nrules: |\n  {rule}\n  a -> b\n  b -> a\norgans: {{Leaf: {{sprite: a}}}}")


def test_decomposition_and_consider_are_notation_too():
    species = read(
        "axiom: A\nconsider: [A, B]\ndecomposition: |\n  A ?P(x,y,z) : z%2 < 1 → B  # low\n  A B = A"
    )
    assert (species.consider, species.decomposition) == ("A B", ["A ?P(x,y,z) : z%2 < 1 -> B", "A B -> A"])


def random_rule(chance):
    symbols = [*"FGfAXab01+-&^\\/|$!\"'{.}%", "~K", "[+X]", "F(x*2)", "A(x, 0.5)", "!(1)"]
    head = chance.choice(
        [*"AF0+-&^\\/|!\"']%", "A(x)", "A(x,y)", "B < A", "A > B[C]", "0 < 1 > 0", "* < - > *"]
    )
    condition = chance.choice(["", "", " : x > 1", " : x = 1 && y != 2", " : *"])
    successor = "F" + "".join(chance.choices(symbols, k=chance.choice([0, 2, 30])))
    successor = chance.choice(
        [successor, successor[1:], " ".join(successor.replace("0.5", "2").partition("+"))]
    )
    return head + condition, successor + chance.choice(["", "", " : 0.3"])


@pytest.mark.parametrize("seed", range(60))
def test_what_a_yaml_or_json_writer_wrote_is_read_back(seed):
    chance = random.Random(seed)
    pairs = dict(random_rule(chance) for _ in range(4))
    rules = [f"{left} -> {right}" for left, right in pairs.items()]
    axiom = "F" * (seed % 2) + random_rule(chance)[1].partition(" : ")[0] + "X"
    for form in (rules, "\n".join(rules) + "\n", pairs):
        data = {"axiom": axiom, "rules": form, "name": "a long name, with: marks # and more words than fit"}
        style = {
            "default_style": chance.choice([None, None, '"', "'", "|"]),
            "width": chance.choice([20, 80]),
        }
        flow = chance.choice([False, False, None, True])
        for text in (
            yaml.safe_dump(data, sort_keys=False, default_flow_style=flow, **style),
            json.dumps(data),
        ):
            species = read(text)
            assert tight([species.axiom, *species.rules]) == tight([axiom, *rules]), text
            assert species.name == data["name"]
