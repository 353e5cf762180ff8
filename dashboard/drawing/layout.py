"""Positions for the nodes that have none."""

from functools import lru_cache
from typing import Any

import networkx as nx
import numpy as np

import reliacore as rc

Position = tuple[float, float]

_EDGE_LENGTH = 120
_PIVOTS = 30
_MOST_NODES_TO_RELAX = 1000


def positions_for(network: rc.Network) -> list[Position]:
    given = {n.id: (n.x, n.y) for n in network.nodes if n.x is not None and n.y is not None}
    if len(given) == len(network.nodes):
        return list(given.values())
    return _completed(network, tuple(given.items()))


@lru_cache(maxsize=64)
def _completed(network: rc.Network, given: tuple[tuple[str, Position], ...]) -> list[Position]:
    graph = nx.Graph()
    graph.add_nodes_from(node.id for node in network.nodes)
    arcs = [(edge.source, edge.target) for edge in network.edges if edge.source != edge.target]
    graph.add_edges_from(arcs)
    flow = nx.DiGraph(arcs)
    flow.add_nodes_from(graph)
    if 2 * len(given) > len(graph):
        placed = _beside_neighbours(graph, dict(given))
    elif arcs and all(e.directed for e in network.edges) and nx.is_directed_acyclic_graph(flow):
        placed = _layered(flow)
    else:
        placed = _by_distances(graph, network.terminals)
    return [(float(placed[node][0]), float(placed[node][1])) for node in graph]


def _beside_neighbours(graph: nx.Graph, placed: dict[str, Any]) -> dict[str, Any]:
    known = np.array(list(placed.values()), float)
    step = (np.ptp(known, axis=0).max() or _EDGE_LENGTH) / np.sqrt(len(known)) / 1.5
    missing = [node for node in graph if node not in placed]
    missing.sort(key=lambda node: -sum(other in placed for other in graph[node]))
    for number, node in enumerate(missing):
        near = [placed[other] for other in graph[node] if other in placed] or [known.max(axis=0)]
        turn = 2.4 * number  # The golden angle keeps nodes with one neighbour apart.
        placed[node] = np.mean(near, axis=0) + step * np.array([np.cos(turn), np.sin(turn)])
    return placed


def _layered(flow: nx.DiGraph) -> dict[str, Any]:
    """Left to right; within a layer, each node near those that feed it."""
    placed: dict[str, Position] = {}
    for column, layer in enumerate(nx.topological_generations(flow)):
        layer.sort(key=lambda node: np.mean([placed[each][1] for each in flow.pred[node]] or [0]))
        for row, node in enumerate(layer):
            placed[node] = (
                column * _EDGE_LENGTH,
                (row - (len(layer) - 1) / 2) * _EDGE_LENGTH * 0.8,
            )
    return placed


def _by_distances(graph: nx.Graph, terminals: tuple[str, ...]) -> dict[str, Any]:
    """Distances on the page mirror those in the graph: pivot MDS (Brandes and Pich), and then
    stress majorisation (Gansner, Koren and North)."""
    from scipy.sparse.csgraph import shortest_path

    count = len(graph)
    is_small = count <= _MOST_NODES_TO_RELAX
    sources = np.arange(count) if is_small else np.linspace(0, count - 1, _PIVOTS).astype(int)
    hops = shortest_path(nx.to_scipy_sparse_array(graph), unweighted=True, indices=sources)
    hops[np.isinf(hops)] = 1 + hops[np.isfinite(hops)].max() / 2
    squares = hops[:: max(1, len(hops) // _PIVOTS)].T ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    axes, weights, _ = np.linalg.svd(centred, full_matrices=False)
    points = np.zeros((count, 2))
    points[:, : len(weights[:2])] = axes[:, :2] * np.sqrt(weights[:2])
    points *= hops.max() / (np.ptp(points) or 1)
    points += np.random.default_rng(0).normal(scale=0.05, size=points.shape)
    if is_small and count > 1:
        points = _relaxed(points, hops)
    flat = (points - points.mean(axis=0)) @ [1, 1j]
    number = {node: index for index, node in enumerate(graph)}
    if len(terminals) == 2:  # The source to the left.
        flat *= np.exp(-1j * np.angle(flat[number[terminals[1]]] - flat[number[terminals[0]]]))
    flat = np.round(flat * _EDGE_LENGTH)
    return {
        node: (flat[index].real + 0.0, flat[index].imag + 0.0) for node, index in number.items()
    }


def _relaxed(points: Any, hops: Any) -> Any:
    weights = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    solver = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / len(hops))
    wanted, flat = weights * hops, points @ [1, 1j]
    for _ in range(int(np.clip(2e7 / hops.size, 25, 300))):
        pull = wanted / np.maximum(np.abs(flat[:, None] - flat), 1e-9)
        points = solver @ (pull.sum(axis=1)[:, None] * points - pull @ points)
        flat = points @ [1, 1j]
    return points
