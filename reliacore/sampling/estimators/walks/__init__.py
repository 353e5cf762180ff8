"""The bookkeeping that makes the walks of both kinds of RVR fast, and the audit of their runs."""

from typing import Protocol

from reliacore.kernels.declare import Array


class Walker(Protocol):
    states: Array  # After a new walker's first sample: what that decided.

    def walk(self, stream: Array, count: int) -> Array:
        """The values of this many samples."""

    def follow(self, outcomes: Array, nanoseconds: float) -> Array:
        """Walk as each row of outcomes dictates, for about this long, except that the last member
        of a cut works. Outcomes that were not consulted are set to OPEN.

        Returns a row for each walk that was finished: its value, and its chance in an ordinary run
        over the probability of the outcomes that it consulted.
        """
