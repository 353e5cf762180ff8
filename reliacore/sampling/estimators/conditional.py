"""Conditional Monte Carlo: stratify on how many components work.

The law of that number, and the draws given it, come from one table, also for unequal p. Strata
whose outcome is certain are not sampled. All others are, however rare, or Q would come out low.
"""

import math

import numpy as np

from reliacore.bits import int64
from reliacore.errors import TooLargeError
from reliacore.kernel import Array, kernel
from reliacore.model.system import System, logic_of, probabilities_of
from reliacore.sampling.engine.estimator import Estimator, Summary, known_exactly
from reliacore.sampling.engine.intervals import FEW_EVENTS, clopper_pearson, normal_quantile
from reliacore.sampling.engine.streams import BATCH, LANES, fill_uniforms
from reliacore.sampling.structure.cuts import both_weightings, cheapest_set
from reliacore.sampling.structure.disjoint import disjoint_sets_of
from reliacore.sampling.structure.flat import Flat, batch_rows, find_failures, flat_of
from reliacore.sampling.structure.partial import all_open, scratch_for

EVEN_SHARE = 0.15  # Of the samples; the rest go by the strata's probabilities.
_MAX_TABLE_CELLS = 25_000_000
NEGLIGIBLE = 1e-290
_GOLDEN = (math.sqrt(5) - 1) / 2


class Conditional(Estimator):
    """Stratum f holds the states with f failed components."""

    def __init__(self, system: System) -> None:
        self.flat = flat_of(logic_of(system))
        self.law, self._chance_to_fail = _failure_count_table(*probabilities_of(system))
        fewest_fatal, fewest_needed = _smallest_sizes(system, self.flat)
        failures = np.arange(len(self.law))
        self.surely_fails = self.flat.size - failures < fewest_needed
        is_uncertain = (failures >= fewest_fatal) & ~self.surely_fails
        is_open = is_uncertain & (self.law > NEGLIGIBLE)
        self._left_out = float(self.law[is_uncertain & ~is_open].sum())
        self.sampled = failures[is_open]
        chances = self.law[is_open]
        self.shares = (1 - EVEN_SHARE) * chances / chances.sum() + EVEN_SHARE / max(len(chances), 1)
        self.fewest_samples = max(2, 2 * len(self.sampled))
        self.nanoseconds = 20 + 0.8 * self.flat.extent

    def draw(self, stream: Array, start: int, count: int) -> Array:
        strata = len(self.sampled)
        if not strata:
            return np.zeros((2, 0), np.int64)
        # Two rounds of all strata, and then a sequence that keeps close to their shares.
        numbers = np.arange(start, start + count)
        turns = (start * _GOLDEN % 1 + np.arange(count) * _GOLDEN) % 1
        by_share = np.searchsorted(np.cumsum(self.shares[:-1]), turns)
        chosen = np.where(numbers < self.fewest_samples, numbers % strata, by_share)
        failed = _draw(self.flat, self._chance_to_fail, self.sampled[chosen], stream)
        return np.array([np.bincount(each, minlength=strata) for each in (chosen, chosen[failed])])

    def summarise(self, tally: Array, samples: int, confidence: float) -> Summary:
        floor = min(float(self.law[self.surely_fails].sum()), 1.0)
        if not len(self.sampled):
            if floor + self._left_out == floor:
                return known_exactly(floor)
            warning = "The uncertain strata are too rare to sample, so Q is only bounded."
            return Summary(
                floor, self._left_out, (floor, floor + self._left_out), (warning,), False
            )
        trials, failures = tally
        span = float(self.law[self.sampled].sum())
        steps = self.law[self.sampled] / span / trials  # What one more failure would add.
        share = min(float(steps @ failures), 1.0)
        spreads = failures * (trials - failures) / (trials - 1)
        variance = float(steps**2 @ spreads)
        # A stratum with one outcome only shows no variance, but may hide a few of the other.
        hidden = [float(steps[failures == edge].max(initial=0)) for edge in (trials, 0)]
        room = -math.log((1 - confidence) / 2)
        below = above = 0.0
        if variance > 0:  # Korn and Graubard: as many plain trials as would give this variance.
            equivalent = min(max(share * (1 - share), 0) / variance, 1e15)
            low, high = clopper_pearson(share * equivalent, equivalent, confidence)
            below, above = share - low, high - share
        low = max(share - math.hypot(below, room * hidden[0]), 0.0)
        high = min(share + math.hypot(above, room * hidden[1]), 1.0)

        error = math.sqrt(variance)
        warnings: tuple[str, ...] = ()
        if variance == 0:
            error = (high - low) / normal_quantile(confidence)
            what = "No stratum showed both outcomes" if failures.any() else "No failure seen"
            warnings = (f"{what}, so the variance is unknown.",)
        elif max(hidden) > error or variance**2 < FEW_EVENTS * float(steps**4 @ spreads):
            warnings = ("The likeliest strata saw few failures, so the variance is a rough guess.",)
        interval = (floor + span * low, min(floor + span * high + self._left_out, 1.0))
        return Summary(floor + span * share, span * error, interval, warnings, variance > 0)


