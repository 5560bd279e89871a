from pathlib import Path

import numpy as np
import panda3d.core as p3d
import pytest

from lsystem import InputError, load_species
from lsystem.scene import add_wind, tree_node
from lsystem.scene.panda.models import read_scene
from tests.reference.making import make
from tests.scene.export.viewing import aim, game_screen, seen


@pytest.fixture
def screen():
    clock = p3d.ClockObject.get_global_clock()
    clock.mode = p3d.ClockObject.M_slave
    with game_screen() as screen:
        yield screen
    clock.mode = p3d.ClockObject.M_normal


def at(screen, seconds):
    clock = p3d.ClockObject.get_global_clock()
    clock.frame_time, clock.frame_count = seconds, clock.frame_count + 1
    return seen(screen)


def birch(screen):
    node = tree_node(load_species("birch").grow(2))
    node.reparent_to(screen.root)
    return node


def test_the_crown_moves_and_the_foot_does_not(screen):
    tree = birch(screen)
    aim(screen, tree)
    add_wind(tree, strength=1)
    (_, early), (_, late) = at(screen, 1), at(screen, 2.4)
    foot = np.nonzero(early)[0].max() - 8
    assert (early != late)[:100].sum() > 300
    assert (early != late)[foot:].sum() <= 2


def test_in_a_calm_it_looks_as_it_does_under_the_games_own_lights(screen):
    tree = birch(screen)
    sun, sky = screen.root.attach_new_node(p3d.DirectionalLight("sun")), p3d.AmbientLight("sky")
    sun.set_hpr(60, -30, 0)
    sun.node().color, sky.color = (1, 0.6, 0.3, 1), (0.1, 0.1, 0.4, 1)
    screen.root.set_light(sun)
    screen.root.set_light(screen.root.attach_new_node(sky))
    aim(screen, tree)
    plain = at(screen, 1)[0]
    add_wind(tree, strength=0)
    assert np.abs(at(screen, 1)[0] - plain).mean() < 0.5


@pytest.mark.parametrize("wind_first", [True, False])
def test_it_survives_moving_copying_and_flattening(screen, wind_first):
    def picture(flatten):
        tree, wood = tree_node(load_species("blossom").grow(1)), screen.root.attach_new_node("wood")
        if wind_first:
            add_wind(tree, strength=1)
        for x, turn in ((40, 70), (45, 200)):
            tree.copy_to(wood).set_pos_hpr_scale((x, 9, 3), (turn, 0, 0), (1.5, 1.5, 1.5))
        aim(screen, wood, distance=30)
        if flatten:
            wood.flatten_strong()
        if not wind_first:
            add_wind(wood, strength=1)
        covered = [at(screen, seconds)[1] for seconds in (1, 2.4)]
        wood.remove_node()
        return covered

    (loose, later), (flat, _) = picture(flatten=False), picture(flatten=True)
    assert (loose != flat).sum() < 0.1 * (loose != later).sum()


def test_sprites_turn_to_the_camera(screen):
    leaf = add_wind(tree_node(make("L", organs={"L": {"sprite": "leaf-plain"}}).grow()), strength=0)
    leaf.reparent_to(screen.root)
    areas = []
    for heading in (0, 90):
        aim(screen, leaf, distance=4, heading=heading)
        areas.append(at(screen, 0)[1].sum())
    assert areas[1] == pytest.approx(areas[0], rel=0.05)
    assert areas[0] > 1000


def test_other_models_are_left_alone():
    root = p3d.NodePath("game")
    card = root.attach_new_node(p3d.CardMaker("card").generate())
    before = card.node().get_geom_state(0)
    add_wind(root)
    assert card.node().get_geom_state(0) == before


@pytest.mark.parametrize(("stiffness", "moves"), [(0, True), (1, False)])
def test_stiff_wood_stands_still(screen, stiffness, moves):
    post = tree_node(make("FFFF", width=0.3, stiffness=stiffness).grow())
    add_wind(post, strength=2).reparent_to(screen.root)
    aim(screen, post)
    assert (at(screen, 1)[1] != at(screen, 2.4)[1]).any() == moves


def test_public_calls_take_what_files_take():
    tree = make("FL", organs={"L": {"sprite": "leaf-plain"}}).grow()
    counts = [
        tree_node(tree, season=season).node().get_num_geoms() for season in ("Fall", "winter", np.int64(1))
    ]
    assert counts == [2, 1, 1]
    assert tree_node(tree, lod=np.True_).find("**/+LODNode")
    state = add_wind(tree_node(tree), "90 deg", "1/2", np.float32(1)).node().get_geom_state(0)
    wind = state.get_attrib(p3d.ShaderAttrib).get_shader_input_vector("lindenwood_wind")
    assert tuple(wind) == pytest.approx((0, 1, 0.5, 1), abs=1e-6)


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda tree: tree_node(tree, season="monsoon"), "tree_node: season: 'monsoon' is no season"),
        (lambda tree: tree_node(tree, season=1.5), "out of range; use 1 or less"),
        (lambda tree: tree_node(tree, season=float("nan")), "not a finite number"),
        (lambda tree: tree_node(tree, lod="often"), "lod cannot be 'often'"),
        (lambda tree: tree_node(tree.species), "needs a Tree, not a Species"),
        (lambda tree: add_wind(tree), "needs a NodePath, not a Tree"),
        (lambda tree: add_wind(p3d.NodePath()), "the NodePath is empty"),
        (
            lambda tree: add_wind(tree_node(tree), strength="gale"),
            "add_wind: strength: 'gale' is not a number",
        ),
        (lambda tree: add_wind(tree_node(tree), gusts=-1), "out of range; use 0 or more"),
    ],
)
def test_public_calls_refuse_the_rest(call, says):
    with pytest.raises(InputError, match=says):
        call(make("F").grow())


def test_a_bake_of_the_first_release_sways(screen):
    tree = read_scene(Path(__file__).parents[1] / "stored" / "format-1" / "keepsake.bam")
    add_wind(tree, strength=1).reparent_to(screen.root)
    aim(screen, tree)
    assert (at(screen, 1)[1] != at(screen, 2.4)[1]).sum() > 100
