"""Arrays into Geoms, through the buffer protocol."""

from collections.abc import Sequence
from functools import cache
from typing import Any, cast

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Array, Ints
from lsystem.meshing.mesh import Mesh

_NUMBER_TYPES = {"float32": p3d.Geom.NT_float32, "uint8": p3d.Geom.NT_uint8}
# Flattening moves points and leaves other columns alone, so pivots and feet must be declared as points.
# They and the normals stay floats too, since flattening would round narrower numbers to whole ones.
_CONTENTS = {
    "vertex": p3d.Geom.C_point,
    "normal": p3d.Geom.C_normal,
    "texcoord": p3d.Geom.C_texcoord,
    "color": p3d.Geom.C_color,
    "pivot": p3d.Geom.C_point,
    "foot": p3d.Geom.C_point,
    "tangent": p3d.Geom.C_vector,
    "binormal": p3d.Geom.C_vector,
}


@cache
def _vertex_format(columns: tuple[tuple[str, int, np.dtype[Any]], ...]) -> p3d.GeomVertexFormat:
    """One array for each column, so that each is filled by one copy."""
    layout = p3d.GeomVertexFormat()
    for name, width, dtype in columns:
        contents = _CONTENTS.get(name, p3d.Geom.C_other)
        layout.add_array(p3d.GeomVertexArrayFormat(name, width, _NUMBER_TYPES[dtype.name], contents))  # type: ignore[call-overload]
    return p3d.GeomVertexFormat.register_format(layout)


def make_geom(triangles: Ints, **columns: Array) -> p3d.Geom:
    """`columns` are (vertices, width) arrays of float32 or uint8, by Panda3D's names for them."""
    layout = _vertex_format(tuple((name, data.shape[1], data.dtype) for name, data in columns.items()))
    vertices = p3d.GeomVertexData("lindenwood", layout, p3d.Geom.UH_static)
    for index, data in enumerate(columns.values()):
        vertices.modify_array_handle(index).copy_data_from(np.ascontiguousarray(data))

    count = vertices.get_num_rows()
    narrow = count < 0xFFFF
    primitive = p3d.GeomTriangles(p3d.Geom.UH_static)
    primitive.set_index_type(p3d.Geom.NT_uint16 if narrow else p3d.Geom.NT_uint32)
    indices = np.ascontiguousarray(triangles, np.uint16 if narrow else np.uint32)
    primitive.modify_vertices().modify_handle().copy_data_from(indices)
    unused = p3d.GeomVertexArrayData(
        primitive.get_vertices().get_array_format(), p3d.Geom.UH_static
    )  # only strips have these
    primitive.set_minmax(0, count - 1, unused, unused)  # or Panda3D reads every index to find them
    geom = p3d.Geom(vertices)
    geom.add_primitive(primitive)
    return geom


def mesh_geom(mesh: Mesh, **more: Array) -> p3d.Geom:
    """With the columns that shaders/motion.glsl reads."""
    return make_geom(
        mesh.triangles,
        vertex=mesh.positions,
        normal=mesh.normals,
        texcoord=mesh.uvs,
        color=mesh.colors,
        pivot=mesh.pivots,
        foot=np.zeros_like(mesh.pivots),
        sway=mesh.sway,
        card=mesh.card,
        **more,
    )


def quad_triangles(quads: int) -> Ints:
    """For quads of four vertices each, counter-clockwise."""
    return (np.arange(quads)[:, None] * 4 + np.array([0, 1, 2, 0, 2, 3])).reshape(-1, 3)


def read_column(vertices: p3d.GeomVertexData, name: str, width: int) -> Array | None:
    """(vertices, width) float32, whatever the column's own type; colors from 0 to 1."""
    column = vertices.get_format().get_column(name)
    if column is None:
        return None
    plain = p3d.GeomVertexArrayFormat(name, width, p3d.Geom.NT_float32, column.get_contents())
    converted = vertices.convert_to(p3d.GeomVertexFormat.register_format(plain))
    return np.frombuffer(converted.get_array_handle(0).get_data(), np.float32).reshape(-1, width).copy()


def read_triangles(geom: p3d.Geom) -> Ints:
    """(t, 3) of all its polygons; lines and points are left out."""
    found = [np.zeros(0, np.uint32)]
    for original in geom.get_primitives():
        if original.get_primitive_type() == p3d.Geom.PT_polygons:
            primitive = original.decompose().make_copy()
            primitive.make_indexed()
            primitive.set_index_type(p3d.Geom.NT_uint32)
            found.append(np.frombuffer(primitive.get_vertices().get_handle().get_data(), np.uint32))
    return np.concatenate(found).reshape(-1, 3)


def fix_bounds(node: p3d.PandaNode, low: Sequence[float] | Array, high: Sequence[float] | Array) -> None:
    """Cull by this box alone: a shader moves the vertices, and Panda3D would not know."""
    node.set_bounds(p3d.BoundingBox(p3d.Point3(*low), p3d.Point3(*high)))
    node.set_bounds_type(p3d.BoundingVolume.BT_box)
    node.set_final(True)


def geom_paths(root: p3d.NodePath) -> "list[p3d.NodePath[p3d.GeomNode]]":
    return cast("list[p3d.NodePath[p3d.GeomNode]]", list(root.find_all_matches("**/+GeomNode")))
