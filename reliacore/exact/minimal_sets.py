"""Minimal paths and cuts, held as a zero-suppressed diagram: counted and listed on demand.

The minimal paths below a node are those of its failed side, and those of its working side that are
not among the former, with the node's component added (Rauzy, 1993). Cuts are the dual.
"""

import heapq
import math
from collections.abc import Iterator
from itertools import count as serial_numbers
from itertools import islice
from numbers import Integral
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from reliacore.budget import report_progress
from reliacore.errors import InvalidSystemError, shown
from reliacore.exact.compiler import diagram_of, once_per_structure
from reliacore.exact.diagram import FIRST, Diagram
from reliacore.exact.integers import exact_integers
from reliacore.exact.store import Store
from reliacore.kernels.declare import Array, kernel
from reliacore.lazy import cached_property
from reliacore.model.logic import Logic
from reliacore.model.system import System, checked_system, logic_of, probabilities_of

if TYPE_CHECKING:
    import pandas as pd

Kind = Literal["paths", "cuts"]
NO_SET, EMPTY_SET = 0, 1  # The two ends of a family's diagram.
_IMPOSSIBLE = 1e6  # The cost of a member with probability 0: dearer than any other, but finite.


def minimal_paths(system: System) -> "MinimalSets":
    """The minimal sets of components whose working is enough for the system to work.

    Examples
    --------
    >>> import reliacore as rc
    >>> paths = rc.minimal_paths(rc.load_sample("dodecahedron"))
    >>> paths.count, len(next(iter(paths)))
    (780, 5)
    """
    return MinimalSets(system, "paths")


def minimal_cuts(system: System) -> "MinimalSets":
    """The minimal sets of components whose failure is enough for the system to fail.

    Examples
    --------
    >>> import reliacore as rc
    >>> sorted(sorted(cut) for cut in rc.minimal_cuts(rc.load_sample("bridge")))
    [['1', '2'], ['1', '3', '5'], ['2', '3', '4'], ['4', '5']]
    """
    return MinimalSets(system, "cuts")


class MinimalSets:
    """Frozensets of names, smallest first, made as they are asked for. A common cause counts as
    a component."""

    def __init__(self, system: System, kind: Kind) -> None:
        self._names = list(checked_system(system).components)
        self._chances = probabilities_of(system)[kind == "cuts"]
        self._family = family_of(logic_of(system), kind)

    @cached_property
    def count(self) -> int:
        """How many there are, exactly, without listing them."""
        return count_sets(self._family)

    def __iter__(self) -> Iterator[frozenset[str]]:
        for members in cheapest_first(self._family, np.ones(len(self._names))):
            yield frozenset(self._names[member] for member in members)

    def table(
        self, limit: int = 100, *, by: Literal["order", "probability"] = "order"
    ) -> "pd.DataFrame":
        """The smallest or the likeliest sets, with ``components``, ``order`` and ``probability``.

        The probability is that all of a path works, or that all of a cut has failed.
        """
        import pandas as pd

        if limit is not None and (not isinstance(limit, Integral) or limit < 0):
            raise InvalidSystemError(f"limit must be a whole number from 0 up, not {shown(limit)}.")
        if by not in ("order", "probability"):
            raise InvalidSystemError(f'by must be "order" or "probability", not {shown(by)}.')
        costs = np.ones(len(self._names)) if by == "order" else surprise(self._chances)
        sets = [sorted(each) for each in islice(cheapest_first(self._family, costs), limit)]
        chance = {tuple(each): math.prod(sorted(self._chances[each].tolist())) for each in sets}
        ranked = sorted(chance, key=lambda s: (len(s) if by == "order" else -chance[s], len(s), s))
        return pd.DataFrame(
            [(tuple(self._names[i] for i in each), len(each), chance[each]) for each in ranked],
            columns=["components", "order", "probability"],
        )

    def __repr__(self) -> str:
        return f"<{self.count:,} minimal sets>"


def surprise(chances: Array) -> Array:
    """Costs whose smallest sum belongs to the likeliest set."""
    with np.errstate(divide="ignore"):
        return np.minimum(-np.log(chances), _IMPOSSIBLE)


