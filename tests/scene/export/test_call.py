"""`lsystem.scene.bake`, and what the flags do to textures."""

import io
import json
import shutil
import struct

import numpy as np
import panda3d.core as p3d
import pytest
from PIL import Image

from lsystem import InputError, Site, load_species, scene
from lsystem.scene.cli import main
from lsystem.scene.panda.geoms import read_column, read_triangles
from lsystem.scene.panda.models import read_scene
from lsystem.scene.panda.textures import texture_pixels
from lsystem.scene.plants.baked import read_bake
from tests.lsystem.own_files.pictures import leaf, save
from tests.scene.export.test_glb import contents


@pytest.fixture
def leafy(tmp_path):
    """A species with a leaf of 600 by 300 pixels, which is no power of two."""
    save(tmp_path / "leaf.png", leaf(600)[:, ::2])
    (tmp_path / "leafy.yaml").write_text("axiom: FL\nbark: {texture: none}\norgans: {L: {sprite: leaf.png}}")
    return tmp_path / "leafy.yaml"


def image_in(path, texture):
    glb, data = contents(path), path.read_bytes()
    view = glb["bufferViews"][glb["images"][glb["textures"][texture["index"]]["source"]]["bufferView"]]
    start = 28 + struct.unpack_from("<I", data, 12)[0] + view["byteOffset"]
    return Image.open(io.BytesIO(data[start : start + view["byteLength"]]))


@pytest.mark.parametrize(
    ("name", "words", "flags"),
    [
        ("a.bam", "", {}),
        ("a.bam.pz", "--season autumn --no-lod --linear", {"season": "autumn", "lod": False, "linear": True}),
        ("a.bam", "--no-collision --texture-size 64", {"no_collision": True, "texture_size": 64}),
        ("a.glb", "--level 2", {"level": 2}),
    ],
)
def test_the_call_writes_what_the_command_writes(bake, name, words, flags):
    theirs = bake(name, "fern", "--seed", 3, *words.split()).read_bytes()
    assert scene.bake(load_species("fern").grow(3), f"call/{name}", **flags).read_bytes() == theirs


@pytest.mark.parametrize(
    ("path", "flags", "says"),
    [
        ("a.obj", {}, "a bake is a .bam or a .glb"),
        ("a.bam", {"colision": False}, "did you mean collision"),
        ("a.bam", {"level": 4}, "level"),
        ("a.bam", {"texture_size": 0}, "texture_size"),
        ("a.bam", {"season": "monsoon"}, "monsoon"),
        ("a.bam", {"format": "glb"}, "disagrees"),
        ("a", {"split": True}, "only a forest is split"),
    ],
)
def test_bad_flags_write_nothing(tmp_path, path, flags, says):
    with pytest.raises(InputError, match=says):
        scene.bake(load_species("koch").grow(), tmp_path / path, **flags)
    assert not list(tmp_path.iterdir())


def test_only_trees_and_forests_bake(tmp_path):
    with pytest.raises(InputError, match="a Tree or a Forest, not a Species"):
        scene.bake(load_species("koch"), tmp_path / "a.bam")


def test_a_compressed_bake_is_smaller_and_opens_like_a_plain_one(bake, capfd):
    plain, packed = bake("a.bam", "fern"), bake("a.bam.pz", "fern")
    assert packed.stat().st_size < plain.stat().st_size / 2
    capfd.readouterr()
    assert [main(["inspect", name, "--json"]) for name in ("a.bam", "a.bam.pz")] == [0, 0]
    first, second = map(json.loads, capfd.readouterr().out.splitlines())
    assert first["levels"] == second["levels"]
    packed.write_bytes(packed.read_bytes()[:-99])
    with pytest.raises(InputError, match=r"a\.bam\.pz is not a whole"):
        read_bake(packed)


def test_shared_textures_leave_a_bam_and_move_with_it(bake, leafy, tmp_path):
    whole, shared = (
        bake("whole.bam", leafy, "--no-lod"),
        bake("out/a.bam", leafy, "--no-lod", "--shared-textures"),
    )
    assert shared.stat().st_size < whole.stat().st_size / 50
    moved = shutil.move(tmp_path / "out", tmp_path / "moved")
    (texture,) = read_scene(moved / "a.bam").find_all_textures()
    assert "/moved/textures/leaf-" in texture.fullpath.get_fullpath()
    assert (texture.x_size, texture.y_size) == (300, 600)
    assert read_bake(moved / "a.bam").levels[0][1].material.bitmap.coverage == pytest.approx(0.4, abs=0.01)
    shutil.rmtree(moved / "textures")
    p3d.TexturePool.release_all_textures()
    with pytest.raises(InputError, match="shared textures are missing"):
        read_bake(moved / "a.bam")


