"""What is my system?"""

import streamlit as st

import reliacore as rc
from dashboard import edits, guard, numbers, text
from dashboard.state import workspace
from dashboard.widgets.diagram import diagram
from dashboard.widgets.editor import editor
from dashboard.widgets.table import table

TITLE = "Build"
QUESTION = (
    "The system works while its terminals, the filled nodes, are connected. Each component works "
    "with probability p and fails with q."
)
_HEIGHT = "clamp(320px, 100vh - 300px, 760px)"
_TABLE_ROWS = 100


def show() -> None:
    system = workspace().system
    with st.container(horizontal=True, gap="xsmall"):
        st.button(
            "New", icon=":material/add:", on_click=guard.changing(edits.empty_system, refit=True)
        )
        with st.popover("Open a file", icon=":material/upload:"):
            st.file_uploader(
                "A system file", key="upload", on_change=guard.changing(_uploaded, refit=True)
            )
    picture, details = st.columns([13, 7])
    with picture, guard.section():
        if isinstance(system.structure, rc.Network):
            editor(system, _HEIGHT)
        else:
            diagram("build diagram", system, height=_HEIGHT)
    with details:
        with st.container():
            if system.unfinished:
                text.note(system.unfinished)
        _components(system)
        _about(system)


def _uploaded() -> rc.System:
    file = st.session_state["upload"]
    return rc.loads(file.getvalue()) if file else workspace().system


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
