"""What a sweep does at each step, as arrays for the kernels.

A state is a row of 64-bit words, and a *place* is the number of a bit in it. Whatever must be
remembered for a while, such as a node, a gate or a repeated component, holds a slot for that time.
"""

from typing import NamedTuple

import numpy as np

from reliacore.kernels.bits import shift_right
from reliacore.kernels.declare import Array, inlined, kernel

PARTITION, REACH, GATES = range(3)
FAILS, WORKS, OPEN, AS_FAILED = range(4)  # AS_FAILED: the step's part makes no difference.
PERFECT = -1  # As a part: the last entry of the reduction's chances.

# The columns of a step in a graph. One that only remembers a part has the same tail and head.
TAIL, HEAD, FACTS, TAIL_LEAVES_AT, HEAD_LEAVES_AT = range(5)
TAIL_ENTERS, HEAD_ENTERS, TAIL_IS_TERMINAL, HEAD_IS_TERMINAL = 1, 2, 4, 8
TAIL_LAST_IN, HEAD_LAST_IN, TAIL_LAST_OUT, HEAD_LAST_OUT = 16, 32, 64, 128
TAIL_IS_SOURCE, HEAD_IS_SOURCE, SOURCE_SEEN, ALL_SEEN = 256, 512, 1024, 2048
TWO_WAY, REMEMBERS, IS_VITAL = 4096, 8192, 16384
# An item of such a step is a remembered part that the edge needs.
PLACE, IS_LAST_USE, PART = range(3)


class Program(NamedTuple):
    machine: int
    words: int  # In a state. The machine for arcs adds more as it needs them.
    slots: int
    bits: int  # In a slot's field.
    parts: Array  # By step: the component or part that it decides.
    steps: Array
    offsets: Array  # By step: where its items start.
    items: Array

    @property
    def nbytes(self) -> int:
        return sum(getattr(field, "nbytes", 0) for field in self)


@kernel
def assign_slots(first: Array, last: Array, by_first: Array, by_last: Array) -> Array:
    """As few slots as will do, for things that each need one from a first to a last step."""
    slots, free = np.empty(len(first), np.int64), np.empty(len(first), np.int64)
    used = spare = ended = 0
    for thing in by_first:
        while last[by_last[ended]] < first[thing]:
            free[spare] = slots[by_last[ended]]
            spare, ended = spare + 1, ended + 1
        if spare:
            spare -= 1
            slots[thing] = free[spare]
        else:
            slots[thing] = used
            used += 1
    return slots


def slots_for(first: Array, last: Array) -> Array:
    return assign_slots(first, last, *(np.argsort(each, kind="stable") for each in (first, last)))


@inlined
def place_of(slot: int, bits: int) -> int:
    """Fields never straddle two words."""
    return slot // (64 // bits) * 64 + slot % (64 // bits) * bits


@inlined
def field_at(states: Array, row: int, place: int, mask: int) -> int:
    return shift_right(states[row, place >> 6], place & 63) & mask


@inlined
def set_field(states: Array, row: int, place: int, mask: int, value: int) -> None:
    word = states[row, place >> 6] & ~(mask << (place & 63))
    states[row, place >> 6] = word | value << (place & 63)


@inlined
def recall(states: Array, row: int, items: Array) -> bool:
    """Whether all the remembered parts that an edge needs work. Forgets those it uses last."""
    all_work = True
    for item in range(len(items)):
        all_work &= field_at(states, row, items[item, PLACE], 1) == 1
        if items[item, IS_LAST_USE]:
            set_field(states, row, items[item, PLACE], 1, 0)
    return all_work


@inlined
def copy_row(source: Array, row: int, target: Array, to: int) -> None:
    for word in range(source.shape[1]):
        target[to, word] = source[row, word]
