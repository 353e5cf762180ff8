"""A system in which some components are decided and the rest are open."""

from typing import NamedTuple

import numpy as np

from reliacore.kernels.bits import flag, int64
from reliacore.kernels.declare import Array, inner, kernel_in_place
from reliacore.sampling.structure.flat import Flat

DOWN, UP, OPEN = 0, 1, 2


class Scratch(NamedTuple):
    """Working memory, so that the kernels allocate nothing. One thread uses it at a time."""

    marked: Array  # By node or signal.
    queue: Array
    came_by: Array  # By node: the arc that led to it.
    amounts: Array  # By arc, its spare capacity; by signal, the cost of deciding it.
    listed: Array  # By component; all false between calls.
    spare: Array
    arcs: Array
    work: Array  # One number: about the nanoseconds that searches have taken, by counting steps.


def scratch_for(flat: Flat) -> Scratch:
    room = flat.extent + len(flat.offsets) + 2
    return Scratch(
        marked=np.zeros(room, np.bool_),
        queue=np.zeros(room, np.int32),
        came_by=np.zeros(room, np.int32),
        amounts=np.zeros(room),
        listed=np.zeros(flat.size + 2, np.bool_),
        arcs=np.zeros(room, np.int32),
        work=np.zeros(1, np.int64),
        spare=np.zeros(flat.size + 2, np.int32),
    )


def all_open(flat: Flat) -> Array:
    return np.array([OPEN] * flat.size + [UP, DOWN], np.int8)


def open_where_uncertain(flat: Flat, p: Array, q: Array) -> Array:
    states = all_open(flat)
    states[:-2][q == 0], states[:-2][p == 0] = UP, DOWN
    return states


@kernel_in_place
def spread(
    flat: Flat, states: Array, start: int, through_open: bool, backwards: bool, scratch: Scratch
) -> int:
    """Mark the nodes that ``start`` reaches, or that reach it. They are left in the queue."""
    marked, queue, came_by = scratch.marked, scratch.queue, scratch.came_by
    offsets, heads, components, twins = flat.offsets, flat.heads, flat.components, flat.twins
    for node in range(len(offsets) - 1):
        marked[node] = False
    marked[start], queue[0] = True, start
    done, count = 0, 1
    while done < count:
        for arc in range(offsets[queue[done]], offsets[queue[done] + 1]):
            state = states[components[twins[arc] if backwards else arc]]
            if not marked[heads[arc]] and (state == UP or (through_open and state == OPEN)):
                marked[heads[arc]], came_by[heads[arc]], queue[count] = True, arc, heads[arc]
                count += 1
        done += 1
    return count


@inner
def works_if(flat: Flat, states: Array, open_ones_work: bool, scratch: Scratch) -> bool:
    marked = scratch.marked
    scratch.work[0] += 20 + 2 * (len(flat.heads) + len(flat.inputs) + flat.size)
    if flat.is_graph:
        spread(flat, states, int64(0), open_ones_work, flag(False), scratch)
        reached = 0
        for target in flat.targets:
            reached += marked[target]
        return reached == len(flat.targets)
    for component in range(flat.size):
        marked[component] = states[component] == UP or (
            open_ones_work and states[component] == OPEN
        )
    for gate in range(len(flat.needed)):
        working = 0
        for index in range(np.uint32(flat.offsets[gate]), np.uint32(flat.offsets[gate + 1])):
            working += marked[np.uint32(flat.inputs[index])]
        marked[np.uint32(flat.size + 2 + gate)] = working >= flat.needed[gate]
    return marked[flat.size + 1 + len(flat.needed)]


@kernel_in_place
def minimise(
    flat: Flat, states: Array, members: Array, count: int, is_path: bool, scratch: Scratch
) -> int:
    """Drop the open members that a path or a cut can do without, trying the first ones first."""
    for index in range(count):
        states[members[index]] = UP if is_path else DOWN
    kept = 0
    for index in range(count):
        member = members[index]
        states[member] = OPEN
        if works_if(flat, states, not is_path, scratch) != is_path:
            states[member], members[kept] = UP if is_path else DOWN, member
            kept += 1
    for index in range(kept):
        states[members[index]] = OPEN
    return kept
