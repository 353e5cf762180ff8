"""Prepares the process at launch, and makes the kernels ready in the background."""

import ctypes
import gc
import sys
import threading
import time
from contextlib import suppress

from streamlit import config

_FIRST_PAGE_SECONDS = 3
_FETCHING_SECONDS = 1.5  # For the browser to get the scripts of the page's widgets.
_M_ARENA_MAX = -8

first_page_shown = threading.Event()


def start() -> None:
    _share_one_heap()
    threading.Thread(target=_warm_up, name="warm-up", daemon=True).start()


def _share_one_heap() -> None:
    """Each page and race has a thread. With a heap for each, as glibc has by default, what one
    frees is of no use to the next, and a class makes the server grow by hundreds of megabytes."""
    if sys.platform == "linux":
        with suppress(AttributeError):
            ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def _warm_up() -> None:
    gc.disable()  # Imports make many objects and hardly any garbage.
    try:
        import reliacore as rc  # Here, so that the server can start meanwhile.

        config.set_option("server.maxUploadSize", rc.MAX_FILE_BYTES // 10**6)
        rc.reliability(rc.load_sample("bridge"))  # While the browser loads the page.
        if first_page_shown.wait(_FIRST_PAGE_SECONDS):  # The rest would only hold that page up.
            time.sleep(_FETCHING_SECONDS)
    finally:
        gc.enable()
    rc.precompile()
    gc.freeze()  # Or each full collection would stop every visitor to walk Numba's objects.
