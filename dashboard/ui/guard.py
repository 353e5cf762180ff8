"""Turns errors into messages, so that no traceback reaches a page."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st

import reliacore as rc
from dashboard.session.state import workspace
from dashboard.ui import text

_UNEXPECTED = (
    "Something went wrong inside Reliacore. Your system is unchanged; the details are in the "
    "terminal that runs the dashboard."
)
_log = logging.getLogger(__name__)


class Cancelled(Exception):
    """The visitor stopped a long computation; the page already says so."""


@contextmanager
def section(*, offer_way_out: bool = True) -> Iterator[None]:
    """A part of a page. If it fails, it says why, and the rest of the page goes on."""
    try:
        yield
    except Cancelled:
        pass
    except rc.TooLargeError as error:
        text.note(f"Too large. {error.problem}", "caution")
        if offer_way_out:
            way_out()
    except rc.ReliacoreError as error:
        text.note(error.problem, "error")
    except Exception:
        _log.exception("A page failed")
        text.note(_UNEXPECTED, "error")


def way_out() -> None:
    link("what_if", "What if gives h and the importances at any size")


def link(page: str, label: str) -> None:
    st.page_link(st.session_state["pages"][page], label=label, icon=":material/arrow_forward:")


@contextmanager
def callback() -> Iterator[None]:
    """A change that the visitor asks for. If it is refused, the system stays as it was."""
    try:
        yield
    except rc.ReliacoreError as error:
        workspace().complaint = error.problem
    except Exception:
        _log.exception("A change failed")
        workspace().complaint = _UNEXPECTED


def changing(make: Callable[[], rc.System], *, refit: bool = False) -> Callable[[], None]:
    """A widget's callback that puts the system from ``make`` on show."""

    def change() -> None:
        with callback():
            workspace().change(make(), refit=refit)

    return change
