"""Frames of large forests: the default mix, one tree to 60 square meters, drawn without a window."""

import statistics
import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from scene import Forest
from scene.forest.live import LiveForest
from scene.panda.display import load_in_view
from scene.render.shots import Shot, forest_shot

from .figures import Figure, in_new_process, ms, peak_megabytes, seconds, seconds_once

SIZE = (1280, 720)
MOST_TRIANGLES = {"low": 250_000, "high": 2_000_000}
NEAR = 25
FLIGHT_SECONDS, FLIGHT_SPEED, FLIGHT_HEIGHT = 40, 20, 14


@dataclass(frozen=True)
class Visit:
    loading: float
    megabytes: float
    frame: float
    triangles: int
    draw_calls: int
    """Both the most of eight headings, at eye level and from above the crowns."""


def _forest(trees: int, quality: str) -> Forest:
    return Forest.load("default", overrides=[f"trees={trees}", "area=60", "clearing=0", f"quality={quality}"])


def _frame(shot: Shot) -> float:
    shot.picture()
    return shot.measure(5)["frame_ms"] / 1000


def _stand(shot: Shot, heading: float = 0, height: float = 1.7) -> None:
    """At the center, so that forests of any size fill the view alike."""
    shot.eye = np.array([0, 0, shot.scene.environment.land.height(0, 0) + height])
    shot.target = np.add(shot.eye, (100 * np.sin(heading), 100 * np.cos(heading), 1.7 - height))
    shot.aim()


def _visit(trees: int, quality: str) -> Visit:
    start = time.perf_counter()
    with forest_shot(_forest(trees, quality), SIZE) as shot:
        _stand(shot)
        loading, frame, loads = time.perf_counter() - start, _frame(shot), []
        for height in (1.7, 35):
            for heading in np.arange(8) * np.pi / 4:
                _stand(shot, heading, height)
                loads.append(load_in_view(shot.screen.root, shot.screen.camera))
    most = max(load.triangles for load in loads), max(load.draw_calls for load in loads)
    return Visit(loading, peak_megabytes(), frame, *most)


def _frames_at_full_detail(trees: int, quality: str) -> tuple[float, float]:
    """Of all trees, and of only the near ones."""
    forest = _forest(trees, quality)
    with forest_shot(forest, SIZE) as shot:
        _stand(shot)
        live, planting = shot.scene, forest.planting
        assert isinstance(live, LiveForest) and live.grove
        live.grove.remove()
        nodes = {
            variant: live.environment.plant_node(plant.meshes(0, forest.settings.season))
            for variant, plant in live.plants.items()
        }
        for variant, foot, turn, size in zip(
            planting.variant, forest.feet, planting.turn, planting.size, strict=True
        ):
            place = live.environment.plants.attach_new_node("tree", int(np.hypot(*foot[:2])))
            place.set_pos_hpr_scale(tuple(foot), (np.degrees(turn), 0, 0), (size,) * 3)
            nodes[variant].instance_to(place)
        (every,) = seconds(shot.screen.draw, rounds=3)
        for place in live.environment.plants.get_children():
            if place.get_sort() >= NEAR:
                place.hide()
        return every, seconds(shot.screen.draw, rounds=3)[0]


def _flight(trees: int) -> list[float]:
    """Every frame of a straight flight through the crowns, in real time, at the quality a window gets."""
    times: list[float] = []
    with forest_shot(_forest(trees, "low"), SIZE) as shot:

        def frame() -> None:
            y = FLIGHT_SPEED * sum(times)
            shot.screen.camera.set_pos(0, y, float(shot.scene.environment.land.height(0, y)) + FLIGHT_HEIGHT)
            shot.scene.update(sum(times))
            shot.screen.draw()

        _stand(shot, height=FLIGHT_HEIGHT)
        shot.picture()
        while sum(times) < FLIGHT_SECONDS:
            times.append(seconds_once(frame))
    return times


def _at(quality: str) -> Iterator[Figure]:
    small, large = (in_new_process(_visit, trees, quality) for trees in (1000, 100_000))
    full, near = in_new_process(_frames_at_full_detail, 1000, quality)
    detail = f"{ms(large.frame)} and {ms(small.frame)}"
    yield Figure(
        f"frame of 100,000 trees against 1,000, {quality}", large.frame / small.frame, detail, at_most=3
    )
    detail = f"{ms(small.frame)} and {ms(full)}; the trees within {NEAR} m alone take {ms(near)}"
    yield Figure(
        f"frame of 1,000 against all at full detail, {quality}", full / small.frame, detail, at_least=10
    )
    name, views = f"100,000 trees, {quality}", "the most of 16 views"
    yield Figure(f"{name}: draw calls", large.draw_calls, views, at_most=300, unit="")
    yield Figure(
        f"{name}: triangles in view", large.triangles, views, at_most=MOST_TRIANGLES[quality], unit=""
    )
    yield Figure(
        f"{name}: memory", large.megabytes, "the whole process at its peak", at_most=1000, unit=" MB"
    )
    if quality == "low":
        tenth, name = in_new_process(_visit, 10_000, quality), "ten times the trees, a forest"
        detail = f"10,000 and 100,000 load in {tenth.loading:.1f} s and {large.loading:.1f} s"
        yield Figure(f"{name}: time", large.loading / tenth.loading, detail, at_most=12)
        detail = f"{tenth.megabytes:.0f} MB and {large.megabytes:.0f} MB"
        yield Figure(f"{name}: memory", large.megabytes / tenth.megabytes, detail, at_most=12)


def figures() -> Iterator[Figure]:
    for quality in MOST_TRIANGLES:
        yield from _at(quality)
    times = _flight(100_000)
    worst, median = max(times), statistics.median(times)
    detail = f"{len(times)} frames at {FLIGHT_SPEED} m/s, low: {ms(worst)} and {ms(median)}"
    yield Figure("worst frame of a flight against the median", worst / median, detail, at_most=3)
