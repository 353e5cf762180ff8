"""From the Boolean formulas of a model to the gates of a fault tree."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from xml.etree.ElementTree import Element

from reliacore.errors import InvalidSystemError, shown
from reliacore.formats.open_psa.definitions import BASIC, GATE, HOUSE, Definition, Model
from reliacore.formats.open_psa.document import FaultAt, content_of, label_of, tag_of, truth_of
from reliacore.lazy import cached_property
from reliacore.limits import MAX_GATES
from reliacore.model.fault_tree import CycleError, FaultTree, Gate, gates_below
from reliacore.model.names import UniqueNames

_REFERENCES = (GATE, BASIC, HOUSE, "event")
_NOT_COHERENT = ("not", "xor", "nand", "nor", "iff", "imply", "cardinality")


class Gates:
    """All gates of a model. One that is not supported is refused only by a tree that has it."""

    def __init__(self, model: Model) -> None:
        self._events = model.events
        self._gates: dict[str, Gate] = {}
        self._refusals: dict[str, FaultAt] = {}
        self._constants: dict[bool, str] = {}
        self.defined = {each.name: each for each in model.events if each.kind != BASIC}
        self.repeating: list[str] = []
        for name, each in self.defined.items():
            if each.kind == GATE:
                self._add_gate(each)
            else:
                self._gates[name] = _house_event(each)
        inputs = {name for gate in self._gates.values() for name in gate.inputs}
        unused = (each for name, each in self.defined.items() if name not in inputs)
        self.tops = [each.name for each in unused if each.kind == GATE]

    @cached_property
    def namer(self) -> UniqueNames:
        return UniqueNames(each.name for each in self._events)

    def check_for_cycles(self) -> None:
        self._below("", self._gates | {"": Gate("or", self._gates)})

    def tree(self, top: str) -> FaultTree:
        gates = self._gates
        if not self._refusals:
            with suppress(InvalidSystemError):  # Most files hold one sound tree, and nothing else.
                return FaultTree(top, gates)
        below = set(self._below(top, gates))
        if len(below) < len(gates):
            self.check_for_cycles()
            gates = {name: gate for name, gate in gates.items() if name in below}
        for name, refusal in self._refusals.items():
            if name in below:
                raise refusal
        return FaultTree(top, gates)

    def _below(self, top: str, gates: dict[str, Gate]) -> tuple[str, ...]:
        try:
            return gates_below(top, gates)
        except CycleError as error:
            first = next(name for name in error.cycle if name in self.defined)
            raise FaultAt(self.defined[first].element, str(error)) from None

    def _add_gate(self, gate: Definition) -> None:
        content = content_of(gate.element)
        if len(content) != 1:
            raise FaultAt(gate.element, f"{gate} needs one formula, and has {len(content)}.")
        self._add(gate.name, content[0], gate, count(1), label_of(gate.element))

    def _add(
        self, name: str, formula: Element, owner: Definition, numbers: Iterator[int], label: str
    ) -> None:
        if len(self._gates) >= MAX_GATES:
            raise InvalidSystemError(f"The file has more than {MAX_GATES:,} gates, the limit.")
        tag = formula.tag
        if tag == "constant":
            self._gates[name] = _constant(truth_of(formula, str(owner)), label)
            return
        parts = [formula] if tag in _REFERENCES else formula
        inputs = [self._input(part, owner, numbers) for part in parts]
        if tag in ("and", "or") and inputs:
            gate = Gate("and" if tag == "and" else "or", inputs, label=label)
        elif tag in _REFERENCES:
            gate = Gate("or", inputs, label=label)
        elif not inputs:
            raise FaultAt(formula, f"{owner} has {tag_of(formula)} with no inputs.")
        elif tag == "atleast" or (tag == "cardinality" and _bound(formula, "max") >= len(inputs)):
            gate = Gate("atleast", inputs, k=_threshold(formula, owner), label=label)
            if len(set(inputs)) < len(inputs):
                self.repeating.append(name)
        else:
            gate = Gate("or", inputs)  # It stands in, so that its inputs are no top events.
            self._refusals[name] = _refusal(formula, owner)
        self._gates[name] = gate

    def _input(self, part: Element, owner: Definition, numbers: Iterator[int]) -> str:
        tag = part.tag
        if tag in _REFERENCES:
            if len(part):
                raise FaultAt(part, f"{owner}: the reference {tag_of(part)} must be empty.")
            return self._events.find(part, owner, part.get("type") if tag == "event" else tag).name
        if tag == "constant":
            truth = truth_of(part, str(owner))
            if truth not in self._constants:
                name = self._constants[truth] = self.namer.fresh("always" if truth else "never")
                self._gates[name] = _constant(truth)
            return self._constants[truth]
        name = self.namer.fresh(f"{owner.name[:200]}-{tag[:20]}{next(numbers)}")
        self._add(name, part, owner, numbers, "")
        return name


def _constant(truth: bool, label: str = "") -> Gate:
    return Gate("true" if truth else "false", label=label)


def _house_event(house: Definition) -> Gate:
    content = content_of(house.element)
    if [each.tag for each in content] not in ([], ["constant"]):
        raise FaultAt(house.element, f"{house} can hold only one <constant>, true or false.")
    return _constant(bool(content) and truth_of(content[0], str(house)), label_of(house.element))


def _bound(formula: Element, key: str) -> int:
    text = formula.get(key, "").strip()
    return int(text) if re.fullmatch(r"\+?[0-9]{1,9}", text) else -1


def _threshold(formula: Element, owner: Definition) -> int:
    if 1 <= (k := _bound(formula, "min")) <= len(formula):
        return k
    raise FaultAt(
        formula,
        f"{owner}: min must be a whole number from 1 to {len(formula)}, the number of inputs, not "
        f"{shown(formula.get('min', ''))}.",
    )


def _refusal(formula: Element, owner: Definition) -> FaultAt:
    only = "Only AND, OR and ATLEAST gates are supported."
    if formula.tag not in _NOT_COHERENT:
        return FaultAt(formula, f"{owner} uses {tag_of(formula)}. {only}")
    return FaultAt(
        formula,
        f"{owner} uses {formula.tag.upper()}, with which a failure can mend the system, so the "
        f"tree is not coherent. {only}",
    )
