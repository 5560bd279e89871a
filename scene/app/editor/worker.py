"""Does array work off the frame loop, and drops it when something newer is wanted."""

import inspect
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from types import FrameType
from typing import Generic, TypeVar

from ...panda.heap import fence_heap

Result = TypeVar("Result")

_GRACE_SECONDS = 0.3
"""Work younger than this may finish, or a tree would never be seen while a slider moves."""
_ENGINE = ("lsystem.rewriting", "lsystem.turtle", "lsystem.shaping", "lsystem.meshing")


class _Cancelled(BaseException):
    pass


class Worker(Generic[Result]):
    """Runs one job at a time. Only the newest of those that wait is kept."""

    def __init__(self) -> None:
        self._waiting: Callable[[], Result] | None = None
        self._running: Future[Result] | None = None
        self._thread: threading.Thread | None = None
        self._stop = threading.Event()
        self._started = 0.0

    @property
    def busy(self) -> bool:
        return self._running is not None or self._waiting is not None

    @property
    def overdue(self) -> bool:
        """Whether the running job has taken long enough to notice."""
        return self._running is not None and time.monotonic() - self._started > _GRACE_SECONDS

    def submit(self, job: Callable[[], Result]) -> None:
        self._waiting = job
        self._start_next()

    def cancel(self) -> None:
        self._waiting = None
        self._stop.set()

    def wait(self, seconds: float | None = None) -> None:
        """Until the running job ends, or for this long."""
        if self._thread:
            self._thread.join(seconds)

    def poll(self) -> Result | None:
        """A result, once. Raises what its job raised, unless a newer job has taken its place."""
        done = self._running
        if done is None:
            return None
        if not done.done():
            if self._waiting and self.overdue:
                self._stop.set()
            return None
        stale = self._stop.is_set() or (self._waiting is not None and done.exception() is not None)
        self._running = None
        self._start_next()
        return None if stale else done.result()

    def _start_next(self) -> None:
        if self._running is None and self._waiting:
            job, self._waiting = self._waiting, None
            self._running, self._stop, self._started = Future(), threading.Event(), time.monotonic()
            fence_heap()  # planting a forest may read models through Panda3D
            self._thread = threading.Thread(target=_run, args=(job, self._running, self._stop), daemon=True)
            self._thread.start()


def _run(job: Callable[[], Result], outcome: "Future[Result]", stop: threading.Event) -> None:
    # A thread cannot be killed, but a trace function may raise. It does so only on entering a function of
    # the engine, which holds no locks or files, and so the engine needs no notion of being cancelled.
    def check(frame: FrameType, event: str, argument: object) -> None:
        if stop.is_set() and frame.f_globals.get("__name__", "").startswith(_ENGINE):  # noqa: SIM102
            if not frame.f_code.co_flags & inspect.CO_GENERATOR:
                raise _Cancelled

    sys.settrace(check)
    try:
        outcome.set_result(job())
    except BaseException as error:
        # Its traceback would keep the job's arrays alive.
        expected = isinstance(error, _Cancelled | ValueError | MemoryError)
        outcome.set_exception(error.with_traceback(None) if expected else error)
    finally:
        sys.settrace(None)
