"""The machine for formulas, paths and cuts. A state holds a count for each gate that is open.

A gate counts its working inputs or its failed ones, whichever reaches its limit sooner. It is open
from its first input until its last, when it hands its own result to the gates above it. A count
that can no longer matter is set to 0, so that such states merge.
"""

import numpy as np

from reliacore.exact.sweep.program import (
    FAILS,
    GATES,
    OPEN,
    PERFECT,
    WORKS,
    Program,
    copy_row,
    field_at,
    set_field,
    slots_for,
)
from reliacore.kernels.declare import Array, inlined, inner
from reliacore.limits import MAX_NESTING
from reliacore.model.logic import CircuitLogic

# The program's ``steps`` have a row for each gate, and the top gate is the last.
_PLACE, _LIMIT, _COUNTS_WORKING, _GUARD, _OPENS_AT = range(5)
# An item feeds a gate, from another or from the step's part, or else closes it.
_GATE, _INPUT, _INPUTS_LEFT = range(3)
_THE_PART, _CLOSE, _NOTHING = -1, -2, -3
_SHORT_CHAIN = 4


def gate_program(logic: CircuitLogic, order: Array) -> Program:
    count, top = logic.component_count, len(logic.inputs) - 1
    parents: list[list[int]] = [[] for _ in range(count + top + 1)]
    for gate, inputs in enumerate(logic.inputs):
        for each in inputs:
            parents[each].append(gate)
    left = [len(inputs) for inputs in logic.inputs]
    items: list[tuple[int, int, int]] = []

    def feed(waiting: list[int]) -> None:
        while waiting:
            signal = waiting.pop()
            for gate in parents[signal]:
                left[gate] -= 1
                items.append((gate, signal - count if signal >= count else _THE_PART, left[gate]))
                waiting += [count + gate] * (not left[gate])
            if signal >= count:
                items.append((signal - count, _CLOSE, 0))

    constants = [gate for gate in range(top + 1) if not left[gate]]
    items += [(gate, _NOTHING, 0) for gate in constants]
    feed([count + gate for gate in constants])
    parts, offsets = [PERFECT], [0, len(items)]
    for part in order.tolist():
        if parents[part]:
            feed([part])
            parts.append(part)
            offsets.append(len(items))

    table = np.array(items, np.int64)
    gates = _gate_table(logic, table, parents[count:])
    bits = max(int(gates[:, _LIMIT].max()).bit_length(), 1)
    slots = gates[:, _PLACE].copy()
    gates[:, _PLACE] = slots // (64 // bits) * 64 + slots % (64 // bits) * bits
    words, width = int(gates[:, _PLACE].max()) // 64 + 1, int(slots.max()) + 1
    return Program(GATES, words, width, bits, np.array(parts), gates, np.array(offsets), table)


def _gate_table(logic: CircuitLogic, items: Array, parents: list[list[int]]) -> Array:
    """With slots where the places will be."""
    needed, sizes = np.array(logic.needed), np.array([len(each) for each in logic.inputs])
    first, last = np.full(len(sizes), len(items)), np.full(len(sizes), -1)
    np.minimum.at(first, items[:, _GATE], np.arange(len(items)))
    np.maximum.at(last, items[:, _GATE], np.arange(len(items)))
    fatal = sizes - needed + 1
    guards = _guards(parents, first.tolist(), last.tolist())
    columns = [slots_for(first, last), np.minimum(needed, fatal), needed <= fatal, guards]
    return np.column_stack([*columns, first])


def _guards(parents: list[list[int]], first: list[int], last: list[int]) -> list[int]:
    """For each gate, the nearest one on its only way to the top that opens before it closes, or -1.
    Every item follows these, so in a tree deeper than any formula their chains are cut short."""
    guards, lengths, depths = [-1] * len(parents), [0] * len(parents), [0] * len(parents)
    for gate in reversed(range(len(parents))):
        above = parents[gate][0] if len(parents[gate]) == 1 else -1
        depths[gate] = 1 + max((depths[each] for each in parents[gate]), default=0)
        while above >= 0 and first[above] >= last[gate]:
            above = guards[above]
        if above >= 0 and (depths[gate] <= MAX_NESTING + 1 or lengths[above] < _SHORT_CHAIN):
            guards[gate], lengths[gate] = above, lengths[above] + 1
    return guards


@inlined
def _is_full(states: Array, row: int, gates: Array, gate: int, mask: int) -> bool:
    return field_at(states, row, gates[gate, _PLACE], mask) == gates[gate, _LIMIT]


@inlined
def _is_moot(states: Array, row: int, gates: Array, gate: int, mask: int, now: int) -> bool:
    """Whether the only way from this gate to the top passes one that is settled."""
    gate = gates[gate, _GUARD]
    while gate >= 0:
        if gates[gate, _OPENS_AT] < now and _is_full(states, row, gates, gate, mask):
            return True
        gate = gates[gate, _GUARD]
    return False


@inner
def expand_gates(
    program: Program, level: int, states: Array, rows: Array, out: Array, fates: Array
) -> None:
    """For each of these rows of the states, the two that follow: the part fails, or it works."""
    gates, items, mask = program.steps, program.items, (1 << program.bits) - 1
    for row in range(2 * len(rows)):
        copy_row(states, rows[row >> 1], out, row)
        fates[row] = OPEN
        for item in range(program.offsets[level], program.offsets[level + 1]):
            gate, source = items[item, _GATE], items[item, _INPUT]
            place, limit = gates[gate, _PLACE], gates[gate, _LIMIT]
            count, works = field_at(out, row, place, mask), row & 1
            if source >= 0:
                works = _is_full(out, row, gates, source, mask) == gates[source, _COUNTS_WORKING]
            if source >= _THE_PART:
                count = min(count + (works == gates[gate, _COUNTS_WORKING]), limit)
            is_hopeless = count + items[item, _INPUTS_LEFT] < limit
            if gate == len(gates) - 1 and (is_hopeless or count == limit):
                fates[row] = WORKS if (count == limit) == gates[gate, _COUNTS_WORKING] else FAILS
                break
            if source == _CLOSE or is_hopeless or _is_moot(out, row, gates, gate, mask, item):
                count = 0
            set_field(out, row, place, mask, count)
