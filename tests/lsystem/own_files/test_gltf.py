"""glTF, by its specification."""

import base64
import json

import numpy as np
import pytest

from lsystem import InputError, InputWarning
from lsystem.errors import Place
from lsystem.meshing.models import read_model
from tests.lsystem.own_files.pictures import (
    BLUE,
    CREAM,
    GREEN,
    RED,
    YELLOW,
    assert_leaf,
    leaf,
    quarters,
    save,
)

pytestmark = pytest.mark.filterwarnings("error")
UVS = np.float32([(0.1, 0.9), (0.9, 0.9), (0.9, 0.1), (0.1, 0.1)])


class Card:
    """An upright square with leaf.png on it. Tests change its parts."""

    def __init__(self, folder):
        self.folder, self.data = folder, b""
        self.node, self.reference, self.image, self.sampler = (
            {"mesh": 0},
            {"index": 0},
            {"uri": "leaf.png"},
            {},
        )
        self.material = {"pbrMetallicRoughness": {"baseColorTexture": self.reference}}
        self.json = {
            "asset": {"version": "2.0"},
            "nodes": [self.node],
            "materials": [self.material],
            "textures": [{"source": 0, "sampler": 0}],
            "images": [self.image],
            "samplers": [self.sampler],
            "accessors": [],
            "bufferViews": [],
        }
        points = self.add(np.float32([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]))
        self.attributes = {"POSITION": points, "TEXCOORD_0": self.add(UVS)}
        indices = self.add(np.uint16([[0], [1], [2], [0], [2], [3]]))
        self.primitive = {"attributes": self.attributes, "indices": indices, "material": 0}
        self.json["meshes"] = [{"primitives": [self.primitive]}]
        save(folder / "leaf.png", quarters())

    def add(self, rows, **more):
        index = len(self.json["accessors"])
        self.json["bufferViews"].append(
            {"buffer": 0, "byteOffset": len(self.data), "byteLength": rows.nbytes}
        )
        kind = "SCALAR" if rows.shape[1] == 1 else f"VEC{rows.shape[1]}"
        number = {"float32": 5126, "uint16": 5123, "uint8": 5121}[rows.dtype.name]
        accessor = {"bufferView": index, "componentType": number, "count": len(rows), "type": kind}
        self.json["accessors"].append(accessor | more)
        self.data += rows.tobytes()
        return index

    def read(self):
        (self.folder / "my data.bin").write_bytes(self.data)
        buffers = [{"byteLength": len(self.data), "uri": "my%20data.bin"}]
        (self.folder / "card.gltf").write_text(json.dumps(self.json | {"buffers": buffers}))
        (shape,) = read_model(self.folder / "card.gltf", Place("plant.yaml", 3))
        return shape

    def corners(self):
        """The colors that it shows, counter-clockwise from the bottom left."""
        shape = self.read()
        return list(map(tuple, shape.material.bitmap.texels(*shape.uvs.T)[:, :3].tolist()))


@pytest.fixture
def card(tmp_path):
    return Card(tmp_path)


def test_it_stands_upright_with_its_picture_the_right_way_up(card):
    assert card.read().positions.tolist() == [[0, 0, 0], [1, 0, 0], [1, 0, 1], [0, 0, 1]]
    assert card.corners() == [GREEN, YELLOW, BLUE, RED]


def test_nodes_move_turn_and_mirror_it(card):
    card.node |= {"scale": [-2, 1, 1], "rotation": [0, 0.5**0.5, 0, 0.5**0.5]}
    card.json["nodes"].append({"children": [0], "translation": [0, 5, 0]})
    shape = card.read()
    assert np.ravel([shape.positions.min(0), shape.positions.max(0)]) == pytest.approx(
        [0, -2, 5, 0, 0, 6], abs=1e-6
    )
    assert shape.normals[0] == pytest.approx([1, 0, 0], abs=1e-6)


