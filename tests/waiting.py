"""Tests wait for conditions, and move clocks themselves."""

import time

_PATIENCE_SECONDS = 120  # Only so that a fault fails rather than hangs.


def eventually(condition):
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline, "The condition never held"
        time.sleep(0.002)


class Clock:
    """Stands still until ``now`` is changed."""

    now = 0.0

    def __call__(self):
        return self.now
