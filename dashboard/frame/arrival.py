"""What a visitor sees first: a link's system, the file on the command line, or the bridge."""

import os
from pathlib import Path

import streamlit as st

import reliacore as rc
from dashboard.launch import FILE_VARIABLE
from dashboard.pages.build import importing
from dashboard.session import links
from dashboard.session.state import start_workspace, workspace
from dashboard.ui import guard
from dashboard.widgets.keeper import drafts


def welcome() -> None:
    if "workspace" not in st.session_state:
        start_workspace(rc.load_sample("bridge"))
        if file := os.environ.get(FILE_VARIABLE):
            with guard.callback():
                importing.begin(Path(file).name, Path(file).read_bytes())
                workspace().past.clear()
                drafts().has_opening_file = True
    # Taken off the address, so that a refresh brings back the visitor's changes, not the link.
    if packed := st.query_params.pop(links.PARAMETER, None):
        with guard.callback():
            start_workspace(links.system_in(packed))
            drafts().came_by_link = True
