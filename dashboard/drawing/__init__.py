"""A system as nodes and edges with positions, or as a fault tree, ready for the diagram."""

import math
import statistics
from typing import Any, Literal

import reliacore as rc
from dashboard.drawing.blocks import block_diagram, written_out_size
from dashboard.drawing.labels import Labels
from dashboard.drawing.layout import Position, positions_for
from dashboard.drawing.tree import tree_drawing
from dashboard.session.edits import used_names
from dashboard.ui import text

Form = Literal["blocks", "tree"]  # A network's own drawing counts as blocks.
FORMS: tuple[Form, ...] = ("blocks", "tree")

_MOST_BLOCKS = 2_000
_SMALL_NETWORK = 30  # Components. Its tree may have a gate for each minimal cut.
_SMALL_TREE = 150  # Blocks and gates, once each shared gate is written out.
TOO_LARGE = f"A block diagram of more than {_MOST_BLOCKS:,} blocks is not drawn."
# Up to the first, each edge has room for its name. Past the second, none has.
_FEW_EDGES, _MANY_EDGES = 12, 120
_SHORT_NAME, _EVEN_EDGES = 4, 40


def own_form(system: rc.System) -> Form:
    return "tree" if isinstance(system.structure, rc.FaultTree) else "blocks"


def has_both_forms(system: rc.System) -> bool:
    """By its size alone, so that to offer the other form costs nothing."""
    structure = system.structure
    if isinstance(structure, rc.Network):
        return 0 < len(system.components) <= _SMALL_NETWORK and not system.unfinished
    if isinstance(structure, rc.FaultTree):
        return len(structure.gates) <= _SMALL_TREE and written_out_size(structure) <= _SMALL_TREE
    return sum(1 for _ in structure.names()) <= _MOST_BLOCKS


def drawing_of(
    system: rc.System, labels: Labels, form: Form | None = None
) -> dict[str, Any] | None:
    """None for too many blocks. The tree of a network may raise ``rc.TooLargeError``."""
    structure, causes = system.structure, system.common_causes
    used = used_names(structure)
    if (form or own_form(system)) == "tree":
        drawing = tree_drawing(system, labels)
        used = dict.fromkeys(event["name"] for event in drawing["events"])
    elif isinstance(structure, rc.Network):
        drawing = _network(structure, labels)
    elif has_both_forms(system):
        drawing = block_diagram(structure)
    else:
        return None
    drawing["unplaced"] = [
        {
            "name": name,
            "role": f"also fails {text.names(causes[name], 5)}"
            if causes.get(name)
            else "not in use",
        }
        for name in system.components
        if name not in used or causes.get(name)
    ]
    return drawing


def _network(network: rc.Network, labels: Labels) -> dict[str, Any]:
    spots = dict(zip((node.id for node in network.nodes), positions_for(network), strict=True))
    return {
        "nodes": [
            {"id": node.id, "x": x, "y": y, "component": node.component}
            for node, (x, y) in zip(network.nodes, spots.values(), strict=True)
        ],
        "edges": [
            {"from": e.source, "to": e.target, "component": e.component, "directed": e.directed}
            | ({"label": labels[e.component]} if e.component and e.component in labels else {})
            for e in network.edges
        ],
        "terminals": list(network.terminals),
        "isMap": _is_map(network, labels, spots),
    }


def _is_map(network: rc.Network, labels: Labels, spots: dict[str, Position]) -> bool:
    """A diagram puts each name in a box. A map has dots and lines, and names where they fit."""
    count = len(network.edges)
    if not _FEW_EDGES < count <= _MANY_EDGES:
        return count > _FEW_EDGES
    letters = statistics.mean(len(node.component or node.id) for node in network.nodes)
    has_blocks = any(node.component for node in network.nodes)
    lengths = sorted(math.dist(spots[e.source], spots[e.target]) for e in network.edges)
    is_uneven = count > _EVEN_EDGES and lengths[count // 10] < 0.4 * lengths[count // 2]
    return 2 * len(labels) > count or is_uneven or (letters > _SHORT_NAME and not has_blocks)


def arranged(system: rc.System) -> rc.System:
    """The system with its network laid out afresh."""
    network = system.structure
    if not isinstance(network, rc.Network):
        return system
    bare = [rc.Node(node.id, component=node.component) for node in network.nodes]
    positions = positions_for(rc.Network(network.terminals, network.edges, bare))
    nodes = [rc.Node(n.id, x, y, n.component) for n, (x, y) in zip(bare, positions, strict=True)]
    return system.replace(structure=rc.Network(network.terminals, network.edges, nodes))
