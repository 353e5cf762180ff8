"""The structure function in the form that the engines read.

Components are numbered in the order of ``system.components``. Names, positions and probabilities
are gone and common causes are expanded, so there are only two cases: a graph and a circuit.
Whatever is expensive is cached under a logic's ``digest``.
"""

import hashlib
from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from functools import reduce
from operator import and_, or_

from reliacore.lazy import cached_property
from reliacore.model.fault_tree import FaultTree
from reliacore.model.formula import Formula, Group
from reliacore.model.network import Network
from reliacore.model.sets import Cuts, Paths

Structure = Network | Paths | Cuts | Formula | FaultTree
Needs = tuple[int, ...]  # The components that must all work for an edge or node to; () is perfect.


@dataclass(frozen=True)
class _Logic:
    component_count: int

    @cached_property
    def digest(self) -> bytes:
        values = [getattr(self, field.name) for field in fields(self)]
        return hashlib.blake2b(repr(values).encode(), digest_size=20).digest()


@dataclass(frozen=True)
class GraphLogic(_Logic):
    """Works when the first terminal works and reaches all others over working nodes and edges.

    Self-loops, parallel edges, loose nodes and unused components may all occur.
    """

    terminals: tuple[int, ...]
    node_needs: tuple[Needs, ...]
    sources: tuple[int, ...]
    targets: tuple[int, ...]
    directed: tuple[bool, ...]
    edge_needs: tuple[Needs, ...]

    def reached(self, working: Sequence[int], everywhere: int = 1) -> list[int]:
        """For each node, the scenarios in which it is reached. See ``CircuitLogic.works``."""

        def holds(needs: Needs) -> int:
            return reduce(and_, (working[component] for component in needs), everywhere)

        node_works = [holds(needs) for needs in self.node_needs]
        arcs: list[list[tuple[int, int]]] = [[] for _ in node_works]
        for source, target, directed, needs in zip(
            self.sources, self.targets, self.directed, self.edge_needs, strict=True
        ):
            arcs[source].append((target, holds(needs)))
            if not directed:
                arcs[target].append((source, holds(needs)))
        start = self.terminals[0]
        reached = [0] * len(node_works)
        reached[start] = node_works[start]
        queue, queued = deque([start]), {start}
        while queue:
            node = queue.popleft()
            queued.remove(node)
            for neighbour, edge_works in arcs[node]:
                more = reached[neighbour] | reached[node] & edge_works & node_works[neighbour]
                if more != reached[neighbour]:
                    reached[neighbour] = more
                    if neighbour not in queued:
                        queued.add(neighbour)
                        queue.append(neighbour)
        return reached

    def works(self, working: Sequence[int], everywhere: int = 1) -> int:
        """The scenarios in which the system works. See ``CircuitLogic.works``."""
        reached = self.reached(working, everywhere)
        return reduce(and_, (reached[terminal] for terminal in self.terminals))


@dataclass(frozen=True)
class CircuitLogic(_Logic):
    """Threshold gates: gate j works when at least ``needed[j]`` of ``inputs[j]`` do.

    An input below ``component_count`` is a component; ``component_count + j`` is gate j. Gates
    come after their inputs, and the last is the system. An input that is repeated counts each
    time. A gate may have no inputs: it then works only if it needs none.
    """

    needed: tuple[int, ...]
    inputs: tuple[tuple[int, ...], ...]

    def works(self, working: Sequence[int], everywhere: int = 1) -> int:
        """The scenarios in which the system works.

        Scenarios are bits: ``working[i]`` has a bit set for each one in which component i works,
        and ``everywhere`` has them all. With the default, this is the plain structure function.
        """
        signals = list(working)
        for needed, inputs in zip(self.needed, self.inputs, strict=True):
            signals.append(_at_least(needed, [signals[each] for each in inputs], everywhere))
        return signals[-1]


Logic = GraphLogic | CircuitLogic


def _at_least(needed: int, signals: list[int], everywhere: int) -> int:
    if needed == len(signals):
        return reduce(and_, signals, everywhere)
    if needed == 1:
        return reduce(or_, signals, 0)
    # A binary counter per scenario, started so that it overflows at the needed count.
    width = len(signals).bit_length()
    digits = [everywhere * ((2**width - needed) >> place & 1) for place in range(width)]
    overflowed = 0
    for carry in signals:
        for place in range(width):
            digits[place], carry = digits[place] ^ carry, digits[place] & carry
        overflowed |= carry
    return overflowed


def build_logic(structure: Structure, count: int, needs: Mapping[str, Needs]) -> Logic:
    """``needs`` gives, for each name, its own number followed by those of its causes."""
    if isinstance(structure, Network):
        return _graph(structure, count, needs)
    wiring = _Wiring(count, needs)
    if isinstance(structure, FaultTree):
        wiring.add_tree(structure)
    else:
        wiring.add_part(as_group(structure))
    return wiring.circuit()


def gate_signals(tree: FaultTree, count: int, needs: Mapping[str, Needs]) -> dict[str, int]:
    """For each gate of a tree, the signal of its circuit that works unless the gate occurs."""
    return _Wiring(count, needs).add_tree(tree)


def _graph(network: Network, count: int, needs: Mapping[str, Needs]) -> GraphLogic:
    number = {node.id: index for index, node in enumerate(network.nodes)}

    def needs_of(component: str | None) -> Needs:
        return () if component is None else needs[component]

    return GraphLogic(
        component_count=count,
        terminals=tuple(number[terminal] for terminal in network.terminals),
        node_needs=tuple(needs_of(node.component) for node in network.nodes),
        sources=tuple(number[edge.source] for edge in network.edges),
        targets=tuple(number[edge.target] for edge in network.edges),
        directed=tuple(bool(edge.directed) for edge in network.edges),
        edge_needs=tuple(needs_of(edge.component) for edge in network.edges),
    )


def as_group(structure: Paths | Cuts | Formula) -> Group:
    if isinstance(structure, Paths):
        return Group("parallel", 1, tuple(Group("series", len(s), s) for s in structure.sets))
    if isinstance(structure, Cuts):
        cuts = tuple(Group("parallel", 1, members) for members in structure.sets)
        return Group("series", len(cuts), cuts)
    root = structure.root
    return root if isinstance(root, Group) else Group("series", 1, (root,))


class _Wiring:
    """A circuit in the making. Each method returns the signal of what it added."""

    def __init__(self, count: int, needs: Mapping[str, Needs]) -> None:
        self._count, self._needs = count, needs
        self._gates: dict[tuple[int, tuple[int, ...]], int] = {}

    def _add_gate(self, needed: int, inputs: tuple[int, ...]) -> int:
        return self._gates.setdefault((needed, inputs), self._count + len(self._gates))

    def add_part(self, part: Group | str) -> int:
        if isinstance(part, Group):
            return self._add_gate(part.needed, tuple(self.add_part(each) for each in part.parts))
        own = self._needs[part]
        return own[0] if len(own) == 1 else self._add_gate(len(own), own)

    def add_tree(self, tree: FaultTree) -> dict[str, int]:
        signals: dict[str, int] = {}
        gates = tree.gates
        for name in tree.bottom_up:
            inputs = tuple(
                signals[each] if each in signals else self.add_part(each)
                for each in gates[name].inputs
            )
            # Fewer than k of n fail just when at least n - k + 1 work.
            signals[name] = self._add_gate(len(inputs) - gates[name].k + 1, inputs)
        return signals

    def circuit(self) -> CircuitLogic:
        needed, inputs = zip(*self._gates, strict=True)
        return CircuitLogic(self._count, needed, inputs)
