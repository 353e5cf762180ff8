"""The exact variance of RVR in a small system, by recursion over its whole tree."""

import numpy as np

from reliacore.kernels.bits import scramble, shift_right, table_bits
from reliacore.kernels.declare import Array, inlined, kernel
from reliacore.sampling.estimators.walks.rules import (
    CHANCE,
    FACTOR,
    SOURCE,
    Node,
    Rules,
    empty_node,
    expand,
)
from reliacore.sampling.structure.flat import Flat
from reliacore.sampling.structure.partial import DOWN, OPEN, UP, Scratch, scratch_for

_MAX_COMPONENTS = 200
_EFFORT = 60_000_000  # Nodes of the tree times the size of the structure.
_MEMO_BITS = 20
_MEAN, _VARIANCE = 2, 3  # Further columns of a branch, for what lies below it.


def rvr_variance(flat: Flat, rules: Rules, effort: float = _EFFORT) -> float | None:
    """The variance of one sample; None if the tree is too large."""
    if flat.size > _MAX_COMPONENTS:
        return None
    cuts_per_node = 1 if rules.cut_rule == SOURCE else 10 * max(len(flat.targets), 1)
    most_nodes = int(effort) // (flat.extent * cuts_per_node * (1 + 3 * rules.is_guided))
    variance = _recurse(flat, rules, most_nodes, empty_node(flat), scratch_for(flat))
    return None if variance < 0 else variance


@inlined
def _source_key(flat: Flat, inside: Array, cut: Array, length: int) -> int:
    key = 1
    for node in range(len(flat.offsets) - 1):
        key = scramble(scramble(key + inside[node] + 1))
    for index in range(length):
        key = scramble(scramble(key + cut[index] + 3))
    return key


@kernel
def _recurse(flat: Flat, rules: Rules, most_nodes: int, node: Node, scratch: Scratch) -> float:
    room, states = flat.size + 2, rules.start.copy()
    cuts, branches = np.zeros((room, room), np.int32), np.zeros((room, room, 4))
    lengths, turns, keys = (
        np.zeros(room, np.int64),
        np.zeros(room, np.int64),
        np.zeros(room, np.int64),
    )
    amounts = np.zeros(room)
    # Under the source rule, all that follows depends only on the nodes reached and on the cut.
    can_merge = rules.cut_rule == SOURCE and not flat.has_repeats and not rules.is_guided
    bits = min(table_bits(most_nodes), _MEMO_BITS)
    memo_keys, memo = np.zeros(1 << bits, np.int64), np.empty((1 << bits, 2))
    depth = 0
    for _ in range(most_nodes):
        length, mean = expand(flat, rules, states, node, scratch)
        variance, key = 0.0, _source_key(flat, scratch.marked, node.cut, length) if can_merge else 0
        line = shift_right(key, 64 - bits)
        if length > 0 and can_merge and memo_keys[line] == key:
            mean, variance, length = memo[line, 0], memo[line, 1], 0
        if length > 0:
            lengths[depth], turns[depth], keys[depth], amounts[depth] = length, 0, key, mean
            for index in range(length):
                cuts[depth, index] = node.cut[index]
                branches[depth, index, CHANCE] = node.branches[index, CHANCE]
                branches[depth, index, FACTOR] = node.branches[index, FACTOR]
            states[cuts[depth, 0]] = UP
            depth += 1
            continue
        while depth > 0:
            own, turn = branches[depth - 1], turns[depth - 1]
            own[turn, _MEAN] = own[turn, FACTOR] * mean
            own[turn, _VARIANCE] = own[turn, FACTOR] ** 2 * variance
            if turn + 1 < lengths[depth - 1]:
                states[cuts[depth - 1, turn]], states[cuts[depth - 1, turn + 1]] = DOWN, UP
                turns[depth - 1] += 1
                break
            depth -= 1
            below = variance = 0.0
            for index in range(lengths[depth]):
                below += own[index, CHANCE] * own[index, _MEAN]
                states[cuts[depth, index]] = OPEN
            for index in range(lengths[depth]):
                spread = own[index, _VARIANCE] + (own[index, _MEAN] - below) ** 2
                variance += own[index, CHANCE] * spread
            mean, line = amounts[depth] + below, shift_right(keys[depth], 64 - bits)
            memo_keys[line], memo[line, 0], memo[line, 1] = keys[depth], mean, variance
        if depth == 0:
            return variance
    return -1.0
