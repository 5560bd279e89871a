"""Users' own textures and models."""

import zlib

import numpy as np
import panda3d.core as p3d
import pytest
from PIL import Image

from lsystem import InputError, InputWarning, load_species
from lsystem.errors import Place
from lsystem.meshing.mesh import Material, bounds
from lsystem.meshing.models import triangles_of
from lsystem.scene.export.glb import Glb
from lsystem.scene.export.options import Options
from lsystem.scene.panda.models import load_model, read_scene
from lsystem.scene.plants.plant import GrownPlant
from lsystem.scene.plants.scenery import scenery_node
from tests.lsystem.own_files.pictures import CREAM, assert_leaf, leaf, save
from tests.reference.making import make

# One triangle, 1 wide and 2 high.
OBJ = "v 0 0 0\nv 1 0 0\nv 0 2 0\nf 1 2 3\n"
EGG = """<CoordinateSystem> { Z-up }
<VertexPool> p { <Vertex> 0 { 0 0 0 } <Vertex> 1 { 1 0 0 } <Vertex> 2 { 0 0 2 } }
<Group> g { <Polygon> { <VertexRef> { 0 1 2 <Ref> { p } } } }
"""


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "mes forêts" / "art").mkdir(parents=True)
    return folder


def meshes_with(folder, setting):
    (folder.parent / "érable.yaml").write_text(f"axiom: K\n{setting}", encoding="utf-8")
    return GrownPlant(load_species(folder.parent / "érable.yaml").grow()).meshes(0, 0.3)


def write_model(path):
    if path.suffix in (".obj", ".egg"):
        path.write_text(OBJ if path.suffix == ".obj" else EGG)
        return
    write_model(egg := path.with_suffix(".egg"))
    if path.suffix == ".bam":
        read_scene(egg).write_bam_file(p3d.Filename.from_os_specific(str(path)))
    else:
        glb, meshes = (
            Glb(Options(), path.parent),
            meshes_with(path.parent, f"organs: {{K: {{model: art/{egg.name}}}}}"),
        )
        path.write_bytes(glb.encoded(glb.add_node("k", mesh=glb.add_mesh("k", meshes))))


@pytest.mark.parametrize("suffix", [".obj", ".egg", ".bam", ".glb"])
def test_a_model_stands_upright_and_takes_its_color(folder, suffix):
    write_model(folder / f"fleur é{suffix}")
    meshes = meshes_with(folder, f"organs: {{K: {{model: art/fleur é{suffix}, size: 2, color: blue}}}}")
    assert np.ravel(bounds(meshes)) == pytest.approx((0, 0, 0, 2, 0, 4), abs=1e-5)
    assert not meshes[0].colors[:, :2].any()
    assert meshes[0].colors[:, 2].min() > 100


@pytest.mark.parametrize("suffix", [".png", ".jpg"])
def test_a_sprite_keeps_its_shape_and_its_top(folder, suffix):
    image = Image.new("RGB", (30, 60), "red")
    image.paste("blue", (0, 30, 30, 60))
    image.save(folder / f"leaf{suffix}")
    (mesh,) = meshes_with(folder, f"organs: {{K: {{sprite: art/leaf{suffix}, opacity: none}}}}")
    assert np.ptp(mesh.positions, axis=0) == pytest.approx((0.5, 0, 1), abs=1e-5)
    assert mesh.material.bitmap.pixels[-1, 0] == pytest.approx((255, 0, 0, 255), abs=8)


@pytest.mark.parametrize(
    ("key", "name", "contents", "says"),
    [
        ("sprite", "a.png", None, "there is no texture"),
        ("sprite", "a.png", b"\x89PNG\r\n\x1a\n cut short", "not a whole PNG"),
        ("model", "a.obj", None, "there is no model"),
        ("model", "a.obj", b"", r"a\.obj"),
        ("model", "a.obj", OBJ.replace("v 1", "v 1e30").encode(), "huge"),
        ("model", "a.egg", b"<Group> {", "not a whole .egg"),
        ("model", "a.bam", b"pbj\0\n\r\x06\0\0\0", "not a whole .bam"),
        ("model", "a.glb", b"glTF", "not a whole .glb"),
        ("model", "a.py", b"print(1)", "not a kind of model"),
    ],
)
def test_a_missing_or_corrupt_file_names_its_line(folder, key, name, contents, says):
    if contents is not None:
        (folder / name).write_bytes(contents)
    with pytest.raises(InputError, match=rf"érable\.yaml:3: .*{says}"):
        meshes_with(folder, f"organs:\n  K: {{{key}: art/{name}}}")


