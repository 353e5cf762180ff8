"""networkx's node-link JSON."""

import json
from typing import Any

from reliacore.errors import InvalidSystemError, listed
from reliacore.formats.raw_graph import Attributes, RawEdge, RawGraph, RawNode, check_element_count
from reliacore.model.names import tidy


def looks_like_node_link(document: Any) -> bool:
    keys = set(document) if isinstance(document, dict) else set()
    return (
        "nodes" in keys and bool(keys & {"links", "edges"}) and not keys & {"format", "components"}
    )


def read_node_link(document: dict[str, Any]) -> RawGraph:
    found = RawGraph("node-link JSON")
    edges_key = "links" if document.get("links") or "edges" not in document else "edges"
    if isinstance(document.get("graph"), dict):
        found.attributes = _attributes(document["graph"])
    is_directed = tidy(document.get("directed")).lower() in ("true", "1")
    for number, entry in enumerate(_entries(document, edges_key), start=1):
        if not isinstance(entry, dict):
            raise InvalidSystemError(f'Edge {number} must be an object with "source" and "target".')
        keys = ("source", "target") if "source" in entry or "from" not in entry else ("from", "to")
        source, target = (_end(entry.get(key)) for key in keys)
        own = _attributes({key: value for key, value in entry.items() if key not in (*keys, "key")})
        found.edges.append(RawEdge(f"Edge {number}", source, target, own, is_directed))
    nodes = [
        _attributes(entry if isinstance(entry, dict) else {"id": entry})
        for entry in _entries(document, "nodes")
    ]
    # Without ids, as in D3's examples, edges name a node by its name or its place in the list.
    ends = {end for edge in found.edges for end in (edge.source, edge.target)}
    by_place = ends <= set(map(str, range(len(nodes))))
    for index, own in enumerate(nodes):
        stand_in = str(index) if by_place else own.get("name", str(index))
        found.nodes.append(RawNode(own.pop("id", stand_in), own))
    known = ("nodes", edges_key, "graph", "directed", "multigraph")
    if unused := [key for key, value in document.items() if key not in known and value]:
        found.notes.append(f"Ignored at the top of the file: {listed(unused)}.")
    return found


def _entries(document: dict[str, Any], key: str) -> list[Any]:
    entries = document[key]
    if not isinstance(entries, list):
        raise InvalidSystemError(f'"{key}" must be a list of objects, [{{...}}, {{...}}].')
    check_element_count(len(entries))
    return entries


def _end(value: Any) -> str:
    """Once D3 has laid a graph out, an edge holds its nodes themselves."""
    return _text(value.get("id", value.get("name")) if isinstance(value, dict) else value)


def _text(value: Any) -> str:
    if isinstance(value, dict):
        return json.dumps(value)
    # JSON turns networkx's tuples, such as a grid's (0, 1), into lists.
    return tidy(tuple(value) if isinstance(value, list) else value)


def _attributes(entry: dict[str, Any]) -> Attributes:
    return {tidy(key): _text(value) for key, value in entry.items()}
