"""From a raw graph to a system: names, probabilities, positions and terminals."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from reliacore.errors import InvalidSystemError, listed, shown
from reliacore.formats import cells
from reliacore.formats.json_text import parse_json
from reliacore.formats.raw_graph import Attributes, RawGraph, RawNode, check_element_count
from reliacore.formats.roles import Columns, Roles, UnclearColumnsError, roles_of
from reliacore.formats.system_file import read_document, read_lifetime
from reliacore.model.component import Component
from reliacore.model.names import UniqueNames, tidy
from reliacore.model.network import Edge, Network, Node
from reliacore.model.system import System, check_component_count

EXTRAS = "reliacore"  # A graph attribute: JSON for what has no place on a node or an edge.
_OWN_ATTRIBUTES = {"lifetime", "perfect"}
_MOST_ATTRIBUTES = 1000


class Assembly:
    """Components that lack a probability get ``p``, and are listed in ``lacking``."""

    def __init__(self, graph: RawGraph, columns: Columns, p: float) -> None:
        check_element_count(len(graph.nodes) + len(graph.edges))
        self._graph, self._p, self.notes = graph, p, graph.notes
        self.titles = _titles([edge.attributes for edge in graph.edges])
        inner = {role: title for role, title in columns.items() if role not in ("from", "to")}
        self.roles = roles_of(self.titles, inner, cells.ROLES[2:])
        self._read_type_as_direction(columns)
        try:
            node_titles = _titles([node.attributes for node in graph.nodes])
            self._node_roles = roles_of(node_titles, {}, ("p", "q", "component", "type"))
        except UnclearColumnsError as error:
            self._node_roles = Roles()
            self.notes.append(f"The nodes are taken as perfect. {str(error).split('. ')[0]}.")
        self._details: dict[str, dict[str, Any]] = {}
        self.lacking: list[str] = []

    def system(self, terminals: Sequence[str] | None, name: str) -> System:
        graph, raw_nodes = self._graph, self._all_nodes()
        names = self._node_names(raw_nodes)
        tied = [edge.attributes.get(self.roles.get("component", "")) for edge in graph.edges]
        tied += [node.attributes.get(self._node_roles.get("component", "")) for node in raw_nodes]
        self._namer = UniqueNames(filter(None, tied))
        edges = self._edges(names)
        nodes = [
            Node(names[node.id], *position, self._node_component(node, names[node.id]))
            for node, position in zip(raw_nodes, _positions(raw_nodes), strict=True)
        ]
        check_component_count(len(self._details))
        known = set(names.values())
        chosen = self._marked_terminals(raw_nodes) if terminals is None else map(tidy, terminals)
        by_id = terminals is None
        network = Network(
            [names[t] if by_id else t if t in known else names.get(t, t) for t in chosen],
            edges,
            nodes,
        )
        about = {key.casefold(): value for key, value in graph.attributes.items()}
        system = System(
            network,
            [self._component(each) for each in self._details],
            name=about.get("name") or about.get("label") or name,
            description=about.get("description", ""),
        )
        return _with_extras(system, about[EXTRAS]) if EXTRAS in about else system

    def _read_type_as_direction(self, columns: Columns) -> None:
        """Gephi's "Type" column says Directed or Undirected."""
        title = self.roles.get("type")
        if title and not {"type", "directed"} & {*columns} and "directed" not in self.roles:
            values = {edge.attributes.get(title, "").casefold() for edge in self._graph.edges}
            if values & {"directed", "undirected"}:
                self.roles["directed"] = self.roles.pop("type")

    def _all_nodes(self) -> list[RawNode]:
        graph = self._graph
        nodes = {node.id: node for node in graph.nodes}
        for repeated, _ in Counter(node.id for node in graph.nodes).most_common(
            len(nodes) < len(graph.nodes)
        ):
            raise InvalidSystemError(f"Two nodes have the id {shown(repeated)}. Give each its own.")
        if "" in nodes:
            raise InvalidSystemError(f"Node {list(nodes).index('') + 1} has no id.")
        for edge in graph.edges:
            for end in (edge.source, edge.target):
                if not end:
                    raise InvalidSystemError(f"{edge.place} lacks one of its two ends.")
                if end not in nodes:
                    if graph.lists_its_nodes and graph.nodes:
                        raise InvalidSystemError(
                            f"{edge.place} ends at {shown(end)}, which is no node's id."
                        )
                    nodes[end] = RawNode(end)
        if not nodes:
            raise InvalidSystemError(f"The {graph.format} file holds no nodes or edges.")
        return list(nodes.values())

    def _node_names(self, nodes: list[RawNode]) -> dict[str, str]:
        labels = {
            node.id: node.label or _first(node.attributes, "label", "name") or node.id
            for node in nodes
        }
        counts = Counter(labels.values())
        if shared := [label for label, count in counts.items() if count > 1]:
            self.notes.append(f"Nodes that share a label have their id added: {listed(shared, 4)}.")
        folded = Counter(label.casefold() for label in counts)
        if alike := [label for label in counts if folded[label.casefold()] > 1]:
            self.notes.append(
                f"These are different nodes, though only their capitals differ: {listed(alike, 4)}."
            )
        namer = UniqueNames(label for label, count in counts.items() if count == 1)
        return {
            id_: label if counts[label] == 1 else namer.fresh(f"{label} ({id_})")
            for id_, label in labels.items()
        }

    def _edges(self, names: dict[str, str]) -> list[Edge]:
        edges, roles = [], self.roles
        given = Counter(raw.attributes.get(roles.get("name", ""), "") for raw in self._graph.edges)
        self._check_percentages()
        for raw in self._graph.edges:
            ends, directed = (names[raw.source], names[raw.target]), raw.directed
            if "directed" in roles:
                cell = raw.attributes.get(roles["directed"], "")
                directed = (
                    cells.truth_in(cell, f"{raw.place}: {roles['directed']}") if cell else directed
                )
            name = raw.attributes.get(roles.get("name", ""), "")
            name = name if given[name] == 1 else ""
            edges.append(
                Edge(
                    *ends,
                    self._add(raw.place, raw.attributes, roles, name or "-".join(ends)),
                    directed,
                )
            )
        if repeated := [
            name for name, count in given.items() if name and count > 1 and "component" not in roles
        ]:
            self.notes.append(
                "Edges that share a name are separate components, called after their ends: "
                f"{listed(repeated, 3)}. "
                'To make them one, title that column "component".'
            )
        if loops := [edge.source for edge in edges if edge.source == edge.target]:
            self.notes.append(
                f"{len(loops)} self-loop{'s' * (len(loops) > 1)}, at "
                f"{listed(dict.fromkeys(loops), 4)}: "
                "kept, but ignored in every result, since a loop connects nothing."
            )
        if unused := [
            t for t in self.titles if t not in roles.values() and t not in _OWN_ATTRIBUTES
        ]:
            self.notes.append(f"Ignored, and not taken for probabilities: {listed(unused)}.")
        return edges

    def _check_percentages(self) -> None:
        title = self.roles.get("p", "")
        if cells.is_in_percent(title):
            values = [edge.attributes.get(title, "") for edge in self._graph.edges]
            bare = [cells.number_in(value) or 0 for value in values if "%" not in value]
            if 0 < max(bare, default=0) <= 1:
                raise InvalidSystemError(
                    f"The column {shown(title)} says percent, but no value is above 1. Remove that "
                    "from the title, or put a % sign after each value."
                )

    def _node_component(self, node: RawNode, name: str) -> str | None:
        roles = self._node_roles
        can_fail = any(
            not cells.is_blank(node.attributes.get(roles.get(r, ""), "")) for r in ("p", "q")
        )
        return self._add(f"Node {shown(name)}", node.attributes, roles, name) if can_fail else None

    def _add(self, place: str, attributes: Attributes, roles: Roles, wanted: str) -> str | None:
        """Record the component in this place, and return its name; None if the place is perfect."""
        cell = {role: attributes.get(title, "") for role, title in roles.items()}
        if (
            cell.get("p", "").casefold() == cells.PERFECT
            or attributes.get(cells.PERFECT, "").lower() == "true"
        ):
            return None
        details: dict[str, Any] = {
            role: cells.probability_in(cell[role], f"{place}: {title}", cells.is_in_percent(title))
            for role, title in roles.items()
            if role in ("p", "q") and not cells.is_blank(cell[role])
        }
        if len(details) == 2:
            if abs(details["p"] + details["q"] - 1) > 1e-6:
                raise InvalidSystemError(
                    f"{place}: p = {cell['p']} and q = {cell['q']} do not add up to 1."
                )
            del details[max(details, key=details.__getitem__)]  # The smaller has the more digits.
        name = cell.get("component") or self._namer.fresh(wanted)
        if cell.get("type"):
            details["type"] = cell["type"]
        if attributes.get("lifetime", "").startswith("{"):
            details["lifetime"] = read_lifetime(name, parse_json(attributes["lifetime"]))
        known = self._details.setdefault(name, details)
        if any(known.setdefault(key, value) != value for key, value in details.items()) or {
            "p",
            "q",
        } <= {*known}:
            raise InvalidSystemError(
                f"{place}: component {shown(name)} stands earlier with other values."
            )
        return name

    def _component(self, name: str) -> Component:
        details = self._details[name]
        if "p" not in details and "q" not in details:
            self.lacking.append(name)
            details = details | {"p": self._p}
        return Component(name, **details)

    def _marked_terminals(self, nodes: list[RawNode]) -> list[str]:
        """A node's "terminal" is its place among them, or just yes."""
        places = {}
        for node in nodes:
            cell = _first(node.attributes, "terminal")
            number = cells.number_in(cell)
            if number or (number is None and cell.casefold() in ("true", "yes")):
                places[node.id] = number or 1
        return sorted(places, key=places.__getitem__)


