"""One tree alone on a lawn, or against its backdrop."""

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats
from lsystem.meshing.mesh import Mesh, bounds
from lsystem.planting.land import Land
from lsystem.reading import Document, parse_document
from lsystem.settings.forest import SceneSettings
from lsystem.settings.look import Backdrop

from ..world.environment import Environment

_LAWN = ("terrain.height=0", "haze=0.2", "cover.ferns=0", "cover.flowers=0.25")
_KNEE_HIGH = 3.0
"""Plants lower than this would be lost in the grass, so it is mown."""
_FILL = 0.88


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
        self.low: Floats = np.zeros(3)
        self.high: Floats = np.ones(3)
        self._crown = np.zeros(2)

    def show(self, meshes: list[Mesh], backdrop: Backdrop | None = None) -> None:
        """Replace the tree. A change of season needs new meshes too."""
        environment = self.environment
        self.tree.remove_node()
        self.tree = environment.plant_node(meshes)
        self.tree.reparent_to(environment.plants)
        self.tree.set_z(float(environment.land.height(0, 0)))
        self.low, self.high = np.add(bounds(meshes), (0, 0, self.tree.get_z()))
        size = self.high - self.low
        environment.set_backdrop(backdrop)
        environment.shadow_focus = (self.low + self.high) / 2, 1.5 * float(np.linalg.norm(size)) + 0.01
        crown = np.array([size[:2].mean() * 0.3, size[2]])
        if not np.allclose(crown, self._crown, rtol=0.25):  # the grass is not sown again for every edit
            self._crown = crown
            environment.set_crowns(np.zeros((1, 2)), crown[:1], crown[1:])
        self.apply(self.settings)

    def apply(self, settings: SceneSettings) -> None:
        self.settings = settings
        if self.high[2] - self.tree.get_z() < _KNEE_HIGH:
            mown = settings.cover.model_copy(update={"grass": 0, "flowers": 0})
            settings = settings.model_copy(update={"cover": mown})
        self.environment.apply(settings)

    def framing(self, fov: float, aspect: float) -> tuple[Floats, float]:
        """The point to look at from the side, and from how far the whole tree fits a vertical `fov`."""
        half = (self.high - self.low) / 2
        slope = np.tan(np.radians(fov / 2)) * _FILL
        distance = max(half[2] / slope, half[:2].max() / (slope * aspect)) + half[:2].min() * 0.45
        return (self.low + self.high) / 2, max(float(distance), 1e-3)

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
