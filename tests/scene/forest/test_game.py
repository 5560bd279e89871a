"""A forest in someone else's game."""

import math
import subprocess
import sys
import threading

import numpy as np
import panda3d.core as p3d
import pytest

from lsystem import InputError
from lsystem.library import ROOT
from lsystem.scene.world.shadows import NOT_A_MODEL
from tests.scene.forest.helpers import STILL, differs, positions, sheet

WOOD = f"species: post.yaml\ntrees: 30\nradius: 30\nquality: low\n{STILL}"
ONE = "species: post.yaml\ntrees: 0\nplace: [{species: post.yaml, position: [0, 0]}]\n"
ONE += f"terrain: {{height: 0}}\ntime: 13\n{STILL}"


def test_trees_stand_on_the_top_of_a_model_with_its_net_transform(forest):
    holder = p3d.NodePath("holder")
    holder.set_pos_hpr_scale((0, 0, 5), (90, 0, 0), (2, 2, 2))
    level = holder.attach_new_node("level")
    sheet(lambda x, y: 0.1 * x).reparent_to(level)
    sheet(lambda x, y: -30).reparent_to(level)
    _, y, z = positions(forest(WOOD, ground=level)).T
    assert z == pytest.approx(5 + 0.1 * y, abs=1e-4)


def test_trees_stand_only_where_there_is_ground(forest):
    def half(x, y):
        return math.sin(x) + 2 if x > 0 else None if y > 0 else math.nan

    wood = forest(WOOD, ground=half)
    x, _, z = positions(wood).T
    assert len(x) == 30 and x.min() > 0
    assert z == pytest.approx(np.sin(x) + 2)
    assert math.isnan(wood.height_at(-1, 1))


def test_a_geomipterrain_is_planted_around_its_middle_at_its_true_heights(forest):
    image = p3d.PNMImage(65, 65, 1, 65535)
    image.perlin_noise_fill(0.3, 0.3, 256, 1)
    terrain = p3d.GeoMipTerrain("hills")
    terrain.set_heightfield(image)
    terrain.get_root().set_scale(2, 2, 20)
    points = positions(forest("species: post.yaml\ntrees: 40", ground=terrain))
    assert points[:, :2].mean(axis=0) == pytest.approx((64, 64), abs=8)
    assert points[:, 2] == pytest.approx([20 * terrain.get_elevation(x / 2, y / 2) for x, y, _ in points])


@pytest.mark.parametrize(
    ("ground", "says"),
    [
        ("island.bam", "is no ground"),
        (p3d.NodePath("empty"), "no triangles that face up"),
        (lambda x, y: None, "the ground leaves 0% of it"),
        (lambda x, y: (x, y, 0), "must return one number"),
    ],
)
def test_a_ground_that_is_none_says_why(forest, ground, says):
    with pytest.raises(InputError, match=says):
        forest(WOOD, ground=ground)


def test_under_a_moved_and_scaled_parent_trees_still_stand_on_the_level(forest, game):
    level = sheet(lambda x, y: 0.2 * y, reach=90)
    level.reparent_to(game.root)
    holder = game.root.attach_new_node("holder")
    holder.set_pos_hpr_scale((10, -5, 3), (40, 0, 0), (2, 2, 2))
    wood = forest(WOOD, ground=level)
    game.attach(wood, holder, collision=True)
    feet = [game.root.get_relative_point(holder, tuple(foot)) for foot in positions(wood)]
    assert [foot.z for foot in feet] == pytest.approx([0.2 * foot.y for foot in feet], abs=1e-3)
    assert game.hits(p3d.CollisionSphere(feet[0] + (0, 0, 2), 0.1))


def test_a_mirrored_parent_shows_the_mirror_image(forest, game):
    game.look((0, -25, 6), (0, 0, 2))
    wood, mirror = forest(ONE, "quality=low"), game.root.attach_new_node("mirror")
    game.attach(wood)
    plain = game.picture()
    mirror.set_sx(-1)
    game.attach(wood, mirror)
    assert differs(game.picture()[:, ::-1], plain).mean() < 0.05  # leaves turn to the camera


