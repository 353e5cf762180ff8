"""The likeliest paths and cuts of a system that is too large for a decision diagram."""

import heapq
from itertools import count

import networkx as nx
import numpy as np

from reliacore.errors import TooLargeError
from reliacore.kernels.declare import Array
from reliacore.model.logic import Logic
from reliacore.sampling.structure.cuts import NO_CUT, both_weightings, cheapest_set, likeliest_cut
from reliacore.sampling.structure.flat import Flat, flat_of
from reliacore.sampling.structure.partial import DOWN, UP, all_open, scratch_for

_CALL_NANOSECONDS = 25_000


def likeliest_set(logic: Logic, costs: Array, *, is_path: bool) -> list[int] | None:
    """The set of least cost, or None if there is no set. It raises where that is a hard search."""
    flat = flat_of(logic)
    if flat.has_repeats or (is_path and len(flat.targets) > 1):
        raise TooLargeError(
            "With several terminals or repeated components, finding the best set needs the "
            "decision diagram, which is too large."
        )
    weights = both_weightings(flat, np.append(np.maximum(costs, 1e-10), [0, 0]))
    if is_path and flat.is_graph:
        return _shortest_path(flat, np.append(costs, 0))
    members, states, scratch = np.zeros(flat.size + 2, np.int32), all_open(flat), scratch_for(flat)
    if is_path:
        length = cheapest_set(flat, states, weights[0], True, members, scratch)
    else:
        length = likeliest_cut(flat, states, weights, members, scratch)
    return None if length == NO_CUT else members[:length].tolist()


def likely_cuts(
    flat: Flat, start: Array, weights: Array, most: int, nanoseconds: float
) -> list[Array]:
    """Sets whose failure is fatal, the likeliest first, by Lawler's splitting: every other one
    spares some first member of a cut that is listed. They need not be minimal."""
    members, scratch, serial = np.zeros(flat.size + 2, np.int32), scratch_for(flat), count()
    waiting: list[tuple[float, int, list[int], list[int], list[int]]] = []

    def search(failed: list[int], spared: list[int]) -> None:
        scratch.work[0] += _CALL_NANOSECONDS
        states, number = start.copy(), next(serial)
        states[failed], states[spared] = DOWN, UP
        if (length := likeliest_cut(flat, states, weights, members, scratch)) != NO_CUT:
            rest = members[:length].tolist()
            heapq.heappush(waiting, (weights[0, failed + rest].sum(), number, failed, spared, rest))

    found: list[Array] = []
    search([], [])
    while waiting and len(found) < most:
        *_, failed, spared, rest = heapq.heappop(waiting)
        found.append(np.array(failed + rest, np.int64))
        for index, member in enumerate(rest):
            if scratch.work[0] < nanoseconds:
                search(failed + rest[:index], [*spared, member])
    return found


def _shortest_path(flat: Flat, costs: Array) -> list[int] | None:
    graph = nx.DiGraph()
    graph.add_nodes_from(range(len(flat.offsets) - 1))
    arcs = zip(flat.heads[flat.twins].tolist(), flat.heads.tolist(), flat.components, strict=True)
    usable = (arc for arc in arcs if arc[2] <= flat.size)
    for tail, head, component in sorted(usable, key=lambda arc: -costs[arc[2]]):
        graph.add_edge(tail, head, weight=costs[component], component=int(component))
    try:
        nodes = nx.dijkstra_path(graph, 0, int(flat.targets[0]))
    except nx.NetworkXNoPath:
        return None
    components = (graph.edges[arc]["component"] for arc in nx.utils.pairwise(nodes))
    return [each for each in components if each < flat.size]
