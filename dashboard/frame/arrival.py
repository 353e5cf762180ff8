"""What a visitor sees first: what a link holds, the file on the command line, or the bridge."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

import reliacore as rc
from dashboard.pages.build import importing
from dashboard.server import site
from dashboard.session import links, view
from dashboard.session.state import start_workspace, workspace
from dashboard.teaching.lessons import player
from dashboard.ui import guard
from dashboard.widgets.keeper import drafts


def welcome(page: str) -> None:
    """Each step is marked as done last, so that a script that is cut off repeats it."""
    if "has arrived" not in st.session_state:
        start_workspace(rc.load_sample("bridge"))
        if file := site.options.opening_file:
            with guard.callback():
                importing.begin(file)
                workspace().past.clear()
                drafts().has_opening_file = True
        st.session_state["has arrived"] = True
    given = dict(st.query_params)
    if given.keys() & {links.PARAMETER, *links.LESSON_PARAMETERS, *view.SETTINGS[page]}:
        with guard.callback():
            _open_link(given, page)
        # Taken off the address, so that a refresh brings back the visitor's changes, not the link.
        st.query_params.clear()


def _open_link(given: dict[str, str], page: str) -> None:
    """Each part that is sound is used, whatever is wrong with the others."""
    problems: list[str] = []
    if "lesson" in given or "l" in given:
        with _noting(problems):
            player.open_link(given, page)
            drafts().came_by_link = True
    if packed := given.get(links.PARAMETER):
        start_workspace(links.system_in(packed))
        drafts().came_by_link = True
    for name in view.SETTINGS[page].keys() & given.keys():
        with _noting(problems):
            view.put_on_show(page, {name: view.checked(page, name, given[name])})
    if problems:
        raise rc.InvalidSystemError(f"Part of the link is left out. {' '.join(problems)}")


@contextmanager
def _noting(problems: list[str]) -> Iterator[None]:
    try:
        yield
    except rc.InvalidSystemError as error:
        problems.append(error.problem)
