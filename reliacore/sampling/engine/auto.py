"""Picking a method from short trials, which are then discarded so that they cannot bias the run.

Trials are as long as their guessed time allows, and are compared by it, never by a clock. So the
same seed picks the same method, unless the caller's own time runs short.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from reliacore.budget import OutOfTime, time_limit
from reliacore.clocks import wall_time
from reliacore.errors import TooLargeError
from reliacore.sampling.engine.course import Course
from reliacore.sampling.engine.stopping import Allowance, Goal

# Those that are quickest to set up come first.
_CANDIDATES = ("crude", "fishman", "rvr", "frontier", "conditional", "zero_variance_rvr")
_TRIALS = (1e7, 5e7, 2.5e8)  # Nanoseconds for each method, in each round.
_TRIAL_SHARE = 0.35  # Of the caller's time.
_QUICK_ENOUGH, _GRACE = 1e8, 2e7
_FRONTIER_LONGER = (
    3  # It gains more than in proportion as its passes widen, so it is never dropped.
)
_RIVAL = 30  # A method that is this much slower than the best in one round is not tried again.


@dataclass
class _Trial:
    course: Course
    nanoseconds_for_all_of_q: float = math.inf  # The time for a relative error of 1.

    def extend(self, nanoseconds: float, goal: Goal, has_time: Callable[[], bool]) -> float:
        """Go on until the trial is this long. Returns how much longer it became."""
        course, each = self.course, self.course.estimator.nanoseconds
        before = course.chunks.samples
        if course.estimator.trial_samples * each > nanoseconds + _GRACE:
            return 0.0
        while not course.is_done and course.chunks.samples * each < nanoseconds:
            course.advance()
            if not has_time():
                break
        if course.has_enough:
            error = goal.error_of(course.result())
            self.nanoseconds_for_all_of_q = error * error * course.chunks.samples * each
        return (course.chunks.samples - before) * each


def best_method(
    start: Callable[[str], Course], goal: Goal, allowance: Allowance, set_up: float
) -> str:
    """``start`` begins an endless run. ``set_up`` is about the time that one takes to get ready."""
    deadline = wall_time() + _TRIAL_SHARE * allowance.left
    trials: dict[str, _Trial] = {}

    def has_time() -> bool:
        return wall_time() < deadline

    def cost(method: str) -> float:
        return trials[method].nanoseconds_for_all_of_q

    methods, spent = list(_CANDIDATES), set_up + _QUICK_ENOUGH
    for nanoseconds in _TRIALS:
        for method in methods:
            if trials and not has_time():
                break
            with suppress(TooLargeError, OutOfTime):
                if method not in trials:
                    with time_limit(deadline if trials else math.inf):
                        trials[method] = _Trial(start(method))
                length = nanoseconds * (_FRONTIER_LONGER if method == "frontier" else 1)
                spent += trials[method].extend(length + set_up / 20, goal, has_time)
            # More trials would take longer than the run itself.
            best = min(trials, key=cost)
            if cost(best) <= (goal.relative_error or 0) ** 2 * spent:
                return best
        rivals = [
            each for each in trials if cost(each) <= _RIVAL * cost(best) and each != "frontier"
        ]
        if cost(best) == math.inf and nanoseconds > _TRIALS[0] and "frontier" in trials:
            break  # Failures are so rare that only wider passes can help.
        methods = ["frontier"] * ("frontier" in trials) + rivals
        if methods == [best]:
            break
    if cost(best) < math.inf:
        return best
    return next(each for each in ("frontier", "fishman", "crude") if each in trials)
