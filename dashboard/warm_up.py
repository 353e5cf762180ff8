"""Compiles or loads the kernels in the background, from launch, the most urgent first."""

import atexit
import gc
import subprocess
import sys
import threading
from pathlib import Path

MESSAGE = "Compiling the number-crunching code. This takes a while only at the first launch."

_FIRST_PAGE_SECONDS = 3

exact_engine_ready = threading.Event()
first_page_shown = threading.Event()
all_ready = threading.Event()


def start() -> None:
    threading.Thread(target=_warm_up, name="warm-up", daemon=True).start()


def _warm_up() -> None:
    try:
        helper = _first_result()
        exact_engine_ready.set()
        first_page_shown.wait(_FIRST_PAGE_SECONDS)  # The rest would only hold that page up.
        _exact_kernels()
        if helper:
            helper.wait()
        _sampling_kernels()
        gc.freeze()  # Or each full collection would stop every visitor to walk Numba's objects.
    finally:
        exact_engine_ready.set()
        all_ready.set()


def _first_result() -> subprocess.Popen[bytes] | None:
    """If this has to compile, so has the rest. Compiling holds the interpreter, so another process
    then does the bulk of it and leaves the code on disk."""
    from numba.core import event

    import reliacore as rc

    with event.install_recorder("numba:compile") as compilations:
        rc.reliability(rc.load_sample("bridge"))
    if not compilations.buffer:
        return None
    helper = subprocess.Popen(
        [sys.executable, "-c", f"import {__name__} as it; it._sampling_kernels()"],
        cwd=Path(__file__).parents[1],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,  # Whatever fails there fails again here, and is logged.
    )
    atexit.register(helper.terminate)
    return helper


def _exact_kernels() -> None:
    import reliacore as rc

    for name in ("bridge", "dodecahedron", "cooling_water"):
        system = rc.load_sample(name)
        rc.importance(system)
        rc.minimal_paths(system).table(1)
        repr(rc.minimal_cuts(system))
    rc.importance(system.with_probabilities(q=1e-9))
    rc.signature(system)


def _sampling_kernels() -> None:
    import reliacore as rc

    for name in ("bridge", "two_out_of_three"):
        system = rc.load_sample(name)
        for method in ("crude", "fishman", "rvr", "conditional"):
            rc.estimate(system, method, samples=100, rng=0)
            rc.exact_variance(system, method)
        rc.estimate_curve(system, [0.8, 0.9], samples=100, rng=0)
