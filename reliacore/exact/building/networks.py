"""Diagrams for networks.

A frontier search handles a network whose frontier holds up to 15 nodes; a 12 x 12 grid is about the
practical limit. One without cycles, such as a block diagram, or one too wide for the search, has
each node's "is reached" built up as a function instead.
"""

from collections import deque
from collections.abc import Iterable

import networkx as nx
import numpy as np

from reliacore.budget import node_budget, over_budget, report_progress
from reliacore.exact.building.blocks import blocks_of, one_after_another
from reliacore.exact.building.circuits import component_functions
from reliacore.exact.building.directed import DirectedSearch
from reliacore.exact.building.frontier import MAX_SLOTS, plan_steps
from reliacore.exact.building.ordering import EdgeOrder, order_edges
from reliacore.exact.building.simplify import useful_edges
from reliacore.exact.building.undirected import UndirectedSearch
from reliacore.exact.diagram import FAILS, WORKS, Diagram, Levels, reduced
from reliacore.exact.store import AND, OR, Store
from reliacore.kernels.declare import Array
from reliacore.model.logic import GraphLogic, Needs

_FEW_EDGES = 30
_NARROW = 8  # Up to this width the search is quick on any network, with or without cycles.


def compile_network(logic: GraphLogic) -> Diagram:
    edges = useful_edges(logic)
    if not edges:
        return _propagate(logic, edges)
    if len(edges) > _FEW_EDGES and (found := blocks_of(logic, edges)):
        blocks, in_series = found
        return one_after_another(in_series, _each_within_budget(blocks))
    order = order_edges(logic, edges)
    if order.width > MAX_SLOTS or (order.width > _NARROW and _is_acyclic(logic, edges)):
        return _propagate(logic, order.edges)
    diagram, needs = _search(logic, order)
    asked = [needs[step] for step in diagram.variables]
    components = [component for each in asked for component in each]
    if len(set(components)) == len(components) == len(asked):
        return Diagram(
            np.array(components, np.int64), diagram.starts, diagram.children, diagram.root
        )
    return _tie_places(diagram, asked, logic.component_count)


def _each_within_budget(blocks: list[GraphLogic]) -> list[Diagram]:
    diagrams, nodes = [], 0
    for block in blocks:
        diagrams.append(compile_network(block))
        if (nodes := nodes + diagrams[-1].size) > node_budget():
            over_budget()
    return diagrams


def _search(logic: GraphLogic, order: EdgeOrder) -> tuple[Diagram, list[Needs]]:
    """A diagram over the nodes and edges, as if each failed on its own, and what each needs."""
    is_directed = any(logic.directed[edge] for edge in order.edges)
    search = DirectedSearch(order.width) if is_directed else UndirectedSearch()
    steps = [each for each in plan_steps(logic, order.edges) if not search.skips(each[0])]
    levels = Levels()
    for index, (step, _) in enumerate(steps):
        report_progress(index / len(steps))
        search.advance(step, levels.add(len(search.states)))
    del search
    return reduced(levels.diagram(np.arange(len(steps)))), [needs for _, needs in steps]


def _tie_places(diagram: Diagram, asked: list[Needs], count: int) -> Diagram:
    """Rebuild it over the components, where one stands in several places or has causes."""
    order = _first_uses(asked)
    store = Store(len(order))
    components = component_functions(store, order, count)
    outcomes = below = np.array([FAILS, WORKS], np.int32)
    for level in reversed(range(len(asked))):
        report_progress(1 - level / len(asked))
        works = store.joined(AND, components[list(asked[level])])
        if_failed, if_working = below[diagram.level(level).T]
        below = np.append(outcomes, store.either(if_failed, store.both(works, if_working)))
    return reduced(store.diagram(below[diagram.root], order))


def _first_uses(needs: Iterable[Needs]) -> Array:
    """The components in order of first use, a cause before what it fails."""
    return np.array(list(dict.fromkeys(each for own in needs for each in own[::-1])), np.int64)


def _is_acyclic(logic: GraphLogic, edges: list[int]) -> bool:
    arcs = ((logic.sources[edge], logic.targets[edge]) for edge in edges)
    all_directed = all(logic.directed[edge] for edge in edges)
    return all_directed and nx.is_directed_acyclic_graph(nx.DiGraph(arcs))


def _propagate(logic: GraphLogic, edges: list[int]) -> Diagram:
    """A node is reached if it works and a working edge leads to it from one that is reached."""
    source = logic.terminals[0]
    graph = nx.MultiDiGraph()
    graph.add_node(source)
    uses = [logic.node_needs[source]]
    for edge in edges:
        tail, head, needs = logic.sources[edge], logic.targets[edge], logic.edge_needs[edge]
        uses += (logic.node_needs[tail], needs, logic.node_needs[head])
        graph.add_edge(tail, head, needs=needs + logic.node_needs[head])
        if not logic.directed[edge]:
            graph.add_edge(head, tail, needs=needs + logic.node_needs[tail])
    order = _first_uses(uses)
    store = Store(len(order))
    components = component_functions(store, order, logic.component_count)

    def all_of(needs: Needs, *more: int) -> int:
        return store.joined(AND, [*components[list(needs)], *more])

    reached = {source: all_of(logic.node_needs[source])}
    # This order is topological where there are no cycles, and then one round is enough.
    waiting = deque(list(nx.dfs_postorder_nodes(graph, source))[-2::-1])
    is_waiting = {source, *waiting}
    while waiting:
        report_progress(len(reached) / len(graph))
        node = waiting.popleft()
        is_waiting.remove(node)
        arcs = graph.in_edges(node, data="needs")
        ways = [all_of(needs, reached[tail]) for tail, _, needs in arcs if tail in reached]
        function = store.joined(OR, ways)
        if function != reached.get(node):
            reached[node] = function
            waiting.extend(head for head in graph[node] if head not in is_waiting)
            is_waiting.update(graph[node])
    terminals = [reached.get(terminal, FAILS) for terminal in logic.terminals]
    return reduced(store.diagram(store.joined(AND, terminals), order))
