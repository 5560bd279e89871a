"""What one waits for after a launch: `--help`, the first frames, and each frame on a software renderer."""

import os
import statistics
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from unittest.mock import patch

from .figures import Figure, ms, seconds
from .release import TODAY, on_both, release_folder, run_on

ROUNDS = 3


@contextmanager
def _virtual_screen() -> Iterator[None]:
    """Inside, new processes open their windows on an Xvfb, which draws in software."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1400x900x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        assert server.stdout is not None
        try:
            with patch.dict(os.environ, DISPLAY=f":{int(server.stdout.readline())}"):
                yield
        finally:
            server.terminate()


def _stages(*words: str) -> list[float]:
    """Seconds to each stage that `launched` reports."""
    start = time.time()
    printed = run_on(TODAY, "-m", "benchmarks.launched", *words)
    return [float(line) - start for line in printed.splitlines() if line[:1].isdigit()]


def _help() -> Figure:
    then, now = seconds(*(partial(run_on, each, "main.py", "--help") for each in (release_folder(), TODAY)))
    return Figure("`--help`, against release 1.0.0", then / now, f"{ms(now)} against {ms(then)}", at_least=2)


def _frames() -> Figure:
    then, now = on_both("window_frames")
    detail = (
        f"{ms(now['seconds'])} with the scene at {now['size'][0]}x{now['size'][1]}, "
        f"against {ms(then['seconds'])} at 1280x720; each release's own `default`, on {now['renderer']}"
    )
    name = "frames in a window on a software renderer, against release 1.0.0"
    return Figure(name, then["seconds"] / now["seconds"], detail, at_least=3)


def _first_frames() -> Iterator[Figure]:
    rounds = [_stages("empty") + _stages() for _ in range(ROUNDS + 1)][1:]
    empty, first, near, sown, whole = (statistics.median(each) for each in zip(*rounds, strict=True))
    detail = f"sky, ground and progress bar after {first:.2f} s; the empty window after {empty:.2f} s"
    yield Figure("launch to the first frame, against an empty ShowBase", first / empty, detail, at_most=5)
    detail = (
        f"the nearest after {near:.1f} s, all near ones and grass after {sown:.1f} s, far ones {whole:.0f} s"
    )
    yield Figure("launch to the first frame with trees", near / empty, detail, at_most=5)


def figures() -> Iterator[Figure]:
    yield _help()
    with _virtual_screen():
        yield _frames()
        yield from _first_frames()
