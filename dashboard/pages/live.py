"""Start, Stop and Resume for a simulation, and a part of the page that follows it."""

import copy
from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any, Generic, Protocol, TypeVar

import streamlit as st

from dashboard.server.jobs import LEASE_SECONDS, Job, watched_runs
from dashboard.session.state import kept
from dashboard.session.view import held
from dashboard.ui import guard, text, work
from dashboard.ui.parts import fragment
from dashboard.widgets.board import Board, board

_REFRESH_SECONDS = 0.17  # Five a second, with a little to spare.
_SHARED_RUNS = 8
_RUNS_AT_FULL_RATE = 2  # More share the same number of redraws, which leaves room for the others.


class Experiment(Protocol):
    """It replaces its values and never changes one, so a shallow copy keeps a moment of it."""

    progress: float
    status: str

    def steps(self) -> Iterator[float]: ...


Kind = TypeVar("Kind", bound=Experiment)


class Live(Generic[Kind]):
    """``moment`` is the experiment as it was between two steps, when all its parts agreed."""

    def __init__(self, experiment: Kind, inputs: Hashable, *, is_opening: bool = False) -> None:
        self.moment, self.inputs, self.is_opening = copy.copy(experiment), inputs, is_opening
        self.job = Job(self._steps(experiment))

    def _steps(self, experiment: Kind) -> Iterator[float]:
        for rest in experiment.steps():
            self.moment = copy.copy(experiment)
            yield 0 if self.is_opening else rest
        self.moment = copy.copy(experiment)


def opening(name: str, inputs: Hashable, make: Callable[[], Kind]) -> Live[Kind]:
    """A short run that needs no click. Visitors who ask for the same one share it."""
    place = kept(f"opening {name}", inputs, lambda: _shared_place(name, inputs))
    if not place or place[0].job.was_abandoned:
        place[:] = [Live(make(), inputs, is_opening=True)]
    return place[0]


@lru_cache(_SHARED_RUNS)
def _shared_place(name: str, inputs: Hashable) -> list[Live[Any]]:
    return []


def run_buttons(
    name: str, inputs: Hashable, make: Callable[[], Kind], start_now: bool = False
) -> Live[Kind] | None:
    """The run for these inputs, if there is one. A run for other inputs is stopped and hidden."""
    runs: dict[str, Live[Kind]] = st.session_state.setdefault("runs", {})
    live = runs.get(name)
    if live and live.inputs != inputs:
        live.job.stop()
        live = None
    job = live.job if live else None

    start_now |= held().pop("start", False)
    if st.button("Start", type="primary", key=f"start {name}") or start_now:
        if job:
            job.stop()
        live = runs[name] = Live(make(), inputs)
        job = live.job
    if job and job.is_stopped and not job.is_done:
        st.button("Resume", key=f"resume {name}", on_click=job.resume)
    else:
        is_running = bool(job and job.is_running)
        st.button(
            "Stop", key=f"stop {name}", on_click=job.stop if job else None, disabled=not is_running
        )
    return live


def follow(
    name: str, live: Live[Kind] | None, show: Callable[[Kind], Board], invitation: str = ""
) -> Kind | None:
    """Show the experiment, again and again while it runs. Once it rests, returns what is shown."""
    if live is None:
        is_outdated = name in st.session_state["runs"]
        changed = "The system or the settings have changed since the last run, so it is not shown. "
        text.note(changed * is_outdated + invitation)
        return None
    was_running, interval, at_rest = live.job.is_running, _interval(), live.moment

    @fragment(run_every=interval if was_running else None)
    def refresh() -> None:
        job = live.job
        job.renew()
        if was_running and not (job.is_running and 0.5 < _interval() / interval < 2):
            st.rerun()
        moment = live.moment if was_running else at_rest
        with guard.section(offer_way_out=False):
            shown = Board(notes=[(job.error, "error")]) if job.error else show(moment)
            status = _status(live, was_running, moment.status)
            board(name, _with_own_zoom(shown, live), status, moment.progress, was_running)

    refresh()
    return None if was_running or live.job.error else at_rest


def _with_own_zoom(shown: Board, live: Live[Kind]) -> Board:
    """The viewer's zoom lasts for one run."""
    zoom = {"uirevision": id(live)}
    return replace(shown, figures=[f | {"layout": f["layout"] | zoom} for f in shown.figures])


def _interval() -> float:
    return min(_REFRESH_SECONDS * max(watched_runs() / _RUNS_AT_FULL_RATE, 1), LEASE_SECONDS / 2)


def _status(live: Live[Kind], is_running: bool, status: str) -> str:
    job = live.job
    if is_running:
        return work.COMPILING if job.awaits_kernels else f"Running: {status}"
    if job.error or not job.is_done:
        return f"Stopped: {status}"
    return f"{'A first look' if live.is_opening else 'Finished'}: {status}"