def test_on_a_games_ground_and_under_its_sky_only_the_trees_are_drawn(forest, game):
    game.screen.output.set_clear_color((1, 0, 1, 1))
    game.look((0, -25, 6), (0, 0, 4))
    game.attach(forest(ONE, "quality=medium", ground=lambda x, y: 0), sky=False)
    drawn = (game.picture() != (255, 0, 255)).any(axis=2)
    assert drawn[:, 55:105].sum() == drawn.sum() > 100


def test_terrain_model_is_stood_on_and_drawn(forest, game, tmp_path):
    level = sheet(lambda x, y: 7)
    level.set_color(1, 0, 0, 1)
    level.write_bam_file(p3d.Filename.from_os_specific(str(tmp_path / "level.bam")))
    wood = forest(WOOD + "terrain: {model: level.bam}")
    assert positions(wood)[:, 2] == pytest.approx(7)
    game.look((0, -38, 10), (0, -32, 7))
    game.attach(wood, collision=True)
    red, green, _ = game.picture()[-20:].mean(axis=(0, 1))
    assert red > green + 60
    assert game.hits(p3d.CollisionRay(35, -35, 50, 0, 0, -1))[0].get_surface_point(
        game.root
    ).z == pytest.approx(7)


def test_trunks_and_our_ground_are_solid_also_right_after_a_jump(forest, game):
    wood = forest("species: post.yaml\ntrees: 3000\nquality: low\nterrain: {height: 30}\n" + STILL)
    game.attach(wood, collision=True)
    tree = wood.trees_near(150, 100, 30)[0]
    x, y, z = tree["position"]
    game.camera.set_pos(x + 3, y, z + 2)
    [trunk] = game.hits(p3d.CollisionSphere(x, y, z + 2, 0.1))
    assert trunk.get_into_node().get_tag("lindenwood-tree") == str(tree["id"])
    ground = game.hits(p3d.CollisionRay(x + 1.2, y + 0.3, z + 3, 0, 0, -1))[0].get_surface_point(game.root)
    assert ground.z == pytest.approx(wood.height_at(x + 1.2, y + 0.3), abs=0.03)
    wood.remove_tree(tree["id"])
    assert not game.hits(p3d.CollisionSphere(x, y, z + 2, 0.1))


def test_a_ray_that_picks_visible_things_hits_only_what_is_seen(forest, game):
    wood = forest(ONE, "place=[]", "quality=medium", "water.level=-5", "cover.grass=1")
    game.attach(wood)
    ray = p3d.CollisionRay(0.3, -9, 0.1, 0, 1, -0.01)
    hits = game.hits(ray, mask=p3d.GeomNode.get_default_collide_mask())
    assert {hit.get_into_node().name for hit in hits} == {"square-0"}


def test_a_felled_tree_leaves_no_soft_shade_near_or_far(forest, game):
    wood = forest(ONE, "quality=low")
    game.attach(wood)
    maps = wood.live.environment.near_map, wood.live.environment.far_map
    assert all(each.shown.pixels.any() for each in maps)
    wood.remove_tree(0)
    game.until(lambda: not any(each.shown.pixels.any() for each in maps))


def test_nothing_is_solid_unless_asked(forest, game):
    game.attach(forest(ONE, "quality=low"))
    assert not game.hits(p3d.CollisionRay(0, 0, 50, 0, 0, -1))


@pytest.mark.parametrize("distance", [20, 110])
def test_a_felled_tree_goes_with_its_shadow_as_a_mesh_and_as_an_impostor(forest, game, distance):
    game.look((0, -distance, distance / 3), (0, 0, 3))
    bare = forest(ONE, "place=[]", "quality=medium")
    game.attach(bare)
    empty = game.picture()
    bare.detach()
    wood = forest(ONE, "quality=medium")
    game.attach(wood)
    assert differs(game.picture(), empty).sum() > 10
    wood.remove_tree(0)
    game.until(lambda: not differs(game.picture(), empty).any())
    wood.remove_tree(0)
    game.attach(wood)
    assert not differs(game.picture(), empty).any()
    assert wood.trees() == wood.trees_near(0, 0, 9) == []