def test_a_texture_past_the_limit_is_refused(folder):
    Image.new("1", (9000, 8)).save(folder / "wide.png")
    with pytest.raises(InputError, match="LINDENWOOD_MAX_TEXTURE_SIDE"):
        meshes_with(folder, "organs: {K: {sprite: art/wide.png}}")


def test_bark_may_have_no_texture():
    (mesh,) = GrownPlant(make("F", bark={"texture": "none", "color": "lime"}).grow()).meshes(0, 0.3)
    assert (mesh.material, mesh.colors[0].tolist()) == (Material(), [0, 255, 0, 255])


def textured_egg(folder, texture="<Scalar> alpha-file { mask.png }", u=1):
    save(folder / "leaf.png", leaf(48, CREAM)[..., :3])
    save(folder / "mask.png", leaf(48)[..., 3])
    (path := folder / "card.egg").write_text(
        f"<Texture> t {{ leaf.png {texture} }}\n"
        + EGG.replace("1 0 0 }", f"1 0 0 <UV> {{ {u} 0 }} }}").replace(
            "<Polygon> {", "<Polygon> { <TRef> { t }"
        )
    )
    return path


def as_bam(egg, name):
    read_scene(egg).write_bam_file(p3d.Filename.from_os_specific(str(egg.with_name(name))))
    return egg.with_name(name)


@pytest.mark.parametrize("name", ["card.egg", "card.egg.pz", "card.bam", "card.bam.pz"])
def test_panda3ds_own_files_are_cut_out_and_read_again_after_a_change(folder, name):
    egg = textured_egg(folder, u=2)
    (folder / "card.egg.pz").write_bytes(zlib.compress(egg.read_bytes()))
    path = as_bam(egg, name) if ".bam" in name else folder / name
    bitmap = load_model(path, Place("a"))[0].material.bitmap
    assert_leaf(bitmap)
    assert (len(bitmap.pixels), bitmap.wrap) == (48, ("repeat", "clamp"))
    save(folder / "mask.png", np.full((48, 48), 255, np.uint8))
    assert load_model(path, Place("a"))[0].material.bitmap.coverage == 1


@pytest.mark.parametrize("name", ["card.egg", "card.bam"])
def test_a_missing_texture_of_panda3ds_own_files_is_named(folder, name):
    as_bam(textured_egg(folder, ""), "card.bam")
    (folder / "leaf.png").unlink()
    p3d.TexturePool.release_all_textures()
    with pytest.warns(InputWarning, match=r"needs the texture .*leaf\.png"):
        load_model(folder / name, Place("a"))


def test_a_name_finds_its_compressed_file(folder):
    (folder / "a.egg.pz").write_bytes(zlib.compress(EGG.encode()))
    assert bounds(meshes_with(folder, "organs: {K: {model: art/a.egg}}"))[1][2] == pytest.approx(2)


@pytest.mark.parametrize(
    "setting",
    [
        "steps: {K: {model: art/card.egg}}",
        "props: [{model: art/card.egg}]",
        "props: [{model: pot, texture: art/a.png}]",
    ],
)
@pytest.mark.filterwarnings("ignore::lsystem.InputWarning")  # a prop alone is no plant
def test_steps_and_props_are_cut_out_too(folder, setting):
    textured_egg(folder)
    save(folder / "a.png", leaf(64, CREAM))
    (mesh,) = meshes_with(folder, setting)
    assert mesh.material.cutout
    assert_leaf(mesh.material.bitmap)


def test_a_model_as_ground_has_triangles_and_a_textured_node(folder):
    model = load_model(textured_egg(folder), Place("a"))
    assert triangles_of(model).tolist() == [[[0, 0, 0], [1, 0, 0], [0, 0, 2]]]
    assert [each.name for each in p3d.NodePath(scenery_node("ground", model)).find_all_textures()] == ["leaf"]
