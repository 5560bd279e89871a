"""Arrays into Geoms, through the buffer protocol."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any, cast

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Array, Ints, where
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

_MOST_SHARED_ROWS = 1 << 16
_SIZE_CLASS_BITS = 6
"""A size class is a count with so many significant bits, so padding adds 3 in a hundred at most."""

_Column = tuple[str, int, np.dtype[Any]]
"""Its name, width and type."""


@cache
def _vertex_format(columns: tuple[_Column, ...]) -> p3d.GeomVertexFormat:
    """One array for each column, so that each is filled by one copy, or shared."""
    layout = p3d.GeomVertexFormat()
    for name, width, dtype in columns:
        contents = _CONTENTS.get(name, p3d.Geom.C_other)
        layout.add_array(p3d.GeomVertexArrayFormat(name, width, _NUMBER_TYPES[dtype.name], contents))  # type: ignore[call-overload]
    return p3d.GeomVertexFormat.register_format(layout)


def _empty_vertices(columns: dict[str, Array]) -> p3d.GeomVertexData:
    layout = _vertex_format(tuple([(name, data.shape[1], data.dtype) for name, data in columns.items()]))
    return p3d.GeomVertexData("lindenwood", layout, p3d.Geom.UH_static)


def make_geom(triangles: Ints, **columns: Array) -> p3d.Geom:
    """`columns` are (vertices, width) arrays of float32 or uint8, by Panda3D's names for them."""
    vertices = _empty_vertices(columns)
    for index, data in enumerate(columns.values()):
        vertices.modify_array_handle(index).copy_data_from(np.ascontiguousarray(data))
    return _triangle_geom(vertices, _narrowed(triangles, vertices.get_num_rows()))


def _narrowed(triangles: Ints, vertices: int) -> Ints:
    """A copy, in the narrowest type that Panda3D should draw so many vertices with."""
    return triangles.astype(np.uint16 if vertices < 0xFFFF else np.uint32, order="C")


def _triangle_geom(vertices: p3d.GeomVertexData, indices: Ints) -> p3d.Geom:
    primitive = p3d.GeomTriangles(p3d.Geom.UH_static)
    primitive.set_index_type(p3d.Geom.NT_uint16 if indices.dtype == np.uint16 else p3d.Geom.NT_uint32)
    primitive.modify_vertices().modify_handle().copy_data_from(indices)
    unused = p3d.GeomVertexArrayData(
        primitive.get_vertices().get_array_format(), p3d.Geom.UH_static
    )  # only strips have these
    primitive.set_minmax(0, vertices.get_num_rows() - 1, unused, unused)  # or Panda3D reads every index
    geom = p3d.Geom(vertices)
    geom.add_primitive(primitive)
    return geom


def mesh_geom(mesh: Mesh, **more: Array) -> p3d.Geom:
    """With the columns that shaders/motion.glsl reads."""
    return make_geom(mesh.triangles, **_columns(mesh, np.zeros_like(mesh.pivots)), **more)


def compact_geom(mesh: Mesh, grows: bool) -> p3d.Geom:
    """As `mesh_geom`, in less memory. Unless it `grows` in the shader, wood has no pivots (see motion.glsl).

    The feet, and the `card` of wood, are the same in every row, so Geoms share them. Panda3D copies a shared
    array before it changes it, as when flattening. But a Geom's arrays must be equally long, so it is padded
    to a size class. Unused vertices would make flattening several times slower, so some are split instead:

        triangles     0 1 2   0 2 3     become     0 1 2   4 2 3     where 4 is a copy of 0
    """
    count, corners = len(mesh.positions), mesh.triangles[:, 0]
    padding = -count % (1 << max(count.bit_length() - _SIZE_CLASS_BITS, 0))
    can_split = where(corners[1:] == corners[:-1]) + 1
    if not 0 < count <= _MOST_SHARED_ROWS or padding > len(can_split):
        return mesh_geom(mesh)
    rows, split = count + padding, can_split[len(can_split) - padding :]
    indices, originals = _narrowed(mesh.triangles, rows), corners[split].astype(np.intp)
    indices[split, 0] = np.arange(count, rows)

    columns = _columns(mesh, np.zeros((1, 3), np.float32))
    if not (grows or np.count_nonzero(mesh.sway[:, 2])):
        del columns["pivot"]
    card = np.ascontiguousarray(mesh.card).view(np.uint32)
    constant = ("foot",) if np.count_nonzero(card != card[0]) else ("foot", "card")
    vertices = _empty_vertices(columns)
    for index, (name, data) in enumerate(columns.items()):
        if name in constant:
            shared = _constant((name, data.shape[1], data.dtype), data[0].tobytes(), rows)
            vertices.set_array(index, shared.get_array(0))
        else:
            handle, copies = vertices.modify_array_handle(index), data.take(originals, axis=0).tobytes()
            handle.unclean_set_num_rows(rows)
            handle.copy_subdata_from(0, data.nbytes, np.ascontiguousarray(data))
            handle.set_subdata(data.nbytes, len(copies), copies)
    return _triangle_geom(vertices, indices)


def _columns(mesh: Mesh, feet: Array) -> dict[str, Array]:
    return {
        "vertex": mesh.positions,
        "normal": mesh.normals,
        "texcoord": mesh.uvs,
        "color": mesh.colors,
        "foot": feet,
        "sway": mesh.sway,
        "card": mesh.card,
        "pivot": mesh.pivots,  # last, so that flattening need not repack wood that has none
    }


@lru_cache(maxsize=128)
def _constant(column: _Column, row: bytes, rows: int) -> p3d.GeomVertexData:
    """An array of one row over and over, with an owner of its own so that it always counts as shared."""
    owner = p3d.GeomVertexData("shared", _vertex_format((column,)), p3d.Geom.UH_static)
    owner.modify_array_handle(0).set_data(row * rows)
    return owner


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
    """The root too, if it is one: Panda3D's search leaves it out."""
    own = [root] if root.node().is_geom_node() else []
    return cast("list[p3d.NodePath[p3d.GeomNode]]", [*own, *root.find_all_matches("**/+GeomNode")])
