"""One sample of recursive variance reduction is a walk down a tree of partly decided systems.

Walks mostly take the same few branches, so the top of the tree is remembered, and a cut is looked
for only where a walk leaves the known part.
"""

import numpy as np

from reliacore.budget import report_progress
from reliacore.kernels.bits import int64
from reliacore.kernels.declare import Array, inlined, kernel_in_place
from reliacore.sampling.engine.streams import next_uniform
from reliacore.sampling.estimators.walks.rules import (
    CHANCE,
    FACTOR,
    Node,
    Rules,
    empty_node,
    expand,
    step_nanoseconds,
)
from reliacore.sampling.structure.flat import Flat
from reliacore.sampling.structure.partial import DOWN, OPEN, UP, Scratch, scratch_for

# A branch of the tree. Those of one node stand together, in the order of its cut.
_COMPONENT, _PARENT, _ELDEST = range(3)
_SUM, _SCALE = range(2)
_UNEXPLORED, _LEAF = -1, -2
_BRANCHES = 1 << 19  # 21 MB when full.

# Where the walks have got to. On a huge system one takes seconds, so they can pause within one.
_USED, _SAMPLE, _BRANCH, _IS_KEPT = range(4)
_NANOSECONDS_BETWEEN_PAUSES = 30_000_000


class TreeWalker:
    """Holds the remembered tree, which never changes a sample. One thread uses it at a time."""

    def __init__(self, flat: Flat, rules: Rules, room: int = _BRANCHES) -> None:
        room += flat.size + 3
        children, totals = np.empty(room, np.int32), np.empty((room, 2))
        children[0], totals[0] = _UNEXPLORED, (0, 1)
        self.states = rules.start.copy()
        self._given = (flat, rules, self.states, empty_node(flat), scratch_for(flat))
        self._tree = (children, np.empty(room), np.empty((room, 3), np.int32), totals)
        self._place = np.array([1, 0, 0, 0], np.int64)

    @staticmethod
    def nanoseconds(flat: Flat, rules: Rules) -> float:
        steps = min(flat.size, len(flat.offsets) if len(flat.heads) else flat.size) + 1
        # In a small system nearly every walk stays within the remembered tree.
        known = min(1, (flat.size / (80 if rules.is_guided else 100)) ** 3)
        return 40 + steps * (5 + known * step_nanoseconds(flat, rules) / 2)

    def walk(self, stream: Array, count: int) -> Array:
        values, work = np.empty(count), _NANOSECONDS_BETWEEN_PAUSES
        self._place[_SAMPLE] = 0
        while not _walk(*self._given, *self._tree, self._place, work, stream, values):
            report_progress(int(self._place[_SAMPLE]) / count)
        return values

    def follow(self, outcomes: Array, nanoseconds: float) -> Array:
        found = np.empty((len(outcomes), 2))
        return found[: _follow(*self._given, outcomes, int(nanoseconds), found)]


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
    states: Array,
    node: Node,
    scratch: Scratch,
    children: Array,
    thresholds: Array,
    links: Array,
    totals: Array,
    place: Array,
    nanoseconds: int,
    stream: Array,
    values: Array,
) -> bool:
    """Go on from ``place``. Returns False if it had to pause before the last sample was done."""
    start, cut, branches, used = rules.start, node.cut, node.branches, place[_USED]
    scratch.work[0] = 0
    for sample in range(place[_SAMPLE], len(values)):
        branch = paused_at = place[_BRANCH]
        while children[branch] >= 0:
            branch = _pick(thresholds, children[branch], stream)
        total, scale = totals[branch, _SUM], totals[branch, _SCALE]
        if children[branch] == _UNEXPLORED:
            is_kept, place[_BRANCH] = not paused_at or place[_IS_KEPT] != 0, 0
            if not paused_at:
                _restore(states, start, links, branch)
            while True:
                if scratch.work[0] > nanoseconds:
                    place[_USED], place[_SAMPLE] = used, sample
                    place[_BRANCH], place[_IS_KEPT] = branch, is_kept
                    return False
                length, added = expand(flat, rules, states, node, scratch)
                total += scale * added
                if length == 0:
                    if is_kept:
                        children[branch], totals[branch, _SUM] = _LEAF, total
                    break
                below, last = 0.0, 0
                for index in range(length):
                    last = index if branches[index, CHANCE] > 0 else last
                for index in range(length):
                    below, new = below + branches[index, CHANCE], used + index
                    children[new], thresholds[new] = _UNEXPLORED, below if index < last else 2.0
                    links[new, _COMPONENT], links[new, _PARENT] = cut[index], branch
                    links[new, _ELDEST], totals[new, _SUM] = used, total
                    totals[new, _SCALE] = scale * branches[index, FACTOR]
                # With the tree full, each further node overwrites the last in the spare room.
                is_kept = is_kept and used + length + len(states) <= len(children)
                eldest = used
                if is_kept:
                    children[branch], used = eldest, used + length
                branch = _pick(thresholds, eldest, stream)
                scale = totals[branch, _SCALE]
                _decide(states, links, branch)
        values[sample] = total
    place[_USED] = used
    return True


@kernel_in_place
def _follow(
    flat: Flat,
    rules: Rules,
    states: Array,
    node: Node,
    scratch: Scratch,
    outcomes: Array,
    nanoseconds: int,
    found: Array,
) -> int:
    scratch.work[0] = 0
    for walk in range(len(outcomes)):
        given, total, scale, weight = outcomes[walk], 0.0, 1.0, 1.0
        for component in range(len(states)):
            states[component] = rules.start[component]
        while weight > 0:
            if scratch.work[0] > nanoseconds:
                return walk
            length, added = expand(flat, rules, states, node, scratch)
            total += scale * added
            if length == 0:
                break
            turn, as_given = 0, 1.0
            while turn < length - 1 and given[node.cut[turn]] != UP:
                states[node.cut[turn]], as_given = DOWN, as_given * rules.q[node.cut[turn]]
                turn += 1
            states[node.cut[turn]] = UP
            if turn == length - 1:
                given[node.cut[turn]] = OPEN
            else:
                as_given *= rules.p[node.cut[turn]]
            weight *= node.branches[turn, CHANCE] / as_given if as_given > 0 else 0.0
            scale *= node.branches[turn, FACTOR]
        for component in range(len(given)):
            given[component] = OPEN if states[component] == OPEN else given[component]
        found[walk, 0], found[walk, 1] = total, weight
    return len(outcomes)
