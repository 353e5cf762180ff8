"""GraphML, with yEd's additions, and GEXF."""

import io
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError, iterparse

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse as defused_iterparse

from reliacore.errors import InvalidSystemError, shown
from reliacore.formats.assembly import EXTRAS
from reliacore.formats.raw_graph import (
    ARROWHEADS_NOTE,
    Attributes,
    RawEdge,
    RawGraph,
    RawNode,
    check_element_count,
    gathered,
)
from reliacore.limits import MAX_NESTING
from reliacore.model.names import tidy

_MOST_DEFAULTS, _LONGEST_DEFAULT = 100, 10_000
_LONGEST_TITLE = 200
_STRUCTURAL = {"id", "source", "target", "sourceport", "targetport", "directed", "type", "pid"}


def read_xml(text: str) -> RawGraph | None:
    """None if it is XML of another kind."""
    root = _parsed(text)
    return None if root is None else _graphml(root) if root.tag == "graphml" else _gexf(root)


def _parsed(text: str) -> Element | None:
    # The text is decoded already, and the declaration may no longer be true or first.
    text = re.sub(r"\A(\s*)<\?xml\s[^>]*\?>", r"\1", text)
    root, depth, elements = None, 0, 0
    # Only a DOCTYPE can declare entities, and the parser that guards against them is slower.
    parse = defused_iterparse if "<!DOCTYPE" in text else iterparse
    try:
        for event, element in parse(io.StringIO(text), ("start", "end")):
            depth += 1 if event == "start" else -1
            if event == "start":
                element.tag = element.tag.rpartition("}")[2]
                root = element if root is None else root
                if element.tag in ("node", "edge"):
                    check_element_count(elements := elements + 1)
                if root.tag not in ("graphml", "gexf"):
                    return None
            if depth > MAX_NESTING:
                raise InvalidSystemError(f"The XML is nested more than {MAX_NESTING} levels deep.")
    except DefusedXmlException:
        raise InvalidSystemError(
            "The XML declares entities, which are not read, since they can expand without bound. "
            "Remove its DOCTYPE."
        ) from None
    except ParseError as error:
        line, column = error.position
        cause = str(error).partition(":")[0]
        raise InvalidSystemError(
            f"The XML is broken at line {line}, column {column + 1}: {cause}."
        ) from None
    return root


def _only_graph(root: Element, found: RawGraph) -> Element:
    graphs = root.findall("graph")
    if not graphs:
        raise InvalidSystemError(f"The {found.format} file has no <graph> element.")
    if len(graphs) > 1:
        found.notes.append(f"The file holds {len(graphs)} graphs. All but the first are ignored.")
    return graphs[0]


def _checked_defaults(defaults: Attributes) -> Attributes:
    if len(defaults) > _MOST_DEFAULTS:  # Each is copied to every node or edge.
        raise InvalidSystemError(f"More than {_MOST_DEFAULTS} attributes have default values.")
    for title, value in defaults.items():
        if len(value) > _LONGEST_DEFAULT:
            raise InvalidSystemError(
                f"The default of {shown(title)} is longer than {_LONGEST_DEFAULT:,} characters."
            )
    return defaults


def _title(declaration: Element, key: str) -> str:
    return tidy(declaration.get(key) or declaration.get("id"))[:_LONGEST_TITLE]


def _inline(element: Element) -> Attributes:
    """Files written by hand have <edge p="0.9">, though neither format provides for it."""
    return {
        key: tidy(value)
        for key, value in element.items()
        if key not in _STRUCTURAL and not key.startswith(("{", "yfiles.", "parse.")) and value
    }


