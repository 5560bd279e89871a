"""Makes it safe to call Panda3D from a second thread on Linux.

There Panda3D has an allocator of its own, and both it and the C library's grow the heap with `sbrk`, each
under its own lock. If two threads do so at once, as when one fills a Geom while the graphics driver compiles
a shader, the process aborts with "break adjusted to free malloc space". Where `sbrk` fails, both use `mmap`.
"""

import ctypes
import mmap
import sys
from functools import cache


@cache
def fence_heap() -> None:
    """Put a guard page after the heap, so that it neither grows nor shrinks again."""
    if sys.platform != "linux":
        return
    libc, page = ctypes.PyDLL(None), mmap.PAGESIZE
    libc.sbrk.restype = libc.mmap.restype = ctypes.c_ssize_t
    libc.sbrk.argtypes = [ctypes.c_ssize_t]
    libc.mmap.argtypes = [ctypes.c_size_t, ctypes.c_size_t, *[ctypes.c_int] * 3, ctypes.c_long]
    # An allocator only gives back the end of the heap if that is its own, so the last page becomes ours.
    if libc.sbrk(page + -libc.sbrk(0) % page) != -1:
        libc.mmap(libc.sbrk(0), page, 0, mmap.MAP_PRIVATE | mmap.MAP_ANONYMOUS, -1, 0)
