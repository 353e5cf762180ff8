"""Spares in a network. An edge gets parallel edges, and a node gets twins with the same neighbours.

A terminal can have no twin, since both would have to be reached. It becomes perfect instead, and a
new terminal hangs on it by its component and the spares.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from reliacore.model.names import UniqueNames, tidy
from reliacore.model.network import Edge, Network, Node

Chain = tuple[tuple[str, ...], ...]  # Stages in series, each of components in parallel.

# Where a new node may stand, in usual edge lengths from where it belongs. Up and down come first.
_STEPS = np.outer(
    [0.4, 0.6, 0.8], np.exp(0.25j * np.pi * np.array([2, 6, 1, 3, 5, 7, 0, 4]))
).ravel()
_ROOM_ENOUGH, _ROW, _COLUMN = 0.39, 0.36, 0.4


def network_with(network: Network, chains: Mapping[str, Chain]) -> Network:
    sketch, terminals = _Sketch(network), list(network.terminals)
    twins = {node.id: [node.id] for node in network.nodes}
    tolls: dict[str, Chain] = dict.fromkeys(twins, ())  # A node's causes stand on the ways into it.
    for node in network.nodes:
        chain = chains[node.component] if node.component else ()
        if sum(map(len, chain)) <= 1:
            continue
        if node.id in terminals:
            sketch.nodes[node.id] = replace(node, component=None)
            outer = sketch.add_node(node.id, [node.id], reach=2.0)
            is_source = node.id == terminals[0]
            ends = ([outer], [node.id]) if is_source else ([node.id], [outer])
            sketch.add_chain(*ends, chain, any(edge.directed for edge in network.edges))
            terminals[terminals.index(node.id)] = outer
            terminals += [node.id] * (len(terminals) == 1)  # Two nodes need two terminals.
        else:
            twins[node.id] += sketch.add_twins(node.id, chain[0][1:])
            tolls[node.id] = chain[1:]
    for edge in network.edges:
        own = chains[edge.component] if edge.component else ()
        chain = (*own, *tolls[edge.target], *(() if edge.directed else tolls[edge.source]))
        ends = twins[edge.source], twins[edge.target]
        sketch.add_chain(*ends, tuple(dict.fromkeys(chain)), edge.directed)
    return Network(terminals, sketch.edges, sketch.nodes.values())


class _Sketch:
    def __init__(self, network: Network) -> None:
        self.nodes = {node.id: node for node in network.nodes}
        self.edges: list[Edge] = []
        self._is_of_blocks = not any(edge.component for edge in network.edges)
        self._ids = UniqueNames([*self.nodes, *map(tidy, self.nodes)])
        self._spots = {
            n.id: complex(n.x, n.y) for n in network.nodes if n.x is not None and n.y is not None
        }
        ends = [
            (self._spots[edge.source], self._spots[edge.target])
            for edge in network.edges
            if edge.source in self._spots and edge.target in self._spots
        ]
        self._middles = [(a + b) / 2 for a, b in ends]  # Where the edges' names stand.
        self._usual = float(np.median([abs(a - b) for a, b in ends if a != b] or [100.0]))

    def add_twins(self, node: str, components: Sequence[str]) -> list[str]:
        """In a block diagram the node's column makes room for them. On a map nothing may move."""
        if not (self._is_of_blocks and node in self._spots):
            return [self.add_node(node, [node], each) for each in components]
        centre, row = self._spots[node], 1j * _ROW * self._usual
        for name, spot in self._spots.items():
            if abs(spot.real - centre.real) < _COLUMN * self._usual:
                side = 1 if spot.imag > centre.imag else -1
                self._move(name, spot + side * row * len(components) / 2)
        twins = [self.add_node(node, [], each) for each in components]
        for place, twin in enumerate(twins, start=1):
            self._move(twin, self._spots[node] + place * row)
        return twins

    def add_chain(
        self, sources: list[str], targets: list[str], chain: Chain, directed: bool
    ) -> None:
        ends, count = (sources[0], targets[0]), len(chain)
        joints = [
            [self.add_node("joint", [ends[0]] * (count - at) + [ends[1]] * at)]
            for at in range(1, count)
        ]
        stages: Sequence[Sequence[str | None]] = chain or [[None]]
        for stage, (tails, heads) in zip(
            stages, pairwise([sources, *joints, targets]), strict=True
        ):
            self.edges += [Edge(*each, directed) for each in product(tails, heads, stage)]

    def add_node(
        self, wanted: str, among: list[str], component: str | None = None, reach: float = 1.0
    ) -> str:
        """Near the centre of some nodes: at the first spot with room, or else the roomiest."""
        name = self._ids.fresh(tidy(wanted))
        self.nodes[name] = Node(name, component=component)
        if among and all(each in self._spots for each in among):
            centre = np.mean([self._spots[each] for each in among])
            spots = centre + reach * self._usual * np.append(0, _STEPS)
            is_on_an_edge = len(set(among)) > 1
            taken = [*self._spots.values(), *([] if is_on_an_edge else self._middles)]
            room = abs(spots[:, None] - np.array(taken)).min(axis=1) / self._usual
            enough = _ROOM_ENOUGH * reach / (1 + is_on_an_edge)
            self._move(name, complex(spots[np.minimum(room, enough).argmax()]))
        return name

    def _move(self, name: str, spot: complex) -> None:
        self._spots[name] = spot
        x, y = (float(f"{each:.9g}") for each in (spot.real, spot.imag))
        self.nodes[name] = replace(self.nodes[name], x=x, y=y)
