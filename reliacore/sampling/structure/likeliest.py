"""Likely ways to fail, for checking an estimate."""

import heapq
from itertools import count

import numpy as np

from reliacore.kernels.declare import Array
from reliacore.sampling.structure.cuts import NO_CUT, likeliest_cut
from reliacore.sampling.structure.flat import Flat
from reliacore.sampling.structure.partial import DOWN, UP, scratch_for

_CALL_NANOSECONDS = 25_000


def likely_cuts(
    flat: Flat, start: Array, weights: Array, most: int, nanoseconds: float
) -> list[Array]:
    """Sets whose failure is fatal, the likeliest first, by Lawler's splitting: every other one
    spares some first member of a cut that is listed. They need not be minimal."""
    members, scratch, serial = np.zeros(flat.size + 2, np.int32), scratch_for(flat), count()
    waiting: list[tuple[float, int, list[int], list[int], list[int]]] = []

    def search(failed: list[int], spared: list[int]) -> None:
        scratch.work[0] += _CALL_NANOSECONDS
        states, number = start.copy(), next(serial)
        states[failed], states[spared] = DOWN, UP
        if (length := likeliest_cut(flat, states, weights, members, scratch)) != NO_CUT:
            rest = members[:length].tolist()
            heapq.heappush(waiting, (weights[0, failed + rest].sum(), number, failed, spared, rest))

    found: list[Array] = []
    search([], [])
    while waiting and len(found) < most:
        *_, failed, spared, rest = heapq.heappop(waiting)
        found.append(np.array(failed + rest, np.int64))
        for index, member in enumerate(rest):
            if scratch.work[0] < nanoseconds:
                search(failed + rest[:index], [*spared, member])
    return found
