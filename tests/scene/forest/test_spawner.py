import json
import re
from collections import Counter

import numpy as np
import pytest
from PIL import Image
from scipy.spatial import KDTree

import lsystem
from lsystem import InputError, library
from lsystem.scene import Forest
from tests.scene.forest.helpers import positions


def test_trees_stand_within_the_radius_apart_and_on_the_ground(forest):
    wood = forest("species: blossom\ntrees: 250\ncenter: [100, -40]\nradius: 45\nspacing: 3.5\nclearing: 6")
    points = positions(wood)
    distance = np.linalg.norm(points[:, :2] - (100, -40), axis=1)
    assert len(points) == 250
    assert 6 <= distance.min() < 10
    assert 42 < distance.max() <= 45
    assert KDTree(points[:, :2]).query(points[:, :2], k=2)[0][:, 1].min() >= 3.5
    assert np.ptp(points[:, 2]) > 0.5
    assert points[:, 2] == pytest.approx([wood.height_at(x, y) for x, y, _ in points])


def test_each_tree_is_its_own_and_can_be_grown_again(forest):
    trees = forest("species: blossom\ntrees: 300").trees()
    assert len({tree["seed"] for tree in trees}) == 300
    for name in ("angle", "length", "width", "length_coefficient", "width_coefficient"):
        assert len({tree["parameters"][name] for tree in trees}) == 300
    assert lsystem.load_species("blossom").grow(trees[7]["seed"]).parameters == trees[7]["parameters"]


def test_the_seed_decides_the_forest(forest):
    text = "species: {oak: 1, fir: 1}\ntrees: 30\nseed: 5"
    assert forest(text).trees() == forest(text).trees()
    assert not np.allclose(positions(forest(text)), positions(forest(text, "seed=6")))


def test_species_come_by_weight(forest):
    counts = Counter(
        tree["species"] for tree in forest("species: {oak: 3, fir: 1, palm: 0}\ntrees: 4000").trees()
    )
    assert counts.keys() == {"oak", "fir"}
    assert counts["oak"] == pytest.approx(3000, abs=100)


def test_too_many_trees_is_an_error_that_says_how_many_fit(forest):
    text = "species: oak\nradius: 12\ntrees: 500\nspacing: 3"
    with pytest.raises(InputError, match=r"wood.yaml:3: only \d+ of 500") as error:
        forest(text)
    fitting = int(re.search(r"only (\d+)", str(error.value))[1])
    assert len(forest(text, f"trees={fitting}").trees()) == fitting > 30
    with pytest.raises(InputError, match=f"only {fitting} "):
        forest(text, f"trees={fitting + 1}")


def test_a_large_forest_shares_variants_and_its_radius_follows_the_count(forest):
    planting = forest("species: {oak: 1, fir: 1}\ntrees: 100000").plan.planting
    assert planting.radius == pytest.approx(np.sqrt(100_000 * 60 / np.pi))
    assert len(planting.variants) == 16
    for own in (planting.trees.turn, planting.trees.size, planting.trees.tint[:, 0]):
        assert len(np.unique(own)) > 99_000


def test_a_heightmap_lies_around_the_center_with_y_up(forest, tmp_path):
    heights = np.zeros((33, 33), np.uint16)
    heights[:8, -8:] = 65535
    Image.fromarray(heights).save(tmp_path / "höhe map.png")
    wood = forest(
        "species: oak\ntrees: 3\ncenter: [10, 0]\nterrain: {heightmap: höhe map.png, size: 100, height: 20}"
    )
    assert wood.height_at(55, 45) == pytest.approx(20)
    assert wood.height_at(55, -45) == wood.height_at(-35, 45) == 0


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("trees: 5\nspecies:\n  oak: 1\n  oka: 1", r"wood.yaml:4: .*oak\?"),
        ("species: {oak: 0}", "wood.yaml:1: species: every weight is 0"),
        ("species: oak\nradius: 5\nclearing: 6", "wood.yaml:3: the clearing"),
        ("species: oak\nterrain:\n  heightmap: gone.png", "wood.yaml:3: .*gone.png"),
        ("species: oak\nterrain:\n  heightmap: wood.yaml", "wood.yaml:3: .*not a whole PNG"),
        ("species: wood.yaml", "this is a forest"),
    ],
)
def test_mistakes_name_their_line(forest, text, says):
    with pytest.raises(InputError, match=says):
        forest(text)


@pytest.mark.parametrize("name", library.FORESTS.bundled())
def test_bundled_forests_load_and_start_above_the_ground(name):
    wood = Forest.load(name)
    eye, _ = wood.first_view()
    assert eye[2] >= wood.height_at(*eye[:2]) + 1.5
    assert not wood.trees_near(*eye[:2], 1.5)


def test_the_first_view_has_flowering_trees_leafy_trees_and_conifers():
    wood = Forest.load("default")
    eye, target = wood.first_view()
    ahead = complex(*(target - eye)[:2])
    offsets = [(tree["species"], complex(*(tree["position"] - eye)[:2])) for tree in wood.trees()]
    seen = {name for name, offset in offsets if abs(offset) < 45 and abs(np.angle(offset / ahead)) < 0.6}
    assert "magnolia" in seen
    assert seen & {"oak", "birch"}
    assert seen & {"fir", "pine"}


def test_inspect_lists_the_trees(run):
    trees = json.loads(run("inspect", "blossoms", "--trees", 9, "--seed", 2, "--json").stdout)["trees"]
    assert trees == Forest.load("blossoms", overrides=["trees=9", "seed=2"]).trees()
    assert trees[0].keys() == {"id", "species", "seed", "position", "parameters"}


@pytest.mark.parametrize("seed", range(4))
def test_the_first_view_never_looks_into_a_hill(forest, seed):
    wood = forest(
        f"species: post.yaml\ntrees: {8 + 30 * seed}\nseed: {seed}\nterrain: {{height: 90, size: 90}}"
    )
    eye, target = wood.first_view()
    for x, y, z in eye + np.linspace(0, 1, 20)[:, None] * (target - eye):
        assert z > wood.height_at(x, y) + 0.5


def test_set_species_on_a_forest_of_one_species():
    def kinds(override):
        return {tree["species"] for tree in Forest.load("birch", overrides=["trees=20", override]).trees()}

    assert kinds("species.fir=1") == {"birch", "fir"}
    assert kinds("species=fir") == {"fir"}


def test_a_key_of_species_reaches_the_trees_and_spares_the_undergrowth(forest):
    wood = forest("species: birch\nunderstory: fern", "generations=2")
    tree, fern = (source.species.settings.iterations for source in wood.sources)
    assert tree == 2 != fern


@pytest.mark.parametrize("rise", [(0.7, 0), (0, 0.7), (-0.7, 0), (0, -0.7)])
def test_on_a_steep_hillside_the_first_view_has_trees_in_it(forest, rise):
    wood = forest("species: post.yaml\ntrees: 30\ntime: 12", ground=lambda x, y: rise[0] * x + rise[1] * y)
    eye, target = wood.first_view()
    toward = positions(wood) + np.array([0, 0, 2]) - eye
    cosine = toward @ (target - eye) / np.linalg.norm(toward, axis=1) / np.linalg.norm(target - eye)
    assert (cosine > np.cos(0.42)).sum() >= 3