def test_texture_size_scales_down_and_never_up(bake, leafy):
    for size, shape in ((100, (100, 50)), (1000, (600, 300))):
        (texture,) = read_scene(bake("a.bam", leafy, "--no-lod", "--texture-size", size)).find_all_textures()
        pixels = texture_pixels(texture)
        assert (pixels.shape[:2], (pixels[..., 3] >= 128).mean()) == (shape, pytest.approx(0.4, abs=0.02))
    path = bake("a.glb", "palm", "--texture-size", 32)
    assert {max(image_in(path, {"index": index}).size) for index in range(3)} == {32}


def test_a_huge_texture_is_remarked(bake, leafy, capfd):
    save(leafy.with_name("leaf.png"), np.tile(leaf(), (64, 1, 1)))
    bake("a.bam", leafy, "--no-lod", "--texture-size", 64)
    assert capfd.readouterr().err == ""
    bake("a.bam", leafy, "--no-lod")
    assert (
        "a.bam: warning: the texture leaf alone adds 1 MB or so; use --texture-size" in capfd.readouterr().err
    )


def test_a_batchs_workers_keep_a_texture_that_is_no_power_of_two(bake, leafy):
    batch = bake("out", leafy, "--count", 2, "--jobs", 2)
    assert (batch / "leafy-1.bam").read_bytes() == bake("one.bam", leafy, "--seed", 1).read_bytes()


def mipmap_coverages(image, cutoff):
    """From the whole picture down to 4 pixels, by plain averaging, against that of the whole."""
    alpha = image.getchannel("A")
    levels = [alpha.reduce(2**level) for level in range(int(np.log2(max(alpha.size))) - 1)]
    shares = np.array([(np.asarray(level) / 255 >= cutoff).mean() for level in levels])
    return shares / shares[0]


@pytest.mark.parametrize("species", ["pine", "fir", "birch"])
def test_far_foliage_survives_a_viewers_own_mipmaps(bake, tmp_path, species):
    path = bake("a.glb", species)
    leaves = next(each for each in contents(path)["materials"] if each["alphaMode"] == "MASK")
    inside = image_in(path, leaves["pbrMetallicRoughness"]["baseColorTexture"])
    bake("a.bam", species, "--shared-textures", "--level", 2)
    (beside,) = tmp_path.glob(f"textures/{leaves['name']}-*.png")
    for image, cutoff in ((inside, leaves["alphaCutoff"]), (Image.open(beside), 0.5)):
        shares = mipmap_coverages(image, cutoff)
        assert 0.8 < shares.min() <= shares.max() < 3


def test_bark_has_its_normal_map_and_tangents_that_follow_its_texture(bake):
    words = "koch", "--set", "axiom=FF", "--set", "iterations=0", "--set", "bark={texture: bark-oak, tip: 1}"
    level = read_scene(bake("a.bam", *words)).find("**/level-0")
    stage = level.find_texture_stage("normal")
    assert (stage.mode, level.find_texture(stage).name) == (p3d.TextureStage.M_normal, "bark-oak-normal")
    geom = level.node().get_geom(0)
    normals, tangents, binormals = (
        read_column(geom.get_vertex_data(), name, 3)[read_triangles(geom).ravel()]
        for name in ("normal", "tangent", "binormal")
    )
    wall = np.abs(normals[:, 2]) < 0.01
    assert wall.mean() > 0.5
    assert tangents[wall] == pytest.approx(np.cross((0, 0, 1), normals[wall]), abs=0.3)
    assert binormals[wall, 2].min() > 0.95
    assert (
        read_bake(bake("a.bam", *words)).levels[2][0].material.bitmap.normal_map().name == "bark-oak-normal"
    )

    glb = contents(path := bake("a.glb", *words))
    assert "TANGENT" in glb["meshes"][0]["primitives"][0]["attributes"]
    flat = np.asarray(image_in(path, glb["materials"][0]["normalTexture"])).mean(axis=(0, 1))
    assert flat == pytest.approx((128, 128, 240), abs=16)


@pytest.mark.parametrize(
    ("species", "overrides", "site"),
    [
        ("abop-1-24f", ["like=birch", "iterations=3"], Site()),
        ("bush", ["prune={shape: box, size: 1}"], Site()),
        ("bush", [], Site(age=0.6, crowding=0.7, open_toward=90, neighbors=((1, 0, 0.4),))),
    ],
    ids=["like", "prune", "site"],
)
def test_a_shaped_tree_opens_as_it_grew_and_its_recipe_grows_it_again(tmp_path, species, overrides, site):
    (tree,) = load_species(species, overrides=overrides).grow_many([5], sites=[site])
    baked = read_bake(scene.bake(tree, tmp_path / "a.bam", lod=False))
    recipe = baked.recipe
    again = load_species(species, overrides=recipe.overrides)
    (regrown,) = again.grow_many([recipe.seed], sites=[Site(neighbors=recipe.neighbors)])
    assert regrown.figures() == recipe.figures != load_species(species).grow(5).figures()
    low, high = scene.tree_node(regrown).get_tight_bounds()
    measure = baked.measure(0.3)
    assert [*measure.low, *measure.high] == pytest.approx([*low, *high], abs=1e-4)
