"""Start, Stop and Resume for a simulation, and a part of the page that follows it."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

import streamlit as st

from dashboard.server.jobs import LEASE_SECONDS, Job, watched_runs
from dashboard.server.scheduler import scheduler
from dashboard.ui import guard, text, work

_REFRESH_SECONDS = 0.17  # Five a second, with a little to spare.
_RUNS_AT_FULL_RATE = 2  # More share the same number of redraws, which leaves room for the others.


class Experiment(Protocol):
    progress: float
    status: str

    def steps(self) -> Iterator[float]: ...


Kind = TypeVar("Kind", bound=Experiment)


@dataclass
class Live(Generic[Kind]):
    experiment: Kind
    job: Job
    inputs: Hashable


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

    if st.button("Start", type="primary", key=f"start {name}") or start_now:
        if job:
            job.stop()
        experiment = make()
        live = runs[name] = Live(experiment, Job(experiment.steps()), inputs)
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
    name: str, live: Live[Kind] | None, show: Callable[[Kind], None], invitation: str
) -> None:
    """Show the experiment, again and again while it runs."""
    if live is None:
        is_outdated = name in st.session_state["runs"]
        changed = "The system or the settings have changed since the last run, so it is not shown. "
        text.note(changed * is_outdated + invitation)
        return
    was_running, interval = live.job.is_running, _interval()

    @st.fragment(run_every=interval if was_running else None)
    @scheduler.page()
    def refresh() -> None:
        live.job.renew()
        if was_running and not (live.job.is_running and 0.5 < _interval() / interval < 2):
            st.rerun()
        st.progress(live.experiment.progress, _status(live))
        with guard.section(offer_way_out=False):
            if live.job.error:
                text.note(live.job.error, "error")
            else:
                show(live.experiment)

    refresh()


def _interval() -> float:
    return min(_REFRESH_SECONDS * max(watched_runs() / _RUNS_AT_FULL_RATE, 1), LEASE_SECONDS / 2)


def _status(live: Live[Kind]) -> str:
    job = live.job
    if job.awaits_kernels and job.is_running:
        return work.COMPILING
    phase = (
        "Running" if job.is_running else "Finished" if job.is_done and not job.error else "Stopped"
    )
    return f"{phase}: {live.experiment.status}"
