"""What of a network matters, and its skeleton once series and parallel edges are merged."""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass

import networkx as nx

from reliacore.model.logic import GraphLogic


def useful_edges(logic: GraphLogic) -> list[int]:
    """The edges that may lie on a way between terminals; none if some terminal is out of reach."""
    reached = logic.reached([1] * logic.component_count)
    if len(logic.terminals) < 2 or not all(reached[each] for each in logic.terminals):
        return []
    ends = {
        edge: (source, target)
        for edge, (source, target) in enumerate(zip(logic.sources, logic.targets, strict=True))
        if source != target and reached[source] and reached[target]
    }
    # With a hub joined to all terminals, a way between two of them closes a cycle through the hub.
    hub = -1
    graph = nx.Graph([*ends.values(), *((hub, terminal) for terminal in logic.terminals)])
    block = next(nodes for nodes in nx.biconnected_components(graph) if hub in nodes)
    return [edge for edge, (source, target) in ends.items() if source in block and target in block]


@dataclass
class Bundle:
    """Edges that act as one between two nodes, listed from ``start`` onwards."""

    start: int
    edges: deque[int]

    def read_from(self, node: int) -> Iterable[int]:
        return self.edges if node == self.start else reversed(self.edges)


Skeleton = dict[int, dict[int, Bundle]]  # node -> neighbour -> the edges between them


def skeleton_of(logic: GraphLogic, edges: list[int], *, merge_series: bool) -> Skeleton:
    """Directions are ignored: the skeleton only guides the order."""
    skeleton: Skeleton = {}
    for edge in edges:
        source, target = logic.sources[edge], logic.targets[edge]
        _link(skeleton, source, target, Bundle(source, deque([edge])))
    terminals = set(logic.terminals)
    waiting = list(skeleton) if merge_series else []
    while waiting:
        middle = waiting.pop()
        if middle in terminals or len(skeleton.get(middle, ())) != 2:
            continue
        sides = sorted(skeleton.pop(middle).items(), key=lambda side: len(side[1].edges))
        (far, short), (near, long) = sides
        del skeleton[near][middle], skeleton[far][middle]
        if long.start == near:
            long.edges.extend(short.read_from(middle))
        else:
            long.edges.extendleft(short.read_from(middle))
            long.start = far
        _link(skeleton, near, far, long)
        waiting += (near, far)
    return skeleton


def _link(skeleton: Skeleton, one: int, other: int, bundle: Bundle) -> None:
    if parallel := skeleton.setdefault(one, {}).get(other):
        short, bundle = sorted((parallel, bundle), key=lambda each: len(each.edges))
        bundle.edges.extend(short.read_from(bundle.start))
    skeleton[one][other] = skeleton.setdefault(other, {})[one] = bundle
