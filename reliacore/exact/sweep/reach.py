"""The machine for networks with arcs. A state says who reaches whom.

Each slot has a word: the slots from which its node can be reached, or just the source's bit once
that is so. The last words are such masks for the terminals that have no way out left and are still
waiting to be reached.
"""

from reliacore.exact.sweep import program as code
from reliacore.exact.sweep.program import FAILS, OPEN, WORKS, Program, copy_row, recall
from reliacore.kernels.bits import lowest_one
from reliacore.kernels.declare import Array, inlined, inner

MAX_SLOTS = 62
_SOURCE = 1 << MAX_SLOTS
_TERMINALS = 0  # In the notes: the slots that hold a terminal with a way out.
_OUT, _IN = range(2)


@inlined
def _add_arc(masks: Array, head: int, feeders: int) -> None:
    for index in range(len(masks)):
        if (masks[index] >> head) & 1:
            masks[index] = _SOURCE if feeders == _SOURCE else masks[index] | feeders


@inlined
def _tidy(waiting: Array) -> None:
    """Drop each terminal that is reached, or surely will be if another is; sort the rest."""
    for index in range(len(waiting)):
        for other in range(len(waiting)):
            implies = waiting[other] != 0 and waiting[other] & ~waiting[index] == 0
            if waiting[index] == _SOURCE or (other != index and implies):
                waiting[index] = 0
    for index in range(1, len(waiting)):
        while index > 0 and waiting[index] > waiting[index - 1]:
            waiting[index], waiting[index - 1] = waiting[index - 1], waiting[index]
            index -= 1


@inlined
def _at_ends(step: Array, fact_of_tail: int) -> int:
    facts = step[code.FACTS]
    at_tail, at_head = facts & fact_of_tail > 0, facts & 2 * fact_of_tail > 0
    return at_tail << step[code.TAIL] | at_head << step[code.HEAD]


@inner
def _settle(masks: Array, waiting: Array, step: Array, terminals: int) -> int:
    """Forget what can no longer matter, and see whether the system's fate is sealed."""
    no_way_in, no_way_out = _at_ends(step, code.TAIL_LAST_IN), _at_ends(step, code.TAIL_LAST_OUT)
    for index in range(len(waiting)):
        if waiting[index] != 0 and waiting[index] & ~no_way_in == 0:
            return FAILS
        waiting[index] &= ~no_way_in
    all_reached, source_goes_on, spare = True, False, len(waiting)
    for slot in range(len(masks)):
        masks[slot] &= ~no_way_in
        if (terminals >> slot) & 1 and masks[slot] != _SOURCE:
            if masks[slot] == 0:
                return FAILS
            all_reached = False
            if (no_way_out >> slot) & 1:
                spare -= 1
                waiting[spare] = masks[slot]
        if (no_way_out >> slot) & 1:
            masks[slot] = 0
        source_goes_on |= masks[slot] == _SOURCE
    _tidy(waiting)
    if step[code.FACTS] & code.ALL_SEEN and all_reached and waiting[0] == 0:
        return WORKS
    return FAILS if step[code.FACTS] & code.SOURCE_SEEN and not source_goes_on else OPEN


@inner
def expand_reaches(
    program: Program, level: int, notes: Array, states: Array, rows: Array, out: Array, fates: Array
) -> None:
    """As ``expand_partitions``. The last two words of each state must be free."""
    step, items = program.steps[level], program.items[program.offsets[level] :]
    items = items[: program.offsets[level + 1] - program.offsets[level]]
    tail, head = step[code.TAIL], step[code.HEAD]
    entering, source = _at_ends(step, code.TAIL_ENTERS), _at_ends(step, code.TAIL_IS_SOURCE)
    terminals = notes[0, _TERMINALS] | entering & _at_ends(step, code.TAIL_IS_TERMINAL)
    notes[0, _TERMINALS] = terminals & ~_at_ends(step, code.TAIL_LAST_OUT)
    for row in range(2 * len(rows)):
        copy_row(states, rows[row >> 1], out, row)
        masks, waiting = out[row, : program.slots], out[row, program.words :]
        for slot in (tail, head):
            if (entering >> slot) & 1:
                masks[slot] = _SOURCE if (source >> slot) & 1 else 1 << slot
        if recall(out, row, items) and row & 1:
            for way in range(2 if step[code.FACTS] & code.TWO_WAY else 1):
                start, end = (head, tail) if way else (tail, head)
                _add_arc(waiting, end, masks[start])
                _add_arc(masks, end, masks[start])
        fates[row] = _settle(masks, waiting, step, terminals)


@inlined
def _all_fail(slots: int, chances: Array) -> float:
    product = 1.0
    while slots:
        product *= chances[lowest_one(slots)]
        slots &= slots - 1
    return product


@inner
def reach_risks(
    program: Program, notes: Array, by_slot: Array, states: Array, rows: Array, risks: Array
) -> None:
    """The chance that all arcs out of what is reached fail, or all that lead to some terminal."""
    for index in range(len(risks)):
        state, reached, risk = states[rows[index]], 0, 0.0
        for slot in range(program.slots):
            if state[slot] == _SOURCE:
                reached |= 1 << slot
            elif (notes[0, _TERMINALS] >> slot) & 1:
                risk += _all_fail(state[slot], by_slot[_IN])
        for waiting in state[program.words :]:
            risk += _all_fail(waiting, by_slot[_IN]) if waiting else 0.0
        risks[index] = risk + (_all_fail(reached, by_slot[_OUT]) if reached else 0.0)
