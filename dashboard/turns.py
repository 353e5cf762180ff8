"""A fair queue for work that only a few may do at once."""

import threading
from collections import deque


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
