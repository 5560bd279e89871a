"""glTF 2.0, as .gltf or .glb: the default scene at rest, with its base colors."""

import base64
import json
from collections.abc import Iterator
from functools import cache, partial
from typing import Any
from urllib.parse import unquote, unquote_to_bytes

import numpy as np

from ...arrays import Array, Floats, Ints
from ...limits import TRIANGLES
from ..bitmaps import Wrap
from ..images import decode_pixels, read_asset
from .model_file import LazyImage, ModelFile
from .surfaces import Y_UP, Paint, Surface

Entry = dict[str, Any]

_NUMBERS = {5120: "i1", 5121: "u1", 5122: "<i2", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
_WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}
WRAPS: dict[int, Wrap] = {33071: "clamp", 33648: "mirror", 10497: "repeat"}
_TRIANGLES, _STRIP, _FAN = 4, 5, 6
_READ = ("KHR_texture_transform", "KHR_mesh_quantization", "EXT_texture_webp", "EXT_mesh_gpu_instancing")
_SHADING_ONLY = ("KHR_materials_", "KHR_lights_", "EXT_lights_")


def read_gltf(file: ModelFile) -> list[Surface]:
    return list(_Gltf(file).surfaces())


class _Gltf:
    def __init__(self, file: ModelFile) -> None:
        self._file, self._binary = file, b""
        data = file.contents()
        if data.startswith(b"glTF"):
            if data[4:8] == b"\1\0\0\0":
                raise file.fault("is glTF 1; export it again as glTF 2.0")
            end = 20 + int.from_bytes(data[12:16], "little")
            data, self._binary = data[20:end], data[end + 8 :]
        self._json: Entry = json.loads(data.rstrip(b"\0"))
        if not (version := str(self._json["asset"]["version"])).startswith("2"):
            raise file.fault(f"is glTF {version}; export it again as glTF 2.0")
        required = self._json.get("extensionsRequired", [])
        if lacking := [name for name in required if name not in _READ and not name.startswith(_SHADING_ONLY)]:
            raise self._lacks(", ".join(lacking))
        self._buffer, self._image = cache(self._read_buffer), cache(self._read_image)

    def _lacks(self, extension: str) -> Exception:
        return self._file.fault(f"needs {extension}, which we do not read; export it again without that")

    def surfaces(self) -> Iterator[Surface]:
        nodes, scenes = self._json.get("nodes", []), self._json.get("scenes")
        children = {child for node in nodes for child in node.get("children", [])}
        roots = [index for index in range(len(nodes)) if index not in children]
        placed: dict[int, Floats] = {}

        def place(index: int, parent: Floats) -> None:
            if index in placed:  # a node has one parent at most
                raise self._file.damaged()
            placed[index] = _node_matrix(nodes[index]) @ parent
            for child in nodes[index].get("children", []):
                place(child, placed[index])

        for root in scenes[self._json.get("scene", 0)].get("nodes", []) if scenes else roots:
            place(root, Y_UP)
        total = 0
        for index, matrix in placed.items():
            node = nodes[index]
            mesh = self._json["meshes"][node["mesh"]] if "mesh" in node else {"primitives": []}
            for primitive in mesh["primitives"]:
                if not self._shows(primitive):
                    continue
                surface = self._surface(primitive, node.get("weights", mesh.get("weights", [])))
                if "skin" in node and "JOINTS_0" in primitive["attributes"]:
                    yield self._skinned(surface, primitive["attributes"], node["skin"], placed)
                    continue
                for instance in self._instances(node):
                    total += len(surface.triangles)
                    TRIANGLES.check(total, self._file.place, f"simplify {self._file.path.name}")
                    yield surface.transformed(instance @ matrix)

    def _material(self, primitive: Entry) -> Entry:
        return self._json["materials"][primitive["material"]] if "material" in primitive else {}

    def _shows(self, primitive: Entry) -> bool:
        """Points and lines do not, and nor does what its material makes wholly clear."""
        material = self._material(primitive)
        alpha = material.get("pbrMetallicRoughness", {}).get("baseColorFactor", [1] * 4)[3]
        least = {"OPAQUE": 0, "MASK": material.get("alphaCutoff", 0.5), "BLEND": 0.01}
        has_faces = primitive.get("mode", _TRIANGLES) >= _TRIANGLES and "POSITION" in primitive["attributes"]
        return bool(has_faces and alpha >= least[material.get("alphaMode", "OPAQUE")])

    def _instances(self, node: Entry) -> list[Floats]:
        attributes = _extension(node, "EXT_mesh_gpu_instancing").get("attributes", {})
        columns = {name.lower(): self._accessor(index) for name, index in attributes.items()}
        rows = zip(*columns.values(), strict=True)
        return [_node_matrix(dict(zip(columns, row, strict=True))) for row in rows] or [np.eye(4)]

    def _skinned(self, surface: Surface, attributes: Entry, index: int, placed: dict[int, Floats]) -> Surface:
        """Linear blend skinning: its joints place it, and its own node does not."""
        skin = self._json["skins"][index]
        joints = np.array([placed.get(joint, Y_UP) for joint in skin["joints"]])
        if "inverseBindMatrices" in skin:
            joints = self._accessor(skin["inverseBindMatrices"]).reshape(-1, 4, 4)[: len(joints)] @ joints
        weights, used = self._accessor(attributes["WEIGHTS_0"]), self._accessor(attributes["JOINTS_0"])
        blend = np.einsum("vj,vjab->vab", weights / weights.sum(axis=1, keepdims=True), joints[used])
        positions, normals = np.einsum("kva,vab->kvb", [surface.positions, surface.normals], blend[:, :3, :3])
        positions += blend[:, 3, :3]
        return Surface(surface.paint, positions, normals, surface.uvs, surface.colors, surface.triangles)

    def _surface(self, primitive: Entry, morph_weights: list[float]) -> Surface:
        attributes = primitive["attributes"]
        points = self._json["accessors"][attributes["POSITION"]]
        if "bufferView" not in points and primitive.get("extensions"):  # compressed, with no plain copy
            raise self._lacks(", ".join(primitive["extensions"]))
        count = points["count"]

        def column(name: str, width: int, default: float) -> Floats:
            if name not in attributes:
                return np.full((count, width), default)
            rows = self._accessor(attributes[name])[:, :width].astype(float).reshape(count, width)
            for weight, target in zip(morph_weights, primitive.get("targets", []), strict=False):
                if weight and name in target:
                    rows += weight * self._accessor(target[name])[:, :width]
            return rows

        material = self._material(primitive)
        surface = material.get("pbrMetallicRoughness", {})
        factor, texture = surface.get("baseColorFactor", [1] * 4), surface.get("baseColorTexture")
        if older := _extension(material, "KHR_materials_pbrSpecularGlossiness"):
            factor, texture = older.get("diffuseFactor", [1] * 4), older.get("diffuseTexture")
        transform = _extension(texture or {}, "KHR_texture_transform")
        uv_set = f"TEXCOORD_{transform.get('texCoord', (texture or {}).get('texCoord', 0))}"
        if texture and uv_set not in attributes:
            self._file.doubt(f"has a texture for {uv_set} but no such UVs; export it again with them")
        positions = column("POSITION", 3, 0)
        corners = self._accessor(primitive["indices"]).ravel() if "indices" in primitive else np.arange(count)
        return Surface(
            self._paint(material, texture, factor[3]) if texture else Paint(),
            positions,
            column("NORMAL", 3, 0),
            _transformed(column(uv_set, 2, 0), transform) * (1, -1) + (0, 1),  # v runs down in glTF
            _to_srgb(column("COLOR_0", 3, 1) * factor[:3]),
            _triangles(corners.astype(np.int64), primitive.get("mode", _TRIANGLES)),
        )

    def _paint(self, material: Entry, reference: Entry, alpha: float) -> Paint:
        texture = self._json["textures"][reference["index"]]
        source = texture.get("source", _extension(texture, "EXT_texture_webp").get("source"))
        if source is None:
            raise self._lacks(", ".join(texture["extensions"]))
        sampler = self._json["samplers"][texture["sampler"]] if "sampler" in texture else {}
        across, up = (WRAPS.get(sampler.get(axis, 0), "repeat") for axis in ("wrapS", "wrapT"))
        cutoffs = {"OPAQUE": 0, "MASK": material.get("alphaCutoff", 0.5) / max(alpha, 1e-6), "BLEND": None}
        return Paint(self._image(source), None, cutoffs[material.get("alphaMode", "OPAQUE")], (across, up))

    def _read_image(self, index: int) -> LazyImage | None:
        image, file = self._json["images"][index], self._file
        if "uri" in image and not image["uri"].startswith("data:"):
            return file.image(self._file_name(image["uri"]))
        data = _inline(image["uri"]) if "uri" in image else bytes(self._view(image["bufferView"]))
        name = str(image.get("name") or file.path.stem)
        return LazyImage(name, partial(decode_pixels, data, f"image {index} in {file.path.name}", file.place))

    def _read_buffer(self, index: int) -> bytes:
        if (uri := self._json["buffers"][index].get("uri")) is None:
            return self._binary
        if uri.startswith("data:"):
            return _inline(uri)
        if not (path := self._file.find(name := self._file_name(uri))):
            raise self._file.fault(f"needs the file {name}, which is missing; put it beside the model")
        return read_asset(path, self._file.place)

    def _file_name(self, uri: str) -> str:
        """Percent-decoded, unless its exporter never encoded it."""
        return uri if self._file.find(uri) else unquote(uri).removeprefix("file://")

    def _view(self, index: int) -> memoryview:
        view = self._json["bufferViews"][index]
        return memoryview(self._buffer(view["buffer"]))[view.get("byteOffset", 0) :][: view["byteLength"]]

    def _rows(self, source: Entry, kind: int, count: int, width: int) -> Array:
        number = np.dtype(_NUMBERS[kind])
        stride = self._json["bufferViews"][source["bufferView"]].get("byteStride") or number.itemsize * width
        data = self._view(source["bufferView"])  # NumPy refuses rows that reach beyond it
        return np.ndarray(
            (count, width), number, data, source.get("byteOffset", 0), (stride, number.itemsize)
        )

    def _accessor(self, index: int) -> Array:
        """(count, width)"""
        entry = self._json["accessors"][index]
        kind, count, width = entry["componentType"], entry["count"], _WIDTHS[entry["type"]]
        TRIANGLES.check(count / 3, self._file.place, f"simplify {self._file.path.name}")
        if "bufferView" in entry:
            rows = self._rows(entry, kind, count, width).copy()
        else:
            rows = np.zeros((count, width), _NUMBERS[kind])
        if sparse := entry.get("sparse"):
            changed = self._rows(sparse["indices"], sparse["indices"]["componentType"], sparse["count"], 1)
            rows[changed.ravel()] = self._rows(sparse["values"], kind, sparse["count"], width)
        if entry.get("normalized") and rows.dtype.kind != "f":
            return np.maximum(rows / np.iinfo(rows.dtype).max, -1)
        return rows


