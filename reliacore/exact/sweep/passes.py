"""One pass of a sweep: expand each state, merge equal ones, thin them out, and go on."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from reliacore.exact.sweep import program as code
from reliacore.exact.sweep.gates import expand_gates
from reliacore.exact.sweep.partition import expand_partitions, partition_risks
from reliacore.exact.sweep.program import AS_FAILED, FAILS, OPEN, Program, set_field
from reliacore.exact.sweep.reach import expand_reaches, reach_risks
from reliacore.exact.sweep.thinning import (
    keep_heaviest,
    rank_by_risk,
    resample,
    resampling_threshold,
)
from reliacore.kernels.bits import int64, scramble, shift_right, table_bits
from reliacore.kernels.declare import Array, inlined, inner, kernel_in_place

# In the diagram that a pass leaves, a child is FAILS, WORKS, UNKNOWN or a node of the next level.
UNKNOWN, FIRST = 2, 3

_WORDS_BETWEEN_PAUSES = 1_500_000
_LEVEL, _COUNT, _NODES, _THINNINGS = range(4)
_FAILED, _DROPPED, _QUANTUM, _HEAVIEST = range(4)


class Plan(NamedTuple):
    """A program with its probabilities, by step."""

    program: Program
    p: Array
    q: Array
    # That all edges still to come fail: out of the tail and the head, then into them.
    exits: Array

    @property
    def nbytes(self) -> int:
        return self.program.nbytes + self.p.nbytes + self.q.nbytes + self.exits.nbytes

    @property
    def nanoseconds(self) -> float:
        """A guess at the time that a pass takes for each unit of its width."""
        program = self.program
        each = 45 + 9 * program.words + 8 * len(program.items) / len(self.p)
        return len(self.p) * each

    @property
    def bytes_per_state(self) -> int:
        return 32 * (self.program.words + 4) + 140


class Block(NamedTuple):
    """Some levels of the diagram: the rows ``starts[i]:starts[i + 1]`` are those of one."""

    starts: Array
    children: Array


class _Room(NamedTuple):
    states: Array  # Two sets of rows: one step's children are the next one's parents.
    rows: Array  # The rows of the parents.
    weights: Array
    fates: Array  # By child: an outcome, or FIRST + its number among the distinct ones.
    distinct: Array
    distinct_weights: Array
    ranks: Array
    rank_bits: Array
    kept: Array
    table: Array
    notes: Array
    chances: Array
    place: Array
    sums: Array


class Pass:
    """With ``uniforms``, one for each step, light states are resampled; else they are given up.
    A guided pass ranks states by their risk of failing too, and not by their probability alone."""

    def __init__(
        self, plan: Plan, width: int, *, is_guided: bool, uniforms: Array | None = None
    ) -> None:
        self._plan, self.width, self._is_guided = plan, width, is_guided
        self._uniforms = np.empty(0) if uniforms is None else uniforms
        self.weights = np.empty(0)
        program, children = plan.program, 2 * width + 2
        ranks = np.empty(children)
        words = program.words + 3 * (program.machine == code.REACH)
        self._room = _Room(
            states=np.zeros((2, children, words), np.int64),
            rows=np.zeros(children, np.uint32),
            weights=np.ones(width + 1),
            fates=np.empty(children, np.int32),
            distinct=np.empty(children, np.uint32),
            distinct_weights=np.empty(children),
            ranks=ranks,
            rank_bits=ranks.view(np.int64),
            kept=np.empty(children, np.uint32),
            table=np.empty(4 << children.bit_length(), np.int32),
            notes=np.zeros((2, program.slots + 1), np.int64),
            chances=np.ones((2, 64 * program.words)),
            place=np.array([0, 1, 0, 0], np.int64),
            sums=np.zeros(4),
        )

    @property
    def failed(self) -> float:
        return float(self._room.sums[_FAILED])

    @property
    def dropped(self) -> float:
        return float(self._room.sums[_DROPPED])

    @property
    def quantum(self) -> float:
        """About what one resampled state can add to ``failed``; 0 if none was resampled."""
        return float(self._room.sums[_QUANTUM])

    @property
    def heaviest(self) -> float:
        """The most that one resampled state can add, whatever the guess at its risk."""
        return float(self._room.sums[_HEAVIEST])

    @property
    def is_whole(self) -> bool:
        return not self._room.place[_THINNINGS]

    @property
    def nodes(self) -> int:
        return int(self._room.place[_NODES])

    @property
    def level(self) -> int:
        return int(self._room.place[_LEVEL])

    def blocks(self, *, keeps_diagram: bool) -> Iterator[Block]:
        """Run, in pieces of some milliseconds. The width may be lowered between them. A pass that
        resamples and keeps its diagram also leaves each block's ``weights``, by node."""
        levels = len(self._plan.p)
        while self.level < levels and self._room.place[_COUNT]:
            room, began = self._room, self.level
            quota = min(_WORDS_BETWEEN_PAUSES // room.states.shape[2], self.width * levels)
            quota = max(quota, int(room.place[_COUNT]))
            starts = np.zeros(levels - began + 1, np.int64)
            children = np.empty((quota if keeps_diagram else 0, 2), np.int32)
            self.weights = np.empty(len(children) if len(self._uniforms) else 0)
            settings = (self.width, self._is_guided, self._uniforms, quota)
            if not _advance(self._plan, room, *settings, starts, children, self.weights):
                self._room = room._replace(states=np.pad(room.states, ((0, 0), (0, 0), (0, 2))))
            starts = starts[: self.level - began + 1].copy()
            yield Block(starts, children[: starts[-1]].copy())


@inlined
def _differ(states: Array, one: int, other: int) -> bool:
    difference = 0
    for word in range(states.shape[1]):
        difference |= states[one, word] ^ states[other, word]
    return difference != 0


@inner
def _merge(room: _Room, states: Array, children: int, p: float, q: float) -> int:
    """List the distinct children that are still open, with their weights."""
    fates, table, distinct, weights = room.fates, room.table, room.distinct, room.distinct_weights
    bits = table_bits(2 * children)
    for line in range(1 << bits):
        table[line] = 0
    count, failed = 0, 0.0
    for child in range(children):
        weight, fate = room.weights[child >> 1] * (p if child & 1 else q), fates[child]
        if fate == AS_FAILED:
            fate = fates[child - 1]
        elif fate == OPEN:
            key = 0
            for word in range(states.shape[1]):
                key = scramble(key + states[child, word])
            line = shift_right(scramble(key), 64 - bits)
            fate = table[line]
            while fate != 0 and _differ(states, distinct[np.uint32(fate - FIRST)], child):
                line = (line + 1) & ((1 << bits) - 1)
                fate = table[line]
            if fate == 0:
                fate = table[line] = FIRST + count
                distinct[count], weights[count] = child, 0.0
                count += 1
        if fate >= FIRST:
            weights[np.uint32(fate - FIRST)] += weight
        elif fate == FAILS:
            failed += weight
        fates[child] = fate
    room.sums[_FAILED] += failed
    return count


@inner
def _remember(step: Array, states: Array, rows: Array, out: Array, fates: Array) -> None:
    for row in range(2 * len(rows)):
        code.copy_row(states, rows[row >> 1], out, row)
        fates[row] = OPEN
        if step[code.FACTS] & code.REMEMBERS:
            set_field(out, row, step[code.TAIL], 1, row & 1)
        elif not row & 1:
            fates[row] = FAILS


@inlined
def _is_edge(program: Program, level: int) -> bool:
    if program.machine == code.GATES:
        return False
    return program.steps[level, code.FACTS] & (code.REMEMBERS | code.IS_VITAL) == 0


@inner
def _expand(program: Program, level: int, room: _Room, count: int) -> None:
    states, out, rows = room.states[level & 1], room.states[~level & 1], room.rows[:count]
    if program.machine == code.GATES:
        expand_gates(program, level, states, rows, out, room.fates)
    elif not _is_edge(program, level):
        _remember(program.steps[level], states, rows, out, room.fates)
    elif program.machine == code.PARTITION:
        expand_partitions(program, level, room.notes, states, rows, out, room.fates)
    else:
        expand_reaches(program, level, room.notes, states, rows, out, room.fates)


@inner
def _rank(plan: Plan, level: int, room: _Room, count: int, is_guided: bool) -> float:
    """Fill the ranks. Returns the chance to fail that a rank of 1 stands for."""
    ranks, weights = room.ranks[:count], room.distinct_weights[:count]
    if not is_guided or plan.program.machine == code.GATES:
        for index in range(count):
            ranks[index] = weights[index]
        return 1.0
    states, program = room.states[~level & 1], plan.program
    given = (room.notes, room.chances, states, room.distinct, ranks)
    if program.machine == code.PARTITION:
        partition_risks(program, *given)
    else:
        reach_risks(program, *given)
    return rank_by_risk(weights, ranks, room.sums[_FAILED])


@inlined
def _note_exits(plan: Plan, level: int, chances: Array) -> None:
    program = plan.program
    for end in (code.TAIL, code.HEAD):
        at = program.steps[level, end]
        if program.machine == code.PARTITION:
            at = code.place_of(at, program.bits) + program.bits - 1
        chances[0, at], chances[1, at] = plan.exits[level, end], plan.exits[level, 2 + end]


@inner
def _thin(
    plan: Plan, level: int, room: _Room, count: int, width: int, is_guided: bool, uniforms: Array
) -> int:
    kept = room.kept
    if count <= width:
        for index in range(count):
            kept[index] = index
        return count
    base = _rank(plan, level, room, count, is_guided)
    if not len(uniforms):
        return keep_heaviest(room.rank_bits[:count], width, kept)
    ranks = room.ranks[:count]
    threshold = resampling_threshold(ranks, width)
    survivors = resample(ranks, room.distinct_weights, threshold, uniforms[level], kept)
    for index in range(count):
        if 0 < ranks[index] < threshold:
            room.sums[_QUANTUM] = max(room.sums[_QUANTUM], threshold * base, 5e-324)
            room.sums[_HEAVIEST] = max(room.sums[_HEAVIEST], threshold)
            break
    return survivors


@inner
def _record(room: _Room, distinct: int, survivors: int, rows: Array) -> None:
    """Fill one level of the diagram, and add up what was given up."""
    numbers, dropped = room.table, 0.0
    for index in range(FIRST + distinct):
        numbers[index] = min(index, UNKNOWN)
    for index in range(survivors):
        numbers[FIRST + room.kept[index]] = FIRST + index
    for index in range(distinct):
        dropped += room.distinct_weights[index] if numbers[FIRST + index] == UNKNOWN else 0.0
    room.sums[_DROPPED] += dropped
    for row in range(len(rows)):
        for side in range(2):
            rows[row, side] = numbers[np.uint32(room.fates[2 * row + side])]


@kernel_in_place
def _advance(
    plan: Plan,
    room: _Room,
    width: int,
    is_guided: bool,
    uniforms: Array,
    quota: int,
    starts: Array,
    children: Array,
    weights: Array,
) -> bool:
    """Take steps until ``quota`` states are expanded. Returns False if a state needs more words."""
    program, place = plan.program, room.place
    for taken in range(len(starts) - 1):
        level, count = place[_LEVEL], place[_COUNT]
        starts[taken + 1] = end = starts[taken] + count
        if count == 0 or end > quota:
            break
        for index in range(count if program.machine == code.REACH else 0):
            if room.states[level & 1, room.rows[index], -2]:
                return False
        for index in range(count if len(weights) else 0):
            weights[starts[taken] + index] = room.weights[index]
        _expand(program, level, room, count)
        if _is_edge(program, level):
            _note_exits(plan, level, room.chances)
        distinct = _merge(room, room.states[~level & 1], 2 * count, plan.p[level], plan.q[level])
        survivors = _thin(plan, level, room, distinct, width, is_guided, uniforms)
        if len(weights) or not len(uniforms):
            _record(room, distinct, survivors, children[starts[taken] : end])
        for index in range(survivors):
            room.rows[index] = room.distinct[room.kept[index]]
            room.weights[index] = room.distinct_weights[room.kept[index]]
        place[_LEVEL], place[_COUNT] = level + 1, int64(survivors)
        place[_NODES] += count
        place[_THINNINGS] += survivors < distinct
    return True
