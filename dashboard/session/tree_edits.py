"""Changes to a fault tree. Each may be asked for twice, as after a page switch, and counts once."""

from collections.abc import Mapping, Sequence
from typing import Any

import reliacore as rc
from dashboard.session import edits

Gates = dict[str, rc.Gate]


def new_tree() -> rc.System:
    tree = rc.FaultTree("top", {"top": rc.Gate("or", ["E1", "E2"])})
    return rc.System(tree, [rc.Component(n, p=edits.NEW_P) for n in tree.names()], name="My tree")


def with_message(system: rc.System, message: Mapping[str, Any]) -> rc.System:
    """Any widget's edit. That of the tree editor is under ``tree``."""
    if "tree" in message:
        return with_edit(system, message["tree"])
    return edits.with_message(system, message)


def with_edit(system: rc.System, edit: Mapping[str, Any]) -> rc.System:
    """``name`` is an event or a gate, and ``gate`` the one whose input it is. The browser names
    whatever is new, so that it can go on to the next edit before this one is answered."""
    match edit:
        case {"do": "add", "gate": gate, "name": name, "kind": kind, "inputs": inputs}:
            return with_new_input(system, gate, name, kind, inputs)
        case {"do": "reuse", "gate": gate, "name": name}:
            return with_input(system, gate, name)
        case {"do": "remove", "gate": gate, "name": name}:
            return without_input(system, gate, name)
        case {"do": "move", "gate": gate, "name": name, "to": to}:
            return with_input_moved(system, gate, name, to)
        case {"do": "order", "gate": gate, "name": name, "at": at}:
            return with_input_at(system, gate, name, at)
        case {"do": "kind", "name": name, "kind": kind, "inputs": inputs}:
            return with_kind(system, name, kind, inputs)
        case {"do": "k", "name": name, "k": k}:
            return _with_gate(system, name, kind="atleast", k=k)
        case {"do": "rename", "name": name, "to": to}:
            return with_name(system, name, to)
        case {"do": "label", "name": name, "label": label} if name in system.components:
            return edits.with_component(system, name, label=label)
        case {"do": "label", "name": name, "label": label}:
            return _with_gate(system, name, label=label)
        case {"do": "q", "name": name, "entry": entry}:
            return edits.with_cell(system, name, "q", entry)
    raise rc.InvalidSystemError("The fault tree editor does not know that edit.")


def with_new_input(
    system: rc.System, gate: str, name: str, kind: str, inputs: Sequence[str] = ()
) -> rc.System:
    """``kind`` is "event" or that of a gate, and ``inputs`` are the new gate's new events."""
    gates = _gates_of(system)
    if name in _gate(gates, gate).inputs:
        return system
    _check_free(system, name, *inputs)
    if kind != "event":
        gates[name] = _changed(rc.Gate("false"), kind=kind, inputs=inputs)
    return _with_gates(system, _taking(gates, gate, name))


def with_input(system: rc.System, gate: str, name: str) -> rc.System:
    """An event or a gate that exists already becomes an input of one more gate."""
    gates = _gates_of(system)
    if name not in gates and name not in system.components:
        raise _gone(name)
    if name in _gate(gates, gate).inputs:
        return system
    return _with_gates(system, _taking(gates, gate, name))


def without_input(system: rc.System, gate: str, name: str) -> rc.System:
    """Whatever then leads to the top no more goes with it."""
    gates = _gates_of(system)
    if name not in _gate(gates, gate).inputs:
        return system
    return _with_gates(system, _dropping(gates, gate, name))


def with_input_moved(system: rc.System, gate: str, name: str, to: str) -> rc.System:
    gates = _gates_of(system)
    is_here, is_there = (name in _gate(gates, each).inputs for each in (gate, to))
    if is_there and (to == gate or not is_here):
        return system
    if not is_here:
        raise _gone(name)
    if is_there:
        raise rc.InvalidSystemError(f'"{name}" is an input of "{to}" already.')
    return _with_gates(system, _dropping(_taking(gates, to, name), gate, name))


def with_input_at(system: rc.System, gate: str, name: str, at: int) -> rc.System:
    """The order of inputs only changes the picture."""
    inputs = list(_gate(_gates_of(system), gate).inputs)
    if name not in inputs:
        raise _gone(name)
    inputs.remove(name)
    inputs.insert(max(at, 0), name)
    return _with_gate(system, gate, inputs=inputs)


