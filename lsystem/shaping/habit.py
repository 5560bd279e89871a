"""Runs the stages that shape a skeleton, in their order: height, age, crowding, neighbors, shears."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from .. import chance
from ..arrays import Floats, Mask
from ..errors import InputError, Origin, Place
from ..library import MODELS, find_setting
from ..settings.habit import HabitSettings, Shape
from ..skeleton import Skeleton
from .age import younger
from .branching import draws
from .crowding import among, crowded
from .plant import Plant, plant_of, skeleton_of
from .pruning import Room, pruned
from .site import Site
from .volumes import Volume, volume_of

ModelReader = Callable[[Path, Place], Floats]
"""Gives a model file's (triangles, 3 corners, 3), in meters with Z up."""


class Habit:
    """A species' keys of habit, with its volumes loaded."""

    def __init__(self, settings: HabitSettings, origin: Origin, read_model: ModelReader) -> None:
        self._settings, self._origin, self._read_model = settings, origin, read_model
        self.prune = self._volume(settings.prune, "prune") if settings.prune else None
        self.avoid = [self._volume(shape, "avoid", index) for index, shape in enumerate(settings.avoid)]

    def inside(self, points: Floats) -> Mask:
        """Which of (n, 3) points are within `prune` and outside all of `avoid`."""
        return Room(self.prune, self.avoid).contains(points)

    def height(self, seed: int) -> float | None:
        """The `height` that this seed draws."""
        span = self._settings.height
        return span and float(chance.between(span, draws(seed, "height", 1, 1))[0, 0])

    def shaped(
        self,
        skeleton: Skeleton,
        seed: int,
        site: Site,
        *,
        is_dressed: bool,
        senses_light: bool,
        asks_inside: bool,
    ) -> Skeleton:
        """The same object if nothing applies. What the rules have answered themselves is not done again."""
        age = 1 if site.age is None else site.age
        crowding = 0 if senses_light else site.crowding
        height = None if is_dressed else self.height(seed)  # dressing has seen to it
        if not (height or age < 1 or crowding or site.neighbors or self.prune or self.avoid):
            return skeleton
        plant = plant_of(skeleton)
        if plant.height < 1e-9:
            return skeleton
        if height:
            plant = plant.scaled(height / plant.height)
        if age < 1:
            plant = younger(plant, age, seed)
        if crowding and plant.load[0] > 0:
            plant = crowded(plant, crowding, site.open_toward, seed)
        if site.neighbors:
            plant = among(plant, site.neighbors, site.crowding or 0)
        if self.prune or self.avoid:
            plant = self._cut(plant, seed, is_young=age < 1, regrows=not asks_inside)
        return skeleton_of(plant)

    def _cut(self, plant: Plant, seed: int, is_young: bool, regrows: bool) -> Plant:
        if left := pruned(plant, self.prune, self.avoid, seed, regrows):
            return left
        clear_of_walls = pruned(plant, None, self.avoid, seed, regrows)
        if clear_of_walls and is_young:  # it has yet to grow into its shape
            return clear_of_walls
        points = np.concatenate([plant.wood.end, plant.leaves.position])
        spans = zip("xyz", points.min(axis=0), points.max(axis=0), strict=True)
        extent = ", ".join(f"{axis} {low:.1f} to {high:.1f}" for axis, low, high in spans)
        key, advice = ("prune", "into it") if clear_of_walls else ("avoid", "off its foot")
        fault = f"{key} leaves nothing of the plant, which spans {extent}"
        raise InputError(self._origin.place(key), f"{fault}; move the center {advice}, or change the size")

    def _volume(self, shape: Shape, *keys: str | int) -> Volume:
        return volume_of(shape, self._origin.place(*keys), partial(self._triangles, (*keys, "shape")))

    def _triangles(self, keys: tuple[str | int, ...], name: str) -> Floats:
        place = self._origin.place(*keys)
        if not Path(name).suffix and name not in MODELS.bundled():
            advice = "use ball, cone, cylinder, box, or the file of a closed model"
            raise InputError(place, f"there is no shape {name!r}; {advice}")
        return self._read_model(find_setting(name, MODELS, self._origin, *keys), place)
