"""The forest in a window, to walk and fly through."""

import random
import sys
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import panda3d.core as p3d
from direct.showbase.DirectObject import DirectObject
from direct.showbase.ShowBase import ShowBase
from PIL import Image

from lsystem import InputError
from lsystem.files import safe_name, unused_path, write_png
from lsystem.settings.values import DEFAULT_SEASON, SEASONS

from ..export.options import Options
from ..export.tree import write_plant
from ..forest.forest import Forest
from ..forest.live import LiveForest
from ..panda.display import set_lens
from ..panda.textures import texture_pixels
from ..plants.plant import GrownPlant
from ..world.uniforms import ORIGIN_STEP
from .body import Body
from .controls import Controls
from .hud import Hud
from .resolution import resolution_of
from .watch import Watch

_MOVING = [
    ("w a s d", "move"),
    ("q e", "down, up"),
    ("Shift", "hurry"),
    ("Space", "jump"),
    ("drag", "look around"),
    ("wheel", "flying speed"),
]
# The keys by their place on a US keyboard, as the moving keys are; what they do; and the method that does it.
_ACTIONS = [
    (("f", "tab"), "walk or fly", "_switch_gait"),
    (("n",), "new forest", "_new_forest"),
    (("g",), "grow the forest again", "_replay_forest"),
    (("t",), "grow the tree in view again", "_replay_tree"),
    (("y",), "next season of the year", "_next_season"),
    (("l",), "an hour later", "_later"),
    (("v",), "more wind, or calm", "_next_wind"),
    (("b",), "bake the tree in view", "_bake"),
    (("p", "f12"), "screenshot", "_screenshot"),
    (("h", "f1"), "this help", "_toggle_help"),
    (("escape",), "leave", "_leave"),
]
_YEAR = sorted([DEFAULT_SEASON, *SEASONS.values()])
_WINDS = (0.0, 0.35, 0.7, 1.2)
_GROWTH_SECONDS = 7.0
_LONGEST_STEP = 0.25
_SOLID_REACH = 9.0
"""Meters. A log is solid this far from its foot."""
_DEEPEST_WADE = 1.3


@dataclass
class _Replay:
    tree: int | None
    """None for the whole forest."""
    growth: float = 0.0