def _graphml(root: Element) -> RawGraph:
    found, keys = RawGraph("GraphML"), root.findall("key")
    titles = {key.get("id"): _title(key, "attr.name") for key in keys}
    defaults = {
        kind: _checked_defaults(
            {
                titles[key.get("id")]: value
                for key in keys
                if key.get("for", "all") in (kind, "all")
                and (value := tidy(key.findtext("default")))
            }
        )
        for kind in ("graph", "node", "edge")
    }

    def attributes(element: Element) -> Attributes:
        pairs = (
            (titles.get(data.get("key")) or tidy(data.get("key")), data.text)
            for data in element.findall("data")
            if data.text and data.text.strip()
        )
        given = gathered((title, text if title == EXTRAS else tidy(text)) for title, text in pairs)
        return defaults[element.tag] | _inline(element) | given

    top = _only_graph(root, found)
    found.attributes = attributes(top)
    has_changed = False
    for element, is_directed in _members(top, False):
        if element.tag == "node":
            found.nodes.append(_yed_node(element, attributes(element)))
            continue
        own = attributes(element)
        if label := tidy(element.findtext("data//EdgeLabel")):
            own.setdefault("label", label)
        is_directed = tidy(element.get("directed", is_directed)).lower() in ("true", "1")
        ends = tidy(element.get("source")), tidy(element.get("target"))
        found.edges.append(RawEdge(f"Edge {len(found.edges) + 1}", *ends, own, is_directed))
        if (arrows := element.find("data//Arrows")) is not None:
            heads = (arrows.get(end, "none") != "none" for end in ("source", "target"))
            has_changed |= found.edges[-1].follow_arrowheads(*heads)
    if groups := len(top.findall(".//node[graph]")):
        found.notes.append(
            f"The grouping is ignored: {groups} group(s) became plain nodes beside their members."
        )
    if hyperedges := len(top.findall(".//hyperedge")):
        found.notes.append(f"{hyperedges} hyperedge(s) are ignored.")
    if has_changed:
        found.notes.append(ARROWHEADS_NOTE)
    return found


def _members(graph: Element, is_directed: bool) -> Iterator[tuple[Element, bool]]:
    """Nodes and edges, those of nested graphs included."""
    is_directed = tidy(graph.get("edgedefault", "directed" * is_directed)).lower() == "directed"
    for element in graph:
        if element.tag in ("node", "edge"):
            yield element, is_directed
            for inner in element.findall("graph"):
                yield from _members(inner, is_directed)


def _yed_node(element: Element, attributes: Attributes) -> RawNode:
    node = RawNode(tidy(element.get("id")), attributes, tidy(element.findtext("data//NodeLabel")))
    if (box := element.find("data//Geometry")) is not None:
        try:
            x, y, width, height = (float(box.get(key, 0)) for key in ("x", "y", "width", "height"))
        except ValueError:
            return node
        node.position = (repr(x + width / 2), repr(y + height / 2))
    return node


def _gexf(root: Element) -> RawGraph:
    found = RawGraph("GEXF")
    graph = _only_graph(root, found)
    found.attributes = {
        "name": tidy(graph.get("name")),
        "description": tidy(root.findtext("meta/description")),
    }
    declared = {
        kind: [
            attribute
            for group in graph.findall("attributes")
            if group.get("class", "node") == kind
            for attribute in group.findall("attribute")
        ]
        for kind in ("node", "edge")
    }
    titles = {kind: {a.get("id"): _title(a, "title") for a in of} for kind, of in declared.items()}
    defaults = {
        kind: _checked_defaults(
            {titles[kind][a.get("id")]: v for a in of if (v := tidy(a.findtext("default")))}
        )
        for kind, of in declared.items()
    }

    def attributes(element: Element) -> Attributes:
        values = (
            (each.get("for") or each.get("id"), each.get("value"))
            for each in element.findall("attvalues/attvalue")
        )
        given = gathered(
            (titles[element.tag].get(key, tidy(key)), tidy(value)) for key, value in values
        )
        return defaults[element.tag] | _inline(element) | given

    for element in graph.iter("node"):
        node = RawNode(
            tidy(element.get("id")), attributes(element), tidy(element.get("label")), y_is_up=True
        )
        if (spot := element.find("position")) is not None:
            node.position = (tidy(spot.get("x")), tidy(spot.get("y")))
        found.nodes.append(node)
    for number, element in enumerate(graph.iter("edge"), start=1):
        kind = tidy(element.get("type") or graph.get("defaultedgetype")).lower()
        ends = tidy(element.get("source")), tidy(element.get("target"))
        found.edges.append(
            RawEdge(f"Edge {number}", *ends, attributes(element), kind == "directed")
        )
    if graph.get("mode") == "dynamic":
        found.notes.append(
            "The graph changes over time. That is ignored: every node and edge is kept."
        )
    return found
