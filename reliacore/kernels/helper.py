"""A second process that compiles and leaves the code on disk. Compiling holds the interpreter's
lock, so in this process it would slow every other thread."""

import atexit
import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from reliacore.kernels.disk import PACKAGE, cache_folder

_LOOK_SECONDS = 0.1

_lock = threading.Lock()
_program: str | None = None
_process: subprocess.Popen[bytes] | None = None


@contextmanager
def standing_by(program: str) -> Iterator[None]:
    """Meanwhile, the first kernel that any thread misses starts a process with this Python."""
    global _program
    _program = program
    try:
        yield
    finally:
        _program = None


def is_still_at_work() -> bool:
    """Waits a moment for the process, if there is one."""
    global _process
    with _lock, suppress(OSError):
        if _program and not _process and (folder := cache_folder()):
            _process = subprocess.Popen(
                [sys.executable, "-c", _program],
                cwd=PACKAGE.parent,  # So that it imports this very copy.
                env=os.environ | {"NUMBA_CACHE_DIR": str(folder.parent)},
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,  # Whatever fails there fails again here.
            )
            atexit.register(_process.terminate)
            if sys.platform != "win32":
                os.setpriority(os.PRIO_PROCESS, _process.pid, 19)
    try:
        if _process:
            _process.wait(_LOOK_SECONDS)
    except subprocess.TimeoutExpired:
        return True
    return False
