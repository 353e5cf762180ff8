"""New, Generate, Export and Drafts."""

from functools import partial

import streamlit as st

import reliacore as rc
from dashboard.session import edits
from dashboard.session.generators import GENERATORS
from dashboard.session.state import kept
from dashboard.ui import guard, text, work
from dashboard.ui.results import file_stem
from dashboard.widgets.keeper import drafts

_OF_NETWORKS = {"graphml": "GraphML", "csv": "Edge table"}
_QUICK_SIZE = 60
_QUICK_NETWORK = 20  # Its fault tree may need every minimal cut.


def new_and_generate() -> None:
    st.button("New", icon=":material/add:", on_click=guard.changing(edits.empty_system, refit=True))
    with st.popover("Generate", icon=":material/grid_on:"):
        family = st.selectbox("Family", list(GENERATORS), width=260)
        make, sizes = GENERATORS[family]
        keys = [f"{family} {size.label}" for size in sizes]
        for size, key in zip(sizes, keys, strict=True):
            st.number_input(size.label, size.least, size.most, size.usual, key=key)
        generate = guard.changing(
            lambda: make(*(st.session_state[key] for key in keys)), refit=True
        )
        st.button("Make it", type="primary", on_click=generate)


def export(system: rc.System) -> None:
    menu = st.popover("Export", icon=":material/download:", key="export", on_change="rerun")
    if not menu.open:
        return
    with menu, st.container(width=480):
        is_network = isinstance(system.structure, rc.Network)
        for suffix, title in (
            {"json": "System file"} | (_OF_NETWORKS if is_network else {})
        ).items():
            try:
                content = rc.dumps(system, suffix)
            except rc.InvalidSystemError as error:
                text.small(error.problem)
                continue
            st.download_button(title, content, f"{file_stem(system)}.{suffix}", on_click="ignore")
            lost = rc.losses(system, suffix)
            text.small(f"It cannot hold {', '.join(lost)}." if lost else "It holds everything.")
        if not system.unfinished:
            with guard.section(offer_way_out=False):
                _fault_tree(system)
            with guard.section(offer_way_out=False):
                _workbook(system)
        text.small("For slides: the diagram has an SVG button, and each chart saves as PNG or SVG.")


def _fault_tree(system: rc.System) -> None:
    is_slow = isinstance(system.structure, rc.Network) and len(system.components) > _QUICK_NETWORK
    if not is_slow or st.toggle("Make an Open-PSA fault tree"):
        content = work.compute(
            "the Open-PSA file", lambda: kept("Open-PSA", system, lambda: rc.dumps(system, "xml"))
        )
        name = f"{file_stem(system)}.xml"
        st.download_button("Open-PSA fault tree", content, name, on_click="ignore")
    lost = rc.losses(system, "xml")
    text.small("For SCRAM and other programs." + f" It cannot hold {', '.join(lost)}." * bool(lost))


def _workbook(system: rc.System) -> None:
    """It takes all results, so that of a large system is made only on request."""
    if len(system.components) <= _QUICK_SIZE or st.toggle("Make a workbook of results"):
        content = work.compute(
            "the workbook", lambda: kept("workbook", system, lambda: rc.dumps(system, "xlsx"))
        )
        st.download_button("Workbook", content, f"{file_stem(system)}.xlsx", on_click="ignore")
    lost = rc.losses(system, "xlsx")
    text.small(
        "h, the components, their importance, and the smallest cuts and paths."
        + f" It cannot hold {', '.join(lost)}." * bool(lost)
    )


def recent_drafts() -> None:
    state = drafts()

    def toggle() -> None:
        state.wants_recent, state.recent = st.session_state["drafts menu"], None

    with st.popover("Drafts", icon=":material/history:", key="drafts menu", on_change=toggle):
        text.small(
            "Your recent work, kept in this browser only." if state.recent else "No drafts yet."
        )
        for number, draft in enumerate(state.recent or ()):
            with st.container(horizontal=True, vertical_alignment="center", width=420):
                reopen = guard.changing(partial(rc.loads, draft["text"]), refit=True)
                st.button("Reopen", key=f"draft {number}", on_click=reopen)
                text.plain(f"{draft['name'] or 'Unnamed system'}, {draft['when']}")
