"""Simulations in the background. All visitors share a few threads, which take one short step of
each job in turn. A job runs only while its page renews its lease."""

import logging
import os
import sys
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import suppress

import reliacore as rc
from dashboard import warm_up

# At least two, so that the set-up of one huge system does not hold up all other jobs.
WORKERS = max(2, min(4, (os.cpu_count() or 2) - 1))
LEASE_SECONDS = 5.0

_turns: deque["Job"] = deque()
_changed = threading.Condition()
_workers: list[threading.Thread] = []


class Job:
    """``steps`` does a little work for each item, which is how long to rest afterwards."""

    def __init__(self, steps: Iterator[float]) -> None:
        self._steps = steps
        self._is_queued = False
        self._lease_ends = self._rests_until = 0.0
        self.is_stopped = self.is_done = False
        self.error: str | None = None
        self.renew()

    @property
    def is_running(self) -> bool:
        return not (self.is_stopped or self.is_done)

    def stop(self) -> None:
        self.is_stopped = True

    def resume(self) -> None:
        self.is_stopped = False
        self.renew()

    def renew(self) -> None:
        """Also takes up a job again that was left while its page was hidden."""
        with _changed:
            self._lease_ends = time.monotonic() + LEASE_SECONDS
            if self.is_running and not self._is_queued:
                self._is_queued = True
                _turns.append(self)
                _changed.notify()
            while len(_workers) < WORKERS:
                _workers.append(threading.Thread(target=_work, name="simulation", daemon=True))
                _workers[-1].start()

    def _step(self) -> None:
        try:
            rest = next(self._steps, None)
        except rc.ReliacoreError as error:
            rest, self.error = None, str(error)
        except Exception:
            logging.getLogger(__name__).exception("A simulation failed")
            rest, self.error = None, "The simulation failed inside Reliacore. See its terminal."
        self.is_done = rest is None
        self._rests_until = time.monotonic() + (rest or 0)


def _work() -> None:
    if sys.platform == "linux":  # Pages go first. Elsewhere this would slow the whole process.
        with suppress(OSError):
            os.nice(5)
    while not warm_up.is_ready("simulation", timeout=1):
        continue
    while True:
        _take_turn(_next_job())


def _take_turn(job: Job) -> None:
    if job.is_running:
        job._step()
    with _changed:
        job._is_queued = job.is_running and time.monotonic() < job._lease_ends
        if job._is_queued:
            _turns.append(job)
            _changed.notify()


def _next_job() -> Job:
    with _changed:
        while True:
            now = time.monotonic()
            ready = next((job for job in _turns if job._rests_until <= now), None)
            if ready is not None:
                _turns.remove(ready)
                return ready
            _changed.wait(min((job._rests_until - now for job in _turns), default=None))
