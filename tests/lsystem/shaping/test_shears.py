from functools import partial

import numpy as np
import pytest

from lsystem import InputError, Site, load_species
from tests.reference.making import make

from .measures import assert_sound, height, leaves, trunk_width

CORNERS = "v 1 0 0\nv -1 0 0\nv 0 1 0\nv 0 -1 0\nv 0 0 1\nv 0 0 -1\n"
FACES = [f"f {face}\n" for face in ("1 3 5", "3 2 5", "2 4 5", "4 1 5", "3 1 6", "2 3 6", "4 2 6", "1 4 6")]
GAUGES = {
    "ball": lambda x, y, z: np.sqrt(x * x + y * y + z * z),
    "cone": lambda x, y, z: np.maximum(2 * np.hypot(x, y) + z, -z),
    "cylinder": lambda x, y, z: np.maximum(np.hypot(x, y), abs(z)),
    "box": lambda x, y, z: np.abs([x, y, z]).max(axis=0),
    "diamond.obj": lambda x, y, z: abs(x) + abs(y) + abs(z),
}
"""1 on the surface of each shape, when it spans -1 to 1."""


@pytest.fixture(autouse=True)
def models(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "diamond.obj").write_text(CORNERS + "".join(FACES))
    (tmp_path / "open.obj").write_text(CORNERS + "".join(FACES[1:]))


def grow(name, *overrides):
    return load_species(name, overrides=overrides).grow(1)


@pytest.mark.parametrize("name", ["oak", "fir"])
@pytest.mark.parametrize("shape", GAUGES)
def test_a_pruned_tree_fills_its_shape_on_a_spared_trunk(name, shape):
    tree = grow(name, f"prune={{shape: {shape}, size: [5, 4, 6], center: [0, 0, 7]}}")
    assert_sound(tree)
    segments = tree.skeleton.segments
    wood, foliage = (
        GAUGES[shape](*((at - (0, 0, 7)) / (2.5, 2, 3)).T) for at in (segments.end, leaves(tree))
    )
    assert foliage.max() <= 1.001
    assert np.count_nonzero(foliage > 0.7) > 150
    outside = segments.end[wood > 1.001]
    assert 0 < len(outside) < 25
    assert np.hypot(*outside[:, :2].T).max() < 1.2
    assert segments.start[0].tolist() == [0, 0, 0]
    assert trunk_width(tree) < 0.9 * trunk_width(grow(name))


def test_a_hedge_has_leaves_all_over_its_sides():
    points = leaves(grow("oak", "prune={shape: box, size: [4, 1.5, 2]}"))
    front = points[points[:, 1] < -0.3]
    assert np.histogram2d(front[:, 0], front[:, 2], (8, 4), [(-2, 2), (0, 2)])[0].min() > 0


def test_no_branch_passes_through_a_thin_wall():
    tree, whole = grow("oak", "avoid=[{shape: box, size: [0.02, 60, 60], center: [3, 0, 8]}]"), grow("oak")
    assert_sound(tree)
    assert leaves(whole)[:, 0].max() > 6
    assert 2.5 < tree.skeleton.segments.end[:, 0].max() < 3
    assert 2 < leaves(tree)[:, 0].max() < 3
    assert leaves(tree)[:, 0].min() == leaves(whole)[:, 0].min()


def test_rules_ask_the_same_shapes():
    stem = partial(make, "A(0)", "A(z) : inside(0, 0, z + 0.5) -> F A(z + 1)", iterations=20)
    assert stem(prune={"shape": "box", "size": 6}).derive().count("F") == 6
    assert stem(avoid=[{"shape": "box", "size": 2, "center": [0, 0, 4]}]).derive().count("F") == 3


def test_a_sapling_may_be_short_of_its_shape():
    species = load_species("oak", overrides=["prune={shape: ball, size: 4, center: [0, 0, 9]}"])
    assert 1 < height(species.grow_many([1], sites=[Site(age=0.15)])[0]) < 4


@pytest.mark.parametrize(
    ("override", "message"),
    [
        ("prune={shape: ball}", "the ball has no size"),
        ("prune={shape: box, size: [1, 0, 1]}", "a shape 0 meters across has no size"),
        ("prune={shape: sphere, size: 3}", "there is no shape 'sphere'; use ball, cone"),
        ("prune={shape: open.obj}", "the model open.obj is open along 3 edges"),
        ("prune={size: 2, center: [50, 0, 5]}", "prune leaves nothing of the plant, which spans x -"),
        ("avoid=[{shape: box, size: 3}]", "avoid leaves nothing of the plant"),
    ],
)
def test_a_useless_shape_is_refused(override, message):
    with pytest.raises(InputError, match=message):
        grow("oak", override)


@pytest.mark.parametrize("name", ["oak", "palm", "abop-1-25"])
def test_height_scales_the_whole_plant(name):
    whole, scaled = grow(name), grow(name, "height=3")
    factor = 3 / height(whole)
    assert height(scaled) == pytest.approx(3, rel=0.02)
    assert trunk_width(scaled) == pytest.approx(factor * trunk_width(whole), rel=0.02)


def test_each_seed_draws_its_height():
    heights = [
        height(tree) for tree in load_species("birch", overrides=["height=[8, 12]"]).grow_many(range(12))
    ]
    assert 8 <= min(heights) < 9.5
    assert 10.5 < max(heights) <= 12
