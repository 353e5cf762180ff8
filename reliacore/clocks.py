"""Clocks that stand still while kernels compile or load, so that a first call is timed fairly."""

import sys
import threading
import time
from typing import Any

from numba.core import event

# A thread's own time is fair on a busy server, but Windows counts it in steps of 16 ms.
_own_time = time.perf_counter if sys.platform == "win32" else time.thread_time


class _Compiling(threading.local):
    depth = 0
    wall = own = 0.0


class _Listener(event.Listener):
    def on_start(self, _event: Any) -> None:
        if not _compiling.depth:
            _compiling.wall -= time.monotonic()
            _compiling.own -= _own_time()
        _compiling.depth += 1

    def on_end(self, _event: Any) -> None:
        _compiling.depth -= 1
        if not _compiling.depth:
            _compiling.wall += time.monotonic()
            _compiling.own += _own_time()


_compiling = _Compiling()
event.register("numba:compiler_lock", _Listener())


def wall_time() -> float:
    """Each thread has its own, so a time from it means nothing in another."""
    return time.monotonic() - _compiling.wall


def processor_time() -> float:
    return _own_time() - _compiling.own
