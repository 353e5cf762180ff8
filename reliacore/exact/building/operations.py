"""A circuit as a list of ANDs and ORs of two values each, for the store to follow."""

from array import array
from itertools import chain

import numpy as np

from reliacore.budget import node_budget, over_budget
from reliacore.exact.building.circuit_orders import MANY_SETS
from reliacore.exact.diagram import FAILS, FIRST, WORKS
from reliacore.exact.store import AND, OR
from reliacore.kernels.declare import Array
from reliacore.model.logic import CircuitLogic


class Operations:
    """The values are the two outcomes, the components, and then the operations' results.
    ``values`` has the number of each signal's value."""

    def __init__(self, logic: CircuitLogic, order: Array) -> None:
        self._logic, count = logic, logic.component_count
        self._kinds, self._firsts, self._seconds = array("i"), array("i"), array("i")
        self.values = list(range(FIRST, FIRST + count))
        levels = np.zeros(count, np.int64)
        levels[order] = np.arange(len(order))
        self._highest = highest = levels.tolist()  # The first level that a signal asks about.
        for needed, inputs in zip(logic.needed, logic.inputs, strict=True):
            # From the lowest input up, each step only adds nodes above what is there.
            rising = sorted(inputs, key=highest.__getitem__, reverse=True)
            if len(inputs) >= MANY_SETS and (sets := self._as_sets(needed, inputs)):
                value = self._of_sets(*((OR, AND) if needed == 1 else (AND, OR)), sets)
            else:
                value = self._at_least(needed, [self.values[each] for each in rising])
            highest.append(highest[rising[-1]] if rising else 0)
            self.values.append(value)

    def __len__(self) -> int:
        return len(self._kinds)

    def arrays(self) -> tuple[Array, Array, Array]:
        return np.asarray(self._kinds), np.asarray(self._firsts), np.asarray(self._seconds)

    @property
    def _next(self) -> int:
        return FIRST + self._logic.component_count + len(self._kinds)

    def _add(self, kind: int, firsts: list[int], seconds: list[int]) -> range:
        start = self._next
        self._kinds.fromlist([kind] * len(firsts))
        self._firsts.fromlist(firsts)
        self._seconds.fromlist(seconds)
        return range(start, start + len(firsts))

    def _at_least(self, needed: int, values: list[int]) -> int:
        if not 0 < needed <= len(values):
            return FAILS if needed > 0 else WORKS
        if len(values) == 1:
            return values[0]
        if needed in (1, len(values)):  # In pairs, and each result joins the end of the queue.
            queue = [*values, *range(self._next, self._next + len(values) - 2)]
            return self._add(OR if needed == 1 else AND, queue[::2], queue[1::2])[-1]
        if len(self) + 2 * needed * (len(values) - needed + 1) > node_budget():
            over_budget()
        holding = [WORKS] + [FAILS] * needed  # Entry j: at least j of the inputs so far.
        for taken, value in enumerate(values, start=1):
            low, high = max(1, needed - (len(values) - taken)), min(needed, taken) + 1
            one_more = self._add(AND, [value] * (high - low), holding[low - 1 : high - 1])
            holding[low:high] = self._add(OR, holding[low:high], list(one_more))
        return holding[needed]

    def _as_sets(self, needed: int, inputs: tuple[int, ...]) -> list[tuple[int, ...]] | None:
        """The members of each input, if the gate is a list of paths or cuts that overlap much."""
        if needed not in (1, len(inputs)):
            return None
        logic, sets = self._logic, []
        for each in inputs:
            gate = each - logic.component_count
            members = logic.inputs[gate] if gate >= 0 else ()
            is_set = members and logic.needed[gate] == (len(members) if needed == 1 else 1)
            sets.append(members if is_set else (each,))
        return sets if len(set(chain(*sets))) < len(sets) else None

    def _of_sets(self, outer: int, inner: int, sets: list[tuple[int, ...]]) -> int:
        """Sets that begin alike are joined before their common members are added. Joined in any
        other way, half of them can need a far larger diagram than all of them do."""
        members = sorted(set(chain(*sets)), key=lambda each: (self._highest[each], each))
        rank = {member: at for at, member in enumerate(members)}
        none, whole = (FAILS, WORKS) if outer == OR else (WORKS, FAILS)
        # The members of the latest set, and after each count of them, the join of what follows.
        way: list[int] = []
        joined = [none]
        firsts, seconds, result = self._firsts, self._seconds, self._next
        ranked = sorted(sorted(map(rank.__getitem__, each)) for each in sets)
        for ranks in [*reversed(ranked), []]:
            while way != ranks[: len(way)]:
                firsts.extend((self.values[members[way.pop()]], result))
                seconds.extend((joined.pop(), joined[-1]))
                joined[-1], result = result + 1, result + 2
            if ranks:
                joined += [none] * (len(ranks) - len(way))
                way, joined[-1] = ranks, whole
        self._kinds.fromlist([inner, outer] * ((result - self._next) // 2))
        return joined[0]
