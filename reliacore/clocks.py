"""Clocks that stand still while a kernel is not ready, so that a first call is timed fairly."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

# A thread's own time is fair on a busy server, but Windows counts it in steps of 16 ms.
_own_time = time.perf_counter if sys.platform == "win32" else time.thread_time


class _Lost(threading.local):
    wall = own = 0.0


_lost = _Lost()


@contextmanager
def standing_still() -> Iterator[None]:
    wall, own = wall_time(), processor_time()
    try:
        yield
    finally:
        _lost.wall, _lost.own = time.monotonic() - wall, _own_time() - own


def wall_time() -> float:
    """Each thread has its own, so a time from it means nothing in another."""
    return time.monotonic() - _lost.wall


def processor_time() -> float:
    return _own_time() - _lost.own
