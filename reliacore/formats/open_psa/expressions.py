"""The values of a model's expressions and parameters, with their units."""

import math
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from reliacore.errors import shown
from reliacore.formats.open_psa import operations
from reliacore.formats.open_psa.definitions import PARAMETER, Definition, Names
from reliacore.formats.open_psa.document import FaultAt, content_of, tag_of, truth_of

DEFAULT_MISSION_TIME = 8760.0
YEAR = 8760.0

_NUMBER = re.compile(r"\s*+[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?\s*+")
# The hours in a unit of time, or in the time that a rate is counted in.
_TIMES = {"hours": 1.0, "years": YEAR}
_RATES = {"hours-1": 1.0, "years-1": YEAR, "fit": 1e9}
_CLOCKS = _TIMES | _RATES
_PLAIN_UNITS = ("bool", "int", "float", "demands")

_RATE, _REPAIR, _TIME = "failure rate", "repair rate", "time"
_ON_DEMAND, _SCALE, _SHAPE = "probability on demand", "scale", "shape"
_TESTS = ("time between tests", "time of the first test", _TIME)
_ABOVE_ZERO = (_SCALE, _SHAPE, _TESTS[0])
_LAWS: dict[tuple[str, int], tuple[Callable[..., float], tuple[str, ...]]] = {
    ("exponential", 2): (operations.exponential, (_RATE, _TIME)),
    ("GLM", 4): (operations.repaired, (_ON_DEMAND, _RATE, _REPAIR, _TIME)),
    ("Weibull", 4): (operations.weibull, (_SCALE, _SHAPE, "time shift", _TIME)),
    ("periodic-test", 4): (operations.tested, (_RATE, *_TESTS)),
    ("periodic-test", 5): (operations.tested_and_repaired, (_RATE, _REPAIR, *_TESTS)),
}
_LAW_TAGS = {tag for tag, _ in _LAWS}

IN_HOURS = "No unit of time is stated for {}, so the format's own holds: the hour."
_IN_YEARS = "In {}, a number without a unit stands beside one in years, and was taken in years too."
_CONVERTED = (
    "Years (of 8,760 hours) or FIT were converted to hours, in {}. SCRAM converts no units, and so "
    "gives another Q."
)
_NOT_CONVERTED = (
    "The arithmetic in {} takes numbers in years or FIT as they stand. Its result has no unit, and "
    "is not converted."
)


class Law(NamedTuple):
    """A built-in law of failure. Its numbers are in a unit of time that has so many ``hours``."""

    tag: str
    numbers: tuple[float, ...]
    hours: float


class Value(NamedTuple):
    number: float
    unit: str | None = None
    law: Law | None = None


