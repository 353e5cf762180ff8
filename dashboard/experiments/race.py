"""Several estimators side by side."""

from collections.abc import Iterator
from dataclasses import dataclass

import reliacore as rc
from dashboard.numbers import number

_POINT_SPACING = 1.15
# A million samples take milliseconds. Resting at each new point lets a class watch them arrive.
_REST_SECONDS = 0.2
_UNBOUNDED = 2**60


@dataclass(frozen=True)
class Contest:
    """Who runs, and from which seed."""

    system: rc.System
    methods: tuple[str, ...]
    seed: int
    cut_rule: str | None


class Race:
    """Each method gets ``samples``, or else ``seconds`` of computing time."""

    def __init__(self, contest: Contest, samples: int | None, seconds: float | None) -> None:
        self.contest, self.samples, self.seconds = contest, samples, seconds
        self.history: dict[str, list[rc.Estimate]] = {}
        self.progress, self.status = 0.0, "getting ready"

    def steps(self) -> Iterator[float]:
        contest, runs = self.contest, {}
        for method in contest.methods:
            runs[method] = rc.Run(
                contest.system,
                method,
                self.samples or _UNBOUNDED,
                contest.seed,
                cut_rule=contest.cut_rule,
            )
            yield 0
        self.history = {method: [run.result()] for method, run in runs.items()}
        rested_at = 0.0
        while True:
            last = min(runs, key=self._share_done)
            self.progress = self._share_done(last)
            newest = self.history[last][-1]
            self.status = (
                f"{newest.samples:,} of {self.samples:,} samples each"
                if self.samples
                else f"{number(newest.seconds, 2)} of {number(self.seconds)} s each"
            )
            if self.progress == 1:
                return
            runs[last].advance()
            self._record(runs[last].result())
            is_due = self.progress > 1.45 * rested_at
            rested_at = self.progress if is_due else rested_at
            yield _REST_SECONDS * is_due

    def _share_done(self, method: str) -> float:
        newest = self.history[method][-1]
        share = (
            newest.samples / self.samples if self.samples else newest.seconds / (self.seconds or 1)
        )
        return min(share, 1.0)

    def _record(self, estimate: rc.Estimate) -> None:
        points = self.history[estimate.method]
        is_crowded = len(points) > 1 and points[-1].samples < _POINT_SPACING * points[-2].samples
        # A new dictionary, so that a page that is reading the old one sees it whole.
        self.history = self.history | {
            estimate.method: [*points[: len(points) - is_crowded], estimate]
        }
