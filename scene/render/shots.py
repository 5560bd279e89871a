"""Bitmaps and animations of a tree or a forest, drawn without a window."""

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
from lsystem.reading import Document
from lsystem.settings.forest import SceneSettings

from ..forest.forest import Forest
from ..forest.live import LiveForest
from ..panda.display import FAR, Offscreen, load_in_view, set_lens
from ..plants.sources import TreeSource
from ..world.quality import choose_quality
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
        return {"frame_ms": round(statistics.median(times) * 1000, 3), **asdict(load)}

    def animation(self, kind: str, frames: int) -> Iterator[Image.Image]:
        settings = self.scene.environment.settings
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
    tree_source: TreeSource, seed: int, scene: Document, size: tuple[int, int], level: int = 0
) -> Iterator[Shot]:
    settings = scene.validate(SceneSettings)
    meshes = tree_source.plants([seed])[0].meshes(level, settings.season)
    with Offscreen(size, choose_quality(settings.quality, None).multisamples) as screen:
        stage, view = Stage(screen.root, screen.camera, scene), settings.camera
        try:
            stage.show(meshes, tree_source.backdrop)
            target, distance = stage.framing(view.fov, screen.aspect)
            rise = (
                max(target[2] * 0.55, stage.tree.get_z() + distance * _STAGE_PITCH)
                if not tree_source.backdrop
                else target[2]
            )
            eye = np.array(view.position or (target[0], target[1] - distance, rise))
            target = np.array(view.look_at or target)
            away = float(np.linalg.norm(target - eye)) + 1e-3
            set_lens(screen.camera, view.fov, screen.aspect, away / 100, max(FAR, away + 3 * distance))
            yield Shot(screen, stage, eye, target)
        finally:
            stage.remove()


@contextmanager
def forest_shot(forest: Forest, size: tuple[int, int]) -> Iterator[Shot]:
    with Offscreen(size, choose_quality(forest.settings.quality, None).multisamples) as screen:
        set_lens(screen.camera, forest.settings.camera.fov, screen.aspect)
        live = forest.show(screen.root, screen.camera)
        try:
            yield Shot(screen, live, *forest.first_view())
        finally:
            forest.detach()
