"""The system file: JSON, format 1."""

import json
import re
from collections.abc import Sequence
from typing import Any

from reliacore.errors import InvalidSystemError, shown
from reliacore.formats.cells import number_in
from reliacore.formats.system_file.schema import ComponentEntry, Document, NetworkEntry, validated
from reliacore.model.component import Component, Lifetime
from reliacore.model.formula import Formula
from reliacore.model.logic import Structure
from reliacore.model.network import Edge, Network, Node
from reliacore.model.sets import Cuts, Paths
from reliacore.model.system import System, check_component_count

FORMAT = 1
_STRUCTURE_KEYS = ("network", "paths", "cuts", "formula")


def read_document(
    document: object, terminals: Sequence[str] | None = None, p: float | None = None
) -> System:
    """The system in a parsed file. ``terminals`` replace its own; ``p`` fills what it lacks."""
    if isinstance(document, dict):
        _check_format(_number(document.get("format")))
        if isinstance(document.get("components"), dict):
            check_component_count(len(document["components"]))
    entries = validated(document)
    structure = _structure(entries, terminals)
    components = entries.components
    if p is not None:
        lacking = (name for name in structure.names() if name not in components)
        components = components | dict.fromkeys(lacking, ComponentEntry())
    return System(
        structure,
        [_component(name, entry, p) for name, entry in components.items()],
        common_causes=entries.common_causes,
        name=entries.name,
        description=entries.description,
    )


def _check_format(version: object) -> None:
    if version is None:
        raise InvalidSystemError(f'The key "format" is missing. Add "format": {FORMAT} at the top.')
    if isinstance(version, int | float) and FORMAT + 1 <= version < 10**9:
        raise InvalidSystemError(
            f"The file has format {version:.0f}, which is newer than this Reliacore reads "
            f"(format {FORMAT}). Upgrade Reliacore to open it."
        )
    if version != FORMAT or version is True:
        raise InvalidSystemError(f'"format" must be the number {FORMAT}, not {shown(version)}.')


def _structure(entries: Document, terminals: Sequence[str] | None) -> Structure:
    given = [key for key in _STRUCTURE_KEYS if getattr(entries, key) is not None]
    if len(given) != 1:
        raise InvalidSystemError(
            'The file needs exactly one of "network", "paths", "cuts" and "formula", '
            f"and has {' and '.join(map(shown, given)) or 'none'}."
        )
    if entries.network is not None:
        return _network(entries.network, terminals)
    if terminals is not None:
        raise InvalidSystemError(f"Only a network has terminals, and this file holds {given[0]}.")
    if entries.formula is not None:
        return Formula(entries.formula)
    return Paths(entries.paths) if entries.paths is not None else Cuts(entries.cuts or ())


def _network(entry: NetworkEntry, terminals: Sequence[str] | None) -> Network:
    return Network(
        entry.terminals if terminals is None else terminals,
        [Edge(edge.source, edge.target, edge.component, edge.directed) for edge in entry.edges],
        [Node(node.id, node.x, node.y, node.component) for node in entry.nodes],
    )


def _component(name: str, entry: ComponentEntry, default_p: float | None) -> Component:
    p, q = (_number(each) for each in (entry.p, entry.q))
    p = default_p if p is None and q is None else p
    lifetime = None if entry.lifetime is None else read_lifetime(name, entry.lifetime)
    return Component(name, p=p, q=q, type=entry.type, lifetime=lifetime)


def _number(value: Any) -> Any:
    """People put numbers in quotation marks, as in "0.9" or "99.9%". "1,000" could be either."""
    is_plain_text = isinstance(value, str) and not re.fullmatch(r"\s*[1-9]\d*,\d{3}\s*", value)
    number = number_in(value.strip()) if is_plain_text else None
    return value if number is None else number


def read_lifetime(name: str, entry: dict[str, Any]) -> Lifetime:
    parameters = {
        key: value if key == "distribution" else _number(value) for key, value in entry.items()
    }
    distribution = parameters.pop("distribution", None)
    try:
        if not isinstance(distribution, str):
            raise InvalidSystemError('It needs a "distribution", such as "exponential".')
        return Lifetime(distribution, **parameters)
    except InvalidSystemError as error:
        raise InvalidSystemError(f"The lifetime of component {shown(name)}: {error}") from None


def document_of(system: System) -> dict[str, Any]:
    document = _present(
        format=FORMAT, name=system.name or None, description=system.description or None
    )
    document["components"] = {
        name: _component_entry(component) for name, component in system.components.items()
    }
    match system.structure:
        case Network() as network:
            document["network"] = _network_entry(network)
        case Formula(text=text):
            document["formula"] = text
        case Paths(sets=sets):
            document["paths"] = [list(members) for members in sets]
        case Cuts(sets=sets):
            document["cuts"] = [list(members) for members in sets]
    if system.common_causes:
        document["common_causes"] = {
            cause: list(hit) for cause, hit in system.common_causes.items()
        }
    return document


def _present(**entries: Any) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if value is not None}


def _component_entry(component: Component) -> dict[str, Any]:
    law = component.lifetime
    return {component.given: getattr(component, component.given)} | _present(
        type=component.type,
        lifetime=law and {"distribution": law.distribution, **law.parameters},
    )


def _network_entry(network: Network) -> dict[str, Any]:
    return {
        "terminals": list(network.terminals),
        "nodes": [
            _present(id=node.id, x=node.x, y=node.y, component=node.component)
            for node in network.nodes
        ],
        "edges": [
            {"from": edge.source, "to": edge.target}
            | _present(component=edge.component, directed=edge.directed or None)
            for edge in network.edges
        ],
    }


def write_system_file(system: System) -> bytes:
    """A line for each component, node, edge and set, so that the file is easy to edit."""
    return (_spread(document_of(system), "") + "\n").encode()


def _spread(value: Any, indent: str, is_record: bool = False) -> str:
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    if is_record or not any(isinstance(part, dict | list) for part in parts):
        return json.dumps(value, ensure_ascii=False, default=float)
    inner = indent + "  "
    if isinstance(value, list):
        lines, brackets = [inner + _spread(part, inner, True) for part in value], "[]"
    else:
        lines = [
            f"{inner}{_spread(key, '')}: "
            + _spread(part, inner, bool(indent) and type(part) is dict)
            for key, part in value.items()
        ]
        brackets = "{}"
    return brackets[0] + "\n" + ",\n".join(lines) + "\n" + indent + brackets[1]
