"""networkx's node-link JSON."""

from typing import Any

from reliacore.errors import InvalidSystemError
from reliacore.formats.raw_graph import Attributes, RawEdge, RawGraph, RawNode, check_element_count
from reliacore.model.names import tidy


def looks_like_node_link(document: Any) -> bool:
    keys = set(document) if isinstance(document, dict) else set()
    return (
        "nodes" in keys and bool(keys & {"links", "edges"}) and not keys & {"format", "components"}
    )


def read_node_link(document: dict[str, Any]) -> RawGraph:
    found = RawGraph("node-link JSON")
    nodes, edges = (
        _objects(document, "nodes"),
        _objects(document, "links" if "links" in document else "edges"),
    )
    if isinstance(document.get("graph"), dict):
        found.attributes = _attributes(document["graph"])
    for index, attributes in enumerate(nodes):
        # Without ids, as in D3's examples, edges name a node by its place in the list.
        found.nodes.append(RawNode(attributes.pop("id", str(index)), attributes))
    is_directed = tidy(document.get("directed")).lower() in ("true", "1")
    for number, attributes in enumerate(edges, start=1):
        attributes.pop("key", None)
        ends = attributes.pop("source", ""), attributes.pop("target", "")
        found.edges.append(RawEdge(f"Edge {number}", *ends, attributes, is_directed))
    return found


def _objects(document: dict[str, Any], key: str) -> list[Attributes]:
    entries = document[key]
    if not isinstance(entries, list) or not all(isinstance(each, dict) for each in entries):
        raise InvalidSystemError(f'"{key}" must be a list of objects, [{{...}}, {{...}}].')
    check_element_count(len(entries))
    return [_attributes(each) for each in entries]


def _attributes(entry: dict[str, Any]) -> Attributes:
    # JSON turns networkx's tuples, such as a grid's (0, 1), into lists.
    return {
        tidy(key): tidy(tuple(value) if isinstance(value, list) else value)
        for key, value in entry.items()
    }
