"""A network: it works when every terminal can be reached from the first one."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from reliacore.errors import InvalidSystemError, did_you_mean, listed, shown
from reliacore.model.component import checked_name
from reliacore.model.names import tidy
from reliacore.model.numbers import as_number


@dataclass(frozen=True, slots=True)
class Node:
    """A node, perfect unless it names a component. As on a screen, ``y`` grows downwards."""

    id: str
    x: float | None = None
    y: float | None = None
    component: str | None = None

    def __post_init__(self) -> None:
        checked_name(self.id, "A node")
        position = (self.x, self.y)
        if position != (None, None) and any(math.isnan(as_number(value)) for value in position):
            raise InvalidSystemError(
                f"Node {shown(self.id)}: a position needs a number for both x and y, "
                f"not {shown(self.x)} and {shown(self.y)}."
            )


@dataclass(frozen=True, slots=True)
class Edge:
    """An edge, perfect unless it names a component."""

    source: str
    target: str
    component: str | None = None
    directed: bool = False


@dataclass(frozen=True, init=False)
class Network:
    """Nodes, edges and terminals.

    ``nodes`` need only list those with a position or a component; the ends of the edges are
    added after them. A network with too few terminals is an unfinished drawing: it can be kept
    and shown, but not computed.
    """

    terminals: tuple[str, ...]
    edges: tuple[Edge, ...]
    nodes: tuple[Node, ...]

    def __init__(
        self, terminals: Iterable[str], edges: Iterable[Edge], nodes: Iterable[Node] = ()
    ) -> None:
        terminals, edges = tuple(terminals), tuple(edges)
        by_id: dict[str, Node] = {}
        for node in nodes:
            if node.id in by_id:
                raise InvalidSystemError(f"Node {shown(node.id)} is listed twice. Keep one.")
            by_id[node.id] = node
        for number, edge in enumerate(edges, start=1):
            for end in (edge.source, edge.target):
                if end not in by_id:
                    by_id[end] = Node(checked_name(end, f"Each end of edge {number}"))
        _check_look_alikes(by_id)
        _check_terminals(terminals, by_id)
        object.__setattr__(self, "terminals", terminals)
        object.__setattr__(self, "edges", edges)
        object.__setattr__(self, "nodes", tuple(by_id.values()))

    def names(self) -> Iterator[str]:
        """The component in each place, so one that stands in several comes several times."""
        components = [each.component for each in self.edges] + [
            each.component for each in self.nodes
        ]
        return (name for name in components if name is not None)

    def _place_of(self, name: str) -> str:
        for number, edge in enumerate(self.edges, start=1):
            if edge.component == name:
                return f"Edge {number} ({shown(edge.source)} to {shown(edge.target)})"
        return next(f"Node {shown(node.id)}" for node in self.nodes if node.component == name)

    @property
    def unfinished(self) -> str | None:
        """What the drawing still needs, or None."""
        if not self.nodes:
            return "The network is empty. Add nodes, connect them and choose two terminals."
        if len(self.terminals) >= min(2, len(self.nodes)):
            return None
        has = "only one terminal" if self.terminals else "no terminals"
        return f"The network has {has}. Choose at least two: the nodes that must stay connected."


def _check_look_alikes(ids: Iterable[str]) -> None:
    """An edge brings its own nodes, so a stray space would silently cut the network."""
    seen: dict[str, str] = {}
    for node in ids:
        if (other := seen.setdefault(tidy(node), node)) != node:
            raise InvalidSystemError(
                f"The nodes {shown(other)} and {shown(node)} differ only in spaces or in how a "
                "letter is stored. Spell one node one way, or name them apart."
            )


def _check_terminals(terminals: tuple[str, ...], nodes: dict[str, Node]) -> None:
    seen = set()
    for terminal in terminals:
        if terminal not in nodes:
            hint = did_you_mean(str(terminal), nodes) or f" The nodes: {listed(nodes) or 'none'}."
            raise InvalidSystemError(
                f"Terminal {shown(terminal)} is not a node of the network.{hint}"
            )
        if terminal in seen:
            raise InvalidSystemError(f"Terminal {shown(terminal)} is listed twice. Keep one.")
        seen.add(terminal)
