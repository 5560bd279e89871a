"""Meshes as binary glTF 2.0: Y up, with linear vertex colors and v running down."""

import json
import struct
from pathlib import Path
from typing import Any
from urllib.parse import quote

import numpy as np

from lsystem.arrays import Array, Floats, cross, dot
from lsystem.meshing.mesh import Indices, Material, Mesh

from ..panda.linear import TO_LINEAR
from .images import png_bytes, share_texture

_COMPONENT_TYPES = {"uint16": 5123, "uint32": 5125, "float32": 5126}
_VERTICES, _INDICES = 34962, 34963
_LINEAR, _TRILINEAR, _CLAMP, _REPEAT = 9729, 9987, 33071, 10497
_TO_LINEAR = np.rint(65535 * TO_LINEAR).astype(np.uint16)


def y_up(vectors: Floats) -> Floats:
    return vectors[..., [0, 2, 1]] * np.array([1, 1, -1], np.float32)


class Glb:
    """One file, built up. With a `shared_in` folder, its textures go there and not inside it."""

    def __init__(self, shared_in: Path | None = None) -> None:
        self._shared_in = shared_in
        self._lists: dict[str, list[dict[str, Any]]] = {}
        self._binary = bytearray()
        self._materials: dict[Material, int] = {}

    def add_mesh(self, name: str, meshes: list[Mesh]) -> int | None:
        """For nodes to show. glTF has no empty mesh, so that is None."""
        if not meshes:
            return None
        return self._add("meshes", name=name, primitives=[self._primitive(mesh) for mesh in meshes])

    def add_node(self, name: str, **fields: Any) -> int:
        return self._add(
            "nodes", name=name, **{key: each for key, each in fields.items() if each is not None}
        )

    def encoded(self, root: int) -> bytes:
        contents = {
            "asset": {"version": "2.0", "generator": "Lindenwood"},
            "scene": 0,
            "scenes": [{"nodes": [root]}],
            **self._lists,
            **({"buffers": [{"byteLength": len(self._binary)}]} if self._binary else {}),
        }
        text = json.dumps(contents, separators=(",", ":")).encode()
        chunks = [(b"JSON", text + b" " * (-len(text) % 4)), (b"BIN\0", bytes(self._binary))]
        body = b"".join(struct.pack("<I", len(data)) + kind + data for kind, data in chunks if data)
        return struct.pack("<4sII", b"glTF", 2, 12 + len(body)) + body

    def _add(self, kind: str, /, **entry: Any) -> int:
        self._lists.setdefault(kind, []).append(entry)
        return len(self._lists[kind]) - 1

    def _view(self, data: bytes, **more: int) -> int:
        view = self._add("bufferViews", buffer=0, byteOffset=len(self._binary), byteLength=len(data), **more)
        self._binary += data + bytes(-len(data) % 4)
        return view

    def _accessor(self, rows: Array, **more: Any) -> int:
        return self._add(
            "accessors",
            bufferView=self._view(rows.tobytes(), target=_INDICES if rows.ndim == 1 else _VERTICES),
            componentType=_COMPONENT_TYPES[rows.dtype.name],
            count=len(rows),
            type="SCALAR" if rows.ndim == 1 else f"VEC{rows.shape[1]}",
            **more,
        )

    def _primitive(self, mesh: Mesh) -> dict[str, Any]:
        points = y_up(mesh.positions)
        box = {"min": points.min(axis=0).tolist(), "max": points.max(axis=0).tolist()}
        attributes = {
            "POSITION": self._accessor(points, **box),
            "NORMAL": self._accessor(y_up(_unit_normals(mesh))),
            "COLOR_0": self._accessor(_TO_LINEAR[mesh.colors], normalized=True),
        }
        if mesh.material.bitmap:
            attributes["TEXCOORD_0"] = self._accessor((mesh.uvs * (1, -1) + (0, 1)).astype(np.float32))
        if mesh.material not in self._materials:
            self._materials[mesh.material] = self._material(mesh.material)
        triangles = _wound_as_normals(mesh) if mesh.material.foliage else mesh.triangles
        indices = triangles.ravel().astype(np.uint16 if len(points) < 0xFFFF else np.uint32)
        return {
            "attributes": attributes,
            "indices": self._accessor(indices),
            "material": self._materials[mesh.material],
        }

    def _material(self, material: Material) -> int:
        surface: dict[str, Any] = {"metallicFactor": 0, "roughnessFactor": 1}
        if material.bitmap:
            if self._shared_in and (name := share_texture(material, self._shared_in)):
                image = self._add("images", name=material.name, uri=quote(name))
            else:
                view = self._view(png_bytes(material.bitmap, material.cutout))
                image = self._add("images", name=material.name, bufferView=view, mimeType="image/png")
            wrap = _CLAMP if material.cutout else _REPEAT
            sampler = self._add("samplers", magFilter=_LINEAR, minFilter=_TRILINEAR, wrapS=wrap, wrapT=wrap)
            surface["baseColorTexture"] = {"index": self._add("textures", source=image, sampler=sampler)}
        return self._add(
            "materials",
            name=material.name,
            pbrMetallicRoughness=surface,
            alphaMode="MASK" if material.cutout else "OPAQUE",
            doubleSided=material.two_sided,
        )


def _unit_normals(mesh: Mesh) -> Floats:
    length = np.linalg.norm(mesh.normals, axis=1, keepdims=True)
    return np.where(length > 1e-6, mesh.normals / np.maximum(length, 1e-6), (0, 0, 1)).astype(np.float32)


def _wound_as_normals(mesh: Mesh) -> Indices:
    """Viewers flip the normal on a back face, so a card's front must be the side that its normal is on."""
    a, b, c = mesh.positions[mesh.triangles].transpose(1, 2, 0)
    backward = dot(cross(b - a, c - a), mesh.normals[mesh.triangles].sum(axis=1).T) < 0
    return np.where(backward[:, None], mesh.triangles[:, ::-1], mesh.triangles)
