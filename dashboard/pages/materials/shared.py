"""What both views need: a finished system, and a preview of a file."""

import base64

import streamlit as st

import reliacore as rc
from dashboard.session.state import workspace
from dashboard.ui import guard, text

_LARGEST_PREVIEW = 400_000  # Letters. It is sent anew whenever it changes.


def finished_system() -> rc.System | None:
    """None, with a note on the page, while the drawing is unfinished."""
    system = workspace().system
    if not system.unfinished:
        return system
    text.note(system.unfinished)
    guard.link("build", "Finish the drawing in Build")
    return None


def preview(page: str, title: str) -> None:
    if len(page) > _LARGEST_PREVIEW:
        text.note("This file is too large for a preview. Download it, and open it in a browser.")
        return
    # From a data address it has an origin of its own, and cannot reach the dashboard.
    address = "data:text/html;charset=utf-8;base64," + base64.b64encode(page.encode()).decode()
    st.html(
        "<style>.st-key-preview iframe { height: max(26rem, 100vh - 15.5rem) !important; "
        "border: 1px solid #8886; border-radius: 8px; } "
        ".st-key-preview > * { height: auto !important; flex: none; }</style>"
    )
    with st.container(key="preview"):
        st.iframe(address, height=460, alt=title)
