"""Opens `lindenwood forest` in its window, and once all is grown, prints the mean time of a frame."""

import gc
import json
import os
import time

from direct.showbase.ShowBase import ShowBase

from lsystem.scene import Forest
from lsystem.scene.cli import main

_SETTLING_SECONDS, _TIMED_SECONDS = 6, 12


def _frames_in(base: ShowBase, seconds: float) -> float:
    start, frames = time.perf_counter(), 0
    while time.perf_counter() - start < seconds:
        base.task_mgr.step()
        frames += 1
    return (time.perf_counter() - start) / frames


def _run(base: ShowBase) -> None:
    forest = next(each for each in gc.get_objects() if isinstance(each, Forest) and each.live)
    base.task_mgr.step()
    assert forest.live is not None
    forest.live.settle()
    _frames_in(base, _SETTLING_SECONDS)
    seconds = _frames_in(base, _TIMED_SECONDS)
    outputs = [output for output in base.graphicsEngine.get_windows() if output.name == "lindenwood-scene"]
    scene, renderer = (outputs or [base.win])[0], base.win.get_gsg().get_driver_renderer()
    print(json.dumps({"seconds": seconds, "size": list(scene.size), "renderer": renderer}), flush=True)
    os._exit(0)


if __name__ == "__main__":
    ShowBase.run = _run  # type: ignore[method-assign, assignment]
    main(["forest", "--size", "1280x720"])
