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

from lsystem import InputError, Species
from lsystem.files import safe_name
from lsystem.reading import Document

from ..plants.plant import GrownPlant
from .options import Options
from .tree import write_plant

# Each worker has one core, and NumPy's matrix products would start a thread for every core.
_ONE_THREAD = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
_LARGEST_TASK = 10
"""Trees. More would grow little faster, and Ctrl-C waits for them."""
_MOST_JOBS = 61
"""Windows cannot wait on more."""


@dataclass(frozen=True)
class Batch:
    document: Document
    folder: Path
    options: Options

    def bake(self, seeds: range) -> tuple[int, InputError | None]:
        """Grown together, which is faster. Returns how many were written, and what stopped the rest."""
        species, written = _species(self.document), 0
        try:
            for tree in species.grow_many(seeds):
                name = f"{safe_name(species.name)}-{tree.seed}.{self.options.format or 'bam'}"
                write_plant(GrownPlant(tree), self.folder / name, self.options)
                written += 1
        except InputError as error:
            return written, error
        return written, None


@cache
def _species(document: Document) -> Species:
    return Species(document)


def bake_many(batch: Batch, seeds: range, jobs: int | None, on_baked: Callable[[int], object]) -> None:
    """After an error or Ctrl-C, the trees under way are finished and counted before it is raised."""
    jobs = min(jobs or _cores(), len(seeds), _MOST_JOBS)
    step = min(-(-len(seeds) // (2 * jobs)), _LARGEST_TASK)
    tasks = (seeds[start : start + step] for start in range(0, len(seeds), step))

    def report(written: int, error: InputError | None) -> None:
        on_baked(written)
        if error:
            raise error

    if jobs > 1:
        _bake_in_pool(batch, tasks, jobs, report)
        return
    interrupted = threading.Event()
    with _on_ctrl_c(lambda *_: interrupted.set()), warnings.catch_warnings(action="ignore"):  # shown already
        for task in tasks:
            report(*batch.bake(task))
            if interrupted.is_set():
                raise KeyboardInterrupt


def _bake_in_pool(
    batch: Batch, tasks: Iterator[range], jobs: int, report: Callable[[int, InputError | None], None]
) -> None:
    running: set[Future[tuple[int, InputError | None]]] = set()
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _become_worker)
    try:
        with _inherited_by_workers():  # they start with the first tasks
            running = {pool.submit(batch.bake, task) for task in islice(tasks, jobs + 1)}
        while running:
            for done in wait(running, return_when=FIRST_COMPLETED).done:
                running.remove(done)
                report(*done.result())
                running |= {pool.submit(batch.bake, task) for task in islice(tasks, 1)}
    finally:
        with _on_ctrl_c(signal.SIG_IGN):
            pool.shutdown(cancel_futures=True)
            for done in running:
                if not done.cancelled() and done.exception() is None:
                    report(done.result()[0], None)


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
