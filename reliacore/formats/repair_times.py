"""A component's times in a row: one of failure, and one of repair or of a mission."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from reliacore.errors import InvalidSystemError, shown
from reliacore.formats import cells, titles
from reliacore.formats.raw_graph import Attributes, titles_in
from reliacore.formats.roles import Roles, UnclearColumnsError
from reliacore.formats.titles import Role
from reliacore.measures.laws import stretched
from reliacore.model.lifetime import Lifetime, over_mission, under_repair
from reliacore.time_units import SECONDS_IN

UP: tuple[Role, ...] = ("mtbf", "failure_rate")
DOWN: tuple[Role, ...] = ("mttr", "repair_rate")
MISSION: tuple[Role, ...] = ("mission_time",)

_UNITS = {seconds / 3600: name for name, seconds in SECONDS_IN.items()}  # By their hours.
_HOURS = {
    name: hours
    for names, hours in {
        "s sec secs second seconds": 1 / 3600,
        "min mins minute minutes minuten мин": 1 / 60,
        "h hr hrs hour hours std stunde stunden heure heures hora horas ч": 1,
        "d day days tag tage jour jours día días dia dias": 24,
        "wk wks week weeks wochen": 168,
        "mo month months monate mois": 730,
        "a y yr yrs year years annum jahr jahre an ans año años": 8760,
    }.items()
    for name in names.split()
}
_MOST_NOTES = 6
_HOURS_OF_A_RATE = {"fit": 1e9, "fits": 1e9, "fpmh": 1e6}
_EVENTS = r"(?:failures?|faults?|fails|repairs?|events?|outages?|occ(?:urrences)?\.?|f|r|1)"
_RATE = re.compile(rf"(?:{_EVENTS} ?)?(?:(?:/|per |pro |par ) ?(.+))|(.+?)\^?[-−]1")
_SMALL_RATE = re.compile(r"(?:(?:1e|10\^)[-−]0?([1-9])|%) ?(?:/|per ) ?(.+)")  # As in 1e-6/h.
_MANY = re.compile(r"(million|10\^6|1e6|10\^9|1e9|1000|100) ?(.+)")
_FACTORS = {"million": 1e6, "10^6": 1e6, "10^9": 1e9}
_AMOUNT = re.compile(r"([-+]?[0-9.,][0-9.,' ]*+(?:[eE][-+]?[0-9]++)?) ?(.*)")
_CLOCK = re.compile(r"([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9]))?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}((?:\1[0-9]{3})*+)((?!\1)[.,][0-9]++)?")


def is_unit_of_time(text: str) -> bool:
    return _hours_in(_tidy_unit(text), is_rate=True) is not None


def _tidy_unit(text: str) -> str:
    words = re.sub(r"[()\[\]_]", " ", text[:80].casefold().replace("⁻¹", "-1")).split()
    unit = " ".join(words[words[:1] == ["in"] :])
    return "" if cells.is_blank(unit) else unit


def _hours_in(unit: str, is_rate: bool) -> float | None:
    """The length of a unit of time, or of the time that a rate is counted in."""
    if is_rate:
        if unit in _HOURS_OF_A_RATE:
            return _HOURS_OF_A_RATE[unit]
        if match := _SMALL_RATE.fullmatch(unit):
            hours = _hours_in(match[2], is_rate=False)
            return hours and hours * 10 ** int(match[1] or 2)
        if match := _RATE.fullmatch(unit):
            unit = match[1] or match[2]
    factor = 1.0
    if many := _MANY.fullmatch(unit):
        factor, unit = _FACTORS.get(many[1]) or float(many[1]), many[2]
    hours = _HOURS.get(unit.rstrip("."))
    return hours and factor * hours


class Times(NamedTuple):
    """An exponential lifetime, unless the row gave another in full, and one more time."""

    lifetime: Lifetime
    kind: str  # "mttr" or "mission_time"
    length: float
    unit: str  # One that a system can have; or else the file's own word, if any.

    @property
    def q(self) -> float:
        return (under_repair if self.kind == "mttr" else over_mission)(self.lifetime, self.length)[
            1
        ]

    def arguments(self, unit: str) -> dict[str, Any] | None:
        """Those of a component, in that unit. None if the two units cannot be compared."""
        if unit == self.unit:
            return {"lifetime": self.lifetime, self.kind: self.length}
        if not SECONDS_IN.keys() >= {unit, self.unit}:
            return None
        factor = SECONDS_IN[self.unit] / SECONDS_IN[unit]
        return {"lifetime": stretched(self.lifetime, factor), self.kind: self.length * factor}


def common_unit(all_times: Iterable[Times]) -> str:
    """The commonest of the units that a system can have, if any is among them."""
    counts = Counter(each.unit for each in all_times)
    return max(counts, key=lambda unit: (unit in SECONDS_IN, counts[unit]), default="")


class RepairTimes:
    """Reads a column for the time up, and one for the time down or for a mission, or for each."""

    def __init__(
        self, roles: Roles, rows: Sequence[Attributes], units: Mapping[str, str], notes: list[str]
    ) -> None:
        self._roles, self._notes = roles, notes
        self._up = next((role for role in UP if role in roles), None)
        self._others = [role for role in (*DOWN, *MISSION) if role in roles]
        self._titles = {role: roles[role] for role in titles.TIMES if role in roles}
        self._units = {
            role: _tidy_unit(units.get(title, "")) or _tidy_unit(titles.unit_in(role, title) or "")
            for role, title in self._titles.items()
        }
        present = {titles.plain_title(title): title for title in titles_in(rows)}
        for role, title in self._titles.items():
            stem = titles.plain_title(title)
            if beside := present.get(f"{stem}unit") or present.get(f"{stem}units"):
                roles[f"{role}_unit"] = beside
        amounts = (_AMOUNT.fullmatch(row.get(t, "")) for row in rows for t in self._titles.values())
        plain = [each[1] for each in amounts if each and not _GROUPED.fullmatch(each[1].strip())]
        self._decimal_marks = {mark for mark in ".," if any(mark in each for each in plain)}
        self._said: set[str] = set()

    def instead_of_p(self, place: str, row: Attributes, law: Lifetime | None) -> dict[str, Any]:
        """The row's ``times``; its ``q``, where a time of 0 leaves no doubt; or neither. ``law``
        is a lifetime that the row gives in full."""
        found = self._read(place, row, law, gives_p=True)
        return {} if found is None else {"times" if isinstance(found, Times) else "q": found}

    def beside_p(self, place: str, row: Attributes, law: Lifetime | None) -> dict[str, Any]:
        """The row can do without its times, so a fault in them only gets a note."""
        try:
            found = self._read(place, row, law, gives_p=False)
        except InvalidSystemError as error:
            self._say(f"Times beside a given p are left out where faulty. {error.problem}", "fault")
            return {}
        return {"times": found} if isinstance(found, Times) else {}

    def _read(
        self, place: str, row: Attributes, law: Lifetime | None, *, gives_p: bool
    ) -> Times | float | None:
        filled = [role for role, t in self._titles.items() if not cells.is_blank(row.get(t, ""))]
        other = next((role for role in self._others if role in filled), self._others[0])
        if other in DOWN and "mission_time" in filled:
            self._say("Where a row has a time of repair, its mission time is ignored.")
        if law and self._up not in filled:
            return self._with_law(place, row, other, law) if other in filled else None
        if self._up and {*filled} - {*MISSION}:
            return self._with_rate(place, row, (self._up, other), gives_p)
        return None

    def _with_law(self, place: str, row: Attributes, role: Role, law: Lifetime) -> Times:
        length, unit = self._length(place, row, role)
        if not 0 < length < math.inf:
            raise InvalidSystemError(f"{place}: {self._titles[role]} must be above 0.")
        return Times(law, _kind_of(role), length, _UNITS.get(_hours_in(unit, True) or 0, unit))

    def _with_rate(
        self, place: str, row: Attributes, pair: tuple[Role, Role], gives_p: bool
    ) -> Times | float:
        up, other = pair
        rate, up_unit = self._amount(place, row, up)
        rate = _inverse(rate) if up == "mtbf" else rate
        length, unit = self._length(place, row, other)
        up_hours, hours, how = self._hours_of({up: up_unit, other: unit})
        name, factor = _named(unit, hours)
        if up_hours and hours:
            rate, length = rate * (hours / factor / up_hours), length * factor
        first, second = (self._titles[role] for role in pair)
        if math.isnan(rate * length):
            raise InvalidSystemError(f"{place}: {first} and {second} cannot both be 0.")
        what = "the long-run availability" if other in DOWN else "the chance to last the mission"
        opening = f"p is {what} from" if gives_p else "A given p stays. Beside it are kept"
        self._say(f"{opening} {shown(first)} and {shown(second)}, {how}.")
        if not (0 < rate < math.inf and 0 < length < math.inf):
            return float(rate * length > 0)
        self._say("Lifetimes from a mean or a rate are assumed to be exponential.", "law")
        return Times(Lifetime("exponential", rate=rate), _kind_of(other), length, name)

    def _length(self, place: str, row: Attributes, role: Role) -> tuple[float, str]:
        amount, unit = self._amount(place, row, role)
        return _inverse(amount) if role == "repair_rate" else amount, unit

    def _amount(self, place: str, row: Attributes, role: Role) -> tuple[float, str]:
        """A time or a rate, and its unit."""
        title = self._titles[role]
        place, cell, is_rate = f"{place}: {title}", row.get(title, ""), role.endswith("rate")
        unit = _tidy_unit(row.get(self._roles.get(f"{role}_unit", ""), "")) or self._units[role]
        if not is_rate and (clock := _CLOCK.fullmatch(cell)):
            return sum(int(part or 0) / 60**at for at, part in enumerate(clock.groups())), "h"
        match = _AMOUNT.fullmatch(cells.without_numpy(cell)[:400])
        value = match and cells.number_in(self._ungrouped(place, match[1].strip()))
        if not match or value is None or not 0 <= value < math.inf:
            raise InvalidSystemError(f"{place} must be a number from 0 up, not {shown(cell)}.")
        return abs(value), _tidy_unit(match[2]) or unit

    def _ungrouped(self, place: str, digits: str) -> str:
        """10,000 hours are ten thousand to some, and ten to others."""
        match = _GROUPED.fullmatch(digits)
        if not match:
            return digits
        mark, is_sure = match[1], bool(match[2] or match[3]) or match[1] not in ".,"
        if is_sure or self._decimal_marks == {".", ","} - {mark}:
            return digits.replace(mark, "")
        if self._decimal_marks != {mark}:
            if mark == ",":
                raise InvalidSystemError(
                    f"{place} is {shown(digits)}, where the comma may mark thousands or decimals. "
                    "Write it without the comma, or with a decimal point."
                )
            self._say("In times and rates, a point was read as a decimal point, not as thousands.")
        return digits

    def _hours_of(self, units: Mapping[Role, str]) -> tuple[float | None, float | None, str]:
        """The lengths of two units, if they are known, and words for a note."""
        first, second = (_hours_in(unit, role.endswith("rate")) for role, unit in units.items())
        if first and second:
            year = "; a year has 8,760 hours" * (8760 in (first, second))
            words = ("hours" if unit == "h" else unit for unit in units.values())  # Not our h.
            return first, second, f"in {' and '.join(dict.fromkeys(words))}{year}"
        if len({*units.values()}) == 1:
            return None, None, "taken to be in one unit of time"
        both = " and ".join(shown(self._titles[role]) for role in units)
        stated = " and ".join(shown(unit) if unit else "not given" for unit in units.values())
        raise UnclearColumnsError(
            f"The units of {both} are {stated}, so they cannot be compared. "
            'Give each a unit of time, as in "MTBF (days)" or "failure rate (1/year)".',
            roles=self._roles,
        )

    def _say(self, note: str, topic: str = "") -> None:
        if (topic or note) not in self._said and (topic or len(self._said) < _MOST_NOTES):
            self._said.add(topic or note)
            self._notes.append(note)


def _kind_of(role: Role) -> str:
    return "mttr" if role in DOWN else "mission_time"


def _inverse(value: float) -> float:
    return 1 / value if value else math.inf


def _named(unit: str, hours: float | None) -> tuple[str, float]:
    """The name to keep times under, and how many of that make one of this unit."""
    if hours is None:
        return unit, 1
    return (_UNITS[hours], 1) if hours in _UNITS else ("hour", hours)
