"""The frontier method: sweep the system as the exact engine does, with a limited number of states.

Each state carries its probability, and equal states merge. When there are more than the width
allows, the light ones are resampled without bias (Fearnhead and Clifford, 2003). The probability
that reaches "surely fails" in one pass estimates Q, and independent passes give its error. A pass
counts as many samples as it is wide. The sweep itself is in ``exact/sweep``.
"""

import math
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from reliacore.budget import report_progress
from reliacore.errors import TooLargeError
from reliacore.exact.sweep.passes import Pass, Plan
from reliacore.exact.sweep.plans import Planner
from reliacore.exact.sweep.widening import widest_for
from reliacore.kernels.declare import Array
from reliacore.model.system import System, logic_of, probabilities_of
from reliacore.sampling.engine.estimator import Estimator, Summary, Truth, known_exactly
from reliacore.sampling.engine.evidence import Evidence
from reliacore.sampling.engine.intervals import around, student_quantile
from reliacore.sampling.engine.marks import Variance, marked
from reliacore.sampling.engine.moments import Moments
from reliacore.sampling.engine.streams import LANES, fill_uniforms, stream

_PASSES = 32  # For a given number of samples.
_LONGEST_PASS, _LONGEST_OPEN_PASS = 0.4e9, 2e9  # In nanoseconds.
# A run with no given length goes in stages, since wider passes gain more than more passes do.
_FIRST_WIDTH, _WIDER, _STAGE_PASSES = 16, 3, 16
_ENOUGH_PASSES = 12
_NARROW = 4  # Slots. The very first pass may then be exact.
_SOME_EVENTS = 3
_KEPT_SHARE = 0.5
_MOST_EXTRA_PASSES, _PASS_OVERHEAD, _CLOSE = 600, 1e5, 1.45
_ROUNDING = 1e-12
_ROUGH = "These passes do not show all of their variance, so the variance ratio is a rough guess."
_WHY = "States too light for these narrow passes to keep may hold part of Q."
_REMEDY = "Take more samples, which widens the passes, or use Fishman's method."


class Outcome(NamedTuple):
    width: int
    failed: float
    quantum: float
    heaviest: float


