"""Baked forests: their ground, their undergrowth, and the folder that `--split` fills."""

import json

import numpy as np
import panda3d.core as p3d
import pytest

from lsystem import InputError, scene
from lsystem.errors import Place
from lsystem.library import ROOT
from lsystem.meshing.models import model_triangles
from lsystem.planting.surfaces import MeshSurface
from lsystem.scene.panda.geoms import geom_paths, read_column, read_triangles
from lsystem.scene.panda.models import read_scene
from lsystem.scene.plants.baked import read_bake
from tests.scene.export.test_glb import contents

WOODLAND = """trees: 30
radius: 40
terrain: {height: 20, size: 60, basin: 30}
water: {level: 2}
paths: [[-40, 25], [40, 25]]
understory: {fern: 1}
deadwood: 1
"""


@pytest.fixture
def wood(tmp_path):
    """Writes a forest of bare trunks with these keys."""

    def wood(keys):
        (tmp_path / "pole.yaml").write_text("axiom: FFFF\niterations: 0\nwidth: 0.6\nbark: {texture: none}")
        (tmp_path / "wood.yaml").write_text(f"species: {{pole.yaml: 1}}\n{keys}")
        return tmp_path / "wood.yaml"

    return wood


def corners(node):
    """(t, 3, 3)"""
    geoms = [geom for path in geom_paths(node) for geom in path.node().get_geoms()]
    return np.concatenate(
        [read_column(geom.get_vertex_data(), "vertex", 3)[read_triangles(geom)] for geom in geoms]
    )


@pytest.mark.parametrize("keys", ["trees: 60\nradius: 90", "trees: 900\nradius: 60\nspacing: 0"])
def test_on_steep_hills_every_tree_stands_where_it_was_planted_and_on_the_ground(bake, wood, keys):
    path = wood(f"{keys}\nterrain: {{height: 80, size: 40}}")
    root = read_scene(bake("a.bam", path, "--no-lod", "--texture-size", 8, "--set", "unique=0"))
    feet = np.array([each.get_pos(root) for each in root.find_all_matches("**/trunk")])
    planted = np.array([tree["position"] for tree in scene.Forest.load(path).trees()])
    assert np.sort(feet, axis=0) == pytest.approx(np.sort(planted, axis=0), abs=1e-3)
    ray, traverser, hits = p3d.CollisionNode("ray"), p3d.CollisionTraverser(), p3d.CollisionHandlerQueue()
    ray.add_solid(p3d.CollisionRay(0, 0, 99, 0, 0, -1))
    traverser.add_collider(probe := root.attach_new_node(ray), hits)
    for foot in feet[:20].tolist():
        probe.set_pos(*foot)
        traverser.traverse(root.find("**/terrain"))
        assert hits.entries[0].get_surface_point(root).z == pytest.approx(foot[2], abs=0.1)
    ground = corners(root.find("**/terrain"))
    assert np.abs(MeshSurface(ground, Place("a"))(*feet[:, :2].T) - feet[:, 2]).max() < 0.1
    # No triangle is folded over, and together they cover the square once.
    areas = np.cross(ground[:, 1] - ground[:, 0], ground[:, 2] - ground[:, 0])[:, 2].astype(float) / 2
    assert areas.min() > -1e-3
    assert areas.sum() == pytest.approx(np.ptp(ground[..., 0]) ** 2, rel=1e-4)


def test_the_woodland_goes_into_the_bake(bake, wood):
    path = wood(WOODLAND)
    root = read_scene(bake("a.bam", path, "--level", 2, "--texture-size", 8))
    water, trail = corners(root.find("**/water")), corners(root.find("**/paths"))
    assert np.unique(water[..., 2]).tolist() == [2]
    assert np.abs(trail[..., 1] - 25).max() < 2.5
    assert np.ptp(trail[..., 0]) > 80
    ground = MeshSurface(corners(root.find("**/terrain")), Place("a"))
    plants = root.find("**/undergrowth").find_all_matches("**/patch/*")
    assert {each.name.partition("-")[0] for each in plants} >= {"fern", "log", "stump"}
    land = scene.Forest.load(path).plan.land
    for plant in plants:
        x, y, z = plant.get_pos(root)
        assert ground(np.array([x]), np.array([y])) == pytest.approx(z, abs=1e-3)
        assert bool(plant.find("obstacle")) != plant.name.startswith("fern")
        if plant.name.startswith("log"):
            normal = land.normals(np.array([x]), np.array([y]), 2)[0]
            assert normal @ plant.get_quat(root).get_up() > 0.98
    assert root.find_all_matches("**/trunk").get_num_paths() == 30

    glb = contents(bake("a.glb", path, "--level", 2, "--texture-size", 8))
    names = [node["name"] for node in glb["nodes"]]
    assert {"terrain", "paths", "water"} < set(names)
    assert sum(name[-1].isdigit() for name in names) == 30 + len(plants)


