"""Compiles or loads the kernels in the background, from launch, the most urgent first."""

import atexit
import gc
import subprocess
import sys
import threading
from pathlib import Path
from typing import Literal, get_args

MESSAGE = "Compiling the number-crunching code. This takes a while only at the first launch."

_FIRST_PAGE_SECONDS = 3

Stage = Literal["first result", "exact", "simulation"]

first_page_shown = threading.Event()
_done = {stage: threading.Event() for stage in get_args(Stage)}
_compilations: list[object] = []


def start() -> None:
    threading.Thread(target=_warm_up, name="warm-up", daemon=True).start()


def is_ready(stage: Stage, timeout: float = 0) -> bool:
    """Kernels that only need loading are not waited for: whoever needs one first loads it."""
    if stage != "first result" and not _compilations:
        return is_ready("first result", timeout) and not _compilations
    return _done[stage].wait(timeout)


def _warm_up() -> None:
    try:
        from numba.core import event

        import reliacore as rc

        recorder = event.RecordingListener()
        recorder.buffer = _compilations
        with event.install_listener("numba:compile", recorder):
            rc.reliability(rc.load_sample("bridge"))
            _done["first result"].set()
            helper = _start_helper() if _compilations else None
            first_page_shown.wait(_FIRST_PAGE_SECONDS)  # The rest would only hold that page up.
            _exact_kernels()
            _done["exact"].set()
            if helper:
                helper.wait()
            _sampling_kernels()
        gc.freeze()  # Or each full collection would stop every visitor to walk Numba's objects.
    finally:
        for stage in _done.values():
            stage.set()


def _start_helper() -> subprocess.Popen[bytes]:
    """Compiling holds the interpreter, so another process does the bulk and leaves it on disk."""
    helper = subprocess.Popen(
        [sys.executable, "-c", f"import {__name__} as it; it._sampling_kernels()"],
        cwd=Path(__file__).parents[2],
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
        for method in ("crude", "fishman", "rvr", "conditional", "frontier"):
            rc.estimate(system, method, samples=100, rng=0)
            rc.exact_variance(system, method)
        rc.bracket(system)
        rc.estimate_curve(system, [0.8, 0.9], samples=100, rng=0)
