"""A game at 60 fps that draws nothing and has no main guard. Prints how long each of its steps took.

A step holds some Python of the game's own, and counts from when it was due: waiting is part of it.
"""

import json
import sys
import time
from collections.abc import Callable

import _screen as screen
import panda3d.core as p3d

from lsystem.scene import Forest

FRAME, SPEED, FLIGHT_SECONDS = 1 / 60, 20, 10
steps: dict[str, list[float]] = {}


def play(phase: str, each_frame: Callable[[int], object], is_done: Callable[[int], bool]) -> None:
    times, due = steps.setdefault(phase, []), time.perf_counter()
    while len(times) < 2 or not is_done(len(times)):
        time.sleep(max(due - time.perf_counter(), 0))
        p3d.ClockObject.get_global_clock().tick()
        each_frame(len(times))
        sum(number * number for number in range(20_000))
        p3d.AsyncTaskManager.get_global_ptr().poll()
        p3d.RenderState.garbage_collect()
        p3d.TransformState.garbage_collect()
        times.append(time.perf_counter() - due)
        due = max(due + FRAME, time.perf_counter())


def fly(frame: int) -> None:
    y = SPEED * frame * FRAME
    screen.camera.set_pos(0, y, forest.height_at(0, y) + 2)


def turn_season(frame: int) -> None:
    if frame == 0 and hasattr(forest, "set"):
        forest.set(season="autumn")
    elif frame == 0:
        forest.live.apply(forest.settings.model_copy(update={"season": 0.75}))


def fell(frame: int) -> None:
    if frame % 10 == 0:
        forest.remove_tree(forest.trees_near(0, 0, 60)[0]["id"])


start = time.perf_counter()
forest = Forest.load(sys.argv[1], overrides=sys.argv[2:])
planned = time.perf_counter() - start
fly(0)
play(
    "loading",
    lambda frame: frame or forest.attach(screen.root, screen.camera, wait=False),
    lambda _: forest.progress == 1,
)
loaded = time.perf_counter() - start
play("season", turn_season, lambda _: forest.progress == 1)
if hasattr(forest, "remove_tree"):
    play("felling", fell, lambda frame: frame > 100)
play("moving", fly, lambda frame: frame * FRAME > FLIGHT_SECONDS)
forest.detach()
print(json.dumps({"planned": planned, "loaded": loaded, "steps": steps}))
