"""Runs exact computations in the visitor's own script, with progress and a way to cancel.

Quick ones just run. A long one needs a seat from the scheduler. It redraws its progress bar often,
and that is where Streamlit ends a script whose visitor has gone.
"""

import time
from collections.abc import Callable
from typing import TypeVar

import streamlit as st
from streamlit.runtime.scriptrunner_utils.script_run_context import ThreadState

import reliacore as rc
from dashboard.server.scheduler import scheduler
from dashboard.session.state import workspace
from dashboard.ui import text
from dashboard.ui.guard import Cancelled

Value = TypeVar("Value")

COMPILING = (
    "Waiting for the compiler. At the first launch it takes a minute or two to build the code "
    "for simulations and large systems."
)
_QUICK_SECONDS = 0.3
_REDRAW_SECONDS = 0.15


class _MustWait(Exception):
    pass


def compute(what: str, function: Callable[[], Value], same_work_as: str = "") -> Value:
    """``what`` completes "Computing …", and is unique on its page. Cancelling it also cancels
    whatever has the same ``same_work_as``."""
    cancelled = st.session_state.setdefault("cancelled", set())
    system = workspace().system
    key = (same_work_as or what, None if system.unfinished else system.structure_key)
    slot = st.empty()
    if key in cancelled:
        with slot.container():
            text.note(f"Computing {what} was cancelled.")
            st.button("Compute it", key=f"resume {what}", on_click=cancelled.discard, args=(key,))
        raise Cancelled
    watch = _Watch(what, slot, lambda: cancelled.add(key))
    try:
        while True:
            try:
                with rc.budget(on_progress=watch.on_progress, on_compile=watch.on_compile):
                    return function()
            except _MustWait:
                # Waiting inside the computation would hold its memory and its cache lock.
                pass
            watch.wait_for_seat()
    finally:
        scheduler.leave("long computation")
        if watch.is_shown:
            slot.empty()


class _Watch:
    def __init__(
        self, what: str, slot: st.delta_generator.DeltaGenerator, cancel: Callable[[], None]
    ) -> None:
        self._what, self._slot, self._cancel = what, slot, cancel
        self._bar: st.delta_generator.DeltaGenerator | None = None
        self._next_redraw = time.monotonic() + _QUICK_SECONDS

    @property
    def is_shown(self) -> bool:
        return self._bar is not None

    def on_progress(self, share: float) -> None:
        if time.monotonic() < self._next_redraw:
            return
        if not scheduler.wait("long computation", timeout=0):
            raise _MustWait
        self._redraw(share, f"Computing {self._what}…")
        self._next_redraw = time.monotonic() + _REDRAW_SECONDS

    def on_compile(self) -> None:
        scheduler.leave("long computation")
        self._redraw(0.0, COMPILING)

    def wait_for_seat(self) -> None:
        while not scheduler.wait("long computation", _REDRAW_SECONDS):
            self._redraw(0.0, "Waiting for other visitors' computations…")

    def _redraw(self, share: float, words: str) -> None:
        if self._bar is None:
            with self._slot.container(horizontal=True, vertical_alignment="bottom"):
                self._bar = st.empty()
                # A click within a fragment would wait politely for this very computation to end.
                with ThreadState.scoped(fragment_id=None):
                    st.button("Cancel", key=f"cancel {self._what}", on_click=self._cancel)
        self._bar.progress(min(max(share, 0.0), 1.0), words)
