"""Give components their lifetimes and times to repair: one, a type, or all at once."""

import streamlit as st

import reliacore as rc
from dashboard.drawing.labels import labels_of
from dashboard.session import times
from dashboard.session.entries import parse_number
from dashboard.session.state import workspace
from dashboard.ui import guard, text
from dashboard.ui.numbers import NO_VALUE, number, per, time, units
from dashboard.widgets.table import table

_STARTING_VALUES = {
    "exponential": {"rate": 1.0},
    "weibull": {"shape": 2.0, "scale": 1.0},
    "gamma": {"shape": 2.0, "scale": 1.0},
    "lognormal": {"sigma": 0.5, "median": 1.0},
}
_WITH_UNIT = ("rate", "scale", "median", "mttr")
_ROWS = 200


def show(system: rc.System, *, with_repair: bool) -> None:
    components = list(system.components.values())
    if not components:
        return
    targets = {"All components": components}
    for each in components:
        if each.type:
            targets.setdefault(f"Type {each.type}", []).append(each)
    labels = labels_of(system)
    targets |= {f"Component {labels[each.name]}": [each] for each in components}
    with st.container(border=True):
        unit = system.time_unit
        _form(targets, unit, with_repair)
        rows = [
            {"Component": labels[each.name], "Lifetime": _described(each.lifetime, unit)}
            | (_means(each, unit) if with_repair else {})
            for each in components[:_ROWS]
        ]
        table("laws", "Lifetimes", rows, words=["Lifetime"], height=240)
        if len(components) > _ROWS:
            text.small(f"The first {_ROWS} are shown.")


def _described(law: rc.Lifetime | None, unit: str | None) -> str:
    if law is None:
        return "none"
    parts = [law.distribution.capitalize()]
    for name, value in law.parameters.items():
        if name == "rate":
            parts.append(f"rate {number(value)} {per(unit)}")
        else:
            parts.append(f"{name} {time(value, unit) if name in _WITH_UNIT else number(value)}")
    return ", ".join(parts)


def _means(component: rc.Component, unit: str | None) -> dict[str, str]:
    law, mttr = component.lifetime, component.mttr
    return {
        "Mean time to failure": time(law.mean, unit) if law else NO_VALUE,
        "Mean time to repair": time(mttr, unit) if mttr else NO_VALUE,
    }


def _form(targets: dict[str, list[rc.Component]], unit: str | None, with_repair: bool) -> None:
    """Where the target's components differ, the fields start empty, and each may keep its own."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        target = st.selectbox("Give a lifetime to", list(targets), key="law target")
        members, kinds = targets[target], list(_STARTING_VALUES)
        now, mttr = members[0].lifetime, members[0].mttr
        differ = any(each.lifetime != now for each in members)
        which = f"{target} {now} {differ}"  # The fields start afresh from what the target has.
        index = kinds.index(now.distribution) if now else 0
        kind = st.selectbox("Distribution", kinds, index, str.capitalize, key=f"law {which}")
        values: dict[str, float | None] = dict(_STARTING_VALUES[kind])
        if now and now.distribution == kind:
            values = {name: None if differ else value for name, value in now.parameters.items()}
        if with_repair:
            values["mttr"] = mttr if all(each.mttr == mttr for each in members) else None
        keys = {name: f"law {which} {kind} {name} {value}" for name, value in values.items()}
        for name, value in values.items():
            st.text_input(
                _title(name),
                "" if value is None else f"{value:.12g}",
                key=keys[name],
                help=_hint(name, unit) if name in _WITH_UNIT else None,
                placeholder="each its own" if differ or (name == "mttr" and mttr) else None,
                width=180 if name == "mttr" else 130,
            )

        def applied() -> rc.System:
            entries = {name: st.session_state[key].strip() for name, key in keys.items()}
            return _with_entries(workspace().system, [c.name for c in members], kind, entries)

        st.button("Apply", on_click=guard.changing(applied))


def _with_entries(
    system: rc.System, names: list[str], kind: str, entries: dict[str, str]
) -> rc.System:
    repair, given = entries.pop("mttr", ""), {}
    if any(entries.values()):
        for name, entry in entries.items():
            if name in _WITH_UNIT:
                is_rate = name == "rate"
                system, value = times.in_its_unit(system, entry, _title(name), is_rate=is_rate)
            else:
                value = parse_number(entry, _title(name))
            given[name] = value
    if repair:  # It may state the unit, which only a system without lifetimes would take.
        system, _ = times.in_its_unit(system, repair, _title("mttr"))
    if given:
        law = rc.Lifetime(kind, **given)
        system = times.with_each(system, names, lambda each: times.retimed(each, lifetime=law))
    return times.with_time(system, names, "mttr", repair, _title("mttr")) if repair else system


def _title(name: str) -> str:
    return "Mean time to repair" if name == "mttr" else name.capitalize()


def _hint(name: str, unit: str | None) -> str:
    if name == "rate":
        return f"Failures {per(unit)}, or with a unit, as in 2/year"
    return f"In {units(unit)}, or with a unit, as in 3 days"
