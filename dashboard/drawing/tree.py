"""A fault tree for the browser, which lays it out, since gates fold there."""

from typing import Any

import reliacore as rc
from dashboard.drawing.labels import Labels


def tree_drawing(system: rc.System, labels: Labels) -> dict[str, Any]:
    """See widgets/diagram/tree/types.js. Any other structure is turned into a tree first."""
    tree = rc.fault_tree(system).structure
    assert isinstance(tree, rc.FaultTree)
    gates, used = tree.gates, set(tree.names())
    return {
        "isTree": True,
        "gates": [
            {"name": name, "kind": g.kind, "k": g.k, "inputs": list(g.inputs), "label": g.label}
            for name, g in ((name, gates[name]) for name in tree.bottom_up)
        ],
        "events": [
            {"name": name, "title": labels[name], "label": component.label}
            for name, component in system.components.items()
            if name in used
        ],
        "causes": [[cause, list(hit)] for cause, hit in system.common_causes.items()],
        "nodes": [],
        "edges": [],
        "terminals": [],
    }
