"""The table of components, and the system's name."""

from collections.abc import Callable

import streamlit as st

import reliacore as rc
from dashboard.drawing.labels import labels_of
from dashboard.session import edits
from dashboard.session.state import workspace
from dashboard.ui import guard, numbers, text
from dashboard.widgets.table import table

_TABLE_ROWS = 100


def show(system: rc.System) -> None:
    _components(system)
    _about(system)


def _components(system: rc.System) -> None:
    components, labels = list(system.components.values()), labels_of(system)
    if len(components) > _TABLE_ROWS:
        wanted = st.text_input("Find a component", icon=":material/search:", key="find").strip()
        if wanted := text.folded(wanted):
            components = [
                each
                for each in components
                if wanted in text.folded(f"{labels[each.name]}\n{each.name}\n{each.type or ''}")
            ]
        text.small(f"Showing {min(len(components), _TABLE_ROWS)} of {len(components):,}.")
    listed = components[:_TABLE_ROWS]
    rows = [
        {"Name": labels[c.name], "p": numbers.entry_text(c), "q": numbers.number(c.q)}
        | {"Type": c.type or ""}
        for c in listed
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
            keys=[each.name for each in listed],
            on_edit=edit,
            lights=[[each.name] for each in listed],
            height=400,
        )


def _about(system: rc.System) -> None:
    with st.expander("Name and description"):
        _about_field(st.text_input, "Name of the system", "name", system.name)
        _about_field(st.text_area, "Description", "description", system.description)


def _about_field(widget: Callable[..., object], label: str, field: str, value: str) -> None:
    # New words get a new widget. Were they written into the old one, a browser that had not yet
    # seen them would send the old words back, as though they had been typed.
    key = f"{field} {hash(value)}"

    def described() -> rc.System:
        return workspace().system.replace(**{field: st.session_state[key]})

    widget(label, value, key=key, on_change=guard.changing(described))
