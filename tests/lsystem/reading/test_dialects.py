"""Other programs' files grow the shape that their own program gives, or are refused by name and line."""

import json
import random
from pathlib import Path

import numpy as np
import pytest
import yaml

from lsystem import InputError, InputWarning, load_species
from lsystem.reading import entry_names, parse_document, read_document, species_yaml
from lsystem.species import Species
from scene.cli import main

CASES = yaml.safe_load((Path(__file__).parents[1] / "cases" / "dialects.yaml").read_text(encoding="utf-8"))
pytestmark = pytest.mark.filterwarnings("ignore:.*the plant draws nothing")


def species(text, *overrides, file="a.txt"):
    return Species(parse_document(text, file).with_overrides(overrides))


def cpfg(rules, axiom="A", steps=1, above=""):
    return f"Lsystem: 1\nderivation length: {steps}\n{above}Axiom: {axiom}\n{rules}\nendlsystem\n"


def lpy(rules, axiom="A", steps=1, above=""):
    return f"{above}Axiom: {axiom}\nderivation length: {steps}\nproduction:\n{rules}\nendlsystem\n"


def fractint(*lines):
    return "\n".join(["One { ; an entry", *lines, "}"])


def ends(found, seed=0):
    return found.grow(seed).skeleton.segments.end


def assert_converts(found):
    again = Species(parse_document(species_yaml(found.document), "b.yaml"))
    assert again.document.dialect == "lindenwood"
    for seed in (0, 1):
        before, after = found.grow(seed).skeleton, again.grow(seed).skeleton
        for part in ("start", "end", "width"):
            np.testing.assert_array_equal(getattr(after.segments, part), getattr(before.segments, part))
        np.testing.assert_array_equal(after.corners.position, before.corners.position)


@pytest.mark.parametrize("case", CASES, ids=[case["name"] for case in CASES])
def test_a_case(case):
    flags = case.get("args", [])
    overrides = [f"{flag[2:]}={value}" for flag, value in zip(flags[::2], flags[1::2], strict=True)]
    if "says" in case:
        with pytest.raises(InputError, match=rf"^{case['file']}:[0-9]+: .*{case['says'][0]}"):
            species(case["text"], *overrides, file=case["file"])
        return
    found = species(case["text"], *overrides, file=case["file"])
    if "word" in case:
        assert found.derive() == case["word"]
    else:
        figures = found.grow().figures()
        assert figures["segments"] == case["shape"]["segments"]
        box = np.array([figures["min"], figures["max"]]) / figures["length"]
        np.testing.assert_allclose(box, case["shape"]["box"], atol=1e-4)
    assert_converts(found)


