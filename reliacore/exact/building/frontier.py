"""The plan of a frontier search: which node or edge each step decides, and in which slots.

A node holds a slot from its first edge to its last. A state of the search records only how the
decided part connects the slots, so that all the ways to one state share one node of the diagram.
"""

import heapq
from typing import NamedTuple

from reliacore.model.logic import GraphLogic, Needs

MAX_SLOTS = 15


class Step(NamedTuple):
    """A node's step has ``tail == head``. Sets of slots are bit masks."""

    tail: int
    head: int
    is_perfect: bool
    is_two_way: bool = False
    is_source: bool = False
    is_terminal: bool = False
    source_seen: bool = False
    all_terminals_seen: bool = False
    no_more_in: int = 0
    no_more_out: int = 0
    leaving: int = 0


def plan_steps(logic: GraphLogic, edges: list[int]) -> list[tuple[Step, Needs]]:
    ways_in, ways_out = [0] * len(logic.node_needs), [0] * len(logic.node_needs)
    for edge in edges:
        for tail, head in _arcs(logic, edge):
            ways_out[tail] += 1
            ways_in[head] += 1
    source, unseen = logic.terminals[0], set(logic.terminals)
    slots: dict[int, int] = {}
    free = list(range(MAX_SLOTS))
    steps: list[tuple[Step, Needs]] = []

    def add(tail: int, head: int, needs: Needs, **facts: bool) -> None:
        at_tail, at_head = 1 << slots[tail], 1 << slots[head]
        no_more_in = at_tail * (not ways_in[tail]) | at_head * (not ways_in[head])
        no_more_out = at_tail * (not ways_out[tail]) | at_head * (not ways_out[head])
        step = Step(
            slots[tail],
            slots[head],
            is_perfect=not needs,
            source_seen=source not in unseen,
            all_terminals_seen=not unseen,
            no_more_in=no_more_in,
            no_more_out=no_more_out,
            leaving=no_more_in & no_more_out,
            **facts,
        )
        steps.append((step, needs))

    for edge in edges:
        ends = (logic.sources[edge], logic.targets[edge])
        for node in ends:
            if node not in slots:
                slots[node] = heapq.heappop(free)
                facts = {"is_source": node == source, "is_terminal": node in unseen}
                unseen.discard(node)
                add(node, node, logic.node_needs[node], **facts)
        for tail, head in _arcs(logic, edge):
            ways_out[tail] -= 1
            ways_in[head] -= 1
        add(*ends, logic.edge_needs[edge], is_two_way=not logic.directed[edge])
        for node in ends:
            if not ways_in[node] and not ways_out[node]:
                heapq.heappush(free, slots[node])
    return steps


def _arcs(logic: GraphLogic, edge: int) -> list[tuple[int, int]]:
    ends = (logic.sources[edge], logic.targets[edge])
    return [ends] if logic.directed[edge] else [ends, ends[::-1]]
