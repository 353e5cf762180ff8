"""Changes to a system that keep everything else about it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

import reliacore as rc
from dashboard.session.entries import parse_probability

NEW_P = 0.9

Structure = rc.Network | rc.Paths | rc.Cuts | rc.Formula | rc.FaultTree


def empty_system() -> rc.System:
    return rc.System(rc.Network([], []), [], name="My system")


def used_names(structure: Structure) -> dict[str, None]:
    return dict.fromkeys(structure.names())


def with_structure(system: rc.System, structure: Structure) -> rc.System:
    """Components that have left the structure go, unless they are causes; new ones come."""
    used = used_names(structure)
    gone = used_names(system.structure).keys() - used.keys() - system.common_causes.keys()
    components = {name: each for name, each in system.components.items() if name not in gone}
    components |= {name: rc.Component(name, p=NEW_P) for name in used if name not in components}
    causes = {
        cause: [name for name in hit if name in components]
        for cause, hit in system.common_causes.items()
    }
    return system.replace(structure=structure, components=components.values(), common_causes=causes)


def _with_network(
    system: rc.System, network: rc.Network, renamed: Sequence[str] | None
) -> rc.System:
    """``renamed`` is the old and new name of one place. To reuse a name is to reuse a component."""
    if renamed:
        old, new = renamed
        if old in system.components and new not in system.components:
            if old in used_names(network):
                twin = system.components[old].replace(name=new)
                system = system.replace(components=[*system.components.values(), twin])
            else:
                system = with_name(system, old, new)
    return with_structure(system, network)


def with_message(system: rc.System, message: Mapping[str, Any]) -> rc.System:
    """A widget's edit: a whole ``drawing``, and ``names`` with their new ``p`` or ``q``. A
    ``group`` stands for the names of a type, or if empty for all."""
    if drawing := message.get("drawing"):
        network = rc.Network(
            drawing["terminals"],
            [rc.Edge(e["from"], e["to"], e["component"], e["directed"]) for e in drawing["edges"]],
            [rc.Node(n["id"], n["x"], n["y"], n["component"]) for n in drawing["nodes"]],
        )
        system = _with_network(system, network, message.get("renamed"))
    names = [name for name in message.get("names", ()) if name in system.components]
    if (group := message.get("group")) is not None:
        names = [name for name, each in system.components.items() if group in ("", each.type)]
    given = {letter: dict.fromkeys(names, message[letter]) for letter in "pq" if letter in message}
    return system.with_probabilities(**given) if given else system


def with_component(system: rc.System, name: str, **changes: object) -> rc.System:
    changed = {**system.components, name: system.components[name].replace(**changes)}
    return system.replace(components=changed.values())


def with_cell(system: rc.System, name: str, column: str, entry: str) -> rc.System:
    """An edit in the table of components."""
    entry = entry.strip()
    if name not in system.components:
        raise rc.InvalidSystemError(f'Component "{name}" is no longer there.')
    if column == "Name":
        return with_name(system, name, entry)
    if column == "Type":
        return with_component(system, name, type=entry)
    if column == "Label":
        return with_component(system, name, label=entry)
    given = parse_probability(entry, f'Component "{name}", {column}')
    if column == "q" and not entry.lower().startswith(("p", "q")):
        given = {"p" if letter == "q" else "q": value for letter, value in given.items()}
    return with_component(system, name, **given)


def with_name(system: rc.System, old: str, new: str) -> rc.System:
    if new != old and new in system.components:
        raise rc.InvalidSystemError(f'There is already a component "{new}". Choose another name.')
    components = [
        each.replace(name=new) if name == old else each for name, each in system.components.items()
    ]

    def renamed(name: Any) -> Any:
        return new if name == old else name

    structure = system.structure
    if isinstance(structure, rc.Network):
        structure = rc.Network(
            structure.terminals,
            [replace(edge, component=renamed(edge.component)) for edge in structure.edges],
            [replace(node, component=renamed(node.component)) for node in structure.nodes],
        )
    elif isinstance(structure, rc.Formula | rc.FaultTree):
        structure = structure.renamed({old: new})
    else:
        structure = type(structure)([map(renamed, members) for members in structure.sets])
    causes = {renamed(cause): map(renamed, hit) for cause, hit in system.common_causes.items()}
    return system.replace(structure=structure, components=components, common_causes=causes)


def with_cause(system: rc.System, cause: str, hit: Sequence[str]) -> rc.System:
    return system.replace(common_causes={**system.common_causes, cause: hit})


def with_new_cause(system: rc.System) -> rc.System:
    """It starts out failing everything in the structure."""
    name = next(f"cause {n}" for n in count(1) if f"cause {n}" not in system.components)
    components = [*system.components.values(), rc.Component(name, p=NEW_P)]
    used = used_names(system.structure)
    hit = [each for each in system.components if each in used]
    return with_cause(system.replace(components=components), name, hit)


def without_cause(system: rc.System, cause: str) -> rc.System:
    """The component goes too, unless it has a place in the structure."""
    stays = cause in used_names(system.structure)
    components = {name: each for name, each in system.components.items() if stays or name != cause}
    causes = {
        name: [each for each in hit if each in components]
        for name, hit in system.common_causes.items()
        if name != cause
    }
    return system.replace(components=components.values(), common_causes=causes)


def with_typed(system: rc.System, typed: rc.System) -> rc.System:
    """An edit of the text keeps the components that stay. Over a drawing it is a new start."""
    if isinstance(system.structure, rc.Network):
        return typed.replace(name=empty_system().name)
    return with_structure(system, typed.structure)