def test_trees_near_gives_rows_of_trees_nearest_first(forest):
    wood = forest("species: post.yaml\ntrees: 2000")
    away = {tree["id"]: (math.dist(tree["position"][:2], (30, -20)), tree) for tree in wood.trees()}
    for radius in (0, 25, 500, math.inf):
        expected = [
            tree for distance, tree in sorted(away.values(), key=lambda each: each[0]) if distance <= radius
        ]
        assert wood.trees_near(30, -20, radius) == expected


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda wood: wood.remove_tree(30), "no tree has the id 30"),
        (lambda wood: wood.remove_tree(wood.trees()[0]), "no tree has the id {"),
        (lambda wood: wood.trees_near(0, 0, -1), "is no circle"),
        (lambda wood: wood.trees_near(math.nan, 0, 1), "is no circle"),
        (lambda wood: wood.light("player"), "is no node"),
        (lambda wood: wood.set(time=9, season="monsoon"), "is no season"),
        (lambda wood: wood.set(time=9, tiem=3), "time"),
        (lambda wood: wood.set(time=9, trees=3), "trees cannot change"),
        (lambda wood: wood.set(time=9, Seed=3), "seed cannot change"),
        (lambda wood: wood.set(time=9, terrain={"ground": "post.yaml"}), "post.yaml"),
        (lambda wood: wood.set(time=9, terrain={"heightmap": "gone.png"}), "gone.png"),
    ],
)
def test_a_bad_call_says_why_and_changes_nothing(forest, call, says):
    wood = forest(WOOD)
    before = wood.settings, wood.trees(), wood.sun.get_quat()
    with pytest.raises(InputError, match=says):
        call(wood)
    assert (wood.settings, wood.trees(), wood.sun.get_quat()) == before


@pytest.mark.parametrize(
    ("keys", "override"),
    [
        ({"time": 17.5}, "time=17.5"),
        ({"season": "autumn"}, "season=autumn"),
        ({"cover": {"grass": np.float32(1)}}, "cover.grass=1"),
        ({"quality": "medium"}, "quality=medium"),
        ({"terrain": {"height": 20}}, "terrain.height=20"),
    ],
)
def test_set_gives_the_picture_of_a_forest_loaded_so(forest, game, keys, override):
    game.look((0, -36, 1.5), (0, 0, 2))
    loaded, wood = forest(WOOD, override), forest(WOOD)
    game.attach(loaded)
    expected = game.picture()
    loaded.detach()
    root = game.attach(wood)
    assert differs(game.picture(), expected).mean() > 0.02
    wood.set(**keys)
    game.until(lambda: wood.progress == 1 and differs(game.picture(), expected).mean() < 0.002)
    assert root.get_parent() == game.root


def test_the_sun_follows_the_hour(forest):
    wood = forest(WOOD + "time: 12")
    noon, bright = wood.sun.get_quat().get_forward(), p3d.Vec4(wood.sun.node().color)
    wood.set(time="17:45")
    assert noon.z < -0.8 and noon.y > 0
    assert wood.sun.get_quat().get_forward().x > 0.95
    assert wood.sun.node().color.z < bright.z / 2


@pytest.mark.parametrize("quality", ["low", "medium"])
def test_a_lit_model_keeps_its_color_casts_a_shadow_and_is_given_back(forest, game, quality):
    game.look((0, -12, 9), (0, 0, 1))
    wood = forest(ONE, "place=[]", f"quality={quality}", "time=9")
    game.attach(wood)
    empty = game.picture()
    model = sheet(lambda x, y: 3, reach=1.5, cells=1)
    model.reparent_to(game.root)
    model.set_color(0, 0, 1, 1)
    state, unlit = model.get_state(), differs(game.picture(), empty)
    wood.light(model)
    day = game.picture()
    assert (day[unlit][:, 2] > day[unlit][:, 0] + 60).all()
    shadow = ~unlit & ((empty - day).sum(axis=2) > 40)
    assert shadow.sum() > 100 and np.nonzero(shadow)[1].mean() < 65
    wood.set(time=0)
    assert game.picture()[unlit].mean() < 0.75 * day[unlit].mean()
    wood.detach()
    assert model.get_state() == state


