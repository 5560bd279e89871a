"""Many trees of one species, baked in this process or by a pool of others."""

import multiprocessing
import os
import signal
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from itertools import islice
from pathlib import Path

from lsystem import Species
from lsystem.files import safe_name
from lsystem.reading import Document

from ..plants.plant import GrownPlant
from .options import Options
from .tree import write_plant

# Each worker has one core, and NumPy's matrix products would start a thread for every core.
_ONE_THREAD = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
_MOST_JOBS = 61
"""Windows cannot wait on more."""


@dataclass(frozen=True)
class Batch:
    document: Document
    folder: Path
    options: Options

    def bake(self, seed: int) -> None:
        species = _species(self.document)
        path = self.folder / f"{safe_name(species.name)}-{seed}.{self.options.format or 'bam'}"
        write_plant(GrownPlant(species.grow(seed)), path, self.options)


@cache
def _species(document: Document) -> Species:
    return Species(document)


def bake_many(batch: Batch, seeds: range, jobs: int | None, on_baked: Callable[[], object]) -> None:
    """After an error or Ctrl-C, the trees under way are finished and reported before it is raised."""
    jobs = min(jobs or _cores(), len(seeds), _MOST_JOBS)
    if jobs == 1:
        _bake_here(batch, seeds, on_baked)
    else:
        _bake_in_pool(batch, seeds, jobs, on_baked)


def _bake_here(batch: Batch, seeds: range, on_baked: Callable[[], object]) -> None:
    interrupted = threading.Event()
    with _on_ctrl_c(lambda *_: interrupted.set()), warnings.catch_warnings(action="ignore"):  # shown already
        for seed in seeds:
            batch.bake(seed)
            on_baked()
            if interrupted.is_set():
                raise KeyboardInterrupt


def _bake_in_pool(batch: Batch, seeds: range, jobs: int, on_baked: Callable[[], object]) -> None:
    waiting = iter(seeds)
    running: set[Future[None]] = set()
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _become_worker)
    try:
        with _inherited_by_workers():  # they start with the first tasks
            running = {pool.submit(batch.bake, seed) for seed in islice(waiting, 2 * jobs)}
        while running:
            for task in wait(running, return_when=FIRST_COMPLETED).done:
                task.result()
                running.remove(task)
                on_baked()
                running |= {pool.submit(batch.bake, seed) for seed in islice(waiting, 1)}
    finally:
        with _on_ctrl_c(signal.SIG_IGN):
            pool.shutdown(cancel_futures=True)
            for task in running:
                if not task.cancelled() and task.exception() is None:
                    on_baked()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _on_ctrl_c(action: Callable[..., object] | signal.Handlers) -> Iterator[None]:
    handler = signal.signal(signal.SIGINT, action)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


@contextmanager
def _inherited_by_workers() -> Iterator[None]:
    """What must hold in a worker while it is still importing."""
    before = {name: os.environ[name] for name in _ONE_THREAD if name in os.environ}
    os.environ.update(_ONE_THREAD)
    try:
        with _on_ctrl_c(signal.SIG_IGN):
            yield
    finally:
        for name in _ONE_THREAD:
            del os.environ[name]
        os.environ.update(before)


def _become_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Windows does not inherit it
    warnings.simplefilter("ignore")  # the parent has shown them
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
