"""Give components their lifetimes: one, a type, or all at once."""

import streamlit as st

import reliacore as rc
from dashboard.drawing.labels import labels_of
from dashboard.session.entries import parse_number
from dashboard.session.state import workspace
from dashboard.ui import guard, text
from dashboard.ui.numbers import number
from dashboard.widgets.table import table

_STARTING_VALUES = {
    "exponential": {"rate": 1.0},
    "weibull": {"shape": 2.0, "scale": 1.0},
    "gamma": {"shape": 2.0, "scale": 1.0},
    "lognormal": {"sigma": 0.5, "median": 1.0},
}
_ROWS = 200


def show(system: rc.System) -> None:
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
        _form(targets)
        rows = [
            {"Component": labels[each.name], "Lifetime": _described(each.lifetime)}
            for each in components[:_ROWS]
        ]
        table("laws", "Lifetimes", rows, words=["Lifetime"], height=240)
        if len(components) > _ROWS:
            text.small(f"The first {_ROWS} are shown.")


def _described(law: rc.Lifetime | None) -> str:
    if law is None:
        return "none"
    parameters = ", ".join(f"{name} {number(value)}" for name, value in law.parameters.items())
    return f"{law.distribution.capitalize()}, {parameters}"


def _form(targets: dict[str, list[rc.Component]]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        target = st.selectbox("Give a lifetime to", list(targets), key="law target")
        now, kinds = targets[target][0].lifetime, list(_STARTING_VALUES)
        which = f"{target} {now}"  # The fields start afresh from what the target has.
        index = kinds.index(now.distribution) if now else 0
        kind = st.selectbox("Distribution", kinds, index, str.capitalize, key=f"law {which}")
        values = now.parameters if now and now.distribution == kind else _STARTING_VALUES[kind]
        keys = {name: f"law {which} {kind} {name}" for name in values}
        for name, value in values.items():
            st.text_input(name.capitalize(), f"{value:.12g}", key=keys[name], width=130)

        def with_law() -> rc.System:
            given = {
                name: parse_number(st.session_state[key], name.capitalize())
                for name, key in keys.items()
            }
            law, system = rc.Lifetime(kind, **given), workspace().system
            changed = {each.name: each.replace(lifetime=law) for each in targets[target]}
            return system.replace(components={**system.components, **changed}.values())

        st.button("Apply", on_click=guard.changing(with_law))
