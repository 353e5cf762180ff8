"""The course of one method's run: its chunks, their checked result, and when they stop."""

import math
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import replace
from typing import Any

from reliacore.budget import OutOfTime
from reliacore.sampling.engine.chunks import ENDLESS, Chunks
from reliacore.sampling.engine.estimator import Estimate, Estimator, Summary
from reliacore.sampling.engine.evidence import Evidence
from reliacore.sampling.engine.stopping import Allowance, Goal


class Course:
    def __init__(
        self,
        method: str,
        estimator: Estimator[Any],
        samples: int,
        seed: int,
        evidence: Evidence,
        goal: Goal,
        allowance: Allowance,
    ) -> None:
        self.method, self.estimator = method, estimator
        self.chunks = Chunks(estimator, samples, seed, method)
        self._evidence, self._goal, self._allowance = evidence, goal, allowance
        self._has_stopped = self._is_out_of_time = False
        self._decided_at = 0

    @property
    def is_done(self) -> bool:
        return self.chunks.is_done or self._has_stopped

    def advance(self) -> None:
        if self._decided_at != self.chunks.samples:  # A progress hook broke in after a chunk.
            self._decide()
        elif not self.is_done:
            try:
                self.chunks.advance(self._allowance.deadline)
            except OutOfTime:
                self._has_stopped = self._is_out_of_time = True
            else:
                self._decide()

    def finish(self, executor: Executor | None) -> None:
        while executor is None and not self.is_done:
            self.advance()
        if executor is None:
            return
        try:
            with closing(self.chunks.on_workers(executor, lambda: self._allowance.left)) as merged:
                for _ in merged:
                    self._decide()
                    if self.is_done:
                        break
        except OutOfTime:
            self._has_stopped = self._is_out_of_time = True

    @property
    def has_enough(self) -> bool:
        return self.chunks.samples >= self.estimator.fewest_samples

    def _decide(self) -> None:
        if self.has_enough and not self.chunks.is_done:
            if self._goal.relative_error or self._allowance.seconds:
                is_open = self._goal.relative_error or self.chunks.target == ENDLESS
                self._has_stopped = self._goal.is_met_by(self.result()) and bool(is_open)
            if not self._has_stopped and self._allowance.left <= 0:
                self._has_stopped = self._is_out_of_time = True
        self._decided_at = self.chunks.samples

    def result(self) -> Estimate:
        chunks = self.chunks
        with self._allowance.checking():
            # A deeper check is not begun if it would overrun the time.
            work = min(chunks.samples * self.estimator.nanoseconds, 2e9 * self._allowance.left)
            self._evidence = self._evidence.after(work)
            found = self._summary()
        value, error = found.unreliability, found.standard_error
        ratio = math.inf
        if found.saw_variance and error > 0 and 0 < value < 1:
            ratio = value / error * (1 - value) / error / chunks.samples
        result = Estimate(
            method=self.method,
            unreliability=value,
            standard_error=error,
            interval=found.interval,
            variance_ratio=ratio if ratio < math.inf else None,
            samples=chunks.samples,
            seconds=max(chunks.seconds, 1e-9),
            warnings=tuple(filter(None, (found.interval_doubt, found.ratio_doubt))),
            seed=chunks.seed,
            interval_is_sound=not found.interval_doubt,
            ratio_is_sound=not found.ratio_doubt,
        )
        if shortfall := self._shortfall(result):
            return replace(result, warnings=(*result.warnings, shortfall))
        return result

    def _summary(self) -> Summary:
        chunks = self.chunks
        if self.has_enough:
            given = (chunks.tally, chunks.samples, self._goal.confidence, self._evidence)
            return self.estimator.summarise(*given)
        low, high, *_ = self._evidence.bounds()
        return Summary(
            (low + high) / 2,
            max((high - low) / 2, math.ulp(high)),
            (low, high),
            saw_variance=False,
            interval_doubt="There was no time for enough samples, so this is no estimate: it is "
            'the middle of two proved bounds on Q. Allow more seconds, or use "auto".',
            ratio_doubt="Without samples there is no variance ratio.",
        )

    def _shortfall(self, result: Estimate) -> str | None:
        """A run that was only given a time has not fallen short when that is up."""
        goal, chunks = self._goal.relative_error, self.chunks
        missed = f", short of a sound relative error of {100 * goal:g}%" if goal else ""
        if not self._is_out_of_time:
            is_short = goal and chunks.is_done and not self._goal.is_met_by(result)
            return f"The samples ran out{missed}." if is_short else None
        if chunks.target == ENDLESS and not goal and self.has_enough:
            return None
        drawn = f"{chunks.samples:,}" + f" of {chunks.target:,}" * (chunks.target < ENDLESS)
        noun = "sample" if drawn == "1" else "samples"
        return f"The time of {self._allowance.seconds:g} s was up after {drawn} {noun}{missed}."
