"""From a raw graph to a system: names, probabilities, positions and terminals."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from reliacore.errors import InvalidSystemError, listed, shown
from reliacore.formats import cells, titles
from reliacore.formats.chances import Chances, has_law
from reliacore.formats.json_text import parse_json
from reliacore.formats.meanings import Element, edges_as_meant, out_of_service
from reliacore.formats.node_names import names_of, terminals_among
from reliacore.formats.positions import (
    POSITION_TITLES,
    axis_titles,
    placed_by,
    positions_of,
    with_line_ends,
)
from reliacore.formats.raw_graph import (
    Attributes,
    RawGraph,
    RawNode,
    check_element_count,
    first_of,
    titles_in,
)
from reliacore.formats.repair_times import common_unit
from reliacore.formats.roles import (
    NODE_ROLES,
    Columns,
    Roles,
    UnclearColumnsError,
    for_edges,
    for_nodes,
    roles_of,
)
from reliacore.formats.system_file.document import read_document, read_lifetime
from reliacore.model.component import Component
from reliacore.model.lifetime import Lifetime
from reliacore.model.names import UniqueNames, tidy
from reliacore.model.network import Edge, Network, Node
from reliacore.model.system import System, check_component_count
from reliacore.time_units import SECONDS_IN

EXTRAS = "reliacore"  # A graph attribute: JSON for what has no place on a node or an edge.
_NODE_TITLES = {"label", "name", "terminal", *POSITION_TITLES}
_TERMINAL_PLACES = {"source": 0, "true": 1, "yes": 1, "target": 2, "sink": 2}
_LONGEST_END = 200  # A long label would otherwise be copied into the name of each of its edges.


class Assembly:
    """Components that lack a probability get ``p``, and are listed in ``lacking``."""

    def __init__(self, graph: RawGraph, columns: Columns, p: float) -> None:
        check_element_count(len(graph.nodes) + len(graph.edges))
        self._graph, self._p, self.notes = graph, p, graph.notes
        self._on_nodes = {r: title for r, title in for_nodes(columns).items() if r != "id"}
        chosen = {
            role: title
            for role, title in for_edges({**graph.roles, **columns}).items()
            if role not in titles.ENDS
        }
        self.roles = roles_of(graph.edge_titles, chosen, titles.ROLES[2:])
        _check_calculated(graph.edges, self.roles)
        self._raw_edges = edges_as_meant(graph, self.roles, chosen)
        rows = [edge.attributes for edge in self._raw_edges]
        self._chances = Chances(self.roles, chosen, rows, graph.units, self.notes)
        self._read_nodes()
        self._details: dict[str, dict[str, Any]] = {}
        self.lacking: list[str] = []

    def system(self, terminals: Sequence[str] | None, name: str) -> System:
        self._check_size()
        graph = self._graph
        raw_nodes = self._all_nodes()
        if {"x", "y"} & {*self._on_nodes}:
            raw_nodes = placed_by(raw_nodes, self.node_roles.get("x"), self.node_roles.get("y"))
        raw_nodes, self._geometry = with_line_ends(raw_nodes, graph.edges)
        if self._geometry:
            self.notes.append(
                f"The nodes are drawn where {shown(self._geometry)} has the lines end."
            )
        names = names_of({node.id: self._label(node) for node in raw_nodes}, self.notes)
        if terminals is None:
            chosen = [names[each] for each in graph.terminals or _marked_terminals(raw_nodes)]
        else:
            chosen = terminals_among(names, map(tidy, terminals), self.notes)
        needed = set(chosen)
        raw_nodes = [n for n in raw_nodes if n.id not in self._out or names[n.id] in needed]
        tied = [edge.attributes.get(self.roles.get("component", "")) for edge in graph.edges]
        tied += [node.attributes.get(self.node_roles.get("component", "")) for node in raw_nodes]
        self._namer = UniqueNames(filter(None, tied))
        edges = self._edges(names)
        about = {key.casefold(): value for key, value in graph.attributes.items()}
        positions = positions_of(raw_nodes, about.get("crs", ""))
        nodes = [
            Node(names[node.id], *position, self._node_component(node, names[node.id]))
            for node, position in zip(raw_nodes, positions, strict=True)
        ]
        check_component_count(len(self._details))
        unit = self._settle_times()
        system = System(
            Network(chosen, edges, nodes),
            [self._component(each) for each in self._details],
            name=about.get("name") or about.get("label") or name,
            description=about.get("description", ""),
            time_unit=unit if unit in SECONDS_IN else None,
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
            for edge in self._raw_edges
            if not self._chances.is_perfect(edge.attributes)
        )
        check_component_count(names.pop("", 0) + len(names))

    def _read_nodes(self) -> None:
        nodes, chosen = self._graph.nodes, self._on_nodes
        rows = [node.attributes for node in nodes]
        self.node_titles = found = titles_in(rows)
        try:
            roles = roles_of(found, chosen, NODE_ROLES)
        except UnclearColumnsError as error:
            self.notes.append(f"The nodes are taken as perfect. {error.problem}")
            roles = {}
        by_title = {title.casefold(): title for title in found}
        if label := chosen.get("name", by_title.get("label") or by_title.get("name")):
            roles["name"] = label
        axes = axis_titles(found)
        roles |= {axis: title for axis in "xy" if (title := chosen.get(axis, axes.get(axis)))}
        # A node's "status" or "active" is too often about something else.
        if "in_service" not in chosen and titles.rank_as("in_service", roles.get("in_service", "")):
            del roles["in_service"]
        _check_calculated(nodes, roles)
        are_out = out_of_service(nodes, roles, chosen, self.notes)
        self._out = {node.id for node, is_out in zip(nodes, are_out, strict=True) if is_out}
        self._node_chances = Chances(roles, chosen, rows, self._graph.node_units, self.notes)
        if not roles.keys() & titles.CHANCES:
            roles.pop("type", None)
        # Only this very title: Gephi's "Component ID" numbers the connected parts of a graph.
        elif "component" in by_title:
            roles["component"] = by_title["component"]
        others = [title for title in found if title.casefold() not in _NODE_TITLES]
        if unused := _unused(others, roles, rows):
            self.notes.append(f"Ignored on the nodes: {listed(unused)}.")
        self.node_roles = roles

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

    def _label(self, node: RawNode) -> str:
        if "name" in self._on_nodes:
            return node.attributes.get(self._on_nodes["name"] or "") or node.id
        return node.label or first_of(node.attributes, "label", "name") or node.id

    def _edges(self, names: dict[str, str]) -> list[Edge]:
        edges, roles, copies = [], self.roles, dict[tuple[str, int], str]()
        raws = [e for e in self._raw_edges if not {e.source, e.target} & self._out]
        given = Counter(
            raw.attributes.get(roles.get("name", ""), "") for raw in raws if not raw.copy
        )
        for raw in raws:
            ends, name = (names[raw.source], names[raw.target]), None
            if not self._chances.is_perfect(raw.attributes):
                name = raw.attributes.get(roles.get("component", ""))
                if name and raw.copy:
                    key = name, raw.copy
                    name = copies[key] = copies.get(key) or self._namer.fresh(name)
                own = raw.attributes.get(roles.get("name", ""), "")
                if not own or given[own] > 1:
                    own = "-".join(end[:_LONGEST_END] for end in ends)
                name = name or self._namer.fresh(own)
                law = _law_of(raw, name)
                self._add(raw, name, roles, law, self._chances.of(raw.place, raw.attributes, law))
            edges.append(Edge(*ends, name, raw.directed))
        self._remark_on(edges, given)
        return edges

    def _remark_on(self, edges: list[Edge], given: Counter[str]) -> None:
        roles = self.roles
        if not roles.keys() & titles.CHANCES and given and all(map(_is_fraction, given)):
            self.notes.append(
                f"{shown(roles['name'])} was read as names, though it looks like probabilities."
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
        others = [title for title in self._graph.edge_titles if title != self._geometry]
        if unused := _unused(others, roles, [edge.attributes for edge in self._graph.edges]):
            self.notes.append(f"Ignored, and not taken for probabilities: {listed(unused)}.")

    def _node_component(self, node: RawNode, wanted: str) -> str | None:
        chances, roles = self._node_chances, self.node_roles
        if chances.is_perfect(node.attributes) or not roles.keys() & titles.CHANCES:
            return None
        law = _law_of(node, wanted)
        if not (chance := chances.of(f"Node {shown(wanted)}", node.attributes, law)):
            return None
        name = node.attributes.get(roles.get("component", "")) or self._namer.fresh(wanted)
        self._add(node, name, roles, law, chance)
        return name

    def _add(
        self,
        element: Element,
        name: str,
        roles: Roles,
        law: Lifetime | None,
        details: dict[str, Any],
    ) -> None:
        """Record that a component stands in this place."""
        place, attributes = element.place, element.attributes
        if kind := attributes.get(roles.get("type", "")):
            details["type"] = kind
        if law:
            details["lifetime"] = law
        known = self._details.setdefault(name, details)
        differs = any(known.setdefault(key, value) != value for key, value in details.items())
        if differs or ("p" in known and "q" in known):
            raise InvalidSystemError(
                f"{place}: component {shown(name)} stands earlier with other values."
            )

    def _settle_times(self) -> str:
        """Puts all times into one unit, and returns that."""
        timed = {name: each.pop("times") for name, each in self._details.items() if "times" in each}
        unit, left_out = common_unit(timed.values()), []
        for name, times in timed.items():
            details, arguments = self._details[name], times.arguments(unit)
            if arguments and details.get("lifetime", times.lifetime) == times.lifetime:
                details |= arguments
                continue
            left_out.append(name)
            if "p" not in details:
                details.setdefault("q", times.q)
        if left_out:
            self.notes.append(
                f"Only a probability is kept from the times of {listed(left_out, 4)}. They have "
                "no unit that fits the others, or a lifetime is given twice."
            )
        return unit

    def _component(self, name: str) -> Component:
        details = self._details[name]
        if not details.keys() & {"p", "q", "mttr", "mission_time"}:
            self.lacking.append(name)
            details = details | {"p": self._p}
        return Component(name, **details)


def _law_of(element: Element, name: str) -> Lifetime | None:
    if not has_law(element.attributes):
        return None
    try:
        return read_lifetime(name, parse_json(element.attributes["lifetime"]))
    except InvalidSystemError as error:
        raise InvalidSystemError(f"{element.place}: {error}") from None


def _marked_terminals(nodes: list[RawNode]) -> list[str]:
    """A node's "terminal" is its place among them, source or target, or just yes."""
    places = {}
    for node in nodes:
        cell = first_of(node.attributes, "terminal")
        number = cells.number_in(cell)
        if number or (number is None and cell.casefold() in _TERMINAL_PLACES):
            places[node.id] = number or _TERMINAL_PLACES[cell.casefold()]
    return sorted(places, key=places.__getitem__)


