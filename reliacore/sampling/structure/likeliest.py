"""The likeliest path or cut of a system that is too large for a decision diagram."""

import networkx as nx
import numpy as np

from reliacore.errors import TooLargeError
from reliacore.kernel import Array
from reliacore.model.logic import Logic
from reliacore.sampling.structure.cuts import NO_CUT, both_weightings, cheapest_set, likeliest_cut
from reliacore.sampling.structure.flat import Flat, flat_of
from reliacore.sampling.structure.partial import all_open, scratch_for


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
        count = cheapest_set(flat, states, weights[0], True, members, scratch)
    else:
        count = likeliest_cut(flat, states, weights, members, scratch)
    return None if count == NO_CUT else members[:count].tolist()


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
