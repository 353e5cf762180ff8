"""The system file: JSON. Format 2 only adds keys to format 1, so one reader serves both."""

import json
import re
from collections.abc import Sequence
from typing import Any

from reliacore.errors import InvalidSystemError, shown
from reliacore.formats.cells import number_in
from reliacore.formats.system_file.schema import (
    ComponentEntry,
    Document,
    GateEntry,
    NetworkEntry,
    validated,
)
from reliacore.model.component import Component
from reliacore.model.fault_tree import FaultTree, Gate
from reliacore.model.formula import Formula
from reliacore.model.lifetime import Lifetime
from reliacore.model.logic import Structure
from reliacore.model.network import Edge, Network, Node
from reliacore.model.sets import Cuts, Paths
from reliacore.model.system import System, check_component_count

FORMAT = 2
_STRUCTURE_KEYS = ("network", "paths", "cuts", "formula", "gates")
_NEW_AT_THE_TOP = ("top", "gates", "time_unit")
_NEW_IN_A_COMPONENT = ("mttr", "mission_time", "label")


def read_document(
    document: object, terminals: Sequence[str] | None = None, p: float | None = None
) -> System:
    """The system in a parsed file. ``terminals`` replace its own; ``p`` fills what it lacks."""
    if isinstance(document, dict):
        _check_format(_number(document.get("format")))
        if isinstance(document.get("components"), dict):
            check_component_count(len(document["components"]))
    entries = validated(document)
    if _number(entries.format) == 1 and (key := _new_key(document)):
        raise InvalidSystemError(f'The key "{key}" is new in format 2. Write "format": 2.')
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
        time_unit=entries.time_unit,
    )


def _new_key(document: Any) -> str | None:
    """A key in it that format 1 does not have."""
    entries = document["components"].values()
    keys = [key for key in _NEW_AT_THE_TOP if key in document]
    keys += (key for key in _NEW_IN_A_COMPONENT if any(key in entry for entry in entries))
    return next(iter(keys), None)


def _check_format(version: object) -> None:
    if version is None:
        raise InvalidSystemError('The key "format" is missing. Add "format": 1 at the top.')
    if isinstance(version, int | float) and FORMAT + 1 <= version < 10**9:
        raise InvalidSystemError(
            f"The file has format {version:.0f}, which is newer than this Reliacore reads "
            f"(format {FORMAT}). Upgrade Reliacore to open it."
        )
    if version not in (1, 2) or version is True:
        raise InvalidSystemError(f'"format" must be the number 1 or 2, not {shown(version)}.')


def _structure(entries: Document, terminals: Sequence[str] | None) -> Structure:
    given = [key for key in _STRUCTURE_KEYS if getattr(entries, key) is not None]
    if len(given) != 1:
        raise InvalidSystemError(
            'The file needs exactly one of "network", "paths", "cuts", "formula" and "gates", '
            f"and has {' and '.join(map(shown, given)) or 'none'}."
        )
    if (entries.top is None) != (entries.gates is None):
        raise InvalidSystemError('A fault tree needs "gates", and "top" to name its top event.')
    if entries.network is not None:
        return _network(entries.network, terminals)
    if terminals is not None:
        raise InvalidSystemError(f"Only a network has terminals, and this file holds {given[0]}.")
    if entries.top is not None and entries.gates is not None:
        return FaultTree(entries.top, {name: _gate(name, e) for name, e in entries.gates.items()})
    if entries.formula is not None:
        return Formula(entries.formula)
    return Paths(entries.paths) if entries.paths is not None else Cuts(entries.cuts or ())


def _network(entry: NetworkEntry, terminals: Sequence[str] | None) -> Network:
    return Network(
        entry.terminals if terminals is None else terminals,
        [Edge(edge.source, edge.target, edge.component, edge.directed) for edge in entry.edges],
        [Node(node.id, node.x, node.y, node.component) for node in entry.nodes],
    )


def _gate(name: str, entry: GateEntry) -> Gate:
    kind = json.dumps(entry.kind) if isinstance(entry.kind, bool) else entry.kind
    try:
        return Gate(kind, entry.inputs, k=entry.k, label=entry.label)  # type: ignore[arg-type]
    except InvalidSystemError as error:
        raise InvalidSystemError(f"Gate {shown(name)}: {error}") from None


def _component(name: str, entry: ComponentEntry, default_p: float | None) -> Component:
    numbers = {key: _number(getattr(entry, key)) for key in ("p", "q", "mttr", "mission_time")}
    if all(value is None for value in numbers.values()):
        numbers["p"] = default_p
    lifetime = None if entry.lifetime is None else read_lifetime(name, entry.lifetime)
    return Component(name, **numbers, type=entry.type, lifetime=lifetime, label=entry.label)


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
    """In the oldest format that holds the system, so that older copies of Reliacore open it."""
    document = _present(
        format=1,
        name=system.name or None,
        description=system.description or None,
        time_unit=system.time_unit,
    )
    document["components"] = {
        name: _component_entry(component) for name, component in system.components.items()
    }
    match system.structure:
        case Network() as network:
            document["network"] = _network_entry(network)
        case FaultTree(top=top, gates=gates):
            document["top"] = top
            document["gates"] = {name: _gate_entry(gate) for name, gate in gates.items()}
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
    return document | {"format": 2 if _new_key(document) else 1}


def _present(**entries: Any) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if value is not None}


def _component_entry(component: Component) -> dict[str, Any]:
    law = component.lifetime
    is_given = component.basis == "probability"
    return _present(
        **{component.given: getattr(component, component.given) if is_given else None},
        type=component.type,
        lifetime=law and {"distribution": law.distribution, **law.parameters},
        mttr=component.mttr,
        mission_time=component.mission_time,
        label=component.label or None,
    )


def _gate_entry(gate: Gate) -> dict[str, Any]:
    return _present(
        kind=gate.kind,
        k=gate.k if gate.kind == "atleast" else None,
        inputs=list(gate.inputs) or None,
        label=gate.label or None,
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
    """A line for each component, node, edge, set and gate, so that the file is easy to edit."""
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
