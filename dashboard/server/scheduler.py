"""Decides whose work runs when many visitors share the server.

There are three kinds of work, and each has a number of seats. Work takes a free seat of its kind,
or waits for one in order of arrival. Pages have one seat, because they share one interpreter, and
side by side they would all finish as late as the last. Simulations also hold back while a page is
being computed. A page is humoured for only a moment: after that it runs on without its seat, and
the simulations stop waiting for it.
"""

import math
import os
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Literal

Kind = Literal["page", "long computation", "simulation"]

SEATS: dict[Kind, int] = {
    "page": 1,
    "long computation": 2,
    "simulation": max(1, min(4, (os.cpu_count() or 2) - 1)),  # One core is left to the pages.
}
MOMENT_SECONDS = 0.15


class Scheduler:
    """Each piece of work is known by its thread."""

    def __init__(
        self, seats: Mapping[Kind, int], clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._seats, self._clock = seats, clock
        # In order of arrival, each with the time at which it got its seat.
        self._lines: dict[Kind, dict[int, float]] = {kind: {} for kind in seats}
        self._moved = threading.Condition()
        self._in_page = threading.local()

    def wait(self, kind: Kind, timeout: float = math.inf) -> bool:
        """Join the line, or stay in it. Returns whether the turn came in time."""
        deadline = self._clock() + timeout
        with self._moved:
            self._lines[kind].setdefault(threading.get_ident(), math.inf)
            while not self._has_turn(kind):
                if self._clock() >= deadline:
                    return False
                self._moved.wait(MOMENT_SECONDS / 3)  # Nobody announces that a moment is over.
            return True

    def leave(self, kind: Kind) -> None:
        with self._moved:
            if self._lines[kind].pop(threading.get_ident(), None) is not None:
                self._moved.notify_all()

    @contextmanager
    def page(self) -> Iterator[None]:
        """A turn for a script. A fragment within it shares that turn."""
        if getattr(self._in_page, "is_set", False):
            yield
            return
        self._in_page.is_set = True
        try:
            self.wait("page")
            yield
        finally:
            self._in_page.is_set = False
            self.leave("page")

    def _has_turn(self, kind: Kind) -> bool:
        now, line, pages = self._clock(), self._lines[kind], self._lines["page"]
        for slow in [who for who, since in pages.items() if now - since >= MOMENT_SECONDS]:
            del pages[slow]
        me = threading.get_ident()
        if me not in list(line)[: self._seats[kind]]:
            return False
        line[me] = min(line[me], now)
        return kind != "simulation" or not pages or now - line[me] >= MOMENT_SECONDS


scheduler = Scheduler(SEATS)
