"""The order in which a network's edges are decided. It settles the size of the diagram."""

from itertools import accumulate
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from reliacore.budget import node_budget, report_progress
from reliacore.exact.building.beam import narrow_order
from reliacore.exact.building.simplify import Skeleton, skeleton_of
from reliacore.kernels.declare import Array
from reliacore.model.logic import GraphLogic

_FEW_EDGES = 10  # Any order will do, and a first launch need not wait for the search to compile.
_BEAMS = (1, 8, 48, 300)
# A wider beam is tried only where the diagram looks dearer than the search. One beam entry costs
# about this many diagram nodes for each node of the graph.
_SEARCH_COST = 100
_SEARCH_BUDGETS = 2  # A search may cost this many budgets, so a small one is refused quickly.
_MAX_SEARCH = 3e8  # beam x nodes², the copying that a search may do
_HOPELESS_WIDTH, _WIDEST = 48, 60
_COLOURING_ROUNDS = 12
# In predicted diagram nodes for each edge: below these, the step would cost more than it saves.
_GOOD_ENOUGH, _WORTH_SORTING = 10, 2000
_STATES_PER_NODE = 3.3
_TERMINAL_POWERS = np.array([0, 1, 1.2])  # Fitted to grids.


class EdgeOrder(NamedTuple):
    predicted_size: float
    width: int
    edges: list[int]


def order_edges(logic: GraphLogic, edges: list[int]) -> EdgeOrder:
    """The best order found: the skeleton is ordered, and each bundle's edges stay together."""
    measure = _Measure(logic)
    best = measure(edges)
    if len(edges) <= _FEW_EDGES:
        return best
    if best.predicted_size > _WORTH_SORTING * len(edges):
        edges = sorted_by_surroundings(logic, edges)
    # The second attempt is only there to rescue bundles that nest deeply.
    for merge_series, beams in ((True, _BEAMS), (False, _BEAMS[:1])):
        if best.predicted_size < _GOOD_ENOUGH * len(edges) * (1 if merge_series else 50):
            break
        skeleton = skeleton_of(logic, edges, merge_series=merge_series)
        search = BeamSearch(skeleton, logic.terminals)
        for beam in beams:
            too_dear = beam * len(skeleton) * _SEARCH_COST > min(
                best.predicted_size, _SEARCH_BUDGETS * node_budget()
            )
            too_long = beam * len(skeleton) ** 2 > _MAX_SEARCH
            if beam > 1 and (too_dear or too_long or best.width > _HOPELESS_WIDTH):
                break
            for start in search.starts:
                report_progress(0)
                best = min(
                    [best, *map(measure, search.orders(start, beam, _WIDEST))], key=itemgetter(0)
                )
    return best


def sorted_by_surroundings(logic: GraphLogic, edges: list[int]) -> list[int]:
    """An order that depends on the graph, not on how its file lists it: each node is coloured by
    its neighbours' colours, round after round (Weisfeiler and Leman)."""
    pairs = np.array([logic.sources, logic.targets], np.int64).T[edges]
    colours = np.ones(len(logic.node_needs), np.int64)
    colours[list(logic.terminals)] += np.arange(1, len(logic.terminals) + 1)
    for _ in range(_COLOURING_ROUNDS):
        around = 3 * colours
        np.add.at(around, pairs, colours[pairs[:, ::-1]])
        colours = (around ^ (around >> 29)) * 0x2545F4914F6CDD1D
    return np.array(edges)[np.lexsort(np.sort(colours[pairs]).T)].tolist()


class BeamSearch:
    def __init__(self, skeleton: Skeleton, terminals: tuple[int, ...]) -> None:
        self.skeleton, self._nodes = skeleton, list(skeleton)
        self._number = number = {node: index for index, node in enumerate(skeleton)}
        self._offsets = np.array([0, *accumulate(map(len, skeleton.values()))], np.int64)
        neighbours = [number[other] for around in skeleton.values() for other in around]
        self._neighbours = np.array(neighbours, np.int64)
        far_end = _farthest(skeleton, terminals[:1])
        ends = (far_end, _farthest(skeleton, (far_end,)), _farthest(skeleton, terminals))
        self.starts = list(dict.fromkeys((terminals[0], terminals[-1], *ends)))

    @property
    def nbytes(self) -> int:
        return 500 * len(self._neighbours)

    def orders(self, start: int, beam: int, widest: int) -> list[list[int]]:
        """The narrowest order that it finds from this start, both ways round; or none."""
        nodes = narrow_order(self._offsets, self._neighbours, self._number[start], beam, widest)
        edges = edges_along(self.skeleton, [self._nodes[index] for index in nodes])
        return [edges, edges[::-1]] if edges else []


def _farthest(skeleton: Skeleton, starts: tuple[int, ...]) -> int:
    layer, seen = list(starts), set(starts)
    while following := [other for node in layer for other in skeleton[node] if other not in seen]:
        layer = list(dict.fromkeys(following))
        seen.update(layer)
    return min(layer, key=lambda node: len(skeleton[node]))


def edges_along(skeleton: Skeleton, nodes: list[int]) -> list[int]:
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


class _Measure:
    """Predicts the states after each edge from the width of the frontier. Early on there are fewer,
    as few edges are decided; and each terminal that has entered multiplies them."""

    def __init__(self, logic: GraphLogic) -> None:
        self._ends = np.array([logic.sources, logic.targets], np.int64).T
        self._nodes, self._terminals = len(logic.node_needs), list(logic.terminals)
        self._is_directed = any(logic.directed)

    def __call__(self, edges: list[int]) -> EdgeOrder:
        count, touched = len(edges), self._ends[edges].ravel()
        steps = np.arange(2 * count) // 2
        first, last = np.full(self._nodes, count), np.full(self._nodes, -1)
        np.minimum.at(first, touched, steps)
        np.maximum.at(last, touched, steps)

        def so_far(events: Array) -> Array:
            return np.cumsum(np.bincount(events, minlength=count + 1)[:count])

        entered, left = so_far(first), so_far(last[last >= 0])
        width = entered - left
        powers = _TERMINAL_POWERS[np.minimum(so_far(first[self._terminals]), 2)]
        states = _STATES_PER_NODE ** np.minimum(width, 200) * (1 + width / 5) ** powers
        if self._is_directed:  # Until the source enters, who reaches whom must be kept in full.
            states *= np.where(
                np.arange(count) < first[self._terminals[0]], 2.0, 1.2
            ) ** np.minimum(width, 200)
        size = np.minimum(states, 2.0 ** np.minimum(np.arange(1, count + 1), 400)).sum() / 20
        return EdgeOrder(float(size), int((entered - np.append(0, left[:-1])).max()), edges)
