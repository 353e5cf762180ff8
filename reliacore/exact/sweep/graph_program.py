"""The steps that sweep a reduced graph in a given order of its edges."""

from itertools import chain

import numpy as np

from reliacore.exact.sweep import program as code
from reliacore.exact.sweep.program import PARTITION, PERFECT, REACH, Program, slots_for
from reliacore.exact.sweep.reach import MAX_SLOTS
from reliacore.kernels.declare import Array
from reliacore.model.logic import GraphLogic


class GraphPrograms:
    def __init__(self, logic: GraphLogic) -> None:
        self._logic = logic
        self._ends = np.array([logic.sources, logic.targets], np.int64).T
        self._is_two_way = ~np.array(logic.directed, np.bool_)
        self._vital = np.unique(np.fromiter(chain(*logic.node_needs), np.int64))
        needs = np.fromiter(chain(*logic.edge_needs), np.int64)
        users = np.repeat(np.arange(len(self._ends)), [len(each) for each in logic.edge_needs])
        # An edge decides the first part that it needs, if no other edge needs it too.
        is_own = (np.bincount(needs)[needs] == 1) & (np.diff(users, prepend=-1) > 0)
        self._own = np.full(len(self._ends), PERFECT)
        self._own[users[is_own]] = needs[is_own]
        self._shared, self._users = needs[~is_own], users[~is_own]

    @property
    def nbytes(self) -> int:
        return 2 * (self._ends.nbytes + self._shared.nbytes)

    def along(self, order: Array) -> Program | None:
        """None where the frontier is too wide to say who reaches whom."""
        turns = np.argsort(order)[self._users]
        by_turn = np.argsort(turns, kind="stable")
        needs, turns = self._shared[by_turn], turns[by_turn]
        shared, first_use, which = np.unique(needs, return_index=True, return_inverse=True)
        last_use = len(needs) - 1 - np.unique(needs[::-1], return_index=True)[1]
        # Each shared part gets a step of its own, just before the first edge that needs it.
        asked = np.argsort(first_use)
        ahead = np.cumsum(np.bincount(turns[first_use], minlength=len(order)))
        edge_steps = len(self._vital) + np.arange(len(order)) + ahead
        ask_steps = len(self._vital) + np.arange(len(shared)) + turns[first_use[asked]]

        rows, slots = self._edge_steps(order)
        if self._is_two_way.all():
            machine, bits = PARTITION, slots.bit_length() + 1
            words = -(-slots // (64 // bits))
        elif slots <= MAX_SLOTS:
            machine, bits, words = REACH, 64, slots
        else:
            return None
        places = 64 * words + slots_for(turns[first_use], turns[last_use])

        count = int(edge_steps[-1]) + 1
        steps, parts = np.zeros((count, 5), np.int64), np.empty(count, np.int64)
        steps[edge_steps], parts[edge_steps] = rows, self._own[order]
        steps[ask_steps, code.TAIL], parts[ask_steps] = places[asked], shared[asked]
        steps[ask_steps, code.FACTS] = code.REMEMBERS
        steps[: len(self._vital), code.FACTS], parts[: len(self._vital)] = (
            code.IS_VITAL,
            self._vital,
        )
        items = np.column_stack([places[which], np.arange(len(needs)) == last_use[which], needs])
        offsets = np.searchsorted(edge_steps[turns], np.arange(count + 1))
        words = int(places.max(initial=64 * words - 1)) // 64 + 1
        return Program(machine, words, slots, bits, parts, steps, offsets, items)

    def _edge_steps(self, order: Array) -> tuple[Array, int]:
        ends, is_two_way = self._ends[order], self._is_two_way[order]
        nodes, terminals = len(self._logic.node_needs), list(self._logic.terminals)
        turn = np.repeat(np.arange(len(order)), 2).reshape(-1, 2)
        first, last_in, last_out = np.full(nodes, len(order)), *np.full((2, nodes), -1)
        np.minimum.at(first, ends.ravel(), turn.ravel())
        for last, side in ((last_out, 0), (last_in, 1)):
            np.maximum.at(last, ends[:, side], turn[:, 0])
            np.maximum.at(last, ends[is_two_way, 1 - side], turn[is_two_way, 0])
        last = np.maximum(last_in, last_out)
        slots, is_terminal = slots_for(first, last), np.isin(np.arange(nodes), terminals)
        by_end = (
            (first[ends] == turn) * code.TAIL_ENTERS
            | is_terminal[ends] * code.TAIL_IS_TERMINAL
            | (np.maximum(last_in, first)[ends] == turn) * code.TAIL_LAST_IN
            | (np.maximum(last_out, first)[ends] == turn) * code.TAIL_LAST_OUT
            | (ends == terminals[0]) * code.TAIL_IS_SOURCE
        )
        facts = (
            by_end @ [1, 2]
            | (turn[:, 0] >= first[terminals[0]]) * code.SOURCE_SEEN
            | (turn[:, 0] >= first[terminals].max()) * code.ALL_SEEN
            | is_two_way * code.TWO_WAY
        )
        # Of two that leave in one step, the tail goes first.
        leaves_at = 2 * last + (ends[last, 1] == np.arange(nodes))
        return np.column_stack([slots[ends], facts, leaves_at[ends]]), int(slots.max()) + 1
