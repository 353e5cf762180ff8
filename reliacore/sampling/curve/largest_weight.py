"""An upper bound on the weight R, which scales the samples into [0, 1] for the intervals.

Let each component take the state that raises R; then charge for what the sampled states must have:
a failure in each disjoint path, a working component in each disjoint cut and, for a failed system,
a whole cut other than the chosen ones (theorems 8 and 9 of the paper).
"""

import heapq
from itertools import count

import numpy as np

from reliacore.kernels.declare import Array
from reliacore.sampling.curve.points import Reweighting
from reliacore.sampling.structure.cuts import NO_CUT, likeliest_cut
from reliacore.sampling.structure.disjoint import DisjointSets
from reliacore.sampling.structure.flat import Flat
from reliacore.sampling.structure.partial import UP, all_open, scratch_for

_SEARCH_EFFORT = 200_000  # Minimum cuts times the size of the structure.
_MOST_CUTS = 60
_DEAREST = 1e3  # A charge beyond this makes R zero anyway.


def log_largest_weights(
    flat: Flat, sets: DisjointSets, weights: Reweighting, of_failed: Array
) -> Array:
    """By point: over the failed states where ``of_failed``, and else over the working ones."""
    gain = np.clip(weights.log_if_works - weights.log_if_fails, -_DEAREST, _DEAREST)
    to_fail, to_work = np.maximum(gain, 0), np.maximum(-gain, 0)
    failing, working = (
        sum((charges[:, each].min(axis=1) for each in family if len(each)), np.zeros(len(gain)))
        for charges, family in ((to_fail, sets.paths), (to_work, sets.cuts))
    )
    searched: dict[bytes, float] = {}
    # With repeated components a minimum cut is not exact, and so gives no bound.
    for point in np.flatnonzero(of_failed & to_fail.any(axis=1) & (not flat.has_repeats)):
        unit = to_fail[point].max()
        pattern = np.floor(to_fail[point] / unit * 1e6) / 1e6
        if pattern.tobytes() not in searched:
            searched[pattern.tobytes()] = _lightest_other_cut(flat, sets, pattern)
        failing[point] = max(failing[point], unit * searched[pattern.tobytes()])
    return np.maximum(weights.log_if_works, weights.log_if_fails).sum(axis=1) - failing - working


def _lightest_other_cut(flat: Flat, sets: DisjointSets, charges: Array) -> float:
    """Branch and bound: while the lightest cut holds a chosen one, spare one of its members."""
    weights = np.tile(np.append(charges + 1e-10, [0, 0]), (2, 1))
    members, scratch, serial = np.zeros(flat.size + 2, np.int32), scratch_for(flat), count()
    chosen = [frozenset(cut.tolist()) for cut in sets.cuts]
    waiting: list[tuple[float, int, tuple[int, ...], frozenset[int]]] = []

    def explore(spared: tuple[int, ...]) -> int:
        states, number = all_open(flat), next(serial)
        states[list(spared)] = UP
        length = likeliest_cut(flat, states, weights, members, scratch)
        if length != NO_CUT:
            cut = members[:length]
            heapq.heappush(waiting, (charges[cut].sum(), number, spared, frozenset(cut.tolist())))
        return number

    allowed = min(_MOST_CUTS, _SEARCH_EFFORT // flat.extent // max(len(flat.targets), 1))
    tried, lightest = explore(()) if allowed else 0, 0.0
    while waiting:
        lightest, _, spared, cut = heapq.heappop(waiting)
        held = next((each for each in chosen if each <= cut), None)
        if held is None or tried + len(held) > allowed:
            break
        for member in sorted(held):
            tried = explore((*spared, member))
    return max(lightest - 1e-10 * flat.size, 0.0)
