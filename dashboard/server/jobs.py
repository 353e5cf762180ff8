"""A simulation in a thread of its own. It runs in short turns, while its page renews its lease."""

import logging
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from time import monotonic, sleep

import reliacore as rc
from dashboard.server.scheduler import scheduler

LEASE_SECONDS = 5.0
LONG_STEP_SECONDS = 2.0  # A step that has lasted this long is not finished for nobody.
_TURN_SECONDS = 0.1
_THREAD_NAME = "simulation"
_BROKEN_OFF = "The run was broken off in the middle of a long step. Press Start to begin again."


def watched_runs() -> int:
    return sum(thread.name == _THREAD_NAME for thread in threading.enumerate())


class _Abandoned(Exception):
    pass


class Job:
    """``steps`` does a little work for each item, which is how long to rest afterwards."""

    def __init__(self, steps: Iterator[float]) -> None:
        self._steps = steps
        self._lock = threading.Lock()
        self._has_thread = False
        self._lease_ends = self._step_began = self._turn_began = 0.0
        self.is_stopped = self.is_done = self.awaits_kernels = False
        self.error: str | None = None
        self.renew()

    @property
    def is_running(self) -> bool:
        return not (self.is_stopped or self.is_done)

    @property
    def was_abandoned(self) -> bool:
        return self.error == _BROKEN_OFF

    def stop(self) -> None:
        self.is_stopped = True

    def resume(self) -> None:
        self.is_stopped = False
        self.renew()

    def renew(self) -> None:
        """Also takes up a job again that was left while its page was hidden."""
        with self._lock:
            self._lease_ends = monotonic() + LEASE_SECONDS
            if self.is_running and not self._has_thread:
                self._has_thread = True
                threading.Thread(target=self._work, name=_THREAD_NAME, daemon=True).start()

    @property
    def _is_wanted(self) -> bool:
        return self.is_running and monotonic() < self._lease_ends

    def _goes_on(self) -> bool:
        with self._lock:
            self._has_thread = self._is_wanted
            return self._has_thread

    def _work(self) -> None:
        if sys.platform == "linux":  # Pages go first. Elsewhere this would slow the whole process.
            with suppress(OSError):
                os.nice(5)
        with rc.budget(on_progress=self._give_way, on_compile=self._await_kernels):
            while self._goes_on():
                sleep(self._step())

    def _step(self) -> float:
        self._wait_for_turn()
        self._step_began, rest = self._turn_began, None
        try:
            rest = next(self._steps, None)
        except _Abandoned:
            self.error = _BROKEN_OFF
        except rc.ReliacoreError as error:
            self.error = error.problem
        except Exception:
            logging.getLogger(__name__).exception("A simulation failed")
            self.error = "The simulation failed inside Reliacore. See its terminal."
        finally:
            scheduler.leave("simulation")
        self.is_done, self.awaits_kernels = rest is None, False
        return rest or 0

    def _wait_for_turn(self) -> None:
        scheduler.leave("simulation")
        scheduler.wait("simulation")
        self._turn_began = monotonic()

    def _give_way(self, _share: float) -> None:
        """The library calls this from within a step, which on a huge system can be long."""
        now = monotonic()
        if now - self._step_began > LONG_STEP_SECONDS and not self._is_wanted:
            raise _Abandoned
        if now - self._turn_began > _TURN_SECONDS:
            self._wait_for_turn()

    def _await_kernels(self) -> None:
        self.awaits_kernels, self._step_began = True, monotonic()
        scheduler.leave("simulation")
