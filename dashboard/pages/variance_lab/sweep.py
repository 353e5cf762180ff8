"""What each method needs as failures get rarer."""

import math

import pandas as pd
import streamlit as st

from dashboard.experiments.contest import Contest
from dashboard.experiments.sweep import FEWEST_SAMPLES, LEAST_SECONDS, QS, Sweep, Trial
from dashboard.figures import lab
from dashboard.figures.style import METHODS
from dashboard.pages import live
from dashboard.ui import controls
from dashboard.ui.numbers import duration, number, times
from dashboard.ui.results import csv_button, python_lines
from dashboard.widgets.board import Board
from dashboard.widgets.table import table_data


def show(contest: Contest) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        samples = controls.sample_count("sweep samples", [10**n for n in range(3, 8)], 10**5)
        run = live.run_buttons("sweep", (contest, samples), lambda: Sweep(contest, samples))
    invitation = "Press Start to give every component and cause the same q, from 0.1 down to 1e-6."
    ended = live.follow("sweep", run, _results, invitation)
    if ended and (trials := ended.trials):
        csv_button("Sweep", pd.DataFrame([_record(contest, trial) for trial in trials]))
        at_q = "system.with_probabilities(q=q)"
        lines = [
            f"    print({contest.call(method, samples, contest.seed, at_q)})"
            for method in contest.methods
        ]
        python_lines(contest.system, [f"for q in {QS}:", *lines])


def _results(sweep: Sweep) -> Board:
    if not (trials := sweep.trials):
        return Board()
    titles = {each: f"{METHODS[each].name}: samples and time" for each in sweep.contest.methods}
    rows: dict[float, dict[str, str]] = {}
    for trial in trials:
        row = rows.setdefault(trial.q, {"q": number(trial.q)} | dict.fromkeys(titles.values(), "…"))
        row[titles[trial.estimate.method]] = _needs(trial)
    note = (
        "What a relative error of 1% needs, from the exact variance. ≈ marks a figure from the "
        "run's own variance, and ⚠ one where that is not to be trusted. A run needs some "
        f"{FEWEST_SAMPLES} samples to show its own error, so no smaller number is given."
    )
    return Board(
        figures=[lab.sweep_errors(trials), lab.sweep_times(trials)],
        height=250,
        table=table_data("What 1% error needs", list(rows.values())),
        notes=[(note, None)],
    )


def _needs(trial: Trial) -> str:
    if math.isnan(trial.samples_needed):
        return "unknown: " + (
            "no spread seen" if trial.estimate.interval_is_sound else "⚠ unsound run"
        )
    mark = "" if trial.is_exact else "⚠ " if trial.is_doubtful else "≈ "
    needed, seconds = trial.samples_needed, trial.seconds_needed
    samples = times(needed) if needed < 1e9 else number(needed, 2)
    enough = " will do," * (needed == FEWEST_SAMPLES)
    return f"{mark}{samples}{enough} in {'under ' * (seconds == LEAST_SECONDS)}{duration(seconds)}"


def _record(contest: Contest, trial: Trial) -> dict[str, object]:
    record = contest.record(trial.estimate)
    return {"q": trial.q, **record, "exact_relative_error": trial.true_error} | {
        "samples_for_1_percent": trial.samples_needed,
        "seconds_for_1_percent": trial.seconds_needed,
    }
