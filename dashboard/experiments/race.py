"""Several estimators side by side."""

from collections.abc import Iterator

import reliacore as rc
from dashboard.experiments.contest import Contest, Pace
from dashboard.ui.numbers import number

_POINT_SPACING = 1.15


class Race:
    """Each method gets ``samples``, or else ``seconds`` of computing time."""

    def __init__(self, contest: Contest, samples: int | None, seconds: float | None) -> None:
        self.contest, self.samples, self.seconds = contest, samples, seconds
        self.history: dict[str, list[rc.Estimate]] = {}
        self.theory: dict[str, rc.ExactVariance | None] = {}
        self.refusals: dict[str, str] = {}
        self.progress, self.status = 0.0, "getting ready"

    def steps(self) -> Iterator[float]:
        runs, pace = {}, Pace()
        for method in self.contest.methods:
            try:
                runs[method] = self.contest.run(method, self.samples)
            except rc.ReliacoreError as error:
                self.refusals = self.refusals | {method: error.problem}
                continue
            self.theory = self.theory | {method: self.contest.theory(method)}
            yield 0
        self.history = {method: [run.result()] for method, run in runs.items()}
        while runs:
            last = min(runs, key=lambda each: (runs[each].is_done, self._share_done(each)))
            newest = self.history[last][-1]
            self.progress = 1.0 if runs[last].is_done else self._share_done(last)
            if self.samples and runs[last].is_done and newest.samples < self.samples:
                self.status = f"{self.samples:,} samples each, or as many as there was time for"
            elif self.samples:
                self.status = f"{newest.samples:,} of {self.samples:,} samples each"
            else:
                taken = self.seconds if self.progress == 1 else newest.seconds
                self.status = f"{number(taken, 2)} of {number(self.seconds)} s each"
            if self.progress == 1:
                return
            runs[last].advance()
            self._record(runs[last].result())
            yield pace.rest_at(self.progress)

    def _share_done(self, method: str) -> float:
        newest = self.history[method][-1]
        if self.samples:
            return newest.samples / self.samples
        return min(newest.seconds / (self.seconds or 1), 1.0)

    def _record(self, estimate: rc.Estimate) -> None:
        points = self.history[estimate.method]
        is_crowded = len(points) > 1 and points[-1].samples < _POINT_SPACING * points[-2].samples
        points = [*points[: len(points) - is_crowded], estimate]
        # A new dictionary, so that a page that is reading the old one sees it whole.
        self.history = self.history | {estimate.method: points}