def with_kind(system: rc.System, name: str, kind: str, inputs: Sequence[str] = ()) -> rc.System:
    """A basic event or a house event that becomes a gate gets the new events ``inputs``."""
    gates = _gates_of(system)
    if name in system.components:
        causes = system.common_causes
        if name in causes or any(name in hit for hit in causes.values()):
            raise rc.InvalidSystemError(
                f'"{name}" has a part in a common cause, which a gate cannot have. '
                "Take it out of that first, under Bounds and dependence."
            )
        gates[name] = rc.Gate("false", label=system.components[name].label)
    if _gate(gates, name).inputs or kind in ("true", "false"):
        inputs = gates[name].inputs
    else:
        _check_free(system, *inputs)
    gates[name] = _changed(gates[name], kind=kind, inputs=inputs)
    return _with_gates(system, gates)


def with_name(system: rc.System, old: str, new: str) -> rc.System:
    names = {*_gates_of(system), *system.components}
    if old == new or (old not in names and new in names):
        return system
    if old not in names:
        raise _gone(old)
    _check_free(system, new)
    if old in system.components:
        return edits.with_name(system, old, new)
    return system.replace(structure=_tree_of(system).renamed({old: new}))


def _tree_of(system: rc.System) -> rc.FaultTree:
    if not isinstance(system.structure, rc.FaultTree):
        raise rc.InvalidSystemError("The system on show is no longer a fault tree.")
    return system.structure


def _gates_of(system: rc.System) -> Gates:
    return dict(_tree_of(system).gates)


def _gone(name: str) -> rc.InvalidSystemError:
    return rc.InvalidSystemError(f'"{name}" is no longer there.')


def _gate(gates: Gates, name: str) -> rc.Gate:
    if name not in gates:
        raise rc.InvalidSystemError(f'There is no gate "{name}".')
    return gates[name]


def _check_free(system: rc.System, *names: str) -> None:
    for name in names:
        if name in system.components or name in _tree_of(system).gates:
            raise rc.InvalidSystemError(f'The name "{name}" is taken. Choose another.')


def _changed(gate: rc.Gate, **changes: Any) -> rc.Gate:
    """A new voting gate asks for a majority, and an old one for no more inputs than it has."""
    new: dict[str, Any] = {"kind": gate.kind, "inputs": gate.inputs, "label": gate.label, **changes}
    if new["kind"] == "atleast" and "k" not in new:
        count = len(new["inputs"])
        new["k"] = min(gate.k, count) if gate.kind == "atleast" else count // 2 + 1
    return rc.Gate(**new)


def _with_gate(system: rc.System, name: str, **changes: Any) -> rc.System:
    gates = _gates_of(system)
    return _with_gates(system, gates | {name: _changed(_gate(gates, name), **changes)})


def _taking(gates: Gates, gate: str, name: str) -> Gates:
    if not gates[gate].inputs:
        raise rc.InvalidSystemError(f'"{gate}" is a house event, which takes no inputs.')
    if gate in _below(gates, name):
        why = "itself" if gate == name else f'"{gate}", which lies below it'
        raise rc.InvalidSystemError(f'"{name}" cannot be an input of {why}. That would be a cycle.')
    return gates | {gate: _changed(gates[gate], inputs=[*gates[gate].inputs, name])}


def _dropping(gates: Gates, gate: str, name: str) -> Gates:
    inputs = list(gates[gate].inputs)
    inputs.remove(name)
    if not inputs:
        raise rc.InvalidSystemError(
            f'"{name}" is the only input of "{gate}", and a gate needs one. '
            "Add another first, or delete that gate."
        )
    return gates | {gate: _changed(gates[gate], inputs=inputs)}


def _below(gates: Gates, top: str) -> set[str]:
    """With ``top`` itself."""
    found, waiting = {top}, [top]
    while waiting:
        if gate := gates.get(waiting.pop()):
            waiting += set(gate.inputs) - found
            found.update(gate.inputs)
    return found


def _with_gates(system: rc.System, gates: Gates) -> rc.System:
    top = _tree_of(system).top
    kept = _below(gates, top)
    tree = rc.FaultTree(top, {name: gate for name, gate in gates.items() if name in kept})
    return edits.with_structure(system, tree)