def _titles(attributes: list[Attributes]) -> list[str]:
    titles = list(dict.fromkeys(title for each in attributes for title in each))
    if len(titles) > _MOST_ATTRIBUTES:
        raise InvalidSystemError(
            f"The file has more than {_MOST_ATTRIBUTES:,} columns or attributes."
        )
    return titles


def _first(attributes: Attributes, *keys: str) -> str:
    folded = {key.casefold(): value for key, value in attributes.items()}
    return next((folded[key] for key in keys if folded.get(key)), "")


def _pair(texts: Sequence[str] | None, y_is_up: bool) -> tuple[float, float] | None:
    x, y = (cells.number_in(text) for text in texts or ("", ""))
    if x is None or y is None or not math.isfinite(x + y):
        return None
    return x, 0.0 - y if y_is_up else y


def _positions(nodes: list[RawNode]) -> list[tuple[Any, Any]]:
    """From whichever source places the most nodes, since a map and a drawing do not mix."""
    drawn, mapped = [], []
    for node in nodes:
        given, pos = node.attributes, re.findall(r"[^\s,()\[\]]+", _first(node.attributes, "pos"))
        plain = node.position or (_first(given, "x"), _first(given, "y"))
        drawn.append(_pair(plain, node.y_is_up) or _pair(pos[:2] if len(pos) > 1 else None, True))
        place = _first(given, "longitude", "lon", "lng", "long"), _first(given, "latitude", "lat")
        mapped.append(_pair(place, True))
    if (known := [each for each in mapped if each]) and mapped.count(None) <= drawn.count(None):
        squeeze = math.cos(math.radians(min(abs(sum(y for _, y in known) / len(known)), 80)))
        drawn = [
            each and (round(100 * squeeze * each[0], 4), round(100 * each[1], 4)) for each in mapped
        ]
    return [each or (None, None) for each in drawn]


def _with_extras(system: System, text: str) -> System:
    document = parse_json(text)
    extras, placed = read_document(document, p=1), system.components
    # An empty entry marks the turn of a component in the network; it may have been deleted since.
    kept = [
        name for name in extras.components if name in placed or document["components"].get(name)
    ]
    components = {name: extras.components[name] for name in kept} | dict(placed)
    return system.replace(
        components=components.values(),
        common_causes={
            cause: [name for name in hit if name in components]
            for cause, hit in extras.common_causes.items()
            if cause in components
        },
        name=extras.name,
        description=extras.description,
    )
