import numpy as np
import pytest

from lsystem import InputError
from lsystem.meshing.coverage import covered_area
from lsystem.meshing.detail import TRIANGLE_SHARES
from lsystem.meshing.mesh import VERTEX_COLUMNS, triangle_count
from lsystem.scene.plants.nodes import LEVELS, level_meshes
from lsystem.scene.plants.plant import GrownPlant
from tests.reference.generated import generated_species
from tests.reference.making import make

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "ignore::lsystem.InputWarning")
FORKED = "F&(30)F[+(40)F/(70)&(50)F]-(25)F^(80)F"


def meshes_of(axiom, level=0, season=0.3, **settings):
    return GrownPlant(make(axiom, **settings).grow()).meshes(level, season)


def assert_sound(meshes):
    assert len({mesh.material for mesh in meshes}) == len(meshes)
    for mesh in meshes:
        columns = [getattr(mesh, name) for name in VERTEX_COLUMNS]
        assert all(len(column) == len(mesh.positions) and np.isfinite(column).all() for column in columns)
        assert {column.dtype.name for column in columns} == {"float32", "uint8"}
        np.testing.assert_allclose(np.linalg.norm(mesh.normals, axis=1), 1, atol=2e-3)
        assert mesh.triangles.max() < len(mesh.positions)


