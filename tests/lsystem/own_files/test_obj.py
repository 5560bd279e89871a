"""OBJ and MTL, as exporters and people write them."""

import gzip

import numpy as np
import pytest

from lsystem import InputError, InputWarning
from lsystem.errors import Place
from lsystem.meshing.models import model_triangles, read_model
from tests.lsystem.own_files.pictures import BLUE, CREAM, assert_leaf, leaf, quarters, save

pytestmark = pytest.mark.filterwarnings("error")
POINTS = "v 0 0 0\nv 1.0 0 0\nv 1.0 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n"
CARD = f"mtllib card.mtl\n{POINTS}usemtl leaf\nf 1/1 2/2 3/3 4/4\n"
MATERIAL = "newmtl leaf\nKd 1 1 1\nmap_Kd leaf.png\n"


def read(folder, obj=CARD, mtl=MATERIAL, encoding="utf-8"):
    (folder / "card.obj").write_bytes(obj.encode(encoding))
    (folder / "card.mtl").write_bytes(mtl.encode(encoding))
    (shape,) = read_model(folder / "card.obj", Place("plant.yaml", 3))
    return shape


@pytest.fixture
def folder(tmp_path):
    save(tmp_path / "leaf.png", leaf(64, CREAM))
    return tmp_path


SPELLINGS = {
    "as it is": lambda text: text,
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "byte order mark": lambda text: "\ufeff" + text,
    "tabs and indents": lambda text: text.replace(" ", " \t").replace("\n", " \n\t"),
    "no last newline": str.strip,
    "comments": lambda text: "# made by hand\n" + text.replace("v 0 1 0", "v 0 1 0 # top"),
    "continued line": lambda text: text.replace("2/2 ", "2/2 \\\n"),
    "decimal commas": lambda text: text.replace("1.0", "1,0"),
    "negative indices": lambda text: text.replace("1/1 2/2 3/3 4/4", "-4/-4 -3/-3 -2/-2 -1/-1"),
    "three uv numbers": lambda text: text.replace("vt 1 1", "vt 1 1 0"),
    "3ds Max's names": lambda text: text.replace("mtl leaf", "mtl Material #25"),
    "no usemtl": lambda text: text.replace("usemtl leaf\n", ""),
    "no mtllib": lambda text: text.replace("mtllib card.mtl\n", ""),
    "comments after names": lambda text: text.replace("usemtl leaf", "usemtl leaf # green"),
    "a folder in a comment": lambda text: "# from C:\\art\\2024\\\n" + text,
    "an ambient map alone": lambda text: text.replace("map_Kd", "map_Ka"),
    "renamed files": lambda text: text.replace("card.mtl", "Untitled 1.mtl"),
    "capitals": lambda text: text.replace("map_Kd leaf.png", "MAP_KD LEAF.PNG"),
    "black Kd": lambda text: text.replace("Kd 1 1 1", "Kd 0 0 0"),
    "options": lambda text: text.replace("map_Kd", "map_Kd -bm 0.5 -blendu on -s 1 1 1"),
    "quotes": lambda text: text.replace("leaf.png", '"leaf.png"'),
    "another machine": lambda text: text.replace("leaf.png", "C:\\\\Users\\\\Zoë\\\\My Art\\\\leaf.png"),
    "lines and groups": lambda text: text.replace("usemtl leaf", "o a\ng b\nl 1 2\ns 1\nusemtl leaf"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_gives_the_same_upright_leaf(folder, spelling):
    shape = read(folder, *map(SPELLINGS[spelling], (CARD, MATERIAL)))
    assert shape.positions.tolist() == [[0, 0, 0], [1, 0, 0], [1, 0, 1], [0, 0, 1]]
    assert shape.uvs.tolist() == [[0, 0], [1, 0], [1, 1], [0, 1]]
    assert (shape.normals.tolist(), shape.colors.min(), shape.material.cutout) == ([[0, -1, 0]] * 4, 1, True)
    assert_leaf(shape.material.bitmap)


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
def test_a_texture_may_have_a_backslash_spaces_and_accents(tmp_path, encoding):
    save(tmp_path / "maps" / "érable 2.png", leaf())
    material = MATERIAL.replace("leaf.png", ".\\maps\\érable 2.png")
    assert_leaf(read(tmp_path, mtl=material, encoding=encoding).material.bitmap)


@pytest.mark.parametrize("mask", [leaf()[..., 3], leaf(128, CREAM)], ids=["grey", "alpha"])
def test_map_d_cuts_it_out(tmp_path, mask):
    save(tmp_path / "leaf.png", leaf(64, CREAM)[..., :3])
    save(tmp_path / "mask.png", mask)
    assert_leaf(read(tmp_path, mtl=MATERIAL + "map_d mask.png").material.bitmap)


def test_a_cut_out_repeats_where_its_uvs_go_beyond_it(folder):
    def wraps(obj, options=""):
        return read(folder, obj, MATERIAL.replace("map_Kd", f"map_Kd {options}")).material.bitmap.wrap

    twice = CARD.replace("vt 1", "vt 2")
    assert (wraps(CARD), wraps(twice)) == (("clamp", "clamp"), ("repeat", "clamp"))
    assert (wraps(CARD, "-s 3 3"), wraps(twice, "-clamp on")) == (("repeat", "repeat"), ("clamp", "clamp"))


def test_a_map_may_be_scaled_and_moved(tmp_path):
    save(tmp_path / "leaf.png", quarters())
    shape = read(tmp_path, mtl=MATERIAL.replace("map_Kd", "map_Kd -s 0.3 0.3 1 -o 0.6 0.6 0"))
    assert shape.material.bitmap.texels(*shape.uvs.T)[:, :3].tolist() == [list(BLUE)] * 4


def test_a_concave_face_keeps_its_notch(folder):
    outline = [(0, 0), (3, 0), (3, 3), (2, 3), (2, 1), (1, 1), (1, 3), (0, 3)]
    shape = read(folder, "".join(f"v {x} {y} 0\n" for x, y in outline) + "f 1 2 3 4 5 6 7 8")
    assert shape.areas.sum() == pytest.approx(7)


def test_vertex_colors_are_read(folder):
    shape = read(folder, "v 0 0 0 1 0 0\nv 1 0 0 0 1 0\nv 0 1 0 0 0 1\nf 1 2 3")
    assert shape.colors.tolist() == np.eye(3).tolist()


@pytest.mark.parametrize(
    ("obj", "mtl", "says"),
    [
        (CARD, MATERIAL.replace("leaf.png", "gone.png"), "needs the texture gone.png"),
        (CARD, MATERIAL + "map_d gone.png", "needs the texture gone.png"),
        (CARD.replace("usemtl leaf", "usemtl bud"), MATERIAL, "uses the material bud"),
        (CARD.replace("1/1 2/2 3/3 4/4", "1 2 3"), MATERIAL, "has a texture but no texture coordinates"),
    ],
    ids=range(4),
)
def test_what_is_missing_is_named(folder, obj, mtl, says):
    with pytest.warns(InputWarning, match=rf"plant\.yaml:3: card\.obj {says}"):
        read(folder, obj, mtl)


def test_a_face_that_names_no_vertex_is_refused(folder):
    with pytest.raises(
        InputError, match=r"plant\.yaml:3: card\.obj has a face with a vertex that it does not"
    ):
        read(folder, CARD.replace("4/4", "5/4"))


def test_a_changed_texture_or_material_is_read_again(folder):
    def again():
        return read_model(folder / "card.obj", Place("a"))[0]

    assert read(folder) is again()
    save(folder / "leaf.png", leaf(16))
    assert len(again().material.bitmap.pixels) == 16
    (folder / "card.mtl").write_text("newmtl leaf\nKd 1 0 0")
    assert (again().material.bitmap, again().colors[0].tolist()) == (None, [1, 0, 0])


def test_a_compressed_file_gives_its_triangles(tmp_path):
    (tmp_path / "a.obj.gz").write_bytes(gzip.compress(f"{POINTS}f 1 2 3".encode()))
    assert model_triangles(tmp_path / "a.obj.gz", Place("a")).tolist() == [[[0, 0, 0], [1, 0, 0], [1, 0, 1]]]


def test_a_texture_counts_from_the_folder_of_its_mtl(folder):
    (folder / "materials").mkdir()
    (folder / "materials" / "far.mtl").write_text(MATERIAL.replace("leaf.png", "near.png"))
    (folder / "leaf.png").rename(folder / "materials" / "near.png")
    assert read(folder, CARD.replace("card.mtl", "materials/far.mtl")).material.cutout


def test_an_accent_matches_as_macos_writes_it(folder):
    (folder / "leaf.png").rename(folder / "\u00e9rable.png")
    assert read(folder, mtl=MATERIAL.replace("leaf.png", "e\u0301rable.png")).material.cutout
