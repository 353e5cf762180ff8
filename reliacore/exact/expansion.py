"""From the diagram of a reduced circuit to one that asks about every component."""

import numpy as np

from reliacore.budget import report_progress
from reliacore.exact.diagram import FAILS, FIRST, WORKS, Diagram, reduced
from reliacore.exact.reduction import Reduction
from reliacore.exact.store import Store
from reliacore.kernels.declare import Array

_DEEP = 32  # In changes between series and parallel. Below that, parts keep the written order.


def expanded(diagram: Diagram, reduction: Reduction) -> Diagram:
    """Each node that asks about a part gives way to nodes that ask about its members."""
    order, exits, starts = _layout(diagram, reduction)
    store = Store(len(order))
    outcomes = below = np.array([FAILS, WORKS], np.int32)
    for level in reversed(range(len(diagram.variables))):
        report_progress(1 - level / len(diagram.variables))
        start, end, rows = starts[level], starts[level + 1], diagram.level(level)
        nodes = store.substituted(start, exits[start:end], below[rows[:, 0]], below[rows[:, 1]])
        below = np.concatenate((outcomes, nodes))
    return reduced(store.diagram(below[diagram.root], order))


def expanded_order(diagram: Diagram, reduction: Reduction) -> Array:
    return _layout(diagram, reduction)[0]


def _layout(diagram: Diagram, reduction: Reduction) -> tuple[Array, Array, list[int]]:
    """The components in order, their exits as for ``Store.substituted``, and where the members of
    each of the diagram's levels start."""
    merges = reduction.merges.tolist()
    count = reduction.logic.component_count - len(merges)
    sizes, depths, kinds = [1] * count, [0] * count, [None] * count
    for merge in merges:
        in_series, one, other = merge
        own = [depths[half] + (kinds[half] != in_series) for half in (one, other)]
        # While the diagram is in a first half, it must remember the way out of it.
        if own[0] > max(own[1], _DEEP):
            merge[1:] = other, one
        sizes.append(sizes[one] + sizes[other])
        depths.append(max(own))
        kinds.append(in_series)
    order: list[int] = []
    exits, starts = [], [0]
    for variable in diagram.variables.tolist():
        waiting = [(variable, FAILS, WORKS)]
        while waiting:
            part, failed, working = waiting.pop()
            if part < count:
                order.append(part)
                exits.append((failed, working))
                continue
            in_series, first, second = merges[part - count]
            onward = FIRST + len(order) - starts[-1] + sizes[first]
            waiting.append((second, failed, working))
            waiting.append((first, failed, onward) if in_series else (first, onward, working))
        starts.append(len(order))
    return np.array(order, np.int64), np.array(exits, np.int32), starts
