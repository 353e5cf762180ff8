"""One step of RVR under any cut rule: the cut, and each branch's chance and factor."""

from typing import NamedTuple

import numpy as np

from reliacore.kernels.declare import Array, kernel_in_place
from reliacore.sampling.structure.cuts import NO_CUT, likeliest_cut, ordered_cut, source_cut
from reliacore.sampling.structure.flat import Flat
from reliacore.sampling.structure.partial import DOWN, OPEN, UP, Scratch

SOURCE, LIKELIEST, ORDERED = range(3)
CHANCE, FACTOR = range(2)


class Rules(NamedTuple):
    p: Array
    q: Array
    weights: Array
    start: Array  # The states before the first step.
    cut_rule: int
    is_guided: bool  # Draw branches by their likeliest cuts: the zero-variance approximation.


class Node(NamedTuple):
    """Room for one node: its cut, and each branch's chance and factor."""

    cut: Array
    branches: Array
    other_cut: Array


def empty_node(flat: Flat) -> Node:
    room = flat.size + 2
    return Node(np.zeros(room, np.int32), np.zeros((room, 2)), np.zeros(room, np.int32))


@kernel_in_place
def expand(
    flat: Flat, rules: Rules, states: Array, node: Node, scratch: Scratch
) -> tuple[int, float]:
    """Fill the node. Returns its number of branches, and what it adds to the sum. The sample from
    here is that amount plus a branch's factor times the branch's own sample."""
    cut, branches = node.cut, node.branches
    if rules.cut_rule == SOURCE:
        length = source_cut(flat, states, cut, scratch)
    elif rules.cut_rule == LIKELIEST:
        length = likeliest_cut(flat, states, rules.weights, cut, scratch)
    else:
        length = ordered_cut(flat, states, cut, scratch)
    if length == NO_CUT:
        return 0, 0.0
    all_fail, total = 1.0, 0.0
    for index in range(length):
        guide = 1.0
        if rules.is_guided:
            states[cut[index]] = UP
            members = likeliest_cut(flat, states, rules.weights, node.other_cut, scratch)
            for member in range(members):
                guide *= rules.q[node.other_cut[member]]
            guide = 0.0 if members == NO_CUT else max(guide, 1e-300)
            states[cut[index]] = DOWN
        branches[index, CHANCE], branches[index, FACTOR] = (
            all_fail * rules.p[cut[index]] * guide,
            guide,
        )
        total += branches[index, CHANCE]
        all_fail *= rules.q[cut[index]]
    for index in range(length):
        states[cut[index]] = OPEN
        guide = branches[index, FACTOR]
        branches[index, CHANCE] /= total
        branches[index, FACTOR] = total / guide if guide > 0 else 0.0
    return length if total > 0 else 0, all_fail


def step_nanoseconds(flat: Flat, rules: Rules) -> float:
    """A guess at the time of one ``expand``."""
    one_cut = flat.extent * (60 if flat.has_repeats or len(flat.targets) > 1 else 15)
    own = {SOURCE: flat.extent, LIKELIEST: one_cut, ORDERED: 16 * flat.extent}[rules.cut_rule]
    degree = max(len(flat.heads) / len(flat.offsets), 3)
    return 60 + own + degree * one_cut * rules.is_guided
