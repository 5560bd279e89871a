import json

import numpy as np
import pytest
from scipy.spatial import KDTree

from lsystem import InputError, InputWarning
from lsystem.scene.panda.display import load_in_view
from tests.scene.forest.helpers import STILL, differs

ENDLESS = f"species: post.yaml\ntrees: endless\nspacing: 4\nquality: low\n{STILL}"
WOODLAND = (
    ENDLESS + "competition: 1\nstands: 0.5\nages: [0.4, 1]\npaths: 2\nwater: -2\nunderstory: {post.yaml: 1}\n"
)
FAR = 300_000


def test_a_place_is_the_same_whichever_way_it_is_reached(forest):
    direct, roundabout = forest(WOODLAND), forest(WOODLAND)
    for step in range(5):
        roundabout.trees_near(FAR + 400 - 90 * step, 50 * step, 60)
    wide = roundabout.trees_near(FAR, -7, 200)
    near = direct.trees_near(FAR, -7, 40)
    assert len(near) > 10 and near == wide[: len(near)]
    assert len({tree["id"] for tree in wide}) == len({tree["seed"] for tree in wide}) == len(wide)
    assert all(float(tree["id"]) == tree["id"] for tree in json.loads(json.dumps(wide)))


def test_spacing_density_and_crowding_show_no_seam(forest):
    wood = forest(ENDLESS + "competition: 1")
    trees = wood.trees_near(-FAR, FAR, 400)
    points = np.array([tree["position"][:2] for tree in trees])
    assert KDTree(points).query(points, k=2)[0][:, 1].min() >= 4
    assert len(points) == pytest.approx(np.pi * 400**2 / 60, rel=0.1)
    side = wood.plan.planting.side
    at_seam = (np.abs(points % side - side / 2) > side / 2 - 3).any(axis=1)
    assert at_seam.mean() == pytest.approx(1 - (1 - 6 / side) ** 2, rel=0.12)
    crowding = np.array([tree["parameters"]["crowding"] for tree in trees])
    assert crowding[at_seam].mean() == pytest.approx(crowding[~at_seam].mean(), abs=0.03)


def test_what_needs_every_tree_says_why_not(forest, run, tmp_path):
    with pytest.raises(InputError, match=r"wood.yaml:2: an endless forest .*trees_near"):
        forest(ENDLESS).trees()
    with pytest.raises(InputError, match="smaller part"):
        forest(ENDLESS).trees_near(0, 0, 1e6)
    result = run("bake", "wood.yaml", "-o", "wood.bam")
    assert result.returncode and "endless" in result.stderr and not (tmp_path / "wood.bam").exists()


def test_a_felled_tree_stays_felled_after_a_journey(forest, game):
    wood = forest(ENDLESS, ground=lambda x, y: 0)
    x, y, _ = (tree := wood.trees_near(0, 0, 30)[0])["position"]
    game.look((x, y - 3, 2), (x, y, 2))
    game.attach(wood)
    standing = game.picture()
    wood.remove_tree(tree["id"])
    for far in (9000, y - 3):
        game.camera.set_y(far)
        wood.live.settle()
    assert differs(game.picture(), standing)[30:70, 76:84].mean() > 0.5
    assert tree not in wood.trees_near(x, y, 5)


def test_near_trees_become_their_own_after_their_stand_ins_are_there(forest, game):
    wood = forest(ENDLESS, "variants=1")
    live = wood.show(game.root, game.camera)
    game.forests.append(wood)
    streamer, counts = live.environment.streamer, []
    for refinements in ([], streamer.refinements):
        streamer.refinements = refinements
        live.settle()
        counts.append(len({tree.get_child(0).node() for tree in live.dissolves.root.children}))
        assert live.progress == 1
    assert counts[0] <= 3 and counts[1] > 25


def test_far_from_home_nothing_jitters_and_the_load_is_the_same(forest, game):
    wood = forest(ENDLESS, "quality=medium", "cover.grass=1", "terrain.height=0")
    game.camera.set_pos(0, 0, 2)
    game.attach(wood)
    at_home = load_in_view(game.root, game.camera)
    game.camera.set_pos(FAR, FAR, 2)
    game.camera.set_h(30)
    wood.live.settle()
    first = game.picture()
    game.camera.set_h(30.002)  # a thirtieth of a pixel, but all of Panda3D's rounding is another
    assert differs(game.picture(), first).mean() < 0.015
    assert load_in_view(game.root, game.camera).triangles == pytest.approx(at_home.triangles, rel=0.35)


def test_a_dense_one_ends_nearer_and_loads(forest, game):
    wood = forest(ENDLESS, "spacing=0.3", "area=0.8", "variants=1")
    game.attach(wood)
    assert wood.progress == 1 and wood.live.environment.quality.view_distance < 150


def test_limits_that_leave_no_tree_at_the_center_are_named(forest):
    with pytest.warns(InputWarning, match="the altitude of post.yaml leaves 0%"):
        forest("trees: endless\nspecies: {post.yaml: {altitude: [900, 999]}}")
