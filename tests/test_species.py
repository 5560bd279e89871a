"""The bundled species."""

import colorsys

import numpy as np
import pytest

from lsystem import library, load_species
from lsystem.meshing.mesh import bounds, triangle_count
from lsystem.scene.plants.plant import GrownPlant

pytestmark = pytest.mark.filterwarnings("error")
HEIGHTS = {
    "oak": (12, 22),
    "birch": (11, 20),
    "pine": (14, 26),
    "willow": (8, 16),
    "cherry": (4.5, 9),
    "palm": (8, 16),
    "fern": (0.5, 1.3),
    "fir": (8, 18),
}


BUDGETS = {
    "oak": (27_300, 2110),
    "birch": (13_400, 910),
    "pine": (13_900, 1440),
    "fir": (15_700, 2200),
    "cherry": (14_000, 550),
    "magnolia": (20_000, 200),
    "hazel": (3500, 130),
    "bush": (7000, 70),
    "fern": (600, 12),
    "snag": (2500, 0),
    "log": (1000, 0),
}
"""Triangles, and square meters of cards, which set the overdraw. The first five are release 1.0.0's."""


def card_area(meshes):
    corners = [mesh.positions[mesh.triangles.T] for mesh in meshes if mesh.material.cutout]
    return sum(np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2 for a, b, c in corners)


def grown(name, *overrides, seed=0):
    return load_species(name, overrides=overrides).grow(seed)


@pytest.mark.parametrize("name", library.SPECIES.bundled())
def test_each_grows_without_a_warning_and_says_what_it_is(name):
    assert triangle_count(GrownPlant(grown(name)).meshes(0, 0.3)) > 200
    text = library.SPECIES.bundled()[name].read_text(encoding="utf-8")
    assert text.startswith("# ")
    assert ("Prusinkiewicz and Lindenmayer" in text) == name.startswith("abop")


@pytest.mark.parametrize("name", HEIGHTS)
def test_twelve_seeds_are_of_real_size_and_differ(name):
    trees = load_species(name).grow_many(range(12))
    heights = [bounds(GrownPlant(tree).meshes(0, 0.3))[1][2] for tree in trees]
    assert HEIGHTS[name][0] < min(heights) < max(heights) < HEIGHTS[name][1]
    assert len(set(heights)) == 12


@pytest.mark.parametrize("name", [name for name in HEIGHTS if name != "fir"])
@pytest.mark.parametrize("setting", ["angle=20", "length=2"])
def test_angle_and_length_shape_the_plant(name, setting):
    assert not np.array_equal(grown(name).skeleton.segments.end, grown(name, setting).skeleton.segments.end)


@pytest.mark.parametrize("name", BUDGETS)
def test_a_woodland_species_keeps_its_budget(name):
    trees = [GrownPlant(tree).meshes(0, 0.3) for tree in load_species(name).grow_many(range(4))]
    cost = np.mean([(triangle_count(meshes), card_area(meshes)) for meshes in trees], axis=0)
    assert (cost <= BUDGETS[name]).all(), cost


@pytest.mark.parametrize("name", ["magnolia", "cherry"])
def test_flowers_come_before_the_leaves(name):
    plant = GrownPlant(grown(name))
    leaves = plant.tree.species.settings.organs["L"].sprite[0]
    spring, summer = ({mesh.material.name for mesh in plant.meshes(0, season)} for season in (0.3, 0.55))
    assert leaves in summer - spring and spring - summer


def test_magnolia_flowers_are_models_from_white_to_deep_rose():
    tree = grown("magnolia")
    assert tree.species.settings.organs["K"].model == ["magnolia"]
    hue, saturation, _ = np.array(
        [colorsys.rgb_to_hsv(*color) for color in tree.skeleton.organs["K"].color]
    ).T
    assert saturation.min() < 0.02 and saturation.max() > 0.5
    assert hue[saturation > 0.1].min() > 0.9


@pytest.mark.parametrize("name", ["log", "stump", "boulder", "stones"])
def test_what_lies_on_the_ground_is_partly_sunk(name):
    for tree in load_species(name).grow_many(range(6)):
        low, high = bounds(GrownPlant(tree).meshes(0, 0.3))
        assert low[2] < -0.05 and high[2] > 0.1


def test_blossom():
    assert load_species("blossom", overrides=["iterations=3"]).derive() == (
        "F[+F-F[+[+F-F[+XF-F+FX]--F+F-FX]F-F+F[+F-F[+XF-F+FX]--F+F-FX]]--F+F-F[+F-F[+XF-F+FX]--F+F-FX]]"
    )
    species = load_species("blossom")
    trees = species.grow_many(range(30))
    assert {tree.skeleton.organs["K"].variant for tree in trees} == {0, 1, 2}
    flowers = trees[0].skeleton.organs["K"]
    assert len(flowers) == species.derive().count("]")
    hue, saturation, value = np.array([colorsys.rgb_to_hsv(*color) for color in flowers.color]).T
    assert (hue.min(), hue.max(), value.min(), value.max()) == pytest.approx((0, 1, 0.5, 1), abs=0.03)
    assert saturation == pytest.approx(1)


def test_fir():
    word = load_species("fir").derive()
    assert (len(word), word.count("F")) == (7438, 1056)
    up, down = (grown("fir", f"constants.branch_weight={weight}").figures() for weight in (15, 165))
    assert up["min"][2] >= -0.1 > -1 > down["min"][2]
    swapped = GrownPlant(grown("fir", "steps.D.model=cylinder", "organs.F.model=leaf", "iterations=5"))
    assert [mesh.material.name for mesh in swapped.meshes(0, 0.3)] == ["bark-fir", "painted"]


def test_koch_is_flat_and_turns_right():
    segments = grown("koch", "iterations=1").skeleton.segments
    assert segments.end[1] == pytest.approx((0.1, 0, 0.1), abs=1e-6)
    assert np.abs(grown("koch").skeleton.segments.end[:, 1]).max() < 1e-6


def test_potted_fruits_when_old_and_larger_when_deeper():
    assert not len(grown("potted", "iterations=2").skeleton.organs["F"])
    tree = grown("potted", "organs.L.vary=0")
    leaves = tree.skeleton.organs["L"]
    assert len(tree.skeleton.organs["F"])
    assert np.corrcoef(leaves.distance, leaves.size)[0, 1] > 0.3
    assert "wood" in [mesh.material.name for mesh in GrownPlant(tree).meshes(0, 0.3)]


def test_bush():
    word = load_species("bush", overrides=["iterations=1"]).derive(1)
    assert word.startswith("[1[1FY][F11X]F[F22X]F[F33X]F[Y44X][3[Y4L[5L][6L]]]Y][2")
    organs = grown("bush").skeleton.organs
    assert (organs["L"].color[0] * 255).round().tolist() == [0xF2, 0xE8, 0x0C]
    assert len(np.unique(organs["Y"].size)) > 0.9 * len(organs["Y"])
