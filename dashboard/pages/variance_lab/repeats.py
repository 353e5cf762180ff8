"""Histograms of repeated estimates."""

import pandas as pd
import streamlit as st

from dashboard import answers
from dashboard.experiments.contest import Contest
from dashboard.experiments.repeats import Repeats
from dashboard.figures.lab import histograms
from dashboard.ui import controls, live
from dashboard.ui.results import csv_button, python_lines
from dashboard.widgets.chart import chart

_REPEATS = 300


def show(contest: Contest) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        samples = controls.sample_count("repeat samples", [100, 1000, 10_000, 100_000], 1000)
        run = live.run_buttons(
            "repeats", (contest, samples), lambda: Repeats(contest, samples, _REPEATS)
        )
    outcome = answers.outcome_unless_cancelled("the exact Q")
    exact_q = outcome.q if outcome and outcome.kind == "exact" else None

    def results(repeats: Repeats) -> None:
        if rounds := repeats.rounds:
            figure = histograms(pd.DataFrame(rounds), exact_q, id(repeats))
            chart("histograms", figure, 470)

    invitation = (
        f"Press Start to run each method {_REPEATS} times. Less variance is a narrower pile."
    )
    live.follow("repeats", run, results, invitation)
    if run and not run.job.is_running and (rounds := run.experiment.rounds):
        seeds = range(contest.seed, contest.seed + len(rounds))
        settings = {"system": contest.system.name, "samples": samples, "cut_rule": contest.cut_rule}
        csv_button("Estimates", pd.DataFrame(rounds).assign(seed=seeds, **settings))
        lines = [
            f"{method} = [{contest.call(method, samples, 'seed')} for seed in {seeds}]"
            for method in contest.methods
        ]
        python_lines(contest.system, lines)
