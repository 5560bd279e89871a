"""The settings and turtle commands that let a translator give another program's shapes."""

import re

import numpy as np
import pytest

from lsystem import InputError
from tests.reference.making import make

SYMBOLS = {
    "D": "second_draw", "M": "second_move", "<": "second_left", ">": "second_right", "m": "mirror",
    "_": "radius", "w": "scale_width", ";": "scale_angle", "@D": "set_scale", "@Di": "multiply_scale",
    "@Dd": "divide_scale", "G": "move", "g": "draw", ",": "nothing", "~": "left", "/": "roll_left",
}  # fmt: skip


def segments(axiom, *rules, **settings):
    return make(axiom, *rules, **{"turtle": SYMBOLS, "angle": 90} | settings).grow().skeleton.segments


@pytest.mark.parametrize(
    ("axiom", "end"),
    [
        ("G g", (0, 0, 2)),
        (",(3) ~(90) F", (-1, 0, 0)),
        ("/ + F", (0, 1, 0)),
        ("+ D", (0, 0, 1)),
        ("<(90) F", (0, 0, 1)),
        ("<(90) M F [ >(45) ] D", (-2, 0, 1)),
        ("m + F", (1, 0, 0)),
        ("m m + F", (-1, 0, 0)),
        ("[ m ] + F", (-1, 0, 0)),
        ("m <(90) D", (1, 0, 0)),
        ("m |(90) F", (-1, 0, 0)),
        ("m & F", (0, 1, 0)),
        (";(2) + F", (0, 0, -1)),
        (";(2) +(90) F", (-1, 0, 0)),
        ("@Di(3) F(2) @Dd F @D(2) F @D F", (0, 0, 15)),
    ],
)
def test_where_the_turtle_ends(axiom, end):
    assert segments(axiom).end[-1] == pytest.approx(end, abs=1e-6)


def test_widths():
    widths = segments("_(2) F _ F w(0.25) F [ w F ] @Di(3) F !(1) F").width
    assert widths == pytest.approx([4, 4, 1, 0.5, 3, 3])


def test_priority():
    rules = ("A : 1 -> F", "B < A -> G")
    assert make("BA", *rules).derive() == "BG"
    assert make("BA", *rules, priority="first").derive() == "BF"


@pytest.mark.parametrize(("depth", "word"), [(1, "FA(2)"), (2, "FFA(1)"), (9, "FFFA(0)")])
def test_decomposition_follows_each_iteration_but_not_the_axiom(depth, word):
    settings = {"decomposition": ["A(n) : n > 0 -> F A(n-1)"], "decomposition_depth": depth}
    assert make("A(2)", "A(n) -> A(n+1)", **settings).derive() == word
    assert make("A(2)", iterations=0, **settings).derive() == "A(2)"


@pytest.mark.parametrize(("depth", "count"), [(1, 1), (2, 3), (5, 3)])
def test_draw_rules_apply_again_to_what_they_make(depth, count):
    assert len(segments("A", draw=["A -> F B", "B -> F F"], draw_depth=depth)) == count


def test_corners():
    corners = make("{ F + G + f + . }", corners="Ff", angle=90).grow().skeleton.corners
    np.testing.assert_allclose(corners.position, [(0, 0, 1), (-1, 0, 0)], atol=1e-6)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-7 % 3", 2), ("fmod(-7, 3)", -1), ("round(-2.5)", -3), ("trunc(-2.7)", -2), ("ceil(2.1)", 3),
        ("sign(-4)", -1), ("asin(0.5)", 30), ("acos(0.5)", 60), ("atan(1)", 45), ("atan2(1, -1)", 135),
        ("if(0, 1/0, 5)", 5), ("if(2, 4, 1/0)", 4),
    ],
)  # fmt: skip
def test_functions(text, value):
    assert make(f"F({text})").derive() == f"F({value})"


def test_a_symbol_is_one_thing():
    with pytest.raises(InputError, match="K is an organ too"):
        make("K", turtle={"K": "draw"}, organs={"K": {"model": "lily"}})


def test_bearers_pass_over_gaps_and_count_within_each_tree():
    species = make("K F [ f K F ] F f { . } K", organs={"K": {"model": "lily"}})
    for tree in species.grow_many(range(3)):
        bearers = tree.skeleton.bearers
        assert tree.skeleton.segments.parent.tolist() == [-1, -1, 0]
        assert bearers.segments.tolist() == [-1, 0, 0]
        assert (bearers.organs["K"].tolist(), bearers.corners.tolist()) == ([-1, 0, 2], [2])


def test_dice_fall_alike_in_every_rule_of_one_module():
    rules = ("A : dice(1) < 0.3 -> F(dice(1), dice(2))", "A : dice(1) >= 0.3 -> G(dice(1), dice(2))")
    modules = re.findall(r"([FG])\((.*?),(.*?)\)", make("A" * 500, *rules).derive())
    assert len({number for _, *numbers in modules for number in numbers}) == 1000
    assert all((symbol == "F") == (float(first) < 0.3) for symbol, first, _ in modules)
    assert sum(symbol == "F" for symbol, *_ in modules) == pytest.approx(150, abs=35)


def test_the_limit_counts_the_passes_made(monkeypatch):
    monkeypatch.setenv("LINDENWOOD_MAX_ITERATIONS", "20")
    assert len(segments("A(5)", draw=["A(n) : n > 0 -> F A(n-1)"], draw_depth=10**9)) == 5
    with pytest.raises(InputError, match="give these rules a condition that ends them"):
        segments("A", draw=["A -> F A"], draw_depth=10**9)
