"""Wood close up, and what is solid in it."""

import numpy as np
import pytest

from lsystem import load_species
from lsystem.scene.plants.plant import GrownPlant
from tests.reference.making import make


def wood(axiom, level=0, **settings):
    return GrownPlant(make(axiom, **settings).grow()).meshes(level, 0.3)[0]


def radii(mesh):
    return np.linalg.norm(mesh.positions - mesh.pivots, axis=1)


def depth_inside(points, capsules):
    """For each point, how far it is inside the capsule that holds it best; negative outside all."""
    start, axis = capsules[:, :3], capsules[:, 3:6] - capsules[:, :3]
    offset = np.asarray(points)[:, None] - start
    along = ((offset * axis).sum(axis=2) / (axis * axis).sum(axis=1)).clip(0, 1)
    return (capsules[:, 6] - np.linalg.norm(offset - along[..., None] * axis, axis=2)).max(axis=1)


def test_an_elbow_turns_in_small_steps():
    centers = wood("F(3)+(60)F(3)", width=0.4).pivots[::11]
    steps = np.diff(centers, axis=0)
    steps /= np.linalg.norm(steps, axis=1, keepdims=True)
    turns = np.degrees(np.arccos((steps[1:] * steps[:-1]).sum(axis=1)))
    assert turns.sum() == pytest.approx(60, abs=0.1)
    assert turns.max() < 35


@pytest.mark.parametrize(
    "axiom",
    [
        "F+(45)F&(50)F-(70)F^(20)F",
        "+(90)F" + "+(30)F" * 6,
        "|FF&(1)F+(40)F",
        "+(120)F+(40)F&(30)F+(40)F^(50)F",
    ],
)
def test_a_tube_stays_round_and_untwisted_whichever_way_it_heads(axiom):
    mesh = wood(axiom, width=0.02, bark={"sides": 8, "tip": 1})
    spokes = (mesh.positions - mesh.pivots).reshape(-1, 9, 3) / 0.01
    assert 0.99 < np.linalg.norm(spokes, axis=2).min() <= np.linalg.norm(spokes, axis=2).max() < 1.25
    # Seen along a segment, each vertex lies right behind its twin in the next ring.
    steps = np.diff(mesh.pivots[::9], axis=0)[:, None]
    assert np.abs(np.cross(np.diff(spokes, axis=0), steps)).max() < 0.15


def test_a_limb_swells_where_it_leaves_the_trunk():
    mesh = wood("!(1)F(2)[+(90)!(0.3)F(3)]F(2)", bark={"tip": 1})
    out = np.abs(mesh.pivots[:, 0])
    assert radii(mesh)[(out > 0.3) & (out < 0.65)].min() > 0.15 * 1.15
    assert radii(mesh)[out > 2] == pytest.approx(0.15, rel=0.02)


def test_the_pipe_model_leaves_no_step_in_a_trunk():
    whorl = "[+(80)FF][-(80)FF]"
    mesh = wood(f"F(3){whorl}F(0.1){whorl}F(3)[+F]F(2)", width=0.6, pipe=2)
    trunk = (np.abs(mesh.pivots[:, 0]) < 1e-4) & (np.arange(len(mesh.pivots)) < 4 * 11)
    height, radius = mesh.pivots[trunk, 2][::11], radii(mesh)[trunk][::11]
    assert np.abs(np.diff(radius) / np.diff(height)).max() < 0.15


def test_a_flare_is_gathered_into_roots():
    mesh = wood("F(5)F", width=1, bark={"flare": 0.8})
    foot = radii(mesh)[np.abs(mesh.pivots[:, 2]) < 0.01][:-1]
    assert foot.max() > 1.7 * foot.min()
    assert ((foot > np.roll(foot, 1)) & (foot > np.roll(foot, -1))).sum() == 5


@pytest.mark.parametrize("level", range(3))
@pytest.mark.parametrize(("flare", "lean"), [(0, 0), (0, 25), (0.5, 0), (0.5, 30), (2, 0)])
def test_no_daylight_shows_under_a_trunk_on_a_slope(flare, lean, level):
    mesh = wood(f"&({lean})" + "F(2)" * 40, level, width=0.8, bark={"flare": flare})
    base = mesh.positions[(mesh.pivots == mesh.pivots[0]).all(axis=1)]
    lowest_ground = -np.tan(np.radians(35)) * np.hypot(base[:, 0], base[:, 1])
    assert (base[:, 2] < lowest_ground).all()


def test_no_mark_in_the_bark_stands_right_above_its_twin():
    mesh = wood("f" + "F(0.5)" * 12, width=0.3, bark={"tip": 1})
    u, v = mesh.uvs[::11].T
    assert np.median(np.abs(np.interp(v[:6] + 2, v, u) - u[:6])) > 0.08


@pytest.mark.parametrize("name", ["palm", "pine", "birch"])
def test_a_trunk_is_solid_to_its_top(name):
    plant = GrownPlant(load_species(name).grow(1))
    segments, capsules = plant.tree.skeleton.segments, plant.trunk()
    trunk = segments.end[(segments.depth == 0) & (segments.width > 0.1)]
    assert trunk[:, 2].max() > 6
    assert depth_inside(trunk, capsules).min() > 0
    assert depth_inside(trunk[trunk[:, 2] < 3] + (0.7, 0, 0), capsules).max() < 0


def test_each_of_several_stems_is_solid_and_the_gaps_are_not():
    capsules = GrownPlant(make("[+(30)FFF][-(30)!(0.1)FFF]", width=0.4).grow()).trunk()
    inside = depth_inside([(1.25, 0, 2.17), (-1.25, 0, 2.17), (0, 0, 2.17)], capsules) > 0
    assert inside.tolist() == [True, True, False]


@pytest.mark.parametrize("name", ["log", "boulder", "stump"])
def test_a_model_is_solid_and_no_larger_than_it_looks(name):
    plant = GrownPlant(load_species(name).grow(2))
    points, capsules = (
        max(plant.meshes(0, 0.3), key=lambda mesh: len(mesh.positions)).positions,
        plant.trunk(),
    )
    assert abs(np.median(depth_inside(points[points[:, 2] > 0], capsules))) < 0.12
    assert (capsules[:, [2, 5]].max(axis=1) + capsules[:, 6]).max() < plant.measure(0.3).high[2] + 0.15


def test_a_plant_without_steps_has_nothing_solid():
    assert GrownPlant(make("f").grow()).trunk().shape == (0, 7)
