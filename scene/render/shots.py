"""Pictures and animations of a tree or a forest, drawn without a window."""

import io
import statistics
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import panda3d.core as p3d
from PIL import Image

from lsystem.arrays import Floats
from lsystem.meshing.levels import Levels
from lsystem.meshing.mesh import Mesh
from lsystem.reading import Document
from lsystem.settings.forest import SceneSettings

from ..forest.forest import Forest
from ..forest.live import LiveForest
from ..panda.display import FAR, Offscreen, load_in_view, load_of_other_passes, set_lens
from ..plants.plant import GrownPlant, Plant, look_of
from ..plants.sources import TreeSource
from ..world.quality import choose_quality
from .drawings import Pose, inked, pose_of, view_axes
from .stage import Stage

FRAME_SECONDS = 0.08
_STAGE_PITCH = 0.06


@dataclass
class Shot:
    """A scene, and a camera that looks at it."""

    screen: Offscreen
    scene: Stage | LiveForest
    eye: Floats
    target: Floats

    def aim(self, turn: float = 0, now: float = 0) -> None:
        """`turn` carries the camera around the target, in radians."""
        offset = complex(*(self.eye - self.target)[:2]) * np.exp(1j * turn)
        self.screen.camera.set_pos(self.target[0] + offset.real, self.target[1] + offset.imag, self.eye[2])
        self.screen.camera.look_at(p3d.Point3(*self.target))
        self.scene.settle(now)

    def picture(self) -> Image.Image:
        self.aim()
        return self.screen.picture()

    def measure(self, frames: int) -> dict[str, Any]:
        """After a picture, so that shaders and textures are ready."""
        times = []
        for _ in range(frames):
            start = time.perf_counter()
            self.scene.update(0)
            self.screen.draw()
            times.append(time.perf_counter() - start)
        load = load_in_view(self.screen.root, self.screen.camera)
        passes = load_of_other_passes(self.screen.output)
        return {
            "frame_ms": round(statistics.median(times) * 1000, 3),
            **asdict(load),
            "other_passes": {name: asdict(each) for name, each in passes.items()},
            "all_draw_calls": load.draw_calls + sum(each.draw_calls for each in passes.values()),
        }

    def animation(self, kind: str, frames: int) -> Iterator[Image.Image]:
        settings = self.scene.environment.settings
        if kind == "wind" and isinstance(self.scene, Stage):  # the stage keeps a drawing out of the wind
            self.scene.environment.apply(settings.model_copy(update={"wind": self.scene.settings.wind}))
        for frame in range(frames):
            if kind == "growth":
                growth = min(1.15 * (frame + 1) / frames, 1)
                self.scene.environment.apply(settings.model_copy(update={"growth": growth}))
            turn = 2 * np.pi * frame / frames if kind == "turntable" else 0
            self.aim(turn, frame * FRAME_SECONDS if kind == "wind" else 0)
            yield self.screen.picture()


def gif(frames: list[Image.Image]) -> bytes:
    """With one palette for all frames, or still parts would shimmer."""
    palette = frames[-1].quantize(255)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    encoded = io.BytesIO()
    first.save(encoded, "GIF", save_all=True, append_images=rest, duration=FRAME_SECONDS * 1000, loop=0)
    return encoded.getvalue()


@contextmanager
def tree_shot(
    tree_source: TreeSource,
    seed: int,
    scene: Document,
    size: tuple[int, int],
    level: int = 0,
    turning: bool = False,
) -> Iterator[Shot]:
    """With `turning`, the camera stands far enough back to go all around."""
    settings = scene.validate(SceneSettings)
    meshes, pose = _posed(tree_source, tree_source.plants([seed])[0], level, settings.season, size)
    with Offscreen(size, choose_quality(settings.quality, None).multisamples) as screen:
        stage, view = Stage(screen.root, screen.camera, scene), settings.camera
        try:
            stage.show(meshes, pose)
            target, distance = stage.framing(view.fov, screen.aspect)
            if turning:
                distance = max(stage.framing(view.fov, screen.aspect, turn)[1] for turn in range(0, 180, 10))
            eye = target + view_axes(pose.heading, pose.pitch)[2] * distance
            if not pose.backdrop:  # a tree looks tall from below its middle
                eye[2] = max(target[2] * 0.55, stage.tree.get_z() + distance * _STAGE_PITCH)
            eye = np.multiply(view.position, stage.scale) if view.position else eye
            target = np.multiply(view.look_at, stage.scale) if view.look_at else target
            away = float(np.linalg.norm(target - eye)) + 1e-3
            set_lens(screen.camera, view.fov, screen.aspect, away / 100, max(FAR, away + 3 * distance))
            yield Shot(screen, stage, eye, target)
        finally:
            stage.remove()


def _posed(
    source: TreeSource, plant: Plant, level: int, season: float, size: tuple[int, int]
) -> tuple[list[Mesh], Pose]:
    if not isinstance(plant, GrownPlant):  # a bake has no skeleton
        return plant.meshes(level, season), Pose(backdrop=source.backdrop)
    tree, pose = plant.tree, pose_of(plant.tree)
    if not pose.is_drawing:
        return plant.meshes(level, season), pose
    skeleton, look = inked(tree, look_of(tree.species), pose, size)
    return Levels(skeleton, look, season, tree.check_triangles).meshes(level), pose


@contextmanager
def forest_shot(forest: Forest, size: tuple[int, int]) -> Iterator[Shot]:
    with Offscreen(size, choose_quality(forest.settings.quality, None).multisamples) as screen:
        set_lens(screen.camera, forest.settings.camera.fov, screen.aspect)
        live = forest.show(screen.root, screen.camera)
        try:
            yield Shot(screen, live, *forest.first_view())
        finally:
            forest.detach()