def _is_fraction(cell: str) -> bool:
    return 0 < (cells.number_in(cell.rpartition("=")[2].strip()) or 0) < 1


def _check_calculated(elements: Sequence[Element], roles: Roles) -> None:
    for title in roles.values():
        for each in elements:
            if each.attributes.get(title) == cells.UNCALCULATED:
                raise cells.uncalculated(f"{each.place}: {title}")


def _unused(titles: list[str], roles: Roles, attributes: list[Attributes]) -> list[str]:
    used = {*roles.values(), cells.PERFECT}
    if all(each.get("lifetime", "")[:1] in "{" for each in attributes):
        used.add("lifetime")
    return [title for title in titles if title not in used]


def _with_extras(system: System, text: str) -> System:
    document = parse_json(text)
    extras, placed = read_document(document, p=1), system.components
    # An entry with no more than a label marks the turn of a component in the network. That may
    # have been deleted since.
    components = {
        name: each
        for name, each in extras.components.items()
        if name in placed or document["components"].get(name, {}).keys() - {"label"}
    }
    for name, each in placed.items():
        label = components[name].label if name in components else ""
        components[name] = each.replace(label=label) if label else each
    return system.replace(
        components=components.values(),
        common_causes={
            cause: [name for name in hit if name in components]
            for cause, hit in extras.common_causes.items()
            if cause in components
        },
        name=extras.name,
        description=extras.description,
        time_unit=system.time_unit or extras.time_unit,
    )
