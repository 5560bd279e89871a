"""Geoms that share their constant columns."""

from dataclasses import replace

import numpy as np
import panda3d.core as p3d
import pytest

from lsystem.scene import tree_node
from lsystem.scene.panda.geoms import compact_geom, geom_paths, mesh_geom, read_column, read_triangles
from lsystem.scene.plants.plant import GrownPlant
from tests.reference.making import make

COLUMNS = {"vertex": 3, "normal": 3, "texcoord": 2, "color": 4, "pivot": 3, "foot": 3, "sway": 4, "card": 4}


def shrub(leaves=251):
    return make("F[+FL]/(137)" * leaves, organs={"L": {"sprite": "leaf-plain"}}).grow()


def drawn(geom, name):
    """A column at the corners of the triangles."""
    return read_column(geom.get_vertex_data(), name, COLUMNS[name])[read_triangles(geom)]


def array_of(geom, name):
    vertices = geom.get_vertex_data()
    return vertices.get_array(vertices.get_format().get_array_with(name))


def test_a_compact_geom_draws_what_a_plain_one_does():
    wood, leaves = GrownPlant(shrub()).meshes(0, 0.5)
    card = wood.card.copy()
    card[-1] = 9
    for mesh in (wood, leaves, replace(wood, card=card)):
        compact, plain = compact_geom(mesh, grows=True), mesh_geom(mesh)
        assert compact.check_valid()
        used = len(np.unique(read_triangles(compact)))
        assert {array.get_num_rows() for array in compact.get_vertex_data().get_arrays()} == {used}
        assert used > len(mesh.positions)
        for name in COLUMNS:
            assert np.array_equal(drawn(compact, name), drawn(plain, name))


def test_trees_of_about_one_size_share_feet_and_their_wood_has_no_pivots():
    first, second = (tree_node(shrub(leaves)).node() for leaves in (251, 252))
    for name, shared in (("foot", True), ("vertex", False)):
        assert (array_of(first.get_geom(1), name).this == array_of(second.get_geom(1), name).this) == shared
    assert [geom.get_vertex_data().has_column("pivot") for geom in first.get_geoms()] == [False, True]


def test_flattening_a_tree_moves_its_own_feet_and_no_others():
    root = p3d.NodePath("game")
    tree_node(shrub(97)).copy_to(root).set_pos_hpr_scale((4.5, 2, 1), (30, 0, 0), (1, 2, 3))
    root.flatten_strong()
    for geom in geom_paths(root)[0].node().get_geoms():
        assert drawn(geom, "foot").reshape(-1, 3).mean(axis=0) == pytest.approx((4.5, 2, 1))
    assert not any(drawn(geom, "foot").any() for geom in tree_node(shrub(97)).node().get_geoms())


def test_writing_to_a_shared_column_changes_no_later_tree():
    vertices = tree_node(shrub(61)).node().modify_geom(1).modify_vertex_data()
    p3d.GeomVertexWriter(vertices, "foot").set_data3(7, 7, 7)
    assert not drawn(tree_node(shrub(61)).node().get_geom(1), "foot").any()
