"""From a raw graph to a system: names, probabilities, positions and terminals."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from reliacore.errors import InvalidSystemError, listed, shown
from reliacore.formats import cells
from reliacore.formats.json_text import parse_json
from reliacore.formats.positions import POSITION_TITLES, positions_of, with_line_ends
from reliacore.formats.raw_graph import Attributes, RawGraph, RawNode, check_element_count, first_of
from reliacore.formats.roles import Columns, Roles, UnclearColumnsError, roles_of
from reliacore.formats.system_file.document import read_document, read_lifetime
from reliacore.model.component import Component
from reliacore.model.names import UniqueNames, tidy
from reliacore.model.network import Edge, Network, Node
from reliacore.model.system import System, check_component_count

EXTRAS = "reliacore"  # A graph attribute: JSON for what has no place on a node or an edge.
_NODE_TITLES = {"label", "name", "terminal", *POSITION_TITLES}
_TERMINAL_PLACES = {"source": 0, "true": 1, "yes": 1, "target": 2, "sink": 2}
_LONGEST_END = 200  # A long label would otherwise be copied into the name of each of its edges.
_MOST_ATTRIBUTES = 1000


class Assembly:
    """Components that lack a probability get ``p``, and are listed in ``lacking``."""

    def __init__(self, graph: RawGraph, columns: Columns, p: float) -> None:
        check_element_count(len(graph.nodes) + len(graph.edges))
        self._graph, self._p, self.notes = graph, p, graph.notes
        self.titles = graph.edge_titles or _titles([edge.attributes for edge in graph.edges])
        inner = {role: title for role, title in columns.items() if role not in ("from", "to")}
        self.roles = roles_of(self.titles, inner, cells.ROLES[2:])
        self._read_type_as_direction(columns)
        self._node_roles = self._roles_on_nodes()
        self._details: dict[str, dict[str, Any]] = {}
        self.lacking: list[str] = []

    def system(self, terminals: Sequence[str] | None, name: str) -> System:
        self._check_size()
        graph, raw_nodes = self._graph, self._all_nodes()
        raw_nodes, self._geometry = with_line_ends(raw_nodes, graph.edges)
        if self._geometry:
            self.notes.append(
                f"The nodes are drawn where {shown(self._geometry)} has the lines end."
            )
        names = self._node_names(raw_nodes)
        tied = [edge.attributes.get(self.roles.get("component", "")) for edge in graph.edges]
        tied += [node.attributes.get(self._node_roles.get("component", "")) for node in raw_nodes]
        self._namer = UniqueNames(filter(None, tied))
        edges = self._edges(names)
        nodes = [
            Node(names[node.id], *position, self._node_component(node, names[node.id]))
            for node, position in zip(raw_nodes, positions_of(raw_nodes), strict=True)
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
        try:
            return _with_extras(system, about[EXTRAS]) if EXTRAS in about else system
        except InvalidSystemError as error:
            raise InvalidSystemError(f"The graph's attribute {shown(EXTRAS)}: {error}") from None

    def _check_size(self) -> None:
        """Before anything is built, so that the refusal is quick."""
        title = self.roles.get("component", "")
        names = Counter(
            edge.attributes.get(title, "")
            for edge in self._graph.edges
            if not _is_perfect(edge.attributes, self.roles)
        )
        check_component_count(names.pop("", 0) + len(names))

    def _roles_on_nodes(self) -> Roles:
        attributes = [node.attributes for node in self._graph.nodes]
        titles = _titles(attributes)
        try:
            roles = roles_of(titles, {}, ("p", "q", "type"))
        except UnclearColumnsError as error:
            self.notes.append(f"The nodes are taken as perfect. {error.problem}")
            return {}
        if not {"p", "q"} & {*roles}:
            roles = {}
        # Only this very title: Gephi's "Component ID" numbers the connected parts of a graph.
        elif tied := [title for title in titles if title.casefold() == "component"]:
            roles["component"] = tied[0]
        _check_percentages(roles, attributes)
        others = [title for title in titles if title.casefold() not in _NODE_TITLES]
        if unused := _unused(others, roles, attributes):
            self.notes.append(f"Ignored on the nodes: {listed(unused)}.")
        return roles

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
            node.id: node.label or first_of(node.attributes, "label", "name") or node.id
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
        if twins := [label for label in counts if label[-2:] == ".0" and label[:-2] in counts]:
            self.notes.append(
                f"These are not the nodes of the same number without .0: {listed(twins, 4)}."
            )
        namer = UniqueNames(label for label, count in counts.items() if count == 1)
        return {
            id_: label if counts[label] == 1 else namer.fresh(f"{label} ({id_})")
            for id_, label in labels.items()
        }

    def _edges(self, names: dict[str, str]) -> list[Edge]:
        edges, roles = [], self.roles
        given = Counter(raw.attributes.get(roles.get("name", ""), "") for raw in self._graph.edges)
        attributes = [raw.attributes for raw in self._graph.edges]
        _check_percentages(roles, attributes)
        for raw in self._graph.edges:
            ends, directed = (names[raw.source], names[raw.target]), raw.directed
            if "directed" in roles:
                cell = raw.attributes.get(roles["directed"], "")
                directed = (
                    cells.truth_in(cell, f"{raw.place}: {roles['directed']}") if cell else directed
                )
            name = raw.attributes.get(roles.get("name", ""), "")
            if not name or given[name] > 1:
                name = "-".join(end[:_LONGEST_END] for end in ends)
            edges.append(Edge(*ends, self._add(raw.place, raw.attributes, roles, name), directed))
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
        if unused := _unused([t for t in self.titles if t != self._geometry], roles, attributes):
            self.notes.append(f"Ignored, and not taken for probabilities: {listed(unused)}.")
        return edges

    def _node_component(self, node: RawNode, name: str) -> str | None:
        roles = self._node_roles
        can_fail = any(
            not cells.is_blank(node.attributes.get(roles.get(r, ""), "")) for r in ("p", "q")
        )
        return self._add(f"Node {shown(name)}", node.attributes, roles, name) if can_fail else None

    def _add(self, place: str, attributes: Attributes, roles: Roles, wanted: str) -> str | None:
        """Record the component in this place, and return its name; None if the place is perfect."""
        cell = {role: attributes.get(title, "") for role, title in roles.items()}
        if _is_perfect(attributes, roles):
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
            try:
                details["lifetime"] = read_lifetime(name, parse_json(attributes["lifetime"]))
            except InvalidSystemError as error:
                raise InvalidSystemError(f"{place}: {error}") from None
        known = self._details.setdefault(name, details)
        differs = any(known.setdefault(key, value) != value for key, value in details.items())
        if differs or ("p" in known and "q" in known):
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
        """A node's "terminal" is its place among them, source or target, or just yes."""
        places = {}
        for node in nodes:
            cell = first_of(node.attributes, "terminal")
            number = cells.number_in(cell)
            if number or (number is None and cell.casefold() in _TERMINAL_PLACES):
                places[node.id] = number or _TERMINAL_PLACES[cell.casefold()]
        return sorted(places, key=places.__getitem__)


