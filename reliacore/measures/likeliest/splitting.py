"""The cheapest minimal sets, by splitting the problem on the members of each set found (Lawler).

A problem is: the cheapest set that holds these components and avoids those. It is a minimum cut in
a graph, and a choice at each gate in a circuit. Once a minimal set is known, every other one avoids
one of its members, and the first that it avoids tells which smaller problem it belongs to.
"""

import heapq
from itertools import count as serial_numbers
from typing import NamedTuple

import numpy as np

from reliacore.budget import report_progress
from reliacore.kernels.declare import Array
from reliacore.sampling.structure.cuts import NO_CUT, cheapest_set, likeliest_cut
from reliacore.sampling.structure.flat import Flat
from reliacore.sampling.structure.partial import DOWN, UP, all_open, minimise, scratch_for, spread

_CALL_NANOSECONDS = 40_000
# For each set that is asked for. The second is for searches that can take exponential time.
_NANOSECONDS, _HARD_NANOSECONDS = 2e8, 1e7
_LEAST_COST = 1e-10  # A flow takes anything less for no capacity at all.


class Found(NamedTuple):
    sets: list[list[int]]
    is_exact: bool


class _Problem(NamedTuple):
    bound: float
    serial: int
    held: list[int]
    avoided: list[int]
    rest: list[int] | None  # What completes the set; None until that has been worked out.


def by_splitting(flat: Flat, costs: Array, count: int, *, is_path: bool) -> Found:
    search = _Search(flat, costs, is_path)
    effort = max(count, 20) * (
        _NANOSECONDS if flat.is_graph and not flat.has_repeats else _HARD_NANOSECONDS
    )
    listed: dict[frozenset[int], None] = {}
    guesses: dict[frozenset[int], None] = {}
    serial = serial_numbers(0, -1)  # Among equals the newest first, which ends ties soonest.
    waiting = [_Problem(0.0, next(serial), [], [], None)]
    while waiting and len(listed) < count:
        report_progress(len(listed) / count)
        if search.nanoseconds > effort and guesses:
            return Found([[*each] for each in listed | guesses], False)
        bound, _, held, avoided, rest = heapq.heappop(waiting)
        if rest is None:
            if (rest := search.cheapest(held, avoided)) is not None:
                own = max(search.bound_for(held, rest), bound)
                heapq.heappush(waiting, _Problem(own, next(serial), held, avoided, rest))
            continue
        minimal = frozenset(search.minimal(held + rest))
        guesses[minimal] = None
        if repeated := [each for each in rest if flat.places[each] > 1]:
            # Its cost was shared out among its places, so first settle whether it is in the set.
            splits = [([*held, repeated[0]], avoided), (held, [*avoided, repeated[0]])]
        else:
            if minimal.issuperset(held):
                listed[minimal] = None
            free = [each for each in rest if each in minimal]
            splits = [(held + free[:at], [*avoided, each]) for at, each in enumerate(free)]
        for split in splits:
            heapq.heappush(waiting, _Problem(bound, next(serial), *split, None))
    return Found([[*each] for each in listed], True)


class _Search:
    def __init__(self, flat: Flat, costs: Array, is_path: bool) -> None:
        self._flat, self._is_path = flat._replace(has_repeats=False), is_path
        places = np.maximum(flat.places, 1)
        self._costs = np.maximum(costs, _LEAST_COST * places) if flat.is_graph else costs
        self._shares = np.append(self._costs / places, [0, 0])
        self._open, self._scratch = all_open(flat), scratch_for(flat)
        self._members = np.zeros(flat.size + 2, np.int32)
        self._tails = flat.heads[flat.twins]

    @property
    def nanoseconds(self) -> int:
        return int(self._scratch.work[0])

    def bound_for(self, held: list[int], rest: list[int]) -> float:
        return float(self._costs[held].sum() + self._shares[rest].sum())

    def cheapest(self, held: list[int], avoided: list[int]) -> list[int] | None:
        flat, states, room = self._flat, self._open.copy(), (self._members, self._scratch)
        states[held], states[avoided] = (UP, DOWN) if self._is_path else (DOWN, UP)
        self._scratch.work[0] += _CALL_NANOSECONDS
        if self._is_path:
            length = cheapest_set(flat, states, self._shares, True, *room)
        elif flat.is_graph and any(self._is_bypassed(each, states) for each in held):
            return None
        else:
            length = likeliest_cut(flat, states, self._shares[None], *room)
        return None if length == NO_CUT else self._members[:length].tolist()

    def _is_bypassed(self, component: int, states: Array) -> bool:
        """Where sure arcs lead around all of a component's own, no minimal cut can need it."""
        flat, scratch = self._flat, self._scratch
        scratch.work[0] += _CALL_NANOSECONDS // 4 + len(flat.heads)
        for arc in np.flatnonzero(flat.components == component).tolist():
            spread(flat, states, int(self._tails[arc]), False, False, scratch)
            if not scratch.marked[flat.heads[arc]]:
                return False
        return True

    def minimal(self, members: list[int]) -> list[int]:
        self._members[: len(members)] = sorted(members, key=lambda each: -self._costs[each])
        given = (self._members, len(members), self._is_path, self._scratch)
        return self._members[: minimise(self._flat, self._open, *given)].tolist()
