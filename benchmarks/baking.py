"""`bake --count`, from launch to exit: against release 1.0.0 on its own oak, and with two jobs."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from .figures import Figure, seconds
from .release import TODAY, release_folder, run_on

COUNT = 150


def _bake(checkout: Path, jobs: int) -> None:
    oak = release_folder() / "config" / "species" / "oak.yaml"
    with tempfile.TemporaryDirectory() as folder:
        run_on(checkout, "main.py", "bake", oak, "-o", folder, "--count", COUNT, "--jobs", jobs)


def figures() -> Iterator[Figure]:
    runs = ((release_folder(), 1), (TODAY, 1), (TODAY, 2))
    then, one, two = seconds(*(partial(_bake, *run) for run in runs), rounds=1)
    detail = f"{COUNT} oaks: {one:.1f} s and {then:.1f} s"
    yield Figure("a batch of bakes with one job, against release 1.0.0", then / one, detail, at_least=2)
    detail = f"{COUNT} oaks: {two:.1f} s and {one:.1f} s"
    yield Figure("baking, two jobs against one", one / two, detail, at_least=1.6)