def family_of(logic: Logic, kind: Kind) -> Diagram:
    """In the family's diagram the children of a node are: without its component, and with it."""
    return once_per_structure(logic, kind, lambda: _minimal(diagram_of(logic), kind))


def _minimal(diagram: Diagram, kind: Kind) -> Diagram:
    levels = len(diagram.variables)
    store = Store(levels, expected=4 * diagram.size)
    flip = slice(None, None, 1 if kind == "paths" else -1)
    ends = below = np.array([NO_SET, EMPTY_SET], np.int32)[flip]
    for level in reversed(range(levels)):
        report_progress(1 - level / levels)
        absent, present = below[diagram.level(level).T[flip]]
        below = np.concatenate((ends, store.minimal_family(level, absent, present)))
    return store.diagram(below[diagram.root], diagram.variables, is_family=True)


def count_sets(family: Diagram) -> int:
    arrays = (family.children, family.starts, family.width, family.root)
    bits = len(family.variables)
    if bits > 300:  # Few long structures have anywhere near 2**n sets.
        bits = math.ceil(_log2_count(*arrays)) + 1
    return int(exact_integers(lambda modulus: _count_modulo(*arrays, modulus), bits)[0])


@kernel
def _count_modulo(children: Array, starts: Array, width: int, root: int, modulus: int) -> int:
    below, here = np.zeros(width, np.int64), np.zeros(width, np.int64)
    below[EMPTY_SET] = here[EMPTY_SET] = 1
    for level in range(len(starts) - 2, -1, -1):
        for node in range(starts[level], starts[level + 1]):
            total = below[children[node, 0]] + below[children[node, 1]]
            here[FIRST + node - starts[level]] = total - modulus * (total >= modulus)
        below, here = here, below
    return below[root]


@kernel
def _log2_count(children: Array, starts: Array, width: int, root: int) -> float:
    below, here = np.zeros(width), np.zeros(width)
    below[NO_SET] = here[NO_SET] = -np.inf
    for level in range(len(starts) - 2, -1, -1):
        for node in range(starts[level], starts[level + 1]):
            absent, present = below[children[node, 0]], below[children[node, 1]]
            here[FIRST + node - starts[level]] = np.logaddexp2(absent, present)
        below, here = here, below
    return below[root]


def cheapest_first(family: Diagram, costs: Array) -> Iterator[list[int]]:
    """The sets by rising sum of their members' costs.

    The cheapest way on from every node is known. So each set is one walk down, and every turn not
    taken waits in a heap under the cost of the best set that it leads to.
    """
    if family.root < FIRST:
        yield from [[]] * family.root
        return
    variables, starts = family.variables.tolist(), family.starts.tolist()
    extra = _detours(family.children, family.starts, costs[family.variables])
    children: Any = family.children.data  # A memoryview is indexed far quicker than an array.
    detours: Any = extra.data
    newest_first = serial_numbers(0, -1)
    waiting: list[tuple[float, int, int, int, Any]] = [(0.0, 0, 0, FIRST, ())]
    while waiting:
        cost, _, level, node, members = heapq.heappop(waiting)
        while node >= FIRST:
            row = starts[level] + node - FIRST
            detour = detours[row]  # What it costs more to take the component than to leave it.
            side = int(detour < 0)
            if (other := children[row, 1 - side]) != NO_SET:
                others = members if side else (variables[level], members)
                turn = (cost + abs(detour), next(newest_first), level + 1, other, others)
                heapq.heappush(waiting, turn)
            if side:
                members = (variables[level], members)  # Linked, so that walks share them.
            node, level = children[row, side], level + 1
        found = []
        while members:
            member, members = members
            found.append(member)
        yield found


@kernel
def _detours(children: Array, starts: Array, costs: Array) -> Array:
    cheapest, detours = np.empty(len(children)), np.empty(len(children))
    for level in range(len(starts) - 2, -1, -1):
        for node in range(starts[level], starts[level + 1]):
            absent = present = 0.0
            for side in range(2):
                child = children[node, side]
                onward = np.inf if child == NO_SET else 0.0
                if child >= FIRST:
                    onward = cheapest[starts[level + 1] + child - FIRST]
                absent, present = (
                    (onward, present) if side == 0 else (absent, onward + costs[level])
                )
            cheapest[node], detours[node] = min(absent, present), present - absent
    return detours
