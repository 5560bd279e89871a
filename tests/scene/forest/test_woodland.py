"""Masks, limits, placed trees, competition, stands, ages, undergrowth, paths and water."""

import numpy as np
import pytest
from PIL import Image
from scipy.spatial import KDTree

from lsystem import InputError
from tests.scene.forest.helpers import positions

WOOD = "trees: 300\nradius: 80\nspacing: 2\n"


def of(forest, name):
    return np.array([tree["position"] for tree in forest.trees() if tree["species"] == name])


def undergrowth(forest):
    variants, plants = forest.plan.layout("")
    names = np.array([forest.sources[each.species].name for each in variants])[plants.variant]
    return {name: plants.foot[(names == name) & (plants.id < 0)] for name in set(names[plants.id < 0])}


@pytest.fixture
def masks(tmp_path):
    quarters = np.kron([[255, 0], [64, 0]], np.ones((8, 8))).astype(np.uint8)
    Image.fromarray(quarters).save(tmp_path / "quarters.png")
    Image.new("RGB", (4, 4)).save(tmp_path / "black.png")


def test_white_is_wooded_black_is_bare_and_grey_thins(forest, masks):
    x, y, _ = positions(forest(WOOD + "species: post.yaml\nmask: quarters.png\ncenter: [500, 0]")).T
    assert len(x) == 300 and x.max() < 500
    assert 0.15 < (y < 0).sum() / (y > 0).sum() < 0.45


def test_a_species_keeps_to_its_own_mask_altitude_and_slope(forest, masks):
    species = "{fir: {mask: quarters.png}, pine: {altitude: [3, 8]}, birch: {slope: [0, 5]}, oak: 0.2}"
    wood = forest(f"{WOOD}species: {species}", ground=lambda x, y: max(0.2 * y, 0))
    assert of(wood, "fir")[:, 0].max() < 0 < of(wood, "oak")[:, 0].max()
    assert 3 <= of(wood, "pine")[:, 2].min() < of(wood, "pine")[:, 2].max() <= 8
    assert of(wood, "birch")[:, 1].max() < 0.5 < of(wood, "oak")[:, 1].max()


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("species: oak\nmask: gone.png", "wood.yaml:2: .*gone.png"),
        ("species: oak\nmask: black.png", "wood.yaml:2: .*all black"),
        ("species:\n  oak:\n    altitude: [900, 950]", "wood.yaml:3: .*the altitude of oak leaves 0%"),
        ("species:\n  oak: {slope: [70, 80]}", "wood.yaml:2: .*the slope of oak leaves 0%"),
        ("species: oak\nwater: 500", "wood.yaml:2: .*the water leaves 0%"),
        ("species: oak\nplace:\n- {species: oka, position: [0, 0]}", r"wood.yaml:3: .*oak\?"),
        ("species: oak\npaths: [[0, 0]]", "wood.yaml:2: .*two or more points"),
        ("species: oak\ntrees: endless\nmask: quarters.png", "wood.yaml:3: .*needs a size"),
    ],
)
def test_limits_that_leave_no_room_name_the_cause(forest, masks, text, says):
    with pytest.raises(InputError, match=says):
        forest(text)


def test_placed_trees_come_on_top_and_the_others_keep_their_distance(forest):
    text = "species: post.yaml\ntrees: 60\nradius: 22\nspacing: 3.5\n"
    text += "place: [{species: fir, position: [3, 4], seed: 7}]"
    first, second, *_ = trees = forest(text).trees_near(3, 4, 99)
    assert len(trees) == 61
    assert (first["species"], first["seed"], first["position"][:2]) == ("fir", 7, [3, 4])
    assert np.hypot(second["position"][0] - 3, second["position"][1] - 4) >= 3.5


@pytest.mark.parametrize("unique", [0, 1000])
def test_trees_are_crowded_inside_and_open_outward_at_the_edge(forest, unique):
    wood = forest(f"species: oak\ntrees: 400\narea: 40\nunique: {unique}\ncompetition: 1")
    points = positions(wood)[:, :2] @ (1, 1j)
    crowding, opening = (
        np.array([tree["parameters"][key] for tree in wood.trees()], float)
        for key in ("crowding", "open_toward")
    )
    inside, edge = np.abs(points) < 45, np.abs(points) > np.abs(points).max() - 2
    assert crowding[inside].mean() > 0.8 > 0.75 > crowding[edge].mean()
    assert np.isnan(opening[inside]).mean() > 0.8  # the rest stand beside gaps
    assert np.nanmean(np.cos(np.radians(opening) - np.angle(points))[edge]) > 0.8
    assert np.isfinite(opening[edge]).mean() > 0.8


