"""The estimators side by side."""

import pandas as pd
import streamlit as st

import reliacore as rc
from dashboard import answers
from dashboard.answers.values import Outcome
from dashboard.experiments.contest import Contest
from dashboard.experiments.race import Race
from dashboard.figures import race as figures
from dashboard.figures.style import METHODS
from dashboard.ui import controls, live, text
from dashboard.ui.numbers import NO_VALUE, number, percent, probability, span
from dashboard.ui.results import csv_button, python_lines, run_record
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
    outcome = answers.outcome_unless_cancelled("the exact Q")
    exact_q = outcome.q if outcome and outcome.kind == "exact" else None
    with exact:
        text.plain(_known(outcome))
    live.follow(
        "race",
        run,
        lambda race: _results(race, exact_q),
        "Press Start to race " + ", ".join(METHODS[each].name for each in contest.methods) + ".",
    )
    if run and not run.job.is_running and run.experiment.history:
        _take_away(run.experiment)


def _known(outcome: Outcome | None) -> str:
    if outcome is None:
        return ""
    if outcome.kind == "exact":
        return f"Exact Q = {probability(outcome.q, outcome.h)}"
    return f"Proved: Q is from {span(*outcome.q_ends)}."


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
        for estimate in sorted(latest, key=lambda each: each.interval_is_sound):
            _explain_marks(estimate)
    for method, refusal in race.refusals.items():
        text.note(f"{METHODS[method].name} is left out. {refusal}", "caution")


def _explain_marks(estimate: rc.Estimate) -> None:
    """Only a doubtful interval is an alarm, or a class would learn to ignore it."""
    words = f"{METHODS[estimate.method].name}: {' '.join(estimate.warnings)}"
    if not estimate.interval_is_sound:
        text.note(f"⚠ {words}", "caution")
    elif estimate.warnings:
        text.small(words)


def _row(estimate: rc.Estimate, crude: rc.Estimate) -> dict[str, str]:
    on_interval, on_ratio = (
        "⚠ " * (not estimate.interval_is_sound),
        "⚠ " * (not estimate.ratio_is_sound),
    )
    ratio, efficiency = on_ratio + number(estimate.variance_ratio, 3), estimate.efficiency(crude)
    error = on_interval + percent(estimate.relative_error)
    if estimate.variance_ratio is None:
        unknown = "no spread seen" if estimate.unreliability else "no failure seen"
        ratio = unknown if estimate.standard_error else "exact"
        error = NO_VALUE
    return {
        "Method": METHODS[estimate.method].name,
        "Estimate of Q": probability(estimate.unreliability),
        "95% interval": on_interval + span(*estimate.interval, digits=4),
        "Relative error": error,
        "Variance ratio": ratio,
        "Samples a second": number(estimate.samples_per_second, 2)
        if estimate.standard_error
        else NO_VALUE,
        "Efficiency": NO_VALUE if efficiency is None else on_ratio + number(efficiency, 2),
    }


def _take_away(race: Race) -> None:
    contest, latest = race.contest, [points[-1] for points in race.history.values()]
    records = [
        run_record(contest.system, each, contest.rule_for(each.method))
        | {"efficiency": each.efficiency(latest[0])}
        for each in latest
    ]
    csv_button("Results", pd.DataFrame(records))
    calls = [
        contest.call(each.method, each.samples, each.seed) for each in latest if each.samples > 1
    ]
    if race.seconds and "frontier" in race.history:  # With no length given, its passes widen.
        calls[-1] = f"rc.estimate(system, 'frontier', rng={contest.seed}, seconds={race.seconds})"
    python_lines(contest.system, [f"print({call})" for call in calls])
