"""Right answers for the rule language and the turtle."""

from pathlib import Path

import numpy as np
import pytest
import yaml

from lsystem import InputError
from tests.reference.making import from_text, make


def cases(name, label):
    loaded = yaml.safe_load(Path(__file__).with_name("cases").joinpath(name).read_text(encoding="utf-8"))
    return [pytest.param(case, id=case[label]) for case in loaded]


def end_of(axiom, **settings):
    return make(axiom, **settings).grow().skeleton.segments.end[-1]


@pytest.mark.filterwarnings("ignore:.*draws nothing")
@pytest.mark.parametrize("case", cases("words.yaml", "name"))
def test_words(case):
    assert from_text(yaml.safe_dump(case["species"])).derive() == case["word"]


@pytest.mark.parametrize("case", cases("figures.yaml", "figure"))
def test_figures_of_the_book(case):
    figures, expected = from_text(yaml.safe_dump(case["species"])).grow().figures(), case["expected"]
    size = np.subtract(expected["max"], expected["min"]).max()
    assert figures["segments"] == expected["segments"]
    assert figures["length"] == pytest.approx(expected["length"], rel=1e-3)
    assert figures["min"] + figures["max"] == pytest.approx(
        expected["min"] + expected["max"], abs=1e-3 * size
    )


@pytest.mark.parametrize(
    ("axiom", "end"),
    [
        ("+(90)F", (-1, 0, 0)),
        ("-(90)F", (1, 0, 0)),
        ("&(90)F", (0, 1, 0)),
        ("^(90)F", (0, -1, 0)),
        ("/(90)+(90)F", (0, -1, 0)),
        ("\\(90)+(90)F", (0, 1, 0)),
        ("|F", (0, 0, -1)),
        ("f(2)G(3)", (0, 0, 5)),
        ("[+(90)F]F", (0, 0, 1)),
        ('"(0.5)F"(0.5)F', (0, 0, 0.75)),
        ("&(90)/(33)$+(90)F", (-1, 0, 0)),
        ("/(90)$+(90)F", (0, -1, 0)),
        ("F[F%F]%F", (0, 0, 2)),
    ],
)
def test_turtle_symbols(axiom, end):
    assert end_of(axiom) == pytest.approx(end, abs=1e-6)


def test_tropism_bends_by_strength_times_the_cross_product():
    end = end_of("&(90)FF", tropism={"direction": [0, 0, -2], "strength": 0.1})
    assert end == pytest.approx((0, 1 + np.cos(0.2), -np.sin(0.2)), abs=1e-6)


def test_coefficients_apply_at_each_bracket():
    segments = (
        make("F[F[F]]F", length_coefficient=0.5, width_coefficient=0.8, width=1).grow().skeleton.segments
    )
    assert (segments.end - segments.start)[:, 2] == pytest.approx([1, 0.5, 0.25, 1])
    assert segments.width == pytest.approx([1, 0.8, 0.64, 1])


def test_the_pipe_model_keeps_the_cross_section_at_a_fork():
    trunk, left, right = make("F(1e-3)[+F(3)][-F]", pipe=2, width=1).grow().skeleton.segments.width
    assert left**2 + right**2 == pytest.approx(trunk**2, rel=1e-3)
    assert left**2 == pytest.approx(3 * right**2, rel=1e-3)


def test_weights_are_relative():
    word = make("A" * 4000, "A -> F : 3", "A -> G : 1").derive(5)
    assert word.count("F") == pytest.approx(3000, abs=110)


def test_one_more_iteration_grows_the_same_tree_further():
    rule = "A -> F(rand(1,2))[+(rand(10,50))A][-(rand(10,50))A]"
    young, old = (make("A", rule, iterations=n).grow(9).skeleton.segments.end.round(4) for n in (4, 5))
    assert set(map(tuple, young)) < set(map(tuple, old))


@pytest.mark.parametrize(
    ("rule", "says"),
    [
        ("A(x) -> F[+F", r"a \[ is never closed"),
        ("A(x) -> F(y)", "the name y is unknown"),
        ("A(x) -> F(1/(x-1))", "division by zero"),
        ("A(x) -> F(sqrt(-x))", "sqrt needs a number of 0 or more"),
        ("A(x) -> F(exp(1000*x))", "a number grows too large"),
        ("A(x) -> F(__import__('os'))", "the function __import__ is unknown"),
        ("A(x) -> F : -x", "the weight is -1"),
        ("A(x) -> F(asin(2*x))", "asin and acos need a number from -1 to 1"),
        ("A(x) -> F(x % 0)", "division by zero"),
        ("A(x) -> F(inside(x, x))", "inside is given 2 values; give it 3"),
        ("A(x) [ -> F", r"must keep one unmatched \["),
    ],
)
def test_a_mistake_in_a_rule_names_its_line(rule, says):
    with pytest.raises(InputError, match=rf"^plant\.yaml:4: .*{says}"):
        from_text(f"axiom: A(1)\nrules: |\n  F -> FF\n  {rule}").grow()


@pytest.mark.parametrize(
    ("text", "line", "says"),
    [
        ("angle: 9\naxiom: FQ", 2, "symbol Q has no rule"),
        ("axiom: F\nrules: |\n  F -> FF\n  B -> F", 4, "can never fire"),
        ("axiom: F\nrules: F(x) -> FF", 2, "number of parameters"),
        ("axiom: F\nrules: F -> F+F.", 2, "remove the full stop"),
        ("axiom: A\nrules: A -> +A", 1, "draws nothing"),
    ],
)
def test_warnings(text, line, says):
    assert [(each.place.line, says in each.message) for each in from_text(text).warnings] == [(line, True)]
