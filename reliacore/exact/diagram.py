"""The decision diagram: one level for each relevant component, held in flat arrays."""

from dataclasses import dataclass

import numpy as np

from reliacore.budget import node_budget, over_budget
from reliacore.kernels.bits import int64, scramble, shift_right, table_bits
from reliacore.kernels.declare import Array, kernel, kernel_in_place
from reliacore.lazy import cached_property

FAILS, WORKS = 0, 1
FIRST = 2  # The number of a level's first node: the two outcomes come before it.


@dataclass(frozen=True, eq=False)
class Diagram:
    """Level i asks whether component ``variables[i]`` works.

    Its nodes are the rows ``starts[i]:starts[i + 1]`` of ``children``: where to go if the
    component has failed, and if it works. A child is FAILS, WORKS, or FIRST + j for node j of the
    next level. No arc skips a level, so a pass needs only two levels of values at a time.
    """

    variables: Array
    starts: Array
    children: Array
    root: int

    @property
    def size(self) -> int:
        return len(self.children)

    @cached_property
    def width(self) -> int:
        """The length of an array that holds the values of any one level."""
        return FIRST + int(np.diff(self.starts).max(initial=0))

    @property
    def nbytes(self) -> int:
        return self.children.nbytes + self.starts.nbytes + self.variables.nbytes

    def level(self, index: int) -> Array:
        return self.children[self.starts[index] : self.starts[index + 1]]


class Levels:
    """A diagram that is being built from the top, within the budget."""

    def __init__(self) -> None:
        self._children = np.empty((4096, 2), np.int32)
        self._starts = [0]

    def add(self, count: int) -> Array:
        """The rows of a new level, to be filled before the next one is added."""
        start, end = self._starts[-1], self._starts[-1] + count
        if end > node_budget():
            over_budget()
        if end > len(self._children):
            # Growing in place spares a second copy of what may be hundreds of megabytes.
            self._children.resize((end + max(end // 8, min(end, 50_000)), 2), refcheck=False)
        self._starts.append(end)
        return self._children[start:end]

    def diagram(self, variables: Array, root: int = FIRST) -> Diagram:
        self._children.resize((self._starts[-1], 2), refcheck=False)
        count = len(self._starts) - 1
        variables = np.array(variables[:count], np.int64)
        return Diagram(variables, np.array(self._starts, np.int64), self._children, root)


def reduced(diagram: Diagram) -> Diagram:
    """Merge equal nodes and drop the levels that decide nothing. Uses up its argument."""
    children = diagram.children
    sizes, root = _merge_upwards(children, diagram.starts, diagram.width, diagram.root)
    children.resize((int(sizes.sum()), 2), refcheck=False)
    kept = sizes > 0
    return Diagram(diagram.variables[kept], np.append(0, np.cumsum(sizes[kept])), children, root)


@kernel
def _merge_upwards(children: Array, starts: Array, width: int, root: int) -> tuple[Array, int]:
    sizes = np.zeros(len(starts) - 1, np.int64)
    below, here = np.empty(width, np.int32), np.empty(width, np.int32)
    below[FAILS] = here[FAILS] = FAILS
    below[WORKS] = here[WORKS] = WORKS
    table = np.empty(1 << table_bits(width), np.int32)
    for level in range(len(sizes) - 1, -1, -1):
        sizes[level] = _merge_level(children[starts[level] : starts[level + 1]], below, here, table)
        below, here = here, below
    end = 0
    for level in range(len(sizes)):
        for row in range(starts[level], starts[level] + sizes[level]):
            children[end, 0], children[end, 1] = children[row, 0], children[row, 1]
            end += 1
    return sizes, below[root]


@kernel_in_place
def _merge_level(rows: Array, below: Array, renumbered: Array, table: Array) -> int:
    """Move the distinct nodes to the front of the level, and return how many there are."""
    decides = False
    for row in range(len(rows)):
        rows[row, 0], rows[row, 1] = below[rows[row, 0]], below[rows[row, 1]]
        renumbered[FIRST + row] = rows[row, 0]
        decides |= rows[row, 0] != rows[row, 1]
    if not decides:
        return 0
    bits = table_bits(len(rows))
    for place in range(1 << bits):
        table[place] = -1
    count = 0
    for row in range(len(rows)):
        low, high = rows[row, 0], rows[row, 1]
        if low == high and low < FIRST:
            continue
        place = shift_right(scramble((int64(low) << 32) | high), 64 - bits)
        found = table[place]
        while found >= 0 and (rows[found, 0] != low or rows[found, 1] != high):
            place = (place + 1) & ((1 << bits) - 1)
            found = table[place]
        if found < 0:
            found = table[place] = count
            rows[count, 0], rows[count, 1] = low, high
            count += 1
        renumbered[FIRST + row] = FIRST + found
    return count
