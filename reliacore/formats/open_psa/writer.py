"""A system as an Open-PSA file.

The elements hold all that decides Q, in the part of the format that SCRAM takes. The rest is in
attributes, which other programs pass over and ``extras.py`` reads.
"""

import json
import math
import re
from collections.abc import Iterable
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from reliacore.derivation.tree import fault_tree
from reliacore.formats.open_psa.definitions import BASIC, GATE, HOUSE, PARAMETER
from reliacore.formats.open_psa.events import HOURS
from reliacore.formats.open_psa.extras import EXTRAS
from reliacore.formats.open_psa.portable import portable_gates
from reliacore.formats.open_psa.spelling import Identifiers, identifier, one_line
from reliacore.formats.system_file.document import document_of
from reliacore.model.component import Component
from reliacore.model.fault_tree import FaultTree, Gate
from reliacore.model.network import Network
from reliacore.model.system import System, kind_of

# Below this, a program that works out 1 - exp(-x), as SCRAM does, loses digits of q.
_LEAST_Q_OF_A_LAW = 1e-8
_ATTRIBUTE = re.compile(f'(<attribute name="{EXTRAS}" value=)"([^"]*)"')


def write_open_psa(system: System) -> bytes:
    root = _Writer(fault_tree(system)).root
    indent(root)
    text = _ATTRIBUTE.sub(_in_apostrophes, tostring(root, "unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()


def _in_apostrophes(attribute: re.Match[str]) -> str:
    """JSON is hard to read with &quot; for every quotation mark."""
    value = attribute[2].replace("'", "&apos;").replace("&quot;", '"')
    return f"{attribute[1]}'{value}'"


def open_psa_losses(system: System) -> list[str]:
    structure = system.structure
    if isinstance(structure, Network):
        return ["the network's nodes and edges"]
    return [] if isinstance(structure, FaultTree) else [f"the {kind_of(structure)} as written"]


class _Writer:
    def __init__(self, system: System) -> None:
        tree = system.structure
        assert isinstance(tree, FaultTree)
        self._system, self._top, self._portable = system, tree.top, portable_gates(system, tree)
        self._events = Identifiers([*system.components, *self._portable])
        self._parameters = Identifiers()
        self._times: dict[float, str] = {}
        self.root = Element("opsa-mef")
        name = identifier(system.name) if system.name.strip() else "system"
        self._gates = SubElement(self.root, "define-fault-tree", name=name)
        extras = {"name": system.name, "time_unit": system.time_unit}
        _describe(self._gates, system.description, "", extras)
        self._data = SubElement(self.root, "model-data")
        for name in dict.fromkeys([tree.top, *self._portable]):
            self._add_gate(name, tree.gates.get(name))
        for name, entry in document_of(system)["components"].items():
            self._add_basic_event(system.components[name], entry)

    def _define(self, kind: str, name: str, label: str, extras: dict[str, Any]) -> Element:
        called = self._events.of[name]
        box = self._gates if kind == GATE else self._data
        element = SubElement(box, f"define-{kind}", name=called)
        if called == name:
            _describe(element, label, "", extras)
        else:
            _describe(element, label, name, {"name": name} | extras)
        return element

    def _add_gate(self, name: str, meant: Gate | None) -> None:
        gate, extras = self._portable[name], dict[str, Any]()
        if meant and (meant.kind, meant.inputs, meant.k) != (gate.kind, gate.inputs, gate.k):
            extras = {"kind": meant.kind, "k": meant.k, "inputs": meant.inputs}
        formula = self._define(self._kind_of(name), name, meant.label if meant else "", extras)
        if not gate.inputs:
            SubElement(formula, "constant", value=gate.kind)
        elif len(gate.inputs) > 1:  # SCRAM takes no connective around a single input.
            formula = SubElement(formula, gate.kind)
            if gate.kind == "atleast":
                formula.set("min", str(gate.k))
        for each in gate.inputs:
            SubElement(formula, self._kind_of(each), name=self._events.of[each])

    def _kind_of(self, name: str) -> str:
        if name not in self._portable:
            return BASIC
        return GATE if self._portable[name].inputs or name == self._top else HOUSE

    def _add_basic_event(self, component: Component, entry: dict[str, Any]) -> None:
        name, unit = component.name, self._system.time_unit
        law = _law_in_hours(component, HOURS[unit or "hour"])
        is_plain = unit in ("hour", None) if law else entry.keys() <= {"q", "type", "label"}
        extras = {
            key: value
            for key, value in entry.items()
            if key == "type" or not (is_plain or key == "label")
        }
        if name in self._system.common_causes:
            extras["fails"] = self._system.common_causes[name]
        element = self._define(BASIC, name, component.label, extras)
        if law is None:
            _add_numbers(element, [component.q])
            return
        called = self._events.of[name]
        if "rate" in law:
            formula = SubElement(element, "exponential")
            first = self._parameter(f"{called}-rate", law["rate"], "hours-1")
            SubElement(formula, PARAMETER, name=first)
        else:
            formula = SubElement(element, "Weibull")
            first = self._parameter(f"{called}-scale", law["scale"], "hours")
            SubElement(formula, PARAMETER, name=first)
            _add_numbers(formula, [law["shape"], 0.0])
        # Not <system-mission-time/>, whose value no file can state.
        if (time := law["time"]) not in self._times:
            self._times[time] = self._parameter("mission-time", time, "hours")
        SubElement(formula, PARAMETER, name=self._times[time])

    def _parameter(self, wanted: str, number: float, unit: str) -> str:
        called = self._parameters.fresh(wanted)
        element = SubElement(self._data, f"define-{PARAMETER}", name=called)
        if self._system.time_unit:
            element.set("unit", unit)
        _add_numbers(element, [number])
        return called


def _law_in_hours(component: Component, hours: float) -> dict[str, float] | None:
    """None if only q can be written. The format has no law for the long run, nor the others."""
    law, time = component.lifetime, component.mission_time
    if not (law and time and component.basis == "mission" and component.q >= _LEAST_Q_OF_A_LAW):
        return None
    numbers = law.parameters | {"time": time * hours}
    if law.distribution == "exponential":
        numbers["rate"] /= hours
    elif law.distribution == "weibull":
        numbers["scale"] *= hours
    else:
        return None
    return numbers if all(0 < each < math.inf for each in numbers.values()) else None


def _add_numbers(element: Element, numbers: Iterable[float]) -> None:
    for number in numbers:
        SubElement(element, "float", value=repr(number))


def _describe(element: Element, label: str, otherwise: str, extras: dict[str, Any]) -> None:
    """``otherwise`` is shown in the place of a missing label."""
    if visible := one_line(label or otherwise):
        SubElement(element, "label").text = visible
    if visible != label:
        extras = extras | {"label": label}
    if extras:
        value = json.dumps(extras, ensure_ascii=False)
        value = value if value.isprintable() else json.dumps(extras)
        SubElement(SubElement(element, "attributes"), "attribute", name=EXTRAS, value=value)
