"""A lower bound on Q with a perfect link, for every pair of nodes at once.

Take the likeliest cuts in order, and let D be the event that a cut has failed and no earlier one
has. These events exclude one another, and by Harris's inequality P(D) is at least the cut's own
probability times, for each earlier cut, that of the rest of it not having failed. A link is of no
use in D unless it crosses the cut. So Q is at least the sum of P(D) over the cuts that it misses.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reliacore.budget import report_progress
from reliacore.kernels.declare import Array
from reliacore.logarithms import log_of
from reliacore.measures.likeliest import cheapest_sets, costs_of
from reliacore.model.logic import GraphLogic

_CUTS, _FEWEST_CUTS, _CUTS_TIMES_EDGES = 400, 40, 400_000
_PAIRS_AT_ONCE, _PAIRS_KEPT = 1_000_000, 20_000


class Pairs(NamedTuple):
    """By rising bound, and then by length."""

    bounds: Array
    lengths: Array
    tails: Array
    heads: Array

    @property
    def least_left_out(self) -> float:
        """Only so many are kept. No other pair's bound is below this."""
        return self.bounds[-1] if len(self.bounds) == _PAIRS_KEPT else np.inf


def screened(
    logic: GraphLogic, p: Array, q: Array, is_directed: bool, lengths_from: Callable[[Array], Array]
) -> Pairs:
    """``lengths_from`` gives a row for each of some nodes, with NaN where no link may lead."""
    count = min(max(_CUTS_TIMES_EDGES // (len(logic.sources) + 1), _FEWEST_CUTS), _CUTS)
    cuts = cheapest_sets(logic, "cuts", costs_of(q, p), count).sets
    cuts = [cut for cut in cuts if q[cut].all()]
    weights, (near, far) = _weights(cuts, p, q), _sides(logic, cuts)
    nodes, pairs = np.arange(len(near)), Pairs(*np.empty((2, 0)), *np.empty((2, 0), np.int64))
    for tails in np.array_split(nodes, 1 + len(nodes) ** 2 // _PAIRS_AT_ONCE):
        report_progress(0)
        # Only sums of what is never negative, so that a tiny bound keeps its digits.
        leaves = near[tails] | (far[tails] & (not is_directed))
        missed = (~leaves @ weights)[:, None] + (near[tails] * weights) @ ~far.T
        if not is_directed:
            missed += (far[tails] * weights) @ ~near.T
        lengths = lengths_from(tails)
        rows, heads = np.nonzero(~np.isnan(lengths) & (missed <= pairs.least_left_out))
        new = missed[rows, heads], lengths[rows, heads], tails[rows], heads
        pairs = Pairs(*map(np.concatenate, zip(pairs, new, strict=True)))
        kept = np.lexsort((pairs.lengths, pairs.bounds))[:_PAIRS_KEPT]
        pairs = Pairs(*(each[kept] for each in pairs))
    return pairs


def _weights(cuts: list[list[int]], p: Array, q: Array) -> Array:
    used = sorted({each for cut in cuts for each in cut})
    holds = np.array([np.isin(used, cut) for cut in cuts], bool).reshape(len(cuts), len(used))
    logs = holds * log_of(q[used], p[used])
    rest_holds = -np.expm1(~holds @ logs.T)  # Of the column's cut, once the row's has failed.
    is_earlier = np.tri(len(cuts), k=-1, dtype=bool)
    return np.exp(logs.sum(axis=1)) * np.where(is_earlier, rest_holds, 1).prod(axis=1)


def _sides(logic: GraphLogic, cuts: list[list[int]]) -> tuple[Array, Array]:
    """By node and cut: it is still reached, and it leads to a terminal that is not."""
    everywhere = (1 << len(cuts)) - 1
    working = [everywhere] * logic.component_count
    for number, cut in enumerate(cuts):
        for component in cut:
            working[component] &= ~(1 << number)
    near = logic.reached(working, everywhere)
    far, open_cuts = [everywhere] * len(near), everywhere
    for terminal in logic.terminals:
        if near[terminal] & open_cuts != open_cuts:
            open_cuts &= near[terminal]
            back = replace(
                logic, terminals=(terminal,), sources=logic.targets, targets=logic.sources
            )
            leads = back.reached(working, everywhere)
            far = [old & (new | near[terminal]) for old, new in zip(far, leads, strict=True)]
    return _as_table(near, len(cuts)), _as_table(far, len(cuts))


def _as_table(rows: list[int], count: int) -> Array:
    packed = b"".join(row.to_bytes(count // 8 + 1, "little") for row in rows)
    bits = np.unpackbits(np.frombuffer(packed, np.uint8), bitorder="little")
    return bits.reshape(len(rows), -1)[:, :count].astype(bool)
