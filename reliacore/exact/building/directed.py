"""Frontier search in a network with directed edges, where a state says who reaches whom.

A state is a row of bit masks. There is one for each slot: the slots from which that node can be
reached. After those comes one for each terminal still waiting: the slots that would do to reach it.
A mask that the source has reached is just the source's bit, since nothing else matters any more.
"""

import numpy as np

from reliacore.budget import node_budget, over_budget
from reliacore.exact.building.frontier import MAX_SLOTS, Step
from reliacore.exact.diagram import FAILS, FIRST, WORKS
from reliacore.kernels.bits import scramble, shift_right, table_bits
from reliacore.kernels.declare import Array, inlined, kernel_in_place

_SOURCE = 1 << MAX_SLOTS
_OPEN = FIRST
_BYTES_PER_BUDGET_NODE = 16


class DirectedSearch:
    def __init__(self, slots: int) -> None:
        self._slots = slots
        self.states = np.zeros((1, slots // 4 * 4 + 4), np.uint16)

    def skips(self, step: Step) -> bool:
        return False

    def advance(self, step: Step, rows: Array) -> None:
        if 2 * self.states.nbytes > _BYTES_PER_BUDGET_NODE * node_budget():
            over_budget()
        if step.is_terminal and self.states[:, -1].any():  # Room for one more that waits.
            self.states = np.pad(self.states, ((0, 0), (0, 4)))
        following = np.empty((2 * len(self.states), self.states.shape[1]), np.uint16)
        table = np.zeros(2 << len(following).bit_length(), np.int32)
        words = following.view(np.int64)
        count = _expand(self.states, self._slots, step, rows, following, words, table)
        self.states = following[:count]


@inlined
def _add_arc(masks: Array, tail: int, head: int) -> None:
    feeders = masks[tail]
    for index in range(len(masks)):
        if (masks[index] >> head) & 1:
            masks[index] = _SOURCE if feeders == _SOURCE else masks[index] | feeders


@inlined
def _tidy_waiting(waiting: Array) -> None:
    """Drop each terminal that is reached, or surely will be if another is; sort the rest."""
    for index in range(len(waiting)):
        mask = waiting[index]
        for other in range(len(waiting)):
            if other != index and waiting[other] != 0 and waiting[other] & mask == waiting[other]:
                waiting[index] = 0
        if mask == _SOURCE:
            waiting[index] = 0
    for index in range(1, len(waiting)):
        while index > 0 and waiting[index] > waiting[index - 1]:
            waiting[index], waiting[index - 1] = waiting[index - 1], waiting[index]
            index -= 1


@inlined
def _decide(masks: Array, slots: int, step: Step, works: bool) -> int:
    """Change the state in place. Says whether it is open or the system's fate is settled."""
    if step.tail != step.head:
        if works:
            _add_arc(masks, step.tail, step.head)
            if step.is_two_way:
                _add_arc(masks, step.head, step.tail)
    elif works:
        masks[step.tail] = _SOURCE if step.is_source else 1 << step.tail
        if step.is_terminal:
            masks[-1] = masks[step.tail]
    elif step.is_terminal:
        return FAILS

    for index in range(slots, len(masks)):
        if masks[index] != 0 and masks[index] & ~step.no_more_in == 0:
            return FAILS
    source_goes_on = False
    for index in range(len(masks)):
        masks[index] &= ~step.no_more_in
        if index < slots:
            masks[index] *= 1 - ((step.no_more_out >> index) & 1)
            source_goes_on |= masks[index] == _SOURCE
    _tidy_waiting(masks[slots:])
    if step.all_terminals_seen and masks[slots] == 0:
        return WORKS
    return FAILS if step.source_seen and not source_goes_on else _OPEN


@kernel_in_place
def _expand(
    states: Array, slots: int, step: Step, rows: Array, following: Array, words: Array, table: Array
) -> int:
    """Fill one level's rows, and list the distinct states of the next. ``words`` is another view
    of ``following``, quicker to hash and compare."""
    bits = table_bits(len(following))
    count = 0
    for row in range(len(states)):
        for side in range(2):
            for index in range(states.shape[1]):
                following[count, index] = states[row, index]
            child = _decide(following[count], slots, step, side == 1 or step.is_perfect)
            if child == _OPEN:
                key = 0
                for word in range(words.shape[1]):
                    key = scramble(key + words[count, word])
                place = shift_right(key, 64 - bits)
                child = table[place]
                while child != 0 and _differ(words, child - FIRST, count):
                    place = (place + 1) & ((1 << bits) - 1)
                    child = table[place]
                if child == 0:
                    child = table[place] = FIRST + count
                    count += 1
            rows[row, side] = child
    return count


@inlined
def _differ(words: Array, one: int, other: int) -> bool:
    difference = 0
    for word in range(words.shape[1]):
        difference |= words[one, word] ^ words[other, word]
    return difference != 0
