"""The law of how many of the counted components fail, and states drawn given that number."""

from typing import NamedTuple

import numpy as np

from reliacore.errors import TooLargeError
from reliacore.kernels.bits import int64
from reliacore.kernels.declare import Array, kernel
from reliacore.sampling.engine.streams import BATCH, LANES, draw_independent, fill_uniforms
from reliacore.sampling.structure.flat import Flat, batch_rows, find_failures

_MAX_TABLE_CELLS = 25_000_000


class SumPlan(NamedTuple):
    p: Array
    q: Array
    counted: Array
    others: Array  # These are drawn as usual.
    law: Array  # Entry f: P(f of the counted fail).
    chance_to_fail: Array  # Row i, entry f: P(the i-th fails | f of it and those after it fail).


def plan_sum(p: Array, q: Array, counted: Array) -> SumPlan:
    law, rows = np.ones(1), []
    for component in counted[::-1]:
        if_it_fails = np.append(0, q[component] * law)
        law = np.append(p[component] * law, 0) + if_it_fails
        law = law[: np.flatnonzero(law)[-1] + 1]
        rows.append(np.divide(if_it_fails[: len(law)], law, np.zeros_like(law), where=law > 0))
        if len(law) * len(counted) > _MAX_TABLE_CELLS:
            raise TooLargeError(
                f"Conditional Monte Carlo would need a table of more than {_MAX_TABLE_CELLS:,} "
                "numbers for this system. Condition on fewer components, or use another method."
            )
    table = np.zeros((len(counted), len(law)))
    for index, row in enumerate(reversed(rows)):
        table[index, : len(row)] = row[: len(law)]
    return SumPlan(p, q, counted, np.setdiff1d(np.arange(len(p)), counted), law, table)


@kernel
def draw_given_sum(
    flat: Flat, plan: SumPlan, failure_counts: Array, stream: Array
) -> tuple[Array, Array]:
    """Whether each trial fails, and the last batch of states."""
    rows, failed = batch_rows(flat), np.empty(LANES, np.int64)
    uniforms, to_fail = np.empty(BATCH), np.zeros(BATCH, np.uint32)
    outcomes = np.empty(len(failure_counts), np.bool_)
    for done in range(0, len(outcomes), BATCH):
        trials = min(BATCH, len(outcomes) - done)
        for trial in range(trials):
            to_fail[trial] = failure_counts[done + trial]
        draw_independent(stream, plan.others, plan.p, plan.q, rows)
        for index in range(len(plan.counted)):
            fill_uniforms(stream, uniforms)
            component, chances = plan.counted[index], plan.chance_to_fail[index]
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
    return outcomes, rows