@pytest.mark.parametrize("hour", [8.5, 12])
def test_huge_triangles_cast_straight_shadows_and_do_not_shade_themselves(forest, game, hour):
    game.look((0, -10, 12), (0, 0, 0))
    level, roof = sheet(lambda x, y: 0, reach=90, cells=1), sheet(lambda x, y: 0.5, reach=60, cells=1)
    level.reparent_to(game.root)
    wood = forest(ONE, "place=[]", "quality=medium", "haze=0", f"time={hour}", ground=level)
    game.attach(wood)
    wood.light(level)
    open_ground = game.picture()[..., 1]
    assert np.ptp(open_ground) < 8
    roof.reparent_to(game.root)
    roof.set_y(62)
    roof.hide(game.camera.node().camera_mask & ~NOT_A_MODEL)
    game.camera.node().camera_mask &= ~NOT_A_MODEL
    wood.light(roof)
    edge = (game.picture()[..., 1] < open_ground - 20).sum(axis=0)
    assert edge.min() > 20 and np.ptp(edge) <= 1


def test_a_lit_model_takes_a_trees_shadow(forest, game):
    game.look((0, -14, 14), (0, 2, 0))
    level = sheet(lambda x, y: 0)
    level.reparent_to(game.root)
    wood = forest(ONE, "quality=medium", ground=level)
    wood.light(level)
    game.attach(wood, sky=False)
    shaded = game.picture()
    wood.remove_tree(0)
    gone = game.picture()
    grey = np.ptp(shaded, axis=2) < 40
    assert (grey & ((gone - shaded).sum(axis=2) > 60))[:, 90:].sum() > 30


def test_two_forests_each_keep_their_own_hour(forest, game):
    game.look((0, -25, 5), (0, 0, 4))
    dark = forest(ONE, "time=0", "quality=medium", "place.0.position=[-8, 0]", ground=lambda x, y: 0)
    day = forest(ONE, "quality=medium", "place.0.position=[8, 0]", ground=lambda x, y: 0)
    game.attach(dark, sky=False)
    alone = game.picture()
    game.attach(day, sky=False)
    both = game.picture()
    assert (both[:, :80] == alone[:, :80]).all() and differs(both, alone)[:, 80:].sum() > 100
    day.detach()
    assert (game.picture() == alone).all()


def test_loading_in_the_background_ends_in_the_same_picture(forest, game):
    game.look((0, -36, 5), (0, 0, 2))
    wood = forest(WOOD, "cover.grass=1")
    game.attach(wood)
    expected = game.picture()
    game.attach(wood, wait=False)
    assert wood.progress < 1
    game.until(lambda: wood.progress == 1)
    assert not differs(game.picture(), expected).any()


def test_detach_in_mid_load_leaves_nothing_running(forest, game):
    before = set(threading.enumerate()), sys.getswitchinterval()
    wood = forest("species: oak\ntrees: 200\nquality: low")
    game.attach(wood, wait=False)
    game.until(lambda: wood.live.cache.grown)
    wood.detach()
    assert (set(threading.enumerate()), sys.getswitchinterval()) == before
    assert game.root.get_num_children() == 1


GAME = """
import sys, time, panda3d.core as p3d
from direct.task.Task import TaskManager
from lsystem.scene import Forest
print("started")
root, tasks = p3d.NodePath("render"), TaskManager()
forest = Forest.load(sys.argv[1], overrides=["quality=low"])
forest.attach(root, root.attach_new_node(p3d.Camera("camera")), wait=False)
while not forest.live.cache.grown:
    tasks.step()
    time.sleep(0.01)
import ctypes
ctypes.CDLL(None).sbrk.restype = ctypes.c_ssize_t
print(ctypes.CDLL(None).sbrk(4096))
"""


def play(source):
    command = [sys.executable, "-c", GAME, str(source)]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=120, check=False)


def test_a_game_with_no_main_guard_quits_in_mid_load_and_two_threads_never_share_sbrk():
    result = play("default")
    assert (result.returncode, result.stdout.split(), result.stderr) == (0, ["started", "-1"], "")


def test_an_error_while_loading_reaches_the_game(tmp_path):
    (tmp_path / "bad.yaml").write_text("axiom: F L\norgans: {L: {sprite: leaf.png}}")
    (tmp_path / "leaf.png").write_text("no picture")
    (tmp_path / "wood.yaml").write_text("species: bad.yaml")
    result = play(tmp_path / "wood.yaml")
    assert result.returncode == 1
    assert "tasks.step" in result.stderr or "in step" in result.stderr
    assert "bad.yaml:2" in result.stderr.splitlines()[-1]
