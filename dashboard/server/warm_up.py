"""Makes the kernels ready in the background, from launch."""

import gc
import threading

from streamlit import config

_FIRST_PAGE_SECONDS = 3

first_page_shown = threading.Event()


def start() -> None:
    threading.Thread(target=_warm_up, name="warm-up", daemon=True).start()


def _warm_up() -> None:
    gc.disable()  # Imports make many objects and hardly any garbage.
    try:
        import reliacore as rc  # Here, so that the server can start meanwhile.

        config.set_option("server.maxUploadSize", rc.MAX_FILE_BYTES // 10**6)
        rc.reliability(rc.load_sample("bridge"))  # While the browser loads the page.
        first_page_shown.wait(_FIRST_PAGE_SECONDS)  # The rest would only hold that page up.
    finally:
        gc.enable()
    rc.precompile()
    gc.freeze()  # Or each full collection would stop every visitor to walk Numba's objects.