def test_competing_crowns_hardly_overlap(forest):
    def trespass(competition):
        wood = forest(f"species: oak\ntrees: 12\narea: 70\nspacing: 6\ncompetition: {competition}")
        variants, trees = wood.plan.layout("")
        nearest, shares = KDTree(trees.foot[:, :2]), []
        for row, variant in enumerate(trees.variant):
            tree = wood.sources[0].plants([variants[variant].seed], [variants[variant].site])[0].tree
            leaves = np.concatenate([each.position for each in tree.skeleton.organs.values()])[:, :2] @ (
                1,
                1j,
            )
            leaves = leaves * np.exp(1j * trees.turn[row]) + trees.foot[row, :2] @ (1, 1j)
            own = np.abs(leaves - trees.foot[row, :2] @ (1, 1j))
            shares.append((nearest.query(np.column_stack([leaves.real, leaves.imag]))[0] < own - 2).mean())
        return np.mean(shares)

    assert trespass(1) < 0.3 * trespass(0)


def test_stands_group_trees_of_a_kind_and_move_none(forest):
    woods = [forest(f"species: [oak, fir, birch]\ntrees: 3000\nstands: {stands}") for stands in (0, 1)]
    points = positions(woods[0])
    neighbor = KDTree(points).query(points, k=2)[1][:, 1]
    kinds = [np.array([tree["species"] for tree in wood.trees()]) for wood in woods]
    assert (kinds[0] == kinds[0][neighbor]).mean() < 0.4 < 0.8 < (kinds[1] == kinds[1][neighbor]).mean()
    assert np.array_equal(points, positions(woods[1]))


def test_ages_span_their_range(forest):
    ages = [tree["parameters"]["age"] for tree in forest(WOOD + "species: oak\nages: [0.3, 0.9]").trees()]
    assert 0.3 <= min(ages) < 0.4 < 0.85 < max(ages) <= 0.9


def test_nothing_stands_on_a_path_or_in_water(forest):
    text = "species: post.yaml\npaths: [[-99, 10], [99, 10]]\nwater: 0\n"
    text += "understory: {fern: 9}\ndeadwood: 1\nrocks: 1"
    wood = forest(WOOD + text, ground=lambda x, y: 0.1 * x + 3)
    low = undergrowth(wood)
    assert low.keys() == {"fern", "log", "stump", "snag", "boulder", "stones"}
    for points in (positions(wood), *low.values()):
        assert np.abs(points[:, 1] - 10).min() > 1
        assert points[:, 2].min() > -0.5 * any(points is low[name] for name in ("boulder", "stones"))
        assert points[:, 2] == pytest.approx(0.1 * points[:, 0] + 3)


def test_undergrowth_obeys_the_mask_keeps_to_the_trees_and_moves_none(forest, masks):
    text = WOOD + "species: post.yaml\nmask: quarters.png\n"
    wood = forest(text + "understory: {fern: 5}\nrocks: 1")
    low = undergrowth(wood)
    assert max(points[:, 0].max() for points in low.values()) < 0
    assert KDTree(positions(wood)).query(low["fern"])[0].max() < 13
    assert wood.trees() == forest(text).trees()


def test_a_forest_widens_to_the_white_of_a_mask_over_a_heightmap(forest, tmp_path):
    Image.fromarray(np.array([[0, 0, 0, 255]], np.uint8).repeat(4, axis=0)).save(tmp_path / "east.png")
    wood = forest("species: post.yaml\ntrees: 50\nmask: east.png\nterrain: {heightmap: east.png, size: 200}")
    x, _, _ = positions(wood).T
    assert len(x) == 50 and x.min() >= 50


def test_a_few_trees_around_a_lake_find_its_shore(forest):
    wood = forest("species: post.yaml\ntrees: 5\nwater: 0", ground=lambda x, y: 0.2 * (np.hypot(x, y) - 90))
    assert len(points := positions(wood)) == 5 and 0 < points[:, 2].min() < points[:, 2].max() < 8
