"""A forest: planned from a file, and attached to a scene graph on request."""

import os
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import panda3d.core as p3d

from lsystem import library
from lsystem.arrays import Floats
from lsystem.meshing.mesh import bounds
from lsystem.planting.land import Land
from lsystem.planting.spawner import spawn
from lsystem.reading import Document, parse_document, read_document
from lsystem.reading.overrides import split_overrides
from lsystem.settings.forest import ForestSettings
from lsystem.settings.species import SpeciesSettings
from lsystem.settings.values import DEFAULT_SEASON

from ..plants.sources import TreeSource, load_source
from .live import LiveForest
from .viewpoint import EYE_HEIGHT, good_view

_TASK_SORT = 49
"""Just before ShowBase draws the frame, and so after the game has moved its camera."""


class Forest:
    """Its public parts are `load`, `attach`, `detach`, `height_at`, `trees` and `progress`."""

    def __init__(self, document: Document, sources: list[TreeSource], files: Iterable[Path] = ()) -> None:
        self.files = list(files)
        """Those that it was read from."""
        self.document = document
        self.settings = settings = document.validate(ForestSettings)
        self.name = settings.name or Path(document.file).stem
        self.sources = sources
        self.land = Land(settings.terrain, document, settings.seed, settings.center)
        self.planting = spawn(settings, [tree_source.varies for tree_source in sources], document)
        self.feet: Floats = np.column_stack(
            [self.planting.position, self.land.height(*self.planting.position.T)]
        )
        self.live: LiveForest | None = None
        self._task: p3d.AsyncTask | None = None

    @classmethod
    def load(cls, source: str | os.PathLike[str] = "default", *, overrides: Iterable[str] = ()) -> "Forest":
        """A bundled forest by name, or a file by path; a species or a baked tree gives a forest of it.

        `overrides` are as for `--set`: `"trees=500"`. Nothing is grown until `attach`.
        """
        path = library.find(os.fspath(source), library.FORESTS, library.SPECIES)
        document = None if path.suffix.lower() == ".bam" else read_document(path)
        if document and document.is_forest:
            of_species, of_forest = split_overrides(overrides, SpeciesSettings)
            document = document.with_overrides(of_forest)
            paths = [
                library.find(
                    name, library.SPECIES, folder=document.folder, place=document.place("species", name)
                )
                for name in document.validate(ForestSettings).species
            ]
            forest = cls(document, [load_source(each, of_species) for each in paths], [path, *paths])
        else:
            of_forest, of_species = split_overrides(overrides, ForestSettings)
            forest = cls.of(load_source(path, of_species), str(path), of_forest)
            forest.files = [path]
        for tree_source in forest.sources:
            for warning in tree_source.warnings:
                warnings.warn(warning, stacklevel=2)
        return forest

    @classmethod
    def of(cls, tree_source: TreeSource, file: str, overrides: Iterable[str] = ()) -> "Forest":
        """A glade in a wood of one kind, spaced to suit its size."""
        low, high = bounds(tree_source.plants([0])[0].meshes(0, DEFAULT_SEASON))
        width = float(np.clip(max((high - low)[:2].mean(), high[2] / 2.5), 0.2, 90))
        grass = min(float(high[2]) / 4, 1) if high[2] > 1.5 else 0
        text = (
            f"species: oak\ntrees: 60\nspacing: {0.55 * width:.3f}\narea: {0.9 * width**2:.3f}\n"
            f"clearing: {max(1.1 * width, 0.9 * min(high[2], 200)):.3f}\n"
            f"cover: {{grass: {grass:.2f}, ferns: {grass / 3:.2f}}}"
        )
        overrides = list(overrides)
        if any(override.lower().startswith("radius") for override in overrides):
            text = text.replace("clearing", "# clearing")
        return cls(parse_document(text, file).with_overrides(overrides), [tree_source])

    def reseeded(self, seed: int) -> "Forest":
        return Forest(self.document.with_overrides([f"seed={seed}"]), self.sources, self.files)

    def attach(self, parent: p3d.NodePath, camera: p3d.NodePath, *, wait: bool = True) -> p3d.NodePath:
        """Put ground, sky and trees under `parent`, with detail that follows `camera`. Returns their node.

        With `wait=False` it returns at once, and the trees appear, nearest first, as `progress` rises to 1.
        """
        live = self.show(parent, camera)
        if wait:
            try:
                live.settle()
            except BaseException:
                self.detach()
                raise
        clock = p3d.ClockObject.get_global_clock()

        def update(task: p3d.PythonTask) -> int:
            live.update(clock.get_frame_time())
            return p3d.AsyncTask.DS_cont

        self._task = p3d.PythonTask(update, "lindenwood-forest")
        self._task.set_sort(_TASK_SORT)
        p3d.AsyncTaskManager.get_global_ptr().add(self._task)
        return live.environment.root

    def show(self, parent: p3d.NodePath, camera: p3d.NodePath) -> LiveForest:
        """As `attach`, but with no task: the caller updates it."""
        self.detach()
        self.live = LiveForest(self, parent, camera)
        return self.live

    def detach(self) -> None:
        """Remove every node, buffer and task that `attach` added."""
        if self._task is not None:
            self._task.remove()
        if self.live:
            self.live.remove()
        self.live = self._task = None

    @property
    def progress(self) -> float:
        """From 0 to 1: how far the attached forest has loaded."""
        return self.live.progress if self.live else 0.0

    def height_at(self, x: float, y: float) -> float:
        """The ground's height, in the space of the node that the forest is attached to."""
        return float(self.land.height(x, y))

    def trees(self) -> list[dict[str, Any]]:
        """The `species`, `seed`, `position` and `parameters` of every tree."""
        grown = [
            {"species": tree_source.name, "seed": seed, "parameters": parameters}
            for index, tree_source in enumerate(self.sources)
            if (seeds := [seed for species, seed in self.planting.variants if species == index])
            for seed, parameters in zip(seeds, tree_source.parameters(seeds), strict=True)
        ]
        placed = zip(self.planting.variant.tolist(), self.feet.tolist(), strict=True)
        return [grown[variant] | {"position": position} for variant, position in placed]

    def first_view(self) -> tuple[Floats, Floats]:
        """Where the camera starts, and the point that it looks at."""
        settings, view = self.settings, self.settings.camera
        species = np.array([index for index, _ in self.planting.variants], np.intp)[self.planting.variant]
        spot, heading = good_view(
            self.planting, species, np.array(settings.center), settings.clearing, settings.time
        )
        eye = self.above_ground(view.position or (spot[0], spot[1], EYE_HEIGHT))
        if view.look_at:
            return eye, self.above_ground(view.look_at)
        if view.position and np.hypot(*(eye[:2] - settings.center)) > 1:
            return eye, self.above_ground((*settings.center, min(view.position[2], 5)))
        return eye, eye + 20 * np.array([*heading, 0.15])

    def above_ground(self, point: tuple[float, float, float]) -> Floats:
        return np.array([point[0], point[1], point[2] + self.height_at(point[0], point[1])])
