"""GraphML and edge tables, and what each cannot hold."""

import csv
import io
import json
import re
from collections.abc import Callable
from typing import Any
from xml.etree import ElementTree as xml

from reliacore.errors import InvalidSystemError, shown
from reliacore.formats.assembly import EXTRAS
from reliacore.formats.component_columns import ComponentColumns, column_losses
from reliacore.formats.guarding import guarded
from reliacore.formats.open_psa.writer import open_psa_losses, write_open_psa
from reliacore.formats.system_file.document import document_of, write_system_file
from reliacore.formats.workbook.export import workbook_losses, write_workbook
from reliacore.model.names import tidy
from reliacore.model.network import Network
from reliacore.model.system import System, kind_of

_USE_SYSTEM_FILE = "Save it as a system file (.json), which holds everything."
_KEY_TYPES = {
    "p": "double",
    "q": "double",
    "mttr": "double",
    "mission_time": "double",
    "x": "double",
    "y": "double",
    "terminal": "int",
    "perfect": "boolean",
}


def _network(system: System, format_name: str) -> Network:
    network = system.structure
    if not isinstance(network, Network):
        kind = kind_of(network)
        raise InvalidSystemError(
            f"{format_name} holds only networks, and this system is given by its {kind}. "
            f"{_USE_SYSTEM_FILE}"
        )
    types = (each.type for each in system.components.values() if each.type)
    for name in (*system.components, *types, *(node.id for node in network.nodes)):
        if tidy(name) != name or re.search("[\x00-\x1f\ufffe\uffff]", name):
            raise InvalidSystemError(
                f"{format_name} cannot hold the name {shown(name)}, with its stray spaces or "
                f"special characters. {_USE_SYSTEM_FILE}"
            )
    return network


def _attributes(document: dict[str, Any], name: str | None) -> dict[str, Any]:
    """A component's entry in the system file. A "label" would be taken for the element's name."""
    if name is None:
        return {}
    entry = document["components"][name]
    law = entry.get("lifetime")
    return {"component": name} | entry | {"lifetime": law and json.dumps(law), "label": None}


def write_graphml(system: System) -> bytes:
    network = _network(system, "GraphML")
    root = xml.Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    is_directed = bool(network.edges) and all(edge.directed for edge in network.edges)
    graph = xml.Element("graph", edgedefault="directed" if is_directed else "undirected")
    document, keys = document_of(system), set()

    def add_data(element: xml.Element, values: dict[str, Any]) -> None:
        for title, value in values.items():
            if value is not None:
                key = f"{element.tag}_{title}"
                xml.SubElement(element, "data", key=key).text = str(value)
                if key not in keys:
                    keys.add(key)
                    kind = {
                        "for": element.tag,
                        "attr.name": title,
                        "attr.type": _KEY_TYPES.get(title, "string"),
                    }
                    xml.SubElement(root, "key", kind, id=key)

    add_data(graph, {EXTRAS: json.dumps(_extras(system, document))})
    places = {terminal: place for place, terminal in enumerate(network.terminals, start=1)}
    for node in network.nodes:
        values = {"x": node.x, "y": node.y, "terminal": places.get(node.id)}
        add_data(
            xml.SubElement(graph, "node", id=node.id),
            values | _attributes(document, node.component),
        )
    for edge in network.edges:
        element = xml.SubElement(graph, "edge", source=edge.source, target=edge.target)
        if edge.directed != is_directed:
            element.set("directed", "true")
        add_data(element, _attributes(document, edge.component) or {"perfect": "true"})
    root.append(graph)
    xml.indent(root)
    return xml.tostring(root, "utf-8", xml_declaration=True) + b"\n"


def _extras(system: System, document: dict[str, Any]) -> dict[str, Any]:
    """A system file without a structure. A component that is in the network has just its name
    and label here, so that whatever another program does to it there counts."""
    placed = set(system.structure.names())
    components: dict[str, Any] = {
        name: {key: value for key, value in entry.items() if key == "label" or name not in placed}
        for name, entry in document["components"].items()
    }
    return {key: value for key, value in document.items() if key != "network"} | {
        "components": components,
        "paths": [],
    }


def write_edge_table(system: System) -> bytes:
    network = _network(system, "An edge table")
    fatal = {
        "nodes that fail": any(node.component for node in network.nodes),
        "common causes": any(system.common_causes.values()),
        "a network without edges": not network.edges,
    }
    if missing := [what for what, has_it in fatal.items() if has_it]:
        raise InvalidSystemError(
            f"An edge table cannot hold {' or '.join(missing)}. {_USE_SYSTEM_FILE}"
        )
    text = io.StringIO()
    writer, columns = csv.writer(text), ComponentColumns(system)
    writer.writerow(["from", "to", *columns.titles, "directed"])
    for edge in network.edges:
        own = ("" if cell is None else str(cell) for cell in columns.cells(edge.component))
        row = (edge.source, edge.target, *own, "yes" if edge.directed else "no")
        writer.writerow(map(guarded, row))
    return text.getvalue().encode("utf-8-sig")


def edge_table_losses(system: System) -> list[str]:
    network = _network(system, "An edge table")
    on_edges = {end for edge in network.edges for end in (edge.source, edge.target)}
    lost = {
        "the terminals": network.terminals,
        "positions": any(node.x is not None for node in network.nodes),
        "nodes without edges": len(on_edges) < len(network.nodes),
        **dict.fromkeys(column_losses(system), True),
        "the name and description": system.name or system.description,
    }
    return [what for what, has_it in lost.items() if has_it]


WRITERS: dict[str, Callable[[System], bytes]] = {
    "json": write_system_file,
    "graphml": write_graphml,
    "csv": write_edge_table,
    "xlsx": write_workbook,
    "xml": write_open_psa,
}
LOSSES: dict[str, Callable[[System], list[str]]] = {
    "csv": edge_table_losses,
    "xlsx": workbook_losses,
    "xml": open_psa_losses,
}
