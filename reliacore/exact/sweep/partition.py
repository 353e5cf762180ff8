"""The machine for undirected networks. A state is a partition of the frontier into blocks.

A slot's field is 0 while it is free. Otherwise it names the block's leader, which is the member
that will leave last, and its top bit says whether the block holds a terminal. That form is unique,
and a node can leave without anything being renamed. All the fields of a word are compared at once.
"""

from reliacore.exact.sweep import program as code
from reliacore.exact.sweep.program import (
    AS_FAILED,
    FAILS,
    OPEN,
    WORKS,
    Program,
    copy_row,
    field_at,
    place_of,
    recall,
    set_field,
)
from reliacore.kernels.bits import count_ones, int64, lowest_one, shift_right
from reliacore.kernels.declare import Array, inlined, inner

# The rows of the notes, which all states of a step share.
_LEAVES_AT, _LEADER_FIELDS = range(2)  # By leader; and by word, each slot as a terminal's leader.


@inlined
def _each_field(bits: int) -> int:
    ones = 0
    for field in range(64 // bits):
        ones |= 1 << field * bits
    return ones


@inlined
def _equal_fields(word: int, other: int, ones: int, bits: int) -> int:
    """The top bit of each field in which the two words agree."""
    tops = ones << bits - 1
    differs, lows = word ^ other, tops - ones
    return ~((differs & lows) + lows | differs) & tops


@inlined
def _words(program: Program) -> int:
    return (place_of(program.slots - 1, program.bits) >> 6) + 1


@inlined
def _leave(states: Array, row: int, place: int, mask: int, as_leader: int) -> bool:
    """Free the slot. Says whether a terminal was thereby cut off for good."""
    is_cut_off = field_at(states, row, place, mask) == as_leader
    set_field(states, row, place, mask, 0)
    return is_cut_off


@inner
def expand_partitions(
    program: Program, level: int, notes: Array, states: Array, rows: Array, out: Array, fates: Array
) -> None:
    """For each of these rows of the states, the two that follow: the edge fails, or it works."""
    step, items = program.steps[level], program.items[program.offsets[level] :]
    items = items[: program.offsets[level + 1] - program.offsets[level]]
    bits, facts, words = program.bits, step[code.FACTS], _words(program)
    mask, terminal, ones = (1 << bits) - 1, 1 << bits - 1, _each_field(bits)
    tail, head = place_of(step[code.TAIL], bits), place_of(step[code.HEAD], bits)
    tail_name, head_name = step[code.TAIL] + 1, step[code.HEAD] + 1
    new_tail = new_head = 0
    if facts & code.TAIL_ENTERS:
        new_tail = (tail_name | terminal * (facts & code.TAIL_IS_TERMINAL > 0)) << (tail & 63)
        notes[_LEAVES_AT, tail_name] = step[code.TAIL_LEAVES_AT]
        set_field(notes, int64(_LEADER_FIELDS), tail, mask, tail_name | terminal)
    if facts & code.HEAD_ENTERS:
        new_head = (head_name | terminal * (facts & code.HEAD_IS_TERMINAL > 0)) << (head & 63)
        notes[_LEAVES_AT, head_name] = step[code.HEAD_LEAVES_AT]
        set_field(notes, int64(_LEADER_FIELDS), head, mask, head_name | terminal)

    for index in range(len(rows)):
        failed, working = 2 * index, 2 * index + 1
        copy_row(states, rows[index], out, failed)
        out[failed, tail >> 6] |= new_tail
        out[failed, head >> 6] |= new_head
        is_usable = recall(out, failed, items)
        one, other = field_at(out, failed, tail, mask), field_at(out, failed, head, mask)
        fates[failed], fates[working] = OPEN, AS_FAILED
        if is_usable and one != other:
            outlasts = notes[_LEAVES_AT, one & ~terminal] > notes[_LEAVES_AT, other & ~terminal]
            joined = (one if outlasts else other) | (one | other) & terminal
            with_terminals = 0
            for word in range(words):
                fields = out[failed, word]
                tops = _equal_fields(fields, one * ones, ones, bits)
                tops |= _equal_fields(fields, other * ones, ones, bits)
                members = shift_right(tops, bits - 1)
                out[working, word] = fields = fields & ~(members * mask) | members * joined
                leaders = notes[_LEADER_FIELDS, word]
                with_terminals += count_ones(_equal_fields(fields, leaders, ones, bits) & leaders)
            for word in range(words, out.shape[1]):
                out[working, word] = out[failed, word]
            fates[working] = WORKS if facts & code.ALL_SEEN and with_terminals == 1 else OPEN
        for row in range(failed, working + (fates[working] == OPEN)):
            if facts & code.TAIL_LAST_IN and _leave(out, row, tail, mask, tail_name | terminal):
                fates[row] = FAILS
            if facts & code.HEAD_LAST_IN and _leave(out, row, head, mask, head_name | terminal):
                fates[row] = FAILS


@inner
def partition_risks(
    program: Program, notes: Array, by_place: Array, states: Array, rows: Array, risks: Array
) -> None:
    """The chance that all the edges still to come out of some terminal's block fail."""
    bits, words = program.bits, _words(program)
    mask, ones = (1 << bits) - 1, _each_field(bits)
    for index in range(len(risks)):
        row, risk = rows[index], 0.0
        for word in range(words):
            leaders = notes[_LEADER_FIELDS, word]
            leaders &= _equal_fields(states[row, word], leaders, ones, bits) & ones << bits - 1
            while leaders:
                name = shift_right(states[row, word], lowest_one(leaders) - bits + 1) & mask
                leaders &= leaders - 1
                all_fail = 1.0
                for other in range(words):
                    members = _equal_fields(states[row, other], name * ones, ones, bits)
                    while members:
                        all_fail *= by_place[0, 64 * other + lowest_one(members)]
                        members &= members - 1
                risk += all_fail
        risks[index] = risk
