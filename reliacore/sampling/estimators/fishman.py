"""Fishman's estimator: Q lies between Q_min and Q_max, so only the gap needs to be sampled."""

import numpy as np

from reliacore.kernel import Array, kernel
from reliacore.model.system import System, logic_of, probabilities_of
from reliacore.sampling.engine.estimator import Estimator, Summary, known_exactly
from reliacore.sampling.engine.intervals import share_summary
from reliacore.sampling.engine.streams import BATCH, LANES
from reliacore.sampling.structure.between_bounds import DrawPlan, draw_between_bounds, plan_draws
from reliacore.sampling.structure.disjoint import disjoint_sets_of
from reliacore.sampling.structure.flat import Flat, batch_rows, find_failures, flat_of


class Fishman(Estimator):
    def __init__(self, system: System) -> None:
        logic, (p, q) = logic_of(system), probabilities_of(system)
        sets = disjoint_sets_of(logic)
        bounds = sets.bounds(p, q)
        self.floor, self.gap = float(bounds.q_min), float(bounds.gap)
        self.flat, self.plan = flat_of(logic), plan_draws(sets, p, q)
        self.nanoseconds = 0.4 * self.flat.extent

    def draw(self, stream: Array, start: int, count: int) -> Array:
        return np.array(_count_failures(self.flat, self.plan, stream, count if self.gap else 0))

    def summarise(self, tally: Array, samples: int, confidence: float) -> Summary:
        if not self.gap:
            return known_exactly(self.floor)
        return share_summary(int(tally), samples, confidence, self.floor, self.gap)


@kernel
def _count_failures(flat: Flat, plan: DrawPlan, stream: Array, count: int) -> int:
    rows, failed, failures = batch_rows(flat), np.empty(LANES, np.int64), 0
    for done in range(0, count, BATCH):
        draw_between_bounds(plan, stream, rows)
        failures += find_failures(flat, rows, count - done, failed)
    return failures