def fractint_lines(axiom, rules, directions, order):
    """Fractint's turtle as plain loops, with complex numbers for positions: the heading is 1j."""
    word = axiom
    for _ in range(order):
        word = [new for token in word for new in rules.get(token, [token])]
    state, stack, lines = {"at": 0j, "first": 1j, "second": 1j, "step": 1, "sign": 1}, [], []
    for token in word:
        turn = np.exp(2j * np.pi * state["sign"] / directions)
        if token in "FGDM":
            state["at"] += state["step"] * state["first" if token in "FG" else "second"]
            lines += [state["at"]] * (token in "FD")
        elif token in "+-|":
            around = np.exp(-2j * np.pi * (directions // 2) / directions)
            state["first"] *= {"+": turn, "-": 1 / turn, "|": around}[token]
        elif token[0] in "\\/":
            state["second"] *= np.exp(
                1j * np.radians(float(token[1:])) * state["sign"] * (1, -1)[token[0] == "/"]
            )
        elif token[0] == "@":
            state["step"] *= {"@.5": 0.5, "@Q2": 2**0.5, "@IQ3": 3**-0.5, "@QI2": 2**-0.5, "@I4": 0.25}[token]
        elif token == "!":
            state["sign"] *= -1
        elif token == "[":
            stack.append(dict(state))
        elif token == "]":
            state = stack.pop()
    return lines


@pytest.mark.parametrize("seed", range(25))
def test_random_fractint_entries_against_plain_loops(seed):
    chance = random.Random(seed)
    tokens = [*'FFGDMX+-|!"&%$,', "\\25", "/70.5", "@.5", "@Q2", "@IQ3", "@QI2", "@I4", "C12", "<1"]

    def word():
        return [*chance.choices(tokens, k=3), "[", *chance.choices(tokens, k=3), "]", chance.choice("FD")]

    axiom, rules, directions = word(), {symbol: word() for symbol in chance.sample("FGDX&", 3)}, 3 + seed
    lines = [f"{symbol}={''.join(successor)}".lower() for symbol, successor in rules.items()]
    found = species(fractint(f"angle={directions}", f"Axiom {''.join(axiom)}", *lines))
    expected = np.array(fractint_lines(axiom, rules, directions, order=2))
    np.testing.assert_allclose(ends(found), np.c_[expected.real, 0 * expected.real, expected.imag], atol=1e-4)
    assert_converts(found)


@pytest.mark.parametrize(
    ("text", "word"),
    [
        (fractint("Angle 4", "Axiom X", "X=F]F+F"), "F"),
        (fractint("angle 6 { ; a stray brace", "Axiom F", "Axiom D\\", "F=FF"), "D\\(0)"),
        (fractint("Angle 4", "Axiom X", "X=F[+", "X=F]@", "X=2"), 'F[+F]"(2)'),
        (fractint("Angle 4", "Axiom 1@1F", "1=F2", "F="), '2"(1)'),
        (f"From my files:\ncomment {{\nit's nice\n}}\n{fractint('Angle 4', 'Axiom F')}\x1a\x01\x02", "F"),
        (cpfg("A --> B(-2^2, 2^3^2, 7.9%3, -7%3, trunc(2.5), 1 <> 2 ? 3 : 4)"), "B(4,64,1,-1,3,3)"),
        (cpfg("A --> B(asin(1), fabs(1-3), ceil(0.2), !0, 2*-3)"), "B(90,2,1,1,-6)"),
        (cpfg("A(x) : {y = x*2;} y > 1 {x = y+1; y = x*x;} -->\n\tB(x)\n\tC(y)", "A(1)"), "B(3)C(9)"),
        (cpfg("A(x) : 1 {if (x > 1) {y = 5;} else y = 6;} --> B(y)", "A(1)A(2)"), "B(6)B(5)"),
        (cpfg("* < A > * : * --> B : 1\nA --> C : 99", "AAAA"), "BBBB"),
        (cpfg("AB --> C\nA(length) --> F(length)", "ABA(2)"), "CF(2)"),
        (cpfg("A > [B=]C --> D", "A[BB]C"), "D[BB]C"),
        (cpfg("B < A --> C", "B@o(1)+A B;A", above="ignore: +@o\n"), "B@o(1)+CB;A"),
        (cpfg("B < A --> C", "BF+A", above="consider: AB\n"), "BF+C"),
        (cpfg("A --> F//F /* two rolls */ // a remark\n// A --> B"), "F//F"),
        (cpfg("A → [−F][∧F(2∗3)]"), "[-F][^F(6)]"),
        (cpfg("A --> #(2)F[+F],\n,(c);(d) : c == 1 --> ;;", "A,(1);(2)"), "#(2)F[+F],;;"),
        (cpfg("A --> ;(func(1,2))F"), ";(0)F"),
        (
            cpfg("A --> F(n,p)A", steps=2, above="Start: {n=1;}\nStartEach: {p=n*n;}\nEndEach: {n=n+2;}\n"),
            "F(1,1)F(3,9)A",
        ),
        (cpfg("A ?P(x,y) : y > 1 --> B(x,y)", "F(2)-(90)F(3)A?P(0,0)"), "F(2)-(90)F(3)B(3,2)"),
        (cpfg("?L(x,y,z) --> B(x)\n?U(x,y,z) --> C(z)", "?L(0,0,0)?U(0,0,0)"), "B(-1)C(-1)"),
        (cpfg("?E(x) --> B(x)", "?E(0)") + "shade: {strength: 0.5}", "B(1)"),
        ("#define E 0\n" + cpfg("A --> _(E)@Ts(1,E)F"), "_(0)@Ts(1,0)F"),
        (lpy("  A --> BA\n  B --> C", steps=2), "CBA"),
        (cpfg("A --> B(Q)A", steps=2), "B(1)B(2)A"),
        (lpy("A --> B", above="def Start():\n  random.seed(1)\n  pass\n"), "B"),
        ("Koch (n=3) {\nAngle 4\nAxiom F{\n{=+F\n}", "F+F"),
        (cpfg("A ?H(x,y,z) : 1 --> B(z)", "&(90)FA?H(0,0,0)"), "&(90)FB(-1)"),
        (
            "#define M 2\n#define TWO(w) \\\n w w\n#if M > 2\n#define X B\n#elif defined(M)\n#define X C\n"
            "#else\n#define X D\n#endif\n#ifndef X\n#error\n#endif\n" + cpfg("A --> TWO(X) MX"),
            "CCMX",
        ),
        (
            lpy("A --> B(2**3**2, -2**2, -7%3, 7//2, round(2.5), int(-1.5), max(1,5,2))"),
            "B(512,-4,2,3,2,-1,5)",
        ),
        (lpy("A --> B(1 < 2 < 3, 0 or 4, 2 if not 1 else 3, degrees(atan2(1,1)))"), "B(1,4,3,45)"),
        (lpy("A(x):\n  if x > 1: produce B\nA(x): produce C\nD: produce", "A(1)A(2)D"), "CB"),
        (lpy("A(x):\n\tx += 1\n\ta, x = x, 0\n\tnproduce B(a, x)", "A(1)"), "B(2,0)"),
        (
            lpy("A --> F(step)", "B(step)A", above="step = 1\nif step > 0:\n  step = 2\n") + "step = 3",
            "B(2)F(3)",
        ),
        (lpy("A(0) --> B\nA(x) --> *", "A(0)A(1)"), "B"),
        (lpy("Ap --> Left(5) Apex SB Frame EB", "ApApex", above="module Ap, Apex\n"), "+(5)Apex[Frame]Apex"),
        (lpy("A:\n  produce (F\n    F) # two"), "FF"),
        (lpy("B < A --> C", "B+A", above="ignore: Left\n"), "B+C"),
        (lpy("A --> B\ndecomposition:\nmaximum depth: 2\nB --> C\nC --> D\nD --> E"), "D"),
        (lpy("A ?P(x,y,z) --> B(x,y,z)", "F&(90)F(2)-(90)F(3)A?P(0,0,0)"), "F&(90)F(2)-(90)F(3)B(-2,3,1)"),
        ('Premise: A(1)\nRule 1: A(i):i=1=F(a)A(i+1)\nRule 2: A(i):i=2&t>1="F"\nGenerations: 2', 'F(28)"F"'),
        ('Premise: A;\nRule 1: A=F;B;J(,,4)a("Cd",1)\nRule 2: B=F\nGenerations: 2', "F;F;J(0,0,4)a(0,1);"),
        ("Premise: AB\nRule 1: B=C\nRule 2: A<B=D\nGenerations: 1", "AC"),
        (
            '- **Premise:** `l`\n- **Rule 1:** `l:t<b=l+`\n- Generations: 3\n- Variable b: ch("generations")',
            "l++",
        ),
    ],
)
def test_the_word(text, word):
    found = species(text)
    assert found.derive() == word
    assert_converts(found)


@pytest.mark.parametrize(
    ("text", "points"),
    [
        (cpfg("", "/(90)+(90)F"), [[0, 1, 0]]),
        (lpy("", "/(90)+(90)F"), [[0, -1, 0]]),
        (cpfg("A --> %", "FAF"), [[0, 0, 1], [0, 0, 2]]),
        (cpfg("A --> %", "[FAF]F(3)", steps=2, above="seed: 1\n"), [[0, 0, 1], [0, 0, 3]]),
        (cpfg("homomorphism\nA --> %", "FAF"), [[0, 0, 1], [0, 0, 2]]),
        (cpfg("", "@Gsf(2)@Gc+(90)f@Ge"), [[0, 0, 2], [-1, 0, 2]]),
        (cpfg("A --> F[@R(0,0,1)f(0.1)@c(1)]F", "@M(5,5,5)A"), [[0, 0, 1], [0, 0, 2]]),
        (lpy("", ",(2)@M(1,2,3)F[@M(0,0,9)@O(1)]"), [[0, 0, 1]]),
        (cpfg("", "\"(2)'gF@D(2)F(1)@Di(2)F@Dd(4)|(10)F"), [[0, 0, 2], [0, 0, 4], [0, 0, 8], [0, 0, 7]]),
        (lpy("", "G$F(0)F(2,0.5)nF(1,0.4)"), [[0, 0, 2], [0, 0, 2.4], [0, 0, 2.8], [0, 0, 3]]),
        (lpy("interpretation:\nA --> nF(2,1)F(0)"), [[0, 0, 1], [0, 0, 2]]),
        (lpy("interpretation:\nF(x) --> F(x)F(x)", "F(1)F(1,2)"), [[0, 0, 1], [0, 0, 2], [0, 0, 3]]),
        (lpy("", "+F", above="context().turtle.setAngleIncrement(2*45)\n"), [[-1, 0, 0]]),
        ("Premise: _F@+F*+H\nAngle: 45\nAngle Scale: 0.5", [[0, 0, 2], [2, 0, 2], [2, 0, 3]]),
        ("axiom: +F\nangle: 90\ndialect: houdini", [[1, 0, 0]]),
        ("Premise: +F\nAngle: 90\ndialect: lindenwood", [[-1, 0, 0]]),
        ("dialect: fractint\nAngle: 4\nAxiom: +GF", [[-2, 0, 0]]),
        (cpfg("", "+F") + "angle: 90\nscale: 2", [[-2, 0, 0]]),
    ],
)
def test_the_steps_end_at(text, points):
    found = species(text)
    np.testing.assert_allclose(ends(found), points, atol=1e-5)
    assert_converts(found)


@pytest.mark.parametrize(
    ("text", "widths"),
    [
        (cpfg("", "#(2)F!F#F!(1)F"), [2, 2, 2, 1]),
        (lpy("", "F_(1)F(1,2)FSetWidth(3)F"), [0.2, 2, 4, 6]),
        ("Premise: F!F!(0.5)F?F(1,3)\nThickness: 2\nThickness Scale: 0.25", [2, 0.5, 0.25, 3]),
    ],
)
def test_widths(text, widths):
    np.testing.assert_allclose(species(text).grow().skeleton.segments.width, widths, rtol=1e-6)


@pytest.mark.parametrize(
    ("text", "shares"),
    [
        (cpfg("A --> B : 3\nA --> C", "A" * 2000, above="seed: 1\n"), {"B": 0.75, "C": 0.25}),
        (cpfg("A : {x = ran(1);} x < 0.5 && x > 0.25 --> B", "A" * 2000), {"B": 0.25}),
        (
            lpy(
                "A:\n r = random()\n if r < 0.2: produce B\n elif r < 0.7: produce C\n else: produce D",
                "A" * 2000,
            ),
            {"A": 0, "B": 0.2, "C": 0.5, "D": 0.3},
        ),
        (
            lpy("A:\n if randint(1,4) == 4: nproduce B\n if random() < 0.5: nproduce C", "A" * 2000),
            {"B": 0.25, "C": 0.5},
        ),
        (f"Premise: {'A' * 2000}\nRule 1: A=B:0.3\nRule 2: A=C:50\nGenerations: 1", {"B": 0.3, "C": 0.35}),
    ],
    ids=range(5),
)
def test_chance(text, shares):
    word = species(text).derive()
    assert {symbol: word.count(symbol) / 2000 for symbol in shares} == pytest.approx(shares, abs=0.035)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (fractint("Angle 60", "Axiom F"), 2, "counts directions"),
        (fractint("Angle 6", "Axiom F", "F=F[+F"), 4, r"\[ is never closed"),
        (fractint("Angle 6", "Axiom F", "C=F"), 4, "no rule for C"),
        (fractint("Angle 6", "Axiom F", "F=FF grows longer"), 4, "not a line of a Fractint entry"),
        ("#include <lpfgall.h>\nAxiom: F(1);", 1, "lpfg and is C"),
        ('#include "sizes.h"\n' + cpfg(""), 1, "#include reads another file"),
        (cpfg("A --> F(func(1,0.5))"), 4, r"func\(...\) reads another file"),
        (cpfg(" --> F"), 4, "no symbol to rewrite"),
        (cpfg("A --> F?E(0)"), 4, r"\?E talks to another program"),
        (cpfg("A --> @M(0,0,1)F"), 4, "@M places the turtle"),
        (cpfg("A --> [@M(0,0,1)B]\nB --> F"), 4, "@M places the turtle"),
        (cpfg("", "@M(0,0,1)F?P(0,0,0)"), 3, "@M places the turtle"),
        (cpfg("", "@R(1,0,0)F"), 3, "@R places the turtle"),
        (lpy("", above="def Start():\n  x = 1\n"), 1, "'def Start.*Python"),
        (cpfg("A(x) --> @Ts(1,x)F"), 4, "@Ts bends the branches"),
        (cpfg("B < A --> F", above="ignore: [+\n"), 3, "ignore: with a bracket"),
        (cpfg("A --> ?(2)B$"), 4, "another L-system"),
        (cpfg("A --> _(0.2)F"), 4, "_ bends the branches"),
        (cpfg("A --> F@Gc\nG --> FG"), 4, "rule for G also rewrites a part of @Gc"),
        (cpfg("A : 1 {n = n+1;} --> F(n)", above="Start: {n = 0;}\n"), 5, "global variable n"),
        (cpfg("A --> F(n)", above="Start: {n = 1;}\nStartEach: {n = n*2;}\n"), 4, "global C state"),
        (cpfg("A : 1 {while (1) {x = 1;}} --> F"), 4, "'while' starts C code"),
        (cpfg("A --> F // F"), 4, "two rolls or start a comment"),
        (cpfg("") + cpfg(""), 6, "another L-system"),
        (
            "".join(f"#define M{n} M{n + 1} M{n + 1}\n" for n in range(40)) + cpfg("", "M0"),
            43,
            "grows too long",
        ),
        (lpy("A --> @M(0,0,1)\nB:\n  for i in range(2): nproduce F"), 6, "'for i in range.*Python"),
        (lpy("A --> F(size)"), 4, "name size.*Python"),
        (lpy("A --> F(1^2)"), 4, "Python"),
        (lpy("A --> F(p.x)"), 4, "'p.x' needs Python"),
        (lpy("", above="import os\n"), 1, "'import os' needs Python"),
        (lpy("", above='print "hello"\n'), 1, "Python"),
        (lpy("", above="module A: scale = 1\n"), 1, "Python"),
        (lpy("A --> LineTo(0,0,1)"), 4, "LineTo places the turtle"),
        (lpy("A --> UpReflexion F"), 4, "UpReflexion mirrors"),
        (lpy("B << A --> F"), 4, "<< matches"),
        (lpy("A --> F : 0.5"), 4, "no weights"),
        (lpy("A(x):\n" + "  x = x*x\n" * 40 + "  produce F(x)"), 1, "too long to translate"),
        (
            lpy("") + "###### INITIALISATION ######\n\tcontext.options.setSelection('Module matching',2)",
            7,
            "option",
        ),
        ("Premise: A\nRule 1: A=TFA\nGravity: 5", 2, "T bends"),
        ("Premise: A\nRule 1: A:in(x,y,z)=FA", 2, r"in\(...\) reads another part"),
        ("Premise: A\nRule 1: A:y<3=FA", 2, "variable y"),
        ("Premise: A\nRule 1: AB=F", 2, "neither one symbol nor a field"),
        ("Premise: F(b)", 1, "Variable b"),
        ("Premise: F\nGenerations: 3.5", 2, "not a whole number"),
        ("recursion 5\nangle 20\nthickness 30\naxiom A\nrule A = F", 1, "Lparser"),
        ("axiom: F\ndialect: hudini", 2, "did you mean houdini"),
        ("axiom: F\nentry: Koch", 2, "only a Fractint file has entries"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_the_refusal(text, line, cause):
    with pytest.raises(InputError, match=f"^a.txt:{line}: .*{cause}"):
        species(text)


@pytest.mark.parametrize(
    ("file", "text", "dialect"),
    [
        ("a.txt", "Axiom: F\nproduction:\nF = FF", "lindenwood"),
        ("a.txt", "Lsystem: 1\naxiom: F\nF -> FF", "lindenwood"),
        ("a.yaml", "Premise: F", "lindenwood"),
        ("a.lpy", "Axiom: F", "lpy"),
        ("a.json", '{"axiom": "F", "dialect": "cpfg", "rules": ["F -> FF"]}', "cpfg"),
        (
            "a.yaml",
            "dialect: L-Py\naxiom: A(1)\nrules:\n  - A(x) : x > k -> F\nconstants: {k: [0, 0.5]}",
            "lpy",
        ),
        ("a.yaml", "dialect: fractint\naxiom: F\nangle: 6\nrules: {F: F+D}", "fractint"),
    ],
)
def test_the_dialect(file, text, dialect):
    found = species(text, file=file)
    assert found.document.dialect == dialect
    assert len(ends(found))


def test_a_flag_mends_a_file_that_fails_without_it():
    text = fractint("Angle 6", "Axiom F", "+=F") + "\nGood (2 of 2) {\nAngle 4\nAxiom F+F\n}"
    assert entry_names(text, "a.l") == ["One", "Good"]
    assert species(text, "angle=30", "entry=gOOD").settings.angle == (30, 30)
    with pytest.raises(InputError, match=r"^--set entry: a\.txt has no entry 'god'; did you mean Good"):
        species(text, "entry=god")
    assert (
        species("Axiom: +F\nStep Size Scale: 2\nAngle: 90", "dialect=houdini").grow().figures()["max"][0] == 1
    )
    former = species(fractint("Angle 5", "Axiom |F"), "dialect=lindenwood")
    assert (former.settings.iterations, former.derive()) == (4, "|F")


def test_what_the_user_declares_wins_over_what_is_skipped():
    assert len(species("Premise: FJ", "organs.J.sprite=leaf-oak").grow().skeleton.organs["J"]) == 1
    assert species("Premise: FJ\norgans:\n  J: {sprite: 'leaf-oak'}").warnings == []
    assert species("#define R 2\n" + cpfg("A --> F(R)"), "constants.R=3").derive() == "F(3)"


def test_a_default_of_the_dialect_is_not_stated():
    document = parse_document(fractint("Angle 4", "Axiom F"), "a.l")
    assert (document.states("angle"), document.states("iterations")) == (True, False)
    assert document.with_overrides(["iterations=2"]).states("iterations")
    assert "iterations" not in species_yaml(document.with_overrides(["like=oak"]))


def test_looks_are_skipped_with_one_warning(tmp_path):
    (tmp_path / "a.l").write_text(cpfg("A --> ;F@O(1)~l", ",A"))
    with pytest.warns(
        InputWarning, match=r"a\.l:3: these only affect looks in cpfg, and are skipped: , ; @O ~l$"
    ) as caught:
        load_species(tmp_path / "a.l")
    assert len(caught) == 1


def test_the_view_file_gives_the_angle(tmp_path):
    (tmp_path / "a.l").write_text(cpfg("", "+F"))
    for line, angle in (("angle factor: 12", 30), ("#define A 20\nangle increment: A /* degrees */", 20)):
        (tmp_path / "a.v").write_text(f"{line}\nscale factor: 0.9\n")
        assert read_document(tmp_path / "a.l").data["angle"] == str(angle)
    (tmp_path / "a.v").write_text("twist: 0\ninitial elasticity: 0.4\n")
    with pytest.raises(InputError, match=r"a\.v:2: cpfg's initial elasticity bends"):
        load_species(tmp_path / "a.l")


def test_the_view_file_may_hide_what_is_about_to_be_cut(tmp_path):
    (tmp_path / "a.l").write_text(cpfg("A --> %", "FAF"))
    (tmp_path / "a.v").write_text("interpretation past %: off\n")
    assert len(ends(load_species(tmp_path / "a.l"))) == 1


def test_comments_may_be_in_the_letters_of_dos(tmp_path):
    (tmp_path / "a.l").write_bytes(fractint("; Jürgen", "Angle 4", "Axiom F").encode("cp437"))
    assert load_species(tmp_path / "a.l").derive() == "F"


def test_the_commands(tmp_path, monkeypatch, capsys):
    def output(*words, status=0):
        assert main(words) == status
        captured = capsys.readouterr()
        return captured.err if status else captured.out

    monkeypatch.chdir(tmp_path)
    Path("a.l").write_text(fractint("Angle 4", "Axiom F") + "\nTwo {\nAngle 5\nAxiom X\nX=D\\30X|F\n}")
    assert output("list", "a.l") == "One\nTwo\n"
    assert "only a Fractint file" in output("list", "oak", status=2)
    before = json.loads(output("inspect", "a.l", "--entry", "two", "--json"))
    assert (before.pop("dialect"), before.pop("entry"), before["segments"]) == ("fractint", "Two", 4)
    output("convert", "a.l", "--entry", "two", "-o", "out/two.yaml")
    assert json.loads(output("inspect", "out/two.yaml", "--json")) == before | {"dialect": "lindenwood"}
    assert "end the name in .yaml" in output("convert", "a.l", "-o", "a.txt", status=2)
    assert "would replace" in output("convert", "out/two.yaml", "-o", "out/two.yaml", status=2)


def test_a_converted_file_finds_its_images_from_another_folder(tmp_path):
    text = "axiom: FK\norgans: {K: {sprite: [leaf-oak, art/leaf.png]}}\nlike: mine.yaml"
    converted = yaml.safe_load(species_yaml(parse_document(text, "a.yaml", tmp_path), tmp_path / "out"))
    assert (converted["organs"]["K"]["sprite"], converted["like"]) == (
        ["leaf-oak", "../art/leaf.png"],
        "../mine.yaml",
    )


@pytest.mark.parametrize("name", ["oak", "potted", "pine", "abop-1-26", "abop-1-31a", "topiary"])
def test_a_bundled_species_converts_to_the_same_settings(name):
    found = load_species(name)
    assert Species(parse_document(species_yaml(found.document), "a.yaml")).settings == found.settings
