"""Add a common cause to a group in one step."""

import streamlit as st

import reliacore as rc
from dashboard.drawing.labels import labels_of
from dashboard.session.entries import parse_probability
from dashboard.session.state import workspace
from dashboard.ui import guard, text

_MENU, _GROUP, _BETA = "beta menu", "beta group", "beta"
_TYPE, _ONE = "type:", "one:"


def menu(system: rc.System) -> None:
    popover = st.popover("Beta factor", icon=":material/add:", key=_MENU, on_change="rerun")
    if not popover.open:
        return
    labels, components = labels_of(system), system.components.values()
    options = {_TYPE + each.type: f"All of type {each.type}" for each in components if each.type}
    options |= {_ONE + each.name: labels[each.name] for each in components}
    with popover, st.container(width=490):
        text.small(
            "A share β of each member's failures strikes the whole group at once. A new cause "
            "takes β of q, or of the failure rate, and each member keeps the rest. If the members "
            "differ, β is a share of the smallest. Only Undo gives them that share back."
            + " The cause is repaired as fast as the fastest member, so slower ones are down less."
            * (len({each.mttr for each in components if each.mttr}) > 1)
        )
        # Side by side, since the open list would cover a button above or below it.
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
            st.multiselect(
                "The group", list(options), format_func=options.__getitem__, key=_GROUP, width=270
            )
            st.text_input("β", "0.1", key=_BETA, persist_state="session", width=70)
            st.button("Add the cause", type="primary", on_click=_add)


def _add() -> None:
    state, space = st.session_state, workspace()
    with guard.callback():
        chosen = set(state[_GROUP])
        names = [
            name
            for name, each in space.system.components.items()
            if _ONE + name in chosen or (each.type and _TYPE + each.type in chosen)
        ]
        given = parse_probability(state[_BETA], "β")
        beta = given["p"] if "p" in given else 1 - given["q"]
        space.change(rc.with_beta_factor(space.system, names, beta))
        state[_MENU], state[_GROUP] = False, []
