"""The estimators side by side."""

import pandas as pd
import streamlit as st

import reliacore as rc
from dashboard import controls, live, text, work
from dashboard.experiments.contest import Contest
from dashboard.experiments.race import Race
from dashboard.figures import race as figures
from dashboard.figures.style import METHODS
from dashboard.numbers import NO_VALUE, number, percent, probability
from dashboard.results import csv_button, python_lines, run_record
from dashboard.widgets.chart import chart
from dashboard.widgets.table import table

_EXPLANATIONS = {
    "Relative error": "The standard error as a share of the estimate",
    "Variance ratio": "Crude's variance over this method's, for the same number of samples",
    "Efficiency": "How many times sooner than crude it reaches a given error",
}


def show(contest: Contest) -> None:
    samples = seconds = None
    with st.container(horizontal=True, vertical_alignment="center"):
        terms = controls.choice(
            "Terms", ["Equal samples", "Equal time"], str, "race terms", width=160
        )
        if terms == "Equal samples":
            samples = controls.sample_count("race samples", [10**n for n in range(3, 11)], 10**6)
        else:
            seconds = controls.choice("Time", [0.1, 1, 5, 30], "{:g} s each".format, "race time", 1)
        run = live.run_buttons(
            "race", (contest, samples, seconds), lambda: Race(contest, samples, seconds)
        )
        exact = st.empty()
    outcome = work.outcome_if_possible(contest.system, "the exact Q")
    with exact:
        text.plain(
            f"Exact Q = {probability(*outcome[::-1])}" if outcome else "No exact Q to compare with."
        )
    live.follow(
        "race",
        run,
        lambda race: _results(race, outcome[1] if outcome else None),
        "Press Start to race " + ", ".join(METHODS[each].name for each in contest.methods) + ".",
    )
    if run and not run.job.is_running and run.experiment.history:
        _take_away(run.experiment)


def _results(race: Race, exact: float | None) -> None:
    history = race.history
    if history:
        effort, height = figures.Effort(history, race.samples, race.seconds), 300
        left, right = st.columns(2)
        with left:
            chart("estimates", figures.estimates(history, effort, exact, id(race)), height)
        with right:
            chart("ratios", figures.variance_ratios(history, effort, race.theory, id(race)), height)
        latest = [points[-1] for points in history.values()]
        rows = [_row(estimate, history["crude"][-1]) for estimate in latest]
        colours = [METHODS[method].colour for method in history]
        table("race", "Estimates", rows, explanations=_EXPLANATIONS, colours=colours)
        for estimate in latest:
            for warning in estimate.warnings:
                text.note(f"⚠ {METHODS[estimate.method].name}: {warning}", "caution")
    for method, refusal in race.refusals.items():
        text.note(f"{METHODS[method].name} is left out. {refusal}", "caution")


def _row(estimate: rc.Estimate, crude: rc.Estimate) -> dict[str, str]:
    doubt = "⚠ " * bool(estimate.warnings)
    ratio, error = (
        doubt + number(estimate.variance_ratio, 3),
        doubt + percent(estimate.relative_error),
    )
    efficiency = estimate.efficiency(crude)
    if estimate.variance_ratio is None:
        saw_none = any(warning.startswith("No failure") for warning in estimate.warnings)
        ratio = "no failure seen" if saw_none else "unknown" if estimate.warnings else "exact"
        error = NO_VALUE
    return {
        "Method": METHODS[estimate.method].name,
        "Estimate of Q": probability(estimate.unreliability),
        "95% interval": doubt + " to ".join(map(probability, estimate.interval)),
        "Relative error": error,
        "Variance ratio": ratio,
        "Samples a second": number(estimate.samples_per_second, 2),
        "Efficiency": NO_VALUE if efficiency is None else doubt + number(efficiency, 2),
    }


def _take_away(race: Race) -> None:
    contest, latest = race.contest, [points[-1] for points in race.history.values()]
    records = [
        run_record(contest.system, each, contest.rule_for(each.method))
        | {"efficiency": each.efficiency(latest[0])}
        for each in latest
    ]
    csv_button("Results", pd.DataFrame(records))
    python_lines(
        contest.system,
        [
            f"print(rc.estimate(system, {each.method!r}, samples={each.samples:_}, rng={each.seed}"
            + (f", cut_rule={rule!r}))" if (rule := contest.rule_for(each.method)) else "))")
            for each in latest
        ],
    )
