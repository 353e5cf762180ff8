"""When a run is over."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from reliacore.clocks import wall_time
from reliacore.sampling.engine.estimator import Estimate
from reliacore.sampling.engine.intervals import normal_quantile

_CHECK_SHARE = 0.25
_LOPSIDED = 1.25


class Allowance:
    """Seconds that are only used up while the run works, and not between its chunks."""

    def __init__(self, seconds: float | None) -> None:
        self.seconds = seconds
        self._left = math.inf if seconds is None else seconds
        self._left_for_checks = _CHECK_SHARE * self._left
        self._since: float | None = None

    @property
    def left(self) -> float:
        return self._left - (0 if self._since is None else wall_time() - self._since)

    @property
    def deadline(self) -> float:
        return wall_time() + self.left

    @contextmanager
    def running(self) -> Iterator[None]:
        self._since = wall_time()
        try:
            yield
        finally:
            self._left, self._since = self.left, None

    @contextmanager
    def checking(self) -> Iterator[None]:
        """Checks may use up only a part of the time, so that a brief run still gets its samples."""
        began = wall_time()
        yield
        taken = 0 if self._since is None else wall_time() - began
        self._left += max(taken - self._left_for_checks, 0)
        self._left_for_checks = max(self._left_for_checks - taken, 0)


@dataclass(frozen=True)
class Goal:
    relative_error: float | None
    confidence: float

    def error_of(self, estimate: Estimate) -> float:
        """The relative error that can be relied on; infinite if none can. An interval from a few
        events reaches further than its standard error says, and then the interval counts."""
        if not estimate.standard_error:
            return 0.0
        if not estimate.interval_is_sound or not estimate.unreliability:
            return math.inf
        low, high = estimate.interval
        reach = max(high - estimate.unreliability, estimate.unreliability - low)
        reach /= normal_quantile(self.confidence)
        return max(estimate.standard_error, reach / _LOPSIDED) / estimate.unreliability

    def is_met_by(self, estimate: Estimate) -> bool:
        return self.error_of(estimate) <= (self.relative_error or 0)
