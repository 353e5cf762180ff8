"""Q and its slope in each q, for the hundreds of thousands of cases that a search looks at.

``pivots_of`` finds six sums, one case at a time, and keeps the digits of the smallest slope. The
search needs only two, and no slope to better than a rounding of Q. Its cases go through the diagram
side by side, which makes vector code.
"""

import numpy as np

from reliacore.exact.diagram import FAILS, FIRST, WORKS, Diagram
from reliacore.kernels.declare import Array, kernel

_MOST_LANES, _MOST_VALUES = 32, 4_000_000


def lanes_for(diagram: Diagram) -> int:
    """How many cases go through at once."""
    return min(max(_MOST_VALUES // (diagram.size + 1), 1), _MOST_LANES)


def with_slopes(diagram: Diagram, p: Array, q: Array) -> tuple[Array, Array]:
    """``p``, ``q`` and the slopes have a row for each case and a column for each level."""
    values, slopes, lanes = np.empty(len(p)), np.empty(p.shape), lanes_for(diagram)
    for start in range(0, len(p), lanes):
        cases = slice(start, start + lanes)
        own_p, own_q = (np.ascontiguousarray(each[cases].T) for each in (p, q))
        below = _from_each_node(diagram.children, diagram.starts, own_p, own_q)
        values[cases] = below[diagram.root]
        slopes[cases] = _slopes(
            diagram.children, diagram.starts, diagram.width, own_p, own_q, below
        ).T
    return values, slopes.clip(0, 1)


@kernel
def _from_each_node(children: Array, starts: Array, p: Array, q: Array) -> Array:
    """Q from each node on. Each level's rows are preceded by those of the two outcomes."""
    values = np.empty((len(children) + FIRST * len(starts), p.shape[1]))
    for level in range(len(starts) - 1, -1, -1):
        here = starts[level] + FIRST * level
        for lane in range(p.shape[1]):
            values[here + FAILS, lane], values[here + WORKS, lane] = 1.0, 0.0
        if level < len(starts) - 1:
            below = starts[level + 1] + FIRST * (level + 1)
            for node in range(starts[level], starts[level + 1]):
                low, high = (
                    np.uint32(below + children[node, 0]),
                    np.uint32(below + children[node, 1]),
                )
                row = np.uint32(node + FIRST * (level + 1))
                for lane in range(p.shape[1]):
                    values[row, lane] = (
                        q[level, lane] * values[low, lane] + p[level, lane] * values[high, lane]
                    )
    return values


@kernel
def _slopes(children: Array, starts: Array, width: int, p: Array, q: Array, values: Array) -> Array:
    slopes = np.zeros(p.shape)
    arrival, following = np.ones((width, p.shape[1])), np.ones((width, p.shape[1]))
    for level in range(len(starts) - 1):
        below = starts[level + 1] + FIRST * (level + 1)
        for child in range(FIRST + starts[min(level + 2, len(starts) - 1)] - starts[level + 1]):
            for lane in range(p.shape[1]):
                following[child, lane] = 0.0
        for node in range(starts[level], starts[level + 1]):
            low, high = np.uint32(children[node, 0]), np.uint32(children[node, 1])
            row = np.uint32(FIRST + node - starts[level])
            failed, working = np.uint32(below + low), np.uint32(below + high)
            for lane in range(p.shape[1]):
                gap = values[failed, lane] - values[working, lane]
                slopes[level, lane] += arrival[row, lane] * gap
            for lane in range(p.shape[1]):
                following[low, lane] += arrival[row, lane] * q[level, lane]
            for lane in range(p.shape[1]):
                following[high, lane] += arrival[row, lane] * p[level, lane]
        arrival, following = following, arrival
    return slopes
