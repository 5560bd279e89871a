"""Grammars as web pages give them are read whole, or with a warning for what may have been lost."""

import pytest

from lsystem.reading import parse_document

KOCH = {"axiom": "F", "rules": ["F -> F+F"], "angle": "60"}


@pytest.mark.parametrize(
    "text",
    [
        "Angle (degrees): 60\nAxiom: F\nF -> F+F",
        "Initial string F\nProduction rule F -> F+F\nBranching angle 60",
        "Start symbol F\nProduction rule 1: F -> F+F\nø = 60",
        "Axiom: F  Rule: F=F+F  Angle: 60",
        "F -> F+F  Angle: 60  Axiom: F",
        "Axiom: F\nRule 1: F=F+F angle = 60",
        "| Axiom | Rules | Angle |\n|---|---|---|\n| `F` | F -> F+F | 60 |",
        "| Angle | 60 |\n|---|---|\n| Axiom | F |\n| Rule | F -> F+F |",
        "| Key | Value |\n|---|---|\n| Angle | 60 |\n| Axiom | F |\n| Rule | F -> F+F |",
    ],
)
def test_no_setting_is_lost(text):
    document = parse_document(text, "a.txt")
    assert (document.data, document.warnings) == (KOCH, ())


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("A(x) : x = 1 && step = 1 = F", "A(x) : x = 1 && step = 1 -> F"),
        ("A : step = 1 -> F", "A : step = 1 -> F"),
        ("names: rotation\nA -> F rotation : 0.5", "A -> F rotation : 0.5"),
    ],
)
def test_a_key_within_a_rule_is_no_setting(text, rule):
    assert parse_document(f"axiom: A\n{text}", "a.txt").data["rules"] == [rule]


@pytest.mark.parametrize(
    ("text", "line", "doubt"),
    [
        ("axiom: A\nA -> F Leaf // Leaf", 2, "'// Leaf' is read as a comment"),
        ("axiom: A\nnames: [Leaf]\nrules: |\n  A -> F // Leaf Bud", 4, "'// Leaf Bud' is read as a comment"),
        ("Koch curve (angle 60)\naxiom: F", 1, "to set the angle"),
        ("Fern, 5 iterations\naxiom: F", 1, "to set the iterations"),
        ("Axiom: F\nAngle: 8\nF=F+F", 2, "in Fractint it means 45"),
        ("Axiom: X\nX -> F\\[+X\\]", 2, "Markdown's escapes"),
    ],
)
def test_a_doubtful_reading_is_warned_of(text, line, doubt):
    [warning] = parse_document(text, "a.txt").warnings
    assert warning.place.line == line
    assert doubt in warning.message


@pytest.mark.parametrize(
    "text",
    [
        "axiom: A\nnames: [Leaf]\nA -> F Leaf // Leaf",
        "axiom: A\nnames: [Leaf]\nA -> F Leaf // Leaf at the tip",
        "axiom: A\nA -> F // Trunk",
        "Koch curve (angle 60)\naxiom: F\nangle: 60",
        "Axiom: F\nAngle: 8\nF -> F+F",
        "Axiom: F\nAngle: 8\nF=F+F\ndialect: lindenwood",
        "Axiom: X\nX -> F\\[+X]",
    ],
)
def test_a_plain_reading_is_not(text):
    assert parse_document(text, "a.txt").warnings == ()
