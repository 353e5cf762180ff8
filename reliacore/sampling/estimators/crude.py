"""Crude Monte Carlo: draw states and count the failures, 64 trials to a machine word."""

import numpy as np

from reliacore.kernel import Array, kernel
from reliacore.model.system import System, logic_of, probabilities_of
from reliacore.sampling.engine.estimator import Estimator, Summary
from reliacore.sampling.engine.intervals import share_summary
from reliacore.sampling.engine.streams import BATCH, LANES, draw_independent
from reliacore.sampling.structure.flat import Flat, batch_rows, find_failures, flat_of


class Crude(Estimator):
    def __init__(self, system: System) -> None:
        self.flat = flat_of(logic_of(system))
        self.p, self.q = probabilities_of(system)
        self.nanoseconds = 0.05 * self.flat.extent

    def draw(self, stream: Array, start: int, count: int) -> Array:
        everything = np.arange(self.flat.size)
        return np.array(_count_failures(self.flat, everything, self.p, self.q, stream, count))

    def summarise(self, tally: Array, samples: int, confidence: float) -> Summary:
        return share_summary(int(tally), samples, confidence)


@kernel
def _count_failures(
    flat: Flat, components: Array, p: Array, q: Array, stream: Array, count: int
) -> int:
    rows, failed, failures = batch_rows(flat), np.empty(LANES, np.int64), 0
    for done in range(0, count, BATCH):
        draw_independent(stream, components, p, q, rows)
        failures += find_failures(flat, rows, count - done, failed)
    return failures
