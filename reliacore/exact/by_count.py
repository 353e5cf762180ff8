"""The outcome of a system split by how many components of each group work."""

import math
from collections.abc import Sequence

import numpy as np

from reliacore.budget import node_budget, over_budget
from reliacore.exact.diagram import FAILS, FIRST, WORKS, Diagram
from reliacore.exact.integers import exact_integers
from reliacore.kernels.declare import Array, kernel

_CELLS_PER_BUDGET_NODE = 2
_STEPS_PER_BUDGET_NODE = 300


def failure_by_count(diagram: Diagram, p: Array, q: Array, counted: Array) -> Array:
    """P(the system fails and exactly s of the counted components work), for s from 0 up."""
    levels = _all_levels(diagram, len(p))
    _check_effort(diagram, len(counted) + 1, len(p), passes=1)
    steps = np.isin(levels, counted).astype(np.int64)
    arrays = (diagram.children, diagram.starts, diagram.width, diagram.root)
    return _spread_counts(*arrays, FAILS, steps, p[levels], q[levels], 0.0)


def working_states_by_count(diagram: Diagram, groups: Sequence[int]) -> Array:
    """Exactly how many states work, with an axis for the number working in each group."""
    shape = np.bincount(np.array(groups, np.int64)) + 1
    cells = math.prod(shape.tolist())
    _check_effort(diagram, cells, len(groups), passes=1 + len(groups) // 62)
    shape = shape if len(shape) else np.ones(1, np.int64)
    strides = np.array([math.prod(shape[at + 1 :].tolist()) for at in range(len(shape))], np.int64)
    steps = strides[np.array(groups, np.int64)[_all_levels(diagram, len(groups))]]
    ones = np.ones(len(groups), np.int64)
    arrays = (diagram.children, diagram.starts, diagram.width, diagram.root, WORKS, steps)
    counts = exact_integers(lambda m: _spread_counts(*arrays, ones, ones, m), len(groups))
    return counts.reshape(shape)


def _all_levels(diagram: Diagram, count: int) -> Array:
    """The diagram's components, and below them the irrelevant ones."""
    return np.append(diagram.variables, np.setdiff1d(np.arange(count), diagram.variables))


def _check_effort(diagram: Diagram, cells: int, components: int, passes: int) -> None:
    steps = (diagram.size + components) * cells * passes
    too_wide = diagram.width * cells > _CELLS_PER_BUDGET_NODE * node_budget()
    if too_wide or steps > _STEPS_PER_BUDGET_NODE * node_budget():
        over_budget("Counting the states of this system by size")


@kernel
def _spread_counts(
    children: Array,
    starts: Array,
    width: int,
    root: int,
    outcome: int,
    steps: Array,
    p: Array,
    q: Array,
    modulus: float,
) -> Array:
    """Each node holds a polynomial; a working component shifts it by that level's step. The
    outcomes are carried along as nodes too, since the components below them still count."""
    cells = 1 + steps.sum()
    below, here = np.zeros((width, cells), p.dtype), np.zeros((width, cells), p.dtype)
    below[outcome, 0] = 1
    used = 1
    for level in range(len(steps) - 1, -1, -1):
        step = steps[level]
        nodes = starts[level + 1] - starts[level] if level < len(starts) - 1 else 0
        for node in range(FIRST + nodes):
            low = high = node
            if node >= FIRST:
                row = starts[level] + node - FIRST
                low, high = children[row, 0], children[row, 1]
            own, failed, working = here[node], below[low], below[high]
            for cell in range(used):
                own[cell] = q[level] * failed[cell]
            for cell in range(used, used + step):
                own[cell] = 0
            shifted = own[step:]
            for cell in range(used):
                total = shifted[cell] + p[level] * working[cell]
                shifted[cell] = total - modulus if total >= modulus else total
        below, here, used = here, below, used + step
    return below[root].copy()