def _extension(entry: Entry, name: str) -> Entry:
    return entry.get("extensions", {}).get(name, {})


def _inline(uri: str) -> bytes:
    head, _, body = uri.partition(",")
    data = unquote_to_bytes(body)
    return base64.b64decode(data + b"==") if head.endswith(";base64") else data


def _node_matrix(node: Entry) -> Floats:
    """For row vectors."""
    if "matrix" in node:
        return np.array(node["matrix"], float).reshape(4, 4)
    quaternion = np.array(node.get("rotation", (0, 0, 0, 1)), float)
    x, y, z, w = quaternion / np.linalg.norm(quaternion)
    skew = np.array([[0, z, -y], [-z, 0, x], [y, -x, 0]])
    matrix = np.eye(4)
    matrix[:3, :3] = np.diag(node.get("scale", (1, 1, 1))) @ (np.eye(3) + 2 * w * skew + 2 * skew @ skew)
    matrix[3, :3] = node.get("translation", (0, 0, 0))
    return matrix


def _transformed(uvs: Floats, transform: Entry) -> Floats:
    """KHR_texture_transform: scaled, turned counter-clockwise with v running down, then moved."""
    cosine, sine = np.cos(transform.get("rotation", 0)), np.sin(transform.get("rotation", 0))
    turned = uvs * transform.get("scale", (1, 1)) @ np.array([[cosine, -sine], [sine, cosine]])
    return turned + transform.get("offset", (0, 0))


def _to_srgb(linear: Floats) -> Floats:
    return np.where(linear <= 0.0031308, linear * 12.92, 1.055 * np.abs(linear) ** (1 / 2.4) - 0.055)


def _triangles(corners: Ints, mode: int) -> Ints:
    if mode == _TRIANGLES:
        return corners[: len(corners) // 3 * 3].reshape(-1, 3)
    index = np.arange(len(corners) - 2)
    odd = index % 2
    steps = {_STRIP: [index, index + 1 + odd, index + 2 - odd], _FAN: [index + 1, index + 2, 0 * index]}
    return corners[np.column_stack(steps[mode])]
