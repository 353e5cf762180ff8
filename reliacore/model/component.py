"""A component: a name and a reliability, which is given or follows from its times."""

from dataclasses import dataclass
from typing import Literal

from reliacore.errors import InvalidSystemError, shown
from reliacore.model.lifetime import Lifetime, over_mission, under_repair
from reliacore.model.numbers import as_number, checked_probability, complement


def checked_name(name: object, place: str) -> str:
    if not isinstance(name, str) or not name.strip():
        raise InvalidSystemError(f"{place} needs a name that is text, not {shown(name)}.")
    return name


@dataclass(frozen=True, init=False, slots=True)
class Component:
    """A part that works with probability ``p`` and fails with probability ``q``.

    Give one of the two. Both can be read, and ``given`` says which was given: that one is
    saved, because 1 - p would lose a very small q.

    Or give neither, but a ``lifetime`` and one more time. With a ``mission_time``, p is the
    probability to last that long. With ``mttr``, the mean time to repair, p is the availability
    in the long run. ``basis`` says where p comes from, and ``given`` then names the smaller of p
    and q. A ``label`` says in words what the component, or its failure, is.

    Examples
    --------
    >>> Component("pump", p=0.999999).q
    1e-06
    >>> pump = Component("pump", lifetime=Lifetime("exponential", rate=0.01), mttr=25)
    >>> pump.p, pump.basis
    (0.8, 'repair')
    """

    name: str
    p: float
    q: float
    given: Literal["p", "q"]
    type: str | None
    lifetime: Lifetime | None
    mttr: float | None
    mission_time: float | None
    label: str
    basis: Literal["probability", "mission", "repair"]

    def __init__(
        self,
        name: str,
        *,
        p: float | None = None,
        q: float | None = None,
        type: str | None = None,
        lifetime: Lifetime | None = None,
        mttr: float | None = None,
        mission_time: float | None = None,
        label: str = "",
    ) -> None:
        place = f"Component {shown(checked_name(name, 'A component'))}"
        if type is not None and not isinstance(type, str):
            raise InvalidSystemError(f"{place}: the type must be text, not {shown(type)}.")
        if not isinstance(label, str):
            raise InvalidSystemError(f"{place}: the label must be text, not {shown(label)}.")
        mttr, mission_time = _checked_times(place, lifetime, mttr, mission_time)
        if p is None and q is None and lifetime and (time := mttr or mission_time):
            basis, chances = ("repair", under_repair) if mttr else ("mission", over_mission)
            p, q = chances(lifetime, time)
            given = "p" if p < q else "q"
        else:
            basis, given = "probability", "q" if p is None else "p"
            p, q = _checked_chances(place, p, q, has_lifetime=lifetime is not None)
        values = (name, p, q, given, type or None, lifetime, mttr, mission_time, label, basis)
        for field, value_of_field in zip(self.__slots__, values, strict=True):
            object.__setattr__(self, field, value_of_field)

    def replace(self, **changes: object) -> "Component":
        """A copy with other values for some of the constructor's arguments.

        A p that follows from the times goes on following them, for as long as it can.
        ``replace(p=None)`` makes it follow them again.
        """
        new = {field: getattr(self, field) for field in _ARGUMENTS} | changes
        if new["lifetime"] is None:
            new |= {field: changes.get(field) for field in ("mttr", "mission_time")}
        has_time = new["mttr"] is not None or new["mission_time"] is not None
        if "p" not in new and "q" not in new and (self.basis == "probability" or not has_time):
            new[self.given] = getattr(self, self.given)
        return Component(**new)  # type: ignore[arg-type]


_ARGUMENTS = ("name", "type", "lifetime", "mttr", "mission_time", "label")


def _checked_chances(place: str, p: object, q: object, has_lifetime: bool) -> tuple[float, float]:
    if (p is None) == (q is None):
        fault = "has neither." if p is None else "has both."
        if p is None and has_lifetime:
            fault += " Its lifetime gives p only with an mttr or a mission_time."
        raise InvalidSystemError(
            f"{place} needs either a reliability p or a failure probability q, and {fault}"
        )
    if p is None:
        value = checked_probability(q, f"{place}: q")
        return complement(value), value
    value = checked_probability(p, f"{place}: p")
    return value, complement(value)


def _checked_times(
    place: str, lifetime: object, mttr: object, mission_time: object
) -> tuple[float | None, float | None]:
    if lifetime is not None and not isinstance(lifetime, Lifetime):
        raise InvalidSystemError(f"{place}: {shown(lifetime)} is not a Lifetime.")
    if mttr is None and mission_time is None:
        return None, None
    if mttr is not None and mission_time is not None:
        raise InvalidSystemError(
            f"{place} has both an mttr and a mission_time. Give the first if it is repaired, and "
            "the second if it is not."
        )
    what, value = ("mission_time", mission_time) if mttr is None else ("mttr", mttr)
    if not (time := as_number(value)) > 0:
        raise InvalidSystemError(f"{place}: {what} must be a number above 0, not {shown(value)}.")
    if lifetime is None:
        raise InvalidSystemError(f"{place}: its {what} needs a lifetime beside it.")
    return (None, time) if mttr is None else (time, None)


def with_chance(component: Component, letter: str, value: float) -> Component:
    """``replace`` for a p or q that is checked already. A slider may set thousands at once."""
    changed, other, old = object.__new__(Component), complement(value), component
    p, q = (value, other) if letter == "p" else (other, value)
    times = (old.lifetime, old.mttr, old.mission_time)
    values = (old.name, p, q, letter, old.type, *times, old.label, "probability")
    for field, value_of_field in zip(Component.__slots__, values, strict=True):
        object.__setattr__(changed, field, value_of_field)
    return changed
