"""Meshes as binary glTF 2.0: Y up, with linear vertex colors and v running down."""

import json
import struct
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

import numpy as np

from lsystem.arrays import Array, Floats, cross, dot, unit
from lsystem.meshing.bitmaps import Bitmap
from lsystem.meshing.mesh import Indices, Material, Mesh
from lsystem.meshing.models.gltf2 import WRAPS
from lsystem.meshing.tangents import tangent_frames

from ..panda.linear import linear_colors
from .images import Alpha, alpha_cutoff, normal_map_of, png_bytes, share, sized
from .options import Options

_COMPONENT_TYPES = {"uint16": 5123, "uint32": 5125, "float32": 5126}
_VERTICES, _INDICES = 34962, 34963
_LINEAR, _TRILINEAR = 9729, 9987
_WRAP_CODES = {wrap: code for code, wrap in WRAPS.items()}


def y_up(vectors: Floats) -> Floats:
    return vectors[..., [0, 2, 1]] * np.array([1, 1, -1], np.float32)


class Glb:
    """One file, built up, which will lie in `folder`."""

    def __init__(self, options: Options, folder: Path) -> None:
        self._options, self._folder = options, folder
        self._lists: dict[str, list[dict[str, Any]]] = {}
        self._binary = bytearray()
        self._material, self._texture = cache(self._add_material), cache(self._add_texture)

    def add_mesh(self, name: str, meshes: list[Mesh], blended: bool = False) -> int | None:
        """For nodes to show. glTF has no empty mesh, so that is None. `blended` is by the vertices' alpha."""
        if not meshes:
            return None
        return self._add("meshes", name=name, primitives=[self._primitive(mesh, blended) for mesh in meshes])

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

    def _primitive(self, mesh: Mesh, blended: bool) -> dict[str, Any]:
        points, normals = y_up(mesh.positions), unit(mesh.normals.T).T
        box = {"min": points.min(axis=0).tolist(), "max": points.max(axis=0).tolist()}
        attributes = {
            "POSITION": self._accessor(points, **box),
            "NORMAL": self._accessor(y_up(normals)),
            "COLOR_0": self._accessor(linear_colors(mesh.colors, np.uint16), normalized=True),
        }
        if mesh.material.bitmap:
            attributes["TEXCOORD_0"] = self._accessor((mesh.uvs * (1, -1) + (0, 1)).astype(np.float32))
        normal_map = None if blended else normal_map_of(mesh.material)
        if normal_map:
            tangents, binormals = tangent_frames(mesh)
            hand = np.where(dot(cross(normals.T, tangents.T), binormals.T) < 0, -1, 1)
            attributes["TANGENT"] = self._accessor(np.column_stack([y_up(tangents), hand]).astype(np.float32))
        triangles = _wound_as_normals(mesh) if mesh.material.foliage else mesh.triangles
        indices = triangles.ravel().astype(np.uint16 if len(points) < 0xFFFF else np.uint32)
        return {
            "attributes": attributes,
            "indices": self._accessor(indices),
            "material": self._material(mesh.material, normal_map, blended),
        }

    def _add_material(self, material: Material, normal_map: Bitmap | None, blended: bool) -> int:
        surface: dict[str, Any] = {"metallicFactor": 0, "roughnessFactor": 1}
        more: dict[str, Any] = {"alphaMode": "BLEND" if blended else "OPAQUE"}
        if material.bitmap:
            bitmap = sized(material.bitmap, self._options)
            surface["baseColorTexture"] = self._texture(bitmap, "own cutoff" if material.cutout else "none")
            if material.cutout:
                more = {"alphaMode": "MASK", "alphaCutoff": round((alpha_cutoff(bitmap) - 0.5) / 255, 4)}
        if normal_map:
            more["normalTexture"] = self._texture(sized(normal_map, self._options), "none")
        return self._add(
            "materials",
            name=material.name,
            pbrMetallicRoughness=surface,
            doubleSided=material.two_sided,
            **more,
        )

    def _add_texture(self, bitmap: Bitmap, alpha: Alpha) -> dict[str, int]:
        if self._options.shared_textures and (name := share(bitmap, alpha, self._folder)):
            image = self._add("images", name=bitmap.name, uri=quote(name))
        else:
            view = self._view(png_bytes(bitmap, alpha))
            image = self._add("images", name=bitmap.name, bufferView=view, mimeType="image/png")
        across, up = (_WRAP_CODES[wrap] for wrap in bitmap.wraps(cutout=alpha != "none"))
        sampler = self._add("samplers", magFilter=_LINEAR, minFilter=_TRILINEAR, wrapS=across, wrapT=up)
        return {"index": self._add("textures", source=image, sampler=sampler)}


def _wound_as_normals(mesh: Mesh) -> Indices:
    """Viewers flip the normal on a back face, so a card's front must be the side that its normal is on."""
    a, b, c = mesh.positions[mesh.triangles].transpose(1, 2, 0)
    backward = dot(cross(b - a, c - a), mesh.normals[mesh.triangles].sum(axis=1).T) < 0
    return np.where(backward[:, None], mesh.triangles[:, ::-1], mesh.triangles)
