"""Wind and camera-facing leaves for trees in someone else's scene."""

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats
from lsystem.errors import InputError, Place
from lsystem.settings.forest import Wind

from ..panda.geoms import read_column, read_triangles
from ..panda.programs import program
from .arguments import check_type, checked

_BREEZE = Wind()
_REACH = "wind-reach"
_SWAY = 0.25
"""The most that a wind of force 1 moves a vertex, against its distance from the foot."""


def add_wind(
    node: p3d.NodePath,
    direction: float = _BREEZE.direction,
    strength: float = _BREEZE.strength,
    gusts: float = _BREEZE.gusts,
) -> p3d.NodePath:
    """Make the trees now under `node` sway, and turn their sprites to the camera. Returns `node`.

    It blows toward `direction`, in degrees from the world's +X toward +Y. `strength` runs from 0 (calm) to
    1 (a gale), and `gusts` from 0 (steady) to 1. Call it again to change them. Other models stay as they are.
    Raises InputError for what a forest file's `wind` would refuse.
    """
    check_type("add_wind", node, p3d.NodePath, "pass what tree_node or load_model returns")
    if node.is_empty():
        raise InputError(Place("add_wind"), "the NodePath is empty; pass one that holds a tree")
    wind = checked("add_wind", Wind, direction=direction, strength=strength, gusts=gusts)
    bearing = np.radians(wind.direction)
    inputs = {
        "lindenwood_wind": p3d.Vec4(np.cos(bearing), np.sin(bearing), wind.strength, wind.gusts),
        "lindenwood_z_up": p3d.Mat4.convert_mat(p3d.CS_default, p3d.CS_zup_right),
    }
    force = wind.strength * (1 + wind.gusts)
    # A forest shows one node in many places.
    for part in {path.node() for path in (node, *node.find_all_matches("**/+GeomNode"))}:
        if isinstance(part, p3d.GeomNode):
            _animate(part, inputs, force)
    return node


def _animate(part: p3d.GeomNode, inputs: dict[str, object], force: float) -> None:
    boxes = []
    for index in range(part.get_num_geoms()):
        if (box := _swept_box(part.get_geom(index), force)) is not None:
            state = part.get_geom_state(index)
            shader = program("game", "game", *["CUTOUT"] * state.has_attrib(p3d.TransparencyAttrib))
            attrib = p3d.ShaderAttrib.make(shader).set_shader_inputs(**inputs)
            part.set_geom_state(index, state.set_attrib(attrib))
            boxes.append(box)
    if boxes:
        _widen_bounds(part, np.concatenate(boxes))


def _swept_box(geom: p3d.Geom, force: float) -> Floats | None:
    """(2, 3) the corners of the space that it may move through, or None if it is no part of a tree."""
    vertices = geom.get_vertex_data()
    if not all(map(vertices.has_column, ("foot", "sway", "card"))):
        return None
    own = np.zeros(vertices.get_num_rows(), bool)
    own[read_triangles(geom)] = True
    pivot = "pivot" if vertices.has_column("pivot") else "vertex"
    points, pivots, feet, sway, card = (
        np.asarray(read_column(vertices, name, width))[own]
        for name, width in (("vertex", 3), (pivot, 3), ("foot", 3), ("sway", 4), ("card", 4))
    )
    if not sway.any():  # flattened together with a tree, a model gets its columns, empty
        return None
    turning = np.linalg.norm((points - pivots)[card[:, 1] > 127], axis=1).max(initial=0)
    margin = _SWAY * force * np.linalg.norm(points - feet, axis=1).max() + 2 * turning
    return np.array([points.min(axis=0) - margin, points.max(axis=0) + margin])


def _widen_bounds(part: p3d.GeomNode, corners: Floats) -> None:
    """Flattening would leave the node's own bounds behind, so a child that keeps its place holds them."""
    for child in part.get_children():
        if child.name == _REACH:
            part.remove_child(child)
    reach = p3d.ModelNode(_REACH)
    reach.set_preserve_transform(p3d.ModelNode.PT_net)
    reach.set_bounds(p3d.BoundingBox(p3d.Point3(*corners.min(axis=0)), p3d.Point3(*corners.max(axis=0))))
    part.add_child(reach)
    part.set_final(True)  # or each Geom is still culled by where it rests
