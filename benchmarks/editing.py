"""The editor, from a changed value to the new node on its stage."""

import statistics
from collections.abc import Iterator
from functools import partial

from lsystem import library
from scene.app.editor.draft import Draft
from scene.app.editor.workbench import Workbench
from scene.panda.display import Offscreen
from scene.render.stage import Stage, stage_document
from scene.world.quality import QUALITIES

from .figures import Figure, ms, seconds_once


def _change(bench: Workbench, stage: Stage, crook: float) -> None:
    before = bench.grown
    bench.set_value(("constants", "crook"), crook)
    bench.update()
    bench.grower.wait()
    bench.update()
    assert bench.grown is not None and bench.grown is not before
    stage.show(bench.grown.meshes)


def figures() -> Iterator[Figure]:
    with Offscreen((64, 64), QUALITIES["low"].multisamples) as screen:
        stage = Stage(screen.root, screen.camera, stage_document([]))
        bench = Workbench(Draft(library.find("oak", library.SPECIES)), stage.settings)
        times = [seconds_once(partial(_change, bench, stage, 10 + step / 4)) for step in range(41)][1:]
        bench.close()
        stage.remove()
    detail = f"the median of {len(times)} changes; the worst took {ms(max(times))}"
    name = "editor, a change of `oak` to its new node"
    yield Figure(name, statistics.median(times) * 1000, detail, at_most=100, unit=" ms")
