"""A network as its blocks: the pieces that meet only in single nodes.

Each of those nodes lies between terminals, so the network works exactly when every block connects
its own terminals and the nodes where it meets others. Each block can then be ordered by itself.
"""

from collections import Counter, defaultdict
from itertools import chain

import networkx as nx
import numpy as np

from reliacore.exact.diagram import FAILS, FIRST, WORKS, Diagram, Levels, reduced
from reliacore.model.logic import GraphLogic


def blocks_of(logic: GraphLogic, edges: list[int]) -> tuple[list[GraphLogic], list[int]] | None:
    """The blocks of these useful edges, and the components in series with them. None if there is
    only one block, or if blocks could depend on each other."""
    between = defaultdict(list)
    for edge in edges:
        between[frozenset((logic.sources[edge], logic.targets[edge]))].append(edge)
    graph = nx.Graph(map(tuple, between))
    pieces = [
        sorted(chain(*(between[frozenset(pair)] for pair in pairs)))
        for pairs in nx.biconnected_component_edges(graph)
    ]
    used = [
        *chain(*(logic.edge_needs[edge] for edge in edges), *(logic.node_needs[n] for n in graph))
    ]
    if len(pieces) < 2 or len(set(used)) < len(used):
        return None
    nodes = [
        {end for edge in piece for end in (logic.sources[edge], logic.targets[edge])}
        for piece in pieces
    ]
    vital = {node for node, times in Counter(chain(*nodes)).items() if times > 1}
    vital |= {*logic.terminals}
    hops = nx.single_source_shortest_path_length(graph, logic.terminals[0])
    blocks, in_series = [], [*chain(*(logic.node_needs[node] for node in sorted(vital)))]
    for piece, own in zip(pieces, nodes, strict=True):
        if len(piece) == 1:  # It points the right way, or it would not be useful.
            in_series += logic.edge_needs[piece[0]]
            continue
        number = {node: index for index, node in enumerate(sorted(own))}
        blocks.append(
            GraphLogic(
                component_count=logic.component_count,
                terminals=tuple(number[n] for n in sorted(own & vital, key=lambda n: (hops[n], n))),
                node_needs=tuple(() if n in vital else logic.node_needs[n] for n in number),
                sources=tuple(number[logic.sources[edge]] for edge in piece),
                targets=tuple(number[logic.targets[edge]] for edge in piece),
                directed=tuple(logic.directed[edge] for edge in piece),
                edge_needs=tuple(logic.edge_needs[edge] for edge in piece),
            )
        )
    return blocks, in_series


def one_after_another(components: list[int], diagrams: list[Diagram]) -> Diagram:
    """The diagram of "these components work, and so do all these diagrams", which share none."""
    if any(each.root == FAILS for each in diagrams):
        return Levels().diagram(np.empty(0), FAILS)
    levels, variables = Levels(), [*components]
    for _ in components:
        levels.add(1)[0] = FAILS, FIRST
    for diagram in diagrams:
        sizes = [*np.diff(diagram.starts).tolist(), 0]
        for level, size in enumerate(sizes[:-1]):
            # No arc skips a level, so a last node on each carries "this one works" to the next.
            carried, rows = FIRST + sizes[level + 1], levels.add(size + (level > 0))
            rows[:] = carried
            np.copyto(rows[:size], diagram.level(level), where=diagram.level(level) != WORKS)
        variables += diagram.variables.tolist()
    levels.add(1)[0] = WORKS  # It decides nothing, so reducing drops it.
    return reduced(levels.diagram(np.array([*variables, 0])))
