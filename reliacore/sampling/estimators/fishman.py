"""Fishman's estimator (1987): Q lies between Q_min and Q_max, so only the gap needs to be sampled.

The bounds come from paths that share no component, and cuts likewise. The paper speaks of h: its
g_L and g_U are 1 - Q_max and 1 - Q_min here, and its Δ is the same.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from random import Random

import numpy as np

from reliacore.errors import TooLargeError
from reliacore.exact.minimal_sets import minimal_cuts, minimal_paths
from reliacore.kernels.declare import Array, kernel
from reliacore.model.system import System, logic_of, probabilities_of
from reliacore.sampling.engine.estimator import Batch, Estimator, Summary, Truth, known_exactly
from reliacore.sampling.engine.evidence import Evidence
from reliacore.sampling.engine.intervals import FEW_EVENTS, share_summary
from reliacore.sampling.engine.marks import RATIO_TOLERANCE
from reliacore.sampling.engine.streams import BATCH, LANES
from reliacore.sampling.structure.between_bounds import DrawPlan, draw_between_bounds, plan_draws
from reliacore.sampling.structure.chosen import Family, chosen_sets
from reliacore.sampling.structure.flat import Flat, batch_rows, find_failures, flat_of

Sets = Sequence[Sequence[int]]


def plain_sample(
    phi: Callable[[list[bool]], bool], paths: Sets, cuts: Sets, p: Sequence[float], random: Random
) -> float:
    """One term of equation 6. X has the law of equation 5: no chosen path works in it, and no
    chosen cut has failed."""

    def Q_min(p: Sequence[float]) -> float:
        return 1 - math.prod(1 - math.prod(1 - p[i] for i in cut) for cut in cuts)

    def delta(p: Sequence[float]) -> float:
        Q_max = math.prod(1 - math.prod(p[i] for i in path) for path in paths)
        return Q_max - Q_min(p)

    # With the components drawn so far set to 0 or 1, Δ is still the probability of such a state.
    X: list[bool] = []
    for i, p_i in enumerate(p):
        X.append(random.random() < p_i * delta([*X, 1, *p[i + 1 :]]) / delta([*X, *p[i:]]))
    return Q_min(p) + delta(p) * (1 - phi(X))


_LOST_IN_ROUNDING = 1e-10


class Fishman(Estimator[int]):
    options = ("paths", "cuts")

    def __init__(
        self, system: System, paths: Family | None = None, cuts: Family | None = None
    ) -> None:
        logic, (p, q) = logic_of(system), probabilities_of(system)
        self._sets = chosen_sets(system, paths, cuts)
        self._bounds = self._sets.bounds(p, q)
        self.floor, self.gap = float(self._bounds.q_min), float(self._bounds.gap)
        self.flat, self.plan = flat_of(logic), plan_draws(self._sets, p, q)
        self.nanoseconds = 0.08 * self.flat.extent + 1.2 * len(self.plan.steps)

    def draw(self, stream: Array, start: int, count: int) -> int:
        return _count_failures(self.flat, self.plan, stream, count if self.gap else 0)[0]

    def batch(self, stream: Array, start: int, count: int) -> Batch:
        _, failed, rows = _count_failures(self.flat, self.plan, stream, count)
        fails = Batch.bits(failed, count)
        return Batch(self.floor + self.gap * fails, fails, rows)

    def split(self) -> tuple[float, float]:
        return self.floor, self.gap

    def summarise(self, tally: int, samples: int, confidence: float, evidence: Evidence) -> Summary:
        if not self.gap:
            return known_exactly(self.floor)
        found = share_summary(tally, samples, confidence, self.floor, self.gap)
        rarer, name = min((tally, "failure"), (samples - tally, "working state"))
        if not 0 < rarer < FEW_EVENTS:
            return found
        # So few give only a rough ratio, unless the proved bounds bear it out.
        bounds = evidence.bounds()
        ends = ((bounds.h_high, bounds.low), (bounds.h_low, bounds.high))
        seen = self._ratio(self.gap * (samples - tally) / samples, self.gap * tally / samples)
        true = [self._ratio(*map(float, self._bounds.distances(*end))) for end in ends]
        if all(seen / RATIO_TOLERANCE < each < seen * RATIO_TOLERANCE for each in true):
            return found
        return found._replace(
            ratio_doubt=f"Only {rarer} {name}{'s' * (rarer > 1)} seen, so the variance ratio is a "
            "rough guess. The interval still holds. Take more samples, or use the frontier method."
        )

    def _ratio(self, above: float, below: float) -> float:
        """For a Q this far from Q_max and from Q_min."""
        if not above or not below:
            return math.inf
        return (self.floor + below) / below * (float(self._bounds.h_min) + above) / above

    def true_variance(self, truth: Truth) -> float | None:
        """(Q_max - Q)(Q - Q_min), equation 7."""
        above, below = self._bounds.distances(truth.h, truth.q)
        if self.gap and min(above, below) >= _LOST_IN_ROUNDING * min(truth.h, truth.q):
            return float(above * below)
        return None if self.gap and not self._has_a_tight_bound(truth.system) else 0.0

    def _has_a_tight_bound(self, system: System) -> bool:
        """The chosen paths, or cuts, are all that there are: every sample has the same outcome."""
        names, sets = list(system.components), self._sets
        with suppress(TooLargeError):
            for minimal, family in ((minimal_paths, sets.paths), (minimal_cuts, sets.cuts)):
                every, chosen = minimal(system), {frozenset(names[i] for i in s) for s in family}
                if every.count == len(chosen) and set(every) == chosen:
                    return True
        return False


@kernel
def _count_failures(
    flat: Flat, plan: DrawPlan, stream: Array, count: int
) -> tuple[int, Array, Array]:
    """Also returns the last batch."""
    rows, failed, failures = batch_rows(flat), np.empty(LANES, np.int64), 0
    for done in range(0, count, BATCH):
        draw_between_bounds(plan, stream, rows)
        failures += find_failures(flat, rows, count - done, failed)
    return failures, failed, rows
