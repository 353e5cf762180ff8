"""Frontier search in an undirected network, where a state is a partition of the slots.

A state is two words. ``leaders`` has four bits a slot, naming the lowest slot of its block; that
form is unique, so equal partitions are equal words. ``flags`` has a bit for each leader whose block
holds a terminal, and from bit 16 up a bit for each slot whose node has failed.
"""

import numpy as np

from reliacore.exact.building.frontier import Step
from reliacore.exact.diagram import FAILS, FIRST, WORKS
from reliacore.kernels.bits import int64, lowest_one, scramble, shift_right, table_bits
from reliacore.kernels.declare import Array, inlined, kernel_in_place

_EACH_SLOT = 0x111111111111111
_ALL_APART = 0xEDCBA9876543210
_FAILED = 16
_OPEN = FIRST


class UndirectedSearch:
    def __init__(self) -> None:
        self.states = np.array([[_ALL_APART, 0]], np.int64)
        self._spare = np.empty((0, 2), np.int64)
        self._current = self.states
        self._table = np.empty(0, np.int32)

    def skips(self, step: Step) -> bool:
        return step.tail == step.head and step.is_perfect and not step.is_terminal

    def advance(self, step: Step, rows: Array) -> None:
        # The buffers are reused, since fresh memory costs more than the search itself.
        room = 2 * len(self.states)
        if len(self._spare) < room:
            self._spare = np.empty((2 * room, 2), np.int64)
        if len(self._table) < 4 * room:
            self._table = np.empty(8 * room, np.int32)
        count = _expand(self.states, step, rows, self._spare, self._table)
        self._current, self._spare = self._spare, self._current
        self.states = self._current[:count]


@inlined
def _leader(leaders: int, slot: int) -> int:
    return (leaders >> 4 * slot) & 15


@inlined
def _members(leaders: int, leader: int) -> int:
    """A 1 in the four bits of each slot of the block."""
    differs = leaders ^ (leader * _EACH_SLOT)
    differs |= differs >> 2
    return ~(differs | differs >> 1) & _EACH_SLOT


@inlined
def _join(leaders: int, flags: int, one: int, other: int) -> tuple[int, int]:
    kept = min(_leader(leaders, one), _leader(leaders, other))
    gone = max(_leader(leaders, one), _leader(leaders, other))
    has_terminal = (flags >> gone) & 1
    return (
        leaders ^ _members(leaders, gone) * (kept ^ gone),
        (flags & ~(1 << gone)) | has_terminal << kept,
    )


@inlined
def _leave(leaders: int, flags: int, slot: int) -> tuple[int, int, bool]:
    """Free the slot. Also says whether a terminal was thereby cut off for good."""
    others = _members(leaders, slot) & ~(1 << 4 * slot)
    heir = (lowest_one(others) >> 2) & 15
    has_terminal = (flags >> slot) & 1
    leaders ^= others * (slot ^ heir) | (_leader(leaders, slot) ^ slot) << 4 * slot
    flags = (flags & ~(1 << slot | 1 << _FAILED + slot)) | has_terminal << heir
    return leaders, flags, (has_terminal == 1) & (others == 0)


@inlined
def _decide(leaders: int, flags: int, step: Step, works: bool) -> tuple[int, int, int]:
    """The next state, and whether it is open or the system's fate is settled."""
    if step.tail == step.head:
        if not works:
            return leaders, flags | 1 << _FAILED + step.tail, FAILS if step.is_terminal else _OPEN
        return leaders, flags | int64(step.is_terminal) << step.tail, _OPEN
    if works and (flags >> _FAILED) & (1 << step.tail | 1 << step.head) == 0:
        leaders, flags = _join(leaders, flags, step.tail, step.head)
        with_terminals = flags & ((1 << _FAILED) - 1)
        if step.all_terminals_seen and with_terminals & (with_terminals - 1) == 0:
            return leaders, flags, WORKS
    for slot in (step.tail, step.head):
        if (step.leaving >> slot) & 1:
            leaders, flags, is_cut_off = _leave(leaders, flags, slot)
            if is_cut_off:
                return leaders, flags, FAILS
    return leaders, flags, _OPEN


@kernel_in_place
def _expand(states: Array, step: Step, rows: Array, following: Array, table: Array) -> int:
    """Fill one level's rows, and list the distinct states of the next."""
    bits = table_bits(2 * len(states))
    for place in range(1 << bits):
        table[place] = 0
    count = 0
    for row in range(len(states)):
        for side in range(2):
            works = side == 1 or step.is_perfect
            leaders, flags, child = _decide(states[row, 0], states[row, 1], step, works)
            if child == _OPEN:
                place = shift_right(scramble(leaders + flags * 0x2545F4914F6CDD1D), 64 - bits)
                child = table[place]
                while child != 0 and (
                    following[child - FIRST, 0] != leaders or following[child - FIRST, 1] != flags
                ):
                    place = (place + 1) & ((1 << bits) - 1)
                    child = table[place]
                if child == 0:
                    following[count, 0], following[count, 1] = leaders, flags
                    child = table[place] = FIRST + count
                    count += 1
            rows[row, side] = child
    return count
