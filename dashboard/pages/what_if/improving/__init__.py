"""What if's other views: the best spares for a budget, and the best new links."""

import streamlit as st

import reliacore as rc
from dashboard.pages.what_if.improving import links, spares
from dashboard.session.state import workspace
from dashboard.ui import controls, guard, text

TAB = "what if tab"
SLIDERS, SPARES, LINKS = "Sliders", "Spares", "New links"


def is_on_show() -> bool:
    return st.session_state.get(TAB, SLIDERS) != SLIDERS


def turn_to(tab: str) -> None:
    st.session_state[TAB] = tab


def show() -> None:
    system = workspace().system
    tabs = [SLIDERS, SPARES, LINKS][: 3 if isinstance(system.structure, rc.Network) else 2]
    # Written anew each time, or the browser would go by the tab that it last showed.
    turn_to(st.session_state[TAB] if st.session_state[TAB] in tabs else SPARES)
    st.empty()  # In the place of the sliders, which would linger in the row during a long search.
    row = st.container(horizontal=True, vertical_alignment="center")
    with row:
        tab = controls.view(TAB, dict(zip(tabs, tabs, strict=True)))
    with st.container(), guard.section(offer_way_out=False):
        if tab == LINKS:
            links.show(system, row)
        else:
            spares.show(system, row, after_adding=lambda: turn_to(SLIDERS))
    text.theory(links.THEORY if tab == LINKS else spares.THEORY)
