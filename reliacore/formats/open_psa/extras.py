"""What Reliacore's own files keep in attributes: true names, times, types and common causes.

Another program may have edited the file and left them as they were. So each counts only if it
agrees with the elements, and none can change Q.
"""

import math
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element

from reliacore.errors import InvalidSystemError, listed
from reliacore.formats.json_text import parse_json
from reliacore.formats.open_psa.definitions import Model
from reliacore.formats.open_psa.portable import portable_gates
from reliacore.formats.open_psa.spelling import identifier, one_line
from reliacore.formats.system_file.document import read_lifetime
from reliacore.model.component import Component
from reliacore.model.fault_tree import FaultTree, Gate, gates_below
from reliacore.model.system import System

EXTRAS = "reliacore"

Entry = dict[str, Any]

_CHANCES = ("p", "q", "mttr", "mission_time")


def entry_of(element: Element | None) -> Entry:
    attributes = None if element is None else element.find("attributes")
    for each in () if attributes is None else attributes:
        if each.get("name") == EXTRAS:
            with suppress(InvalidSystemError):
                entry = parse_json(each.get("value", ""))
                return entry if isinstance(entry, dict) else {}
    return {}


def true_name(entry: Entry, written: str) -> str:
    name = entry.get("name")
    if not isinstance(name, str):
        return written
    base = identifier(name) if name.strip() else "system"
    is_its_own = base in (written, written.rstrip("0123456789").removesuffix("_"))
    return name if is_its_own else written


def true_label(entry: Entry, written: str, otherwise: str = "") -> str:
    label = entry.get("label")
    return label if isinstance(label, str) and one_line(label or otherwise) == written else written


class Extras:
    """Gives the events of a model their true names at once, so that messages use them."""

    def __init__(self, model: Model) -> None:
        entries = {each: entry for each in model.events if (entry := entry_of(each.element))}
        names = {each: true_name(entry, each.name) for each, entry in entries.items()}
        uses = Counter(names.get(each, each.name) for each in (model.events if entries else ()))
        if all(name.strip() and uses[name] == 1 for name in names.values()):
            for each, name in names.items():
                each.name = name
        self._entries = {each.name: entry for each, entry in entries.items()}

    def restored(self, system: System, notes: list[str]) -> System:
        tree = system.structure
        if not self._entries or not isinstance(tree, FaultTree):
            return system
        stale: list[str] = []
        components = [self._component(each, stale) for each in system.components.values()]
        if stale:
            notes.append(
                f"The probability of {listed(stale, 3)} has changed since Reliacore wrote the "
                "file. What was kept beside it, such as a repair time, is ignored."
            )
        gates = {name: self._labelled(name, gate) for name, gate in tree.gates.items()}
        tree = FaultTree(tree.top, gates)
        system = system.replace(structure=tree, components=components)
        with suppress(InvalidSystemError):
            if meant := self._as_meant(system, tree):
                return meant
        notes.append(
            "The gates have changed since Reliacore wrote the file. Those that it had added, for "
            "common causes and shared inputs, are read as plain gates."
        )
        return system

    def _component(self, read: Component, stale: list[str]) -> Component:
        name = read.name
        if not (entry := self._entries.get(name)):
            return read
        kind = entry.get("type")
        words: Entry = {"label": true_label(entry, read.label, name)}
        words["type"] = kind if isinstance(kind, str) else None
        if numbers := {key: entry[key] for key in _CHANCES if key in entry}:
            with suppress(InvalidSystemError):
                if isinstance(law := entry.get("lifetime"), dict):
                    numbers["lifetime"] = read_lifetime(name, law)
                kept = Component(name, **numbers, **words)
                if math.isclose(kept.q, read.q, rel_tol=1e-11):
                    return kept
            stale.append(name)
        return read.replace(**words)

    def _labelled(self, name: str, read: Gate) -> Gate:
        label = true_label(self._entries.get(name, {}), read.label, name)
        return Gate(read.kind, read.inputs, k=read.k, label=label)

    def _as_meant(self, system: System, tree: FaultTree) -> System | None:
        """None unless writing it would give the very gates that were read."""
        gates, causes = dict(tree.gates), {}
        for name, entry in self._entries.items():
            if name in gates and "inputs" in entry:
                kind, label = entry.get("kind", ""), gates[name].label
                gates[name] = Gate(kind, entry["inputs"], k=entry.get("k"), label=label)
            if name in system.components and isinstance(hit := entry.get("fails"), list):
                causes[name] = [each for each in map(str, hit) if each in system.components]
        if not causes and gates == tree.gates:
            return system
        if system.common_causes:
            return None
        below = set(gates_below(tree.top, gates))
        meant = FaultTree(tree.top, {name: gate for name, gate in gates.items() if name in below})
        system = system.replace(structure=meant, common_causes=causes)
        return system if _wiring(portable_gates(system, meant)) == _wiring(tree.gates) else None


def _wiring(gates: Mapping[str, Gate]) -> dict[str, tuple[int, list[str]]]:
    return {name: (gate.k, sorted(gate.inputs)) for name, gate in gates.items()}