@pytest.mark.parametrize(
    ("transform", "colors"),
    [
        ({"offset": [0.6, 0.1], "scale": [0.3, 0.3]}, [BLUE] * 4),
        ({"offset": [0, 1], "rotation": np.pi / 2}, [YELLOW, BLUE, RED, GREEN]),
    ],
)
def test_a_texture_transform_picks_its_part_of_an_atlas(card, transform, colors):
    card.reference["extensions"] = {"KHR_texture_transform": transform}
    card.json["extensionsRequired"] = ["KHR_texture_transform"]
    assert card.corners() == colors


def test_a_texture_may_use_the_second_uv_set(card):
    card.attributes["TEXCOORD_1"] = card.add(np.uint8([(200, 200)] * 4), normalized=True)
    card.reference["texCoord"] = 1
    assert card.corners() == [YELLOW] * 4


def test_a_sampler_says_how_it_repeats(card):
    card.sampler |= {"wrapS": 33648, "wrapT": 33071}
    card.attributes["TEXCOORD_0"] = card.add(UVS + 1)
    assert card.corners() == [YELLOW, GREEN, GREEN, YELLOW]


@pytest.mark.parametrize(
    ("keys", "coverage"),
    [
        ({}, 1),
        ({"alphaMode": "MASK"}, 0.5),
        ({"alphaMode": "MASK", "alphaCutoff": 0.1}, 0.9),
        ({"alphaMode": "MASK", "alphaCutoff": 0.8}, 0.2),
        ({"alphaMode": "BLEND"}, 0.5),
    ],
)
def test_the_alpha_mode_says_what_shows(card, keys, coverage):
    fading = leaf(256)
    fading[..., 3] = np.arange(256)
    save(card.folder / "leaf.png", fading)
    card.material |= keys
    material = card.read().material
    assert (material.bitmap.coverage, material.cutout) == (pytest.approx(coverage, abs=0.01), coverage < 1)


@pytest.mark.parametrize("uri", ["maps/%C3%A9rable%20%231.png", "maps/érable #1.png", None])
def test_an_image_may_be_percent_encoded_or_inline(card, uri):
    path = save(card.folder / "maps" / "érable #1.png", leaf(64, CREAM))
    card.image["uri"] = uri or "data:image/png;base64," + base64.b64encode(path.read_bytes()).decode()
    card.material["alphaMode"] = "MASK"
    assert_leaf(card.read().material.bitmap)


def test_colors_are_linear_and_multiply(card):
    card.attributes["COLOR_0"] = card.add(np.float32([(1, 0.5, 0)] * 4))
    card.material["pbrMetallicRoughness"] = {"baseColorFactor": [0.214, 0.428, 1, 1]}
    assert card.read().colors[0] == pytest.approx([0.5, 0.5, 0], abs=0.001)


def test_strips_and_sparse_accessors_are_read(card):
    card.primitive |= {"mode": 5, "indices": card.add(np.uint16([[0], [1], [3], [2]]))}
    indices = {"bufferView": card.add(np.uint16([[2], [3]])), "componentType": 5123}
    values = {"bufferView": card.add(np.float32([(1, 3, 0), (0, 3, 0)]))}
    card.json["accessors"][0]["sparse"] = {"count": 2, "indices": indices, "values": values}
    shape = card.read()
    assert (shape.areas.sum(), shape.normals[:, 1].max()) == (3, -1)


@pytest.mark.parametrize(
    "name", ["KHR_draco_mesh_compression", "EXT_meshopt_compression", "KHR_texture_basisu"]
)
def test_an_extension_that_we_lack_is_named(card, name):
    card.json["extensionsUsed"] = [name]
    assert len(card.read().triangles) == 2
    card.json["extensionsRequired"] = [name]
    with pytest.raises(InputError, match=rf"plant\.yaml:3: card\.gltf needs {name}"):
        card.read()


def test_a_missing_texture_is_named_and_found_once_it_is_there(card):
    card.image["uri"] = "gone%201.png"
    with pytest.warns(InputWarning, match=r"card\.gltf needs the texture gone 1\.png"):
        card.read()
    save(card.folder / "gone 1.png", quarters())
    assert read_model(card.folder / "card.gltf", Place("a"))[0].material.name == "gone 1"


def test_numbers_beyond_their_buffer_are_refused(card):
    card.data = card.data[:-4]
    with pytest.raises(InputError, match=r"card\.gltf is not a whole \.gltf"):
        card.read()
