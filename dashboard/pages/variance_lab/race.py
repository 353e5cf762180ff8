"""The estimators side by side."""

from dataclasses import replace

import streamlit as st

import reliacore as rc
from dashboard import live, text, work
from dashboard.experiments.race import Contest, Race
from dashboard.figures import race as figures
from dashboard.figures.style import METHODS
from dashboard.numbers import NO_VALUE, number, percent, probability
from dashboard.widgets.chart import chart
from dashboard.widgets.table import table

_EXPLANATIONS = {
    "Relative error": "The standard error as a share of the estimate",
    "Variance ratio": "Crude's variance over this method's, for the same number of samples",
    "Efficiency": "How many times sooner than crude it reaches a given error",
}


def show(contest: Contest) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        samples = st.selectbox(
            "Samples",
            [10**power for power in range(3, 11)],
            3,
            "{:,}".format,
            "race samples",
            persist_state="session",
        )
        contest = replace(
            contest, seed=st.number_input("Seed", 0, value=1, key="seed", persist_state="session")
        )
        run = live.run_buttons("race", (contest, samples), lambda: Race(contest, samples, None))
    outcome = work.outcome_if_possible(contest.system, "the exact Q")
    exact = outcome and outcome[1]
    live.follow("race", run, lambda race: _results(race, exact), "Press Start to run the race.")


def _results(race: Race, exact: float | None) -> None:
    history = race.history
    if not history:
        return
    effort = figures.Effort(history, race.samples, race.seconds)
    left, right = st.columns(2)
    with left:
        chart("estimates", figures.estimates(history, effort, exact, id(race)), 300)
    with right:
        chart("ratios", figures.variance_ratios(history, effort, [], id(race)), 300)
    latest = {method: points[-1] for method, points in history.items()}
    rows = [_row(estimate, latest["crude"]) for estimate in latest.values()]
    colours = [METHODS[method].colour for method in latest]
    table("race", "Estimates", rows, explanations=_EXPLANATIONS, colours=colours)
    for method, estimate in latest.items():
        for warning in estimate.warnings:
            text.note(f"⚠ {METHODS[method].name}: {warning}", "caution")


def _row(estimate: rc.Estimate, crude: rc.Estimate) -> dict[str, str]:
    doubt = "⚠ " * bool(estimate.warnings)
    ratio = doubt + number(estimate.variance_ratio, 3)
    efficiency = estimate.efficiency(crude)
    if estimate.variance_ratio is None:
        is_blank = estimate.warnings and "No failure" in estimate.warnings[0]
        ratio = "no failure seen" if is_blank else "unknown" if estimate.warnings else "exact"
    return {
        "Method": METHODS[estimate.method].name,
        "Estimate of Q": probability(estimate.unreliability),
        "95% interval": doubt + " to ".join(map(probability, estimate.interval)),
        "Relative error": percent(estimate.relative_error),
        "Variance ratio": ratio,
        "Samples a second": number(estimate.samples_per_second, 2),
        "Efficiency": NO_VALUE if efficiency is None else doubt + number(efficiency, 2),
    }
