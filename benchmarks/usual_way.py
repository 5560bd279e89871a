"""A tree as Panda3D programs usually build one: a copy of a model for every piece, then flattened.

It is handed the finished skeleton, so it pays for neither rewriting nor the turtle.
"""

import numpy as np
import panda3d.core as p3d

from lsystem import Tree, library
from scene.panda.models import read_scene


class UsualWay:
    def __init__(self, tree: Tree) -> None:
        self._skeleton = tree.skeleton
        self._cylinder = read_scene(library.find("cylinder", library.MODELS))
        self._models = {}
        for symbol, organs in tree.skeleton.organs.items():
            names = tree.species.settings.organs[symbol].model
            self._models[symbol] = (
                read_scene(library.find(names[organs.variant], library.MODELS))
                if names
                else p3d.NodePath(p3d.CardMaker("leaf").generate())
            )
        for model in (self._cylinder, *self._models.values()):
            model.clear_model_nodes()
            model.flatten_strong()

    def build(self) -> p3d.NodePath:
        root, segments = p3d.NodePath("tree"), self._skeleton.segments
        lengths = np.linalg.norm(segments.end - segments.start, axis=1)
        columns = segments.start, segments.end, segments.width, lengths
        for start, end, width, length in zip(*(column.tolist() for column in columns), strict=True):
            piece = self._cylinder.copy_to(root)
            piece.set_pos(*start)
            piece.look_at(*end)
            piece.set_p(piece, -90)
            piece.set_scale(width, width, length)
        for symbol, organs in self._skeleton.organs.items():
            columns = organs.position, organs.frame, organs.size, organs.color
            for position, frame, size, color in zip(*(column.tolist() for column in columns), strict=True):
                piece = self._models[symbol].copy_to(root)
                piece.set_pos(*position)
                piece.look_at(p3d.Point3(*position) + p3d.Vec3(*frame[1]), p3d.Vec3(*frame[2]))
                piece.set_scale(size)
                piece.set_color_scale(p3d.Vec4(p3d.Vec3(*color), 1))
        root.flatten_strong()
        return root
