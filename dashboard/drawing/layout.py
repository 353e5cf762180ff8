"""Positions for the nodes that have none."""

from functools import lru_cache
from typing import Any

import networkx as nx
import numpy as np

import reliacore as rc
from dashboard.drawing.stress import by_distances

Position = tuple[float, float]

_EDGE_LENGTH = 120
_SETTLING_ROUNDS = 3


def positions_for(network: rc.Network) -> list[Position]:
    given = {n.id: (n.x, n.y) for n in network.nodes if n.x is not None and n.y is not None}
    if len(given) == len(network.nodes):
        return list(given.values())
    # The terminals only turn the picture, so choosing others does not lay it out again.
    flat, may_turn = _completed(network.nodes, network.edges)
    if may_turn and len(network.terminals) == 2:  # The source to the left.
        ids = [node.id for node in network.nodes]
        source, target = (flat[ids.index(each)] for each in network.terminals)
        flat = flat * np.exp(-1j * np.angle(target - source))
    flat = np.round(flat) + 0 if may_turn else flat
    return list(zip(flat.real.tolist(), flat.imag.tolist(), strict=True))


@lru_cache(maxsize=64)
def _completed(nodes: tuple[rc.Node, ...], edges: tuple[rc.Edge, ...]) -> tuple[Any, bool]:
    """Positions as complex numbers, and whether the picture may be turned."""
    given = {n.id: (n.x, n.y) for n in nodes if n.x is not None and n.y is not None}
    graph = nx.Graph()
    graph.add_nodes_from(node.id for node in nodes)
    arcs = [(edge.source, edge.target) for edge in edges if edge.source != edge.target]
    graph.add_edges_from(arcs)
    flow = nx.DiGraph(arcs if all(edge.directed for edge in edges) else [])
    flow.add_nodes_from(graph)
    if 2 * len(given) > len(graph):
        placed = _beside_neighbours(graph, given)
    elif flow.size() and nx.is_directed_acyclic_graph(flow):
        placed = _layered(flow)
    else:
        return by_distances(graph) * _EDGE_LENGTH, True
    return np.array([complex(*placed[node]) for node in graph]), False


def _beside_neighbours(graph: nx.Graph, placed: dict[str, Any]) -> dict[str, Any]:
    known = np.array(list(placed.values()), float)
    step = (np.ptp(known, axis=0).max() or _EDGE_LENGTH) / np.sqrt(len(known)) / 1.5
    # Outwards from what is placed, and then each is drawn towards all its neighbours.
    missing = [node for layer in list(nx.bfs_layers(graph, list(placed)))[1:] for node in layer]
    missing = list(dict.fromkeys(missing + [node for node in graph if node not in placed]))
    for _ in range(_SETTLING_ROUNDS):
        for number, node in enumerate(missing):
            near = [placed[each] for each in graph[node] if each in placed] or [known.max(axis=0)]
            turn = 2.4 * number  # The golden angle keeps nodes with one neighbour apart.
            aside = step / len(near) ** 2 * np.array([np.cos(turn), np.sin(turn)])
            placed[node] = np.mean(near, axis=0) + aside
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
