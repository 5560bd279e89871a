"""Streaming: a background thread builds what the camera comes near, and the game's thread only attaches it.

A thread, since a process would import a game's main script again and a frozen game cannot start one.
"""

import atexit
import math
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from functools import partial
from typing import NamedTuple, Protocol

from ..panda.heap import fence_heap

Point = tuple[float, float, float]

_SWITCH_INTERVAL = 0.0005
"""Seconds that a busy thread may keep the interpreter from the game. Python's own is ten times as long."""
_TIME_SLICE = 0.03
_LINGER = 1.0
"""Seconds that the thread waits for more work before it ends."""


class View(NamedTuple):
    """The camera, in the forest's space."""

    eye: Point
    forward: Point

    def differs(self, other: "View | None", meters: float, turn: float = math.inf) -> bool:
        """`turn` is about radians."""
        if other is None:
            return True
        return math.dist(self.eye, other.eye) > meters or math.dist(self.forward, other.forward) > turn


class Layer(Protocol):
    """Something that follows the camera. It changes the scene graph only through `Streamer.post`."""

    def step(self, view: View) -> int:
        """Do one small job. Returns how many were waiting, and so 0 if there was none."""
        ...


class _Loading:
    """It ends when each layer has once been idle: a moving camera may never let all be idle at once."""

    def __init__(self) -> None:
        self.progress = 0.0
        self._waiting: dict[Layer, int] = {}
        self._rounds = self._most = 0

    def count(self, waiting: dict[Layer, int]) -> float:
        """Takes what each layer's step returned, and gives the share that is done."""
        layers = self._waiting if self._rounds else waiting
        self._waiting = {layer: waiting[layer] for layer in layers if waiting.get(layer)}
        self._most = max(self._most, left := sum(self._waiting.values()), 1)
        self._rounds += 1
        # The first rounds do not know of all the work yet.
        return min(1 - left / self._most, self._rounds / (self._rounds + 4)) if left else 1

    def reach(self, progress: float) -> None:
        self.progress = max(self.progress, progress)


class Streamer:
    def __init__(self) -> None:
        self.layers: list[Layer] = []
        self.refinements: list[Layer] = []
        """These work only when the others are idle, and loading does not wait for them."""
        self._posted: deque[Callable[[], object]] = deque()
        self._view: View | None = None
        self._loading = _Loading()
        self._changed, self._lock = threading.Event(), threading.Lock()
        self._thread: threading.Thread | None = None
        self._stopping = False

    @property
    def progress(self) -> float:
        return self._loading.progress

    def count_again(self) -> None:
        """Start `progress` from 0, after the layers have been given new work."""
        self._loading = _Loading()
        self.poke()

    def post(self, change: Callable[[], object]) -> None:
        """Have the game's thread call this."""
        self._posted.append(change)

    def poke(self) -> None:
        """There may be work, though the camera has not moved."""
        self._view = None

    def update(self, view: View, seconds: float) -> None:
        """Once a frame: keeps the thread going, and applies what it has built for at most `seconds`."""
        if view.differs(self._view, 0.25, 0.05):
            self._view = self._latest = view
            self._wake()
        self._apply(time.perf_counter() + seconds)

    def step_here(self, view: View) -> bool:
        """A job of each layer, on the calling thread. False when none was left."""
        self.stop()
        busy = self._round(view)
        self._apply(math.inf)
        return busy

    def stop(self) -> None:
        """Waits for the job under way."""
        if thread := self._thread:
            self._stopping = True
            self._changed.set()
            thread.join()
            self._stopping, self._view = False, None

    def _apply(self, deadline: float) -> None:
        while self._posted:
            self._posted.popleft()()
            if time.perf_counter() > deadline:
                return

    def _round(self, view: View) -> bool:
        loading, waiting = self._loading, {}
        for layer in self.layers:
            if self._stopping:
                return False
            waiting[layer] = _turn_of(layer, view)
        if loading.progress < 1:
            self.post(partial(loading.reach, loading.count(waiting)))
        return any(waiting.values()) or any(layer.step(view) for layer in self.refinements)

    def _wake(self) -> None:
        with self._lock:
            self._changed.set()
            if self._thread is None:
                fence_heap()
                self._thread = threading.Thread(target=self._work, name="lindenwood", daemon=True)
                _running.add(self)
                self._thread.start()

    def _work(self) -> None:
        try:
            while not self._stopping:
                self._changed.clear()
                if not self._round(self._latest) and not self._stopping and not self._changed.wait(_LINGER):
                    with self._lock:
                        if not self._changed.is_set():
                            self._end()
                            return
        except Exception as error:
            self.layers, self.refinements = [], []
            self.post(partial(_raise, error))
        with self._lock:
            self._end()

    def _end(self) -> None:
        _running.discard(self)
        self._thread = None


def _turn_of(layer: Layer, view: View) -> int:
    """Round-robin scheduling by time slices, so that a layer of many small jobs keeps up with the others."""
    deadline, before = time.perf_counter() + _TIME_SLICE, math.inf
    while 1 < (waiting := layer.step(view)) < before and time.perf_counter() < deadline:
        before = waiting
    return waiting


def _raise(error: Exception) -> None:
    raise error


class _Running:
    """The streamers that have a thread. While any has, the interpreter switches threads more often."""

    def __init__(self) -> None:
        self._streamers: set[Streamer] = set()
        self._lock = threading.Lock()
        self._usual_interval = 0.0

    def add(self, streamer: Streamer) -> None:
        with self._lock:
            if not self._streamers:
                self._usual_interval = sys.getswitchinterval()
                sys.setswitchinterval(min(_SWITCH_INTERVAL, self._usual_interval))
                atexit.register(self._stop_all)  # a thread must not outlive the modules that it uses
            self._streamers.add(streamer)

    def discard(self, streamer: Streamer) -> None:
        with self._lock:
            self._streamers.discard(streamer)
            if not self._streamers:
                sys.setswitchinterval(self._usual_interval)
                atexit.unregister(self._stop_all)

    def _stop_all(self) -> None:
        for streamer in list(self._streamers):
            streamer.stop()


_running = _Running()
