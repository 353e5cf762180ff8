"""What every page shows: the sample picker, the system's name, h, Q and its download."""

from functools import cache

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import reliacore as rc
from dashboard import answers
from dashboard.frame import share
from dashboard.session.course import course
from dashboard.session.state import workspace
from dashboard.teaching.lessons import player
from dashboard.ui import guard, text
from dashboard.ui.numbers import counted
from dashboard.ui.results import file_stem
from dashboard.widgets.keeper import drafts
from dashboard.widgets.presenter import presenter
from dashboard.widgets.readout import readout


@cache
def _sample_titles() -> dict[str, str]:
    return {name: rc.load_sample(name).name for name in rc.SAMPLES}


def _chosen_sample() -> rc.System:
    name, st.session_state["sample"] = st.session_state["sample"], None
    return rc.load_sample(name) if name else workspace().system


def show_picker() -> None:
    system = workspace().system
    st.selectbox(
        "Open a sample",
        rc.SAMPLES,
        index=None,
        format_func=_sample_titles().__getitem__,
        placeholder="Open a sample",
        label_visibility="collapsed",
        key="sample",
        on_change=guard.changing(_chosen_sample, refit=True),
    )
    text.heading(system.name[:200] or "Unnamed system")


def show_actions(page: str, *, hides_outcome: bool) -> None:
    space = workspace()
    system = space.system
    with st.container(horizontal=True, gap="xsmall"):
        st.button("Undo", on_click=space.undo, disabled=not space.past, width="stretch")
        st.button("Redo", on_click=space.redo, disabled=not space.future, width="stretch")
    st.download_button(
        "Download",
        lambda: rc.dumps(space.system),
        f"{file_stem(system)}.json",
        "application/json",
        on_click="ignore",
        icon=":material/download:",
        width="stretch",
    )
    with st.container():
        share.menu(page)
    with st.container():
        if not drafts().is_kept:
            text.note(
                "This browser cannot keep the system. Download it before you leave.", "caution"
            )
        if course().is_offered and page != "lessons":
            player.offer()
    # A sample's description would give answers away.
    description = "" if course().place or hides_outcome else system.description[:1500]
    text.small(f"{counted(len(system.components), 'component')}. {description}")


def show_outcome(place: DeltaGenerator, bar: DeltaGenerator, *, is_hidden: bool) -> None:
    """Call it last, so that a page need not wait for it."""
    outcome, is_improving = None, False
    with place:
        numbers = st.container()
        with guard.section():
            if not (is_hidden or workspace().system.unfinished):
                outcome = answers.current().outcome
                is_improving = answers.follow()
        with numbers:
            readout("readout", outcome, is_improving)
    with bar:
        presenter(outcome)
