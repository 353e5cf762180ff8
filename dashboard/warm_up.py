"""Compiles or loads the kernels in the background, from launch, the most urgent first."""

import atexit
import subprocess
import sys
import threading
from pathlib import Path

MESSAGE = "Compiling the number-crunching code. This takes a while only at the first launch."

_SLOW_SECONDS = 1.5  # Loading from the disk cache is well below this.

exact_engine_ready = threading.Event()
all_ready = threading.Event()


def start() -> None:
    threading.Thread(target=_warm_up, name="warm-up", daemon=True).start()


def _warm_up() -> None:
    try:
        import reliacore  # noqa: F401  (Imported before the clock starts.)

        first = threading.Thread(target=_first_result, daemon=True)
        first.start()
        first.join(_SLOW_SECONDS)
        # Compiling holds the interpreter, so another process does the bulk and leaves it on disk.
        helper = _start_helper() if first.is_alive() else None
        first.join()
        _exact_kernels()
        if helper:
            helper.wait()
        _sampling_kernels()
    finally:
        exact_engine_ready.set()
        all_ready.set()


def _start_helper() -> subprocess.Popen[bytes]:
    helper = subprocess.Popen(
        [sys.executable, "-c", f"import {__name__} as it; it._sampling_kernels()"],
        cwd=Path(__file__).parents[1],
        stderr=subprocess.DEVNULL,  # Whatever fails there fails again here, and is logged.
    )
    atexit.register(helper.terminate)
    return helper


def _first_result() -> None:
    import reliacore as rc

    try:
        rc.reliability(rc.load_sample("bridge"))
    finally:
        exact_engine_ready.set()


def _exact_kernels() -> None:
    import reliacore as rc

    for name in ("bridge", "dodecahedron", "cooling_water"):
        system = rc.load_sample(name)
        rc.importance(system)
        rc.minimal_paths(system).table(1)
        assert rc.minimal_cuts(system).count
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
