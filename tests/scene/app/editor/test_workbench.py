import subprocess
import sys
import threading
from contextlib import suppress

import pytest

from lsystem import InputError, library
from lsystem.scene.app.editor import worker
from lsystem.scene.app.editor.draft import Draft
from lsystem.scene.app.editor.widgets.numbers import allowed, usual_span
from lsystem.scene.app.editor.workbench import Workbench
from lsystem.settings.forest import SceneSettings
from lsystem.settings.schema import json_schema
from lsystem.settings.species import SpeciesSettings
from tests.reference.making import make

REGENERATIONS = """
import resource
from lsystem import library
from lsystem.scene.app.editor.draft import Draft
from lsystem.scene.app.editor.workbench import Workbench
from lsystem.scene.panda.display import Offscreen
from lsystem.scene.render.stage import Stage, stage_document
from lsystem.scene.world.quality import QUALITIES

with Offscreen((16, 16), QUALITIES["low"].multisamples) as screen:
    stage = Stage(screen.root, screen.camera, stage_document(["quality=low"]))
    screen.camera.set_pos(0, -8, 2)
    bench = Workbench(Draft(library.SPECIES.bundled()["blossom"], ["iterations=4"]), stage.settings)
    for change in range(600):
        bench.set_value(("angle",), 20 + change / 20)
        while bench.update() or bench.busy:
            bench.grower.wait()
        stage.show(bench.grown.meshes)
        screen.draw()
        if change in (99, 599):
            megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
            print(megabytes, bench.grown.tree.parameters["angle"])
"""


def settled(bench):
    while bench.update() or bench.busy:
        bench.grower.wait(0.01)
    return bench


def open_bench(name, *overrides):
    return settled(Workbench(Draft(library.SPECIES.bundled()[name], overrides), SceneSettings()))


def sliders(schema, keys=()):
    if "properties" in schema:
        for name, field in schema["properties"].items():
            yield from sliders(field, (*keys, name))
    elif keys == ("organs",):
        yield from sliders(schema["additionalProperties"], (*keys, "K"))
    elif schema["x-kind"] in ("number", "integer", "range"):
        yield pytest.param(keys, schema, id=".".join(keys))


@pytest.mark.filterwarnings("ignore::lsystem.InputWarning")
@pytest.mark.parametrize(("keys", "schema"), list(sliders(json_schema(SpeciesSettings))))
def test_no_slider_value_crashes_it(keys, schema, monkeypatch):
    monkeypatch.setenv("LINDENWOOD_MAX_MODULES", "5000")
    bench = open_bench("blossom", "iterations=2")
    for typed in (*usual_span([0.5], schema), 0, -1e30, 1e30, float("nan")):
        value = allowed(typed, schema)
        with suppress(InputError):  # shown in the status line
            bench.set_value(keys, int(value) if schema["x-kind"] == "integer" else value)
        assert settled(bench).mistake or bench.grown.order.species is bench.draft.reading.species
        assert bench.grown is not None


@pytest.mark.parametrize("rule", ["F -> F[", "F -> F(1/(step-1))"])
def test_a_mistake_has_its_line_and_the_last_good_tree_stays(rule):
    bench = open_bench("koch")
    good = bench.grown
    bench.draft.set_passage("rules", rule)
    assert settled(bench).mistake.place.line == bench.draft.reading.passages["rules"].first_line
    assert bench.grown is good
    bench.draft.set_passage("rules", "F -> FF")
    assert (settled(bench).mistake, bench.grown.word) == (None, "F" * 8)


def test_the_next_job_cancels_a_heavy_one(monkeypatch):
    monkeypatch.setattr(worker, "_GRACE_SECONDS", 0)
    species, started, runner = make("F"), threading.Event(), worker.Worker()

    def endless():
        while True:
            started.set()
            species.grow()

    runner.submit(endless)
    started.wait()
    runner.submit(lambda: "newer")
    results = []
    while runner.busy:
        results.append(runner.poll())
        runner.wait(0.01)
    assert [result for result in results if result] == ["newer"]


def test_five_hundred_regenerations_leave_memory_flat():
    command = [sys.executable, "-c", REGENERATIONS]
    result = subprocess.run(command, cwd=library.ROOT, capture_output=True, text=True, check=True)
    before, _, after, angle = map(float, result.stdout.split())
    assert angle == 49.95
    assert after - before < 12  # megabytes; the trees alone are over 100
