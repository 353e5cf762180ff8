"""The order in which a network's edges are decided. It settles the size of the diagram."""

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from reliacore.budget import report_progress
from reliacore.exact.beam import narrow_order
from reliacore.exact.simplify import Skeleton, skeleton_of
from reliacore.model.logic import GraphLogic

_FEW_EDGES = 10  # Any order will do, and a first launch need not wait for the search to compile.
_BEAMS = (1, 8, 48, 300)
# A wider beam is tried only where the diagram looks dearer than the search. One beam entry costs
# about this many diagram nodes for each node of the graph.
_SEARCH_COST = 100
_MAX_SEARCH = 3e8  # beam x nodes², the copying that a search may do
_HOPELESS_WIDTH = 24
_STATES_PER_NODE = 3.3
_TERMINAL_POWERS = (0, 1, 1.2)  # Fitted to grids.


class EdgeOrder(NamedTuple):
    predicted_size: float
    width: int
    edges: list[int]


def order_edges(logic: GraphLogic, edges: list[int]) -> EdgeOrder:
    """The best order found: the skeleton is ordered, and each bundle's edges stay together."""
    best = _measured(logic, edges)
    if len(edges) <= _FEW_EDGES:
        return best
    for merge_series in (True, False):
        skeleton = skeleton_of(logic, edges, merge_series=merge_series)
        if merge_series:
            was_merged = len(skeleton) < len(_degrees(logic, edges))
        elif not was_merged:
            break
        for beam in _BEAMS:
            too_dear = beam * len(skeleton) * _SEARCH_COST > best.predicted_size
            too_long = beam * len(skeleton) ** 2 > _MAX_SEARCH
            if beam > 1 and (too_dear or too_long or best.width > _HOPELESS_WIDTH * 2):
                break
            for order in _candidates(skeleton, logic.terminals, beam):
                report_progress(0)
                best = min(best, _measured(logic, order), _measured(logic, order[::-1]))
            if not merge_series:  # Only there to rescue bundles that nest deeply.
                break
    return best


def _candidates(skeleton: Skeleton, terminals: tuple[int, ...], beam: int) -> Iterator[list[int]]:
    nodes = list(skeleton)
    number = {node: index for index, node in enumerate(nodes)}
    offsets = np.array([0, *accumulate(len(skeleton[node]) for node in nodes)], np.int64)
    neighbours = np.array([number[other] for node in nodes for other in skeleton[node]], np.int64)
    far_end = _farthest(skeleton, terminals[:1])
    ends = (far_end, _farthest(skeleton, (far_end,)), _farthest(skeleton, terminals))
    for start in dict.fromkeys((terminals[0], terminals[-1], *ends)):
        order = narrow_order(offsets, neighbours, number[start], beam)
        if len(order):
            yield _edges_along(skeleton, [nodes[index] for index in order])


def _farthest(skeleton: Skeleton, starts: tuple[int, ...]) -> int:
    layer, seen = list(starts), set(starts)
    while following := {other for node in layer for other in skeleton[node]} - seen:
        seen |= following
        layer = sorted(following)
    return min(layer, key=lambda node: len(skeleton[node]))


def _edges_along(skeleton: Skeleton, nodes: list[int]) -> list[int]:
    """Each node's edges to those before it; first the ones that let a node leave the frontier."""
    to_come = {node: len(skeleton[node]) for node in nodes}
    place: dict[int, int] = {}
    edges: list[int] = []
    for node in nodes:
        earlier = [other for other in skeleton[node] if other in place]
        for other in sorted(earlier, key=lambda each: (to_come[each] > 1, place[each])):
            edges += skeleton[node][other].read_from(other)
            to_come[other] -= 1
            to_come[node] -= 1
        place[node] = len(place)
    return edges


def _degrees(logic: GraphLogic, edges: list[int]) -> Counter[int]:
    return Counter(end[edge] for end in (logic.sources, logic.targets) for edge in edges)


def _measured(logic: GraphLogic, edges: list[int]) -> EdgeOrder:
    """Predict the states after each edge from the width of the frontier. Early on there are fewer,
    as few edges are decided; and each terminal that has entered multiplies them."""
    degree = _degrees(logic, edges)
    to_come = dict(degree)
    terminals = set(logic.terminals)
    width = widest = terminals_seen = 0
    size = 0.0
    for decided, edge in enumerate(edges, start=1):
        ends = (logic.sources[edge], logic.targets[edge])
        for node in ends:
            if to_come[node] == degree[node]:
                width += 1
                terminals_seen += node in terminals
        widest = max(widest, width)
        for node in ends:
            to_come[node] -= 1
            width -= to_come[node] == 0
        partitions = _STATES_PER_NODE ** min(width, 200)
        marks = (1 + width / 5) ** _TERMINAL_POWERS[min(terminals_seen, 2)]
        size += min(partitions * marks, 2.0 ** min(decided, 400)) / 20
    return EdgeOrder(size, widest, edges)
