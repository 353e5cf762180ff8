"""The same questions put to RePyability and Graphillion."""

from collections.abc import Callable
from typing import Any

import networkx as nx
import repyability.network
from graphillion import GraphSet

repyability.network.MAX_STATES = 10**9

Terminals = tuple[Any, Any]


def _network(graph: nx.Graph, terminals: Terminals) -> Any:
    links = {f"e{number}": (u, v, 0.1) for number, (u, v) in enumerate(graph.edges)}
    return repyability.network.Network(links, *terminals)


def repyability_first(graph: nx.Graph, terminals: Terminals) -> Callable[[], float]:
    return lambda: float(_network(graph, terminals).sf())


def repyability_again(graph: nx.Graph, terminals: Terminals) -> Callable[[], tuple[float, float]]:
    """It evaluates its compiled diagram anew at each call, so the probabilities may stay."""
    network = _network(graph, terminals)
    network.sf()
    return lambda: (float(network.sf()), float(sum(network.birnbaum_importance().values())))


def graphillion_first(graph: nx.Graph, terminals: Terminals, traversal: str) -> Callable[[], float]:
    def work() -> float:
        GraphSet.set_universe(list(graph.edges), traversal=traversal, source=terminals[0])
        return GraphSet.reliability(dict.fromkeys(graph.edges, 0.9), list(terminals))

    return work


def graphillion_paths(graph: nx.Graph, terminals: Terminals) -> Callable[[], int]:
    def work() -> int:
        GraphSet.set_universe(list(graph.edges), traversal="bfs", source=terminals[0])
        return GraphSet.paths(*terminals).len()

    return work
