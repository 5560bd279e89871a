"""Frames of forests, drawn without a window: against release 1.0.0, by size, and far from home."""

import json
import statistics
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from scene import Forest
from scene.panda.display import load_in_view, load_of_other_passes
from scene.render.shots import Shot, forest_shot

from .figures import Figure, in_new_process, ms, peak_megabytes
from .release import TODAY, release_folder, run_on

SIZE = (1280, 720)
_DEARER = {"low": 1, "high": 1.5}
_FLIGHT, _HOP = 20_000, 100
_FAR = 300_000


@dataclass(frozen=True)
class Visit:
    megabytes: float
    frame: float
    draw_calls: int
    other_calls: int
    """Both the most of eight headings, at eye level and from above the crowns."""


def _stand(shot: Shot, y: float = 0, heading: float = 0, height: float = 1.7) -> None:
    shot.eye = np.array([0, y, shot.scene.environment.land.height(0, y) + height])
    shot.target = np.add(shot.eye, (100 * np.sin(heading), 100 * np.cos(heading), 1.7 - height))
    shot.aim()


def _frame(shot: Shot, y: float = 0) -> float:
    """The mean of four headings, since what stands ahead decides much of it."""
    times = []
    for heading in np.arange(4) * np.pi / 2:
        _stand(shot, y, heading)
        shot.screen.draw()
        times.append(shot.measure(3)["frame_ms"] / 1000)
    return statistics.mean(times)


def _visit(trees: int, quality: str) -> Visit:
    forest = Forest.load("default", overrides=[f"trees={trees}", "clearing=0", f"quality={quality}"])
    with forest_shot(forest, SIZE) as shot:
        frame, calls = _frame(shot) if quality == "low" else 0, []
        for height in (1.7, 35):
            for heading in np.arange(8) * np.pi / 4:
                _stand(shot, 0, heading, height)
                others = load_of_other_passes(shot.screen.output).values()
                view = load_in_view(shot.screen.root, shot.screen.camera)
                calls.append((view.draw_calls, sum(each.draw_calls for each in others)))
        shot.screen.draw()
    return Visit(peak_megabytes(), frame, *np.max(calls, axis=0).tolist())


def _journey() -> tuple[float, float, float, float]:
    """Peak memory after a quarter of a long flight and at its end; a frame at home and one far away."""
    with forest_shot(Forest.load("oldwood", overrides=["trees=endless", "quality=low"]), SIZE) as shot:
        home, peaks = statistics.mean(_frame(shot, y) for y in (0, 150, 300)), []
        for y in range(0, _FLIGHT, _HOP):
            _stand(shot, y, height=10)
            shot.screen.draw()
            peaks.append(peak_megabytes())
        far = statistics.mean(_frame(shot, _FAR + y) for y in (0, 150, 300))
    return peaks[len(peaks) // 4], peaks[-1], home, far


def _first_view(checkout: Path, quality: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        flags = ["--json", "--frames", 5, "--set", f"quality={quality}", "-o", Path(folder, "view.png")]
        return json.loads(run_on(checkout, "main.py", "render", "default", *flags))["frame_ms"] / 1000


def figures() -> Iterator[Figure]:
    for quality, most in _DEARER.items():
        rounds = [[_first_view(each, quality) for each in (release_folder(), TODAY)] for _ in range(3)]
        then, now = np.median(rounds, axis=0)
        detail = f"{ms(now)}; 1.0.0 {ms(then)}"
        yield Figure(f"a frame of `default` at `{quality}`, against 1.0.0", now / then, detail, at_most=most)
    small, large, high = (
        in_new_process(_visit, *each) for each in ((1000, "low"), (100_000, "low"), (100_000, "high"))
    )
    detail = f"{ms(large.frame)} and {ms(small.frame)}"
    yield Figure(
        "a frame of 100,000 trees against 1,000, `low`", large.frame / small.frame, detail, at_most=3
    )
    detail = (
        f"the most of 16 views; shadows add up to {high.other_calls}; `low` has {large.draw_calls} in all"
    )
    yield Figure("draw calls in view, 100,000 trees, `high`", high.draw_calls, detail, at_most=300, unit="")
    detail = f"the whole process at its peak; {large.megabytes:.0f} MB at `low`"
    yield Figure("memory, 100,000 trees, `high`", high.megabytes, detail, at_most=1000, unit=" MB")
    early, late, home, far = in_new_process(_journey)
    detail = f"{late:.0f} MB and {early:.0f} MB"
    yield Figure("endless: peak memory after 20 km against after 5 km", late / early, detail, at_most=1.1)
    yield Figure(
        "endless: a frame at 300 km against one at home", far / home, f"{ms(far)} and {ms(home)}", at_most=1.2
    )
