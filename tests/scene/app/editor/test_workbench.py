import subprocess
import sys
import threading
from functools import reduce
from operator import getitem

import numpy as np
import pytest

from lsystem import InputError, library
from lsystem.scene.app.editor import worker
from lsystem.scene.app.editor.draft import Draft
from lsystem.scene.app.editor.outlines import outlines_node
from lsystem.scene.app.editor.widgets.numbers import allowed, usual_span
from lsystem.scene.app.editor.workbench import Workbench
from lsystem.settings.forest import SceneSettings
from lsystem.settings.schema import json_schema
from lsystem.settings.species import SpeciesSettings
from tests.reference.making import make

SHRUB = "axiom: A\niterations: 2\nrules: A -> F[+AK][-AK]\norgans: {K: {sprite: leaf-plain, tint: {}}}\n"
SHAPES = {
    "prune": "prune: {shape: box, size: 20}",
    "avoid": "avoid: [{shape: box, size: 1, center: [9, 9, 9]}]",
}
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
    elif keys in (("organs",), ("avoid",)):
        inner = schema.get("additionalProperties") or schema["items"]
        yield from sliders(inner, (*keys, "K" if keys == ("organs",) else 0))
    elif schema["x-kind"] in ("number", "integer", "range", "vector"):
        yield pytest.param(keys, schema, id=".".join(map(str, keys)))


def value_at(settings, keys):
    return np.ravel(reduce(getitem, keys, settings.model_dump())).tolist()


@pytest.mark.filterwarnings("ignore::lsystem.InputWarning")
@pytest.mark.parametrize(("keys", "schema"), list(sliders(json_schema(SpeciesSettings))))
def test_a_slider_sets_its_value_and_none_crashes_it(keys, schema, monkeypatch, tmp_path):
    monkeypatch.setenv("LINDENWOOD_MAX_MODULES", "5000")
    (tmp_path / "a.yaml").write_text(SHRUB + SHAPES.get(keys[0], ""))
    bench = settled(Workbench(Draft(tmp_path / "a.yaml"), SceneSettings()))
    low, high = usual_span([1], schema)

    def slide(typed):
        number = allowed(typed, schema)
        number = int(number) if schema["x-kind"] == "integer" else number
        bench.set_value(keys, [number] * 3 if schema["x-kind"] == "vector" else number)
        assert set(value_at(bench.draft.reading.settings, keys)) == {number}
        return settled(bench)

    # Within its span the tree follows. Beyond it a limit may refuse the tree, with a message.
    usual = allowed(low + 0.45 * (high - low), schema)
    assert slide(usual).mistake is None
    assert value_at(bench.grown.tree.species.settings, keys) == value_at(bench.draft.reading.settings, keys)
    for typed in (low, high, 0, -1e30, 1e30, float("nan")):
        if keys[0] in SHAPES and keys[-1] == "size" and allowed(typed, schema) <= 0:
            with pytest.raises(InputError, match="has no size"):  # shown in the status line
                slide(typed)
        elif not slide(typed).mistake:
            assert bench.grown.tree.species is bench.draft.reading.species
            assert all(np.isfinite(mesh.positions).all() for mesh in bench.grown.meshes)


@pytest.mark.parametrize("keys", [("prune",), ("avoid", 0)])
def test_a_new_shape_cuts_into_the_tree_and_is_outlined_where_it_cuts(keys):
    bench = open_bench("oak")
    whole = len(bench.grown.tree.skeleton.segments)
    shape = bench.first_value(keys, json_schema(SpeciesSettings)["properties"][keys[0]])
    bench.set_value(keys, shape)
    assert settled(bench).mistake is None
    assert 0.1 * whole < len(bench.grown.tree.skeleton.segments) < 0.95 * whole
    low, high = outlines_node(bench.grown.tree.species).get_tight_bounds()
    assert [*(high - low), *(high + low) / 2] == pytest.approx(
        shape["size"] + shape["center"], rel=0.02, abs=0.05
    )


def test_a_borrowed_organ_has_its_own_sliders(tmp_path):
    (tmp_path / "a.yaml").write_text("axiom: A\nrules: A -> F[+A][-A]\n")
    bench = settled(Workbench(Draft(tmp_path / "a.yaml"), SceneSettings()))
    bench.set_value(("like",), "birch")
    symbol = next(iter(bench.draft.reading.settings.organs))
    bench.set_value(("organs", symbol, "size"), 3)
    assert bench.draft.reading.settings.organs[symbol].size == (3, 3)
    assert (settled(bench).mistake, bench.grown.pose.is_drawing) == (None, False)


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
