"""A forest in a scene graph. It loads a little in each frame, and then follows the camera."""

import time
from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats
from lsystem.meshing.impostor import paint_impostor
from lsystem.planting.grid import Grid
from lsystem.settings.forest import SceneSettings

from ..world.environment import Environment
from .grove import Grove
from .impostors import Atlas, Impostors
from .variants import Variants, grow_variants

_FRAME_SHARE = 0.25
"""Of the last frame's time, how much goes to meshing trees and grass that come near."""
_LEAST_WORK = 0.003
_LOADING_WORK = 0.25
_TRUNK_REACH = 4.0
_WAVE_ENDS = (6, 24, 60, 150)


class LiveForest:
    def __init__(self, forest: Any, parent: p3d.NodePath, camera: p3d.NodePath) -> None:
        self._forest = forest
        self.environment = Environment(parent, camera, forest.settings, forest.land)
        self.grove: Grove | None = None
        self.progress = 0.0
        self._variants = Variants(len(forest.planting.variants), self.environment, forest.settings.season)
        self.plants = self._variants.plants
        """By variant, those grown so far."""
        self._sown = False
        self._trunks: dict[int, Floats] = {}
        self._grid = Grid(forest.planting.position, _TRUNK_REACH)
        self._loading: Iterator[None] | None = self._load(forest.settings.season)
        self._time: float | None = None

    def apply(self, settings: SceneSettings) -> None:
        """Change the hour, weather or growth at once. A new season reaches the near trees first."""
        if settings.season != self.environment.settings.season:
            self._loading = self._load(settings.season)
        self.environment.apply(settings)

    def update(self, now: float) -> None:
        """Once a frame, after the camera has moved."""
        before, self._time = self._time, now
        self.environment.follow(now)
        if before is None:  # the first frame waits for nothing
            return
        seconds = min(max(now - before, 0), 0.25)
        if self.grove:
            self.grove.follow(self.environment.eye, seconds)
        work = max(seconds * _FRAME_SHARE, _LEAST_WORK)
        if self._loading:
            work = min(3 * work, _LOADING_WORK) if self._sown else _LOADING_WORK
        deadline = time.perf_counter() + work
        while self._build_some() and time.perf_counter() < deadline:
            pass

    def settle(self, now: float = 0) -> None:
        """Finish all that `update` would spread over frames."""
        self._time = now
        while self._build_some():
            pass
        self.environment.follow(now)
        for _ in self._meshed(self.grove):
            pass

    def trunks_near(self, place: Floats) -> Floats:
        """(n, 7) the capsules of `Plant.trunk` around a point, in the forest's space."""
        planting, found = self._forest.planting, [np.zeros((0, 7))]
        for tree in self._grid.near(place[:2], _TRUNK_REACH):
            variant = int(planting.variant[tree])
            if variant not in self.plants:
                continue
            if variant not in self._trunks:
                self._trunks[variant] = self.plants[variant].trunk()
            capsules = self._trunks[variant] * planting.size[tree]
            for end in (capsules[:, :3], capsules[:, 3:6]):
                flat = (end[:, 0] + 1j * end[:, 1]) * np.exp(1j * planting.turn[tree])
                end[:] = np.column_stack([flat.real, flat.imag, end[:, 2]]) + self._forest.feet[tree]
            found.append(capsules)
        return np.concatenate(found)

    def tree_in_view(self) -> int | None:
        """The nearest tree under the middle of the picture, or else the one closest to it."""
        if self.grove is None or not self._sown or not len(self._forest.planting):
            return None
        forward, height = self.environment.forward, self.grove.height
        offset = self._forest.feet - self.environment.eye
        ahead = offset[:, :2] @ forward[:2] / max(float(forward[:2] @ forward[:2]), 1e-6)
        offset[:, 2] += np.clip(ahead * forward[2] - offset[:, 2], 0, height)
        distance = np.linalg.norm(offset, axis=1) + 1e-9
        aside = np.arccos(np.clip(offset @ forward / distance, -1, 1))
        hit = aside < np.arctan(0.6 * self.grove.crown / distance).clip(max=0.5)
        return int(np.where(hit, distance, np.inf).argmin() if hit.any() else aside.argmin())

    def remove(self) -> None:
        self._loading = None
        if self.grove:
            self.grove.remove()
        self.environment.remove()

    def _build_some(self) -> bool:
        # Grass waits for the trees, since their shade decides where it grows.
        busy = self._sown and self.environment.build_some()
        busy |= self.grove is not None and self.grove.build_some()
        if self._loading is None:
            return busy
        loading, self._loading = self._loading, None  # an error ends the loading too
        if next(loading, "done") != "done":
            self._loading = loading
        return True

    def _meshed(self, grove: Grove | None) -> Iterator[None]:
        """Steps that bring every tree straight to its level."""
        while grove:
            grove.follow(self.environment.eye, np.inf)
            if not grove.build_some():
                return
            while grove.build_some():
                yield

    def _waves(self) -> list[list[int]]:
        """All variants, in groups, so that the trees ahead of the camera need not wait for the rest."""
        planting, environment = self._forest.planting, self.environment
        offset = self._forest.feet - environment.eye
        remoteness = np.full(len(planting.variants), np.inf)
        np.minimum.at(
            remoteness, planting.variant, np.linalg.norm(offset, axis=1) - 0.8 * offset @ environment.forward
        )
        return [wave.tolist() for wave in np.split(remoteness.argsort(), _WAVE_ENDS) if len(wave)]

    def _load(self, season: float) -> Iterator[None]:
        forest, environment = self._forest, self.environment
        planting, count = forest.planting, len(forest.planting.variants)
        self._variants = variants = self._variants.in_season(season)
        grove = Grove(environment, planting, forest.feet, variants)
        for done, _ in enumerate(self._grown(grove)):
            self.progress = 0.4 * min(done / max(count, 1), 1)
            yield
        if not self._sown:
            environment.set_crowns(planting.position, grove.crown, grove.height)
            self._sown = True

        atlas = Atlas(count, environment.quality.impostor_size)
        for variant in range(count):
            atlas.put(variant, paint_impostor(self.plants[variant].meshes(0, season), atlas.tile))
            self.progress = 0.45 + 0.5 * variant / count
            yield
        grove.set_impostors(Impostors(environment, planting, forest.feet, atlas))
        self.progress = 1.0

    def _grown(self, grove: Grove) -> Iterator[None]:
        """Steps that grow and measure every variant. The grove is shown after the first wave."""
        forest = self._forest
        for wave in self._waves() or [[]]:
            waiting = [variant for variant in wave if variant not in self.plants]
            known = [(variant, self.plants[variant]) for variant in wave if variant in self.plants]
            for variant, plant in chain(
                known, grow_variants(forest.sources, forest.planting.variants, waiting)
            ):
                self._variants.add(variant, plant)
                yield
            grove.take_in_variants()
            if self.grove is not grove:
                yield from self._meshed(grove)
                grove.reveal(self.grove)
                self.grove = grove
