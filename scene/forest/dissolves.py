"""The trees that are meshes, in the scene. Each change is a dithered cross-fade, so nothing pops."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple, cast

import panda3d.core as p3d

from lsystem.arrays import Floats

from ..world.uniforms import set_corner
from .far_trees import FELLED, FarTrees

_FADE_SECONDS = 0.45


class Pose(NamedTuple):
    """A shared node, and how one tree wears it."""

    node: p3d.PandaNode
    foot: Floats
    turn: float
    size: float
    tint: Floats


@dataclass
class _Tree:
    """None stands for its impostor."""

    foot: Floats
    tint: Floats
    ring: int = 0
    shown: p3d.NodePath | None = None
    former: p3d.NodePath | None = None
    share: float = 1.0
    """Of its pixels, those that `shown` has taken over."""
    waiting: list[Pose | None] = field(default_factory=list)
    """What comes after this fade, if anything."""

    @property
    def nodes(self) -> list[p3d.NodePath]:
        return [node for node in (self.shown, self.former) if node is not None]


class Dissolves:
    """For the game's thread."""

    def __init__(self, root: p3d.NodePath, far: FarTrees) -> None:
        self.root, self._far = root, far
        self.growth: dict[int, float] = {}
        """Of the trees that are growing on their own."""
        self._trees: dict[int, _Tree] = {}
        self._changing: set[int] = set()
        self._felled: set[int] = set()

    def show(self, tree: int, pose: Pose | None, ring: int = 0) -> None:
        """None gives it back to its impostor."""
        if pose is not None and tree not in self._felled:
            self._trees.setdefault(tree, _Tree(pose.foot, pose.tint, ring))
        if tree in self._trees:
            self._trees[tree].waiting = [pose]
            self._changing.add(tree)

    def sort(self, rings: dict[int, int]) -> None:
        """Panda3D draws children in the order of their sort, and what near trees hide need not be shaded."""
        for tree, state in self._trees.items():
            if (ring := rings.get(tree, state.ring)) != state.ring:
                state.ring = ring
                for node in state.nodes:
                    node.reparent_to(self.root, ring)

    def fell(self, tree: int, foot: Floats) -> None:
        self._felled.add(tree)
        self._changing.discard(tree)
        for node in self._trees.pop(tree).nodes if tree in self._trees else ():
            _remove(node)
        self._far.set_fades([(tree, foot, FELLED)])

    def set_growth(self, tree: int, growth: float) -> None:
        self.growth = {each: value for each, value in (self.growth | {tree: growth}).items() if value < 1}
        for node in self._trees[tree].nodes if tree in self._trees else ():
            node.set_shader_input("tree", (*self._trees[tree].tint, growth))

    def advance(self, seconds: float) -> None:
        fades = []
        for tree in list(self._changing):
            state = self._trees[tree]
            if state.waiting and (state.share == 1 or seconds == math.inf):
                self._begin(tree, state)
            state.share = share = min(state.share + seconds / _FADE_SECONDS, 1)
            for node, fade in ((state.shown, share - 1), (state.former, share)):
                if node is None:
                    fades.append((tree, state.foot, fade if state.nodes else 0))
                else:
                    cast(p3d.PTA_float, node.get_python_tag("fade"))[0] = fade
            if share == 1:
                self._end(tree, state)
        self._far.set_fades(fades)

    def _begin(self, tree: int, state: _Tree) -> None:
        _remove(state.former)
        if state.shown is not None:
            self._far.set_fades([(tree, state.foot, 1)])
        state.former, state.shown, state.share = state.shown, None, 0
        if (pose := state.waiting.pop()) is None:
            return
        # The transform serves only culling: the shader places the tree, exactly however far from home.
        state.shown = node = self.root.attach_new_node("tree", state.ring)
        x, y, z = pose.foot.tolist()
        cosine, sine = math.cos(pose.turn) * pose.size, math.sin(pose.turn) * pose.size
        set_corner(node, x, y)
        node.set_mat(p3d.Mat4(cosine, sine, 0, 0, -sine, cosine, 0, 0, 0, 0, pose.size, 0, x, y, z, 1))
        tint = (*pose.tint, self.growth.get(tree, 1.0))
        fade = p3d.PTA_float.empty_array(1)  # changed in place, as a new input would make a new state
        node.set_shader_inputs(stand=(0, 0, z, pose.turn), pose=(pose.size, 0, 0), tree=tint, fade=fade)
        node.set_python_tag("fade", fade)
        node.node().add_child(pose.node)

    def _end(self, tree: int, state: _Tree) -> None:
        _remove(state.former)
        state.former = None
        if not state.waiting:
            self._changing.discard(tree)
            if state.shown is None:
                del self._trees[tree]


def _remove(node: p3d.NodePath | None) -> None:
    if node is not None:
        node.node().remove_all_children()
        node.remove_node()
