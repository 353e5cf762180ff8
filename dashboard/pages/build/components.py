"""The table of components, and the system's name."""

from collections.abc import Callable, Sequence

import streamlit as st

import reliacore as rc
from dashboard.drawing.labels import labels_of
from dashboard.pages.build import component_times
from dashboard.session import edits
from dashboard.session.state import workspace
from dashboard.ui import controls, guard, numbers, text, times
from dashboard.widgets.table import table

_TABLE_ROWS = 100
_WAY = "component columns"
_WAYS = {"probability": "Probabilities", "mission": "Rate and mission", "repair": "MTTF and repair"}


def show(system: rc.System) -> None:
    _components(system)
    _about(system)


def _components(system: rc.System) -> None:
    components, labels = list(system.components.values()), labels_of(system)
    if not components:
        return
    times.open_on(_WAY, _way_of(components))
    with st.container(horizontal=True, gap="xsmall"):
        way = controls.choice(
            "Components are given by", list(_WAYS), _WAYS.__getitem__, _WAY, width=170
        )
        if way != "probability":
            times.unit_choice(system)
    times.mismatch_note(system, labels)
    if len(components) > _TABLE_ROWS:
        wanted = st.text_input("Find a component", icon=":material/search:", key="find").strip()
        if wanted := text.folded(wanted):
            components = [
                each
                for each in components
                if wanted
                in text.folded(
                    "\n".join([labels[each.name], each.name, each.type or "", each.label])
                )
            ]
        text.small(f"Showing {min(len(components), _TABLE_ROWS)} of {len(components):,}.")
    if listed := components[:_TABLE_ROWS]:
        if way == "probability":
            _probabilities(system, listed)
        else:
            component_times.show(system, listed, way, 340)


def _way_of(components: Sequence[rc.Component]) -> str:
    """How most of them are given."""
    return max(_WAYS, key=lambda way: sum(each.basis == way for each in components))


def _probabilities(system: rc.System, listed: Sequence[rc.Component]) -> None:
    labels = labels_of(system)
    has_labels = any(each.label for each in system.components.values())
    rows = [
        {"Name": labels[c.name]}
        | dict(zip("pq", numbers.short_entries(c), strict=True))
        | {"Type": c.type or ""}
        | ({"Label": c.label} if has_labels else {})
        for c in listed
    ]

    def edit(name: str, column: str, entry: str) -> None:
        workspace().change(edits.with_cell(workspace().system, name, column, entry))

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
        below="Label",
        fitted=["p", "q"],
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