class Expressions:
    """``remarks`` has a sentence for each thing that was assumed, with the names for its gap."""

    def __init__(self, parameters: Names, mission_time: float) -> None:
        self._parameters, self._mission_time = parameters, mission_time
        self._values: dict[Definition, Value] = {}
        self.uses_mission_time = False
        self.remarks: dict[str, dict[str, None]] = {}

    def remark(self, text: str, owner: Definition) -> None:
        self.remarks.setdefault(text, {})[owner.name] = None

    def only_in(self, element: Element, owner: Definition) -> Value:
        content = content_of(element)
        if len(content) != 1:
            problem = f"{owner}: {tag_of(element)} needs one expression, and has {len(content)}."
            raise FaultAt(element, problem)
        return self._value(content[0], owner)

    def _value(self, element: Element, owner: Definition) -> Value:
        tag = element.tag
        if tag in ("float", "int"):
            text = element.get("value", "")
            if not _NUMBER.fullmatch(text) or not math.isfinite(number := float(text)):
                raise FaultAt(element, f"{owner} has the value {shown(text)}, which is no number.")
            return Value(number)
        if tag == "bool":
            return Value(float(truth_of(element, str(owner))))
        if tag == PARAMETER:
            parameter = self._parameters.find(element, owner, PARAMETER)
            return _in_unit(self._parameter(parameter), element, owner)
        if tag == "system-mission-time":
            self.uses_mission_time = True
            unit = "years" if element.get("unit") == "years" else "hours"
            return _in_unit(Value(self._mission_time / _TIMES[unit], unit), element, owner)
        if tag not in _LAW_TAGS and tag not in operations.OPERATIONS:
            raise FaultAt(element, f"{owner} uses {tag_of(element)}, which is not supported.")
        values = [self._value(each, owner) for each in _arguments(element, owner)]
        try:
            value = (self._law if tag in _LAW_TAGS else self._operation)(element, values, owner)
        except (ArithmeticError, ValueError):
            value = Value(math.nan)
        if not math.isfinite(value.number):
            given = ", ".join(f"{each.number:g}" for each in values[:6])
            raise FaultAt(element, f"{owner}: {tag_of(element)} of {given} gives no number.")
        return value

    def _parameter(self, wanted: Definition) -> Value:
        """Those that it uses are worked out first, without recursion: a chain may be long."""
        way = {} if wanted in self._values else {wanted: self._used_by(wanted)}
        while way:
            current = next(reversed(way))
            needed = next((each for each in way[current] if each not in self._values), None)
            if needed is None:
                value = self.only_in(current.element, current)
                self._values[way.popitem()[0]] = _in_unit(value, current.element, current)
            elif needed in way:
                cycle = [shown(each.name) for each in list(way)[list(way).index(needed) :]]
                steps = " → ".join([*cycle[:6], *["…"] * (len(cycle) > 6), cycle[0]])
                raise FaultAt(needed.element, f"{needed} depends on itself, in a cycle: {steps}.")
            else:
                way[needed] = self._used_by(needed)
        return self._values[wanted]

    def _used_by(self, user: Definition) -> Iterator[Definition]:
        find = self._parameters.find
        return (find(each, user, PARAMETER) for each in user.element.iter(PARAMETER))

    def _operation(self, element: Element, values: list[Value], owner: Definition) -> Value:
        counts, function = operations.OPERATIONS[element.tag]
        if len(values) not in counts:
            raise _count_fault(element, owner)
        if element.tag in operations.DEVIATES:
            self.remark("Random deviates were taken at their means, in {}.", owner)
        if any(_CLOCKS.get(each.unit or "", 1) != 1 for each in values):
            self.remark(_NOT_CONVERTED, owner)
        return Value(float(function(*(each.number for each in values))))

    def _law(self, element: Element, values: list[Value], owner: Definition) -> Value:
        if (element.tag, len(values)) not in _LAWS:
            raise _count_fault(element, owner)
        function, roles = _LAWS[element.tag, len(values)]
        clocks = {}
        for part, value, role in zip(element, values, roles, strict=True):
            _check_argument(part, value, role, owner)
            if role not in (_ON_DEMAND, _SHAPE):
                clocks[role] = _CLOCKS.get(value.unit or "")
        stated = {clock for clock in clocks.values() if clock}
        hours = YEAR if stated == {YEAR} else 1.0  # The format's own unit is the hour.
        if hours == YEAR and None in clocks.values():
            self.remark(_IN_YEARS, owner)
        if not stated:
            self.remark(IN_HOURS, owner)
        if stated - {hours}:
            self.remark(_CONVERTED, owner)
        numbers = []
        for value, role in zip(values, roles, strict=True):
            factor = (clocks.get(role) or hours) / hours
            numbers.append(
                value.number / factor if role in (_RATE, _REPAIR) else value.number * factor
            )
        return Value(function(*numbers), law=Law(element.tag, tuple(numbers), hours))


def _arguments(element: Element, owner: Definition) -> list[Element]:
    """The cases of a switch are laid flat."""
    parts = list(element)
    if element.tag != "switch":
        return parts
    if any(case.tag != "case" or len(case) != 2 for case in parts[:-1]):
        raise FaultAt(element, f"{owner}: each <case> of a <switch> needs two expressions.")
    return [part for case in parts[:-1] for part in case] + parts[-1:]


def _count_fault(element: Element, owner: Definition) -> FaultAt:
    arguments = f"{len(element)} argument{'s' * (len(element) != 1)}"
    return FaultAt(element, f"{owner}: {tag_of(element)} with {arguments} is not supported.")


def _in_unit(value: Value, element: Element, owner: Definition) -> Value:
    unit = element.get("unit", "").strip()
    if not unit or unit in _PLAIN_UNITS:
        return value
    if unit not in _CLOCKS:
        known = ", ".join([*_CLOCKS, *_PLAIN_UNITS])
        raise FaultAt(element, f"{owner}: the unit {shown(unit)} is not one of {known}.")
    if value.unit not in (None, unit):
        raise FaultAt(element, f"{owner} takes a value in {value.unit} for one in {unit}.")
    return value._replace(unit=unit)


def _check_argument(element: Element, value: Value, role: str, owner: Definition) -> None:
    number = value.number
    if role == _ON_DEMAND:
        fits, allowed = 0 <= number <= 1, "from 0 to 1"
    else:
        fits, allowed = (
            (number > 0, "above 0") if role in _ABOVE_ZERO else (number >= 0, "0 or more")
        )
    if not fits:
        raise FaultAt(element, f"{owner}: the {role} must be {allowed}, not {number!r}.")
    units = _RATES if role in (_RATE, _REPAIR) else () if role in (_ON_DEMAND, _SHAPE) else _TIMES
    if value.unit and value.unit not in units:
        raise FaultAt(element, f"{owner}: the {role} cannot be in {value.unit}.")
