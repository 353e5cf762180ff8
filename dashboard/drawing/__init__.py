"""A system as nodes and edges with positions, ready for the diagram."""

from typing import Any

import reliacore as rc
from dashboard.drawing.blocks import block_diagram
from dashboard.drawing.layout import positions_for
from dashboard.session.edits import used_names
from dashboard.ui import text

MOST_ITEMS = 6_000
TOO_LARGE = f"The system has more than {MOST_ITEMS:,} parts to draw, so there is no diagram."


def drawing_of(system: rc.System) -> dict[str, Any] | None:
    """None for a system that is too large to draw."""
    structure = system.structure
    if isinstance(structure, rc.Network):
        if len(structure.nodes) + len(structure.edges) > MOST_ITEMS:
            return None
        drawing = _network(structure)
    elif 3 * sum(1 for _ in structure.names()) > MOST_ITEMS:
        return None
    else:
        drawing = block_diagram(structure)
    used, causes = used_names(structure), system.common_causes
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


def _network(network: rc.Network) -> dict[str, Any]:
    return {
        "nodes": [
            {"id": node.id, "x": x, "y": y, "component": node.component}
            for node, (x, y) in zip(network.nodes, positions_for(network), strict=True)
        ],
        "edges": [
            {"from": e.source, "to": e.target, "component": e.component, "directed": e.directed}
            for e in network.edges
        ],
        "terminals": list(network.terminals),
    }


def arranged(system: rc.System) -> rc.System:
    """The system with its network laid out afresh."""
    network = system.structure
    if not isinstance(network, rc.Network):
        return system
    bare = [rc.Node(node.id, component=node.component) for node in network.nodes]
    positions = positions_for(rc.Network(network.terminals, network.edges, bare))
    nodes = [rc.Node(n.id, x, y, n.component) for n, (x, y) in zip(bare, positions, strict=True)]
    return system.replace(structure=rc.Network(network.terminals, network.edges, nodes))
