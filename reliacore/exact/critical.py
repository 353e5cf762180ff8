"""Birnbaum importance with no subtraction, for when h(1) - h(0) would cancel.

A component is critical when the two children of a node lead to different outcomes. So follow both
children at once: a second diagram has a node for each pair that can arise.
"""

from dataclasses import dataclass

import numpy as np

from reliacore.budget import budget, node_budget
from reliacore.errors import TooLargeError
from reliacore.exact.compiler import diagram_of, once_per_structure
from reliacore.exact.diagram import FAILS, FIRST, WORKS, Diagram, Levels
from reliacore.kernels.bits import int64, scramble, shift_right, table_bits
from reliacore.kernels.declare import Array, inlined, kernel
from reliacore.model.logic import Logic

MAX_DIAGRAM_NODES = 500_000
_MAX_PAIRS = 8_000_000


@dataclass(frozen=True)
class _Pairs:
    diagram: Diagram
    entries: Array  # For each node of the system's diagram, the pair that its children make.

    @property
    def nbytes(self) -> int:
        return self.diagram.nbytes + self.entries.nbytes


def critical_probabilities(logic: Logic, p: Array, q: Array) -> Array | None:
    """By row and level; None for a system too large, whose measures keep an error near 1e-15."""
    diagram = diagram_of(logic)
    if diagram.size > MAX_DIAGRAM_NODES:
        return None
    try:
        with budget(min(_MAX_PAIRS, node_budget())):
            pairs = once_per_structure(logic, "critical pairs", lambda: _pair_up(diagram))
    except TooLargeError:
        return None
    result = np.zeros(p.shape)
    paired = (pairs.diagram.children, pairs.diagram.starts, pairs.diagram.width, pairs.entries)
    _sum_critical(diagram.children, diagram.starts, *paired, p, q, result)
    return result


def _pair_up(diagram: Diagram) -> _Pairs:
    levels, entries = Levels(), np.empty(diagram.size, np.int32)
    pairs = np.empty((0, 2), np.int32)
    for level in range(len(diagram.variables)):
        own_entries = entries[diagram.starts[level] : diagram.starts[level + 1]]
        pairs = _following_pairs(diagram.level(level), pairs, levels.add(len(pairs)), own_entries)
    return _Pairs(levels.diagram(diagram.variables), entries)


@inlined
def _child(rows: Array, node: int, side: int) -> int:
    return node if node < FIRST else rows[node - FIRST, side]


@kernel
def _following_pairs(rows: Array, pairs: Array, pair_rows: Array, entries: Array) -> Array:
    following, count = np.empty((2 * len(pairs) + len(rows), 2), np.int32), 0
    bits = table_bits(len(following))
    table = np.zeros(1 << bits, np.int32)
    for index in range(len(following)):
        row, side = index // 2, index % 2
        if row < len(pairs):
            low, high = _child(rows, pairs[row, 0], side), _child(rows, pairs[row, 1], side)
        else:
            low, high = rows[index - 2 * len(pairs), 0], rows[index - 2 * len(pairs), 1]
        if low == high or (low == FAILS and high == WORKS):
            pair = int(low != high)
        else:
            place = shift_right(scramble((int64(low) << 32) | high), 64 - bits)
            pair = table[place]
            while pair != 0 and (
                following[pair - FIRST, 0] != low or following[pair - FIRST, 1] != high
            ):
                place = (place + 1) & ((1 << bits) - 1)
                pair = table[place]
            if pair == 0:
                following[count, 0], following[count, 1] = low, high
                pair = table[place] = FIRST + count
                count += 1
        if row < len(pairs):
            pair_rows[row, side] = pair
        else:
            entries[index - 2 * len(pairs)] = pair
    return following[:count]


@kernel
def _sum_critical(
    children: Array,
    starts: Array,
    pair_children: Array,
    pair_starts: Array,
    pair_width: int,
    entries: Array,
    p: Array,
    q: Array,
    result: Array,
) -> None:
    differs = np.empty(len(children))  # For each node: its children end differently.
    below, here = np.empty(pair_width), np.empty(pair_width)
    below[0] = here[0] = 0.0
    below[1] = here[1] = 1.0
    for case in range(len(result)):
        for level in range(len(starts) - 2, -1, -1):
            for node in range(starts[level], starts[level + 1]):
                differs[node] = below[entries[node]]
            for pair in range(pair_starts[level], pair_starts[level + 1]):
                here[FIRST + pair - pair_starts[level]] = (
                    q[case, level] * below[pair_children[pair, 0]]
                    + p[case, level] * below[pair_children[pair, 1]]
                )
            below, here = here, below
        arrival = np.zeros(len(children))
        arrival[0] = 1.0
        for level in range(len(starts) - 1):
            for node in range(starts[level], starts[level + 1]):
                result[case, level] += arrival[node] * differs[node]
                for side in range(2):
                    if children[node, side] >= FIRST:
                        share = p[case, level] if side else q[case, level]
                        following = starts[level + 1] + children[node, side] - FIRST
                        arrival[following] += arrival[node] * share
