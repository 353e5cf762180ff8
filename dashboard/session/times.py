"""Changes to the components' lifetimes, their times to repair and missions, and to the unit."""

import math
from collections.abc import Callable, Collection

import reliacore as rc
from dashboard.session.entries import SECONDS_IN, parse_time

FIELDS = {"mttf": "MTTF", "rate": "Rate", "mttr": "MTTR", "mission_time": "Mission"}

_CERTAIN = 1e-12  # No times give a p of exactly 0 or 1.


def with_each(
    system: rc.System, names: Collection[str], change: Callable[[rc.Component], rc.Component]
) -> rc.System:
    names = set(names)
    components = system.components.items()
    return system.replace(components=[change(c) if name in names else c for name, c in components])


def retimed(component: rc.Component, **changes: object) -> rc.Component:
    """With new times, which its p follows if they are enough for one."""
    for time, rival in (("mttr", "mission_time"), ("mission_time", "mttr")):
        if changes.get(time):
            changes[rival] = None
    new = component.replace(**changes)
    return new.replace(p=None) if new.mttr or new.mission_time else new


def in_its_unit(
    system: rc.System, entry: str, place: str, *, is_rate: bool = False
) -> tuple[rc.System, float]:
    """A typed time or rate. A system that has neither a unit nor times takes the entry's unit."""
    value, unit = parse_time(entry, place, is_rate=is_rate)
    if unit is None:
        return system, value
    if system.time_unit:
        factor = SECONDS_IN[unit] / SECONDS_IN[system.time_unit]
        return system, _scaled(value, 1 / factor if is_rate else factor)
    if any(each.lifetime for each in system.components.values()):
        raise rc.InvalidSystemError(
            f'{place}: "{entry}" cannot be converted, since the times so far have no unit. '
            "Choose their unit of time first."
        )
    return system.replace(time_unit=unit), value


def with_time(
    system: rc.System, names: Collection[str], field: str, entry: str, place: str
) -> rc.System:
    """An entry for one of the ``FIELDS``. An empty one takes that time away."""
    is_of_law = field in ("mttf", "rate")
    if not entry.strip():
        removed = {"lifetime" if is_of_law else field: None}
        return with_each(system, names, lambda each: each.replace(**removed))
    system, value = in_its_unit(system, entry, place, is_rate=field == "rate")

    def change(each: rc.Component) -> rc.Component:
        law = each.lifetime
        if is_of_law:
            if field == "mttf" and law and law.distribution != "exponential":
                return retimed(each, lifetime=_stretched(law, value / law.mean))
            rate = value if field == "rate" else 1 / value
            return retimed(each, lifetime=rc.Lifetime("exponential", rate=rate))
        if not law:
            first = "MTTF" if field == "mttr" else "failure rate"
            raise rc.InvalidSystemError(f'{place}: give "{each.name}" its {first} first.')
        return retimed(each, **{field: value})

    return with_each(system, names, change)


def with_unit(system: rc.System, unit: str | None) -> rc.System:
    """From one stated unit to another, all times and rates are converted."""
    if unit is None or system.time_unit in (None, unit):
        return system.replace(time_unit=unit)
    factor = SECONDS_IN[system.time_unit] / SECONDS_IN[unit]

    def converted(each: rc.Component) -> rc.Component:
        return each.replace(
            lifetime=each.lifetime and _stretched(each.lifetime, factor),
            mttr=each.mttr and _scaled(each.mttr, factor),
            mission_time=each.mission_time and _scaled(each.mission_time, factor),
        )

    return system.replace(components=map(converted, system.components.values()), time_unit=unit)


def _scaled(value: float, factor: float) -> float:
    """Without the rounding error, where that is all that keeps it from being a short number."""
    short = float(f"{value * factor:.10g}")
    return short if math.isclose(short, value * factor, rel_tol=1e-14) else value * factor


def _stretched(law: rc.Lifetime, factor: float) -> rc.Lifetime:
    given = law.parameters
    for name in given.keys() & {"scale", "median", "rate"}:
        given[name] = _scaled(given[name], 1 / factor if name == "rate" else factor)
    return rc.Lifetime(law.distribution, **given)


def lacking_repair(system: rc.System) -> list[str]:
    """One with no lifetime and a p of 0 or 1 never changes, and so needs no times."""
    used = {*system.structure.names(), *(c for c, hit in system.common_causes.items() if hit)}
    return [
        name
        for name, each in system.components.items()
        if name in used and not each.mttr and (each.lifetime or (each.p and each.q))
    ]


def with_repair(system: rc.System) -> rc.System:
    """Gives those that lack them the times that make their p their availability."""

    def change(each: rc.Component) -> rc.Component:
        odds = (each.q or _CERTAIN) / (each.p or _CERTAIN)
        if each.lifetime:
            return retimed(each, mttr=each.lifetime.mean * odds)
        return retimed(each, lifetime=rc.Lifetime("exponential", rate=odds), mttr=1)

    return with_each(system, lacking_repair(system), change)


def out_of_step(system: rc.System) -> list[str]:
    """Those whose p was given, and is not what their times give."""

    def differs(each: rc.Component) -> bool:
        timed = each.replace(p=None)
        return not (math.isclose(each.p, timed.p) and math.isclose(each.q, timed.q))

    return [
        name
        for name, each in system.components.items()
        if each.basis == "probability" and (each.mttr or each.mission_time) and differs(each)
    ]


def with_p_from_times(system: rc.System) -> rc.System:
    return with_each(system, system.components, retimed)
