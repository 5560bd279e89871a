"""A plan in a scene graph: its layers, which a background thread keeps built around the camera."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats
from lsystem.planting.canopy import Canopy
from lsystem.planting.plants import Plants
from lsystem.settings.forest import SceneSettings

from ..world.environment import Environment, Host
from ..world.passes import ROLE
from .cache import PlantCache
from .dissolves import Dissolves
from .far_trees import FarTrees
from .near_trees import NearTrees
from .plan import Plan
from .solids import Capsules, Solids
from .undergrowth import UndergrowthTiles

_FRAME_SHARE, _LEAST_WORK = 0.1, 0.002
"""Of the last frame's time, how much goes to attaching what the thread has built; and the least seconds."""
_LONGEST_STEP = 0.25
_LEAST_DETAIL = 0.5
_AIM_REACH = 300.0
_MOST_TREES = 70_000
"""All around the camera, in an endless forest. A dense one ends nearer."""


class LiveForest:
    def __init__(
        self, plan: Plan, settings: SceneSettings, parent: p3d.NodePath, camera: p3d.NodePath, host: Host
    ) -> None:
        self.plan = plan
        sight = plan.planting.gap * math.sqrt(_MOST_TREES / math.pi) if plan.settings.is_endless else math.inf
        self.environment = environment = Environment(parent, camera, settings, plan.land, host, sight)
        self._streamer, season = environment.streamer, _rounded(settings.season)
        self.cache = cache = PlantCache(plan.sources, environment, host.collision)
        self._far = FarTrees(environment, plan, cache, season)
        self.dissolves = Dissolves(environment.plants, self._far)
        self._near = NearTrees(environment, plan, cache, self.dissolves, season)
        self._undergrowth = UndergrowthTiles(environment, plan, cache, season)
        self.capsules = Capsules(plan, cache, self._near)
        self._solids = Solids(environment.root, plan, cache, self._near) if host.collision else None
        self._streamer.layers += [self._near, self._undergrowth, self._far]
        self._streamer.refinements = [self._near.refinement]
        environment.plants.set_tag(ROLE, "placed")
        environment.set_canopy(self._canopy)
        if environment.reflection:
            environment.reflection.show(self._far.root)
        if plan.model is not None:
            plan.model.reparent_to(parent)
            environment.light(plan.model.node())
        for tree in plan.felled:
            self.dissolves.fell(tree, plan.planting.find(tree).foot[0])
        self._time: float | None = None

    @property
    def progress(self) -> float:
        return self._streamer.progress

    def apply(self, settings: SceneSettings) -> None:
        """Change the hour, weather or growth at once. A new season reaches the near trees first."""
        before = self.environment.settings
        self.environment.apply(settings)
        if settings.cover != before.cover:
            self._streamer.count_again()
        if (season := _rounded(settings.season)) != self._near.season:
            self._near.season = self._undergrowth.season = self._far.season = season
            self._near.invalidate()
            self._undergrowth.invalidate()
            self._streamer.count_again()

    def set_resolution(self, scale: float) -> None:
        """A scene that is drawn with fewer pixels has no use for as many triangles."""
        if (detail := max(scale, _LEAST_DETAIL)) != self._near.detail:
            self._near.detail = detail
            self._near.invalidate()

    def fell(self, tree: Plants) -> None:
        """One that has just joined the plan's `felled`."""
        self.dissolves.fell(int(tree.id[0]), tree.foot[0])
        if self._solids:
            self._solids.fell(int(tree.id[0]))
        self._near.invalidate()
        self.environment.set_canopy(self._canopy)

    def set_growth(self, tree: int, growth: float) -> None:
        """One tree's own growth. While it is under 1, the tree is a mesh however far it is."""
        was_growing = tree in self.dissolves.growth
        self.dissolves.set_growth(tree, growth)
        if was_growing != (growth < 1):
            self._near.invalidate()

    def update(self, now: float) -> None:
        """Once a frame, after the camera has moved."""
        seconds = 0 if self._time is None else min(max(now - self._time, 0), _LONGEST_STEP)
        self._time, view, before = now, self.environment.view, self.progress
        self._streamer.update(view, max(seconds * _FRAME_SHARE, _LEAST_WORK))
        self.environment.follow(now)
        self.dissolves.advance(math.inf if before < self.progress == 1 else seconds)
        if self._solids:
            self._solids.follow(view.eye, now)

    def settle(self, now: float = 0) -> None:
        """Finish on this thread all that `update` would spread over frames."""
        self._time, view = now, self.environment.view
        while self._streamer.step_here(view):
            pass
        self.environment.follow(now)
        self.dissolves.advance(math.inf)
        if self._solids:
            self._solids.follow(view.eye, now, everything=True)

    def tree_in_view(self) -> int | None:
        """The id of the nearest tree under the middle of the picture, or else of the one closest to it."""
        eye, forward = map(np.array, self.environment.view)
        trees = self.plan.standing(self.plan.planting.near(eye[:2], min(_AIM_REACH, self._far.reach)))
        if not len(trees):
            return None
        radius, height = self.plan.statures(trees)
        offset = trees.foot - eye
        ahead = offset[:, :2] @ forward[:2] / max(float(forward[:2] @ forward[:2]), 1e-6)
        offset[:, 2] += np.clip(ahead * forward[2] - offset[:, 2], 0, height)
        distance = np.linalg.norm(offset, axis=1) + 1e-9
        aside = np.arccos(np.clip(offset @ forward / distance, -1, 1))
        hit = aside < np.arctan(0.6 * radius / distance).clip(max=0.5)
        return int(trees.id[np.where(hit, distance, np.inf).argmin() if hit.any() else aside.argmin()])

    def remove(self) -> None:
        self.environment.remove()
        if self.plan.model is not None:
            self.plan.model.detach_node()

    def _canopy(self, corner: Floats, side: float, texels: int) -> Iterator[Canopy | None]:
        """The first map is also the time to measure the species, off the game's thread."""
        self._streamer.post(partial(self._take_measures, self.plan.usual_stature[1], self.plan.deciduous))
        return self.plan.canopy(corner, side, texels)

    def _take_measures(self, height: float, deciduous: float) -> None:
        self.environment.uniforms.set(canopy_height=0.9 * height)
        self.environment.deciduous = deciduous
        self.environment.apply(self.environment.settings)


def _rounded(season: float) -> float:
    """A game that moves the season a little in each frame must not rebuild every tree in each."""
    return round(season, 2)
