"""From basic events and beta-factor groups to components and common causes."""

import math
from collections.abc import Callable, Sequence
from typing import Any
from xml.etree.ElementTree import Element

from reliacore.errors import shown
from reliacore.formats.open_psa.definitions import Definition
from reliacore.formats.open_psa.document import FaultAt, content_of, label_of
from reliacore.formats.open_psa.expressions import YEAR, Expressions, Law, Value
from reliacore.model.component import Component
from reliacore.model.lifetime import Lifetime
from reliacore.time_units import SECONDS_IN

HOURS = {unit: seconds / 3600 for unit, seconds in SECONDS_IN.items()}
_SHARE = "share of a group"


class BasicEvents:
    """A beta-factor group with the probability Q becomes a common cause with beta Q, and each of
    its members keeps (1 - beta) Q."""

    def __init__(
        self, events: Sequence[Definition], expressions: Expressions, fresh: Callable[[str], str]
    ) -> None:
        self._expressions = expressions
        self._values: dict[str, Value | None] = {}
        self._labels = {each.name: label_of(each.element) for each in events}
        self.causes: dict[str, list[str]] = {}
        groups: dict[Definition, list[Definition]] = {}
        for each in events:
            is_given = each.group is None and content_of(each.element)
            self._values[each.name] = self._chance(each.element, each) if is_given else None
            if each.group is not None:
                groups.setdefault(each.group, []).append(each)
        for group, members in groups.items():
            self._add_group(group, members, fresh(group.name))
        self.lacking = tuple(name for name, value in self._values.items() if value is None)

    @property
    def time_unit(self) -> str | None:
        clocks = {value.law.hours for value in self._values.values() if value and value.law}
        return None if not clocks else "year" if clocks == {YEAR} else "hour"

    def components(self, time_unit: str | None, p: float) -> list[Component]:
        found = []
        for name, value in self._values.items():
            chance: dict[str, Any] = {"p": p} if value is None else {"q": value.number}
            if value and value.law:
                chance = _times(value.law, value.number, HOURS[time_unit or "hour"]) or chance
            found.append(Component(name, label=self._labels[name], **chance))
        return found

    def _chance(self, element: Element, owner: Definition, what: str = "probability") -> Value:
        value = self._expressions.only_in(element, owner)
        if not 0 <= value.number <= 1:
            raise FaultAt(
                content_of(element)[0],
                f"{owner}: the {what} must be from 0 to 1, not {value.number!r}.",
            )
        if value.unit:
            self._expressions.remark(f"A number in {value.unit} is the {what} of {{}}.", owner)
        if value.law and value.law.tag in ("GLM", "periodic-test"):
            text = "For {}, q is the probability to be down at the given time, not in the long run."
            self._expressions.remark(text, owner)
        return value

    def _add_group(self, owner: Definition, members: list[Definition], cause: str) -> None:
        group = owner.element
        if (model := group.get("model", "").strip()) != "beta-factor":
            raise FaultAt(
                group, f"{owner} has the model {shown(model)}. Only beta-factor is supported."
            )
        if len(group.findall("members/*")) < 2:
            raise FaultAt(group, f"{owner} needs at least two members.")
        factors = group.findall("factor") + group.findall("factors/factor")
        distributions = group.findall("distribution")
        if len(factors) != 1 or len(distributions) != 1:
            raise FaultAt(group, f"{owner} needs one <distribution> and one <factor>, its beta.")
        if factors[0].get("level", "").strip() == "1":
            raise FaultAt(factors[0], f"{owner}: a factor of level 1 is no beta.")
        total = self._chance(distributions[0], owner)
        beta = self._chance(factors[0], owner, "beta factor").number
        self._values |= {each.name: _share_of(total, 1 - beta) for each in members}
        self._values[cause], self._labels[cause] = _share_of(total, beta), label_of(group)
        self.causes[cause] = [each.name for each in members]
        self._expressions.remark(
            "Each beta-factor group ({}) became a common cause with the share β of the group's "
            "probability. Its members keep the share 1 − β.",
            owner,
        )


def _share_of(total: Value, share: float) -> Value:
    """Of an exponential law, also that share of the rate. It does not quite give this q."""
    law = total.law
    if not law or law.tag != "exponential":
        return Value(share * total.number)
    return Value(share * total.number, law=Law(_SHARE, (share * law.numbers[0],), law.hours))


def _times(law: Law, q: float, hours: float) -> dict[str, Any] | None:
    """A component's arguments, in a unit of so many hours. None if only q can be kept."""
    stretch = law.hours / hours
    match law.tag, law.numbers:
        case ("exponential", (rate, time)) | ("GLM", (0, rate, 0, time)):
            parameters, times = {"rate": rate / stretch}, {"mission_time": time * stretch}
        case "GLM", (0, rate, repair_rate, _):
            parameters, times = {"rate": rate / stretch}, {"mttr": stretch / repair_rate}
        case tag, (rate,) if tag == _SHARE:
            parameters, times = {"rate": rate / stretch}, {}
        case "Weibull", (scale, shape, 0, time):
            parameters = {"shape": shape, "scale": scale * stretch}
            times = {"mission_time": time * stretch}
        case _:
            return None
    if not all(0 < number < math.inf for number in (parameters | times).values()):
        return None
    lifetime = Lifetime("exponential" if "rate" in parameters else "weibull", **parameters)
    return {"lifetime": lifetime, "q": None if "mission_time" in times else q, **times}