@pytest.mark.parametrize("number", range(100))
def test_any_accepted_species_gives_sound_meshes(number):
    plant = GrownPlant(make(**generated_species(number)).grow(number))
    for level in range(LEVELS - 1):
        assert_sound(plant.meshes(level, number % 11 / 10))
    if number % 5 == 0:
        assert_sound(level_meshes(plant, number // 5 % LEVELS, 0.3))


@pytest.mark.parametrize(
    "axiom",
    [
        "+",
        "F(0)",
        "F(0)FF(0)F",
        "!(0)FF",
        "F!(0)F!(1)F",
        "!(-1)F(-1)",
        "F|F|F",
        "F(1e-30)F(1e-9)",
        "F(1e6)F(1e-6)F",
        "!(1e6)F(1e-6)",
        "!(1e-11)F(1e6)",
        "L(0)L(-1)",
        "L(1e-30)K(1e-30)",
        "L(1e6)F",
        "{...}{.f.f.}",
        "}.{F+F",
        "[F][F][|F]",
    ],
)
@pytest.mark.parametrize(
    "more", [{}, {"bark": {"flare": 1}, "pipe": 2}, {"steps": {"F": {"model": "cylinder"}}}]
)
def test_extreme_sizes_give_sound_meshes(axiom, more):
    organs = {"L": {"sprite": "leaf-oak"}, "K": {"model": "daisy"}}
    plant = GrownPlant(make(axiom, organs=organs, **more).grow())
    for level in range(LEVELS):
        assert_sound(level_meshes(plant, level, 0.3))


def test_a_plant_that_outgrows_single_precision_is_refused():
    with pytest.raises(InputError, match="grows past"):
        make("[" * 40 + "F" + "]" * 40, length_coefficient=1000).grow()


def test_a_bent_branch_is_one_closed_surface_that_faces_outward():
    (mesh,) = meshes_of("F&(40)F/(90)&(60)F+(30)F", width=0.2)
    welded = np.unique(mesh.positions.round(5), axis=0, return_inverse=True)[1].ravel()[mesh.triangles]
    edges = [(a, b) for a, b, c in welded.tolist() for a, b in ((a, b), (b, c), (c, a))]
    assert sorted(edges) == sorted((b, a) for a, b in set(edges))
    a, b, c = mesh.positions[mesh.triangles].transpose(1, 0, 2)
    volume = (a * np.cross(b, c)).sum() / 6
    assert volume == pytest.approx(np.pi * 0.1**2 * 3.5, rel=0.1)


def test_bark_neither_stretches_nor_shows_a_seam():
    (mesh,) = meshes_of("f!(0.5)F!(0.45)F(3)&(12)!(0.4)F(0.5)", bark={"tip": 1})
    same_place = np.linalg.norm(mesh.positions[:, None] - mesh.positions, axis=2) < 1e-6
    jumps = (mesh.uvs[:, None] - mesh.uvs)[same_place]
    assert jumps.any()
    assert jumps == pytest.approx(jumps.round(), abs=1e-5)

    rings, uvs = mesh.positions.reshape(4, 11, 3), mesh.uvs.reshape(4, 11, 2)
    around = np.linalg.norm(rings[:, 1] - rings[:, 0], axis=1) / (uvs[:, 1, 0] - uvs[:, 0, 0])
    along = np.linalg.norm(np.diff(rings[:, :10].mean(axis=1), axis=0), axis=1) / np.diff(
        uvs[:, :10, 1].mean(axis=1)
    )
    assert along * mesh.material.bitmap.aspect == pytest.approx((around[1:] + around[:-1]) / 2, rel=0.05)


def test_thin_twigs_have_fewer_sides():
    trunk = triangle_count(meshes_of("!(1)FF"))
    assert triangle_count(meshes_of("!(1)F[+!(0.02)F]F")) - trunk < trunk / 4


def test_a_flared_foot_is_wider_and_reaches_underground():
    (mesh,) = meshes_of("F(5)F", width=1, bark={"flare": 0.8})
    radius, height = np.hypot(*mesh.positions[:, :2].T), mesh.positions[:, 2]
    assert height.min() < -1
    assert radius[np.abs(height) < 0.01].mean() == pytest.approx(0.9, rel=0.1)


def test_petals_are_tinted_one_by_one_and_centers_are_not():
    (mesh,) = meshes_of("f(9)Kf(9)Kf(9)K", organs={"K": {"model": "daisy", "tint": {"hue": [0, 1]}}})
    flowers = mesh.colors.reshape(3, -1, 4)
    differs = (flowers[0] != flowers[1]).any(axis=1) & (flowers[1] != flowers[2]).any(axis=1)
    assert 0.4 < differs.mean() < 0.95
    assert (flowers[:, ~differs] == flowers[0, ~differs]).all()


@pytest.mark.parametrize(("facing", "triangles"), [("camera", 2), ("turtle", 2), ("cross", 6)])
def test_sprites_are_cards(facing, triangles):
    (mesh,) = meshes_of("L", organs={"L": {"sprite": "leaf-oak", "facing": facing, "size": 3}})
    assert (len(mesh.triangles), mesh.positions[:, 2].max()) == (triangles, 3)
    assert (mesh.card[:, 1] == 255).all() == (facing == "camera")


def test_a_model_is_stretched_along_its_step():
    (mesh,) = meshes_of("+(90)!(0.5)S(4)", steps={"S": {"model": "cylinder"}})
    assert np.ptp(mesh.positions, axis=0) == pytest.approx((4, 0.5, 0.5), abs=0.03)


def test_a_polygon_is_filled_in_its_color():
    meshes = meshes_of("''{f+f+f+f}", angle=90, colors=["red", "blue"])
    a, b, c = meshes[0].positions[meshes[0].triangles].transpose(1, 0, 2)
    assert np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2 == pytest.approx(1)
    assert (meshes[0].colors == (0, 0, 255, 255)).all()


def test_coarser_levels_keep_to_their_share_of_triangles():
    counts = [triangle_count(meshes_of(FORKED * 30, level)) for level in range(3)]
    assert all(0 < count <= share * counts[0] for count, share in zip(counts, TRIANGLE_SHARES, strict=True))


def test_covered_area_counts_overlaps_once():
    post = {"width": 1, "bark": {"tip": 1, "sides": 32}}
    assert covered_area(meshes_of("fF(5)", **post)) == pytest.approx(5, rel=0.01)
    assert covered_area(meshes_of("f[F(5)][F(3)]", **post)) == pytest.approx(5, rel=0.01)
