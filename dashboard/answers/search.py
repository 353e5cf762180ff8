"""Better and better answers for a large system, found in the background."""

import copy
import threading
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import reliacore as rc
from dashboard.answers.answer import WIDE, Answer, ExactAnswer, RoughAnswer, samples_in
from dashboard.answers.values import Outcome
from dashboard.server.jobs import Job

# A slider's values: hundredths up to 0.99, nine stops for each further nine up to 0.999999, and 1.
STOPS = [
    *(hundredths / 100 for hundredths in range(100)),
    *(float(f"0.{'9' * nines}{digit}") for nines in range(2, 6) for digit in range(1, 10)),
    1.0,
]
_KEPT_NODES = 3_000_000  # Counted as if no components were merged.
_TIGHT = 1e-7
_BRACKET_SECONDS = (2, 12)
_ESTIMATE_SECONDS = 1.5
_ENOUGH_FAILURES = 2000
_FRONTIER_STATES = 20_000_000
_REST_SECONDS = 0.2

# The large steps take hundreds of megabytes, so all visitors together take one at a time.
_large_step = threading.Lock()


def quick_bracket(system: rc.System) -> rc.Bracket:
    """Small enough to keep, and to evaluate at every move of a slider."""
    with rc.budget(1):  # The exact diagram has been tried already.
        return rc.bracket(system, width=1 + _KEPT_NODES // (len(system.components) + 300))


def _chances(system: rc.System) -> list[tuple[str, float, float]]:
    return [(name, each.p, each.q) for name, each in system.components.items()]


class Search:
    """Visitors with the same system share one. It goes on while any of them renews its job."""

    def __init__(self, system: rc.System, earlier: "Search | None") -> None:
        """``earlier`` is for the same structure."""
        self.system, self._is_borrowed, self._is_settled = system, earlier is not None, False
        self.job: Job | None = None
        # With every p at each of the stops. It is found last, unless a page is waiting for it.
        self.at_stops: list[Outcome] | None = earlier.at_stops if earlier else None
        self.is_curve_awaited = False
        if earlier and _chances(earlier.system) == _chances(system):  # Say, a node was moved.
            self.bracket: rc.Bracket = earlier.bracket
            self.answer: Answer = copy.copy(earlier.answer)
            vars(self.answer)["system"], self._is_settled = system, earlier.is_done
        else:
            self.bracket = earlier.bracket.at(system) if earlier else quick_bracket(system)
            self.answer = RoughAnswer.at_once(system, self.bracket)

    @property
    def is_done(self) -> bool:
        job = self.job
        return self._is_settled or bool(job and job.is_done and not job.was_abandoned)

    def go_on(self) -> None:
        if self._is_settled:
            return
        if self.job is None or self.job.was_abandoned:
            self.job = Job(self._steps())
        self.job.resume()

    def pause(self) -> None:
        if self.job:
            self.job.stop()

    def _steps(self) -> Iterator[float]:
        for rest in self._closer():
            yield rest
            if self.is_curve_awaited:
                yield from self._curve()
        yield from self._curve()

    def _curve(self) -> Iterator[float]:
        if self.at_stops is None:
            yield 0
            self.at_stops = [
                Outcome.between((row.h_low, row.h_high), (row.low, row.high))
                for row in rc.bracket_curve(self.system, STOPS).itertuples()
            ]
            yield 0

    def _closer(self) -> Iterator[float]:
        if isinstance(answer := self.answer, ExactAnswer):
            return
        if self._is_borrowed and answer.proved.gap > _TIGHT:
            self.bracket, self._is_borrowed = quick_bracket(self.system), False
            self.answer = answer = answer.within(self.bracket)
            yield 0
        if answer.proved.gap > WIDE:
            self.answer = answer = self._simulated(answer)
        for number, seconds in enumerate(_BRACKET_SECONDS):
            yield 0
            while not _large_step.acquire(blocking=False):
                yield _REST_SECONDS
            try:
                if not number and (exact := self._exact()):
                    self.answer = exact
                    return
                if answer.proved.gap < _TIGHT:
                    return
                self.answer = answer = answer.within(rc.bracket(self.system, seconds=seconds))
            finally:
                _large_step.release()
            if answer.proved.gap > 10 * WIDE:  # A few more seconds would not close that.
                return

    def _exact(self) -> ExactAnswer | None:
        with suppress(rc.TooLargeError):
            exact = ExactAnswer(self.system)
            _ = exact.table, exact.pivots  # Here, and not while a page waits.
            return exact
        return None

    def _simulated(self, answer: RoughAnswer) -> RoughAnswer:
        system, samples = self.system, samples_in(_ESTIMATE_SECONDS, self.system)
        found = rc.estimate(system, "auto", rng=0, relative_error=1e-4, seconds=_ESTIMATE_SECONDS)
        best = found if found.interval_is_sound else answer.estimate
        better = replace(answer, estimate=best, simulation=("crude", samples))
        if found.unreliability * samples < _ENOUGH_FAILURES:
            states = _FRONTIER_STATES // (len(system.components) + 1)
            with suppress(rc.TooLargeError):
                rare = replace(better, simulation=("frontier", states) if best is found else None)
                _ = rare.estimates
                return rare
        _ = better.estimates
        return better
