"""The table of components as failure rates with a mission, or as lifetimes with repair."""

from collections.abc import Sequence

import reliacore as rc
from dashboard.drawing.labels import labels_of
from dashboard.session import times
from dashboard.session.state import workspace
from dashboard.ui import numbers, text
from dashboard.widgets.table import table

FIELDS = {"mission": ("rate", "mission_time"), "repair": ("mttf", "mttr")}

_MOST_TYPES = 8
_EXPLANATIONS = {
    "rate": "Failures in a unit of time. It gives an exponential lifetime.",
    "mission_time": "How long it has to last, with no repair",
    "mttf": "Mean time to failure. The lifetime is exponential, unless Lifetimes gave it another.",
    "mttr": "Mean time to repair",
}
_HINTS = {
    "mission": "p is the chance to last the mission. Type units as in 2/year or 3 days.",
    "repair": "p is the share of time up. Type units as in 2 years or 8 h.",
}


def show(system: rc.System, listed: Sequence[rc.Component], way: str, height: int) -> None:
    labels, everything = labels_of(system), list(system.components.values())
    # By key: a row's title, and the components that it stands for.
    groups = {"all:": ("All", everything)} if len(everything) > 1 else {}
    for kind in [*dict.fromkeys(each.type for each in listed if each.type)][:_MOST_TYPES]:
        if len(members := _members(system, f"type:{kind}")) > 1:
            groups[f"type:{kind}"] = f"Type {kind}", members
    groups |= {f"one:{each.name}": (labels[each.name], [each]) for each in listed}
    fields = {_title(field, system.time_unit): field for field in FIELDS[way]}
    rows = [
        {"Name": name}
        | {title: _common(members, field) for title, field in fields.items()}
        | {"p": _common(members, "p")}
        for name, members in groups.values()
    ]

    def edit(key: str, column: str, entry: str) -> None:
        # The unit in the title may have changed since this was typed.
        field = next(f for f, title in times.FIELDS.items() if column.startswith(title))
        now, (kind, _, name) = workspace().system, key.partition(":")
        who = {"all": "All components", "type": f'Type "{name}"'}.get(kind, f'Component "{name}"')
        names = [each.name for each in _members(now, key)]
        if not names:
            raise rc.InvalidSystemError(f"{who} is no longer there.")
        place = f"{who}, {times.FIELDS[field]}"
        workspace().change(times.with_time(now, names, field, entry, place))

    table(
        "component times",
        "Components",
        rows,
        explanations={title: _EXPLANATIONS[field] for title, field in fields.items()},
        editable=list(fields),
        keys=list(groups),
        on_edit=edit,
        lights=[[each.name for each in members] for _, members in groups.values()],
        fitted=["p"],
        summaries=len(groups) - len(listed),
        height=height,
    )
    if system.time_unit:
        text.small(f"{_HINTS[way]} Another unit above converts all times.")
    else:
        text.small(f"Which unit are the times in? Choose it above. {_HINTS[way]}")


def _members(system: rc.System, key: str) -> list[rc.Component]:
    kind, _, name = key.partition(":")
    return [
        each
        for each in system.components.values()
        if kind == "all" or name == (each.type if kind == "type" else each.name)
    ]


def _title(field: str, unit: str | None) -> str:
    words = numbers.per(unit) if field == "rate" else numbers.units(unit)
    return f"{times.FIELDS[field]} ({words})"


def _common(members: Sequence[rc.Component], field: str) -> str:
    """Nothing where they differ."""
    first = _cell(members[0], field)
    unlike = {
        (each.lifetime, each.mttr, each.mission_time, each.p, each.q): each for each in members
    }
    return first if all(_cell(each, field) == first for each in unlike.values()) else ""


def _cell(component: rc.Component, field: str) -> str:
    law = component.lifetime
    if field == "p":
        return numbers.probability(component.p, component.q, 4).replace(" ", "")
    if field == "rate" and law and law.distribution != "exponential":
        return law.distribution.capitalize()
    of_law = {"rate": law.parameters.get("rate"), "mttf": law.mean} if law else {}
    value = of_law.get(field, getattr(component, field, None))
    return "" if value is None else numbers.number(value, 5)
