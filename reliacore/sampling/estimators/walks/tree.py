"""One sample of recursive variance reduction is a walk down a tree of partly decided systems.

At each node, take a cut and add the probability that all of it fails. Then draw which of its
members is the first to work, and go on from there. Walks mostly take the same few branches, so the
top of the tree is remembered, and a cut is looked for only where a walk leaves the known part.
"""

from typing import NamedTuple

import numpy as np

from reliacore.bits import int64
from reliacore.budget import report_progress
from reliacore.kernel import Array, inlined, kernel_in_place
from reliacore.sampling.engine.streams import next_uniform
from reliacore.sampling.structure.cuts import NO_CUT, likeliest_cut, ordered_cut, source_cut
from reliacore.sampling.structure.flat import Flat
from reliacore.sampling.structure.partial import DOWN, OPEN, UP, Scratch, scratch_for

SOURCE, LIKELIEST, ORDERED = range(3)
CHANCE, FACTOR = range(2)

# A branch of the tree. Those of one node stand together, in the order of its cut.
_COMPONENT, _PARENT, _ELDEST = range(3)
_SUM, _SCALE, _WEIGHT = range(3)
_UNEXPLORED, _LEAF = -1, -2
_BRANCHES = 1 << 19  # 25 MB when full.

# Where the walks have got to. On a huge system one takes seconds, so they can pause within one.
_USED, _SAMPLE, _BRANCH, _IS_KEPT = range(4)
_WORK_BETWEEN_PAUSES = 20_000_000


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
    flat: Flat, rules: Rules, states: Array, boundary: int, node: Node, scratch: Scratch
) -> tuple[int, float, int]:
    """Fill the node. Returns its number of branches, what it adds to the sum, and the boundary
    for ``source_cut``. The sample from here is that amount plus a branch's factor times its own."""
    cut, branches = node.cut, node.branches
    if rules.cut_rule == SOURCE:
        length, boundary = source_cut(flat, states, boundary, cut, scratch)
    elif rules.cut_rule == LIKELIEST:
        length = likeliest_cut(flat, states, rules.weights, cut, scratch)
    else:
        length = ordered_cut(flat, states, cut, scratch)
    if length == NO_CUT:
        return 0, 0.0, boundary
    all_fail, total = 1.0, 0.0
    for index in range(length):
        guide = 1.0
        if rules.is_guided:
            states[cut[index]] = UP
            members = likeliest_cut(flat, states, rules.weights, node.other_cut, scratch)
            for member in range(members):
                guide *= rules.q[node.other_cut[member]]
            guide = 0.0 if members == NO_CUT else max(guide, 1e-300)
            states[cut[index]], boundary = DOWN, -1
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
    return length if total > 0 else 0, all_fail, boundary


class Walker:
    """Holds the remembered tree, which never changes a sample. One thread uses it at a time.

    ``tilt`` moves that share of each draw towards the unlikely branches, to find what ordinary
    walks miss. The samples' weights make up for it; with no tilt they are 1.
    """

    def __init__(self, flat: Flat, rules: Rules, tilt: float = 0.0, room: int = _BRANCHES) -> None:
        room += flat.size + 3
        children, totals = np.empty(room, np.int32), np.empty((room, 3))
        children[0], totals[0] = _UNEXPLORED, (0, 1, 1)
        self._given = (flat, rules, tilt, rules.start.copy(), empty_node(flat), scratch_for(flat))
        self._tree = (children, np.empty(room), np.empty((room, 3), np.int32), totals)
        self._place = np.array([1, 0, 0, 0], np.int64)
        self._cuts_between_pauses = 1 + _WORK_BETWEEN_PAUSES // flat.extent

    def walk(self, stream: Array, count: int) -> tuple[Array, Array]:
        """Samples, and their weights."""
        values, weights = np.empty(count), np.empty(count)
        arguments = (*self._given, *self._tree, self._place, self._cuts_between_pauses, stream)
        self._place[_SAMPLE] = 0
        while not _walk(*arguments, values, weights):
            report_progress(int(self._place[_SAMPLE]) / count)
        return values, weights


@inlined
def _pick(thresholds: Array, eldest: int, stream: Array) -> int:
    uniform, branch = next_uniform(stream, 0), np.uint64(eldest)
    while uniform >= thresholds[branch]:
        branch += np.uint64(1)
    return int64(branch)


@inlined
def _decide(states: Array, links: Array, branch: int) -> None:
    for sibling in range(links[branch, _ELDEST], branch):
        states[links[sibling, _COMPONENT]] = DOWN
    states[links[branch, _COMPONENT]] = UP


@inlined
def _restore(states: Array, start: Array, links: Array, branch: int) -> None:
    for component in range(len(states)):
        states[component] = start[component]
    while branch != 0:
        _decide(states, links, branch)
        branch = int64(links[branch, _PARENT])


@kernel_in_place
def _walk(
    flat: Flat,
    rules: Rules,
    tilt: float,
    states: Array,
    node: Node,
    scratch: Scratch,
    children: Array,
    thresholds: Array,
    links: Array,
    totals: Array,
    place: Array,
    cuts_left: int,
    stream: Array,
    values: Array,
    weights: Array,
) -> bool:
    """Go on from ``place``. Returns False if it had to pause before the last sample was done."""
    start, cut, branches, used = rules.start, node.cut, node.branches, place[_USED]
    for sample in range(place[_SAMPLE], len(values)):
        branch = paused_at = place[_BRANCH]
        while children[branch] >= 0:
            branch = _pick(thresholds, children[branch], stream)
        total, scale, weight = totals[branch, _SUM], totals[branch, _SCALE], totals[branch, _WEIGHT]
        if children[branch] == _UNEXPLORED:
            boundary, is_kept, place[_BRANCH] = int64(-1), not paused_at or place[_IS_KEPT] != 0, 0
            if not paused_at:
                _restore(states, start, links, branch)
            while True:
                if cuts_left <= 0:
                    place[_USED], place[_SAMPLE] = used, sample
                    place[_BRANCH], place[_IS_KEPT] = branch, is_kept
                    return False
                length, added, boundary = expand(flat, rules, states, boundary, node, scratch)
                cuts_left -= 1 + length * rules.is_guided
                total += scale * added
                if length == 0:
                    if is_kept:
                        children[branch], totals[branch, _SUM] = _LEAF, total
                    break
                below, last, halves = 0.0, 0, 0.0
                for index in range(length):
                    if branches[index, CHANCE] > 0:
                        last, halves = index, halves / 2 + 0.5
                share = tilt / halves
                for index in range(length):
                    chance, new = branches[index, CHANCE], used + index
                    share = share / 2 if chance > 0 else share
                    drawn = (1 - tilt) * chance + share * (chance > 0)
                    below += drawn
                    children[new], thresholds[new] = _UNEXPLORED, below if index < last else 2.0
                    links[new, _COMPONENT], links[new, _PARENT] = cut[index], branch
                    links[new, _ELDEST], totals[new, _SUM] = used, total
                    totals[new, _SCALE] = scale * branches[index, FACTOR]
                    totals[new, _WEIGHT] = weight * (chance / drawn)
                # With the tree full, each further node overwrites the last in the spare room.
                is_kept = is_kept and used + length + len(states) <= len(children)
                eldest = used
                if is_kept:
                    children[branch], used = eldest, used + length
                branch = _pick(thresholds, eldest, stream)
                scale, weight = totals[branch, _SCALE], totals[branch, _WEIGHT]
                _decide(states, links, branch)
        values[sample], weights[sample] = total, weight
    place[_USED] = used
    return True