def _failure_count_table(p: Array, q: Array) -> tuple[Array, Array]:
    """P(f fail), and for each component i: P(i fails | f of it and those after it fail)."""
    law, rows = np.ones(1), []
    for works, fails in zip(p[::-1], q[::-1], strict=True):
        if_it_fails = np.append(0, fails * law)
        law = np.append(works * law, 0) + if_it_fails
        law = law[: np.flatnonzero(law)[-1] + 1]
        rows.append(np.divide(if_it_fails[: len(law)], law, np.zeros_like(law), where=law > 0))
        if len(law) * len(p) > _MAX_TABLE_CELLS:
            raise TooLargeError(
                f"Conditional Monte Carlo would need a table of more than {_MAX_TABLE_CELLS:,} "
                "numbers for this system. Use another method."
            )
    table = np.zeros((len(p), len(law)))
    for component, row in enumerate(reversed(rows)):
        table[component, : len(row)] = row[: len(law)]
    return law, table


def _smallest_sizes(system: System, flat: Flat) -> tuple[float, float]:
    """Lower bounds on the sizes of cuts and of paths. A cut meets each of the disjoint paths."""
    sets = disjoint_sets_of(logic_of(system))
    sizes = [
        len(others) if all(map(len, others)) else math.inf for others in (sets.paths, sets.cuts)
    ]
    if not flat.is_graph:
        scratch, members = scratch_for(flat), np.zeros(flat.size + 2, np.int32)
        shared_out = both_weightings(flat, np.ones(flat.size + 2))[1]
        for is_path in (False, True):
            cheapest_set(flat, all_open(flat), shared_out, is_path, members, scratch)
            lightest = scratch.amounts[flat.size + 1 + len(flat.needed)]
            sizes[is_path] = max(sizes[is_path], math.ceil(lightest - 1e-6))
    return sizes[0], sizes[1]


@kernel
def _draw(flat: Flat, chance_to_fail: Array, failure_counts: Array, stream: Array) -> Array:
    rows, failed = batch_rows(flat), np.empty(LANES, np.int64)
    uniforms, to_fail = np.empty(BATCH), np.zeros(BATCH, np.uint32)
    outcomes = np.empty(len(failure_counts), np.bool_)
    for done in range(0, len(outcomes), BATCH):
        trials = min(BATCH, len(outcomes) - done)
        for trial in range(trials):
            to_fail[trial] = failure_counts[done + trial]
        for component in range(flat.size):
            fill_uniforms(stream, uniforms)
            chances = chance_to_fail[component]
            for lane in range((trials + 63) // 64):
                word, left, own = 0, to_fail[64 * lane :], uniforms[64 * lane :]
                for bit in range(64):
                    fails = int64(own[bit] < chances[left[bit]])
                    left[bit] -= fails
                    word |= fails << bit
                rows[component, lane] = ~word
        find_failures(flat, rows, trials, failed)
        for trial in range(trials):
            outcomes[done + trial] = (failed[trial >> 6] >> (trial & 63)) & 1
    return outcomes
