"""One tree alone on a lawn, or against its backdrop."""

from itertools import product

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats
from lsystem.meshing.mesh import Mesh, bounds
from lsystem.planting.land import Land
from lsystem.reading import Document, parse_document
from lsystem.settings.forest import SceneSettings, Wind

from ..world.environment import Environment
from .drawings import Pose, view_axes

_LAWN = ("terrain.height=0", "haze=0.2", "cover.ferns=0", "cover.flowers=0.25")
_KNEE_HIGH = 3.0
"""Plants lower than this would be lost in the grass, so it is mown."""
_FILL = 0.88
_BACKDROP_SIZES = (0.2, 20.0)
"""Against a backdrop, a plant is scaled to within these meters: haze would swallow a larger one."""


def stage_document(overrides: list[str]) -> Document:
    """Scene settings for a stage, changed by `--set` values."""
    return parse_document("time: 15", "the stage.yaml").with_overrides([*_LAWN, *overrides])


class Stage:
    def __init__(self, parent: p3d.NodePath, camera: p3d.NodePath, document: Document) -> None:
        self.settings = document.validate(SceneSettings)
        self.environment = Environment(
            parent, camera, self.settings, Land(self.settings.terrain, document, 0, (0, 0))
        )
        self.tree = p3d.NodePath("no tree")
        self.pose = Pose()
        self.scale = 1.0
        """Of the tree on show, about its foot. `low` and `high`, the corners of its box, have it."""
        self.low: Floats = np.zeros(3)
        self.high: Floats = np.ones(3)
        self._corners = np.zeros((8, 3))
        """Of a drawing's box, turned as its camera is."""
        self._crown = np.zeros(2)

    def show(self, meshes: list[Mesh], pose: Pose | None = None) -> None:
        """Replace the tree. A change of season needs new meshes too."""
        environment, self.pose = self.environment, pose or Pose()
        self.tree.remove_node()
        self.tree = environment.plant_node(meshes)
        self.tree.reparent_to(environment.plants)
        self.tree.set_z(float(environment.land.height(0, 0)))
        box = np.array(bounds(meshes))
        extent = float(np.ptp(box, axis=0).max()) or 1.0
        self.scale = float(np.clip(extent, *_BACKDROP_SIZES)) / extent if self.pose.backdrop else 1.0
        self.tree.set_scale(self.scale)
        self.low, self.high = box * self.scale + (0, 0, self.tree.get_z())
        if self.pose.is_drawing:
            axes = view_axes(self.pose.heading, self.pose.pitch)
            turned = np.concatenate(
                [axes @ mesh.positions.T for mesh in meshes] or [np.zeros((3, 1))], axis=1
            )
            corners = np.array(list(product(*zip(turned.min(axis=1), turned.max(axis=1), strict=True))))
            self._corners = corners @ axes * self.scale + (0, 0, self.tree.get_z())
        size = self.high - self.low
        environment.set_backdrop(self.pose.backdrop)
        environment.shadow_focus = (self.low + self.high) / 2, 1.5 * float(np.linalg.norm(size)) + 0.01
        crown = np.array([size[:2].mean() * 0.3, size[2]])
        if not np.allclose(crown, self._crown, rtol=0.25):  # the grass is not sown again for every edit
            self._crown = crown
            environment.set_crowns(np.zeros((1, 2)), crown[:1], crown[1:])
        self.apply(self.settings)

    @property
    def height(self) -> float:
        """In the tree's own meters: above the ground, or of all that shows against a backdrop."""
        return float(self.high[2] - (self.low[2] if self.pose.backdrop else self.tree.get_z())) / self.scale

    def apply(self, settings: SceneSettings) -> None:
        self.settings = settings
        if self.height < _KNEE_HIGH:
            mown = settings.cover.model_copy(update={"grass": 0, "flowers": 0})
            settings = settings.model_copy(update={"cover": mown})
        if self.pose.is_drawing and settings.wind == Wind():
            settings = settings.model_copy(update={"wind": Wind(strength=0)})  # it would bend straight lines
        self.environment.apply(settings)

    def framing(self, fov: float, aspect: float, turn: float = 0) -> tuple[Floats, float]:
        """The point to look at, and from how far the whole tree fits a vertical `fov`.

        The camera is where the pose has it, or `turn` degrees around from there.
        """
        slope = np.tan(np.radians(fov / 2)) * _FILL
        if self.pose.is_drawing:  # it may fill its box to the corners
            target = self._corners.mean(axis=0)
            right, up, near = (
                view_axes(self.pose.heading + turn, self.pose.pitch) @ (self._corners - target).T
            )
            distance = (np.maximum(np.abs(right) / aspect, np.abs(up)) / slope + near).max()
        else:
            target, half = (self.low + self.high) / 2, (self.high - self.low) / 2
            distance = max(half[2] / slope, half[:2].max() / (slope * aspect)) + half[:2].min() * 0.45
        return target, max(float(distance), 1e-3)

    def update(self, time: float) -> None:
        """Once a frame."""
        self.environment.follow(time)
        self.environment.build_some()

    def settle(self, time: float = 0) -> None:
        """Finish all that `update` would spread over frames."""
        self.environment.follow(time)
        while self.environment.build_some():
            pass

    def remove(self) -> None:
        self.environment.remove()
