"""The forest in a window, to walk and fly through."""

import random
import sys
from collections.abc import Callable
from dataclasses import dataclass

import panda3d.core as p3d
from direct.showbase.DirectObject import DirectObject
from direct.showbase.ShowBase import ShowBase
from PIL import Image

from lsystem import InputError
from lsystem.files import safe_name, unused_path, write_png
from lsystem.settings.values import DEFAULT_SEASON, SEASONS

from ..export.options import Options
from ..export.tree import write_tree
from ..forest.forest import Forest
from ..forest.live import LiveForest
from ..panda.display import set_lens
from ..panda.textures import texture_pixels
from ..plants.plant import GrownPlant
from .body import Body
from .controls import Controls
from .hud import Hud
from .watch import Watch

_MOVING = [
    ("W A S D", "move"),
    ("Q  E", "down, up"),
    ("Shift", "hurry"),
    ("Space", "jump"),
    ("drag", "look around"),
    ("wheel", "flying speed"),
]
# The keys, what help calls them, what they do, and the method that does it.
_ACTIONS = [
    (("f", "tab"), "F", "walk or fly", "_switch_gait"),
    (("n",), "N", "new forest", "_new_forest"),
    (("g",), "G", "grow the forest again", "_replay_forest"),
    (("t",), "T", "grow the tree in view again", "_replay_tree"),
    (("y",), "Y", "next season of the year", "_next_season"),
    (("l",), "L", "an hour later", "_later"),
    (("v",), "V", "more wind, or calm", "_next_wind"),
    (("b",), "B", "bake the tree in view", "_bake"),
    (("p", "f12"), "P", "screenshot", "_screenshot"),
    (("h", "f1"), "H", "this help", "_toggle_help"),
    (("escape",), "Esc", "leave", "_leave"),
]
_YEAR = sorted([DEFAULT_SEASON, *SEASONS.values()])
_WINDS = (0.0, 0.35, 0.7, 1.2)
_GROWTH_SECONDS = 7.0
_LONGEST_STEP = 0.25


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
        self.body = Body(
            lambda x, y: self.forest.height_at(x, y), lambda place: self._live.trunks_near(place)
        )
        self._controls = Controls(base, self.body)
        self.hud = Hud(base, _MOVING + [(label, does) for _, label, does, _ in _ACTIONS])
        self._replay: _Replay | None = None
        self._show(forest, move_camera=True)
        for keys, _, _, method in _ACTIONS:
            for key in keys:
                self.accept(key, self._guarded, [getattr(self, method)])
        self.add_task(self._frame, "lindenwood-viewer", sort=10)

    def close(self) -> None:
        self.ignore_all()
        self.remove_all_tasks()
        self._controls.ignore_all()
        self.hud.remove()
        self.forest.detach()

    @property
    def _live(self) -> LiveForest:
        assert self.forest.live is not None
        return self.forest.live

    def _show(self, forest: Forest, move_camera: bool) -> None:
        self.forest.detach()
        self.forest, self._replay = forest, None
        self._watch = Watch(forest.files)
        forest.attach(self._base.render, self._base.camera, wait=False)
        if move_camera:
            self.body.eye, target = forest.first_view()
            self.body.look_at(target)

    def _frame(self, task: p3d.PythonTask) -> int:
        seconds = min(p3d.ClockObject.get_global_clock().get_dt(), _LONGEST_STEP)
        if self._load and self._watch.changed():
            self._guarded(self._reload)
        body, settings = self.body, self._live.environment.settings
        self._controls.drive(seconds)
        self._base.camera.set_pos_hpr(tuple(body.eye), (body.heading, body.pitch, 0))
        set_lens(self._base.cam, settings.camera.fov, self._base.get_aspect_ratio())
        self._advance_replay(seconds)
        gait = "walking" if body.walking else f"flying {body.fly_speed:.3g} m/s"
        name, seed, quality = self.forest.name, self.forest.settings.seed, self._live.environment.quality.name
        status = f"{name}, seed {seed}   {gait}   {quality} quality   H: help"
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
        self._show(self.forest.reseeded(random.randrange(100_000)), move_camera=True)
        self._report(f"new forest: --seed {self.forest.settings.seed}")

    def _replay_forest(self) -> None:
        self._advance_replay(_GROWTH_SECONDS)
        self._replay = _Replay(None)

    def _replay_tree(self) -> None:
        if (tree := self._live.tree_in_view()) is not None:
            self._advance_replay(_GROWTH_SECONDS)
            self._replay = _Replay(tree)

    def _advance_replay(self, seconds: float) -> None:
        if (replay := self._replay) is None or self._live.grove is None:
            return
        replay.growth = min(replay.growth + seconds / _GROWTH_SECONDS, 1)
        if replay.tree is None:
            self._change(growth=replay.growth)
        else:
            self._live.grove.set_growth(replay.tree, replay.growth)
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
        index = self._live.tree_in_view()
        plant = None if index is None else self._live.plants[self.forest.planting.variant[index]]
        if not isinstance(plant, GrownPlant):
            self.hud.say("there is no tree to bake" if plant is None else "this tree is a bake already")
            return
        path = unused_path(f"{safe_name(plant.tree.species.name)}-{plant.tree.seed}", ".bam")
        write_tree(plant.tree, path, Options(self._live.environment.settings.season))
        self._report(f"baked {path}")

    def _screenshot(self) -> None:
        overlay = self._base.render2d
        overlay.hide()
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