def _is_perfect(attributes: Attributes, roles: Roles) -> bool:
    return attributes.get(cells.PERFECT, "").lower() == "true" or any(
        attributes.get(roles[role], "").casefold() == cells.PERFECT
        for role in ("p", "q")
        if role in roles
    )


def _check_percentages(roles: Roles, attributes: list[Attributes]) -> None:
    """Under "p (%)", 0.98 is far more likely a fraction than a part that hardly ever works."""
    title = roles.get("p", "")
    if cells.is_in_percent(title):
        values = (each.get(title, "") for each in attributes)
        bare = [cells.number_in(value) or 0 for value in values if "%" not in value]
        if small := [value for value in bare if 0 < value <= 1]:
            cause = f"it holds {small[0]:g}" if max(bare) > 1 else "no value is above 1"
            raise InvalidSystemError(
                f"The column {shown(title)} says percent, but {cause}. Remove that from the "
                "title, or put a % sign after each value."
            )


def _unused(titles: list[str], roles: Roles, attributes: list[Attributes]) -> list[str]:
    used = {*roles.values(), cells.PERFECT}
    if all(each.get("lifetime", "")[:1] in "{" for each in attributes):
        used.add("lifetime")
    return [title for title in titles if title not in used]


def _titles(attributes: list[Attributes]) -> list[str]:
    titles = list(dict.fromkeys(title for each in attributes for title in each))
    if len(titles) > _MOST_ATTRIBUTES:
        raise InvalidSystemError(
            f"The file has more than {_MOST_ATTRIBUTES:,} columns or attributes."
        )
    return titles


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
