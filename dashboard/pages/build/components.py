"""The table of components, and the system's name."""

import streamlit as st

import reliacore as rc
from dashboard import edits, guard, numbers, text
from dashboard.state import workspace
from dashboard.widgets.table import table

_TABLE_ROWS = 100


def show(system: rc.System) -> None:
    _components(system)
    _about(system)


def _components(system: rc.System) -> None:
    components = list(system.components.values())
    if len(components) > _TABLE_ROWS:
        wanted = st.text_input("Find a component", type="search", key="find").strip().casefold()
        components = [c for c in components if wanted in f"{c.name} {c.type or ''}".casefold()]
        text.small(f"Showing {min(len(components), _TABLE_ROWS)} of {len(components):,}.")
    rows = [
        {"Name": c.name, "p": numbers.entry_text(c), "q": numbers.number(c.q), "Type": c.type or ""}
        for c in components[:_TABLE_ROWS]
    ]

    def edit(name: str, column: str, entry: str) -> None:
        workspace().change(edits.with_cell(workspace().system, name, column, entry))

    if rows:
        explanations = {
            "p": "Reliability: the probability that it works",
            "q": "Failure probability, 1 − p",
            "Type": "Any word. Components of one type share a slider in What if.",
        }
        table(
            "components",
            "Components",
            rows,
            words=["Type"],
            explanations=explanations,
            editable=list(rows[0]),
            on_edit=edit,
            height=400,
        )


def _about(system: rc.System) -> None:
    state = st.session_state

    def described() -> rc.System:
        return workspace().system.replace(name=state["name"], description=state["description"])

    state["name"], state["description"] = system.name, system.description
    with st.expander("Name and description"):
        st.text_input("Name of the system", key="name", on_change=guard.changing(described))
        st.text_area("Description", key="description", on_change=guard.changing(described))