def test_split_gives_a_file_for_each_distinct_tree_and_a_list(bake, wood):
    path = wood("trees: 40\nvariants: 2\nunique: 0\nrocks: 1")
    flags = "--level", 2, "--texture-size", 8
    folder, whole = bake("parts", path, "--split", *flags), read_scene(bake("a.bam", path, *flags))
    rows = json.loads((folder / "trees.json").read_text())
    assert {tuple(row) for row in rows} == {("file", "position", "heading", "scale")}
    placed = sorted(
        (*each.get_pos(), each.get_h() % 360, each.get_sx()) for each in whole.find_all_matches("**/stand/*")
    )
    listed = sorted((*row["position"], row["heading"], row["scale"]) for row in rows)
    assert np.array(listed) == pytest.approx(np.array(placed), abs=0.01)
    files = {row["file"] for row in rows}
    assert [read_bake(folder / file).recipe.name for file in files] == ["pole"] * 2
    files |= {row["file"] for row in json.loads((folder / "undergrowth.json").read_text())}
    assert {each.name for each in folder.iterdir()} == files | {
        "terrain.bam",
        "trees.json",
        "undergrowth.json",
    }
    assert len(corners(read_scene(folder / "terrain.bam").find("**/terrain"))) == len(
        corners(whole.find("**/terrain"))
    )


def test_the_call_bakes_a_forest_as_the_command_does_and_as_it_stands(bake, wood):
    path = wood("trees: 40\nseason: autumn")
    forest = scene.Forest.load(path)
    theirs = bake("a.bam", path, "--texture-size", 8).read_bytes()
    assert scene.bake(forest, "b.bam", texture_size=8).read_bytes() == theirs
    forest.remove_tree(7)
    folder = scene.bake(forest, "parts", split=True, format="glb", texture_size=8)
    rows = json.loads((folder / "trees.json").read_text())
    assert [row["position"] for row in rows] == [tree["position"] for tree in forest.trees()]
    assert (len(rows), (folder / "terrain.glb").is_file()) == (39, True)


def test_a_model_is_baked_as_the_ground_and_a_games_own_is_not(wood, tmp_path):
    (tmp_path / "ramp.obj").write_text("v -30 0 30\nv 30 6 30\nv 30 6 -30\nv -30 0 -30\nf 1 2 3 4")
    on_model = scene.Forest.load(wood("trees: 5\nterrain: {model: ramp.obj}"))
    root = read_scene(scene.bake(on_model, tmp_path / "a.bam", lod=False))
    ramp = model_triangles(tmp_path / "ramp.obj", Place("a"))
    assert sorted(corners(root.find("**/terrain")).tolist()) == sorted(ramp.tolist())
    on_own = scene.Forest.load(wood("trees: 5"), ground=lambda x, y: 3 + x / 10)
    own = read_scene(scene.bake(on_own, tmp_path / "b.bam", lod=False))
    assert not own.find("**/terrain")
    for baked in (root, own):
        x, _, z = np.array([each.get_pos(baked) for each in baked.find_all_matches("**/trunk")]).T
        assert (len(z), z) == (5, pytest.approx(3 + x / 10, abs=1e-4))


def test_on_a_slope_no_trunk_shows_daylight_under_it(bake, wood):
    root = read_scene(bake("a.bam", wood("trees: 40\nterrain: {height: 30, size: 80}"), "--texture-size", 8))
    ground = MeshSurface(corners(root.find("**/terrain")), Place("a"))
    for level in root.find_all_matches("**/level-0"):
        points = read_column(level.node().get_geom(0).get_vertex_data(), "vertex", 3)
        rim = points[points[:, 2] < points[:, 2].min() + 0.01]
        x, y, z = np.array([root.get_relative_point(level, p3d.Point3(*each)) for each in rim]).T
        assert (z < ground(x, y)).all()


def test_a_forest_of_baked_trees_bakes_again(bake):
    stored = ROOT / "tests" / "stored" / "format-1" / "keepsake.bam"
    folder = bake("parts", stored, "--trees", 3, "--split", "--linear", "--texture-size", 8)
    (file,) = {row["file"] for row in json.loads((folder / "trees.json").read_text())}
    before, after = read_bake(stored), read_bake(folder / file)
    assert (after.recipe.seed, after.recipe.linear) == (before.recipe.seed, True)
    for level in range(4):
        for old, new in zip(before.levels[level], after.levels[level], strict=True):
            assert np.array_equal(old.positions, new.positions)


def test_a_path_that_misses_the_forest_is_left_out(bake, wood):
    root = read_scene(bake("a.bam", wood("trees: 3\npaths: [[900, 0], [900, 9]]"), "--texture-size", 8))
    assert root.find("**/terrain")
    assert not root.find("**/paths")


def test_an_endless_forest_says_why_it_cannot_be_baked(wood, tmp_path):
    with pytest.raises(InputError, match=r"wood\.yaml:2: an endless forest .* a number of `trees`"):
        scene.bake(scene.Forest.load(wood("trees: endless")), tmp_path / "a.bam")


def test_a_forest_of_no_trees_is_its_ground(bake, wood):
    assert read_scene(bake("a.bam", wood("trees: 0"), "--texture-size", 8)).find("**/terrain")