class Viewer(DirectObject):
    """Takes over the window's camera and keys until `close`.

    `load` makes the forest again whenever one of its files is saved. `on_leave` is called for Esc.
    """

    def __init__(
        self, base: ShowBase, forest: Forest, load: Callable[[], Forest] | None, on_leave: Callable[[], None]
    ) -> None:
        self._base, self._load, self._on_leave = base, load, on_leave
        self.forest = forest
        self.body = Body(self._floor_at, lambda place: self._live.capsules.around(place[:2], _SOLID_REACH))
        # The camera counts from a point near it, as floats of 32 bits are too coarse far from home.
        self._world = base.render.attach_new_node("world")
        self._controls = Controls(base, self.body)
        rows = _MOVING + [(keys[0], does) for keys, does, _ in _ACTIONS]
        self.hud = Hud(base, [(self._controls.label(keys), does) for keys, does in rows])
        self._help_key = self._controls.label("h")
        self._replay: _Replay | None = None
        self._show(forest, move_camera=True)
        for keys, _, method in _ACTIONS:
            for key in keys:
                self.accept(f"raw-{key}", self._guarded, [getattr(self, method)])
        self.add_task(self._frame, "lindenwood-viewer", sort=10)

    def close(self) -> None:
        self.ignore_all()
        self.remove_all_tasks()
        self._controls.ignore_all()
        self.hud.remove()
        self.forest.detach()
        self._world.remove_node()

    @property
    def _live(self) -> LiveForest:
        assert self.forest.live is not None
        return self.forest.live

    def _show(self, forest: Forest, move_camera: bool) -> None:
        self.forest.detach()
        self.forest, self._replay = forest, None
        self._watch = Watch(forest.files)
        if move_camera:
            self.body.eye, target = forest.first_view()
            self.body.look_at(target)
        self._place_camera()
        forest.attach(self._world, self._base.camera, wait=False)

    def _floor_at(self, x: float, y: float) -> float:
        """In deep water one swims."""
        height, water = self.forest.height_at(x, y), self.forest.plan.land.water
        return height if water is None else float(np.fmax(height, water - _DEEPEST_WADE))

    def _place_camera(self) -> None:
        body = self.body
        origin = np.append((body.eye[:2] / ORIGIN_STEP).round() * ORIGIN_STEP, 0)
        self._world.set_pos(*-origin)
        self._base.camera.set_pos_hpr(tuple(body.eye - origin), (body.heading, body.pitch, 0))

    def _frame(self, task: p3d.PythonTask) -> int:
        seconds = min(p3d.ClockObject.get_global_clock().get_dt(), _LONGEST_STEP)
        if self._load and self._watch.changed():
            self._guarded(self._reload)
        body, settings = self.body, self._live.environment.settings
        self._controls.drive(seconds)
        self._place_camera()
        set_lens(self._base.cam, settings.camera.fov, self._base.get_aspect_ratio())
        self._live.set_resolution(resolution_of(self._base).scale)
        self._advance_replay(seconds)
        gait = "walking" if body.walking else f"flying {body.fly_speed:.3g} m/s"
        name, seed, quality = self.forest.name, self.forest.settings.seed, self._live.environment.quality.name
        status = f"{name}, seed {seed}   {gait}   {quality} quality   {self._help_key}: help"
        self.hud.update(seconds, status, self.forest.progress)
        return p3d.AsyncTask.DS_cont

    def _guarded(self, action: Callable[[], None]) -> None:
        """A full disk or a mistake in a file must not close the window."""
        try:
            action()
        except InputError as error:
            print(error, file=sys.stderr)
            self.hud.say(str(error))

    def _report(self, message: str) -> None:
        print(message, flush=True)
        self.hud.say(message)

    def _change(self, **settings: object) -> None:
        self._live.apply(self._live.environment.settings.model_copy(update=settings))

    def _reload(self) -> None:
        assert self._load is not None
        forest = self._load()
        for tree_source in forest.sources:
            tree_source.plants([0])  # a mistake that shows only in growth must leave the old forest standing
        self._show(forest, move_camera=False)
        self._report("reloaded")

    def _switch_gait(self) -> None:
        self.body.switch_gait()

    def _new_forest(self) -> None:
        self._show(self.forest.with_overrides([f"seed={random.randrange(100_000)}"]), move_camera=True)
        self._report(f"new forest: --seed {self.forest.settings.seed}")

    def _replay_forest(self) -> None:
        self._advance_replay(_GROWTH_SECONDS)
        self._replay = _Replay(None)

    def _replay_tree(self) -> None:
        if (tree := self._live.tree_in_view()) is not None:
            self._advance_replay(_GROWTH_SECONDS)
            self._replay = _Replay(tree)

    def _advance_replay(self, seconds: float) -> None:
        if (replay := self._replay) is None:
            return
        replay.growth = min(replay.growth + seconds / _GROWTH_SECONDS, 1)
        if replay.tree is None:
            self._change(growth=replay.growth)
        else:
            self._live.set_growth(replay.tree, replay.growth)
        if replay.growth == 1:
            self._replay = None

    def _next_season(self) -> None:
        season = next((each for each in _YEAR if each > self._live.environment.settings.season), _YEAR[0])
        self._change(season=season)
        self.hud.say(next((name for name, value in SEASONS.items() if value == season), "late spring"))

    def _later(self) -> None:
        hour = (self._live.environment.settings.time + 1) % 24
        self._change(time=hour)
        self.hud.say(f"{int(hour)}:{int(hour % 1 * 60):02}")

    def _next_wind(self) -> None:
        wind = self._live.environment.settings.wind
        strength = next((each for each in _WINDS if each > wind.strength), _WINDS[0])
        self._change(wind=wind.model_copy(update={"strength": strength}))
        self.hud.say(f"wind {strength:g}")

    def _bake(self) -> None:
        tree, planting = self._live.tree_in_view(), self.forest.plan.planting
        plant = None if tree is None else self._live.cache.plant(planting.own(planting.find(tree), 0)[0])
        if not isinstance(plant, GrownPlant):
            self.hud.say("there is no tree to bake" if plant is None else "this tree is a bake already")
            return
        path = unused_path(f"{safe_name(plant.tree.species.name)}-{plant.tree.seed}", ".bam")
        write_plant(plant, path, Options(season=self._live.environment.settings.season))
        self._report(f"baked {path}")

    def _screenshot(self) -> None:
        overlay = self._base.render2d
        overlay.hide()
        self._live.set_resolution(1)
        self._live.settle(p3d.ClockObject.get_global_clock().get_frame_time())
        with resolution_of(self._base).full():
            self._base.graphicsEngine.render_frame()
            self._base.graphicsEngine.render_frame()  # the first may still be in the back buffer
            pixels = texture_pixels(self._base.win.get_screenshot())
        overlay.show()
        if pixels is not None:
            path = unused_path("lindenwood", ".png")
            write_png(path, Image.fromarray(pixels[::-1, :, :3]))
            self._report(f"wrote {path}")

    def _toggle_help(self) -> None:
        self.hud.toggle_help()

    def _leave(self) -> None:
        self._on_leave()