class Frontier(Estimator[tuple[Outcome, ...]]):
    options = ("samples", "seconds")
    trial_samples = _FIRST_WIDTH * _ENOUGH_PASSES

    def __init__(
        self, system: System, samples: int | None = None, seconds: float | None = None
    ) -> None:
        planner = Planner(logic_of(system), *probabilities_of(system))
        parts = planner.size
        effort = min(1e8 + 4e5 * parts, 0.25e9 * (seconds or math.inf))
        if samples:
            effort = min(effort, 6e7 + 40 * parts * 2 ** samples.bit_length())
        self._effort = effort
        evidence = Evidence.about(system, *probabilities_of(system))
        self.plan = evidence.kept(("plan", effort), lambda: _plan(planner, effort))
        self.nanoseconds = 1.5 * self.plan.nanoseconds
        self._is_open = samples is None
        self._longest = min(_LONGEST_PASS, 1e9 * (seconds or math.inf) / _PASSES)
        if self.plan.program.slots <= _NARROW:
            self.trial_samples = _FIRST_WIDTH

    def chunk_sizes(self, samples: int) -> Iterator[int]:
        longest = _LONGEST_OPEN_PASS if self._is_open else self._longest
        widest = max(min(int(longest / self.nanoseconds), widest_for(self.plan)), 1)
        if self._is_open:
            for stage in count():
                width = min(_FIRST_WIDTH * _WIDER ** min(stage, 30), widest)
                yield from [width] * _STAGE_PASSES
        passes = max(min(math.isqrt(samples), _PASSES), 2, -(-samples // widest))
        yield from (samples // passes + (number < samples % passes) for number in range(passes))

    def draw(self, stream: Array, start: int, count: int) -> tuple[Outcome, ...]:
        sweep = self.sweep(stream, count)
        for _ in sweep.blocks(keeps_diagram=False):
            report_progress(sweep.level / len(self.plan.p))
        return (Outcome(count, sweep.failed, sweep.quantum, sweep.heaviest),)

    def sweep(self, stream: Array, width: int) -> Pass:
        uniforms = np.empty(LANES * (len(self.plan.p) // LANES + 1))
        fill_uniforms(stream, uniforms)
        return Pass(self.plan, width, is_guided=True, uniforms=uniforms)

    def split(self, width: int = _FIRST_WIDTH) -> tuple[float, float]:
        """What a pass finds, and what it gives up, if it only keeps its heaviest states."""
        sweep = Pass(self.plan, width, is_guided=True)
        for _ in sweep.blocks(keeps_diagram=False):
            report_progress(sweep.level / len(self.plan.p))
        return min(sweep.failed, 1.0), min(sweep.dropped, 1.0)

    def is_final(self, tally: tuple[Outcome, ...]) -> bool:
        """A pass that resampled nothing is exact."""
        return not tally[-1].quantum

    def summarise(
        self, tally: tuple[Outcome, ...], samples: int, confidence: float, evidence: Evidence
    ) -> Summary:
        if not tally[-1].quantum:
            return known_exactly(min(tally[-1].failed, 1.0))
        passes = _widest_stage(tally)
        run = Moments.of(np.array([each.failed for each in passes]))
        mean, seen = min(run.mean, 1.0), run.spread / math.sqrt(run.size)
        # As though one more pass had met a state that none of them kept.
        unseen = max(max(each.quantum for each in passes) / run.size, _ROUNDING * mean)
        error = math.hypot(seen, unseen)
        interval = around(mean, student_quantile(confidence, max(run.size - 1, 1)) * error)
        bounds = evidence.bounds_along(self.plan, self._effort)
        # Passes have heavy tails unless they are wide enough to keep the states that hold much of
        # Q, or no state that they resample could matter.
        kept = evidence.bounds_along(self.plan, self._effort, passes[-1].width).low
        is_wide = kept >= _KEPT_SHARE * max(mean, bounds.low)
        is_light = max(each.heaviest for each in passes) < 3 * error * run.size
        is_tame = run.size >= _ENOUGH_PASSES and (is_wide or is_light)
        is_seen = unseen < seen and run.events >= _SOME_EVENTS and bounds.low - mean < 0.7 * error
        if is_seen and len(more := self._more_passes(passes[-1].width, evidence)) > run.size:
            true_error = Moments.of(more).spread / math.sqrt(run.size)
            is_seen = true_error / _CLOSE < error < true_error * _CLOSE
        found = Summary(mean, error, interval, ratio_doubt=None if is_tame and is_seen else _ROUGH)
        variance = Variance.ROUGH if is_tame else Variance.UNKNOWN
        return marked(found, bounds, variance, _WHY, _REMEDY)

    def _more_passes(self, width: int, evidence: Evidence) -> Array:
        """As many as the check can afford. In a small system they show the true spread."""

        def draw_all() -> Array:
            affordable = evidence.nanoseconds / 2 / (width * self.nanoseconds + _PASS_OVERHEAD)
            source, passes = stream(0), min(int(affordable), _MOST_EXTRA_PASSES)
            return np.array([self.draw(source, 0, width)[0].failed for _ in range(passes)])

        return evidence.kept(("more passes", self._effort, width), draw_all)

    def true_variance(self, truth: Truth) -> float | None:
        """It depends on the width, and has no formula; but it is 0 if the narrowest pass is."""
        return 0.0 if not self.draw(stream(0), 0, 8)[0].quantum else None


def _plan(planner: Planner, nanoseconds: float) -> Plan:
    if plan := planner.best(nanoseconds, is_guided=True):
        return plan
    raise TooLargeError(
        "This network has one-way edges, and its frontier is too wide for the frontier method to "
        "keep who reaches whom.",
        advice='Use another method, or "auto".',
    )


def _widest_stage(passes: tuple[Outcome, ...]) -> list[Outcome]:
    """The widest passes that are enough for an error. Narrower ones would only add noise."""
    for width in sorted({each.width for each in passes}, reverse=True):
        stage = [each for each in passes if width - 1 <= each.width <= width]
        if len(stage) >= _ENOUGH_PASSES:
            return stage
    return list(passes)
