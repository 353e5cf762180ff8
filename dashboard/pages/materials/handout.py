"""The handout of the system on show."""

import streamlit as st

from dashboard.pages.materials.shared import finished_system, preview
from dashboard.session.state import kept
from dashboard.teaching.handout import handout
from dashboard.ui import text, work
from dashboard.ui.results import file_stem
from dashboard.widgets.diagram import shown_form


def show() -> None:
    if (system := finished_system()) is None:
        return
    shown = (system, shown_form(system))
    page = work.compute("the handout", lambda: kept("handout", shown, lambda: handout(*shown)))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.download_button(
            "Download the handout",
            page.encode,
            f"{file_stem(system)}_handout.html",
            "text/html",
            on_click="ignore",
            type="primary",
            icon=":material/download:",
        )
        text.small(
            f"One HTML file of {len(page.encode()) // 1000:,} kB for a course page. It needs no "
            "Python and no network."
        )
    preview(page, "Preview of the handout")
