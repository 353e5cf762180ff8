"""h and Q given each component working or failed, and its Birnbaum importance: all in two passes.

The pass down finds the probability of arriving at each node. The pass up finds h and Q from each
node on, and sums the products level by level.
"""

from typing import NamedTuple

import numpy as np

from reliacore.exact.compiler import diagram_of
from reliacore.exact.critical import critical_probabilities
from reliacore.exact.diagram import FAILS, FIRST, WORKS
from reliacore.exact.probability import H, Q, batches, by_level, outcome_values
from reliacore.exact.reduction import exact_reduction
from reliacore.kernels.declare import Array, kernel, kernel_in_place
from reliacore.model.logic import Logic

# A Birnbaum measure is a difference. This much smaller than its terms, it has under ten digits.
_CANCELLATION = 1e-5
_H_FAILED, _Q_FAILED, _H_WORKING, _Q_WORKING, _BIRNBAUM, _TERMS = range(6)


class Pivots(NamedTuple):
    """Each has a row for each row of probabilities; all but h and Q have a column a component."""

    h: Array
    q: Array
    h_failed: Array
    q_failed: Array
    h_working: Array
    q_working: Array
    birnbaum: Array


def pivots_of(logic: Logic, p: Array, q: Array) -> Pivots:
    reduction = exact_reduction(logic)
    diagram = diagram_of(reduction.logic)
    p, q = reduction.chances(np.atleast_2d(p), np.atleast_2d(q))
    p_rows, q_rows = by_level(diagram, p), by_level(diagram, q)
    sums, whole = np.empty((*p_rows.shape, 6)), np.empty((len(p_rows), 2))
    for part in batches(diagram, len(whole)):
        arrays = (diagram.children, diagram.starts, diagram.width, diagram.root)
        _sum_levels(*arrays, p_rows[part], q_rows[part], sums[part], whole[part])
    doubtful = (sums[..., _BIRNBAUM] < _CANCELLATION * sums[..., _TERMS]).any(axis=1)
    if doubtful.any():
        exact = critical_probabilities(reduction.logic, p_rows[doubtful], q_rows[doubtful])
        if exact is not None:
            sums[doubtful, :, _BIRNBAUM] = exact

    whole = np.minimum(whole, 1.0)
    columns = np.zeros((5, *p.shape))
    columns[[_H_FAILED, _H_WORKING]] = whole[:, H, None]  # What irrelevant components keep.
    columns[[_Q_FAILED, _Q_WORKING]] = whole[:, Q, None]
    columns[:, :, diagram.variables] = np.moveaxis(sums[..., :_TERMS], 2, 0)
    for row in range(len(whole) if len(reduction.merges) else 0):
        own = columns[:, row]
        reduction.spread(own[_BIRNBAUM], p[row], q[row])
        reduction.spread_given(own[_H_FAILED], own[_H_WORKING], p[row], q[row])
        reduction.spread_given(own[_Q_FAILED], own[_Q_WORKING], p[row], q[row])
    return Pivots(whole[:, H], whole[:, Q], *columns[..., : logic.component_count].clip(0, 1))


@kernel_in_place
def _arrivals(
    children: Array, starts: Array, p: Array, q: Array, arrival: Array, settled: Array
) -> None:
    """Fill the probability of arriving at each node, and at each outcome above each level."""
    arrival[FIRST] = 1.0
    works = fails = 0.0
    for level in range(len(starts) - 1):
        settled[level, H], settled[level, Q] = works, fails
        start, end = starts[level], starts[level + 1]
        # The next level's entries, preceded by two that stand in for the outcomes.
        following = arrival[end + FIRST * (level + 1) :]
        for node in range(FIRST + starts[min(level + 2, len(starts) - 1)] - end):
            following[node] = 0.0
        rows, weights = children[start:end], arrival[start + FIRST * (level + 1) :]
        for row in range(len(rows)):
            weight = weights[row]
            following[np.uint32(rows[row, 0])] += weight * q[level]
            following[np.uint32(rows[row, 1])] += weight * p[level]
        works += following[WORKS]
        fails += following[FAILS]


@kernel
def _sum_levels(
    children: Array,
    starts: Array,
    width: int,
    root: int,
    p: Array,
    q: Array,
    sums: Array,
    whole: Array,
) -> None:
    arrival, settled = np.empty(len(children) + FIRST * len(starts) + 1), np.empty((len(starts), 2))
    below, here = outcome_values(width), outcome_values(width)
    for case in range(len(whole)):
        _arrivals(children, starts, p[case], q[case], arrival, settled)
        for level in range(len(starts) - 2, -1, -1):
            rows = children[starts[level] : starts[level + 1]]
            weights = arrival[starts[level] + FIRST * (level + 1) :]
            works, fails = p[case, level], q[case, level]
            h_low = q_low = h_high = q_high = h_gain = q_gain = 0.0
            for row in range(len(rows)):
                low, high, weight = np.uint32(rows[row, 0]), np.uint32(rows[row, 1]), weights[row]
                h0, q0, h1, q1 = below[low, H], below[low, Q], below[high, H], below[high, Q]
                here[FIRST + row, H] = fails * h0 + works * h1
                here[FIRST + row, Q] = fails * q0 + works * q1
                h_low, q_low = h_low + weight * h0, q_low + weight * q0
                h_high, q_high = h_high + weight * h1, q_high + weight * q1
                h_gain, q_gain = h_gain + weight * (h1 - h0), q_gain + weight * (q0 - q1)
            below, here = here, below
            out = sums[case, level]
            out[_H_FAILED], out[_Q_FAILED] = settled[level, H] + h_low, settled[level, Q] + q_low
            out[_H_WORKING] = settled[level, H] + h_high
            out[_Q_WORKING] = settled[level, Q] + q_high
            # Of the two forms of the difference, the one with the smaller terms loses less.
            out[_BIRNBAUM], out[_TERMS] = (q_gain, q_low) if q_low < h_high else (h_gain, h_high)
        whole[case, H], whole[case, Q] = below[root, H], below[root, Q]
