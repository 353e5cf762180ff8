"""Fair queues for work that only a few may do at once."""

import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager


class Turns:
    """Those who came first have their turn, until they leave."""

    def __init__(self, at_once: int) -> None:
        self._at_once = at_once
        self._line: deque[object] = deque()
        self._moved = threading.Condition()

    def wait(self, who: object, timeout: float | None = None) -> bool:
        """Join the line, or stay in it. Returns whether the turn came in time."""
        with self._moved:
            if who not in self._line:
                self._line.append(who)
            return self._moved.wait_for(lambda: self._line.index(who) < self._at_once, timeout)

    def leave(self, who: object) -> None:
        with self._moved:
            if who in self._line:
                self._line.remove(who)
                self._moved.notify_all()


class SingleFile:
    """One at a time, in order of arrival. After ``seconds``, a turn holds up nobody."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._line: deque[int] = deque()
        self._lapses = 0.0
        self._moved = threading.Condition()
        self._inside = threading.local()

    @contextmanager
    def turn(self) -> Iterator[None]:
        """A turn within a turn is the same turn."""
        if getattr(self._inside, "is_set", False):
            yield
            return
        me, self._inside.is_set = threading.get_ident(), True
        try:
            self._wait(me)
            yield
        finally:
            self._inside.is_set = False
            self._leave(me)

    def let_pass(self) -> None:
        """Wait for the line to clear, but for no longer than one turn."""
        with self._moved:
            self._moved.wait_for(lambda: not self._line, self._lapses - time.monotonic())

    def _wait(self, me: int) -> None:
        with self._moved:
            if not self._line:
                self._lapses = time.monotonic() + self._seconds
            self._line.append(me)
            while me in self._line and self._line[0] != me:
                if (left := self._lapses - time.monotonic()) > 0:
                    self._moved.wait(left)
                else:
                    self._leave(self._line[0])

    def _leave(self, who: int) -> None:
        with self._moved:
            if who in self._line:
                if who == self._line[0]:
                    self._lapses = time.monotonic() + self._seconds
                self._line.remove(who)
                self._moved.notify_all()


# Scripts share one interpreter, so side by side they would all finish as late as the last.
scripts = SingleFile(0.15)
