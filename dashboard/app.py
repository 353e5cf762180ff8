"""The script that Streamlit runs for each visitor: the frame around the pages."""

import os
from pathlib import Path

import streamlit as st

import reliacore as rc
from dashboard import guard, sidebar, text
from dashboard.launch import FILE_VARIABLE
from dashboard.pages import (
    bounds_and_dependence,
    build,
    derivation,
    lifetimes,
    paths_and_cuts,
    sensitivity_curve,
    variance_lab,
    what_if,
)
from dashboard.state import start_workspace, workspace

_PAGES = {
    "build": build,
    "paths_and_cuts": paths_and_cuts,
    "what_if": what_if,
    "derivation": derivation,
    "bounds_and_dependence": bounds_and_dependence,
    "lifetimes": lifetimes,
    "variance_lab": variance_lab,
    "sensitivity_curve": sensitivity_curve,
}


def main() -> None:
    st.set_page_config("Reliacore", Path(__file__).with_name("icon.svg"), "wide", 250)
    st.html(Path(__file__).with_name("page.css"))
    if "workspace" not in st.session_state:
        start_workspace(rc.load_sample("bridge"))
        if file := os.environ.get(FILE_VARIABLE):
            with guard.callback():
                start_workspace(rc.load(file))
    pages = st.session_state["pages"] = {
        name: st.Page(module.show, title=module.TITLE, url_path=name, default=module is build)
        for name, module in _PAGES.items()
    }
    page = st.navigation(list(pages.values()), position="top")
    module = _PAGES[page.url_path or "build"]

    with st.sidebar, guard.section():
        show_outcome = sidebar.show()
    with st.container():
        text.intro(module.TITLE, module.QUESTION)
        if workspace().complaint:
            text.note(f"{workspace().complaint} The system is unchanged.", "error")
    with guard.section():
        if module is not build and (hint := workspace().system.unfinished):
            text.note(hint)
            guard.link("build", "Finish the drawing in Build")
        else:
            page.run()
    show_outcome()


main()
