"""The public face of a forest: planned from a file, and attached to a game's scene graph on request."""

import gc
import math
import numbers
import operator
import os
from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats
from lsystem.errors import InputError, Place
from lsystem.settings.forest import ForestSettings, SceneSettings

from ..plants.sources import TreeSource
from ..world.daylight import daylight
from ..world.environment import Host
from .game_ground import GameGround, GroundSource
from .live import LiveForest
from .loading import Loaded, glade_of, load_forest
from .plan import Plan
from .viewpoint import first_view

_PLANTING_KEYS = [key for key in ForestSettings.model_fields if key not in SceneSettings.model_fields]
_TASK_SORT = 49
"""Just before ShowBase draws the frame, and so after the game has moved its camera."""


class Forest:
    """Its public parts are `load`, `attach`, `detach`, `progress`, `set`, `light`, `sun`, `height_at`,
    `trees`, `trees_near` and `remove_tree`. Places are in the space of the node that it is attached to.
    """

    def __init__(self, loaded: Loaded, ground: GameGround | None = None) -> None:
        self.document, self.sources, self.files = loaded
        self._ground = ground
        self.plan = Plan(self.document, self.sources, ground.under(None) if ground else None)
        self.settings, self.name = self.plan.settings, self.plan.name
        self.sun = p3d.NodePath(p3d.DirectionalLight("sun"))
        """A light that follows the hour, for the game's own shaders."""
        self.live: LiveForest | None = None
        self._root = p3d.NodePath("forest")
        self._host, self._waits = Host(), True
        self._lit: list[p3d.PandaNode] = []
        """Models that wait for a live forest to light them."""
        self._task: p3d.AsyncTask | None = None
        self._aim_sun()

    @classmethod
    def load(
        cls,
        source: str | os.PathLike[str] = "default",
        *,
        overrides: Iterable[str] = (),
        ground: GroundSource | None = None,
    ) -> "Forest":
        """A bundled forest by name, or a file by path; a species or a baked tree gives a forest of it.

        `overrides` are as for `--set`: `"trees=500"`. `ground` is the game's own, in place of ours: a model,
        a GeoMipTerrain, or a function from x and y to the height, which is None where there is no ground.
        """
        forest = cls(load_forest(source, overrides), None if ground is None else GameGround(ground))
        _collect_once()
        return forest

    @classmethod
    def of(cls, tree_source: TreeSource, file: str, overrides: Iterable[str] = ()) -> "Forest":
        """A glade in a wood of one kind."""
        return cls(glade_of(tree_source, file, overrides))

    def with_overrides(self, overrides: Iterable[str]) -> "Forest":
        """Another forest of the same species on the same ground."""
        return Forest(Loaded(self.document.with_overrides(overrides), self.sources, self.files), self._ground)

    def attach(
        self,
        parent: p3d.NodePath,
        camera: p3d.NodePath,
        *,
        wait: bool = True,
        sky: bool = True,
        collision: bool = False,
        linear: bool = False,
    ) -> p3d.NodePath:
        """Put the forest under `parent`, with detail that follows `camera`. Returns its node.

        With `wait=False` it returns at once, and the trees appear, nearest first, as `progress` rises to 1.
        `sky=False` keeps the game's background. `collision` makes near trunks and our ground solid.
        `linear` is for simplepbr and other pipelines that expect linear colors.
        """
        _check_node("attach", parent)
        _check_node("attach", camera)
        live, self._waits = self.show(parent, camera, Host(sky, linear, collision)), wait
        try:
            live.settle() if wait else live.update(0)
        except BaseException:
            self.detach()
            raise
        self._task = p3d.PythonTask(self._update, "lindenwood-forest")
        self._task.set_sort(_TASK_SORT)
        p3d.AsyncTaskManager.get_global_ptr().add(self._task)
        return p3d.NodePath(self._root)

    def show(self, parent: p3d.NodePath, camera: p3d.NodePath, host: Host | None = None) -> LiveForest:
        """As `attach`, but with no task: the caller updates it."""
        lit = self.live.environment.models.restore() if self.live else self._lit
        self.detach()
        if self._ground and (laid := self._ground.under(parent)) is not self.plan.ground:
            self._adopt(Plan(self.document, self.sources, laid))
        self._root, self._host, self._lit = parent.attach_new_node("forest"), host or Host(), lit
        self.sun.reparent_to(self._root)
        return self._start(camera)

    def detach(self) -> None:
        """Remove every node, buffer, task and thread that `attach` added, and undo `light`."""
        if self._task is not None:
            self._task.remove()
        if self.live:
            self.live.remove()
        self.sun.detach_node()
        self._root.detach_node()
        self.live, self._task, self._lit = None, None, []

    @property
    def progress(self) -> float:
        """From 0 to 1: how far the attached forest has loaded, or has taken on a new season."""
        return self.live.progress if self.live else 0.0

    def set(self, **keys: Any) -> None:
        """Change keys of the scene, as a forest file spells them: `set(time=18, wind={"strength": 1})`.

        A bad one raises InputError and changes nothing. `quality` and `terrain` load the forest anew.
        """
        document = self.document.with_values(keys, "Forest.set")
        settings, before = document.validate(ForestSettings), self.settings
        if "center" not in settings.model_fields_set:  # the plan may have moved it to the ground's middle
            settings = settings.model_copy(update={"center": before.center})
        for key in (key for key in _PLANTING_KEYS if getattr(settings, key) != getattr(before, key)):
            advice = f'load the forest again with overrides=["{key}=..."]'
            raise InputError(Place("Forest.set"), f"{key} cannot change in a forest that stands; {advice}")
        if settings.terrain != before.terrain:
            plan = Plan(document, self.sources, self.plan.ground)
            _ = plan.land.ground, plan.land.litter  # a broken picture must fail before anything changes
            self._adopt(plan)
            settings = plan.settings
        self.document, self.settings = document, settings
        self._aim_sun()
        if self.live and (settings.terrain, settings.quality) != (before.terrain, before.quality):
            self._lit = self.live.environment.models.restore()
            self.live.remove()
            live = self._start(self.live.environment.camera)
            live.settle() if self._waits else live.update(0)
        elif self.live:
            self.live.apply(self.settings)

    def light(self, node: p3d.NodePath) -> None:
        """Give a model or an Actor the forest's sun, haze and shadows, and let it cast its own."""
        _check_node("light", node)
        if self.live:
            self.live.environment.light(node.node())
        else:
            self._lit.append(node.node())

    def height_at(self, x: float, y: float) -> float:
        """The ground's height. NaN where a game's own ground has none."""
        return float(self.plan.land.height(x, y)) if math.isfinite(x + y) else math.nan

    def trees(self) -> list[dict[str, Any]]:
        """The `id`, `species`, `seed`, `position` and `parameters` of every tree that stands."""
        return self.plan.rows(
            self.plan.all_trees("ask for those around a point, with trees_near(x, y, radius)")
        )

    def trees_near(self, x: float, y: float, radius: float) -> list[dict[str, Any]]:
        """Rows as from `trees` for those within `radius` of a point, nearest first."""
        are_numbers = all(isinstance(each, numbers.Real) for each in (x, y, radius))
        if not (are_numbers and math.isfinite(x + y) and radius >= 0):
            advice = "give x, y and a radius of 0 or more"
            raise InputError(Place("trees_near"), f"{x!r}, {y!r}, {radius!r} is no circle; {advice}")
        return self.plan.rows(self.plan.standing(self.plan.planting.near(np.array([x, y], float), radius)))

    def remove_tree(self, id: int) -> None:
        """Fell the tree with this `id`: its mesh, shadow and solid go. Felling it again does nothing."""
        is_whole = isinstance(id, numbers.Integral) and not isinstance(id, bool)
        if not is_whole or not len(tree := self.plan.planting.find(operator.index(id))):
            raise InputError(
                Place("remove_tree"), f"no tree has the id {id!r}; take one from a row of trees_near"
            )
        self.plan.felled |= {int(id)}
        if self.live:
            self.live.fell(tree)

    def first_view(self) -> tuple[Floats, Floats]:
        """Where the camera starts, and the point that it looks at."""
        return first_view(self.plan, self.settings)

    def _adopt(self, plan: Plan) -> None:
        plan.felled = frozenset(tree for tree in self.plan.felled if len(plan.planting.find(tree)))
        self.plan, self.settings = plan, plan.settings

    def _start(self, camera: p3d.NodePath) -> LiveForest:
        self.live = LiveForest(self.plan, self.settings, self._root, camera, self._host)
        while self._lit:
            self.live.environment.light(self._lit.pop())
        return self.live

    def _update(self, task: p3d.PythonTask) -> int:
        assert self.live
        self.live.update(p3d.ClockObject.get_global_clock().get_frame_time())
        return p3d.AsyncTask.DS_cont

    def _aim_sun(self) -> None:
        light, turn = daylight(self.settings.time), p3d.Quat()
        p3d.look_at(turn, -p3d.Vec3(*light.toward_sun), p3d.Vec3(0, 0, 1))
        self.sun.set_quat(turn)
        self.sun.node().set_color(p3d.Vec4(p3d.Vec3(*np.minimum(light.sun / 2, 1)), 1))


@cache
def _collect_once() -> None:
    """After so many imports a full garbage collection is due. Left for later, it would drop frames."""
    gc.collect()


def _check_node(call: str, node: object) -> None:
    if not isinstance(node, p3d.NodePath) or node.is_empty():
        raise InputError(Place(call), f"{node!r} is no node; give a NodePath that is not empty")
