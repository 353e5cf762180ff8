"""What Build and Lifetimes both show of a system's times."""

from collections.abc import Mapping

import streamlit as st

import reliacore as rc
from dashboard.session import times
from dashboard.session.course import course
from dashboard.session.entries import SECONDS_IN
from dashboard.session.state import kept, workspace
from dashboard.ui import guard, numbers, text

_NOT_STATED = ""


def unit_choice(system: rc.System) -> None:
    # A new unit gets a new widget, so that Undo cannot be overruled by the browser's old value.
    key, units = f"time unit {system.time_unit}", [_NOT_STATED, *SECONDS_IN]

    def chosen() -> rc.System:
        return times.with_unit(workspace().system, st.session_state[key] or None)

    st.session_state[key] = system.time_unit or _NOT_STATED
    st.selectbox(
        "Unit of time",
        units,
        format_func=lambda unit: f"In {numbers.units(unit)}",
        key=key,
        on_change=guard.changing(chosen),
        label_visibility="collapsed",
        width=140,
    )


def mismatch_note(system: rc.System, labels: Mapping[str, str], consequence: str = "") -> bool:
    """Says which components have a p that their times do not give, and returns whether any has."""
    names = kept("out of step", system, lambda: times.out_of_step(system))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if names:
            who = text.names((labels[name] for name in names), 3, 60)
            text.note(f"The p does not match the times for {who}. {consequence}", "caution")
            follow = guard.changing(lambda: times.with_p_from_times(workspace().system))
            st.button("Take p from the times", on_click=follow)
    return bool(names)


def open_on(key: str, fitting: str, *, lessons_set_it: bool = False) -> None:
    """Sets a control to what fits a system that has just been opened. What a link or a lesson has
    set stays. Call it before the control is made."""
    state, view = st.session_state, workspace().view
    if lessons_set_it and course().place:
        state.setdefault(key, fitting)
        return
    last_view, last_value = state.get(f"{key} opened", (view, None))
    if key not in state or (last_view != view and state[key] == last_value):
        state[key] = fitting
    state[f"{key} opened"] = view, state[key]
