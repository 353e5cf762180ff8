"""What a sweep kept is a decision diagram with a third leaf, "unknown". It holds for any
probabilities, and bounds Q and every Birnbaum measure.

Each mass is a sum of products of numbers that are never negative, so its rounding error is a
small share of itself. The bounds are widened by the most that this share can be.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reliacore.budget import report_progress
from reliacore.exact.diagram import Diagram
from reliacore.exact.reduction import Reduction
from reliacore.exact.sweep.passes import FIRST, UNKNOWN, Block
from reliacore.exact.sweep.program import FAILS, WORKS
from reliacore.kernels.declare import Array, inlined, kernel, kernel_in_place
from reliacore.lazy import cached_property

_ROUNDING = 2.0**-53
_UNDERFLOW = 1e-305  # More than all the products that underflow can add up to.


class Bounds(NamedTuple):
    """On Q, and on h, which keeps its digits where Q is near 1."""

    low: float
    high: float
    h_low: float
    h_high: float
    is_exact: bool

    def within(self, other: "Bounds") -> "Bounds":
        return Bounds(
            max(self.low, other.low),
            min(self.high, other.high),
            max(self.h_low, other.h_low),
            min(self.h_high, other.h_high),
            self.is_exact or other.is_exact,
        )


NOTHING_KNOWN = Bounds(0.0, 1.0, 0.0, 1.0, False)


@dataclass(frozen=True, eq=False)
class PartialDiagram:
    reduction: Reduction
    parts: Array  # By level.
    blocks: tuple[Block, ...]
    is_whole: bool  # No arc leads to "unknown".

    @staticmethod
    def whole(diagram: Diagram, reduction: Reduction) -> "PartialDiagram":
        """From the exact diagram of a reduced system, which must have a level."""
        children = diagram.children + (diagram.children > WORKS)
        return PartialDiagram(
            reduction, diagram.variables, (Block(diagram.starts, children),), True
        )

    @cached_property
    def sizes(self) -> Array:
        return np.concatenate([np.diff(block.starts) for block in self.blocks])

    @property
    def nbytes(self) -> int:
        return sum(block.children.nbytes + block.starts.nbytes for block in self.blocks)

    def bounds(self, p: Array, q: Array) -> Bounds:
        fails, works, unknown = masses = self._masses(*self.reduction.chances(p, q))
        slack = np.full(3, _UNDERFLOW)
        if not masses.all():  # Tell what cannot happen from what has underflowed.
            slack *= self._masses(*self.reduction.chances(np.ceil(p), np.ceil(q))) > 0
        margin, ends = self._margin(len(p)), []
        for mass, own in ((fails, slack[FAILS]), (works, slack[WORKS])):
            high = (mass + unknown) * (1 + margin) + own + slack[UNKNOWN]
            ends += [max(float(mass * (1 - margin) - own), 0.0), min(float(high), 1.0)]
        low, high, h_low, h_high = ends
        is_exact = not (unknown or slack[UNKNOWN])
        return Bounds(low if h_high else 1.0, high, h_low if high else 1.0, h_high, is_exact)

    def birnbaum(self, p: Array, q: Array) -> Array:
        """A row of lower bounds and a row of upper bounds, by component."""
        margin = self._margin(len(p))
        p, q = self.reduction.chances(p, q)
        levels, entries, arrival = self._levels(), [], np.ones(1)
        for block, own in zip(self.blocks, levels, strict=True):
            report_progress(0)
            entries.append(arrival)
            arrival = _arrivals(*block, p[own], q[own], arrival, self._width)[1]
        values, by_level = self._values(), []
        for block, own in zip(self.blocks[::-1], levels[::-1], strict=True):
            report_progress(0)
            arrivals = _arrivals(*block, p[own], q[own], entries.pop(), self._width)[0]
            by_level.append(np.zeros((len(own), 3)))
            _climb(*block, p[own], q[own], values, arrivals, margin, by_level[-1])
        low, high, dropped = np.concatenate(by_level[::-1]).T
        # In a state that was given up on, any later part may be critical.
        before = np.append(0, np.cumsum(dropped))
        ends = np.zeros((2, len(p)))
        ends[1, self.parts] = before[-1]
        ends[:, self.parts[: len(low)]] = low, high + before[:-1]
        margin += 2 * _ROUNDING * self.sizes.sum()  # The arrivals are long sums.
        is_asked = np.zeros(len(p))
        is_asked[self.parts] = 1
        matters = self.reduction.spread(is_asked, np.ceil(p), np.ceil(q)) > 0
        low, high = (self.reduction.spread(end, p, q) for end in ends)
        return np.clip(
            [low * (1 - margin) - _UNDERFLOW, high * (1 + margin) + _UNDERFLOW * matters], 0, 1
        )

    @cached_property
    def _width(self) -> int:
        return FIRST + int(self.sizes.max())

    def _margin(self, components: int) -> float:
        # Each level rounds twice and each merge thrice, and each p and q was rounded once.
        return (4 * (len(self.parts) + components + len(self.reduction.merges)) + 16) * _ROUNDING

    def _levels(self) -> list[Array]:
        ends = np.cumsum([len(block.starts) - 1 for block in self.blocks])
        return np.split(self.parts[: ends[-1]], ends[:-1])

    def _values(self) -> Array:
        """For two levels: at each node, the mass that ends in each leaf."""
        values = np.empty((2, self._width, 3))
        values[:, :FIRST] = np.eye(3)
        return values

    def _masses(self, p: Array, q: Array) -> Array:
        values, nothing = self._values(), np.empty((0, 3))
        for block, own in zip(self.blocks[::-1], self._levels()[::-1], strict=True):
            _climb(*block, p[own], q[own], values, np.empty(0), 0.0, nothing)
        return values[0, FIRST].copy()


@kernel
def _arrivals(
    starts: Array, children: Array, p: Array, q: Array, entry: Array, width: int
) -> tuple[Array, Array]:
    """The probability of arriving at each node of a block, and at each of the next level."""
    arrivals, following, count = np.empty(len(children)), np.zeros(width), len(entry)
    for node in range(count):
        following[FIRST + node] = entry[node]
    for level in range(len(starts) - 1):
        for node in range(starts[level + 1] - starts[level]):
            arrivals[starts[level] + node], following[FIRST + node] = following[FIRST + node], 0.0
        count = 0
        for node in range(starts[level], starts[level + 1]):
            low, high = np.uint32(children[node, 0]), np.uint32(children[node, 1])
            following[low] += arrivals[node] * q[level]
            following[high] += arrivals[node] * p[level]
            count = max(count, max(children[node, 0], children[node, 1]) + 1 - FIRST)
    return arrivals, following[FIRST : FIRST + count].copy()


@inlined
def _gain(more: float, less: float, margin: float) -> float:
    return more * (1 + margin) - less * (1 - margin)


@kernel_in_place
def _climb(
    starts: Array,
    children: Array,
    p: Array,
    q: Array,
    values: Array,
    arrivals: Array,
    margin: float,
    sums: Array,
) -> None:
    """Carry ``values[0]`` from below a block to its top. Given the arrivals, also fill each
    level's sums: bounds on its being critical, and the mass that it gives up on."""
    below, here = values[0], values[1]
    for level in range(len(starts) - 2, -1, -1):
        rows = children[starts[level] : starts[level + 1]]
        for row in range(len(rows)):
            low, high = np.uint32(rows[row, 0]), np.uint32(rows[row, 1])
            for leaf in range(3):
                mass = q[level] * below[low, leaf] + p[level] * below[high, leaf]
                here[FIRST + row, leaf] = min(mass, 1.0)
        for row in range(len(rows) if len(arrivals) else 0):
            low, high, arrival = rows[row, 0], rows[row, 1], arrivals[starts[level] + row]
            if low == high and low != UNKNOWN:
                continue
            q0, h0, unknown0 = below[low, FAILS], below[low, WORKS], below[low, UNKNOWN]
            q1, h1, unknown1 = below[high, FAILS], below[high, WORKS], below[high, UNKNOWN]
            least = max(_gain(q0, q1 + unknown1, -margin), _gain(h1, h0 + unknown0, -margin))
            most = min(_gain(q0 + unknown0, q1, margin), _gain(h1 + unknown1, h0, margin))
            sums[level, 0] += arrival * max(least, 0.0)
            sums[level, 1] += arrival * most
            sums[level, 2] += arrival * (q[level] * (low == UNKNOWN) + p[level] * (high == UNKNOWN))
        below, here = here, below
    for node in range(FIRST, FIRST + starts[1] if len(starts) % 2 == 0 else 0):
        for leaf in range(3):
            values[0, node, leaf] = values[1, node, leaf]
