"""Right answers for queries, light, predecessors of several modules, and the two species that use them."""

import re
import subprocess
import sys

import numpy as np
import pytest

from lsystem import InputError, Site, load_species
from lsystem.meshing.mesh import triangle_count
from lsystem.scene.plants.plant import GrownPlant
from tests.reference.making import make

LILY = {"K": {"model": "lily"}}


def lights(axiom, **settings):
    return [float(value) for value in re.findall(r"\?E\((.*?)\)", make(axiom, **settings).derive())]


def test_queries_are_answered_after_the_axiom():
    species = make("F(2) +(90) F ?P(0,0,0) ?H(0,0,0) ?L(0,0,0) ?U(0,0,0)", iterations=0)
    assert species.derive() == "F(2)+(90)F?P(-1,0,2)?H(-1,0,0)?L(0,0,-1)?U(0,-1,0)"


def test_queries_see_the_draw_rules_and_draw_rules_see_the_answers():
    species = make("A ?P(0,0,0)", draw=["A -> F F", "?P(x,y,z) -> F(10*z)"], scale=2, iterations=0)
    assert species.derive() == "A?P(0,0,4)"
    assert species.grow().figures()["length"] == 4 + 80


def test_a_shoot_stops_where_its_rule_says():
    species = make("A ?P(0,0,0)", "A ?P(x,y,z) : z < 5 -> F A ?P(0,0,0)", iterations=9)
    assert species.derive() == "FFFFFA?P(0,0,5)"


def test_inside_asks_the_prune_shape():
    rule = "A ?P(x,y,z) : inside(x, y, z + 1) -> F A ?P(0,0,0)"
    assert make("A ?P(0,0,0)", rule, iterations=9, prune={"size": 3.5}).derive().count("F") == 3
    assert make("A ?P(0,0,0)", rule, iterations=9).derive().count("F") == 9


def test_a_leaf_shades_a_pyramid_below_it():
    buds = "?E(0) F ?E(0) [+(90) f ?E(0)] [-(90) f(2) ?E(0)] F K"
    shade = {"strength": 0.5, "falloff": 2, "depth": 1}
    assert lights(buds, organs=LILY, shade=shade) == [0.75**2, 0.75, 0.75, 1]
    assert lights("?E(0) F(2) K", organs=LILY) == [pytest.approx(1 - 0.5 / 6.5**2)]
    assert lights("?E(0) F(7) K", organs=LILY) == [1]


def test_neighbors_shade_the_side_that_they_stand_on():
    species = make("F(9) [+(90) F(3) ?E(0)] [-(90) F(3) ?E(0)]", draw=["?E(light) -> F(light)"])

    def west_and_east(**site):
        wood = species.engine.grow([0], [Site(**site)])[0].skeleton.segments
        return np.abs(wood.end - wood.start)[[2, 4], 0].tolist()

    assert west_and_east() == [1, 1]
    assert west_and_east(neighbors=[(6, 0, 0.5)]) == pytest.approx([1, np.exp(-1)], abs=1e-6)
    west, east = west_and_east(crowding=0.8, open_toward=0)
    assert west < 0.5 < east == 1


def test_a_seedling_in_a_wood_has_light_to_start_with():
    assert lights("?E(0)", crowding=1) == [1]


def test_a_branch_reports_its_light_and_its_steps():
    word = make("?B(0,0) F [?B(0,0) +(90) F(9) F(9) ?E(0)] [-(90) F(9) ?E(0) % F ?E(5)] ?B(9,9)").derive()
    assert re.findall(r"\?B\((.*?)\)", word) == ["2,4", "1,2", "0,0"]


def test_too_many_voxels_are_refused():
    with pytest.raises(InputError, match=r"voxels of shade .* set shade: \{voxel"):
        lights("?E(0) +(45) F(100) K", organs=LILY, shade={"voxel": 0.001})


@pytest.mark.parametrize(
    ("axiom", "rule", "word"),
    [
        ("AAAAA", "A A -> F", "FFA"),
        ("A+B AB", "A B -> F", "A+BF"),
        ("A(1)B(2)C", "A(x) B(y) > C -> F(x + y)", "F(3)C"),
        ("F[]F[G]", "[ ] ->", "FF[G]"),
    ],
)
def test_a_predecessor_of_several_modules(axiom, rule, word):
    assert make(axiom, rule, ignore="+").derive() == word


def test_consider_is_the_opposite_of_ignore():
    assert make("B+FA A", "B < A -> G", "A > [ -> F", consider="AB").derive() == "B+FGA"


@pytest.mark.parametrize(
    ("axiom", "rules", "settings", "word"),
    [
        ("F?P", ["? -> G"], {}, "FGP"),
        ("F?P(1)", ["P(x) -> F(x)"], {}, "F?F(1)"),
        ("F?E?E(0)", ["E -> G"], {}, "F?G?E(1)"),
        ("F?E(2)", ["E(x) -> F(x)"], {}, "F?F(2)"),
        ("F?P(7,8,9)", ["? -> G"], {}, "FGP(7,8,9)"),
        ("F?E(2)", [], {"organs": {"E": {"model": "lily"}}}, "F?E(2)"),
        ("F?E(2)A", ["F < A -> G"], {"ignore": "E?"}, "F?E(2)G"),
    ],
)
def test_a_question_mark_with_a_use_of_its_own_is_a_plain_symbol(axiom, rules, settings, word):
    assert make(axiom, *rules, **settings).derive() == word


def test_the_beech_is_the_same_in_another_process():
    script = "import lsystem; print(lsystem.load_species('beech', overrides=['iterations=7']).derive(4))"
    printed = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout
    assert printed.strip() == load_species("beech", overrides=["iterations=7"]).derive(4)


@pytest.mark.parametrize("seed", range(3))
def test_the_beech_answers_to_light(seed):
    sites = [Site(), Site(crowding=0.8), Site(crowding=0.8, open_toward=0)]
    trees = load_species("beech").grow_many([seed] * 3, sites=sites)
    alone, crowded, edge = (tree.skeleton.organs["L"].position for tree in trees)

    def slenderness(leaves):
        return leaves[:, 2].max() / np.ptp(leaves[:, :2], axis=0).mean()

    assert 20_000 < triangle_count(GrownPlant(trees[0]).meshes(0, 0.3)) < 80_000
    assert slenderness(crowded) > 1.3 * slenderness(alone)
    assert np.quantile(crowded[:, 2], 0.05) > 12 > 8 > np.quantile(alone[:, 2], 0.05)
    assert edge[:, 0].mean() > crowded[:, 0].mean() + 1


@pytest.mark.parametrize(
    "shape", ["{size: 1.8}", "{shape: cone, size: [1.6, 1.6, 3]}", "{shape: box, size: [1, 4, 1.5]}"]
)
def test_the_topiary_covers_its_shape_by_its_rules_alone(shape):
    species = load_species("topiary", overrides=[f"prune={shape}"])
    leaves = species.engine.grow([0])[0].skeleton.organs["L"].position
    volume = species.habit.prune
    points = volume.center + volume.size * np.random.default_rng(0).uniform(-0.5, 0.5, (1500, 3))
    outward = volume.center + 1.1 * (points - volume.center)
    skin = points[volume.contains(points) & ~volume.contains(outward) & (points[:, 2] > 0.2)]
    gaps = np.linalg.norm(skin[:, None] - leaves, axis=2).min(axis=1)
    assert np.quantile(gaps, 0.95) < 0.16
    pulled_in = volume.center + (leaves - volume.center) * volume.size / (volume.size + 0.2)
    assert volume.contains(pulled_in).mean() > 0.9
